package lp

import (
	"context"
	"math"
	"slices"

	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/scaled"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

func (s *Solver) row(i int) []float64 { return s.tableau[i*s.n : (i+1)*s.n] }

func (s *Solver) original(i int) []qop.Term { return s.terms[s.ends[i]:s.ends[i+1]] }

// accurate checks the point against the original rows.
func (s *Solver) accurate() bool {
	for i := range s.m {
		value, size := linalg.At(s.original(i), s.x)
		if !(math.Abs(value-s.x[s.n+i]) <= tolerance.Settled*(1+size)) {
			return false
		}
	}
	return true
}

// evaluate sets the gradient of x'Hx + c'x and the reduced costs.
func (s *Solver) evaluate(h scaled.Form, c []float64) {
	s.gradient = linalg.Zeros(s.gradient, s.n+s.m)
	copy(s.gradient, c)
	h.AddGradient(s.gradient, s.x, 1)
	s.Work += 4 * len(h)
	s.price()
}

// price expresses the gradient in the nonbasic variables.
func (s *Solver) price() {
	for j, v := range s.nonbasic {
		s.reduced[j] = s.gradient[v]
	}
	for i, v := range s.basic {
		if g := s.gradient[v]; g != 0 {
			linalg.AddScaled(s.reduced, g, s.row(i))
			s.Work += s.n
		}
	}
	s.Work += 50 + 10*(s.n+s.m)
}

// recompute moves the nonbasic variables within their bounds, and derives the basic ones.
func (s *Solver) recompute() {
	for j, v := range s.nonbasic {
		s.x[v] = min(max(s.x[v], s.lower[v]), s.upper[v])
		s.direction[j] = s.x[v]
	}
	for i, v := range s.basic {
		s.x[v] = linalg.Dot(s.row(i), s.direction)
	}
	s.Work += s.m * s.n
}

// pivot exchanges the basic variable of row r with the nonbasic one of column c.
func (s *Solver) pivot(r, c int) {
	row := s.row(r)
	inverse := 1 / row[c]
	row[c], s.pattern = -1, s.pattern[:0]
	for j, t := range row {
		if t != 0 {
			row[j] = -t * inverse
			s.pattern = append(s.pattern, j)
		}
	}
	for i := range s.m {
		if i != r {
			s.substitute(s.row(i), row, c)
		}
	}
	s.substitute(s.reduced, row, c)
	s.basic[r], s.nonbasic[c] = s.nonbasic[c], s.basic[r]
	s.pivots++
}

func (s *Solver) substitute(target, row []float64, c int) {
	factor := target[c]
	if factor == 0 {
		return
	}
	target[c] = 0
	for _, j := range s.pattern {
		t := target[j] + factor*row[j]
		if math.Abs(t) < tolerance.Noise*math.Abs(target[j]) {
			t = 0
		}
		target[j] = t
	}
	s.Work += 2 * len(s.pattern)
}

// refactor rebuilds the tableau from the original rows. If the basis has become singular, row
// variables take the place of its dependent columns.
func (s *Solver) refactor(ctx context.Context) {
	wanted := slices.Clone(s.basic)
	slices.Sort(wanted)
	clear(s.tableau)
	for j := range s.nonbasic {
		s.nonbasic[j] = j
	}
	for i := range s.basic {
		s.basic[i] = s.n + i
		for _, t := range s.original(i) {
			s.tableau[i*s.n+t.Index] += t.Coef
		}
	}
	for k, c := range wanted {
		if c >= s.n || s.cancelled(ctx, k+1) {
			break
		}
		best, largest := -1, tolerance.LeastPivot
		for i, v := range s.basic {
			if t := math.Abs(s.tableau[i*s.n+c]); t > largest {
				if _, stays := slices.BinarySearch(wanted, v); !stays {
					best, largest = i, t
				}
			}
		}
		if best >= 0 {
			s.pivot(best, c)
		}
	}
	s.pivots = 0
}
