package prove

import (
	"math"
	"math/big"
	"slices"

	"cliquelab/solver/internal/bags"
	"cliquelab/solver/internal/bags/curve"
	"cliquelab/solver/internal/bags/message"
	"cliquelab/solver/internal/exact"
	"cliquelab/solver/internal/tolerance"
)

// tiles turns a message in floating point into pieces whose ranges cover the separator's.
func tiles(m *bags.Model, bag *bags.Bag, given *message.Message, offset float64) (pieces []piece) {
	continuous, cells := none, [][]extent{nil}
	for _, v := range bag.Separator() {
		if !m.Variables[v].Integer {
			continuous = v
			continue
		}
		var finer [][]extent
		values := message.ValuesOf(m, v)
		for _, cell := range cells {
			for k := range values.Len {
				at := exact.OrZero(decimal(values.At(k)))
				finer = append(finer, append(slices.Clip(cell), extent{v + 1, at, at}))
			}
		}
		cells = finer
	}
	for k, cell := range cells {
		switch c := &given.Table[k]; {
		case continuous != none:
			for _, p := range curveTiles(c, continuous+1, m.Hull(continuous), offset) {
				p.ranges = append(slices.Clip(cell), p.ranges...)
				pieces = append(pieces, p)
			}
		case len(c.Points) > 0:
			pieces = append(pieces, piece{ranges: cell, guess: parabola(&c.Points[0], 0, offset), hasGuess: true})
		default:
			pieces = append(pieces, piece{ranges: cell})
		}
	}
	// The rows may leave an integer fewer values than its bounds do.
	for _, v := range bag.Separator() {
		if !m.Variables[v].Integer {
			continue
		}
		values, hull := message.ValuesOf(m, v), m.Hull(v)
		if first := values.At(0); first > hull.Lower {
			pieces = append(pieces, piece{ranges: []extent{{node: v + 1, upper: exact.OrZero(decimal(first - 1))}}})
		}
		if last := values.At(values.Len - 1); last < hull.Upper {
			pieces = append(pieces, piece{ranges: []extent{{node: v + 1, lower: exact.OrZero(decimal(last + 1))}}})
		}
	}
	return pieces
}

// curveTiles cuts a node's range at the ends of a curve's pieces. At a jump the lower side reaches a
// little into the higher, so that the higher piece's closed range has no point of the lower value.
func curveTiles(c *curve.Curve, node int, hull bags.Range, offset float64) (pieces []piece) {
	ends := []float64{hull.Lower, hull.Upper}
	for _, p := range slices.Concat(c.Spans, c.Points) {
		ends = append(ends, min(max(p.From, hull.Lower), hull.Upper), min(max(p.To, hull.Lower), hull.Upper))
	}
	slices.Sort(ends)
	ends = slices.CompactFunc(ends, func(a, b float64) bool { return !curve.Before(min(a, b), max(a, b)) })
	var lower *big.Rat
	emit := func(p *curve.Piece, upper *big.Rat) {
		tile := piece{ranges: []extent{{node, lower, upper}}, hasGuess: p != nil}
		if p != nil {
			tile.guess = parabola(p, node, offset)
		}
		if lower == nil && upper == nil {
			tile.ranges = nil
		}
		pieces, lower = append(pieces, tile), upper
	}
	between := func(k int) (p *curve.Piece) {
		if k >= 0 && k+1 < len(ends) {
			from, to := max(ends[k], -math.MaxFloat32), min(ends[k+1], math.MaxFloat32)
			_, p = (&curve.Curve{Spans: c.Spans}).At(from/2 + to/2)
		}
		return p
	}
	for k, at := range ends {
		left, right := between(k-1), between(k)
		first, last := k == 0, k == len(ends)-1
		value, least := c.At(at)
		jumps := func(p *curve.Piece) bool {
			return least != nil && !math.IsInf(at, 0) && (p == nil || p.At(at)-value > tolerance.ProofCancelled*max(1, math.Abs(value)))
		}
		reach := tolerance.ProofJump * max(math.Abs(at), min(hull.Upper-hull.Lower, 1))
		switch fromLeft, fromRight := !first && jumps(left), !last && jumps(right); {
		case (fromLeft || first) && (fromRight || last) && (fromLeft || fromRight):
			if !first {
				emit(left, short(at-reach))
			}
			if last {
				emit(least, nil)
			} else {
				emit(least, short(at+reach))
			}
		case first:
		case last:
			emit(left, nil)
		case fromLeft:
			emit(left, short(at-reach))
		case fromRight:
			emit(left, short(at+reach))
		default:
			emit(left, short(at))
		}
	}
	return pieces
}

// short returns a simple fraction or a decimal that has nearly all the digits of v, and is not nil.
func short(v float64) *big.Rat {
	if r, ok := simple(v, tolerance.ExactLooksRational*max(1, math.Abs(v))); ok {
		return exact.OrZero(r)
	}
	return exact.OrZero(floorTo(shifted(v, 0), math.Ilogb(v)-multiplierBits))
}

func parabola(p *curve.Piece, node int, offset float64) []entry {
	d := above(node, short(p.Centre), 0)
	return merged(product(d.Scaled(short(p.A)), d), product(d, single(0, short(p.B))), []entry{{0, 0, short(p.C + offset)}})
}
