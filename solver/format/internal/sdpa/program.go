package sdpa

import (
	"fmt"
	"math"

	"cliquelab/solver/format/internal/scan"
	"cliquelab/solver/qop"
)

// constraint is form(W) + slack = side. A term Coef w[I] w[J] of the form stands for Coef W[I][J].
type constraint struct {
	form  []qop.Product
	slack bool
	side  float64
}

// program is the DNN relaxation in standard form: maximise objective(W) subject to the rows.
type program struct {
	blocks    []*block
	objective []qop.Product
	rows      []constraint
	// order is the sum of the orders of the blocks, and terms counts what has been multiplied out.
	order, terms int
	builder      qop.Builder
	equalities   echelon
}

func newProgram(p *qop.Problem, whole bool) (*program, error) {
	blocks, err := blocksOf(p, whole)
	if err != nil {
		return nil, err
	}
	s := &program{blocks: blocks}
	for _, b := range blocks {
		b.first, s.order = s.order, s.order+len(b.kept)
	}
	s.setObjective(p)
	s.link(p.N)
	for _, b := range blocks {
		s.constrain(p, b)
	}
	if s.terms > maxTerms {
		return nil, &scan.Error{Code: scan.CodeTooLarge, Message: fmt.Sprintf("the relaxation has more than %d terms", maxTerms)}
	}
	finite := qop.Polynomial{Quadratic: s.objective}.Finite()
	for _, row := range s.rows {
		finite = finite && qop.Polynomial{Quadratic: row.form}.Finite()
	}
	if !finite {
		return nil, &scan.Error{Code: scan.CodeInvalid, Message: "the numbers overflow once the linear equalities are eliminated"}
	}
	return s, nil
}

// add adds coef X[i][j] of a block to the form being built.
func (s *program) add(b *block, i, j int, coef float64) {
	if s.terms += len(b.basis[i]) * len(b.basis[j]); s.terms > maxTerms {
		return
	}
	right := b.basis[j].columns()
	for _, k := range b.basis[i].columns() {
		for _, l := range right {
			s.builder.AddProduct(b.first+k, b.first+l, coef*b.basis[i][k]*b.basis[j][l])
		}
	}
}

func (s *program) addMatrix(b *block, matrix []qop.Entry, sign float64) {
	for _, e := range matrix {
		if e.I != e.J {
			e.Value *= 2
		}
		s.add(b, e.I, e.J, sign*e.Value)
	}
}

// setObjective puts the constant on X[0][0], so that the file's value has no offset.
func (s *program) setObjective(p *qop.Problem) {
	var root *block
	for _, b := range s.blocks {
		s.addMatrix(b, b.objective, -1)
		if b.nodes[0] == 0 {
			root = b
		}
	}
	for _, e := range p.Objective {
		if e.J == 0 {
			s.add(root, 0, 0, -e.Value)
		}
	}
	s.objective = s.builder.Polynomial().Quadratic
}

// link sets X[0][0] = 1 and makes the blocks agree on the diagonal entry of each separator. They
// share nothing else, so that is enough for a DNN completion.
func (s *program) link(n int) {
	type place struct {
		block *block
		index int
	}
	last := make([]place, n)
	for _, b := range s.blocks {
		for i, v := range b.nodes {
			if v == 0 {
				s.add(b, i, i, 1)
				s.equality(1)
			} else if other := last[v]; other.block != nil {
				s.add(b, i, i, 1)
				s.add(other.block, other.index, other.index, -1)
				s.equality(0)
			}
			last[v] = place{b, i}
		}
	}
}

func (s *program) constrain(p *qop.Problem, b *block) {
	vanishes := make(map[[2]int]bool, len(b.products))
	for _, pair := range b.products {
		vanishes[pair] = true
		s.add(b, pair[0], pair[1], 1)
		s.equality(0)
	}
	for _, q := range b.quadratic {
		s.addMatrix(b, q.Matrix, 1)
		if q.Inequality {
			s.inequality()
		} else {
			s.equality(0)
		}
	}
	for j, v := range b.nodes {
		for i, u := range b.nodes[:j] {
			if s.terms <= maxTerms && !isFreeNode(p, u) && !isFreeNode(p, v) && !vanishes[[2]int{i, j}] {
				s.add(b, i, j, -1)
				s.inequality()
			}
		}
	}
}

// inequality ends the form being built with "<= 0".
func (s *program) inequality() {
	if row := s.endRow(0); len(row.form) > 0 {
		row.slack = true
		s.rows = append(s.rows, row)
	}
}

// endRow scales by the power of two that brings the largest coefficient into [1, 2), lest a far
// bound give its slack a size that solvers take for infeasibility.
func (s *program) endRow(side float64) constraint {
	form, largest := s.builder.Polynomial().Quadratic, math.Abs(side)
	for _, t := range form {
		largest = max(largest, math.Abs(t.Coef))
	}
	for k := range form {
		form[k].Coef = math.Ldexp(form[k].Coef, -math.Ilogb(largest))
	}
	return constraint{form: form, side: math.Ldexp(side, -math.Ilogb(largest))}
}

// equality ends the form being built with "= side". Solvers need independent rows, so one that
// follows from the others is left out, and one that contradicts them becomes slack = -1.
func (s *program) equality(side float64) {
	row := s.endRow(side)
	if s.equalities.work <= maxTerms || len(row.form) == 0 {
		flat := sparseRow{}
		for _, t := range row.form {
			flat[1+t.I*s.order+t.J] = t.Coef
		}
		if side != 0 {
			flat[0] = row.side
		}
		switch s.equalities.insert(flat) {
		case -1:
			return
		case 0:
			row = constraint{slack: true, side: -1}
		}
	}
	s.rows = append(s.rows, row)
}
