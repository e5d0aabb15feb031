package convex

import (
	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

type kind int

const (
	neither kind = iota
	// diagonal cliques are linear programs in the squares.
	diagonal
	// candidate cliques have the constraints of a convex program; their curvature is still open.
	candidate
	// homogeneous cliques have no separator. They are worth 0 if the objective is convex.
	homogeneous
)

// screen turns most nonconvex cliques away without any factorisation.
type screen struct {
	// zero marks the nodes that are forced to zero.
	zero []bool
	// rows counts the linear rows that hold each node.
	rows []int
}

func (s *screen) classify(p *clique.Problem) kind {
	s.zero = linalg.Zeros(s.zero, p.N)
	for _, pair := range p.Products {
		// A product with the separator is no such zero: it leaves the node free in a ray at separator 0.
		if pair[0] == pair[1] {
			s.zero[pair[0]] = true
		}
	}
	for _, row := range p.Linear {
		if len(row) == 1 && row[0].Coef != 0 {
			s.zero[row[0].Index] = true
		}
	}
	for _, pair := range p.Products {
		if !s.zero[pair[0]] && !s.zero[pair[1]] {
			return neither
		}
	}
	switch {
	case p.Separator == clique.NoSeparator:
		if s.bendsDown(p) {
			return neither
		}
		return homogeneous
	case s.zero[p.Separator]:
		return neither
	case s.diagonal(p):
		return diagonal
	case s.curvedEquality(p) || s.bendsDown(p):
		return neither
	}
	return candidate
}

func (s *screen) live(e qop.Entry) bool { return e.Value != 0 && !s.zero[e.I] && !s.zero[e.J] }

func (s *screen) diagonal(p *clique.Problem) bool {
	for _, row := range p.Linear {
		for _, t := range row {
			if t.Coef != 0 && !s.zero[t.Index] {
				return false
			}
		}
	}
	for _, q := range p.Quadratic {
		for _, e := range q.Matrix {
			if e.I != e.J && s.live(e) {
				return false
			}
		}
	}
	for i := range p.N {
		for j, q := range p.Q[i*p.N : i*p.N+i] {
			if s.live(qop.Entry{I: i, J: j, Value: q}) {
				return false
			}
		}
	}
	return true
}

func (s *screen) curvedEquality(p *clique.Problem) bool {
	for _, q := range p.Quadratic {
		for _, e := range q.Matrix {
			if !q.Inequality && s.live(e) {
				return true
			}
		}
	}
	return false
}

// bendsDown looks for negative curvature of the objective along the null vectors that can be read
// off the rows: a node in no row, and two nodes that are in the same row and no other.
func (s *screen) bendsDown(p *clique.Problem) bool {
	s.rows = linalg.Zeros(s.rows, p.N)
	for _, row := range p.Linear {
		for _, t := range row {
			s.rows[t.Index]++
		}
	}
	moves := func(i, rows int) bool { return s.rows[i] == rows && i != p.Separator && !s.zero[i] }
	for i := range p.N {
		if moves(i, 0) && p.Q[i*p.N+i] < 0 {
			return true
		}
	}
	for _, row := range p.Linear {
		for k, a := range row {
			for _, b := range row[max(0, k-3):k] {
				if i, j := a.Index, b.Index; moves(i, 1) && moves(j, 1) {
					cross := 2 * a.Coef * b.Coef * p.Q[i*p.N+j]
					if b.Coef*b.Coef*p.Q[i*p.N+i]+a.Coef*a.Coef*p.Q[j*p.N+j] < min(cross*(1-tolerance.Distinct), cross*(1+tolerance.Distinct)) {
						return true
					}
				}
			}
		}
	}
	return false
}
