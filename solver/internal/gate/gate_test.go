package gate

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"cliquelab/solver/format"
	"cliquelab/solver/internal/bracket"
	"cliquelab/solver/internal/claim"
	"cliquelab/solver/internal/subproblem"
)

// passed puts a claim "by theorem" through the gate: that the minimum is value, at a point or without one.
func passed(t *testing.T, text string, value float64, point []float64) *claim.Claim {
	t.Helper()
	document, err := format.Read([]byte(text), format.Options{Filename: "claim.qop"})
	if err != nil {
		t.Fatal(err)
	}
	whole := &claim.Claim{Outcome: subproblem.Outcome{Exact: true}, GapInBag: true}
	if whole.DropPoint(); point != nil {
		whole.X = document.Problem.Point(point)
	}
	for cone := range whole.Etas {
		whole.Etas[cone].One = bracket.Exactly(value)
	}
	g := New(subproblem.NewTable(t.Context(), t.Context(), document.Problem, false), nil)
	g.Pass(t.Context(), t.Context(), whole)
	return whole
}

func TestAFalseClaimGivesWayToWhatIsProved(t *testing.T) {
	inf := math.Inf(1)
	for _, c := range []struct {
		name, text     string
		claimed, truth float64
		point          []float64
	}{
		{"a bound", "min -x\nx^2 <= 1\nx >= -1000000\nfree x", 0, -1, []float64{0}},
		{"a bound that no axis refutes", "min -x - y\nx - y = 0\nx + 3000 y <= 3001", 0, -2, []float64{0, 0}},
		{"infeasible", "min 3y\n2000000 x + y >= 2\nx - y = 6", inf, 0, nil},
		{"unbounded", "min (x - y)^2 + 0.000001 x^2 - x", -inf, -250000, nil},
		{"a missed ray", "min x*y + y^2\ny <= 1 + 1000000 x\nfree y", 0, -inf, []float64{0, 0}},
		{"a point that only the tolerance admits", "min x\nx - y >= 1\nx - y <= 0.5\ny >= 10000000", 1e7, inf, []float64{1e7, 1e7}},
	} {
		t.Run(c.name, func(t *testing.T) {
			whole := passed(t, c.text, c.claimed, c.point)
			best := whole.Etas[bracket.QOP]
			if !whole.Withdrawn || !best.Settled() || !bracket.Agree(best.One.Upper, c.truth) || (whole.X == nil) != math.IsInf(c.truth, 0) {
				t.Errorf("got %+v at %v, want %v", best, whole.Values, c.truth)
			}
			if dnn := whole.Etas[bracket.DNN]; above(dnn.Bound(), c.truth) || whole.GapInBag || whole.Exact && c.truth < inf {
				t.Errorf("the DNN is left at %+v with the verdict %s", dnn, whole.Equivalence())
			}
		})
	}
}

func TestATrueClaimIsLeftAsItIs(t *testing.T) {
	whole := passed(t, "min -x\nx^2 <= 1\nx >= -1000000\nfree x", -1, []float64{1})
	if whole.Withdrawn || whole.ByGate || whole.Equivalence() != subproblem.ByTheorem || whole.Etas[bracket.QOP] != (bracket.Eta{One: bracket.Exactly(-1)}) {
		t.Errorf("got %+v", whole)
	}
}

func TestAModelTooLargeToProveIsStillProbed(t *testing.T) {
	const n = 300
	var squares, rows strings.Builder
	for i := range n {
		fmt.Fprintf(&squares, " + x%d^2", i)
		fmt.Fprintf(&rows, "x%d + x%d <= 8\n", i, (i+1)%n)
	}
	for rest, want := range map[string]float64{" + y^2 - 4 x7": -4, " - y": math.Inf(-1)} {
		whole := passed(t, "min 0"+squares.String()+rest+"\n"+rows.String(), 0, make([]float64, n+1))
		if best := whole.Etas[bracket.QOP]; !whole.Withdrawn || best.One.Upper != want || best.Bound() > want {
			t.Errorf("with%s: got %+v, want %v", rest, best, want)
		}
	}
}

func TestFirstRoot(t *testing.T) {
	inf := math.Inf(1)
	for _, c := range [][4]float64{
		{0, 2, 6, 3}, {0, -2, 6, inf}, {0, 0, 0, inf}, {1, 0, 4, 2}, {1, -3, 0, 3}, {1, 3, 0, 0},
		{-1, 5, 6, 2}, {-1, 5, 7, inf}, {1, 1, inf, inf}, {0, 1, -1e-9, 0},
	} {
		if got := firstRoot(c[0], c[1], c[2]); got != c[3] {
			t.Errorf("%v t² + %v t within %v: got %v, want %v", c[0], c[1], c[2], got, c[3])
		}
	}
}

func TestARunThatFoundNothingStillGetsAVertexOfItsSimplex(t *testing.T) {
	document, err := format.Read([]byte("min sum(i in 1..300) x[i]^2\nsum(i in 1..300) x[i] = 1"), format.Options{Filename: "simplex.qop"})
	if err != nil {
		t.Fatal(err)
	}
	whole := &claim.Claim{Outcome: subproblem.Outcome{Etas: bracket.Unsolved()}}
	whole.DropPoint()
	New(subproblem.NewTable(t.Context(), t.Context(), document.Problem, false), nil).Pass(t.Context(), t.Context(), whole)
	if best := whole.Etas[bracket.QOP]; whole.X == nil || best.One.Upper != 1 || best.Bound() > 1.0/300 {
		t.Errorf("got %+v", best)
	}
}
