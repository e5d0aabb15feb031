package subproblem

import (
	"cliquelab/solver/internal/bracket"
	"cliquelab/solver/internal/search"
)

// rayOrNone sharpens the value of a homogeneous problem, which is 0 or -inf.
func rayOrNone(s bracket.Span) bracket.Span {
	switch {
	case s.Lower > -bracket.Inf:
		return bracket.Exactly(0)
	case s.Upper == -bracket.Inf:
		return s
	default:
		return bracket.ZeroOrRay
	}
}

// unboundedIf lowers s by a way to -inf that is open, may be open, or is closed.
func unboundedIf(s *bracket.Span, open search.Answer) {
	switch open {
	case search.Yes:
		*s = bracket.Exactly(-bracket.Inf)
	case search.Unsure:
		s.Lower = -bracket.Inf
	case search.No:
	}
}

// anyOf is "or" over the nodes in three-valued logic.
func anyOf(nodes []int, ask func(node int) search.Answer) search.Answer {
	answer := search.No
	for _, node := range nodes {
		switch ask(node) {
		case search.Yes:
			return search.Yes
		case search.Unsure:
			answer = search.Unsure
		case search.No:
		}
	}
	return answer
}

// both is "and" in three-valued logic.
func both(a, b search.Answer) search.Answer {
	switch {
	case a == search.No || b == search.No:
		return search.No
	case a == b:
		return a
	default:
		return search.Unsure
	}
}

// either is "or" in three-valued logic.
func either(a, b search.Answer) search.Answer {
	switch {
	case a == search.Yes || b == search.Yes:
		return search.Yes
	case a == b:
		return a
	default:
		return search.Unsure
	}
}
