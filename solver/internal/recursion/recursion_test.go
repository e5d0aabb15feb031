package recursion_test

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"cliquelab/solver/internal/recursion"
	"cliquelab/solver/internal/schedule"
)

// forest gives each clique its parent.
type forest []int

func (f forest) Len() int         { return len(f) }
func (f forest) Parent(c int) int { return f[c] }

func (f forest) Children(c int) (children []int) {
	for child, parent := range f {
		if parent == c {
			children = append(children, child)
		}
	}
	return children
}

// stableSet passes up a table: the best weight of a subtree without its top node, and with it.
type stableSet struct {
	weights []int
	sum     [2]int
}

func (s *stableSet) Begin(c int)          { s.sum = [2]int{0, s.weights[c]} }
func (s *stableSet) Solve(passed *[2]int) { *passed = s.sum }

func (s *stableSet) Add(_ int, passed *[2]int) {
	s.sum[0] += max(passed[0], passed[1])
	s.sum[1] += passed[0]
}

func heaviestStableSet(f forest, weights []int) (best int) {
	for set := range 1 << len(f) {
		weight, stable := 0, true
		for c, parent := range f {
			if set>>c&1 == 1 {
				weight, stable = weight+weights[c], stable && (parent < 0 || set>>parent&1 == 0)
			}
		}
		if stable {
			best = max(best, weight)
		}
	}
	return best
}

func TestTablesGoUpOnAnyNumberOfThreads(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 50 {
		n := 1 + random.IntN(12)
		f, weights := slices.Repeat(forest{-1}, n), make([]int, n)
		for c := range f {
			if weights[c] = random.IntN(20); c < n-1 {
				f[c] = c + 1 + random.IntN(n-1-c)
			}
		}
		alone, shared := make([][2]int, n), make([][2]int, n)
		recursion.Up(f, recursion.LeavesFirst(f), alone, &stableSet{weights: weights})
		err := schedule.Up(t.Context(), f, 3, nil, shared, func(context.Context) recursion.Step[[2]int] { return &stableSet{weights: weights} })
		if want := heaviestStableSet(f, weights); err != nil || slices.Max(alone[n-1][:]) != want || !slices.Equal(alone, shared) {
			t.Fatalf("tree %v: %v alone and %v on threads (%v), want %d at the top", f, alone, shared, err, want)
		}
	}
}

func TestAForcedZeroOutweighsAnUnboundedChildInEitherOrder(t *testing.T) {
	etas := []recursion.Eta[int]{{Value: -2}, {Unbounded: true, Ray: true}, {Infeasible: true}}
	for range 2 {
		d, plus := recursion.Diagonal[int]{Entries: []int{0, 5, 0}}, func(a, b int) int { return a + b }
		d.Add(2, recursion.Eta[int]{Unbounded: true}, plus)
		for _, eta := range etas {
			d.Add(1, eta, plus)
		}
		if d.Entries[1] != 3 || !slices.Equal(d.Zero, []int{1}) || !slices.Equal(d.Unbounded, []int{2}) || !slices.Equal(d.Rays, []int{1}) {
			t.Errorf("%v gives %+v", etas, d)
		}
		slices.Reverse(etas)
	}
}
