package prove

import (
	"math"
	"math/big"
	"slices"

	"cliquelab/solver/certificate"
	"cliquelab/solver/internal/dnn/lmi"
	"cliquelab/solver/internal/exact"
	"cliquelab/solver/internal/tolerance"
)

// byKKT bounds a small convex model with linear rows, or returns nil. It solves the KKT system exactly, on
// the rows that are active at the guide. With that solution z, the objective less the weighted rows is
// (x - z)'Q(x - z) plus the optimum. Rounded multipliers would lose the bound wherever Q is singular.
func (pr *prover) byKKT() *tree {
	r := pr.whole
	if pr.guide == nil || pr.objective == nil || len(r.nodes) > tinyModel || len(r.quadratics) > 0 || !r.convexOn(r.face(nil), pr.objective) {
		return nil
	}
	// The unknowns are the nodes, and from first on the multipliers.
	facts, first := r.all(), len(pr.signs)
	var rows []exact.Constraint
	require := func(row vector, equality bool) {
		rows = append(rows, exact.Constraint{Constant: row.At(0), Terms: row.Without(0), Equality: equality})
	}
	gradient := make([]vector, first)
	for _, node := range r.nodes {
		gradient[node] = rowOf(pr.objective, node).Scaled(big.NewRat(2, 1))
	}
	for k, f := range facts {
		active := f.equality || pr.guide.touches(f.row)
		if require(f.row, active); !active {
			continue
		}
		if !f.equality {
			require(single(first+k, one), false)
		}
		for _, t := range f.row {
			gradient[t.Index] = gradient[t.Index].Plus(neg(t.Value), single(first+k, one))
		}
	}
	for _, node := range r.nodes {
		require(gradient[node], true)
	}
	solution, _, ok := exact.Feasible(pr.ctx, rows, nil)
	if !ok {
		return nil
	}
	var terms []weighted
	for k, f := range r.inequalities {
		terms = append(terms, weighted{f, pr.signs[0], solution.At(first + k)})
	}
	z := solution.Plus(one, single(0, one))
	return oneBag(bilinear(pr.objective, z.At, z.At), r.sum(terms))
}

// oneBag is the proof that a sum shows the whole objective to be at least a bound.
func oneBag(bound *big.Rat, sum certificate.Sum) *tree {
	piece := certificate.Piece{Value: writtenEntries([]entry{{0, 0, bound}}), Proof: certificate.Step{Sum: sum}}
	return &tree{bound: bound, bags: []certificate.Bag{{Message: []certificate.Piece{piece}}}}
}

// touches reports whether a row is 0 at x, but for the cancellation of its terms.
func (x point) touches(row vector) bool {
	size := 1.0
	for _, t := range row {
		size = max(size, math.Abs(float(mul(t.Value, x[t.Index]), 0)))
	}
	return float(row.Dot(x.at), 0) <= tolerance.ProofCancelled*size
}

// convexOn reports whether a polynomial is convex on the solutions of the equalities, which are solved in face.
func (r *region) convexOn(face *exact.Echelon, m []entry) bool {
	m = slices.DeleteFunc(substituted(m, face.Solved), func(e entry) bool { return e.i == r.unit || e.j == r.unit })
	nodes := nodesOf(m)
	triangle := make([]*big.Rat, lmi.Packed(len(nodes)))
	for _, e := range renumbered(m, placeIn(nodes)) {
		triangle[lmi.Position(e.i, e.j)] = e.value
	}
	_, ok := exact.Complement(r.ctx, triangle, len(nodes), false)
	return ok
}
