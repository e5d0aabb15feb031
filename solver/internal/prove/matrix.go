package prove

import (
	"math"
	"math/big"
	"slices"

	"cliquelab/solver/certificate"
	"cliquelab/solver/internal/dnn/lmi"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

// findMatrix returns a DNN matrix whose value is below a tree's bound, or nil. In a large model only the given
// variables vary, and the others keep their values at the best point.
func (pr *prover) findMatrix(t *tree, within []int) *certificate.Matrix {
	if slices.ContainsFunc(pr.named.Variables, func(v qop.Variable) bool { return v.SemiContinuous }) {
		return nil
	}
	r, objective, mean := pr.whole.assuming(true), pr.objective, point{}
	if len(r.nodes) > smallModel {
		if len(within) == 0 || len(within) > smallModel || pr.best == nil || pr.best.x == nil || pr.best.box != nil {
			return nil
		}
		mean = pr.best.x.moved(nil, nil)
		r, objective = pr.heldOutside(numbered(within), mean)
	}
	l := &leaf{region: r, objective: objective, step: new(certificate.Step)}
	if l.relax(nil); l.closed() {
		return nil
	}
	bound := t.bound
	if t.empty {
		bound = add(l.eta, shifted(max(1, math.Abs(float(l.eta, 0))), 0)) // Any value will do.
	}
	gap := sub(bound, l.eta)
	if !l.bounded {
		gap = shifted(2*max(1, math.Abs(float(bound, 0))), 0)
	}
	for _, v := range l.views(objective, l.view.centre) {
		for _, share := range tolerance.ProofShares {
			f := l.frame(v)
			if !l.bounded {
				share = 0.5
			}
			if w := f.matrixBelow(objective, sub(bound, mul(gap, decimal(1-share)))); w != nil && sign(gap) > 0 {
				return f.writtenMatrix(w, mean)
			}
		}
	}
	return nil
}

// heldOutside returns the region and the objective of some nodes, with all others at a feasible point.
func (pr *prover) heldOutside(nodes []int, x point) (*region, []entry) {
	image := func(node int) vector {
		if slices.Contains(nodes, node) {
			return single(node, one)
		}
		return single(0, x[node])
	}
	var facts []*fact
	for _, f := range pr.whole.all() {
		if slices.ContainsFunc(f.nodes(), func(node int) bool { return slices.Contains(nodes, node) }) {
			facts = append(facts, newFact(append(product(composed(f.row, image), single(0, one)), substituted(f.matrix, image)...), f.equality))
		}
	}
	return pr.newRegion(0, nodes, facts).assuming(true), substituted(pr.objective, image)
}

// matrixBelow returns the triangle of a matrix in the frame's coordinates that is PSD, keeps every lever
// and has a value of at most the ceiling, or nil. The pencil's numbers are the triangle, the value of each
// lever, and the room under the ceiling.
func (f *frame) matrixBelow(objective []entry, ceiling *big.Rat) []*big.Rat {
	order := len(f.axes)
	packed := lmi.Packed(order)
	if packed > manyTerms {
		return nil
	}
	levers := append(f.levers(false), lever{signed: true, matrix: merged(scaled(substituted(objective, f.image), minusOne), []entry{{0, 0, ceiling}})})
	signed := make([]bool, packed)
	for _, l := range levers {
		signed = append(signed, l.signed)
	}
	p := f.newPencil(order, signed)
	p.rows = f.rows
	vectors := make([][]*big.Rat, packed)
	for at := range vectors {
		vectors[at] = p.spread(nil)
		vectors[at][at] = one
	}
	for k, l := range levers {
		p.weight[2*packed+k] = -largestEntry(l.matrix)
		for _, e := range merged(l.matrix) {
			vectors[lmi.Position(e.i, e.j)][2*packed+k] = e.coefficient()
		}
	}
	p.constant = vectors[0]
	for at, vector := range vectors[1:] {
		p.addColumn(at+1, vector)
	}
	for k, l := range levers {
		if !l.signed && !p.impose(single(2*packed+k, one)) {
			return nil
		}
	}
	m := p.satisfy()
	if m == nil {
		return nil
	}
	m.numbers[0] = one
	return m.numbers[:packed]
}

// writtenMatrix takes a matrix from the coordinates to the nodes. mean has the nodes outside the frame.
func (f *frame) writtenMatrix(w []*big.Rat, mean point) *certificate.Matrix {
	first := func(a int) *big.Rat { return w[lmi.Position(a, 0)] }
	var covariance []entry
	for k, i := range f.nodes {
		mean[i] = f.images[i].Dot(first)
		for _, j := range f.nodes[:k+1] {
			moment := f.images[i].Dot(func(a int) *big.Rat {
				return f.images[j].Dot(func(b int) *big.Rat { return w[lmi.Position(a, b)] })
			})
			covariance = append(covariance, entry{j, i, sub(moment, mul(mean[i], mean[j]))})
		}
	}
	return &certificate.Matrix{Mean: writtenForm(mean.vector().Without(0)), Covariance: writtenEntries(covariance)}
}
