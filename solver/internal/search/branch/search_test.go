package branch

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/search/searchtest"
	"cliquelab/solver/qop"
)

func TestKnownValues(t *testing.T) {
	for name, c := range map[string]struct {
		text string
		want float64
	}{
		"a gap in the CPP":        {"minimize x^2\nsubject to\n3 x - x^2 <= 2\nx >= 1.5", 4},
		"free and convex":         {"minimize (x - y - 3)^2 + (x + y)^2 + x\nfree x, y", 1.375},
		"free integers":           {"minimize (x - 2.4)^2 + (x - y + 7.3)^2\nfree x, y\ninteger x, y", 0.25},
		"outside a disc":          {"minimize (x - 1)^2 + y^2\nsubject to\nx^2 + y^2 >= 9\nfree x, y", 4},
		"a hyperbola":             {"minimize x + 4 y\nsubject to\nx*y >= 9", 12},
		"bounded by its pair":     {"minimize x^2 + y^2 - 5 x*y - 2 x - 4 y\nsubject to\nx*y = 0", -4},
		"a vast bound":            {"minimize x^2 - 7 x - x*y + 3 y^2\nsubject to\nx <= 1e12\ny <= 1e12\ninteger x, y", -13},
		"a far optimum":           {"minimize -x*y\nsubject to\nx + 2 y <= 4e6", -2e12},
		"a large constant":        {"minimize 1e9 + x*y - x - y\nsubject to\nx + y <= 3\nx <= 2\ny <= 2", 1e9 - 2},
		"parity":                  {"minimize x\nsubject to\n2 x - 2 y = 1\ninteger x, y", infinity},
		"disjoint discs":          {"minimize x*y\nsubject to\nx^2 + y^2 <= 1\n(x - 3)^2 + y^2 <= 1\nfree x, y", infinity},
		"no whole root":           {"minimize x\nsubject to\nx^2 = 2\ninteger x", infinity},
		"a ray behind a pair":     {"minimize x - y^2\nsubject to\nx*y = 0\nx + y >= 1", -infinity},
		"a ray through integers":  {"minimize -x\nsubject to\n3 x - 2 y = 1\ninteger x, y", -infinity},
		"rounded, redundant data": {"minimize -x*y\nsubject to\n0.3333333333 x + 0.3333333333 y = 1\nx + y = 3", -2.25},
	} {
		t.Run(name, func(t *testing.T) {
			p, gap := pose(t, c.text), 1e-7
			if !math.IsInf(c.want, 0) {
				gap *= max(1, math.Abs(c.want))
			}
			out := search(p, gap)
			near := func(v float64) bool { return v == c.want || math.Abs(v-c.want) <= 1.1*gap }
			if !near(out.Lower) || !near(out.Upper) || out.X != nil && !feasible(p, out.X) {
				t.Errorf("got %+v, want %g", out, c.want)
			}
		})
	}
}

// The objective falls only linearly, by terms that the squares swamp far out.
func TestASlowEscapeGetsNoFiniteBound(t *testing.T) {
	p := pose(t, "minimize 3 x + 2 y + 3 z + 2 x^2 + x*y - 2 x*z + y^2 + y*z\nsubject to\n4 x + 3 y + 3 z = 1\n-1 <= x <= 3\nfree x, y\ninteger z")
	for seed := range uint64(4) {
		q, weight := rescaled(p, rand.New(rand.NewPCG(seed, 0)))
		if out := New(q, Start{Lower: -infinity}).Advance(t.Context(), 1e8, 1e-6*weight); out.Lower != -infinity {
			t.Errorf("seed %d: got %+v", seed, out)
		}
	}
}

func TestACurvedEscapeStaysOpenWithAReason(t *testing.T) {
	out := search(pose(t, "minimize -x\nsubject to\ny = x^2"), 1e-6)
	if out.Lower != -infinity || math.IsInf(out.Upper, 0) || !out.Done || out.Reason != reasonOpen {
		t.Errorf("got %+v", out)
	}
}

