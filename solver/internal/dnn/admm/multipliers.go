package admm

import (
	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/dnn/lmi"
	"cliquelab/solver/qop"
)

// Multipliers returns the dual iterate in the caller's units: the entries of N, and a number for
// each quadratic constraint, such that Q - N + sum(mu M) is nearly PSD on the face once the value is
// taken off the separator.
func (s *Solver) Multipliers() (n []qop.Entry, mu []float64) {
	g := s.g
	for a, i := range g.Nodes {
		for b, j := range g.Nodes[:a] {
			k := lmi.Position(a, b)
			if v := g.kinds[k].nearest(s.target[k]) - s.target[k]; v != 0 && j != clique.NoSeparator {
				v *= s.rho * g.Unit / (g.scale[i] * g.scale[j] * lmi.Weight(a, b))
				n = append(n, qop.Entry{I: min(i, j), J: max(i, j), Value: v})
			}
		}
	}
	mu = make([]float64, len(g.p.Quadratic))
	row := 0
	for k := range mu {
		if g.face.Absorbed(k) {
			continue
		}
		if norm := g.Rows[row].norm; norm > 0 {
			mu[k] = s.rho * s.multiplier(row) * g.Unit / norm
		}
		row++
	}
	return n, mu
}
