package face

import (
	"context"
	"math"
	"slices"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/decimal"
	"cliquelab/solver/internal/dnn/lmi"
	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

// Build follows Find, once, and states the problem on the face as Program. Its coordinates are
// centred at the given point over the nodes, which is nil for 0 and without a separator.
func (r *Reduction) Build(ctx context.Context, centre []float64) Outcome {
	r.moveTo(centre)
	outcome := r.build(ctx)
	if ctx.Err() != nil {
		return Cancelled
	}
	return outcome
}

func (r *Reduction) build(ctx context.Context) Outcome {
	order := len(r.nodes)
	packed := lmi.Packed(order)
	if order > MaxOrder || !r.loadEqualities(ctx) {
		return TooLarge
	}
	if r.equalities.Eliminate(ctx, packed) != none {
		return Infeasible
	}
	r.open = r.open[:0]
	for k, i := range r.equalities.RowOf {
		if i == none {
			r.open = append(r.open, k)
		}
	}
	r.entries = solution(&r.equalities, r.entries, packed, r.open)
	r.open = r.open[:len(r.open)-1]

	r.form = linalg.Zeros(r.form, packed)
	r.reduced = linalg.Zeros(r.reduced, len(r.open)+1)
	r.Program.Order = order
	if r.buildObjective(ctx); ctx.Err() != nil {
		return Cancelled
	}
	r.buildMatrixRows()
	return r.buildInequalities(ctx)
}

// loadEqualities states the equalities on W's triangle, with a last column for the constant. It
// reports whether they fit.
func (r *Reduction) loadEqualities(ctx context.Context) bool {
	t, packed := &r.equalities, lmi.Packed(len(r.nodes))
	if t.Reset(packed+1, tolerance.Cancelled); r.p.Separator != clique.NoSeparator {
		normal := t.NewRow()
		normal[0], normal[packed] = decimal.Exact(1), decimal.Exact(-1)
	}
	for i := range r.p.N {
		for j := range i {
			if r.pair[i*r.p.N+j] && !r.zero[i] && !r.zero[j] && len(t.Cells) <= maxElements {
				r.addEntry(t.NewRow(), i, j, 1)
			}
		}
	}
	for k, q := range r.p.Quadratic {
		if !r.absorbed[k] && !q.Inequality && (len(t.Cells) > maxElements || !r.addMatrix(ctx, t.NewRow(), q.Matrix, 1, r.dead)) {
			return false
		}
	}
	return len(t.Cells) <= maxElements
}

func (r *Reduction) dead(e qop.Entry) bool { return r.vanishes(e.I, e.J) }

// substitute moves r.form to r.reduced, in the unknowns and the constant. It returns the largest
// coefficient of an unknown, and the constant.
func (r *Reduction) substitute(noise float64) (largest, constant float64) {
	clear(r.reduced)
	for k := range r.form {
		if v := &r.form[k]; v.Settle(noise) != 0 {
			for _, e := range r.entries[k] {
				r.reduced[e.column].Plus(v.Times(e.value))
			}
		}
	}
	clear(r.form)
	for k := range r.open {
		largest = max(largest, math.Abs(r.reduced[k].Settle(noise)))
	}
	return largest, r.reduced[len(r.open)].Settle(noise)
}

func (r *Reduction) buildObjective(ctx context.Context) {
	n, g := r.p.N, &r.Program
	for i := range n {
		for j, q := range r.p.Q[i*n : i*n+i+1] {
			if linalg.Cancelled(ctx, j) {
				return
			}
			if q != 0 && !r.vanishes(i, j) {
				r.addEntry(r.form, i, j, q)
			}
		}
	}
	largest, constant := r.substitute(tolerance.Rounding)
	if largest == 0 {
		largest = math.Abs(constant)
	}
	r.Unit = linalg.PowerOfTwo(largest)
	g.Offset, g.C = constant/r.Unit, g.C[:0]
	for k := range r.open {
		g.C = append(g.C, r.reduced[k].Value/r.Unit)
	}
}

func (r *Reduction) buildMatrixRows() {
	g := &r.Program
	g.F.Reset()
	g.H = linalg.Zeros(g.H, lmi.Packed(g.Order))
	for a := range g.Order {
		for b := range a + 1 {
			k := lmi.Position(a, b)
			for _, e := range r.entries[k] {
				if v := e.value.Value * lmi.Weight(a, b); e.column == len(r.open) {
					g.H[k] = v
				} else {
					g.F.Add(e.column, v)
				}
			}
			g.F.EndRow()
		}
	}
}

func (r *Reduction) buildInequalities(ctx context.Context) Outcome {
	for k, q := range r.p.Quadratic {
		if !r.absorbed[k] && q.Inequality {
			if !r.addMatrix(ctx, r.form, q.Matrix, -1, r.dead) || linalg.Cancelled(ctx, k) {
				return Cancelled
			}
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
	if r.p.Separator == clique.NoSeparator {
		r.boundTrace()
	}
	return Reduced
}

// boundTrace adds the row trace W <= 1, which no cancellation may drop: Bound counts on its place.
func (r *Reduction) boundTrace() {
	for a := range r.nodes {
		r.form[lmi.Position(a, a)] = decimal.Exact(-1)
	}
	r.substitute(tolerance.Cancelled)
	g := &r.Program
	for k := range r.open {
		if v := r.reduced[k].Value; v != 0 {
			g.F.Add(k, v)
		}
	}
	g.F.EndRow()
	g.H = append(g.H, 1)
}

// addInequality adds r.form >= 0 and returns its number of nonzeros. A constant row is only checked.
func (r *Reduction) addInequality() (count float64, feasible bool) {
	g := &r.Program
	largest, constant := r.substitute(tolerance.Cancelled)
	if largest == 0 {
		return 0, constant >= 0
	}
	unit := linalg.PowerOfTwo(max(largest, constant))
	for k := range r.open {
		if v := r.reduced[k].Value; v != 0 {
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
		if r.linear.RowOf[i] != none {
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
		return x.Column == y.Column && ratio > 0 && math.Abs(x.Value-ratio*y.Value) <= tolerance.Rounding*math.Abs(x.Value)
	})
}
