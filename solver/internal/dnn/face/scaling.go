package face

import (
	"context"
	"math"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

// Scaling estimates the size of each node. It is a reusable workspace.
type Scaling struct {
	Ranges
	// Scale holds a power of two for each node, so scaling rounds nothing. The separator's is 1.
	Scale []float64

	scaler linalg.Scaler
}

// Choose sets the scales that make the coefficients within each row most alike, and caps them at
// the bounds. A far bound has no say, since it often stands for no bound. It takes time linear in p's data.
func (s *Scaling) Choose(p *clique.Problem) {
	s.Find(p)
	s.scaler.Reset(p.N)
	add := func(i, j int, coef, weight float64) {
		if s.Upper[i] > 0 && (j == none || s.Upper[j] > 0) {
			s.scaler.Add(i, j, coef, weight)
		}
	}
	var far [][]qop.Term
	for _, row := range p.Linear {
		if farBound(p, row) {
			far = append(far, row)
			continue
		}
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
	for _, row := range far {
		x, slack := row[1], row[2]
		s.Scale[slack.Index] = linalg.PowerOfTwo(math.Abs(row[0].Coef / slack.Coef))
		if bound := math.Abs(row[0].Coef / x.Coef); s.Scale[x.Index]*tolerance.FarBound > bound {
			s.Scale[x.Index] = linalg.PowerOfTwo(bound) // The other data put x near its bound after all.
		}
	}
	for i, upper := range s.Upper {
		if upper > 0 && upper < s.Scale[i] {
			s.Scale[i] = linalg.PowerOfTwo(upper)
		}
	}
}

// farBound reports whether a row is a constant, a node and a slack, as lifting writes a bound, with
// that bound far away. A node along which the objective is concave is expected to reach it.
func farBound(p *clique.Problem, row []qop.Term) bool {
	if len(row) != 3 || row[0].Index != p.Separator {
		return false
	}
	x, slack := row[1], row[2]
	return x.Coef != 0 && math.Abs(row[0].Coef) >= tolerance.FarBound*math.Abs(x.Coef) && math.Abs(slack.Coef) == math.Abs(x.Coef) &&
		p.Q[x.Index*(p.N+1)] >= 0 && linalg.MaxAbs(p.Q[slack.Index*p.N:][:p.N]) == 0
}
