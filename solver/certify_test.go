package solver

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"cliquelab/solver/certificate"
	"cliquelab/solver/qop"
)

// certified makes a certificate and verifies its JSON.
func certified(t failer, p *qop.Problem, result *Result) *certificate.Report {
	t.Helper()
	proof, err := Certify(context.Background(), p, result, Options{})
	if err != nil {
		t.Fatalf("no certificate: %v", err)
	}
	data, err := json.Marshal(proof)
	if err == nil {
		proof, err = certificate.Read(data)
	}
	if err != nil {
		t.Fatalf("%v", err)
	}
	report, err := certificate.Verify(context.Background(), p, proof)
	if err != nil {
		t.Fatalf("%v", err)
	}
	return report
}

func endOf(end *certificate.End) Value {
	if end == nil {
		return Value(math.NaN())
	}
	v, _ := end.Exact.Float64()
	return Value(v)
}

func wantProved(t failer, report *certificate.Report, want float64) {
	t.Helper()
	wantNear(t, "the lower end", endOf(report.Lower), want, 1e-6)
	wantNear(t, "the upper end", endOf(report.Upper), want, 1e-6)
}

func TestCasesAreCertified(t *testing.T) {
	for _, folder := range []string{"", "formats/"} {
		for _, row := range table(t, folder+"expected.tsv") {
			if !slices.Contains([]string{"optimal", "infeasible", "unbounded"}, row["status"]) {
				continue
			}
			t.Run(row["file"], func(t *testing.T) {
				p := readCase(t, folder+row["file"])
				switch report := certified(t, p, solve(t, p, Options{})); {
				case report.Infeasible != (row["status"] == "infeasible"), report.Unbounded != (row["status"] == "unbounded"):
					t.Errorf("the report is %+v", report)
				case row["equivalence"] == "gap" && !report.Gap, row["equivalence"] == "theorem" && !report.Relaxed:
					t.Errorf("the verdict is not proved: %+v", report)
				case row["status"] == "optimal":
					wantProved(t, report, number(t, row["qop"]))
				}
			})
		}
	}
}

func TestCertificateGoesBeyondFloatingPoint(t *testing.T) {
	p := readCase(t, "doubling-700.json")
	report := certified(t, p, solve(t, p, Options{}))
	// 4^700 is 2.76690297...e421.
	if width, ok := report.Width(); !ok || width > 1e-12 || !strings.HasPrefix(report.Lower.Decimal, "-2.76690297") {
		t.Errorf("%+v has the width %g", report.Lower, width)
	}
}

func TestDegenerateModelsAreCertified(t *testing.T) {
	chain := "minimize (x0 - 1)^2 - 3 y^2 + 3 z^2 - 6 y*z + 6 y^2"
	for i := range 30 {
		chain += fmt.Sprintf(" + (3 x%d - 7 x%d)^2", i+1, i)
	}
	for _, c := range []struct {
		name, text string
		value      float64
	}{
		{"a ray of zero cost", "minimize (a - b + 1)^2 + (a - b - 2 c - 3)^2 + c", 8},
		{"an unbounded polyhedron", "minimize 2 a + 3 b\nsubject to\na + b >= 4\na + 3 b >= 6", 9},
		{"free nodes", "minimize (t - u - 1)^2 + (t - u + 3)^2\nfree t, u", 8},
		{"etas that cancel", chain, 0},
		{"a trap that is not reached", "minimize 2 s^2 - b*c\nsubject to\na + s = 1\nb + t = a\na*s = 0\ns + a/2 = 1", 2},
		{"a zero that only the relaxation shows", "minimize -k^2 + 1\nsubject to\nk <= 1\n(y - 3 k)^2 <= k^2\n(y - 6 k)^2 <= k^2", 1},
		{"a square plus a product", "minimize -x^2 + y\nsubject to\n(1 - x - y)^2 + x*y = 0", -1},
		{"an irrational optimum on a circle", "minimize -x - 2 y\nsubject to\nx^2 + y^2 = 2", -math.Sqrt(10)},
		{"an irrational optimum in a disc", "maximize x + y\nsubject to\nx^2 + y^2 <= 3", math.Sqrt(6)},
		{"a penalty that dwarfs the value", "minimize 1e12 a^2 + b^2 + 2 c^2 - b*c\nsubject to\na + b + c = 1e-1", 0.004375},
	} {
		t.Run(c.name, func(t *testing.T) {
			p := parse(t, "model.qop", c.text)
			wantProved(t, certified(t, p, solve(t, p, Options{})), c.value)
		})
	}
}