// knapsack returns a dense binary problem with one row, and its value by enumeration.
func knapsack(t testing.TB, n int, seed uint64) (*clique.Problem, float64) {
	t.Helper()
	random := rand.New(rand.NewPCG(seed, 7))
	m := &qop.Model{Rows: []qop.Row{{Lower: -infinity, Upper: float64(2 * n)}}}
	for i := range n {
		m.Variables = append(m.Variables, qop.Variable{Upper: 1, Integer: true})
		m.Rows[0].Body.Linear = append(m.Rows[0].Body.Linear, qop.Term{Index: i, Coef: float64(1 + random.IntN(11))})
		for j := range i + 1 {
			m.Objective.Quadratic = append(m.Objective.Quadratic, qop.Product{I: j, J: i, Coef: random.NormFloat64() - 0.4})
		}
	}
	lifted, err := qop.Lift(m)
	if err != nil {
		t.Fatal(err)
	}
	return asClique(lifted), gridMinimum(m)
}

func TestEachTreeAloneMatchesEnumeration(t *testing.T) {
	for name, restrict := range map[string]func(*Search){
		"LP":                func(s *Search) { s.byDNN = nil },
		"LP without memory": func(s *Search) { s.byDNN, s.byLP.capacity = nil, 0 },
		"DNN":               func(s *Search) { s.byLP = nil },
	} {
		for seed := range uint64(4) {
			p, want := knapsack(t, 13, seed)
			s := New(p, Start{Lower: -infinity})
			s.prepare(t.Context())
			restrict(s)
			s.best.walker = nil
			if out := s.Advance(t.Context(), 1e10, 1e-6); math.Abs(out.Upper-want) > 1e-6 || out.Lower > want+1e-9 || out.Lower < want-1e-6 {
				t.Errorf("%s, seed %d: got %+v, want %g", name, seed, out, want)
			}
		}
	}
}

func TestResumingNarrowsTheBracketReproducibly(t *testing.T) {
	p, want := knapsack(t, 14, 9)
	run := func() (history []Outcome) {
		s, last := New(p, Start{Lower: -infinity}), Outcome{Lower: -infinity, Upper: infinity}
		for _, gap := range []float64{3, 1e-6} {
			for last.Upper-last.Lower > gap && len(history) < 1e4 {
				out := s.Advance(t.Context(), 1e5, gap)
				if out.Lower < last.Lower || out.Upper > last.Upper || out.Lower > want+1e-9 || out.Upper < want-1e-9 {
					t.Fatalf("%+v follows %+v; the value is %g", out, last, want)
				}
				last, history = out, append(history, out)
			}
		}
		return history
	}
	first := run()
	if last := first[len(first)-1]; len(first) < 3 || last.Upper-last.Lower > 1e-6 {
		t.Errorf("%d steps end at %+v", len(first), last)
	}
	if !reflect.DeepEqual(first, run()) {
		t.Error("two runs differ")
	}
}

func TestInterruptionsLoseNothing(t *testing.T) {
	p, want := knapsack(t, 12, 3)
	s := New(p, Start{Lower: -infinity})
	for looks := range 60 {
		if out := s.Advance(&searchtest.Countdown{Context: t.Context(), Left: looks}, 1e10, 1e-6); out.Lower > want+1e-9 || out.Reason != "" {
			t.Fatalf("after %d looks: %+v; the value is %g", looks, out, want)
		}
	}
	if out := s.Advance(t.Context(), 1e10, 1e-6); math.Abs(out.Upper-want) > 1e-6 || out.Lower < want-1e-6 {
		t.Errorf("got %+v, want %g", out, want)
	}
}

