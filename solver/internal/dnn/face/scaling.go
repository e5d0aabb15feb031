package face

import (
	"context"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/linalg"
)

// Scaling estimates the size of each node. It is a reusable workspace.
type Scaling struct {
	Ranges
	// Scale holds a power of two for each node, so scaling rounds nothing. The separator's is 1.
	Scale []float64

	scaler linalg.Scaler
}

// Choose sets the scales that make the coefficients within each row most alike, and caps them at
// the bounds. A change of units moves them by the same factors. It takes time linear in p's data.
func (s *Scaling) Choose(p *clique.Problem) {
	s.Find(p)
	s.scaler.Reset(p.N)
	add := func(i, j int, coef, weight float64) {
		if s.Upper[i] > 0 && (j == none || s.Upper[j] > 0) {
			s.scaler.Add(i, j, coef, weight)
		}
	}
	for _, row := range p.Linear {
		for _, t := range row {
			add(t.Index, none, t.Coef, 1)
		}
		s.scaler.EndRow()
	}
	for _, q := range p.Quadratic {
		for _, e := range q.Matrix {
			add(e.I, e.J, e.Value, 1)
		}
		s.scaler.EndRow()
	}
	for i := range p.N {
		for j, q := range p.Q[i*p.N:][:i+1] {
			if q != 0 && (i != p.Separator || j != i) {
				add(i, j, q, objectiveWeight)
			}
		}
	}
	s.Scale = s.scaler.Units(context.Background(), s.Scale, p.Separator)
	for i, upper := range s.Upper {
		if upper > 0 && upper < s.Scale[i] {
			s.Scale[i] = linalg.PowerOfTwo(upper)
		}
	}
}
