package solver

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"cliquelab/solver/qop"
)

func TestIllScaledCases(t *testing.T) {
	rows := table(t, "scales/expected.tsv")
	if len(rows) == 0 {
		t.Fatal("no cases")
	}
	for _, row := range rows {
		t.Run(row["file"], func(t *testing.T) {
			result := solve(t, readCase(t, "scales/"+row["file"]), Options{})
			if string(result.Status) != row["status"] {
				t.Fatalf("got %s, want %s: %s", result.Status, row["status"], result.Message)
			}
			if row["qop"] != "" {
				wantNear(t, "the objective", result.Objective, number(t, row["qop"]), 2e-6)
			}
		})
	}
}

// shifted substitutes x[i] = y[i] - by[i], with whole numbers, so that nothing is rounded.
func shifted(d dice, m *qop.Model) *qop.Model {
	moved, by := &qop.Model{Maximize: m.Maximize, Variables: slices.Clone(m.Variables)}, make([]float64, len(m.Variables))
	size := math.Pow(10, d.number(2, 5))
	for i := range by {
		if v := &moved.Variables[i]; !v.SemiContinuous {
			by[i] = size * d.number(-2, 2)
			v.Lower, v.Upper = v.Lower+by[i], v.Upper+by[i]
		}
	}
	move := func(p qop.Polynomial) qop.Polynomial {
		var b qop.Builder
		b.Add(p, 1)
		for _, t := range p.Linear {
			b.AddConstant(-t.Coef * by[t.Index])
		}
		for _, t := range p.Quadratic {
			b.AddLinear(t.I, -t.Coef*by[t.J])
			b.AddLinear(t.J, -t.Coef*by[t.I])
			b.AddConstant(t.Coef * by[t.I] * by[t.J])
		}
		return b.Polynomial()
	}
	moved.Objective = move(m.Objective)
	for _, row := range m.Rows {
		row.Body = move(row.Body)
		row.Lower, row.Upper, row.Body.Constant = row.Lower-row.Body.Constant, row.Upper-row.Body.Constant, 0
		moved.Rows = append(moved.Rows, row)
	}
	return moved
}

// withFarBounds turns the bounds into rows, and puts a modeller's "large enough" in their place.
func withFarBounds(d dice, m *qop.Model) *qop.Model {
	wide, far := &qop.Model{Maximize: m.Maximize, Objective: m.Objective, Rows: slices.Clone(m.Rows)}, math.Pow(10, d.number(4, 9))
	for i, v := range m.Variables {
		if !v.SemiContinuous {
			// (x - lower)(x - upper) <= 0 hides the bounds from whatever reads linear rows.
			row := qop.Row{Body: qop.Polynomial{Linear: []qop.Term{{Index: i, Coef: 1}}}, Lower: v.Lower, Upper: v.Upper}
			if !math.IsInf(v.Upper-v.Lower, 0) && d(0, 1) == 1 {
				var b qop.Builder
				b.AddProduct(i, i, 1)
				b.AddLinear(i, -v.Lower-v.Upper)
				row = qop.Row{Body: b.Polynomial(), Lower: math.Inf(-1), Upper: -v.Lower * v.Upper}
			}
			wide.Rows, v.Lower, v.Upper = append(wide.Rows, row), -far, far
		}
		wide.Variables = append(wide.Variables, v)
	}
	return wide
}

// The disguises keep the optimal value, which brute force finds on the small whole numbers before them.
func TestUnitsShiftsAndFarBoundsChangeNoAnswer(t *testing.T) {
	const trials = 40
	for name, c := range map[string]struct {
		boxed    bool
		disguise func(dice, *qop.Model) *qop.Model
	}{
		"units":             {true, func(d dice, m *qop.Model) *qop.Model { m, _ = inOtherUnits(d, m); return m }},
		"shifts":            {true, shifted},
		"shifts, no bounds": {false, shifted},
		"far bounds":        {true, withFarBounds},
	} {
		t.Run(name, func(t *testing.T) {
			open := 0
			for seed := range uint64(trials) {
				random := rand.New(rand.NewPCG(14, seed))
				d := dice(func(low, high int) int { return low + random.IntN(high-low+1) })
				m := mixedModel(d, c.boxed)
				known := newTrial(d, m)
				known.posed, known.options = c.disguise(d, m), Options{Threads: 1}
				result, err := known.solve(t.Context())
				if err != nil {
					t.Fatal(err)
				}
				if fault := known.falseValue(result); fault != "" {
					t.Errorf("seed %d: %s: %s\n%v", seed, fault, result.Message, known)
				}
				if result.Status == Gap || result.Status == Unknown {
					open++
				}
			}
			if open > trials/20 {
				t.Errorf("%d of %d are left open", open, trials)
			}
		})
	}
}

