package branch

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"cliquelab/solver/qop"
)

var seeds = flag.Uint64("seeds", 120, "random problems of each family")

// Each problem is solved as it is and in wildly different units. The bracket must respect the
// grid, and close on it when all variables are integers; the two brackets must overlap.
func TestRandomProblemsAgreeWithAGrid(t *testing.T) {
	for name, f := range map[string]family{
		"integer":    {pairs: true},
		"mixed":      {continuous: 0.6, pairs: true},
		"continuous": {continuous: 1},
		"open":       {continuous: 0.7, open: 0.5, pairs: true},
	} {
		t.Run(name, func(t *testing.T) {
			open := uint64(0)
			for seed := range *seeds {
				if fault, closed := compareWithGrid(seed, f); fault != "" {
					t.Errorf("seed %d: %s", seed, fault)
				} else if !closed {
					open++
				}
			}
			// What may stay open is a set that only touches its constraints, or an open range.
			if allowed := float64(*seeds) * (0.02*f.continuous + 0.3*f.open); float64(open) > allowed {
				t.Errorf("%d of %d stay open", open, *seeds)
			}
		})
	}
}

func compareWithGrid(seed uint64, f family) (fault string, closed bool) {
	const gap = 1e-6
	random := rand.New(rand.NewPCG(seed, 5))
	model := randomModel(random, f)
	lifted, err := qop.Lift(model)
	if err != nil {
		return err.Error(), false
	}
	p, grid := asClique(lifted), gridMinimum(model)
	q, weight := rescaled(p, random)
	plain, scaled := search(p, gap), search(q, gap*weight)
	if plain.X != nil && !feasible(p, plain.X) || scaled.X != nil && !feasible(q, scaled.X) {
		return "the point is infeasible", false
	}
	scaled.Lower, scaled.Upper, closed = scaled.Lower/weight, scaled.Upper/weight, true
	least := min(grid, plain.Upper, scaled.Upper)
	for _, out := range []Outcome{plain, scaled} {
		done := out.Lower == out.Upper || out.Upper-out.Lower <= 2*gap
		switch {
		case out.Lower > least && (math.IsInf(least, 0) || out.Lower > least+1e-6*max(1, math.Abs(least))):
			fault = "the bound is above a feasible point"
		case f.continuous == 0 && !(done && (out.Upper == grid || math.Abs(out.Upper-grid) <= gap)):
			fault = "the optimum is missed"
		case f.open == 0 && out.Upper == -infinity:
			fault = "a bounded problem is called unbounded"
		case !done && out.Done && out.Reason == "":
			fault = "it gives up without a reason"
		}
		closed = closed && done
	}
	if fault != "" {
		fault += fmt.Sprintf(": grid %g, plain %+v, scaled %+v", grid, plain, scaled)
	}
	return fault, closed
}
