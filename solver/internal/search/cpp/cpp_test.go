package cpp

import (
	"context"
	"flag"
	"math"
	"math/rand/v2"
	"testing"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/dnn"
	"cliquelab/solver/internal/search"
	"cliquelab/solver/qop"
)

var seeds = flag.Int("seeds", 300, "random problems per test")

const ample = 2_000_000_000

var nothing = Start{Lower: math.Inf(-1)}

func entry(i, j int, v float64) qop.Entry { return qop.Entry{I: min(i, j), J: max(i, j), Value: v} }

func problemOf(n int, objective ...qop.Entry) *clique.Problem {
	p := &clique.Problem{N: n, Q: make([]float64, n*n), Free: make([]bool, n), Integer: make([]bool, n)}
	for _, e := range objective {
		p.Q[e.I*n+e.J], p.Q[e.J*n+e.I] = e.Value, e.Value
	}
	return p
}

func constrained(p *clique.Problem, inequality bool, matrix ...qop.Entry) *clique.Problem {
	p.Quadratic = append(p.Quadratic, clique.Quadratic{Matrix: matrix, Inequality: inequality})
	return p
}

func simplex(n int) []qop.Term {
	row := []qop.Term{{Index: 0, Coef: -1}}
	for i := 1; i < n; i++ {
		row = append(row, qop.Term{Index: i, Coef: 1})
	}
	return row
}

// cycle is Motzkin and Straus's problem, whose value is 1 over the stability number. If squared,
// the simplex is stated as <J, X> = 1, which leaves all the work to the master.
func cycle(length int, squared bool) *clique.Problem {
	var objective []qop.Entry
	ones := []qop.Entry{entry(0, 0, -1)}
	for i := 1; i <= length; i++ {
		objective = append(objective, entry(i, i, 1), entry(i, i%length+1, 1))
		for j := 1; j <= i; j++ {
			ones = append(ones, entry(i, j, 1))
		}
	}
	p := problemOf(length+1, objective...)
	if squared {
		return constrained(p, false, ones...)
	}
	p.Linear = [][]qop.Term{simplex(p.N)}
	return p
}

func near(got, want float64) bool {
	return got == want || !math.IsInf(want, 0) && math.Abs(got-want) <= 1e-6*max(1, math.Abs(want))
}

func TestKnownValues(t *testing.T) {
	gap := constrained(problemOf(2, entry(1, 1, 1)), true, entry(0, 0, -2), entry(0, 1, 1.5), entry(1, 1, -1))
	disc := constrained(problemOf(3, entry(0, 1, 1.5), entry(0, 2, 2)), true, entry(0, 0, -1), entry(1, 1, 1), entry(2, 2, 1))
	disc.Free[1], disc.Free[2] = true, true
	hidden := problemOf(2, entry(1, 1, -1))
	hidden.Products = [][2]int{{0, 1}}
	whole := constrained(problemOf(2, entry(0, 1, -1)), true, entry(0, 0, -1), entry(1, 1, 4))
	whole.Integer[1] = true
	// Horn's matrix is copositive, though not PSD plus nonnegative.
	horn := cycle(5, false).AtZero()
	horn.Linear = nil
	for k := range horn.Q {
		horn.Q[k] = 2*horn.Q[k] - 1
	}
	for name, c := range map[string]struct {
		p    *clique.Problem
		want float64
	}{
		"pentagon":                   {cycle(5, false), 0.5},
		"pentagon, squared":          {cycle(5, true), 0.5},
		"heptagon, squared":          {cycle(7, true), 1.0 / 3},
		"11-cycle, squared":          {cycle(11, true), 0.2},
		"17-cycle, squared":          {cycle(17, true), 0.125},
		"a ray in the optimum":       {constrained(gap, true, entry(0, 0, 1.5), entry(0, 1, -0.5)), 2.5},
		"free nodes on a disc":       {disc, -5},
		"integers are ignored":       {whole, -1},
		"a ray that no point has":    {hidden, math.Inf(-1)},
		"a linear descent":           {problemOf(2, entry(0, 1, -1)), math.Inf(-1)},
		"Horn's matrix":              {horn, 0},
		"no separator, a descent":    {constrained(problemOf(3, entry(1, 2, -1)), false, entry(1, 1, 1), entry(2, 2, -2)).AtZero(), math.Inf(-1)},
		"infeasible, unlike the DNN": {constrained(cycle(5, true), true, cycleBelow(0.48)...), math.Inf(1)},
	} {
		if got := Bracket(t.Context(), c.p, nothing, ample); !near(got.Lower, c.want) || !near(got.Upper, c.want) {
			t.Errorf("%s: got %+v, want %v", name, got, c.want)
		}
	}
}

func cycleBelow(limit float64) []qop.Entry {
	matrix := []qop.Entry{entry(0, 0, -limit)}
	for i := 1; i <= 5; i++ {
		matrix = append(matrix, entry(i, i, 1), entry(i, i%5+1, 1))
	}
	return matrix
}

// random draws small whole coefficients, so that degenerate and infeasible problems are common.
func random(r *rand.Rand, n, rows int, bounded bool) *clique.Problem {
	matrix := func() (entries []qop.Entry) {
		for i := range n {
			for j := range i + 1 {
				if v := r.IntN(9) - 4; v != 0 && r.IntN(4) > 0 {
					entries = append(entries, entry(i, j, float64(v)))
				}
			}
		}
		return entries
	}
	p := problemOf(n, matrix()...)
	for range rows {
		constrained(p, r.IntN(4) > 0, matrix()...)
	}
	switch {
	case !bounded:
	case r.IntN(2) == 0 || rows == 0:
		p.Linear = [][]qop.Term{simplex(n)}
	default:
		ball := []qop.Entry{entry(0, 0, -4)}
		for i := 1; i < n; i++ {
			ball = append(ball, entry(i, i, 1))
		}
		constrained(p, true, ball...)
	}
	if n > 2 && r.IntN(3) == 0 {
		p.Products = [][2]int{{1, 2}}
	} else if p.Linear == nil && r.IntN(4) == 0 {
		p.Free[n-1] = true
	}
	return p
}

