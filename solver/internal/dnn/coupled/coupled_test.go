package coupled

import (
	"context"
	"math"
	"testing"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/dnn"
	"cliquelab/solver/internal/dnn/conic"
	"cliquelab/solver/internal/rules"
	"cliquelab/solver/qop"
)

func near(got, want float64) bool { return math.Abs(got-want) <= 1e-6*max(1, math.Abs(want)) }

func denseDNN(t *testing.T, p *Problem) dnn.Solution {
	return new(dnn.Solver).Solve(t.Context(), p.dense(), dnn.Options{Lifted: true})
}

// solved solves p, and checks the point against the data as the public checker reads them.
func solved(t *testing.T, p *Problem) Outcome {
	t.Helper()
	out := Solve(t.Context(), p, Options{})
	if out.X == nil {
		return out
	}
	stated := qop.Problem{N: p.N, Objective: p.Objective, Nodes: make([]qop.Node, p.N)}
	for i := range p.N {
		stated.Nodes[i] = qop.Node{Free: p.Free[i], Integer: p.Integer[i]}
	}
	for _, terms := range p.Linear {
		stated.Constraints = append(stated.Constraints, qop.Constraint{Linear: terms})
	}
	for _, at := range p.Products {
		stated.Constraints = append(stated.Constraints, qop.Constraint{Matrix: []qop.Entry{{I: at[0], J: at[1], Value: 1}}})
	}
	for _, q := range p.Quadratic {
		stated.Constraints = append(stated.Constraints, qop.Constraint{Matrix: q.Matrix, Inequality: q.Inequality})
	}
	if checked := stated.Check(out.X); checked.Residual > 1e-8 || !near(out.Value, checked.Objective) {
		t.Fatalf("the point has residual %g and value %v, reported as %v", checked.Residual, checked.Objective, out.Value)
	}
	return out
}

// value is the DNN value that the outcome claims, or NaN.
func (o *Outcome) value() float64 {
	switch {
	case math.IsInf(o.Bound, 1):
		return o.Bound
	case o.Tight:
		return o.Value
	case o.Route == BlockClique:
		return o.Relaxed
	}
	return math.NaN()
}

const seeds = 150

func TestCoupledTreesHaveTheDenseValue(t *testing.T) {
	var infeasible, tight, loose int
	for seed := range seeds {
		r := seeded(seed)
		p := coupledTree(r, 5+r.IntN(9))
		want := denseDNN(t, p)
		for _, q := range []*Problem{p, rescaled(r, p, 3)} {
			got := solved(t, q)
			switch {
			case want.Status == dnn.Infeasible:
				if infeasible++; !math.IsInf(got.Bound, 1) {
					t.Errorf("seed %d: infeasible, but the bound is %v: %s", seed, got.Bound, got.Reason)
				}
			case want.Status != dnn.Optimal:
			case got.Bound > want.Value+want.Error+1e-8*max(1, math.Abs(want.Value)):
				t.Errorf("seed %d: the bound %v is above the value %v", seed, got.Bound, want.Value)
			case !near(got.value(), want.Value):
				t.Errorf("seed %d: value %v by route %d, bound %v, want %v: %s", seed, got.value(), got.Route, got.Bound, want.Value, got.Reason)
			case got.Tight:
				tight++
			default:
				loose++
			}
		}
	}
	if infeasible == 0 || tight == 0 || loose == 0 {
		t.Errorf("%d infeasible, %d tight and %d loose: each kind must occur", infeasible, tight, loose)
	}
}

func TestBoundsAndPointsBracketEnumeration(t *testing.T) {
	const n = 17
	for seed := range 8 {
		p := banded(seeded(seed), n, 2, false)
		for i := 1; i <= n; i++ {
			p.Products = append(p.Products, [2]int{i, p.atMost(1, qop.Term{Index: i, Coef: 1})})
		}
		budget := n
		if seed%2 == 0 {
			budget = 6
			p.atMost(6, ones(n)...)
		}
		want, x := math.Inf(1), make([]float64, n+1)
		for subset := range 1 << n {
			x[0] = 1
			used := 0
			for i := range n {
				x[i+1], used = float64(subset>>i&1), used+subset>>i&1
			}
			if used <= budget {
				value, _ := evaluate(p.Objective, x)
				want = min(want, value)
			}
		}
		got := solved(t, p)
		if got.Route != Chordal || got.Bound > want || got.Bound < 1.1*want || got.Value < want || got.Value > 0.95*want {
			t.Errorf("seed %d: route %d gives [%v, %v] around %v", seed, got.Route, got.Bound, got.Value, want)
		}
	}
}