func TestDisjointDiscsAreCertifiedInfeasible(t *testing.T) {
	p := parse(t, "model.qop", "minimize x - z^2\nsubject to\nx^2 + y^2 <= 1\n(x - 2)^2 + (y - 1)^2 <= 1")
	if !certified(t, p, solve(t, p, Options{})).Infeasible {
		t.Error("infeasibility is not proved")
	}
}

func TestIrrationalPointsAreBoxed(t *testing.T) {
	for text, want := range map[string]float64{
		"minimize x\nsubject to\nx^2 = 2":                                       math.Sqrt2,
		"maximize x + y + z\nsubject to\nx^2 + y^2 = 3\nx*y = 1\nz = x - y + 1": 1 + 1 + math.Sqrt(5),
	} {
		p := parse(t, "model.qop", text)
		report := certified(t, p, solve(t, p, Options{}))
		if wantProved(t, report, want); !report.Point.Boxed {
			t.Errorf("%q: the point is %+v", text, report.Point)
		}
	}
}

func TestLargeBlocksAreCertified(t *testing.T) {
	const n = 26
	random := rand.New(rand.NewPCG(3, 4))
	simplex := &qop.Problem{N: n, Constraints: []qop.Constraint{{Linear: []qop.Term{{Coef: -1}}}}}
	for j := 1; j < n; j++ {
		simplex.Constraints[0].Linear = append(simplex.Constraints[0].Linear, qop.Term{Index: j, Coef: 1})
		for i := 1; i <= j; i++ {
			simplex.Objective = append(simplex.Objective, qop.Entry{I: i, J: j, Value: float64(random.IntN(200) - 50)})
		}
	}
	for name, p := range map[string]*qop.Problem{"dense": simplex, "coupled": coupledPath(200, 2), "long": coupledPath(800, -1)} {
		t.Run(name, func(t *testing.T) {
			result := solve(t, p, Options{})
			wantProved(t, certified(t, p, result), float64(result.Objective))
		})
	}
}

func TestCertificatesHoldTheEnumeratedOptimum(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := boundedTree(t, 8, 4)
		report, want := certified(t, p, solve(t, p, Options{})), enumerate(p)
		if report.Infeasible != math.IsInf(want, 1) {
			t.Fatalf("infeasible is %v, and the optimum is %v", report.Infeasible, want)
		}
		if !report.Infeasible {
			wantProved(t, report, want)
		}
	})
}

// The prover may give up on a wild problem, but the checker must accept whatever it makes.
func TestProverAndCheckerAgreeOnWildProblems(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := wildProblem(t)
		result := solve(t, p, Options{})
		_, err := Certify(context.Background(), p, result, Options{})
		owed := result.Equivalence == ByTheorem && result.Status == Optimal
		if err != nil && (owed || strings.Contains(err.Error(), "refused")) {
			t.Fatalf("%v: %+v", err, p)
		}
	})
}

func TestCertifySaysWhyNot(t *testing.T) {
	for status, want := range map[Status]string{Unbounded: "no straight ray", Infeasible: "left a case open"} {
		p := parse(t, "parabola.qop", "max x\nx^2 <= y")
		if _, err := Certify(t.Context(), p, &Result{Status: status}, Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", status, err)
		}
	}
	p := readCase(t, "four-cliques.json")
	result, stop := solve(t, p, Options{}), make(chan struct{})
	close(stop)
	if _, err := Certify(t.Context(), p, result, Options{Stop: stop}); err == nil || err.Error() != "the run was stopped" {
		t.Errorf("after a stop: %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Certify(ctx, p, result, Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("after a cancellation: %v", err)
	}
}

// Allocations count the rational operations of making and checking, and do not depend on the machine.
func TestCertifyingIsLinearInTheCliques(t *testing.T) {
	for shape, separator := range map[string]func(n int) int{"path": func(n int) int { return n - 1 }, "star": func(n int) int { return min(n-1, 1) }} {
		cost := func(cliques int) float64 {
			p := &qop.Problem{N: 1}
			for c := range cliques {
				k, a, b := separator(p.N), p.N, p.N+1
				p.N += 2
				p.Objective = append(p.Objective, qop.Entry{I: a, J: a, Value: float64(1 + c%7)}, qop.Entry{I: a, J: b, Value: -4})
				p.Constraints = append(p.Constraints, qop.Constraint{Linear: []qop.Term{{Index: k, Coef: -2}, {Index: a, Coef: 1}, {Index: b, Coef: 3}}})
			}
			result := solve(t, p, Options{})
			return testing.AllocsPerRun(1, func() { certified(t, p, result) })
		}
		if small, large := cost(50), cost(400); large > 10*small {
			t.Errorf("%s: %v allocations for 50 cliques and %v for 400", shape, small, large)
		}
	}
}
