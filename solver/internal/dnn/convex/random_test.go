package convex_test

import (
	"flag"
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/dnn"
	"cliquelab/solver/internal/dnn/convex"
	"cliquelab/solver/internal/search/barrier"
	"cliquelab/solver/internal/search/unlifted"
	"cliquelab/solver/qop"
)

var effort = flag.Int("effort", 1, "multiplies the number of random problems")

var families = []struct {
	name string
	draw func(*rand.Rand) *clique.Problem
}{{"ball", ball}, {"squares", squares}, {"degenerate", degenerate}, {"shifted", shifted}}

var statuses = map[convex.Status]dnn.Status{
	convex.Optimal: dnn.Optimal, convex.Infeasible: dnn.Infeasible, convex.Unbounded: dnn.Unbounded,
}

func TestAgreesWithTheLiftedEngine(t *testing.T) {
	for _, family := range families {
		t.Run(family.name, func(t *testing.T) {
			var direct convex.Solver
			var lifted dnn.Solver
			posed, settled, steps := map[dnn.Status]int{}, map[dnn.Status]int{}, 0
			for seed := range uint64(400 * *effort) {
				rng := rand.New(rand.NewPCG(seed, 1))
				p := family.draw(rng)
				want := lifted.Solve(t.Context(), p, dnn.Options{Lifted: true})
				for _, q := range []*clique.Problem{p, rescaled(p, rng, 5)} {
					posed[want.Status]++
					got := direct.Solve(t.Context(), q)
					if got.Status == convex.Declined {
						continue
					}
					settled[want.Status]++
					steps += len(got.Steps)
					compare(t, seed, got, want)
				}
			}
			t.Logf("settled %v of %v in %d steps", settled, posed, steps)
			for status, count := range posed {
				if status != dnn.Unknown && 100*settled[status] < 98*count {
					t.Errorf("settled %d of %d %v cliques", settled[status], count, status)
				}
			}
		})
	}
}

func compare(t *testing.T, seed uint64, got convex.Result, want dnn.Solution) {
	t.Helper()
	if want.Status != dnn.Unknown && statuses[got.Status] != want.Status {
		t.Errorf("seed %d: %v, but the lifted engine says %v", seed, statuses[got.Status], want.Status)
		return
	}
	if got.Status != convex.Optimal {
		return
	}
	scale := 1 + math.Abs(got.Value)
	if got.Value < want.Bound-1e-9*scale || math.Abs(got.Value-want.Value) > 1e-6*scale+10*want.Error {
		t.Errorf("seed %d: value %v, but the lifted engine has %v above %v", seed, got.Value, want.Value, want.Bound)
	}
	if got.Bound > got.Value || got.Bound < got.Value-1e-9*scale {
		t.Errorf("seed %d: value %v with bound %v", seed, got.Value, got.Bound)
	}
}

func TestPlantedOptima(t *testing.T) {
	var s convex.Solver
	for seed := range uint64(24) {
		n := 20 << (seed % 4)
		rng := rand.New(rand.NewPCG(seed, 2))
		p, want := planted(rng, n, n/4*int(seed%3), float64(seed/12))
		got := s.Solve(t.Context(), rescaled(p, rng, float64(seed%5)))
		if got.Status != convex.Optimal || got.Unknowns > n ||
			math.Abs(got.Value-want) > 1e-10*math.Abs(want) || got.Bound > want+1e-13*math.Abs(want) {
			t.Errorf("seed %d: status %v, value %v above %v in %d unknowns; want %v", seed, got.Status, got.Value, got.Bound, got.Unknowns, want)
		}
	}
}

func BenchmarkSmall(b *testing.B) {
	for _, family := range families[:2] {
		var problems []*clique.Problem
		for seed := range uint64(64) {
			problems = append(problems, family.draw(rand.New(rand.NewPCG(seed, 1))))
		}
		for _, engine := range []string{"direct", "watched", "lifted"} {
			b.Run(family.name+"/"+engine, func(b *testing.B) {
				var s dnn.Solver
				options := dnn.Options{Lifted: engine == "lifted"}
				if engine == "watched" { // A listener makes the interior-point method run beside the simplex method.
					options.OnIteration = func(dnn.Iteration) {}
				}
				b.ReportAllocs()
				for k := 0; b.Loop(); k++ {
					s.Solve(b.Context(), problems[k%len(problems)], options)
				}
			})
		}
	}
}

// BenchmarkSmallSparse gives the sparse method the same balls as BenchmarkSmall.
func BenchmarkSmallSparse(b *testing.B) {
	var models []*qop.Model
	for seed := range uint64(64) {
		p := families[0].draw(rand.New(rand.NewPCG(seed, 1)))
		models = append(models, &unlifted.New(p, unlifted.Entries(p)).Model)
	}
	for k := 0; b.Loop(); k++ {
		barrier.New(b.Context(), models[k%len(models)]).Advance(b.Context(), 1)
	}
}

func BenchmarkLarge(b *testing.B) {
	p, _ := planted(rand.New(rand.NewPCG(1, 2)), 1000, 250, 1)
	var s convex.Solver
	for b.Loop() {
		if s.Solve(b.Context(), p).Status != convex.Optimal {
			b.Fatal("declined")
		}
	}
}

func TestPivotsAndIteratesReachTheSameOptimum(t *testing.T) {
	var direct convex.Solver
	var watched, plain dnn.Solver
	pivoted := 0
	for seed := range uint64(200) {
		p := squares(rand.New(rand.NewPCG(seed, 1)))
		if !direct.Solve(t.Context(), p).Pivoted {
			continue
		}
		pivoted++
		var last dnn.Iteration
		got := watched.Solve(t.Context(), p, dnn.Options{OnIteration: func(it dnn.Iteration) { last = it }})
		if last.Number == 0 || last.Number != got.Iterations || math.Abs(last.Primal-got.Value) > 0.05*(1+math.Abs(got.Value)) {
			t.Errorf("seed %d: the last iterate %+v is far from %v", seed, last, got.Value)
		}
		got.Iterations = 0
		if want := plain.Solve(t.Context(), p, dnn.Options{}); !reflect.DeepEqual(got, want) {
			t.Errorf("seed %d: %+v with a listener, and %+v without", seed, got, want)
		}
	}
	if pivoted < 180 {
		t.Errorf("the simplex method settled %d of 200", pivoted)
	}
}
