package message

import (
	"math"
	"slices"

	"cliquelab/solver/internal/bags"
	"cliquelab/solver/internal/bags/curve"
	"cliquelab/solver/internal/linalg"
)

// tabulate makes the message: for each choice of the separator's integers, the least over the choices
// of the bag's own.
func (s *step) tabulate() {
	s.gather()
	s.envelope.Tie = s.tie()
	s.chosen = linalg.Zeros(s.chosen, len(s.values))
	s.byLevel = slices.Grow(s.byLevel[:0], len(s.values))[:len(s.values)]
	for level := range s.byLevel {
		s.byLevel[level] = s.byLevel[level][:0]
	}
	for k, c := range s.children {
		if c.continuous < 0 {
			level := slices.Max(c.integers)
			s.byLevel[level] = append(s.byLevel[level], k)
		}
	}
	s.choose(0, number{})
	if s.made.doubt != "" {
		return
	}
	if s.made.pieces == 0 {
		s.made.doubt = "a subtree seems to have no feasible point"
		return
	}
	s.normalise()
}

// choose gives values to the integers from a level on. The cost so far is infinite if those before
// break a row.
func (s *step) choose(level int, cost number) {
	if level == s.sharedIntegers {
		s.envelope.Reset()
		s.envelope.Raised, s.moves = 0, s.moves[:0]
		defer s.keepEntry()
	}
	switch {
	case math.IsInf(cost.value, 1) && level >= s.sharedIntegers:
	case level == len(s.values):
		s.split(cost, 0)
	default:
		for k := 0; k < s.values[level].Len && s.spend(caseWork+len(s.terms)+4*len(s.byLevel[level])); k++ {
			s.chosen[level], s.x[level] = k, s.values[level].At(k)
			s.choose(level+1, s.costAt(level, cost))
		}
	}
}

// costAt adds the terms, children and rows whose last variable is the integer at a level.
func (s *step) costAt(level int, cost number) number {
	for _, t := range s.cost {
		if t.j == level {
			cost.add(s.integerFactor(t), exactly(s.x[level]))
		}
	}
	for _, k := range s.byLevel[level] {
		points := s.entryOf(&s.children[k]).Points
		if len(points) == 0 {
			return exactly(math.Inf(1))
		}
		cost.add(1, exactly(points[0].C))
	}
	for _, r := range s.rows {
		if r.level != level {
			continue
		}
		body := exactly(r.Body.Constant)
		for _, t := range r.terms {
			body.add(s.integerFactor(t), exactly(s.x[t.j]))
		}
		if !narrow(&bags.Range{}, number{}, body, r.Lower, r.Upper) {
			return exactly(math.Inf(1))
		}
	}
	return cost
}

func (s *step) entryOf(c *child) *curve.Curve {
	entry := 0
	for _, slot := range c.integers {
		entry = entry*s.values[slot].Len + s.chosen[slot]
	}
	return &c.Table[entry]
}

// split tries both factors of each complementarity at 0, and then solves for the continuous variables.
func (s *step) split(cost number, pair int) {
	in := &s.inner
	if pair == len(s.pairs) {
		if s.spend(caseWork*(1+in.n)) && s.pose(cost) {
			s.minimise()
		}
		return
	}
	factors := s.pairs[pair]
	if factors[0] == factors[1] || slices.Contains(in.zeros, factors[0]) || slices.Contains(in.zeros, factors[1]) {
		if slices.Contains(in.zeros, factors[1]) {
			factors[0] = factors[1]
		}
		in.zeros = append(in.zeros, factors[0])
		s.split(cost, pair+1)
		in.zeros = in.zeros[:len(in.zeros)-1]
		return
	}
	for _, slot := range factors {
		in.zeros = append(in.zeros, slot)
		s.split(cost, pair+1)
		in.zeros = in.zeros[:len(in.zeros)-1]
	}
}

// keepEntry adds the envelope to the table, with the moves that it still uses.
func (s *step) keepEntry() {
	made, plan, length := s.made, s.envelope.Clone(), 1+2*len(s.bag.Own())
	made.moves = slices.Grow(made.moves, length*plan.Len())
	for _, list := range [...][]curve.Piece{plan.Spans, plan.Points} {
		for k := range list {
			move := s.moves[list[k].Tag:][:length]
			list[k].Tag, made.moves = len(made.moves), append(made.moves, move...)
		}
	}
	made.raised = max(made.raised, s.envelope.Raised+s.simple.Simplify(&plan, s.envelope.Tie))
	made.plans, made.Table = append(made.plans, plan), append(made.Table, s.simple.Clone())
	made.pieces += plan.Len()
	s.pieces.Add(-int64(max(1, plan.Len())))
}

// normalise takes a constant off the table, so that no bag's rounding depends on the cost of all that
// lies below it, and so that an edit which only shifts a message changes nothing above.
func (s *step) normalise() {
	each := func(do func(p *curve.Piece)) {
		for _, c := range s.made.Table {
			for _, list := range [...][]curve.Piece{c.Spans, c.Points} {
				for k := range list {
					do(&list[k])
				}
			}
		}
	}
	offset, sum := math.Inf(1), 0.0
	each(func(p *curve.Piece) {
		if sum += p.A + p.B + p.C; math.Abs(p.C) < math.Abs(offset) {
			offset = p.C
		}
	})
	if math.IsNaN(sum) || math.IsInf(sum, 0) {
		s.made.doubt = overflow
	}
	each(func(p *curve.Piece) { p.C -= offset })
	s.made.offset = offset
}
