package family

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"testing"

	"cliquelab/solver"
	"cliquelab/solver/qop"
)

var shapes = []string{"tree", "path", "star"}

func generate(t *testing.T, spec Spec) *qop.Problem {
	t.Helper()
	p, err := Generate(spec)
	if err == nil {
		err = p.Validate()
	}
	if err != nil {
		t.Fatalf("%v: %v", spec, err)
	}
	return p
}

// These are the first outputs of the reference implementation.
func TestRandomIsSplitMix64(t *testing.T) {
	var r random
	for _, want := range []uint64{0xe220a8397b1dcdaf, 0x6e789e6aa1b965f4, 0x06c45d188009454f} {
		if got := r.next(); got != want {
			t.Errorf("got %#x, want %#x", got, want)
		}
	}
}

// People cite a problem by its seed, so these sums must never be updated.
func TestASeedKeepsItsProblem(t *testing.T) {
	for family, want := range map[string]string{
		"small": "ab235453f5bbb65d", "mixed": "487483798c248fd7", "large": "1215b1f92a993b11", "coupled": "afa2384bf9258b97",
	} {
		hash := sha256.New()
		for _, shape := range shapes {
			p := generate(t, Spec{family, 50, 7, shape})
			fmt.Fprintln(hash, p.N, p.Objective)
			for _, c := range p.Constraints {
				fmt.Fprintln(hash, c.Linear, c.Matrix, c.Inequality)
			}
		}
		if got := hex.EncodeToString(hash.Sum(nil)[:8]); got != want {
			t.Errorf("%s has the sum %s", family, got)
		}
	}
}

func TestFamiliesKeepTheirPromises(t *testing.T) {
	const cliques = 12
	for family, sizes := range map[string][2]int{"small": {3, 4}, "mixed": {3, 10}, "large": {5, 10}, "coupled": {}} {
		for _, shape := range shapes {
			for seed := range uint64(4) {
				p := generate(t, Spec{family, cliques, seed, shape})
				result, err := solver.Solve(t.Context(), p, solver.Options{})
				if err != nil {
					t.Fatal(err)
				}
				if result.Status != solver.Optimal || family != "large" && result.Equivalence != solver.ByTheorem {
					t.Errorf("%s is %s, %s", p.Name, result.Status, result.Equivalence)
				}
				if family == "coupled" {
					if len(result.Cliques) != 1 || result.Cliques[0].Method != "coupled cliques" {
						t.Errorf("%s is not one coupled block", p.Name)
					}
					continue
				}
				separators := map[int]bool{}
				for _, c := range result.Cliques {
					separators[c.Separator] = true
					if len(c.Nodes) < sizes[0] || len(c.Nodes) > sizes[1] {
						t.Errorf("%s has the clique %v", p.Name, c.Nodes)
					}
				}
				if len(result.Cliques) != cliques || shape == "path" && len(separators) != cliques || shape == "star" && len(separators) != 2 {
					t.Errorf("%s has %d cliques on %d separators", p.Name, len(result.Cliques), len(separators))
				}
			}
		}
	}
}
