package triangle_test

import (
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/dnn"
	"cliquelab/solver/internal/dnn/triangle"
	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/qop"
)

// draw returns a clique on a triangle or a segment. Odd seeds have small whole numbers, which tie
// often; a heavy diagonal moves the optimum off the vertices.
func draw(seed uint64) *clique.Problem {
	rng := rand.New(rand.NewPCG(seed, 8))
	number := rng.NormFloat64
	if seed%2 == 1 {
		number = func() float64 { return float64(rng.IntN(5) - 2) }
	}
	n, diagonal := 3+min(1, rng.IntN(4)), float64(3*rng.IntN(3))
	p := &clique.Problem{
		N: n, Separator: rng.IntN(n), Q: make([]float64, n*n), Linear: make([][]qop.Term, 1),
		Free: make([]bool, n), Integer: make([]bool, n),
	}
	for i := range n {
		for j := range i + 1 {
			q := number()
			p.Q[i*n+j], p.Q[j*n+i] = q, q
			if i != p.Separator && j != p.Separator && rng.IntN(12) == 0 {
				p.Products = append(p.Products, [2]int{j, i})
			}
		}
		coef := 1 + math.Abs(number())
		if p.Q[i*n+i] += diagonal; i == p.Separator {
			coef = -coef
		}
		p.Linear[0] = append(p.Linear[0], qop.Term{Index: i, Coef: coef})
	}
	return p
}

func TestAgreesWithTheInteriorPointMethod(t *testing.T) {
	var engine dnn.Solver
	posed, settled := 0, 0
	for seed := range uint64(6000) {
		p := draw(seed)
		want := engine.Solve(t.Context(), p, dnn.Options{Lifted: true})
		got, ok := triangle.Solve(p)
		if want.Status == dnn.Optimal {
			posed++
		}
		if !ok {
			continue
		}
		settled++
		scale := 1 + math.Abs(got.Value)
		if want.Status != dnn.Optimal || math.Abs(got.Value-want.Value) > 1e-8*scale || got.Value < want.Bound-1e-13*scale {
			t.Fatalf("seed %d: %+v, but the interior-point method has %+v", seed, got, want)
		}
		if got.Bound > got.Value || got.Bound < got.Value-1e-11*scale || math.Abs(linalg.Dot(p.Q, got.X)-got.Value) > 1e-13*scale {
			t.Fatalf("seed %d: %+v costs %v", seed, got, linalg.Dot(p.Q, got.X))
		}
		if worst := violation(p, got.X); worst > 1e-13 {
			t.Fatalf("seed %d: X is infeasible by %g", seed, worst)
		}
	}
	if 100*settled < 99*posed {
		t.Errorf("settled %d of %d cliques", settled, posed)
	}
}

func violation(p *clique.Problem, x []float64) float64 {
	worst := math.Abs(x[p.Separator*(p.N+1)] - 1)
	for i := range p.N {
		total := 0.0
		for _, t := range p.Linear[0] {
			total += t.Coef * x[i*p.N+t.Index]
			worst = max(worst, -x[i*p.N+t.Index])
		}
		worst = max(worst, math.Abs(total))
	}
	for _, pair := range p.Products {
		worst = max(worst, x[pair[0]*p.N+pair[1]])
	}
	return worst
}

func TestUnitsChangeNothing(t *testing.T) {
	for seed := range uint64(2000) {
		p, q, rng := draw(seed), draw(seed), rand.New(rand.NewPCG(seed, 9))
		for i := range q.N {
			unit := math.Pow(10, 12*rng.Float64()-6)
			if i == q.Separator {
				continue
			}
			q.Linear[0][i].Coef *= unit
			for j := range q.N {
				q.Q[i*q.N+j] *= unit
				q.Q[j*q.N+i] *= unit
			}
		}
		want, ok := triangle.Solve(p)
		if got, also := triangle.Solve(q); ok && also && math.Abs(got.Value-want.Value) > 1e-12*(1+math.Abs(want.Value)) {
			t.Fatalf("seed %d: %v in other units, want %v", seed, got.Value, want.Value)
		}
	}
}

func TestDeclinesOtherShapes(t *testing.T) {
	for name, change := range map[string]func(*clique.Problem, int){
		"free node":           func(p *clique.Problem, i int) { p.Free[i] = true },
		"node out of the row": func(p *clique.Problem, i int) { p.Linear[0][i].Coef = 0 },
		"unbounded row":       func(p *clique.Problem, i int) { p.Linear[0][i].Coef *= -1 },
		"second row":          func(p *clique.Problem, i int) { p.Linear = append(p.Linear, []qop.Term{{Index: i, Coef: 1}}) },
		"quadratic row":       func(p *clique.Problem, _ int) { p.Quadratic = make([]clique.Quadratic, 1) },
		"separator at zero":   func(p *clique.Problem, _ int) { *p = *p.WithZeros(p.Separator) },
		"no separator":        func(p *clique.Problem, _ int) { p.Separator = clique.NoSeparator },
		"not a number":        func(p *clique.Problem, i int) { p.Q[i*(p.N+1)] = math.NaN() },
	} {
		p := draw(0)
		p.Products = nil
		if _, ok := triangle.Solve(p); !ok {
			t.Fatal("the unchanged clique was declined")
		}
		change(p, (p.Separator+1)%p.N)
		if got, ok := triangle.Solve(p); ok {
			t.Errorf("%s: answered %+v", name, got)
		}
	}
}

func TestAListenerSeesIteratesAndChangesNoAnswer(t *testing.T) {
	p := draw(0)
	p.Products = nil
	var last dnn.Iteration
	got := new(dnn.Solver).Solve(t.Context(), p, dnn.Options{OnIteration: func(it dnn.Iteration) { last = it }})
	if last.Number == 0 || last.Number != got.Iterations || math.Abs(last.Primal-got.Value) > 1e-8 {
		t.Errorf("the last iterate %+v does not intercept %+v", last, got)
	}
	got.Iterations = 0
	if want := new(dnn.Solver).Solve(t.Context(), p, dnn.Options{}); !reflect.DeepEqual(got, want) {
		t.Errorf("%+v with a listener, and %+v without", got, want)
	}
}

func BenchmarkTriangle(b *testing.B) {
	var problems []*clique.Problem
	for seed := range uint64(64) {
		problems = append(problems, draw(seed))
	}
	for _, engine := range []string{"closed", "lifted"} {
		b.Run(engine, func(b *testing.B) {
			var s dnn.Solver
			for k := 0; b.Loop(); k++ {
				s.Solve(b.Context(), problems[k%len(problems)], dnn.Options{Lifted: engine == "lifted"})
			}
		})
	}
}

// Etas multiply along a path, so the objective may have almost any size.
func TestTheObjectiveMayBeHugeOrTiny(t *testing.T) {
	for seed := range uint64(500) {
		want, ok := triangle.Solve(draw(seed))
		for _, exponent := range []int{-700, 700} {
			p := draw(seed)
			for k, q := range p.Q {
				p.Q[k] = math.Ldexp(q, exponent)
			}
			got, also := triangle.Solve(p)
			if ok && want.Value != 0 && (!also || got.Value != math.Ldexp(want.Value, exponent)) {
				t.Fatalf("seed %d: %v (solved: %v), want %v times 2^%d", seed, got.Value, also, want.Value, exponent)
			}
		}
	}
}
