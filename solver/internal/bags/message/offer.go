package message

import (
	"math"

	"cliquelab/solver/internal/bags"
	"cliquelab/solver/internal/bags/curve"
	"cliquelab/solver/internal/tolerance"
)

// offer gives the envelope the cost of the face's stationary point, for t in r.
func (s *step) offer(r bags.Range) {
	extra := s.inner.atSeparator
	if extra == nil {
		s.offerWith(r, &curve.Piece{})
		return
	}
	for _, list := range [...][]curve.Piece{extra.Spans, extra.Points} {
		for k := range list {
			if part := r; s.spend(caseWork) && narrow(&part, exactly(1), number{}, list[k].From, list[k].To) {
				s.offerWith(part, &list[k])
			}
		}
	}
}

// offerWith adds a piece in t to the cost, and takes the rounding off.
func (s *step) offerWith(r bags.Range, extra *curve.Piece) {
	const rounding = tolerance.MessageRounding
	p := curve.Piece{From: r.Lower, To: r.Upper, Tag: len(s.moves)}
	p.Centre = p.Clamp(0)
	a, b, c := s.inner.costAlong(p.Centre, extra)
	if sum := a.size + b.size + c.size; math.IsNaN(sum) || math.IsInf(sum, 0) {
		s.made.doubt = overflow
		return
	}
	p.A, p.B, p.C = a.value-rounding*a.size, b.value, c.value-rounding*c.size
	// The error of the slope costs a multiple of |t - centre|, which is one piece only on one side.
	switch reach, slip := r.Reach(), rounding*b.size; {
	case p.Centre == p.From:
		p.B -= slip
	case p.Centre == p.To:
		p.B += slip
	case reach <= farReach || slip == 0:
		p.C -= slip * min(reach, farReach)
	case a.size > 0:
		p.A, p.C = p.A-slip/2, p.C-slip/2
	default:
		s.offerWith(bags.Range{Lower: r.Lower}, extra)
		s.offerWith(bags.Range{Upper: r.Upper}, extra)
		return
	}
	s.envelope.Work = 0
	if s.envelope.Offer(p) {
		s.moves = append(s.moves, p.Centre)
		for _, slot := range s.slots[s.bag.Shared:] {
			if i := slot - len(s.values); i < 0 {
				s.moves = append(s.moves, s.x[slot], 0)
			} else {
				s.moves = append(s.moves, s.inner.x[i], s.inner.w[i])
			}
		}
	}
	if s.spend(caseWork * s.envelope.Work); len(s.moves) > 8*mostPieces {
		s.made.doubt = tooLarge
	}
}

// costAlong returns the cost a d² + b d + c of the stationary point at t = centre + d. It leaves that
// point in x + w d.
func (in *inner) costAlong(centre float64, extra *curve.Piece) (a, b, c number) {
	c = in.constant
	in.x[in.n], in.w[in.n] = centre, 1
	for i := range in.n + 1 {
		piece := extra
		if i < in.n {
			piece = &in.pieces[i]
			value := in.at[i]
			if value.add(centre, in.rate[i]); value.vanishes() {
				value.value = 0
			}
			in.x[i], in.w[i] = piece.Clamp(value.value), in.rate[i].value
		}
		x, w := in.x[i], in.w[i]
		d := x - piece.Centre
		a.add(w*w, exactly(piece.A))
		b.add(w, number{piece.B + 2*piece.A*d, math.Abs(piece.B) + math.Abs(2*piece.A*d)})
		c.add(1, number{piece.At(x), math.Abs(piece.C) + math.Abs(piece.B*d) + math.Abs(piece.A*d*d)})
		b.add(w, in.linear[i])
		c.add(x, in.linear[i])
	}
	for i, x := range in.x {
		for j, q := range in.products[i*(in.n+1):][:i+1] {
			a.add(q, exactly(in.w[i]*in.w[j]))
			b.add(q, exactly(x*in.w[j]))
			b.add(q, exactly(in.w[i]*in.x[j]))
			c.add(q, exactly(x*in.x[j]))
		}
	}
	return a, b, c
}
