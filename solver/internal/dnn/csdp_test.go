package dnn

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"testing"

	"cliquelab/solver/format"
	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/tree"
)

func TestADMMAgreesWithCSDP(t *testing.T) {
	if _, err := exec.LookPath("csdp"); err != nil {
		t.Skip("csdp is not installed")
	}
	const n = 12
	for seed := range uint64(3) {
		rng, _ := drawing(seed)
		text := fmt.Appendln(nil, n)
		for k := -n; k < n*n; k++ {
			i, j := max(k, 0)/n, (k+n)%n
			entry, _ := drawing(seed<<16 + uint64(min(i, j)*n+max(i, j)))
			if k < 0 {
				entry = rng
			}
			text = fmt.Appendln(text, entry.IntN(101)-50)
		}
		document, err := format.Read(text, format.Options{Format: "boxqp"})
		if err != nil {
			t.Fatal(err)
		}
		var program bytes.Buffer
		path := filepath.Join(t.TempDir(), "box.dat-s")
		if err := format.Write(&program, document.Problem, "sdpa"); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, program.Bytes(), 0o600); err != nil {
			t.Fatal(err)
		}
		report, err := exec.CommandContext(t.Context(), "csdp", path).Output()
		found := regexp.MustCompile(`Primal objective value: (\S+)`).FindSubmatch(report)
		if found == nil {
			t.Fatalf("csdp: %v\n%s", err, report)
		}
		want, _ := strconv.ParseFloat(string(found[1]), 64)
		var p clique.Problem
		tree.Build(t.Context(), document.Problem).Subproblem(0, &p)
		if got := solveWith(t.Context(), &p, true, defaultWork); !(math.Abs(math.Abs(got.Value/want)-1) <= 1e-6) {
			t.Errorf("seed %d: %v with value %.9g, and CSDP has %.9g", seed, got.Status, got.Value, want)
		}
	}
}
