package face

import (
	"context"
	"math"
	"slices"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/dnn/lmi"
	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/qop"
)

// build states the problem on the face as Program.
func (r *Reduction) build(ctx context.Context) Outcome {
	order := len(r.nodes)
	packed := lmi.Packed(order)
	if order > MaxOrder || !r.loadEqualities() {
		return TooLarge
	}
	if !r.equalities.eliminate(ctx, packed) {
		return Infeasible
	}
	r.open = r.open[:0]
	for k, i := range r.equalities.rowOf {
		if i == none {
			r.open = append(r.open, k)
		}
	}
	r.equalities.solution(&r.entries, packed, r.open)
	r.open = r.open[:len(r.open)-1]

	r.form = linalg.Zeros(r.form, packed)
	r.reduced = linalg.Zeros(r.reduced, len(r.open)+1)
	r.Program.Order = order
	r.buildObjective()
	r.buildMatrixRows()
	return r.buildInequalities(ctx)
}

// loadEqualities states the equalities on W's triangle, with a last column for the constant. It
// reports whether they fit.
func (r *Reduction) loadEqualities() bool {
	t, packed := &r.equalities, lmi.Packed(len(r.nodes))
	t.reset(packed + 1)
	normal := t.newRow()
	normal[packed].add(-1)
	for a := range r.nodes {
		if a == 0 || r.p.Separator == clique.NoSeparator {
			normal[lmi.Position(a, a)].add(1)
		}
	}
	for i := range r.p.N {
		for j := range i {
			if r.pair[i*r.p.N+j] && !r.zero[i] && !r.zero[j] && len(t.cells) <= maxElements {
				r.addEntry(t.newRow(), i, j, 1)
			}
		}
	}
	for k, q := range r.p.Quadratic {
		if !r.absorbed[k] && !q.Inequality && len(t.cells) <= maxElements {
			r.addMatrix(t.newRow(), q.Matrix, 1)
		}
	}
	return len(t.cells) <= maxElements
}

func (r *Reduction) addMatrix(form []sum, m []qop.Entry, sign float64) {
	for _, e := range m {
		if !r.vanishes(e.I, e.J) {
			r.addEntry(form, e.I, e.J, sign*e.Value)
		}
	}
}

// substitute moves r.form to r.reduced, in the unknowns and the constant. It returns the largest
// coefficient of an unknown, and the constant.
func (r *Reduction) substitute(tolerance float64) (largest, constant float64) {
	clear(r.reduced)
	for k := range r.form {
		if v := r.form[k].settle(tolerance); v != 0 {
			for _, e := range r.entries.Row(k) {
				r.reduced[e.Column].add(v * e.Value)
			}
		}
	}
	clear(r.form)
	for k := range r.open {
		largest = max(largest, math.Abs(r.reduced[k].settle(tolerance)))
	}
	return largest, r.reduced[len(r.open)].settle(tolerance)
}

func (r *Reduction) buildObjective() {
	n, g := r.p.N, &r.Program
	for i := range n {
		for j, q := range r.p.Q[i*n : i*n+i+1] {
			if q != 0 && !r.vanishes(i, j) {
				r.addEntry(r.form, i, j, q)
			}
		}
	}
	largest, constant := r.substitute(cancelledCost)
	if largest == 0 {
		largest = math.Abs(constant)
	}
	r.Unit = PowerOfTwo(largest)
	g.Offset, g.C = constant/r.Unit, g.C[:0]
	for k := range r.open {
		g.C = append(g.C, r.reduced[k].value/r.Unit)
	}
}

func (r *Reduction) buildMatrixRows() {
	g := &r.Program
	g.F.Reset()
	g.H = linalg.Zeros(g.H, lmi.Packed(g.Order))
	for a := range g.Order {
		for b := range a + 1 {
			k := lmi.Position(a, b)
			for _, e := range r.entries.Row(k) {
				if v := e.Value * lmi.Weight(a, b); e.Column == len(r.open) {
					g.H[k] = v
				} else {
					g.F.Add(e.Column, v)
				}
			}
			g.F.EndRow()
		}
	}
}

func (r *Reduction) buildInequalities(ctx context.Context) Outcome {
	for k, q := range r.p.Quadratic {
		if !r.absorbed[k] && q.Inequality {
			r.addMatrix(r.form, q.Matrix, -1)
			if _, ok := r.addInequality(); !ok {
				return Infeasible
			}
		}
	}
	var elements, work float64
	facets := r.facets()
	for a, i := range facets {
		for _, j := range facets[:a] {
			r.addEntry(r.form, i, j, 1)
			count, ok := r.addInequality()
			if !ok {
				return Infeasible
			}
			elements, work = elements+count, work+count*count/2
		}
		if elements > maxElements || work > maxWork || ctx.Err() != nil {
			return TooLarge
		}
	}
	return Reduced
}

// addInequality adds r.form >= 0 and returns its number of nonzeros. A constant row is only checked.
func (r *Reduction) addInequality() (count float64, feasible bool) {
	g := &r.Program
	largest, constant := r.substitute(cancelled)
	if largest == 0 {
		return 0, constant >= 0
	}
	unit := PowerOfTwo(max(largest, constant))
	for k := range r.open {
		if v := r.reduced[k].value; v != 0 {
			g.F.Add(k, v/unit)
			count++
		}
	}
	g.F.EndRow()
	g.H = append(g.H, constant/unit)
	return count, true
}

// facets returns the signed nodes whose sign does not plainly follow from the others'. The
// products of these imply all the other sign constraints.
func (r *Reduction) facets() []int {
	r.index = r.index[:0]
	for i := range r.p.N {
		row := r.basis.Row(i)
		if r.p.Free[i] || r.zero[i] {
			continue
		}
		if r.linear.rowOf[i] != none {
			uncertain := func(e lmi.Element) bool { return e.Value < 0 || r.p.Free[r.nodes[e.Column]] }
			twin := func(j int) bool { return parallel(row, r.basis.Row(j)) }
			if !slices.ContainsFunc(row, uncertain) || slices.ContainsFunc(r.index, twin) {
				continue
			}
		}
		r.index = append(r.index, i)
	}
	return r.index
}

// parallel reports whether a is a positive multiple of b.
func parallel(a, b []lmi.Element) bool {
	return slices.EqualFunc(a, b, func(x, y lmi.Element) bool {
		ratio := a[0].Value / b[0].Value
		return x.Column == y.Column && ratio > 0 && math.Abs(x.Value-ratio*y.Value) <= cancelledCost*math.Abs(x.Value)
	})
}