func TestEdgeBoundLiesBelowChordalBoundBelowDNN(t *testing.T) {
	apart := 0
	for seed := range 12 {
		p := banded(seeded(seed), 8, 3, false)
		for i := 1; i <= 8; i++ {
			p.atMost(float64(1+i%2), qop.Term{Index: i, Coef: 1})
		}
		bound := func(route Route) float64 {
			s := &solve{model: newModel(p, nil), Outcome: Outcome{Bound: math.Inf(-1)}}
			s.relax(t.Context(), route, s.reduce(shortRow), nil)
			return s.Bound
		}
		edges, chordal, dnn := bound(Edges), bound(Chordal), denseDNN(t, p).Value
		if !(edges < chordal || near(edges, chordal)) || !(chordal <= dnn+1e-7) || edges < 1.2*dnn {
			t.Errorf("seed %d: edges %v, chordal %v, dnn %v", seed, edges, chordal, dnn)
		}
		if !near(edges, dnn) {
			apart++
		}
	}
	if apart == 0 {
		t.Error("no instance separates the bounds")
	}
}

func TestConvexProblemsHaveTheDenseValue(t *testing.T) {
	const n = 7
	for seed := range seeds {
		r := seeded(seed)
		p := banded(r, n, 2, true)
		for i := 1; i <= n; i++ {
			if kind := r.IntN(4); kind == 0 {
				p.Free[i] = true
			} else if kind == 1 {
				p.atMost([]float64{0.25, 1e6}[r.IntN(2)], qop.Term{Index: i, Coef: 1})
			}
		}
		switch seed % 3 {
		case 0:
			p.Linear = append(p.Linear, append([]qop.Term{{Coef: -1}}, ones(n)...))
		case 1:
			ball := []qop.Entry{{Value: -0.2}, {I: 1, J: 1, Value: 1}, {I: 1, J: 4, Value: 1}, {I: 4, J: 4, Value: 1}, {I: 6, J: 6, Value: 2}}
			p.Quadratic = append(p.Quadratic, clique.Quadratic{Matrix: ball, Inequality: true})
		}
		want := denseDNN(t, p)
		for _, q := range []*Problem{p, rescaled(r, p, 3)} {
			got := solved(t, q)
			if got.Route != Convex || !got.Tight || !got.Rules.Has(rules.Convex) || want.Status == dnn.Optimal && !near(got.Value, want.Value) {
				t.Errorf("seed %d: route %d gives [%v, %v], want %v", seed, got.Route, got.Bound, got.Value, want.Value)
			}
		}
	}
}

func TestUnboundedProblemsGetNoBound(t *testing.T) {
	for _, square := range []float64{2, 1.999, 1.999999} {
		// At square = 2 the quadratic part is a path's Laplacian: convex, and flat along (1, ..., 1).
		const n = 40
		p := emptyProblem(n + 1)
		p.Objective = []qop.Entry{{J: 1, Value: -1e-3}, {I: 1, J: 1, Value: 1}, {I: n, J: n, Value: 1}}
		for i := 1; i < n; i++ {
			if p.Objective = append(p.Objective, qop.Entry{I: i, J: i + 1, Value: -1}); i > 1 {
				p.Objective = append(p.Objective, qop.Entry{I: i, J: i, Value: square})
			}
		}
		got := solved(t, p)
		if !math.IsInf(got.Bound, -1) || got.Tight || got.Reason == "" || got.Rules.Has(rules.Convex) != (square == 2) {
			t.Errorf("square %v: bound %v, tight %v, rules %v, reason %q", square, got.Bound, got.Tight, got.Rules.Names(), got.Reason)
		}
	}
}

func TestRangesDoNotUnderflowToZero(t *testing.T) {
	p := emptyProblem(200)
	for i := 1; i < p.N; i++ {
		p.Linear = append(p.Linear, []qop.Term{{Index: i - 1, Coef: -1}, {Index: i, Coef: 1000}})
	}
	if m := newModel(p, nil); m.zero[0] || m.zero[p.N-1] {
		t.Error("a chain of shrinking nodes was taken for zeros")
	}
}

func TestStoppedSolveClaimsNoValue(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if got := Solve(ctx, coupledTree(seeded(1), 500), Options{}); got.Route != None || !math.IsNaN(got.value()) {
		t.Errorf("route %d, value %v", got.Route, got.value())
	}
}

