package prove

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"cliquelab/solver/format"
	"cliquelab/solver/internal/bags"
	"cliquelab/solver/internal/bags/message"
	"cliquelab/solver/internal/exact"
	"cliquelab/solver/qop"
)

func read(t *testing.T, text string) *qop.Problem {
	t.Helper()
	document, err := format.Read([]byte(text), format.Options{Filename: "model.qop"})
	if err != nil {
		t.Fatal(err)
	}
	return document.Problem
}

func wantOptimum(t *testing.T, p *qop.Problem, x []float64, want float64) {
	t.Helper()
	_, r, err := Checked(t.Context(), p, Claim{X: x}, Effort{})
	if err != nil {
		t.Fatal(err)
	}
	if width, closed := r.Width(); !closed || width > 1e-6 || math.Abs(exact.Float(r.Lower.Exact)-want) > 1e-6*max(1, math.Abs(want)) {
		t.Errorf("got %+v to %+v, want %v", r.Lower, r.Upper, want)
	}
}

// The prover gets no point here, so it must find the optimum by itself.
func TestFarBoundsAndBigMRows(t *testing.T) {
	for text, want := range map[string]float64{
		"max x\nx^2 <= 0.00001\nx >= -1000000\nfree x":                      math.Sqrt(0.00001),
		"min 3y\n2000000 x + y >= 2\nx - y = 6":                             0,
		"min x*y\ny >= -500000 b\nx <= 1\n-1 <= y <= 0\nfree y\nbinary b":   -1,
		"min x^2 - 4x + 3b\nx <= 100000000 b\nbinary b":                     -1,
		"min (x - 200000)^2\n(x - 200001)*(x - 200002) >= 0\nx >= 200001.5": 4,
	} {
		t.Run(text, func(t *testing.T) { wantOptimum(t, read(t, text), nil, want) })
	}
}

func TestAFailureNamesItsVariables(t *testing.T) {
	_, _, err := Checked(t.Context(), read(t, "min -beta^2\nalpha = 1\nalpha*beta = 0"), Claim{}, Effort{Leaves: -1})
	if err == nil || !strings.Contains(err.Error(), "{beta, alpha}") {
		t.Errorf("got %v", err)
	}
}

func TestCurvesAndTablesAreProved(t *testing.T) {
	for name, row := range map[string]string{
		"box": "", "binary": "binary x%[1]d\n", "budget": "x%[1]d + x%[2]d + y%[1]d <= 1.5\n", "switch": "x%[1]d <= y%[1]d\nbinary y%[1]d\n",
	} {
		t.Run(name, func(t *testing.T) {
			var objective, rows strings.Builder
			for i := range 20 {
				fmt.Fprintf(&objective, " %+d x%d*x%d %+d x%[2]d*y%[2]d %+[5]d x%[2]d^2 - %[6]d x%[2]d + 2 y%[2]d", i*5%9-4, i, i+1, 3-i*7%8, i*3%7-1, 1+i%3)
				if fmt.Fprintf(&rows, "x%d <= 1\ny%[1]d <= 1\n", i); row != "" {
					fmt.Fprintf(&rows, row, i, i+1)
				}
			}
			p := read(t, "min "+objective.String()+"\nx20 <= 1\n"+rows.String())
			m := bags.NewModel(p.Model())
			solved, err := message.Solve(t.Context(), m, bags.Decompose(m), message.Options{})
			if err != nil || solved.Doubt != "" {
				t.Fatal(err, solved.Doubt)
			}
			wantOptimum(t, p, solved.X, solved.Upper)
		})
	}
}

// The second differences vanish on a straight line, so the fit of one costs only the constant.
func TestAWideConvexBlockOfFreeVariables(t *testing.T) {
	const n = 170
	x := make([]float64, n)
	for i := range x {
		x[i] = float64(i + 1)
	}
	text := fmt.Sprintf("min 7 + sum_{i=1}^{%d} (x_i - i)^2 + 16 sum_{i=2}^{%d} (x_{i+1} - 2x_i + x_{i-1})^2\nx_i free for i=1..%d", n, n-1, n)
	wantOptimum(t, read(t, text), x, 7)
}

// Each clique can double its separator, so the etas grow fourfold a step and soon dwarf the cliques' own costs.
func TestEtasThatGrowAlongAPath(t *testing.T) {
	const n = 100
	text, want := "min 0", 0.0
	rows := "\nx0 = 1\n"
	for i := 1; i <= n; i++ {
		text += fmt.Sprintf(" - x%d^2 + 2 x%[1]d*y%[1]d + 3 y%[1]d^2 + x%d*y%[1]d", i, i-1)
		rows += fmt.Sprintf("x%d + 2 y%[1]d = 2 x%d\n", i, i-1)
		want -= math.Ldexp(1, 2*i)
	}
	wantOptimum(t, read(t, text+rows), nil, want)
}

// Each objective is flat along a segment of optimal points, far from 0. No case may be split.
func TestASingularConvexModelIsBoundedExactly(t *testing.T) {
	for _, c := range []struct {
		text, want string
		x          []float64
	}{
		{"variables x y z\nmin (y + 2z - 2x)^2 + x - 2y - 4z\nx <= 1000\nz <= 1000", "-3001", []float64{1000, 1001.0000001, 500}},
		{"variables x y z\nmin (x + y - z/3)^2 - z/7 - x*w\nz <= 50000\nw = 0\nx + y + w >= 20", "-50000/7", []float64{10000, 6666.6666667, 50000, 0}},
	} {
		_, r, err := Checked(t.Context(), read(t, c.text), Claim{X: c.x}, Effort{Leaves: -1})
		if err != nil || r.Lower == nil || r.Lower.Exact.RatString() != c.want || !r.Relaxed {
			t.Errorf("%q: got %+v, %v; want the bound %s", c.text, r, err, c.want)
		}
	}
}

// The relaxations are unbounded until the curved row's range for x is a linear fact.
func TestARangeThatOnlyACurvedRowImplies(t *testing.T) {
	for text, want := range map[string]float64{
		"min 2y - x*y\n2x^2 <= 1\nx <= 3":                   0,
		"min 3y + x*y - z*y + 1\nx^2 + z^2 <= 2\nfree x, z": 1,
		"min (y - 1)*(40 - x)\n(x - 20)^2 <= 3\nx >= 19":    -21,
	} {
		t.Run(text, func(t *testing.T) { wantOptimum(t, read(t, text), nil, want) })
	}
}
