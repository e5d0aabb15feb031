package sketch

import (
	"slices"
	"strings"
)

// Each edit that is tried costs a pass over the graph, and each label a search among the nodes.
const (
	mostRecentEdits = 20
	mostRecentEdges = 100
)

// Drawn lists the edges that one edit added, by their labels.
type Drawn [][2]string

// blameRecent blames the latest edit without which fewer edges would be missing. Every edge of a
// cycle closes it equally, so only the order of the edits can tell which did.
func (q *inquiry) blameRecent(recent []Drawn) []Merge {
	for _, drawn := range slices.Backward(recent[max(0, len(recent)-mostRecentEdits):]) {
		fresh := map[pair]bool{}
		for _, labels := range drawn[:min(len(drawn), mostRecentEdges)] {
			if ends, err := q.resolve(labels[:], false); err == nil && len(ends) == 2 {
				fresh[pairOf(ends[0], ends[1])] = true
			}
		}
		if merges, _ := q.blameEdges(fresh); len(merges) > 0 {
			return merges
		}
	}
	return nil
}

// blameLastTerm tries the objective's last product, which is where a drawn edge is written.
func (q *inquiry) blameLastTerm() (merges []Merge, missing int) {
	last := map[pair]bool{}
	if objective := q.objective(); objective != nil {
		for p := range termsOf(objective.Summands[len(objective.Summands)-1].Value) {
			last[p] = true
		}
	}
	for p := range last {
		if len(last) > 1 || p[0] == one || slices.ContainsFunc(q.causes, func(c *cause) bool { return slices.Contains(c.edges, p) }) {
			return nil, 0
		}
	}
	return q.blameEdges(last)
}

// blameEdges names what draws the edges, if fewer are missing without them, and counts those that still are.
func (q *inquiry) blameEdges(doubted map[pair]bool) (merges []Merge, missing int) {
	rest := slices.DeleteFunc(slices.Clone(q.d.edges), func(e pair) bool { return doubted[e] })
	together, apart := q.blocks(q.d.edges), q.blocks(rest)
	if missing = missingEdges(apart, rest); missing >= missingEdges(together, q.d.edges) {
		return nil, missing
	}
	for _, c := range slices.Concat(q.productCauses(doubted), q.causes) {
		if i := slices.IndexFunc(c.edges, func(e pair) bool { return doubted[e] }); i >= 0 && len(merges) < mostMerges {
			if parts := partsOf(blockOf(together, c.edges[i]), apart); len(parts) > 1 {
				merges = append(merges, q.merge(c, parts))
			}
		}
	}
	return merges, missing
}

// productCauses describes the objective's products among the given edges.
func (s *sketch) productCauses(among map[pair]bool) (causes []*cause) {
	objective := s.objective()
	if objective == nil {
		return nil
	}
	names, left := speller(s.names()), termsOf(s.model.Objective)
	for _, summand := range slices.Backward(objective.Summands) {
		for _, product := range summand.Value.Quadratic {
			if p := (pair{product.I, product.J}); among[p] && left[p] != 0 && len(causes) < mostMerges {
				a, b := s.name(p[0]), s.name(p[1])
				causes = append(causes, &cause{
					subject: "The term " + leading(names.term(p, left[p])), reason: "joins " + a + " to " + b + ", which closes a cycle",
					line:   1 + strings.Count(s.Text[:summand.Start], "\n"),
					remedy: Edit{Op: "set_coefficient", Nodes: []string{a, b}, Value: new(float64)}, nodes: p[:], edges: []pair{p},
				})
				delete(left, p)
			}
		}
	}
	return causes
}
