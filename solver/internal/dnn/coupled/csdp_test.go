package coupled

import (
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"cliquelab/solver/qop"
)

// wholeDNN writes the relaxation of a problem with only quadratic constraints in SDPA format: one
// full matrix, and a diagonal block of slacks.
func wholeDNN(p *Problem) string {
	var body strings.Builder
	rows, slacks := 0, 0
	write := func(matrix []qop.Entry, sign float64, slack bool) {
		for _, e := range matrix {
			fmt.Fprintln(&body, rows, 1, e.I+1, e.J+1, sign*e.Value)
		}
		if slack {
			slacks++
			fmt.Fprintln(&body, rows, 2, slacks, slacks, 1)
		}
		rows++
	}
	write(p.Objective, -1, false)
	write([]qop.Entry{{Value: 1}}, 1, false)
	for _, q := range p.Quadratic {
		write(q.Matrix, 1, q.Inequality)
	}
	for j := range p.N {
		for i := range j {
			write([]qop.Entry{{I: i, J: j, Value: 1}}, -1, true)
		}
	}
	return fmt.Sprintf("%d\n2\n%d %d\n1%s\n%s", rows-1, p.N, -slacks, strings.Repeat(" 0", rows-2), &body)
}

func TestCoupledTreesHaveTheValueOfCSDP(t *testing.T) {
	if _, err := exec.LookPath("csdp"); err != nil {
		t.Skip("csdp is not installed")
	}
	file, objective := filepath.Join(t.TempDir(), "whole.dat-s"), regexp.MustCompile(`Primal objective value: (\S+)`)
	var feasible, infeasible int
	for seed := range 30 {
		p := coupledTree(seeded(seed), 12)
		p.Linear, p.Products = nil, nil
		if err := os.WriteFile(file, []byte(wholeDNN(p)), 0o600); err != nil {
			t.Fatal(err)
		}
		// CSDP tells infeasibility by its exit code too, so only its words are read.
		output, _ := exec.CommandContext(t.Context(), "csdp", file).Output()
		got := solved(t, p)
		switch text := string(output); {
		case strings.Contains(text, "primal infeasible"):
			if infeasible++; !math.IsInf(got.Bound, 1) {
				t.Errorf("seed %d: infeasible, but the bound is %v", seed, got.Bound)
			}
		case strings.Contains(text, "Success: SDP solved"):
			want, err := strconv.ParseFloat(objective.FindStringSubmatch(text)[1], 64)
			if feasible++; err != nil || !near(got.value(), -want) {
				t.Errorf("seed %d: value %v, want %v (%v)", seed, got.value(), -want, err)
			}
		}
	}
	if feasible < 15 || infeasible == 0 {
		t.Errorf("only %d feasible and %d infeasible instances were compared", feasible, infeasible)
	}
}
