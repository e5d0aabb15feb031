package family

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"testing"

	"cliquelab/solver"
)

// People cite a problem by its seed, so this sum must never be updated.
func TestASeedKeepsItsOrdinaryModel(t *testing.T) {
	hash := sha256.New()
	for _, family := range []string{"box", "binary", "budget", "switch", "ball", "band"} {
		for _, shape := range shapes {
			m := generate(t, Spec{family, 50, 7, shape}).Model()
			fmt.Fprintln(hash, m.Objective.Linear, m.Objective.Quadratic)
			for _, v := range m.Variables {
				fmt.Fprintln(hash, v.Name, v.Lower, v.Upper, v.Integer)
			}
			for _, row := range m.Rows {
				fmt.Fprintln(hash, row.Body.Linear, row.Body.Quadratic, row.Upper)
			}
		}
	}
	if got := hex.EncodeToString(hash.Sum(nil)[:8]); got != "2aa88c51d1c5cb7c" {
		t.Errorf("the sum is %s", got)
	}
}

func TestOrdinaryFamiliesHaveABagForEachClique(t *testing.T) {
	for family := range ordinaryRecipes {
		cliques, separator := 25, 1
		if family == "ball" || family == "band" {
			cliques = 4
		}
		if family == "band" {
			separator = 2
		}
		for _, shape := range shapes {
			result, err := solver.Solve(t.Context(), generate(t, Spec{family, cliques, 1, shape}), solver.Options{})
			if err != nil {
				t.Fatal(err)
			}
			if result.Status != solver.Optimal || result.Equivalence == solver.Undecided || len(result.Bags) != cliques || len(result.Bags[0].Separator) != separator {
				t.Errorf("%s, %s: %d bags. %s", family, shape, len(result.Bags), result.Message)
			}
		}
	}
}
