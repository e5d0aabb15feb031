package matrixform

import (
	"slices"

	"cliquelab/solver/format/internal/number"
)

// plainTuple reads "[i, j, value]" as programs write it, with as many nodes as given, and counts
// those from 0. On anything else it stays in place and leaves the wording to the general path.
func (s *scanner) plainTuple(nodes []int) (value float64, ok bool) {
	if s.Exact != nil || s.peek() != '[' {
		return 0, false
	}
	text, at := s.Text, s.pos+1
	for k := range nodes {
		node, end := number.DigitsAt(text, at, 0)
		if node < 1 || end-at > 9 || end+1 >= len(text) || text[end] != ',' {
			return 0, false
		}
		if nodes[k], at = int(node)-1, end+1; text[at] == ' ' {
			at++
		}
	}
	value, size := number.Short(text[at:])
	if at += size; size == 0 || at == len(text) || text[at] != ']' {
		return 0, false
	}
	s.pos = at + 1
	return value, true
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
