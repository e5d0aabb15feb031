package sketch

import (
	"slices"
	"sort"
	"strings"

	"cliquelab/solver/format"
)

// A summand such as "0 a*c" completes a block without changing the problem. The solver fills each
// block anyway, so such an edge counts only where it is one of the solver's fill edges.

// zeroTerms gives the monomial of each summand that is written with the coefficient 0, by its start.
func (s *sketch) zeroTerms() map[int]pair {
	objective := s.objective()
	if objective == nil {
		return nil
	}
	summands, named := objective.Summands, map[int][]int{}
	for name, uses := range objective.Names {
		v, known := s.variables[name]
		for _, use := range uses {
			i := sort.Search(len(summands), func(i int) bool { return summands[i].End > use.Start })
			if known && i < len(summands) && summands[i].Start <= use.Start && len(summands[i].Value.Linear)+len(summands[i].Value.Quadratic) == 0 {
				named[i] = append(named[i], v)
			}
		}
	}
	zeros := map[int]pair{}
	for i, ends := range named {
		if len(ends) == 1 {
			ends = append(ends, one)
		}
		if len(ends) == 2 && ends[0] != ends[1] && !strings.ContainsAny(s.text(summands[i].Span), "^²(") {
			zeros[summands[i].Start] = pairOf(ends[0], ends[1])
		}
	}
	return zeros
}

// monomialsOf returns a function that gives what a summand holds, with 0 for a term written as 0.
func (s *sketch) monomialsOf() func(format.Summand) terms {
	zeros := s.zeroTerms()
	return func(summand format.Summand) terms {
		if p, ok := zeros[summand.Start]; ok {
			return terms{p: 0}
		}
		return termsOf(summand.Value)
	}
}

// complete draws fill edges as terms that cost nothing.
func (s *sketch) complete(edges []pair) error {
	d, err := s.drawing()
	if err != nil {
		return err
	}
	zeros, there := terms{}, setOf(d.zeros)
	for _, e := range edges {
		if !d.has[e] && !there[e] {
			zeros[e] = 0
		}
	}
	if len(zeros) == 0 {
		return nil
	}
	s.note("The new edges are terms with the coefficient 0, drawn dotted, so the problem and its value are unchanged.")
	return s.commit([]splice{s.appendTerms(zeros, s.names())}, s.names())
}

// completes reports whether each of the edges is drawn already or lies within a block.
func (d *drawing) completes(edges []pair) bool {
	return !slices.ContainsFunc(edges, func(e pair) bool { return !d.has[e] && !d.fill[e] })
}
