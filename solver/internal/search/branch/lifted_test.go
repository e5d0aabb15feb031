package branch

import (
	"context"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"cliquelab/solver/format"
	"cliquelab/solver/internal/clique"
	"cliquelab/solver/qop"
)

// liftedRegion returns the model's variables confined to random parts of their ranges, as a region
// of its clique and as a model of its own.
func liftedRegion(source *qop.Model, p *clique.Problem, outer region, random *rand.Rand) (region, *qop.Model) {
	m, confined := newModel(context.Background(), p), *source
	b := m.root.clone()
	confined.Variables = append([]qop.Variable(nil), source.Variables...)
	for k := range confined.Variables {
		v, i := &confined.Variables[k], m.VariableOf[k+1]
		if i < 0 || m.Factor[i] != 1 {
			continue
		}
		if outer.lower != nil {
			b.lower[i], b.upper[i] = outer.lower[k+1], outer.upper[k+1]
		}
		if at := b.lower[i] + float64(random.IntN(3)); at <= b.upper[i] {
			switch random.IntN(4) {
			case 0:
				b.lower[i] = at
			case 1:
				b.upper[i] = at
			}
		}
		v.Lower, v.Upper = v.Lower+b.lower[i], v.Lower+b.upper[i]
	}
	return region{box: m.nodeBox(b), cutoff: infinity, work: 2e6}, &confined
}

func TestLiftedBoundsHoldInNestedRegions(t *testing.T) {
	const trials = 400
	tight := 0
	for seed := range uint64(trials) {
		random := rand.New(rand.NewPCG(seed, 5))
		source := randomModel(random, family{pairs: true})
		q, err := qop.Lift(source)
		if err != nil {
			t.Fatal(err)
		}
		p := asClique(q)
		l := newLifted(p, newModel(t.Context(), p).Shape)
		var r region
		var warm *liftedState
		for depth := range 3 {
			var confined *qop.Model
			r, confined = liftedRegion(source, p, r, random)
			want := gridMinimum(confined)
			r.warm, r.cutoff = warm, want+0.5
			got := l.bound(t.Context(), r)
			if got.lower > want+1e-10 {
				t.Fatalf("seed %d, depth %d: the bound %g is above the minimum %g", seed, depth, got.lower, want)
			}
			if warm = got.warm; got.lower >= want-0.5 {
				tight++
			}
		}
	}
	if tight < 3*trials*8/10 {
		t.Errorf("only %d of %d bounds are near the minimum", tight, 3*trials)
	}
}

func liftedRoot(p *clique.Problem, cutoff float64) region {
	m := newModel(context.Background(), p)
	return region{box: m.nodeBox(m.root), cutoff: cutoff, work: 1e9}
}

// Without cuts the DNN of this box problem is -9/8.
func TestTrianglesCloseTheGapOfTheDNN(t *testing.T) {
	p := pose(t, "minimize x*y + x*z + y*z - x - y - z\nsubject to\n0 <= x <= 1\n0 <= y <= 1\n0 <= z <= 1")
	if got := newLifted(p, newModel(t.Context(), p).Shape).bound(t.Context(), liftedRoot(p, -1-1e-7)); got.lower < -1-1e-7 || got.lower > -1 {
		t.Errorf("the bound is %g, want -1", got.lower)
	}
}

func TestAnnealingFindsTheBestAssignment(t *testing.T) {
	const n = 5
	for seed := range uint64(5) {
		random := rand.New(rand.NewPCG(seed, 6))
		var text strings.Builder
		var data [2][n][n]int
		fmt.Fprintln(&text, n)
		for k := range 2 * n * n {
			data[k/(n*n)][k/n%n][k%n] = random.IntN(9)
			fmt.Fprintln(&text, data[k/(n*n)][k/n%n][k%n])
		}
		want := infinity
		for code := range n * n * n * n * n {
			var to [n]int
			used, cost := 0, 0
			for i := range to {
				to[i], code = code%n, code/n
				used |= 1 << to[i]
			}
			for k := range n * n {
				cost += data[0][k/n][k%n] * data[1][to[k/n]][to[k%n]]
			}
			if used == 1<<n-1 {
				want = min(want, float64(cost))
			}
		}
		document, err := format.Read([]byte(text.String()), format.Options{Format: "qap"})
		if err != nil {
			t.Fatal(err)
		}
		p := asClique(document.Problem)
		got := newLifted(p, newModel(t.Context(), p).Shape).bound(t.Context(), liftedRoot(p, infinity))
		if x := annealed(t, p); !feasible(p, x) || p.Value(x) != want || got.lower > want {
			t.Errorf("seed %d: a point of value %g and the bound %g, want %g", seed, p.Value(x), got.lower, want)
		}
	}
}
