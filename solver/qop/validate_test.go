package qop

import (
	"errors"
	"math/rand/v2"
	"testing"
)

func TestLongListsAreSearchedForRepeats(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		p, given := &Problem{N: 100}, map[Entry]bool{}
		for len(p.Objective) < 600 {
			i, j := random.IntN(p.N), random.IntN(p.N)
			if e := (Entry{min(i, j), max(i, j), 1}); !given[e] {
				given[e], p.Objective = true, append(p.Objective, e)
			}
		}
		if err := p.Validate(); err != nil {
			t.Fatal(err)
		}
		p.Objective = append(p.Objective, p.Objective[random.IntN(600)])
		if bad, ok := errors.AsType[*EntryError](p.Validate()); !ok || bad.Index != 600 {
			t.Fatalf("the repeat of %v gave %v", p.Objective[600], bad)
		}
	}
}
