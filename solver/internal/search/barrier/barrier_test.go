package barrier

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"cliquelab/solver/format"
	"cliquelab/solver/internal/search/searchtest"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

// planted returns a sparse, degenerate convex model and its optimum: the costs are chosen so that a
// point with whole coordinates meets the optimality conditions. Units differ by up to 10^spread either
// way, and far stands for the bounds that the model does not need.
func planted(r *rand.Rand, n int, curved bool, spread int, far float64) (m *qop.Model, optimum float64) {
	m = &qop.Model{Variables: make([]qop.Variable, n)}
	x, cost, unit := make([]float64, n), make([]float64, n), make([]float64, n)
	power := func() float64 { return math.Pow(10, float64(r.IntN(2*spread+1)-spread)) }
	for j := range x {
		x[j], unit[j] = float64(r.IntN(9)-2), power()
		lower, upper := -far, far
		switch r.IntN(5) {
		case 0, 1:
			lower, cost[j] = x[j], float64(r.IntN(4))
		case 2:
			upper, cost[j] = x[j], -float64(r.IntN(4))
		case 3:
			lower = x[j] - 3
		}
		m.Variables[j] = qop.Variable{Lower: lower / unit[j], Upper: upper / unit[j]}
	}
	// form returns a sum of squares, of low rank, and takes y times its gradient off the costs.
	form := func(b *qop.Builder, squares int, y, scale float64) (value float64) {
		for range squares {
			i, j := r.IntN(n), r.IntN(n)
			b.AddProduct(i, i, scale*unit[i]*unit[i])
			b.AddProduct(min(i, j), max(i, j), 4*scale*unit[i]*unit[j])
			b.AddProduct(j, j, 4*scale*unit[j]*unit[j])
			root := x[i] + 2*x[j]
			value, cost[i] = value+root*root, cost[i]-2*y*root
			cost[j] -= 4 * y * root
		}
		return value
	}
	for k := range 2 * n / 3 {
		var b qop.Builder
		value, y, slack, scale := 0.0, float64(r.IntN(3)), 0.0, power()
		if y == 0 {
			slack = float64(r.IntN(3))
		}
		for _, j := range r.Perm(n)[:2+r.IntN(3)] {
			a := float64((1 + r.IntN(4)) * (2*r.IntN(2) - 1))
			b.AddLinear(j, scale*a*unit[j])
			value, cost[j] = value+a*x[j], cost[j]-y*a
		}
		row := qop.Row{Lower: -infinity}
		if curved && k%8 == 0 && slack > 0 || curved && k == 0 {
			value += form(&b, 1, y, scale)
		} else if slack == 0 && r.IntN(2) == 0 {
			row.Lower = scale * value
		}
		row.Body, row.Upper = b.Polynomial(), scale*(value+slack)
		m.Rows = append(m.Rows, row)
	}
	var b qop.Builder
	if curved {
		optimum = form(&b, n/2, 1, 1)
	}
	for j, c := range cost {
		b.AddLinear(j, c*unit[j])
		optimum += c * x[j]
	}
	m.Objective = b.Polynomial()
	return m, optimum
}

func solve(ctx context.Context, t *testing.T, m *qop.Model) Outcome {
	t.Helper()
	s := New(ctx, m)
	if s == nil {
		t.Fatal("the model was not taken for convex")
	}
	return s.Advance(ctx, 1e11)
}

func TestPlantedOptimaAtAnyScale(t *testing.T) {
	const trials = 240
	open := 0
	for seed := range uint64(trials) {
		r := rand.New(rand.NewPCG(seed, 1))
		m, want := planted(r, 6+r.IntN(60), seed%2 == 1, int(seed/2%2)*3, [...]float64{infinity, 1e6, 1e20}[seed/4%3])
		got, size := solve(t.Context(), t, m), max(1, math.Abs(want))
		if got.Lower > want+1e-10*size || got.Upper < want-1e-7*size {
			t.Errorf("seed %d: [%v, %v] misses %v", seed, got.Lower, got.Upper, want)
		}
		if !(got.Upper-got.Lower <= tolerance.Agreement*size) {
			open++
			t.Logf("seed %d: [%v, %v] around %v", seed, got.Lower, got.Upper, want)
		}
	}
	if open > trials/50 {
		t.Errorf("%d of %d stay open", open, trials)
	}
}

