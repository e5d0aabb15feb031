package format_test

import (
	"context"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"cliquelab/solver"
	"cliquelab/solver/format"
	"cliquelab/solver/qop"
)

// csdpValue solves an exported file, and applies the sign that its header states.
func csdpValue(t *testing.T, file string) float64 {
	t.Helper()
	path := filepath.Join(t.TempDir(), "dnn.dat-s")
	if err := os.WriteFile(path, []byte(file), 0o600); err != nil {
		t.Fatal(err)
	}
	// The exit status tells the outcome, which the report repeats.
	report, _ := exec.CommandContext(t.Context(), "csdp", path).Output()
	sign, _ := strconv.ParseFloat(regexp.MustCompile(`sign = (\S+)`).FindStringSubmatch(file)[1], 64)
	if strings.Contains(string(report), "SDP is primal infeasible") {
		return sign * math.Inf(-1)
	}
	found := regexp.MustCompile(`(?s)Success: SDP solved.*Primal objective value: (\S+)`).FindSubmatch(report)
	if found == nil {
		t.Fatalf("%s", report)
	}
	value, _ := strconv.ParseFloat(string(found[1]), 64)
	return sign * value
}

func TestCSDPSolvesTheExportsToOurValue(t *testing.T) {
	if _, err := exec.LookPath("csdp"); err != nil {
		t.Skip("csdp is not installed")
	}
	texts := map[string]string{
		"dependent rows": "max x*y + z + 3\nx + y + z = 1\n0.1x + 0.1y + 0.1z = 0.1\nx^2 + y^2 = 0.5\n3x^2 + 3y^2 = 1.5",
		"contradiction":  "max x\nx^2 + y^2 = 1\nx^2 + y^2 = 2",
		"all fixed":      "min x + 2\nx = 3",
	}
	for _, name := range []string{"four-cliques.json", "one-psd-constraint.json", "cpp-gap.json", "cycle-5.json",
		"four-cliques-rescaled.json", "constant.json", "disconnected.json", "forced-zero.json", "coupled-path-9.json", "convexity-lost-5.json",
		"ties.json", "three-classes.json", "infeasible-root.json", "infeasible-through-child.json",
		"formats/binary-pairs.lp", "formats/free-and-shifted.lp", "formats/textbook.qop"} {
		texts[name] = load(t, name)
	}
	for name, text := range texts {
		t.Run(name, func(t *testing.T) {
			p := mustRead(t, text, "").Problem
			result, err := solver.Solve(context.Background(), p, solver.Options{})
			if err != nil {
				t.Fatal(err)
			}
			for _, form := range []string{"sdpa", "sdpa-cliques"} {
				got, want := csdpValue(t, exported(t, p, form)), float64(result.DNN)
				if agree := got == want || math.Abs(got-want) <= 1e-6*max(1, min(math.Abs(got), math.Abs(want))); !agree {
					t.Errorf("%s: CSDP gives %v, and the solver %v", form, got, want)
				}
			}
		})
	}
}

func TestSDPAOfASegment(t *testing.T) {
	// With y = 1 - x the objective is X[1][x] - X[x][x], and three sign constraints remain.
	file := exported(t, mustRead(t, "max x*y\nx + y = 1", "").Problem, "sdpa")
	const want = "* block 1: 1 2\n4\n2\n2 -3 \n1 0 0 0 \n0 1 1 2 0.5\n0 1 2 2 -1\n1 1 1 1 1\n2 1 1 2 -0.5\n2 2 1 1 1\n" +
		"3 1 1 1 -1\n3 1 1 2 0.5\n3 2 2 2 1\n4 1 1 2 -0.5\n4 1 2 2 1\n4 2 3 3 1\n"
	if !strings.HasSuffix(file, want) || !strings.Contains(file, "sign = 1 ") {
		t.Errorf("got\n%s", file)
	}
}

func TestOnlyTheWholeRelaxationIsTooLarge(t *testing.T) {
	p := &qop.Problem{N: 5000}
	for i := range p.N - 1 {
		p.Objective = append(p.Objective, qop.Entry{I: i, J: i + 1, Value: 1})
	}
	for name, want := range map[string]string{"sdpa": format.CodeTooLarge, "sdpa-cliques": ""} {
		if err := format.Write(io.Discard, p, name); errorCode(err) != want {
			t.Errorf("%s: %v", name, err)
		}
	}
}
