package conic

import (
	"context"
	"math"
	"slices"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/dense"
	"cliquelab/solver/qop"
)

// diagnose asks of a problem that did not converge whether it is feasible and unbounded.
// It reports whether new scales are worth a try. They are not for a problem that may be
// infeasible: scales that follow a diverging iterate would hide its residual.
func (r *run) diagnose(ctx context.Context) (retry bool) {
	r.diagnosed = true
	s := &r.solution
	if r.p.Anchor == clique.NoAnchor {
		return true
	}
	if dense.MaxAbs(r.p.Q) == 0 || r.aside {
		s.Reason = noPoint
		return false
	}
	if r.side == nil {
		r.side = &Solver{aside: true}
	}
	point := r.side.Solve(ctx, r.p.Feasibility(r.p.Anchor), Options{})
	switch point.Status {
	case Infeasible:
		s.X = nil
		r.empty()
		return false
	case Unknown:
		s.Reason = noPoint
		return false
	case Optimal, Unbounded:
	}
	if !math.IsInf(s.Bound, -1) {
		return true
	}
	if r.side.Solve(ctx, r.p.AtZero(), Options{}).Status == Unbounded || r.descends(ctx, point.X) {
		s.Status, s.X = Unbounded, nil
		return false
	}
	return true
}

// descends reports whether the objective falls without limit along X + t(dx' + xd') + t^2 D, with x
// the anchor's column of the feasible X, and D a ray of no cost above dd'. That is how a straight
// line of descent looks once lifted: an unbounded linear program has no improving ray in its DNN.
func (r *run) descends(ctx context.Context, feasible []float64) bool {
	p, scale := r.p, r.scaling.Scale
	x := feasible[p.Anchor*p.N:][:p.N]
	line := r.side.Solve(ctx, lineProblem(p, x, scale), Options{})
	if line.Status != Optimal || !r.side.reduction.Absorbed(0) {
		return false
	}
	d := line.X[p.Anchor*p.N:][:p.N]
	d[p.Anchor] = 0
	var size, length float64
	for i := range d {
		length = math.Hypot(length, d[i]/scale[i])
		row := p.Q[i*p.N:][:p.N]
		weight := math.Abs(dense.Dot(d, row))
		for j, q := range row {
			weight += slopeNoise * math.Abs(q*d[j])
		}
		size += weight * max(math.Abs(x[i]), scale[i])
	}
	return length > math.Sqrt(steep) && line.Value < -steep*size
}

// lineProblem minimises the slope x'Qd over the directions d in a ball that keep the linear rows,
// leave the nodes of all other constraints alone, and have d'Qd <= 0, which is its first quadratic row.
func lineProblem(p *clique.Problem, x, scale []float64) *clique.Problem {
	a, n := p.Anchor, p.N
	line := &clique.Problem{N: n, Anchor: a, Q: make([]float64, n*n), Free: p.Free}
	for _, row := range p.Linear {
		constant := func(t qop.Term) bool { return t.Index == a }
		line.Linear = append(line.Linear, slices.DeleteFunc(slices.Clone(row), constant))
	}
	held := make([]bool, n)
	for _, pair := range p.Products {
		held[pair[0]], held[pair[1]] = true, true
	}
	for _, q := range p.Quadratic {
		for _, e := range q.Matrix {
			held[e.I], held[e.J] = true, true
		}
	}
	var curvature []qop.Entry
	ball := []qop.Entry{{I: a, J: a, Value: -1}}
	for i := range n {
		if i == a {
			continue
		}
		if held[i] {
			line.Products = append(line.Products, [2]int{i, i})
			continue
		}
		slope := dense.Dot(x, p.Q[i*n:]) / 2
		line.Q[i*n+a], line.Q[a*n+i] = slope, slope
		ball = append(ball, qop.Entry{I: i, J: i, Value: 1 / (scale[i] * scale[i])})
		for j := i; j < n; j++ {
			if q := p.Q[i*n+j]; q != 0 && j != a {
				curvature = append(curvature, qop.Entry{I: i, J: j, Value: q})
			}
		}
	}
	line.Quadratic = []clique.Quadratic{{Matrix: curvature, Inequality: true}, {Matrix: ball, Inequality: true}}
	return line
}