func read(t *testing.T, text string) *qop.Model {
	t.Helper()
	document, err := format.Read([]byte(strings.ReplaceAll(text, "; ", "\n")), format.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return document.Problem.Model()
}

func TestKnownAnswers(t *testing.T) {
	for text, want := range map[string]float64{
		"maximize x; subject to; x^2 <= 1; x >= -1000000; free x":                           -1,
		"minimize 3 y; subject to; 2000000 x + y >= 2; x - y = 6":                           0,
		"minimize t; subject to; t = (x - 3)^2 + (x - y)^2 + 1; x + y <= 2; free t":         4.2,
		"minimize x + 100 b; subject to; x <= 1000000 b; x >= 0.5; binary b":                100.5,
		"minimize (x - 2.4)^2 + (x - y)^2; subject to; y >= 2.9; integer x, y":              0.36,
		"minimize x; subject to; x + y >= 3; x - z <= -1; y + z <= 3.5; x + 2 y + 3 z >= 1": infinity,
		"minimize x; subject to; x^2 + y^2 <= 1; x + y >= 1.5":                              infinity,
		"minimize x; subject to; 2 x - 2 y = 1; x <= 9; integer x, y":                       infinity,
		"minimize (x - y)^2 - x; subject to; x + y >= 1":                                    -infinity,
		"minimize -x; subject to; x - 1000000 y <= 1; x + y >= 2; integer y":                -infinity,
		"minimize x - 1.001 y; subject to; x - y >= 1; x + z >= 1; free x, y":               -infinity,
	} {
		got := solve(t.Context(), t, read(t, text))
		if got.Lower > want+1e-12 || got.Lower < want-1e-6*max(1, math.Abs(want)) || got.Upper != want && !(math.Abs(got.Upper-want) < 1e-9) {
			t.Errorf("%s: got [%v, %v], want %v", text, got.Lower, got.Upper, want)
		}
	}
}

func TestAFaintSlopeGetsNoBound(t *testing.T) {
	for _, text := range []string{
		"minimize x - 1.000000001 y; subject to; x - y >= 1; x + y >= 1",
		"minimize (x - y)^2 - 0.000000001 x; subject to; x + y >= 1",
		"minimize -x; subject to; x^2 <= y",
	} {
		if got := solve(t.Context(), t, read(t, text)); got.Lower != -infinity {
			t.Errorf("%s: the bound %v is false", text, got.Lower)
		}
	}
}

func TestCutDecimalsAreNoContradiction(t *testing.T) {
	if got := solve(t.Context(), t, read(t, "minimize x; subject to; 3 x = 1; x + y = 0.3333333333; y <= 0")); got.Lower == infinity {
		t.Error("the rows were refuted by their last digit")
	}
}

func TestWhatIsNotConvexIsDeclined(t *testing.T) {
	for _, text := range []string{
		"minimize x^2 + y^2 + 2.000000001 x*y",
		"minimize x*y + x^2",
		"maximize x^2; subject to; x <= 1",
		"minimize x; subject to; x^2 + y^2 >= 1",
		"minimize x + y; subject to; x^2 + y^2 = 1",
		"minimize -t; subject to; t = x^2; x <= 1",
	} {
		if New(t.Context(), read(t, text)) != nil {
			t.Errorf("%s was taken for convex", text)
		}
	}
}

func TestIntegersAgreeWithEnumeration(t *testing.T) {
	const n, values = 5, 4
	for seed := range uint64(60) {
		r := rand.New(rand.NewPCG(seed, 2))
		m := &qop.Model{Variables: slices.Repeat([]qop.Variable{{Lower: -1, Upper: values - 2, Integer: true}}, n)}
		draw := func(squares int) qop.Polynomial {
			var b qop.Builder
			for j := range n {
				b.AddLinear(j, 3*r.NormFloat64())
			}
			for range squares {
				i, j, a := r.IntN(n), r.IntN(n), float64(r.IntN(5)-2)
				b.AddProduct(i, i, 1)
				b.AddProduct(min(i, j), max(i, j), 2*a)
				b.AddProduct(j, j, a*a)
			}
			return b.Polynomial()
		}
		m.Objective = draw(4)
		for k := range 4 {
			m.Rows = append(m.Rows, qop.Row{Body: draw(k % 2), Lower: -infinity, Upper: 4*r.Float64() - 3})
		}
		want, x := infinity, make([]float64, n)
		for code := range values * values * values * values * values {
			for j := range x {
				x[j], code = float64(code%values-1), code/values
			}
			if !slices.ContainsFunc(m.Rows, func(row qop.Row) bool { v, _ := at(row.Body, x); return v > row.Upper }) {
				value, _ := at(m.Objective, x)
				want = min(want, value)
			}
		}
		// Little work at a time, so that the search is resumed often.
		s, got := New(t.Context(), m), Outcome{}
		for !got.Done {
			if got = s.Advance(t.Context(), 1); got.Lower > want {
				t.Fatalf("seed %d: the bound %v is above %v", seed, got.Lower, want)
			}
		}
		if got.Upper != want || got.Lower < want-1e-6*max(1, math.Abs(want)) {
			t.Errorf("seed %d: got [%v, %v], want %v", seed, got.Lower, got.Upper, want)
		}
	}
}

func TestALargeModelNoticesCancellationAndResumes(t *testing.T) {
	m, want := planted(rand.New(rand.NewPCG(1, 3)), 600, true, 1, 1e6)
	var s *Search
	searchtest.AtRandom(t, 10, 400, func(ctx *searchtest.Countdown) {
		s = New(t.Context(), m)
		if got := s.Advance(ctx, 1e11); got.Lower > want+1e-9*math.Abs(want) || got.Upper < want-1e-7*math.Abs(want) {
			t.Errorf("[%v, %v] misses %v", got.Lower, got.Upper, want)
		}
	})
	if got := s.Advance(t.Context(), 1e11); !(got.Upper-got.Lower <= tolerance.Agreement*math.Abs(want)) {
		t.Errorf("resumed to [%v, %v], want %v", got.Lower, got.Upper, want)
	}
}