func TestALargeSearchNoticesCancellation(t *testing.T) {
	const n = 150
	random := rand.New(rand.NewPCG(1, 8))
	m := &qop.Model{Variables: slices.Repeat([]qop.Variable{{Upper: 1}}, n)}
	for i := range n {
		for j := i + 1; j < n; j += 1 + random.IntN(30) {
			m.Objective.Quadratic = append(m.Objective.Quadratic, qop.Product{I: i, J: j, Coef: random.NormFloat64()})
		}
	}
	for range 20 {
		row := qop.Row{Lower: -infinity, Upper: n / 4}
		for i := range n {
			row.Body.Linear = append(row.Body.Linear, qop.Term{Index: i, Coef: 0.1 + random.Float64()})
		}
		m.Rows = append(m.Rows, row)
	}
	lifted, err := qop.Lift(m)
	if err != nil {
		t.Fatal(err)
	}
	searchtest.AtRandom(t, 8, 300, func(ctx *searchtest.Countdown) {
		s := New(asClique(lifted), Start{Lower: -infinity})
		ctx.Work = func() int64 {
			if s.best == nil {
				return 0
			}
			return s.spent()
		}
		if out := s.Advance(ctx, 1e12, 1e-6); out.Done || out.Lower > min(0, out.Upper) {
			t.Errorf("the origin is feasible, yet got [%g, %g], done %v", out.Lower, out.Upper, out.Done)
		}
	})
}

func TestAStartThatMeetsItsRoundedBoundNeedsNoNode(t *testing.T) {
	p := pose(t, "minimize 1 - 3 x*y\nsubject to\nx + y <= 3\ninteger x, y")
	out := New(p, Start{Point: []float64{1, 1, 2, 0}, Lower: -5.75}).Advance(t.Context(), 1e9, 0)
	if out.Lower != -5 || out.Upper != -5 || out.Nodes != 0 || !out.Done {
		t.Errorf("got %+v", out)
	}
}

func annealed(t *testing.T, p *clique.Problem) []float64 {
	t.Helper()
	c := newIncumbent(t.Context(), newModel(t.Context(), p), nil)
	for range 3 {
		c.anneal(t.Context(), 1e6)
	}
	return c.point
}

func TestAnnealingFindsTheOptimumOfAKnapsack(t *testing.T) {
	p, want := knapsack(t, 15, 1)
	x := annealed(t, p)
	if got := p.Value(x); !feasible(p, x) || math.Abs(got-want) > 1e-9 {
		t.Errorf("got %g at %v, want %g", got, x, want)
	}
}

func TestALinearObjectiveOverPairsGetsADNNTree(t *testing.T) {
	// The largest stable set of a pentagon has two nodes.
	s := New(pose(t, "minimize -a - b - c - d - e\nsubject to\na*b = 0\nb*c = 0\nc*d = 0\nd*e = 0\ne*a = 0\nbinary a, b, c, d, e"), Start{Lower: -infinity})
	if s.prepare(t.Context()); s.byDNN == nil {
		t.Fatal("there is no DNN tree")
	}
	s.byLP = nil
	if out := s.Advance(t.Context(), 1e10, 1e-6); math.Abs(out.Upper+2) > 1e-9 || math.Abs(out.Lower+2) > 1e-6 {
		t.Fatalf("got %+v, want -2", out)
	}
}

// The LP writes a convex row in new variables. The walk must still see the row as it was.
func TestAConvexRowWithCrossTermsIsSolved(t *testing.T) {
	// The greatest x + y with x² + xy + y² <= 3 is 2.
	p := &clique.Problem{N: 3, Q: []float64{0, -0.5, -0.5, -0.5, 0, 0, -0.5, 0, 0}, Free: make([]bool, 3), Integer: make([]bool, 3)}
	p.Quadratic = []clique.Quadratic{{Inequality: true, Matrix: []qop.Entry{{Value: -3}, {I: 1, J: 1, Value: 1}, {I: 1, J: 2, Value: 0.5}, {I: 2, J: 2, Value: 1}}}}
	if got := New(p, Start{Lower: -infinity}).Advance(t.Context(), 1e8, 1e-6); !(got.Lower <= -2+1e-9 && got.Upper-got.Lower <= 1e-6 && got.Upper >= -2-1e-9) {
		t.Errorf("got %+v, want -2", got)
	}
}
