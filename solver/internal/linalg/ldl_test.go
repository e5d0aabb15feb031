package linalg

import (
	"math"
	"math/rand/v2"
	"testing"
)

// Overlapping dense blocks give supernodes of every width, and a shuffled order gives fill.
func TestSparseLDLSolvesOverlappingBlocks(t *testing.T) {
	for seed := range uint64(60) {
		random := rand.New(rand.NewPCG(seed, 1))
		n := 1 + random.IntN(150)
		var positions [][2]int32
		var values []float64
		a := make([]float64, n*n)
		add := func(i, j int, value float64) {
			positions, values = append(positions, [2]int32{int32(i), int32(j)}), append(values, value)
			if a[i*n+j] += value; i != j {
				a[j*n+i] += value
			}
		}
		for from := 0; from < n; {
			size := min(n-from, 1+random.IntN(40))
			block := random.Perm(n)[:min(n, random.IntN(4))]
			for i := range size {
				block = append(block, from+i)
			}
			for k, i := range block {
				for _, j := range block[:k] {
					add(i, j, random.NormFloat64())
				}
			}
			from += 1 + random.IntN(size)
		}
		place, want := make([]int32, n), make([]float64, n)
		for i := range n {
			add(i, i, float64(300*(1-2*random.IntN(2))))
			place[i], want[i] = int32(i), random.NormFloat64()
		}
		if seed%3 == 0 {
			random.Shuffle(n, func(i, j int) { place[i], place[j] = place[j], place[i] })
		}
		s := NewSparseLDL(t.Context(), place, positions, QuickFactor)
		for range 2 {
			copy(s.Values, values)
			s.Factor(t.Context(), func(turn int32, pivot, size float64) float64 {
				if size < math.Abs(pivot)*(1-1e-12) {
					t.Errorf("seed %d: pivot %d is %g, with terms of size %g", seed, turn, pivot, size)
				}
				return pivot
			})
			b := make([]float64, n)
			for i := range b {
				b[i] = Dot(want, a[i*n:])
			}
			s.Solve(b)
			if AddScaled(b, -1, want); !(MaxAbs(b) < 1e-11) {
				t.Fatalf("seed %d: the solution is off by %g", seed, MaxAbs(b))
			}
		}
	}
}
