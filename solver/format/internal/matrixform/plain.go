package matrixform

import (
	"math"
	"slices"
)

// plainTuple reads "[i, j, value]" as programs write it, with as many nodes as given, and counts
// those from 0. On anything else it stays in place and leaves the wording to the general path.
func (s *jsonScanner) plainTuple(nodes []int) (value float64, ok bool) {
	if s.Exact || !s.accept('[') {
		return 0, false
	}
	s.pos--
	text, at := s.Text, s.pos+1
	for k := range nodes {
		node, end := digitsAt(text, at, 0)
		if node < 1 || end-at > 9 || end+1 >= len(text) || text[end] != ',' {
			return 0, false
		}
		if nodes[k], at = int(node)-1, end+1; text[at] == ' ' {
			at++
		}
	}
	value, size := shortDecimal(text[at:])
	if at += size; size == 0 || at == len(text) || text[at] != ']' {
		return 0, false
	}
	s.pos = at + 1
	return value, true
}

// digitsAt appends the digits from the offset at on to value.
func digitsAt(text []byte, at int, value int64) (_ int64, end int) {
	for ; at < len(text) && text[at]-'0' <= 9; at++ {
		value = 10*value + int64(text[at]-'0')
	}
	return value, at
}

// shortDecimal reads a leading decimal of up to 14 digits, and has size 0 if there is none. Both its
// digits and the power of ten are exact in a float64, so their quotient is correctly rounded.
// Twice such a number, as an entry off the diagonal counts, is still its own shortest decimal.
func shortDecimal(text []byte) (value float64, size int) {
	start := 0
	if len(text) > 0 && text[0] == '-' {
		start = 1
	}
	digits, point := digitsAt(text, start, 0)
	value, size = float64(digits), point
	places := 0
	if point < len(text) && text[point] == '.' {
		digits, size = digitsAt(text, point+1, digits)
		places = size - point - 1
		value = float64(digits) / math.Pow10(places)
	}
	if point == start || point-start+places > 14 {
		return 0, 0
	}
	if start > 0 {
		value = -value
	}
	return value, size
}

// slab holds many short lists in few allocations.
type slab[T any] struct {
	// open is the list being built; its spare capacity serves the next ones.
	open []T
}

func (s *slab[T]) add(item T) {
	const least = 256
	if len(s.open) == cap(s.open) {
		s.open = slices.Grow(s.open, least)
	}
	s.open = append(s.open, item)
}

// take ends the list, which is nil if it is empty.
func (s *slab[T]) take() []T {
	if len(s.open) == 0 {
		return nil
	}
	list := slices.Clip(s.open)
	s.open = s.open[len(list):]
	return list
}
