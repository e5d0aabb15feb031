package subproblem

import (
	"cliquelab/solver/internal/bracket"
	"cliquelab/solver/internal/rules"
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
func unboundedIf(s *bracket.Span, open rules.Answer) {
	switch open {
	case rules.Yes:
		*s = bracket.Exactly(-bracket.Inf)
	case rules.Unsure:
		s.Lower = -bracket.Inf
	case rules.No:
	}
}

// anyOf is "or" over the nodes in three-valued logic.
func anyOf(nodes []int, ask func(node int) rules.Answer) rules.Answer {
	answer := rules.No
	for _, node := range nodes {
		switch ask(node) {
		case rules.Yes:
			return rules.Yes
		case rules.Unsure:
			answer = rules.Unsure
		case rules.No:
		}
	}
	return answer
}

// both is "and" in three-valued logic.
func both(a, b rules.Answer) rules.Answer {
	switch {
	case a == rules.No || b == rules.No:
		return rules.No
	case a == b:
		return a
	default:
		return rules.Unsure
	}
}

// either is "or" in three-valued logic.
func either(a, b rules.Answer) rules.Answer {
	switch {
	case a == rules.Yes || b == rules.Yes:
		return rules.Yes
	case a == b:
		return a
	default:
		return rules.Unsure
	}
}
