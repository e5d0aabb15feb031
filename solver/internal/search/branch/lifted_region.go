package branch

import (
	"math"
	"slices"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/dnn/lmi"
	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

// regional is the clique confined to a region. A fixing is a linear row, which shrinks the face. A
// new bound is a slack node, whose signs in X are its products with all the other constraints.
type regional struct {
	problem clique.Problem
	// forms gives each node as sign (x[node] - bound).
	forms        []form
	scale, upper []float64
}

type form struct {
	node        int
	sign, bound float64
}

// pose states the region's problem, which lasts until the next call.
func (g *regional) pose(l *lifted, r region) *clique.Problem {
	p, q := l.p, &g.problem
	q.Separator, q.Quadratic = p.Separator, p.Quadratic
	q.Linear, q.Products = append(q.Linear[:0], p.Linear...), append(q.Products[:0], l.products...)
	q.Free = append(q.Free[:0], p.Free...)
	g.forms, g.scale, g.upper = g.forms[:0], append(g.scale[:0], l.scaling.Scale...), g.upper[:0]
	for i := range p.N {
		g.forms = append(g.forms, form{i, 1, 0})
		g.upper = append(g.upper, min(l.scaling.Upper[i], max(-r.lower[i], r.upper[i])))
	}
	for i := range p.N {
		switch lower, upper := r.lower[i], r.upper[i]; {
		case i == p.Separator || l.shape.IsSlack[i]:
		case lower == 0 && upper == 0:
			q.Products = append(q.Products, [2]int{i, i})
		case lower == upper:
			q.Linear = append(q.Linear, []qop.Term{{Index: p.Separator, Coef: -lower}, {Index: i, Coef: 1}})
		default:
			g.confine(l, i, lower, upper)
		}
	}
	q.N = len(g.forms)
	q.Q = linalg.Zeros(q.Q, q.N*q.N)
	for i := range p.N {
		copy(q.Q[i*q.N:], p.Q[i*p.N:][:p.N])
	}
	return q
}

// confine adds the bounds of node i that say something new, and are not so wide as to spoil the scaling.
func (g *regional) confine(l *lifted, i int, lower, upper float64) {
	const least, widest = tolerance.Negligible, 1 / tolerance.Slight
	q, scale := &g.problem, g.scale[i]
	add := func(sign, bound, room float64) {
		row := []qop.Term{{Index: q.Separator, Coef: sign * bound}, {Index: i, Coef: -sign}, {Index: len(g.forms), Coef: 1}}
		q.Linear, q.Free = append(q.Linear, row), append(q.Free, false)
		g.forms, g.upper = append(g.forms, form{i, sign, bound}), append(g.upper, room)
		g.scale = append(g.scale, max(scale, math.Abs(bound)))
	}
	// A range that is narrow beside its ends must not pass for empty in the facial reduction.
	if margin := least * min(math.Abs(lower), math.Abs(upper)); upper-lower < margin {
		lower, upper = lower-margin, upper+margin
	}
	if (l.p.Free[i] || lower > least*scale) && math.Abs(lower) < widest*scale {
		add(1, lower, min(upper, g.upper[i])-lower)
	}
	if upper < (1-least)*l.scaling.Upper[i] && math.Abs(upper) < widest*scale {
		add(-1, upper, upper-max(lower, -g.upper[i]))
	}
}

// liftedState is where the solve of a region ended. Single precision is ample for a start.
type liftedState struct {
	// x is the triangle of the clique's X over the nodes' scales.
	x []float32
	// dual is the engine's dual matrix, whose places hold the given forms.
	dual  []float32
	forms []form
	rho   float64
	// multipliers has those of the problem's rows, by their numbers, and then those of the cuts.
	multipliers []float32
	cuts        []liftedCut
}

func (s *liftedState) bytes() int {
	return 4*(len(s.x)+len(s.dual)+len(s.multipliers)) + 24*len(s.forms) + 8*len(s.cuts)
}

func (l *lifted) save() *liftedState {
	n, scale := l.p.N, l.scaling.Scale
	_, dual, rho := l.engine.Save()
	s := &liftedState{x: make([]float32, 0, lmi.Packed(n)), dual: make([]float32, len(dual)), rho: rho}
	for i := range n {
		for j, v := range l.matrix[i*n:][:i+1] {
			s.x = append(s.x, float32(v/(scale[i]*scale[j])))
		}
	}
	for k, v := range dual {
		s.dual[k] = float32(v)
	}
	for _, i := range l.program.Nodes {
		s.forms = append(s.forms, l.regional.forms[i])
	}
	l.cuts.save(l, s)
	return s
}

// start begins the iteration, from an enclosing region's state if there is one.
func (l *lifted) start(s *liftedState) bool {
	g := &l.program
	if s == nil {
		return l.engine.Start(g, nil, nil, 0)
	}
	separator, scale := l.p.Separator, l.scaling.Scale
	entry := func(i, j int) float64 { return float64(s.x[lmi.Position(i, j)]) * scale[i] * scale[j] }
	places := make([]int, len(g.Nodes))
	l.x, l.dual = l.x[:0], l.dual[:0]
	for a, i := range g.Nodes {
		f := l.regional.forms[i]
		places[a] = slices.IndexFunc(s.forms, func(old form) bool {
			return old.node == f.node && old.sign == f.sign && (old.bound == 0) == (f.bound == 0)
		})
		for b, j := range g.Nodes[:a+1] {
			h := l.regional.forms[j]
			v := entry(f.node, h.node)
			if f.bound != 0 || h.bound != 0 {
				v += f.bound*h.bound - f.bound*entry(separator, h.node) - h.bound*entry(separator, f.node)
			}
			l.x = append(l.x, f.sign*h.sign*v*lmi.Weight(a, b)/(g.Scale(i)*g.Scale(j)))
			if v = 0; places[a] >= 0 && places[b] >= 0 {
				v = float64(s.dual[lmi.Position(places[a], places[b])])
			}
			l.dual = append(l.dual, v)
		}
	}
	return l.engine.Start(g, l.x, l.dual, s.rho)
}
