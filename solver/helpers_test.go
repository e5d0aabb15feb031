package solver

import (
	"context"
	"flag"
	"math"
	"os"
	"path/filepath"
	"testing"

	"go.uber.org/goleak"

	"cliquelab/solver/format"
	"cliquelab/solver/qop"
)

func TestMain(m *testing.M) {
	// Property tests are seeded; -rapid.seed=0 draws fresh cases.
	if err := flag.Set("rapid.seed", "1"); err != nil {
		panic(err)
	}
	if err := flag.Set("rapid.nofailfile", "true"); err != nil {
		panic(err)
	}
	goleak.VerifyTestMain(m)
}

// failer is what testing.T and rapid.T have in common.
type failer interface {
	Helper()
	Fatalf(format string, args ...any)
}

func parse(t failer, filename, text string) *qop.Problem {
	t.Helper()
	document, err := format.Read([]byte(text), format.Options{Filename: filename})
	if err != nil {
		t.Fatalf("reading %s: %v", filename, err)
	}
	return document.Problem
}

func readCase(t failer, name string) *qop.Problem {
	t.Helper()
	data, err := os.ReadFile(filepath.Join("testdata", "cases", name))
	if err != nil {
		t.Fatalf("%v", err)
	}
	return parse(t, name, string(data))
}

func solve(t failer, p *qop.Problem, options Options) *Result {
	t.Helper()
	result, err := Solve(context.Background(), p, options)
	if err != nil {
		t.Fatalf("solving: %v", err)
	}
	return result
}

func near(got Value, want, tolerance float64) bool {
	if math.IsInf(want, 0) {
		return float64(got) == want
	}
	return math.Abs(float64(got)-want) <= tolerance*max(1, math.Abs(want))
}

func wantNear(t failer, what string, got Value, want, tolerance float64) {
	t.Helper()
	if !near(got, want, tolerance) {
		t.Fatalf("%s is %.12g, want %.12g", what, float64(got), want)
	}
}
