package sketch

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"cliquelab/solver/format"
)

const lineWidth = 64

var (
	endsInFactor = pattern(`\s\(\d[\w.]*\)$`)
	firstWord    = pattern(`^[A-Za-z]\w*`)
)

// movable reports whether a summand is worth keeping and reads the same anywhere. At the end of a
// line "(2)" is an equation's number, and at its start a variable called "bin" is a keyword.
func movable(summand string) bool {
	word := firstWord().FindString(leading(signed(summand)))
	return summand != "0" && !endsInFactor().MatchString(summand) && (word == "" || format.AlgebraName(word) == word)
}

// piece is a summand of the objective, with its sign and the comments above and after it.
type piece struct {
	text         string
	variables    []int
	linear       bool
	above, after []string
}

// setTerms gives monomials of the objective new coefficients, where 0 removes one. A summand that
// holds none of them keeps its spelling.
func (s *sketch) setTerms(changes terms, names speller) []splice {
	current := termsOf(s.model.Objective)
	changes = maps.Clone(changes)
	maps.DeleteFunc(changes, func(p pair, coef float64) bool { return current[p] == coef })
	if len(changes) == 0 {
		return nil
	}
	monomials, added := s.monomialsOf(), maps.Clone(changes)
	for _, summand := range s.objective().Summands {
		for p := range monomials(summand) {
			delete(added, p)
		}
	}
	written := maps.Clone(changes)
	maps.DeleteFunc(written, func(p pair, _ float64) bool { return added[p] != 0 })
	splices, ok := s.setInPlace(written, names)
	if !ok {
		return []splice{s.regroup(changes, names, s.holding(changes))}
	}
	if len(added) > 0 {
		splices = append(splices, s.appendTerms(added, names))
	}
	return splices
}

// holding returns a test for the summands that hold one of the monomials.
func (s *sketch) holding(some terms) func(format.Summand) bool {
	monomials := s.monomialsOf()
	return func(summand format.Summand) bool {
		for p := range monomials(summand) {
			if _, held := some[p]; held {
				return true
			}
		}
		return false
	}
}

// setInPlace fails unless each monomial stays, and is a summand of its own just once.
func (s *sketch) setInPlace(changes terms, names speller) (splices []splice, ok bool) {
	seen, monomials := map[pair]bool{}, s.monomialsOf()
	for i, summand := range s.objective().Summands {
		value := monomials(summand)
		for p := range value {
			coef, changed := changes[p]
			if !changed {
				continue
			}
			if coef == 0 || len(value) > 1 || seen[p] || len(s.commentsIn(summand.Start, summand.End)) > 0 {
				return nil, false
			}
			text := names.term(p, coef)
			if i == 0 {
				text = leading(text)
			}
			splices, seen[p] = append(splices, s.replacement(summand.Span, text)), true
		}
	}
	return splices, len(seen) == len(changes)
}

// regroup writes the objective a clique to a line. The summands chosen are multiplied out.
func (s *sketch) regroup(changes terms, names speller, expand func(format.Summand) bool) splice {
	objective := s.objective()
	summands := objective.Summands
	span := format.Span{Start: summands[0].Start, End: summands[len(summands)-1].End}
	var pieces []piece
	var above []string
	loose := terms{}
	for i, summand := range summands {
		value, from := termsOf(summand.Value), summand.Start
		kept := !expand(summand) && movable(s.text(summand.Span))
		if kept {
			pieces = append(pieces, piece{text: signed(s.text(summand.Span)), variables: value.variables(), linear: !value.quadratic(), above: above})
			above, from = nil, summand.End
		} else {
			for p, coef := range value {
				loose[p] += coef
			}
		}
		until := span.End
		if i+1 < len(summands) {
			until = summands[i+1].Start
		}
		for _, comment := range s.commentsIn(from, until) {
			if len(pieces) > 0 && strings.TrimSpace(s.before(comment.Start)) != "" {
				last := &pieces[len(pieces)-1]
				last.after = append(last.after, s.text(comment))
			} else {
				above = append(above, s.text(comment))
			}
		}
	}
	maps.Copy(loose, changes)
	for _, p := range loose.sorted() {
		if loose[p] != 0 {
			pieces = append(pieces, piece{text: names.term(p, loose[p]), variables: terms{p: 1}.variables(), linear: p[0] == one})
		}
	}
	if len(pieces) == 0 {
		pieces = []piece{{text: "+ 0"}}
	}
	last := &pieces[len(pieces)-1]
	last.above = append(last.above, above...)
	indent := strings.Repeat(" ", min(utf8.RuneCountInString(s.before(span.Start)), 10))
	text := layOut(s.byClique(pieces), indent)
	// A line that opens with a sign is read as a constraint if a relation follows, even past a "." or an "and".
	if gap := s.separatorAt(objective.End); strings.Contains(text, "\n") && strings.Trim(gap, " \t,;") != "" {
		text += s.Text[span.End:objective.End] + "; "
		span.End = objective.End + len(gap)
	}
	return s.replacement(span, text)
}

func signed(text string) string {
	for sign, plain := range map[string]string{"+": "+ ", "-": "- ", "−": "− ", "–": "– "} {
		if rest, ok := strings.CutPrefix(text, sign); ok {
			return plain + strings.TrimLeft(rest, " \t")
		}
	}
	return "+ " + text
}

// byClique groups the pieces by the blocks that they and the constraints form, in order of appearance.
func (s *sketch) byClique(pieces []piece) (groups [][]piece) {
	var edges []pair
	ring := func(nodes []int) {
		for i, v := range nodes {
			edges = append(edges, pairOf(v, nodes[(i+1)%len(nodes)]))
		}
	}
	for _, p := range pieces {
		if p.linear {
			ring(append([]int{one}, p.variables...))
		} else {
			ring(p.variables)
		}
	}
	for _, r := range s.rows() {
		ring(r.support())
	}
	// Blocks come leaves first, so the last to hold a node owns it, and an edge lies in the lesser owner.
	owner := map[int]int{}
	blocks := blocksOf(len(s.model.Variables), edges)
	for b, nodes := range blocks {
		for _, v := range nodes {
			owner[v] = b
		}
	}
	place := map[int]int{}
	for _, p := range pieces {
		home := len(blocks)
		for _, v := range p.variables {
			home = min(home, owner[v])
		}
		if _, ok := place[home]; !ok {
			place[home], groups = len(groups), append(groups, nil)
		}
		groups[place[home]] = append(groups[place[home]], p)
	}
	return groups
}

// layOut never ends on a comment, which would swallow the rest of the objective's last line.
func layOut(groups [][]piece, indent string) string {
	var lines []string
	first := true
	for g, group := range groups {
		var line string
		var after []string
		for _, p := range group {
			lines, after = append(lines, p.above...), append(after, p.after...)
		}
		if g == len(groups)-1 {
			lines, after = append(lines, after...), nil
		}
		for _, p := range group {
			if first {
				p.text, first = leading(p.text), false
			}
			switch {
			case line == "":
				line = p.text
			case len(line)+len(p.text) > lineWidth:
				lines, line = append(lines, line), "  "+p.text
			default:
				line += " " + p.text
			}
		}
		lines = append(lines, strings.Join(slices.Insert(after, 0, line), "  "))
	}
	if needsOwnLine(lines[0]) {
		lines = slices.Insert(lines, 0, "")
	}
	return strings.Join(lines, "\n"+cmp.Or(indent, "  "))
}
