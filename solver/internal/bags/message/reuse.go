package message

import (
	"cliquelab/solver/internal/bags/curve"
	"cliquelab/solver/internal/memo"
	"cliquelab/solver/qop"
)

const (
	// memoTag sets these keys apart from those of the cliques.
	memoTag = -1
	// A tree with more bags than the memo has room for at bagBytes each would only flush it.
	bagBytes, pieceBytes = 2048, 56
)

func (s *step) remembers() bool { return s.Memo != nil && s.tree.Len()*bagBytes <= s.Memo.Capacity() }

// recall returns the message of an earlier bag with the same data and the same messages from below,
// or nil. The key has slots and not variables, so renumbering the rest of the model changes nothing.
func (s *step) recall() *Message {
	if !s.remembers() {
		return nil
	}
	s.key = s.key[:0]
	key := &s.key
	key.Ints(memoTag, len(s.bag.Variables), s.bag.Shared, len(s.bag.Rows), len(s.children))
	for _, v := range s.bag.Variables {
		variable, implied := &s.model.Variables[v], s.model.Implied[v]
		key.Flags(variable.Integer, variable.SemiContinuous)
		key.Floats(variable.Lower, variable.Upper, implied.Lower, implied.Upper)
	}
	s.spell(&s.bag.Cost)
	for _, k := range s.bag.Rows {
		key.Floats(s.model.Rows[k].Lower, s.model.Rows[k].Upper)
		s.spell(&s.model.Rows[k].Body)
	}
	for _, c := range s.children {
		key.Ints(c.continuous, len(c.Table), len(c.integers))
		key.Ints(c.integers...)
		for _, entry := range c.Table {
			for _, list := range [...][]curve.Piece{entry.Spans, entry.Points} {
				key.Ints(len(list))
				for _, p := range list {
					key.Floats(p.From, p.To, p.Centre, p.A, p.B, p.C)
				}
			}
		}
	}
	found := memo.Find[Message](s.Memo, s.key)
	if found != nil {
		// The allowances are charged all the same, so that the outcome does not depend on the memo.
		s.work.Add(-int64(found.work))
		s.pieces.Add(-int64(found.held()))
		s.reused.Add(1)
	}
	return found
}

func (s *step) spell(p *qop.Polynomial) {
	s.key.Ints(len(p.Linear), len(p.Quadratic))
	s.key.Floats(p.Constant)
	loaded := len(s.terms)
	for _, t := range s.termsOf(p) {
		s.key.Ints(t.i, t.j)
		s.key.Floats(t.coef)
	}
	s.terms = s.terms[:loaded]
}

func (s *step) remember() {
	if s.settle() && s.remembers() {
		memo.Add(s.Memo, s.key, s.made, 256+4*pieceBytes*s.made.held()+8*len(s.made.moves))
	}
}

// held counts the pieces, and one for each empty entry.
func (m *Message) held() (count int) {
	for _, plan := range m.plans {
		count += max(1, plan.Len())
	}
	return count
}