// rescaled states p in other units, which changes no value.
func rescaled(r *rand.Rand, p *clique.Problem) *clique.Problem {
	unit := []float64{1}
	for len(unit) < p.N {
		unit = append(unit, math.Pow(10, 8*r.Float64()-4))
	}
	q := problemOf(p.N)
	q.Products, q.Free = p.Products, p.Free
	for k, v := range p.Q {
		q.Q[k] = v * (unit[k/p.N] * unit[k%p.N])
	}
	for _, row := range p.Linear {
		var moved []qop.Term
		for _, t := range row {
			moved = append(moved, qop.Term{Index: t.Index, Coef: t.Coef * unit[t.Index]})
		}
		q.Linear = append(q.Linear, moved)
	}
	for _, row := range p.Quadratic {
		var moved []qop.Entry
		for _, e := range row.Matrix {
			moved = append(moved, entry(e.I, e.J, e.Value*unit[e.I]*unit[e.J]))
		}
		constrained(q, row.Inequality, moved...)
	}
	return q
}

func TestEqualsDNNUpToFourNodes(t *testing.T) {
	compared, open := 0, 0
	for seed := range *seeds {
		r := rand.New(rand.NewPCG(1, uint64(seed)))
		p := random(r, 2+r.IntN(3), r.IntN(4), seed%3 > 0)
		relaxed := new(dnn.Solver).Solve(t.Context(), p, dnn.Options{Lifted: true})
		want, known := map[dnn.Status]float64{dnn.Optimal: relaxed.Value, dnn.Infeasible: math.Inf(1), dnn.Unbounded: math.Inf(-1)}[relaxed.Status]
		if !known {
			continue
		}
		if seed%2 == 1 {
			p = rescaled(r, p)
		}
		got := Bracket(t.Context(), p, nothing, ample)
		if got.Lower > want && !near(got.Lower, want) || got.Upper < want && !near(got.Upper, want) {
			t.Errorf("seed %d: %+v excludes %v for %+v", seed, got, want, p)
		}
		if compared++; !near(got.Lower, want) || !near(got.Upper, want) {
			open++
			t.Logf("seed %d: %+v is open around %v", seed, got, want)
		}
	}
	// What stays open has no interior point, or is unbounded along a curve.
	if compared < *seeds*9/10 || open > compared/30 {
		t.Errorf("%d of %d brackets are open", open, compared)
	}
}

func TestLiesBetweenDNNAndQOP(t *testing.T) {
	open := 0
	for seed := range *seeds / 5 {
		r := rand.New(rand.NewPCG(2, uint64(seed)))
		p := random(r, 5+r.IntN(6), r.IntN(5), true)
		relaxed := new(dnn.Solver).Solve(t.Context(), p, dnn.Options{Lifted: true})
		point := new(search.Searcher).Minimize(t.Context(), p, search.Hint{X: relaxed.X, Bound: math.Inf(-1)})
		start := nothing
		if seed%2 == 1 {
			start.Points, start.Matrix = [][]float64{point.X}, relaxed.X
		}
		got := Bracket(t.Context(), p, start, ample)
		if got.Upper < relaxed.Bound && !near(got.Upper, relaxed.Bound) || got.Lower > point.Upper && !near(got.Lower, point.Upper) {
			t.Errorf("seed %d: %+v is not between %v and %v", seed, got, relaxed.Bound, point.Upper)
		}
		if len(p.Quadratic) == 0 && !near(got.Upper, point.Upper) {
			t.Errorf("seed %d: %+v, but Burer's rule gives %v", seed, got, point.Upper)
		}
		if !near(got.Lower, got.Upper) {
			open++
			t.Logf("seed %d: %+v is open, DNN %v", seed, got, relaxed.Value)
		}
	}
	if open > *seeds/200 {
		t.Errorf("%d brackets are open", open)
	}
}

func TestShortRunsStayValidAndRepeat(t *testing.T) {
	p := cycle(7, true)
	for work := int64(1); work < ample; work *= 4 {
		got := Bracket(t.Context(), p, nothing, work)
		if got.Lower > 1.0/3+1e-12 || got.Upper < 1.0/3-1e-12 || got != Bracket(t.Context(), p, nothing, work) {
			t.Errorf("work %d: %+v", work, got)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if got := Bracket(ctx, p, Start{Lower: 0.25}, ample); got.Lower != 0.25 || got.Upper != math.Inf(1) {
		t.Errorf("after cancelling: %+v", got)
	}
}

func TestBranchingPricesLargeCliques(t *testing.T) {
	// On the simplex, -|x|^2 is least at a vertex; with X[1][1] <= 1/4 and the other squares worth
	// half as much, the best mixture has a quarter of the first vertex.
	p := constrained(problemOf(someColumns+4, entry(1, 1, -1)), true, entry(0, 0, -0.25), entry(1, 1, 1))
	for i := 2; i < p.N; i++ {
		p.Q[i*(p.N+1)] = -0.5
	}
	p.Linear = [][]qop.Term{simplex(p.N)}
	if got := Bracket(t.Context(), p, nothing, ample); !near(got.Lower, -0.625) || !near(got.Upper, -0.625) {
		t.Errorf("got %+v, want -0.625", got)
	}
}
