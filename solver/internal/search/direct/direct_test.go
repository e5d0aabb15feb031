package direct

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"cliquelab/solver/format"
	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/search/searchtest"
	"cliquelab/solver/qop"
)

// block states a typed model as one sparse clique.
func block(t *testing.T, text string) (*qop.Problem, *clique.Problem) {
	t.Helper()
	document, err := format.Read([]byte(strings.ReplaceAll(text, "; ", "\n")), format.Options{})
	if err != nil {
		t.Fatal(err)
	}
	q := document.Problem
	p := &clique.Problem{N: q.N}
	for i := range q.N {
		p.Free, p.Integer = append(p.Free, q.Node(i).Free), append(p.Integer, q.Node(i).Integer)
	}
	for _, c := range q.Constraints {
		switch {
		case c.Linear != nil:
			p.Linear = append(p.Linear, c.Linear)
		case len(c.Matrix) == 1 && !c.Inequality:
			p.Products = append(p.Products, [2]int{c.Matrix[0].I, c.Matrix[0].J})
		default:
			p.Quadratic = append(p.Quadratic, clique.Quadratic{Matrix: c.Matrix, Inequality: c.Inequality})
		}
	}
	return q, p
}

func TestEachKindGetsItsBracket(t *testing.T) {
	for _, c := range []struct {
		text, method string
		lower, upper float64
	}{
		{"minimize (x - 3)^2 + (x - y)^2; subject to; x + y <= 2; -1000000 <= y <= 1000000", ByBarrier, 3.2, 3.2},
		{"minimize (x - 2.4)^2 + (x - y)^2; subject to; y >= 2.9; integer x, y", ByBranching, 0.36, 0.36},
		{"maximize a + b + c + d + 1.5 e; subject to; a*b = 0; b + c <= 1; c*d = 0; d + e <= 1; e*a = 0; binary a, b, c, d, e", ByBranching, -2.5, -2.5},
		{"minimize x^2 - 2 x - 3 a*b - b*c; subject to; a + b + c <= 2; x <= 5 a; binary a, b, c", ByIntervals, -5, -4},
	} {
		q, p := block(t, c.text)
		s := New(t.Context(), p, q.Objective, 0)
		s.Walk(t.Context())
		s.Advance(t.Context(), 1e9)
		got := s.Outcome()
		if got.Method != c.method || got.Lower > c.lower || got.Lower < c.lower-1e-6 || math.Abs(got.Upper-c.upper) > 1e-3 || q.Check(got.X).Residual > 1e-11 {
			t.Errorf("%s: got %+v", c.text, got)
		}
	}
}

func TestTheWalkNoticesCancellation(t *testing.T) {
	const n = 2000
	var text strings.Builder
	text.WriteString("minimize 0")
	for i := range n {
		fmt.Fprintf(&text, " + %d x%d*x%d", 1+i%5, i, (7*i+1)%n)
		fmt.Fprintf(&text, " - x%d", i)
	}
	for i := range n {
		fmt.Fprintf(&text, "; binary x%d", i)
	}
	q, p := block(t, text.String())
	searchtest.AtRandom(t, 8, 200, func(ctx *searchtest.Countdown) {
		s := New(ctx, p, q.Objective, 0)
		s.Walk(ctx)
		if got := s.Outcome(); got.Lower < -n-1 || got.Lower > got.Upper || got.X != nil && q.Check(got.X).Residual > 0 {
			t.Errorf("got [%g, %g]", got.Lower, got.Upper)
		}
	})
}

// The relaxation of a partition problem is 0 in nearly every box, so the bound stays where the root left it.
func TestBeginLeavesAStalledSearchForLater(t *testing.T) {
	sum, names := "0", "binary"
	for i := range 29 {
		sum, names = fmt.Sprintf("%s + %d (2 z%d - 1)", sum, 2*(i*i*37%1000)+1, i), fmt.Sprint(names, " z", i)
	}
	q, p := block(t, "minimize ("+sum+")^2 / 7; "+names)
	const work = 200_000_000
	begun, whole := New(t.Context(), p, q.Objective, 0), New(t.Context(), p, q.Objective, 0)
	begun.Begin(t.Context(), work)
	whole.Advance(t.Context(), work)
	first := begun.Outcome()
	if first.Done || 3*first.Nodes > whole.Outcome().Nodes {
		t.Errorf("Begin took %d of %d nodes", first.Nodes, whole.Outcome().Nodes)
	}
	if begun.Advance(t.Context(), work/10); begun.Outcome().Nodes <= first.Nodes || begun.Outcome().Lower < first.Lower {
		t.Errorf("%+v followed %+v", begun.Outcome(), first)
	}
}

func TestTheObviousBoundOfAConvexObjectiveIgnoresFarBounds(t *testing.T) {
	q, _ := block(t, "minimize (x - y - 3)^2 + (x + y)^2 + 7; subject to; -1000000000 <= x <= 1000000000; -1000000000 <= y <= 1000000000; free x, y")
	if got := ObviousBound(*q.Model()); got > 7 || got < 6.99 {
		t.Errorf("got %v, want 7", got)
	}
}
