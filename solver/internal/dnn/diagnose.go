package dnn

import (
	"context"
	"math"
	"slices"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

// diagnose asks of a problem that did not converge whether it is feasible and unbounded.
// It reports whether larger scales are worth a try. They are not for a problem that may be
// infeasible: scales that follow a diverging iterate would hide its residual.
func (r *run) diagnose(ctx context.Context) (retry bool) {
	r.diagnosed = true
	s := &r.solution
	if r.p.Separator == clique.NoSeparator {
		return true
	}
	if linalg.MaxAbs(r.p.Q) == 0 || r.isSide {
		s.Reason = noPoint
		return false
	}
	if r.side == nil {
		r.side = &Solver{isSide: true}
	}
	point := r.side.Solve(ctx, r.p.Feasibility(r.p.Separator), Options{Work: r.opt.Work})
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
	if r.side.Solve(ctx, r.p.AtZero(), Options{Work: r.opt.Work}).Status == Unbounded || r.descends(ctx, r.p, point.X) ||
		r.descendsOnFace(ctx) {
		s.Status, s.X = Unbounded, nil
		return false
	}
	return true
}

// descendsOnFace looks for a line of descent with the competitors of one node at zero.
func (r *run) descendsOnFace(ctx context.Context) bool {
	if r.p.N > maxFaceNodes {
		return false
	}
	for i := 0; i < r.p.N && ctx.Err() == nil; i++ {
		zeros := competitors(r.p, i)
		if i == r.p.Separator || len(zeros) == 0 || !math.IsInf(r.scaling.Upper[i], 1) {
			continue
		}
		p := r.p.WithZeros(zeros...)
		if point := r.side.Solve(ctx, p.Feasibility(p.Separator), Options{Work: r.opt.Work}); point.Status == Optimal && r.descends(ctx, p, point.X) {
			return true
		}
	}
	return false
}

// competitors returns the nodes that are complementary to node i or make its growth cost more.
func competitors(p *clique.Problem, i int) (nodes []int) {
	for j, q := range p.Q[i*p.N:][:p.N] {
		if j != i && j != p.Separator && (q > 0 || slices.Contains(p.Products, [2]int{min(i, j), max(i, j)})) {
			nodes = append(nodes, j)
		}
	}
	return nodes
}

// descends reports whether the objective falls without limit along X + t(dx' + xd') + t^2 D, with x
// the separator's column of the feasible X, and D a ray of no cost above dd'. That is how a straight
// line of descent looks once lifted: an unbounded linear program has no improving ray in its DNN.
func (r *run) descends(ctx context.Context, p *clique.Problem, feasible []float64) bool {
	scale := r.scaling.Scale
	x := feasible[p.Separator*p.N:][:p.N]
	line := r.side.Solve(ctx, lineProblem(p, x, scale), Options{Work: r.opt.Work})
	if line.Status != Optimal || !r.side.reduction.Absorbed(0) {
		return false
	}
	d := line.X[p.Separator*p.N:][:p.N]
	d[p.Separator] = 0
	var size, length float64
	for i := range d {
		length = math.Hypot(length, d[i]/scale[i])
		row := p.Q[i*p.N:][:p.N]
		weight := math.Abs(linalg.Dot(d, row)) + tolerance.DNNAcceptable*linalg.AbsDot(d, row)
		size += weight * max(math.Abs(x[i]), scale[i])
	}
	return length > math.Sqrt(tolerance.Steep) && line.Value < -tolerance.Steep*size
}

// lineProblem minimises the slope x'Qd over the directions d in a ball that keep the linear rows,
// leave the held nodes alone, and have d'Qd <= 0, which is its first quadratic row.
func lineProblem(p *clique.Problem, x, scale []float64) *clique.Problem {
	a, n := p.Separator, p.N
	line := &clique.Problem{N: n, Separator: a, Q: make([]float64, n*n), Free: p.Free}
	for _, row := range p.Linear {
		constant := func(t qop.Term) bool { return t.Index == a }
		line.Linear = append(line.Linear, slices.DeleteFunc(slices.Clone(row), constant))
	}
	held := heldNodes(p)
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
		slope := linalg.Dot(x, p.Q[i*n:]) / 2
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

// heldNodes marks the nodes whose growth might break a constraint that is not linear.
func heldNodes(p *clique.Problem) []bool {
	zero := make([]bool, p.N)
	for _, pair := range p.Products {
		zero[pair[0]] = zero[pair[0]] || pair[0] == pair[1]
	}
	held := slices.Clone(zero)
	hold := func(i, j int) {
		if !zero[i] && !zero[j] {
			held[i], held[j] = true, true
		}
	}
	for _, pair := range p.Products {
		hold(pair[0], pair[1])
	}
	for _, q := range p.Quadratic {
		for _, e := range q.Matrix {
			if !q.Inequality || e.Value > 0 || p.Free[e.I] || p.Free[e.J] {
				hold(e.I, e.J)
			}
		}
	}
	return held
}