// The work of a Newton step is counted, not timed.
func TestNewtonWorkIsLinearInTheTree(t *testing.T) {
	perNode := func(n int) float64 {
		p := banded(seeded(1), n, 1, false)
		p.Quadratic = coupledTree(seeded(1), n).Quadratic[:1]
		m := newModel(p, nil)
		return conic.New(t.Context(), &newProgram(t.Context(), m, m.reduce(shortRow), nil, true).Program).Forecast() / float64(n)
	}
	if small, large := perNode(100), perNode(10000); large > 1.1*small {
		t.Errorf("the work per node grows from %v to %v", small, large)
	}
}

// By Motzkin and Straus the least of -sum(x[i] x[i+1]) over the simplex is -1/4.
func TestLongEqualityBoundsEachProduct(t *testing.T) {
	const n = 40
	p := emptyProblem(n + 1)
	for i := 1; i < n; i++ {
		p.Objective = append(p.Objective, qop.Entry{I: i, J: i + 1, Value: -0.5})
	}
	p.Linear = [][]qop.Term{append([]qop.Term{{Coef: -1}}, ones(n)...)}
	if got := solved(t, p); got.Route != Chordal || got.Bound > -0.25 || got.Bound < -0.34 || !near(got.Value, -0.25) {
		t.Errorf("route %d gives [%v, %v]", got.Route, got.Bound, got.Value)
	}
}

// The sum of (x[i] + x[i+1] - 2 x[i+2] - 3)² over every other i is 0 on a whole cone of points.
func TestConvexProblemWithFlatRays(t *testing.T) {
	const n = 201
	for _, free := range []bool{false, true} {
		p, sums := emptyProblem(n+1), map[[2]int]float64{}
		for i := 1; i+2 <= n; i += 2 {
			terms := []qop.Term{{Coef: -3}, {Index: i, Coef: 1}, {Index: i + 1, Coef: 1}, {Index: i + 2, Coef: -2}}
			for k, a := range terms {
				for _, b := range terms[k:] {
					sums[[2]int{a.Index, b.Index}] += a.Coef * b.Coef
				}
			}
		}
		for j := 1; j <= n; j++ {
			p.Free[j] = free
			for i := range j + 1 {
				p.Objective = append(p.Objective, qop.Entry{I: i, J: j, Value: sums[[2]int{i, j}]})
			}
		}
		if got := solved(t, p); got.Route != Convex || !got.Tight || !near(got.Value, -sums[[2]int{}]) {
			t.Errorf("free %v: route %d gives [%v, %v]", free, got.Route, got.Bound, got.Value)
		}
	}
}

// An assignment problem has a degenerate vertex and a redundant row; here the identity is cheapest.
func TestDegenerateVertexIsFoundToTheLastDigit(t *testing.T) {
	const k = 30
	p, r := emptyProblem(k*k+1), seeded(1)
	for i := range k {
		from, to := []qop.Term{{Coef: -1}}, []qop.Term{{Coef: -1}}
		for j := range k {
			cost := r.between(2, 50)
			if i == j {
				cost = 1
			}
			p.Objective = append(p.Objective, qop.Entry{J: 1 + i*k + j, Value: cost / 2})
			from, to = append(from, qop.Term{Index: 1 + i*k + j, Coef: 1}), append(to, qop.Term{Index: 1 + j*k + i, Coef: 1})
		}
		p.Linear = append(p.Linear, from, to)
	}
	if got := solved(t, p); !got.Tight || math.Abs(got.Value-k) > 1e-11 {
		t.Errorf("[%v, %v], want %v", got.Bound, got.Value, k)
	}
}

// BenchmarkConicMethods gives both interior-point methods one dense clique, and a path of small ones.
func BenchmarkConicMethods(b *testing.B) {
	for name, shape := range map[string][2]int{"dense": {12, 12}, "path": {16, 1}} {
		p := banded(seeded(1), shape[0], shape[1], false)
		p.Quadratic = coupledTree(seeded(1), shape[0]+1).Quadratic[:1]
		b.Run(name+"/lmi", func(b *testing.B) {
			var s dnn.Solver
			for b.Loop() {
				s.Solve(b.Context(), p.dense(), dnn.Options{Lifted: true})
			}
		})
		b.Run(name+"/conic", func(b *testing.B) {
			for b.Loop() {
				s := &solve{model: newModel(p, nil)}
				s.relax(b.Context(), Chordal, s.reduce(shortRow), nil)
			}
		})
	}
}