// falseValue names what is false in the values of a result, whatever the coordinates of its point.
func (c *trial) falseValue(r *Result) string {
	sense := senseOf(c.model)
	for name, bound := range map[string]Value{"bound": r.Bound, "DNN value": r.DNN} {
		if exceeds(sense*float64(bound), c.best) {
			return fmt.Sprintf("the %s cuts off a feasible point", name)
		}
	}
	switch {
	case c.exact && r.Status == Unbounded && !math.IsInf(c.best, -1):
		return "a bounded problem is called unbounded"
	case c.exact && exceeds(c.best, sense*float64(r.Objective)):
		return "the objective beats the optimum"
	}
	return ""
}

// Twenty variables are beyond the exact search, and the terms of 1e12 leave a float no digit of the value.
func TestAFarOptimumIsSolvedAgainAtItsCentre(t *testing.T) {
	objective, rows := "minimize 0", ""
	for i := range 10 {
		objective += fmt.Sprintf(" + (x%d - 1000000)*(y%d - 2000000) - (x%d - 1000000)^2", i, i, i)
		rows += fmt.Sprintf("(x%d - 1000000)^2 <= 4\n(y%d - 2000000)^2 <= 1\n", i, i)
	}
	result := solve(t, parse(t, "far.qop", objective+"\nsubject to\n"+rows), Options{})
	if result.Status != Optimal {
		t.Fatalf("got %s: %s", result.Status, result.Message)
	}
	wantNear(t, "the minimum", result.Objective, -60, 1e-6)
	wantNear(t, "the DNN value", result.DNN, -60, 1e-6)
}

func TestAShiftWidensNoTolerance(t *testing.T) {
	// Neither factor can be zero, but near a million the product is tiny beside its terms.
	const apart = "minimize x - y\n(x - S)*(y - S) = 0\nx >= S + 1\nx <= S + 3\ny >= S - 2\ny <= S - 1\n"
	for _, shift := range []string{"1000000", "1000000.5"} {
		text := strings.ReplaceAll(apart, "S", shift)
		for _, kind := range []string{"", "integer x, y"} {
			if result := solve(t, parse(t, "apart.qop", text+kind), Options{}); result.Status != Infeasible {
				t.Errorf("at %s, %q: %s", shift, kind, result.Message)
			}
		}
	}
	// Here x must be at the shift, which costs 1.
	result := solve(t, parse(t, "one.qop", "minimize (x - 1000001)^2\n(x - 1000000)*(y - 1000000) = 0\n"+
		"x >= 999999\nx <= 1000002\ny >= 999998\ny <= 999999\ninteger x, y"), Options{})
	if result.Status != Optimal || result.Objective != 1 {
		t.Error(result.Message)
	}
}

func TestAPointThatOnlyRoundingAdmits(t *testing.T) {
	// The line passes the circle at a distance of 5e-9.
	if result := solve(t, parse(t, "line.qop", "min x\nx^2 + y^2 <= 1\nx + y >= 1.41421357"), Options{}); result.Status != Infeasible {
		t.Error(result.Message)
	}
	result := solve(t, parse(t, "thirds.txt", thirds(7, shares[0])), Options{})
	if result.Status != Optimal || !strings.Contains(result.Message, "only within rounding") {
		t.Error(result.Message)
	}
}

