// Package chordal solves the relaxation of a model that has one cone for each bag: the matrix of the
// constant and the bag's variables is PSD, and the products of its linear inequalities are nonnegative.
// Its value is at most the DNN value, and its dual gives each separator a parabola under its message.
package chordal

import (
	"context"
	"math"
	"slices"

	"cliquelab/solver/internal/bags"
	"cliquelab/solver/internal/dnn/conic"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

// usualWork is what a solve may take by default, in units of about a nanosecond.
const usualWork = 12e9

// Options adjust a solve.
type Options struct {
	// Near, unless nil, is a point around which to scale the variables that have no narrow range.
	Near []float64
	// Work, unless 0, replaces usualWork.
	Work float64
	// Size is what the accuracy is relative to, if that is more than 1 and the value.
	Size float64
}

// Relaxation is a solved chordal relaxation.
type Relaxation struct {
	// Bound lies below the DNN value, up to rounding. It is plus infinity if the method found the program
	// infeasible, which is not a checked proof.
	Bound float64
	// Value is that of a feasible solution of the relaxation, or NaN if none was found.
	Value float64
	// Parabolas has for each bag a polynomial in its separator, which is a constant for a top bag.
	// Wherever the bag's rows and bounds hold, its Share is at least minus its Loss, which may be infinite.
	Parabolas []qop.Polynomial
	Loss      []float64
	// Mean and Variance are by variable: the moments of the relaxation's solution, read as a distribution.
	Mean, Variance []float64
	// Work is in units of about a nanosecond.
	Work float64

	frame
	tree *bags.Tree
}

// Solve returns nil if the relaxation is too large, or if nothing was found before ctx ended.
func Solve(ctx context.Context, m *bags.Model, t *bags.Tree, options Options) *Relaxation {
	if options.Work == 0 {
		options.Work = usualWork
	}
	if t.Len() == 0 || Forecast(t) > options.Work {
		return nil
	}
	p := state(ctx, m, t, newFrame(m, options.Near))
	if p == nil {
		return nil
	}
	solved := p.Solve(ctx, max(1, options.Size)/p.unit, options.Work)
	if solved == nil || solved.Y == nil {
		return nil
	}
	r := &Relaxation{Bound: p.unit*solved.Bound - p.rounding, Value: math.NaN(), Work: max(solved.Work, Forecast(t)), frame: p.frame, tree: t}
	if harm, feasible := p.violation(solved); feasible {
		r.Value = p.unit*(solved.Value+harm) + p.rounding
	}
	r.Mean, r.Variance = slices.Clone(p.centre), make([]float64, len(m.Variables))
	for b := range t.Bags {
		bag := &t.Bags[b]
		for i := bag.Shared + 1; i <= len(bag.Variables); i++ {
			v, mean, square := bag.Variables[i-1], solved.Y[p.entry(b, 0, i)], p.entry(b, i, i)
			r.Mean[v] += p.radius[v] * mean
			r.Variance[v] = p.radius[v] * p.radius[v] * max(0, solved.Y[square]-p.shift[square]-mean*mean)
		}
	}
	p.passUp(r, solved.Duals, solved.Multipliers)
	return r
}

// violation reports whether a solution, which is inside its cones, also meets the lines but for rounding.
// harm is what the misses would cost at their multipliers.
func (p *program) violation(solved *conic.Solution) (harm float64, feasible bool) {
	for k, l := range p.Rows {
		miss := 0.0
		for _, t := range l.Terms {
			miss -= t.Coef * solved.Y[t.Index]
		}
		if l.Equality {
			miss = math.Abs(miss)
		}
		if !(miss <= tolerance.ChordalViolation) {
			return 0, false
		}
		harm += max(0, miss) * math.Abs(solved.Multipliers[k])
	}
	return harm, true
}

// Forecast is about the work that a solve on the tree takes.
func Forecast(t *bags.Tree) (work float64) {
	for b := range t.Bags {
		n := float64(len(t.Bags[b].Variables) + 1)
		entries := n * (n + 1) / 2
		work += entries * (60_000 + entries*(400+8*entries))
	}
	return work
}

// Looseness is the mean square distance of variable v from x in the relaxation's solution, in units of
// its range. It is 0 where that solution holds v at x.
func (r *Relaxation) Looseness(v int, x float64) float64 {
	distance := r.Mean[v] - x
	return (r.Variance[v] + distance*distance) / (r.radius[v] * r.radius[v])
}

// Share adds to sum the cost of bag b, plus its children's parabolas, less its own. The shares of all
// bags, the parabolas of the top ones and the objective's constant add up to the objective.
func (r *Relaxation) Share(sum *qop.Builder, b int) {
	sum.Add(r.tree.Bags[b].Cost, 1)
	sum.Add(r.Parabolas[b], -1)
	for _, child := range r.tree.Children(b) {
		sum.Add(r.Parabolas[child], 1)
	}
}

// passUp reads the parabolas off the dual. What a subtree's duals leave of its cost is a polynomial
// in the separator, but for a residual on the other entries, which is charged at their reach.
func (p *program) passUp(r *Relaxation, duals [][]float64, multipliers []float64) {
	t := p.tree
	r.Parabolas, r.Loss = make([]qop.Polynomial, t.Len()), make([]float64, t.Len())
	passed := make([][]qop.Term, t.Len())
	var builder qop.Builder
	for b := range t.Bags {
		bag := &t.Bags[b]
		p.addPolynomial(b, bag.Cost, 1/p.unit)
		for _, child := range bag.Children {
			for _, term := range passed[child] {
				p.sum.add(term.Index, term.Coef)
			}
		}
		for k, e := range p.Cones[b] {
			p.sum.add(e, -duals[b][k])
		}
		for k := p.firstLine[b]; k < p.firstLine[b+1]; k++ {
			for _, term := range p.Rows[k].Terms {
				p.sum.add(term.Index, -multipliers[k]*term.Coef)
			}
		}
		for i := range bag.Shared + 1 {
			for j := range i + 1 {
				e := p.entry(b, i, j)
				if i > 0 && e == p.one {
					continue
				}
				passed[b] = append(passed[b], qop.Term{Index: e, Coef: p.sum.value[e]})
				p.expand(&builder, bag, i, j, p.unit*p.sum.value[e])
				p.sum.value[e] = 0
			}
		}
		// The duals of a program without interior can be huge, and so can the rounding of these sums.
		for _, e := range p.sum.touched {
			if !math.IsInf(p.Radius[e], 0) {
				r.Loss[b] += p.unit * 2 * tolerance.ChordalCancel * p.sum.size[e] * p.Radius[e]
			}
		}
		for _, term := range p.sum.take() {
			r.Loss[b] += p.unit * math.Abs(term.Coef) * p.Radius[term.Index]
		}
		r.Parabolas[b] = builder.Polynomial()
	}
}

// expand adds coef u[i] u[j] in the user's units. Index 0 is the constant.
func (p *program) expand(sum *qop.Builder, bag *bags.Bag, i, j int, coef float64) {
	if i == 0 {
		sum.AddConstant(coef)
		return
	}
	v := bag.Variables[i-1]
	coef /= p.radius[v]
	if j > 0 {
		w := bag.Variables[j-1]
		coef /= p.radius[w]
		sum.AddProduct(v, w, coef)
		sum.AddLinear(w, -coef*p.centre[v])
		coef *= -p.centre[w]
	}
	sum.AddLinear(v, coef)
	sum.AddConstant(-coef * p.centre[v])
}
