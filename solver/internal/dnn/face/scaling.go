package face

import (
	"math"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/qop"
)

// Scaling estimates the size of each node. It is a reusable workspace.
type Scaling struct {
	// Scale holds a power of two for each node, so scaling rounds nothing. The separator's is 1.
	Scale []float64
	// Upper bounds the square root of X[i][i] on the feasible set; it is infinite where unknown.
	Upper []float64

	n              int
	normal, counts []float64
	touched        []int
	terms, logs    float64
}

// PowerOfTwo returns a power of two near the positive number v, and 1 for 0. It leaves alone
// what is out of range.
func PowerOfTwo(v float64) float64 {
	if v == 0 {
		return 1
	}
	if !(v < math.MaxFloat64/2) {
		return v
	}
	_, exponent := math.Frexp(v * math.Sqrt2)
	return math.Ldexp(1, exponent-1)
}

// Choose sets the scales that make the coefficients within each row most alike, by least squares
// on their logarithms, and caps them at the bounds. A change of units moves them by the same factors.
func (s *Scaling) Choose(p *clique.Problem) {
	n := p.N
	s.n, s.normal = n, linalg.Zeros(s.normal, n*n)
	s.Scale, s.counts = linalg.Zeros(s.Scale, n), linalg.Zeros(s.counts, n)
	s.findBounds(p)
	s.addRows(p)
	for i := range n {
		s.normal[i*n+i] += ridge + s.normal[i*n+i]*cancelled
	}
	if a := p.Separator; a != clique.NoSeparator {
		for i := range n {
			s.normal[i*n+a], s.normal[a*n+i] = 0, 0
		}
		s.normal[a*n+a], s.Scale[a] = 1, 0
	}
	if linalg.Cholesky(s.normal, n) {
		linalg.CholeskySolve(s.normal, n, s.Scale)
	} else {
		clear(s.Scale)
	}
	for i, logarithm := range s.Scale {
		size := math.Exp(logarithm)
		if s.Upper[i] > 0 {
			size = min(size, s.Upper[i])
		}
		s.Scale[i] = PowerOfTwo(size)
	}
}

func (s *Scaling) addRows(p *clique.Problem) {
	for _, row := range p.Linear {
		for _, t := range row {
			s.addTerm(1, t.Coef, t.Index)
		}
		s.endRow(1)
	}
	for _, q := range p.Quadratic {
		for _, e := range q.Matrix {
			s.addTerm(1, e.Value, e.I, e.J)
		}
		s.endRow(1)
	}
	for i := range p.N {
		for j := range i + 1 {
			if i != p.Separator || j != p.Separator {
				s.addTerm(objectiveWeight, p.Q[i*p.N+j], i, j)
			}
		}
	}
	s.endRow(objectiveWeight)
}

// addTerm adds the square of log|coef| + the nodes' log scales to the normal equations.
func (s *Scaling) addTerm(weight, coef float64, nodes ...int) {
	if coef == 0 || s.Upper[nodes[0]] == 0 || s.Upper[nodes[len(nodes)-1]] == 0 {
		return
	}
	logarithm := math.Log(math.Abs(coef))
	s.terms, s.logs = s.terms+1, s.logs+logarithm
	for _, i := range nodes {
		if s.counts[i] == 0 {
			s.touched = append(s.touched, i)
		}
		s.counts[i]++
		s.Scale[i] -= weight * logarithm
		for _, j := range nodes {
			s.normal[i*s.n+j] += weight
		}
	}
}

// endRow takes out the row's mean, as the row has a scale of its own.
func (s *Scaling) endRow(weight float64) {
	for _, i := range s.touched {
		share := weight * s.counts[i] / s.terms
		s.Scale[i] += share * s.logs
		for _, j := range s.touched {
			s.normal[i*s.n+j] -= share * s.counts[j]
		}
	}
	clear(s.counts)
	s.touched, s.terms, s.logs = s.touched[:0], 0, 0
}

func (s *Scaling) findBounds(p *clique.Problem) {
	s.Upper = linalg.Zeros(s.Upper, p.N)
	for i := range s.Upper {
		if s.Upper[i] = math.Inf(1); i == p.Separator {
			s.Upper[i] = 1
		}
	}
	for _, pair := range p.Products {
		if pair[0] == pair[1] {
			s.Upper[pair[0]] = 0
		}
	}
	for pass, found := 0, true; found && pass < boundPasses; pass++ {
		found = false
		for _, row := range p.Linear {
			found = s.boundLinear(p, row, 1) || found
			found = s.boundLinear(p, row, -1) || found
		}
		for _, q := range p.Quadratic {
			found = s.boundQuadratic(p, q.Matrix, 1) || found
			found = !q.Inequality && s.boundQuadratic(p, q.Matrix, -1) || found
		}
	}
}

// tighten reports whether the bound is much better than the one known.
func (s *Scaling) tighten(i int, bound float64) bool {
	old := s.Upper[i]
	if bound < old {
		s.Upper[i] = bound
	}
	return bound < old/2
}

// boundLinear reads the nodes as vectors with Gram matrix X: the signed ones on one side of the
// row meet at acute angles, so each is no longer than the sum on the other side.
func (s *Scaling) boundLinear(p *clique.Problem, row []qop.Term, sign float64) (found bool) {
	other := 0.0
	for _, t := range row {
		if t.Coef != 0 && (sign*t.Coef < 0 || p.Free[t.Index]) {
			other += math.Abs(t.Coef) * s.Upper[t.Index]
		}
	}
	for _, t := range row {
		if sign*t.Coef > 0 && !p.Free[t.Index] {
			found = s.tighten(t.Index, other/math.Abs(t.Coef)) || found
		}
	}
	return found
}

// boundQuadratic bounds the row's positive squares by its terms that may be negative.
func (s *Scaling) boundQuadratic(p *clique.Problem, m []qop.Entry, sign float64) (found bool) {
	other := 0.0
	for _, e := range m {
		if e.Value != 0 && (sign*e.Value < 0 || (e.I != e.J && (p.Free[e.I] || p.Free[e.J]))) {
			other += multiplicity(e.I, e.J) * math.Abs(e.Value) * s.Upper[e.I] * s.Upper[e.J]
		}
	}
	for _, e := range m {
		if e.I == e.J && sign*e.Value > 0 {
			found = s.tighten(e.I, math.Sqrt(other/math.Abs(e.Value))) || found
		}
	}
	return found
}