func TestTheObjectiveIsThatOfTheNumbersAsWritten(t *testing.T) {
	if result := solve(t, parse(t, "square.qop", "min (x - 100000.1)^2"), Options{}); result.Status != Optimal || result.Objective < 0 || result.Objective > 1e-12 {
		t.Error(result.Message)
	}
	if result := solve(t, parse(t, "free.qop", "min (x + 1)^2\nfree x"), Options{}); result.Objective != 0 || result.DNN != 0 {
		t.Error(result.Message)
	}
	// The minimum is 1e-12/3, so no point has the value 0.
	result := solve(t, parse(t, "squares.qop", "min (x - 1e6)^2 + (y - 1e-6)^2 + (x - y - 1e6)^2"), Options{})
	if result.Status != Optimal || result.Objective <= 0 || result.Exact != nil && result.Exact.Objective == "0" {
		t.Errorf("%s %+v", result.Message, result.Exact)
	}
}

// A heat exchanger network, ex3_1_1 of GLOBALLib, which the exact search does not close within its effort.
func TestABoundUnderCurvedRowsOutlastsTheExactSearch(t *testing.T) {
	result := solve(t, parse(t, "heat.qop", `
		min a + b + c
		0.0025 d + 0.0025 f <= 1
		0.0025 e + 0.0025 g - 0.0025 d <= 1
		0.01 h - 0.01 e <= 1
		100 a - a*f + 833.33252 d <= 83333.333
		b*d - b*g - 1250 d + 1250 e <= 0
		c*e - c*h - 2500 e <= -1250000
		100 <= a <= 10000
		1000 <= b <= 10000
		1000 <= c <= 10000
		10 <= d <= 1000
		10 <= e <= 1000
		10 <= f <= 1000
		10 <= g <= 1000
		10 <= h <= 1000`), Options{})
	if result.Status != Optimal {
		t.Fatal(result.Message)
	}
	wantNear(t, "the minimum", result.Objective, 7049.248, 1e-6)
}

// besideAChain puts a chain of n more variables beside a model, so that the gate cannot prove its way out.
// The chain's minimum is -n/2, for an even n.
func besideAChain(objective, rows string, n int) string {
	var terms, bounds strings.Builder
	for i := range n {
		fmt.Fprintf(&terms, " - c%d", i)
		fmt.Fprintf(&bounds, "c%d <= 1\n", i)
		if i > 0 {
			fmt.Fprintf(&terms, " + 2 c%d*c%d", i-1, i)
		}
	}
	return "min " + objective + terms.String() + "\n" + bounds.String() + rows
}

// At x = 3.5 the objective falls by 13.5 for each unit of z, which is lost beside the -4e18 at x = -1e9.
func TestAFarVertexHidesNoRay(t *testing.T) {
	const objective, rows = "-x + 4z - 4x^2 - 2x*y - 5x*z - 2y^2", `2x + 2y <= 7
		4x + 3y - 2z <= 0
		6x + 6y <= 21
		c0 - x + w = 0
		x*y = 0
		y*z = 0
		-1000000000 <= x <= 1000000000
		y <= 1000000000
		free x, w`
	for _, n := range []int{6, 12} {
		if r := solve(t, parse(t, "ray.qop", besideAChain(objective, rows, n)), Options{}); r.Status != Unbounded {
			t.Errorf("beside %d variables: %s", n, r.Message)
		}
	}
}

// Smoothing a constant signal costs nothing, so with two ends pulled apart the minimum is known in closed form.
func TestALargeModelIsSolvedAgainAtItsCentre(t *testing.T) {
	for _, bounds := range []string{"", "-1e9 <= x[i] <= 1e9 for i in 1..n"} {
		text := `param n = 400
			min (x[1] - 1000000.25)^2 + (x[n] - 1000401.25)^2 + sum(i in 2..n) (x[i] - x[i-1])^2
			free x
			` + bounds
		r := solve(t, parse(t, "smooth.qop", text), Options{})
		if r.Status != Optimal {
			t.Fatal(r.Message)
		}
		wantNear(t, "the objective", r.Objective, 401, 1e-6) // 401 equal steps of 1
	}
}
