package message

import (
	"context"
	"math"
	"slices"

	"cliquelab/solver/internal/bags"
	"cliquelab/solver/internal/bags/curve"
	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/memo"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

const (
	// caseWork is about what the cheapest case costs, and checkWork how often a step looks up from its work.
	caseWork, checkWork = 40, 1_000_000
	// A range that reaches beyond farReach says nothing of the size of a solution.
	farReach = 1e3
)

// step solves one bag at a time. Its variables have slots: the integers first, the separator's before
// the own, then the own continuous ones, and last the separator's continuous one, which may be a dummy.
type step struct {
	*run
	ctx context.Context

	bag *bags.Bag
	// slots follows bag.Variables.
	slots []int
	// values and chosen are by integer slot, and sharedIntegers of those belong to the separator.
	values         []Values
	chosen         []int
	sharedIntegers int
	children       []child
	cost           []term
	rows           []row
	pairs          [][2]int
	// curves holds, for each own continuous variable, its domain and the children that hang at it alone.
	curves []curve.Curve
	// separator is the range of the last slot.
	separator bags.Range

	made      *Message
	unsettled int // work not yet taken from the allowance
	inner     inner
	envelope  curve.Envelope
	moves     []float64
	key       memo.Key
	// Storage that is used again.
	x        []float64
	terms    []term
	operands []curve.Curve
	simple   curve.Curve
	byLevel  [][]int
}

// child is a message from below, with the slots of its separator.
type child struct {
	*Message
	// integers is in the order of its table. continuous is -1 if there is no such slot.
	integers   []int
	continuous int
}

// term is coef times the variables in two slots, i <= j. For a linear term i is -1.
type term struct {
	i, j int
	coef float64
}

// row is a linear row. level is its last slot if it has only integers, and otherwise -1.
type row struct {
	*qop.Row
	terms []term
	level int
}

func (s *step) Begin(b int) {
	s.bag, s.children = &s.tree.Bags[b], s.children[:0]
	s.slots, s.values, s.sharedIntegers = linalg.Zeros(s.slots, len(s.bag.Variables)), s.values[:0], 0
	for k, v := range s.bag.Variables {
		if s.model.Variables[v].Integer {
			s.slots[k], s.values = len(s.values), append(s.values, ValuesOf(s.model, v))
			if k < s.bag.Shared {
				s.sharedIntegers++
			}
		}
	}
	next := len(s.values)
	for k, v := range s.bag.Own() {
		if !s.model.Variables[v].Integer {
			s.slots[s.bag.Shared+k], next = next, next+1
		}
	}
	s.inner.resize(next - len(s.values))
	s.separator = bags.Range{}
	for k, v := range s.bag.Separator() {
		if !s.model.Variables[v].Integer {
			s.slots[k], s.separator = next, s.rangeOf(v)
		}
	}
}

// rangeOf is a variable's hull, with an implied bound in place of one that is far away. That bound is
// loosened, so that it makes no near tie with the row that implies it.
func (s *step) rangeOf(v int) bags.Range {
	r, implied := s.model.Hull(v), s.model.Implied[v]
	if r.Lower < -farReach {
		r.Lower = max(r.Lower, math.Floor(implied.Lower-math.Abs(implied.Lower)/64)-1)
	}
	if r.Upper > farReach {
		r.Upper = min(r.Upper, math.Ceil(implied.Upper+math.Abs(implied.Upper)/64)+1)
	}
	return r
}

func (s *step) slot(v int) int { return s.slots[slices.Index(s.bag.Variables, v)] }

func (s *step) Add(b int, passed **Message) {
	c := child{Message: *passed, continuous: -1}
	for _, v := range s.tree.Bags[b].Separator() {
		if slot := s.slot(v); slot < len(s.values) {
			c.integers = append(c.integers, slot)
		} else {
			c.continuous = slot
		}
	}
	s.children = append(s.children, c)
}

func (s *step) Solve(passed **Message) {
	s.made = &Message{}
	if k := slices.IndexFunc(s.children, func(c child) bool { return c.doubt != "" }); k >= 0 {
		*passed = s.children[k].Message
		return
	}
	if !s.settle() {
		*passed = s.made
		return
	}
	s.load()
	if *passed = s.recall(); *passed == nil {
		s.tabulate()
		*passed = s.made
		s.remember()
	}
}

// spend counts work, and reports whether the bag may go on.
func (s *step) spend(work int) bool {
	if s.unsettled += work; s.unsettled >= checkWork {
		s.settle()
	}
	return s.made.doubt == ""
}

func (s *step) settle() bool {
	s.made.work += s.unsettled
	left := s.work.Add(-int64(s.unsettled))
	switch s.unsettled = 0; {
	case left < 0 || s.pieces.Load() < 0:
		s.made.doubt = tooLarge
	case s.ctx.Err() != nil:
		s.made.doubt = stopped
	}
	return s.made.doubt == ""
}

// load writes the bag's cost and rows over its slots.
func (s *step) load() {
	s.terms, s.rows, s.pairs = s.terms[:0], s.rows[:0], s.pairs[:0]
	s.cost = s.termsOf(&s.bag.Cost)
	for _, k := range s.bag.Rows {
		r := row{Row: &s.model.Rows[k]}
		r.terms = s.termsOf(&r.Body)
		switch kindOf(s.model, r.Row) {
		case complementary:
			for _, t := range r.terms {
				s.pairs = append(s.pairs, [2]int{t.i, t.j})
			}
		case linear:
			for _, t := range r.terms {
				r.level = max(r.level, t.j)
			}
			if r.level >= len(s.values) {
				r.level = -1
			}
			s.rows = append(s.rows, r)
		}
	}
}

func (s *step) termsOf(p *qop.Polynomial) []term {
	from := len(s.terms)
	for _, t := range p.Linear {
		s.terms = append(s.terms, term{-1, s.slot(t.Index), t.Coef})
	}
	for _, t := range p.Quadratic {
		i, j := s.slot(t.I), s.slot(t.J)
		s.terms = append(s.terms, term{min(i, j), max(i, j), t.Coef})
	}
	return s.terms[from:]
}

// gather sets up the curves.
func (s *step) gather() {
	s.curves = slices.Grow(s.curves[:0], s.inner.n)[:s.inner.n]
	for k, v := range s.bag.Own() {
		slot := s.slots[s.bag.Shared+k]
		if slot < len(s.values) {
			continue
		}
		domain, variable, r := &s.curves[slot-len(s.values)], &s.model.Variables[v], s.rangeOf(v)
		domain.Reset()
		if p := (curve.Piece{From: max(variable.Lower, r.Lower), To: min(variable.Upper, r.Upper)}); p.From <= p.To {
			p.Centre = p.Clamp(0)
			domain.Append(p)
		}
		if variable.SemiContinuous {
			domain.Append(curve.Point(0, 0))
			if variable.Lower > 0 {
				slices.Reverse(domain.Points)
			}
		}
		for _, index := range s.bag.Rows {
			if row := &s.model.Rows[index]; kindOf(s.model, row) == unary && row.Body.Quadratic[0].I == v {
				confine(domain, row)
			}
		}
		s.operands = append(s.operands[:0], *domain)
		for _, c := range s.children {
			if c.continuous == slot && c.integers == nil {
				s.operands = append(s.operands, c.Table[0])
			}
		}
		*domain = curve.Total(s.operands)
		s.spend(caseWork * domain.Len() * len(s.bag.Variables))
	}
}

// tie is the gain below which a piece is not worth keeping, from the sizes of the bag's terms.
func (s *step) tie() float64 {
	s.x = linalg.Zeros(s.x, len(s.bag.Variables)+1)
	for k, v := range s.bag.Variables {
		r := s.model.Implied[v]
		if s.x[s.slots[k]] = r.Reach(); r.Reach() > farReach {
			s.x[s.slots[k]] = max(1, r.Lower, -r.Upper)
		}
	}
	size := 0.0
	for _, t := range s.cost {
		size += math.Abs(s.integerFactor(t) * s.x[t.j])
	}
	return tolerance.MessageTie * size
}

// integerFactor is a term's coefficient times its first variable, if it has two.
func (s *step) integerFactor(t term) float64 {
	if t.i < 0 {
		return t.coef
	}
	return t.coef * s.x[t.i]
}
