// Package cpp brackets the completely positive relaxation of one clique by column generation.
//
// A feasible X is a sum of atoms xx'. Each x meets the linear equalities and the products by itself,
// because those constraints are sums of nonnegative terms; call the set of such x the cone K. Only
// the separator's row and the quadratic constraints tie the atoms together. A linear program over known
// atoms gives the upper side, and the global minimum of its Lagrangian over K gives the lower side.
package cpp

import (
	"context"
	"math"
	"slices"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/dnn/face"
	"cliquelab/solver/internal/tolerance"
)

// Start is what is known beforehand.
type Start struct {
	// Points are tried as atoms. They need not be feasible.
	Points [][]float64
	// Lower is a proved bound on the CPP value, or minus infinity.
	Lower float64
	// Matrix is the DNN solution, or nil.
	Matrix []float64
}

// Outcome brackets the CPP value.
type Outcome struct {
	// Lower is infinity if the CPP is infeasible; Upper is minus infinity if it is unbounded.
	Lower, Upper float64
	// Atoms counts the atoms of the matrix whose value is Upper.
	Atoms int
}

const (
	// The margin falls from firstMargin to lastMargin, by marginStep at each stage.
	firstMargin, lastMargin, marginStep = 1.0 / 64, tolerance.DirectGap, 16
)

// generation is one run. Its values are in the units of the scaled problem.
type generation struct {
	*problem
	master       master
	pricer       pricer
	budget       *budget
	lower, upper float64
	// size is the sum of the sizes of the objective's terms at upper.
	size  float64
	atoms int
}

// budget is the work that is left, in units of about a nanosecond.
type budget struct{ left int64 }

func (b *budget) spend(work int)                 { b.left -= int64(work) }
func (b *budget) spent(ctx context.Context) bool { return b.left <= 0 || ctx.Err() != nil }

// Bracket narrows the CPP value of p until its sides agree, the work is spent or ctx ends. It
// ignores p.Integer. Without a separator the value is 0 or minus infinity.
func Bracket(ctx context.Context, p *clique.Problem, start Start, work int64) Outcome {
	out := Outcome{Lower: start.Lower, Upper: math.Inf(1)}
	if p.Separator == clique.NoSeparator {
		out.Upper = 0
	}
	if out.Lower >= out.Upper || !face.Fits(p) || work < int64(p.N*p.N*(len(p.Quadratic)+len(p.Linear)+1)) {
		return out
	}
	units, ok := scale(ctx, p)
	if !ok {
		return out
	}
	b := &budget{work}
	g := generation{problem: units, budget: b, lower: (out.Lower - units.constant) / units.weight, upper: out.Upper}
	g.master = master{problem: units, budget: b}
	g.pricer.load(units, b)
	g.run(ctx, start)

	out.Lower = max(out.Lower, g.lower*g.weight+g.constant)
	out.Upper, out.Atoms = max(g.upper*g.weight+g.constant, out.Lower), g.atoms
	return out
}

func (g *generation) run(ctx context.Context, start Start) {
	for _, x := range g.pricer.seeds(ctx, start) {
		g.add(x)
	}
	if g.combine(ctx); g.closed() {
		return
	}

	// With no multipliers the Lagrangian is the objective. That settles a clique without quadratic
	// constraints, and gives any other an atom for the separator's row.
	found := g.pricer.globally(ctx, g.lagrangian(1, nil), 0, tolerance.Resolution)
	g.lower = max(g.lower, found.lower)
	for _, x := range found.atoms {
		g.add(x)
	}
	if found.unbounded && len(g.rows) == 0 {
		g.upper = math.Inf(-1)
	}
	if g.combine(ctx); math.IsInf(g.upper, 1) {
		g.ascend(ctx, 0)
	}
	g.ascend(ctx, 1)
}

func (g *generation) closed() bool {
	return g.lower >= g.upper || g.upper-g.lower <= tolerance.Resolution*g.size
}

// combine lowers the upper side to the best combination of the atoms.
func (g *generation) combine(ctx context.Context) { g.offer(g.master.combine(ctx)) }

func (g *generation) offer(c combination) {
	if c.value < g.upper {
		g.upper, g.size, g.atoms = c.value, c.size, c.atoms
	}
}

// add reports whether x is a new atom.
func (g *generation) add(x []float64) bool {
	g.offer(g.master.alone(x))
	return g.master.add(x)
}

// ascend maximises the Lagrangian bound, with the objective's weight 1. With weight 0 it is phase 1,
// which ends at a feasible combination or at a positive bound, the proof that there is none.
//
// The multipliers stay in a box around the best ones so far, and must price each known atom at a
// margin above zero. The margin draws them inside the dual cone, where the bound is finite even
// though K has rays. A stage ends when no atom has a negative price: then the box widens if it
// was in the way, and otherwise the margin shrinks.
func (g *generation) ascend(ctx context.Context, weight float64) {
	region := box{centre: make([]float64, len(g.rows)), radius: 1, margin: firstMargin, weight: weight}
	best, phase1 := math.Inf(-1), weight == 0
	for range 200 + 100*len(g.rows) + 10*g.N {
		if g.closed() || g.budget.spent(ctx) || phase1 && g.upper < math.Inf(1) {
			return
		}
		dual, ok := g.master.multipliers(ctx, &region)
		if !ok {
			return
		}
		form := g.lagrangian(weight, dual.multipliers)
		added := g.admit(g.pricer.locally(ctx, form, dual.level, g.master.active()), dual)
		if !added {
			found := g.pricer.globally(ctx, form, dual.level, region.margin)
			switch {
			case !phase1:
				g.lower = max(g.lower, found.lower)
			case found.lower > tolerance.Refuted*found.size:
				g.lower = math.Inf(1)
			}
			if found.lower > best && !phase1 {
				best, region.centre = found.lower, slices.Clone(dual.multipliers)
			}
			added = g.admit(found.atoms, dual)
		}
		switch {
		case added:
			if dual.confined && !phase1 && math.IsInf(best, -1) && region.radius < tolerance.MostWeight {
				region.radius *= 2 // The box may miss the dual cone altogether.
			}
			g.combine(ctx)
		case dual.confined && !phase1 && region.radius < tolerance.MostWeight:
			region.radius *= 4
		case region.margin < lastMargin:
			return
		default:
			region.margin /= marginStep
			if !phase1 {
				region.radius /= 4
			}
		}
	}
}

// admit adds the atoms whose price is negative, and reports whether there was one.
func (g *generation) admit(atoms [][]float64, dual duals) (added bool) {
	for _, x := range atoms {
		if a := g.atom(x); dual.price(a) < -tolerance.Cancelled*a.size && g.add(x) {
			added = true
		}
	}
	return added
}
