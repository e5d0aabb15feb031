package sketch

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
)

const (
	mostMerges = 4
	// mostWork bounds the edges visited in the search for culprits, after the linear passes.
	mostWork = 300_000
)

// Merge names something that makes one clique of several.
type Merge struct {
	Text string `json:"text"`
	// Line is 0 for a file that is not algebra.
	Line  int      `json:"line"`
	Nodes []string `json:"nodes"`
	// Remedy is the edit that removes the culprit.
	Remedy Edit `json:"remedy"`
}

// inquiry looks for the causes without which the graph falls into smaller cliques. Slacks are left
// out: one enlarges a clique, but never joins two that its constraint does not.
type inquiry struct {
	*sketch
	d        *drawing
	products []pair
	causes   []*cause
	blamed   map[*cause]bool
}

func (s *sketch) merges(d *drawing, recent []Drawn) []Merge {
	q := &inquiry{sketch: s, d: d, causes: s.causes(d), blamed: map[*cause]bool{}}
	explained := map[pair]bool{}
	for _, c := range q.causes {
		for _, e := range c.edges {
			explained[e] = true
		}
	}
	objective := termsOf(s.model.Objective)
	for _, e := range d.edges {
		if e[0] != one && objective[e] != 0 || !explained[e] {
			q.products = append(q.products, e)
		}
	}
	merges := q.freeSeparators()
	withFree := func(more []Merge) []Merge { return append(merges, more[:min(len(more), mostMerges-len(merges))]...) }
	if latest := q.blameRecent(recent); len(latest) > 0 {
		return withFree(latest)
	}
	q.blameTiesToConstant()
	q.blameRows()
	rest := q.edges(nil, nil)
	apart := q.blocks(rest)
	// One product is a likelier culprit than older data whose removal would do no more.
	if slices.ContainsFunc(q.causes, func(c *cause) bool { return q.blamed[c] }) {
		if last, missing := q.blameLastTerm(); len(last) > 0 && missing <= missingEdges(apart, rest) {
			return withFree(last)
		}
	}
	tried := 0
	for _, c := range slices.Backward(q.causes) {
		if !q.blamed[c] {
			continue
		}
		if tried++; len(merges) == mostMerges || tried > 4*mostMerges {
			merges = withRemark(merges, " Other terms or constraints may merge cliques too.")
			break
		}
		if parts := partsOf(blockOf(q.blocks(q.edges(c, nil)), c.edges[len(c.edges)-1]), apart); len(parts) > 1 {
			merges = append(merges, q.merge(c, parts))
		}
	}
	return merges
}

func withRemark(merges []Merge, remark string) []Merge {
	if len(merges) > 0 {
		merges[len(merges)-1].Text += remark
	}
	return merges
}

// edges lists the edges of all that is not blamed, with one cause more or one less.
func (q *inquiry) edges(with, without *cause) []pair {
	edges := slices.Clone(q.products)
	for _, c := range q.causes {
		if c == with || !q.blamed[c] && c != without {
			edges = append(edges, c.edges...)
		}
	}
	return edges
}

func (q *inquiry) blocks(edges []pair) [][]int { return blocksOf(len(q.model.Variables), edges) }

func setOf[T comparable](list []T) map[T]bool {
	set := make(map[T]bool, len(list))
	for _, item := range list {
		set[item] = true
	}
	return set
}

func blockOf(blocks [][]int, e pair) []int {
	for _, block := range blocks {
		if slices.Contains(block, e[0]) && slices.Contains(block, e[1]) {
			return block
		}
	}
	return nil
}

// partsOf returns the blocks of a subgraph that lie in the given block, from the root down.
func partsOf(block []int, smaller [][]int) (parts [][]int) {
	inside := setOf(block)
	for _, part := range slices.Backward(smaller) {
		if len(part) > 1 && inside[part[0]] && inside[part[1]] {
			parts = append(parts, part)
		}
	}
	return parts
}

// blameTiesToConstant lets the constant keep one clique in each of its blocks, grown from the nodes
// most often tied to it, and blames the ties to other nodes. In a complete block there are none.
func (q *inquiry) blameTiesToConstant() {
	ties := map[int]int{}
	for _, c := range q.causes {
		for _, e := range c.edges {
			if e[0] == one && c.isRow {
				ties[e[1]] += 3 // a constraint is likelier to be meant as a clique than a term or a bound is
			} else if e[0] == one {
				ties[e[1]]++
			}
		}
	}
	stray := map[int]bool{}
	for _, block := range q.blocks(q.edges(nil, nil)) {
		if block[0] != one {
			continue
		}
		nodes := slices.DeleteFunc(block[1:], func(v int) bool { return ties[v] == 0 })
		slices.SortStableFunc(nodes, func(a, b int) int { return cmp.Compare(ties[b], ties[a]) })
		var home []int
		for _, v := range nodes {
			if stray[v] = slices.ContainsFunc(home, func(u int) bool { return !q.d.has[pairOf(u, v)] }); !stray[v] {
				home = append(home, v)
			}
		}
	}
	for _, c := range q.causes {
		q.blamed[c] = slices.ContainsFunc(c.edges, func(e pair) bool { return e[0] == one && stray[e[1]] })
	}
}

// blameRows tries the graph without each constraint, the latest first. It blames the one whose
// removal saves the most missing edges, or failing that one that spans two cliques of 3 or more.
func (q *inquiry) blameRows() {
	work := 0
	for range mostMerges {
		all := q.edges(nil, nil)
		before := q.blocks(all)
		missing := missingEdges(before, all)
		var culprit *cause
		best := 0
		for _, c := range slices.Backward(q.causes) {
			if !c.isRow || q.blamed[c] {
				continue
			}
			if work += len(all) + len(q.model.Variables); work > mostWork {
				break
			}
			rest := q.edges(nil, c)
			after := q.blocks(rest)
			parts := partsOf(blockOf(before, c.edges[0]), after)
			score := 2 * (missing - missingEdges(after, rest))
			if len(parts) < 2 {
				continue
			}
			if large := slices.DeleteFunc(parts, func(part []int) bool { return len(part) < 3 }); score == 0 && len(large) > 1 {
				score = 1
			}
			if score > best {
				culprit, best = c, score
			}
		}
		if culprit == nil {
			return
		}
		q.blamed[culprit] = true
	}
}

func missingEdges(blocks [][]int, edges []pair) int {
	count := -len(setOf(edges))
	for _, block := range blocks {
		count += pairCount(len(block))
	}
	return count
}

func (q *inquiry) freeSeparators() (merges []Merge) {
	at := map[int][][]int{}
	for _, block := range slices.Backward(q.blocks(q.edges(nil, nil))) {
		for _, v := range block {
			at[v] = append(at[v], block)
		}
	}
	for _, st := range q.Statements {
		for _, v := range st.Declared["free"] {
			if node, drawn := q.d.node[v]; drawn && q.shown.Node(node).Free && len(at[v]) > 1 && len(merges) < mostMerges {
				merges = append(merges, q.merge(&cause{
					subject: "Declaring " + q.name(v) + " free", reason: "lets it be negative, and cliques can be solved apart only at a nonnegative node",
					line: st.Line, remedy: Edit{Op: "undeclare", Node: q.name(v), Kind: "free"},
				}, at[v]))
			}
		}
	}
	return merges
}

func (q *inquiry) merge(c *cause, parts [][]int) Merge {
	const mostNamed = 3
	m := Merge{Line: c.line, Remedy: c.remedy}
	if q.converted {
		m.Line = 0
	}
	for _, v := range slices.Sorted(maps.Keys(setOf(slices.Concat(parts...)))) {
		m.Nodes = append(m.Nodes, q.label(q.d, v))
	}
	var named []string
	for _, part := range parts[:min(len(parts), mostNamed)] {
		var labels []string
		for _, v := range part {
			labels = append(labels, q.label(q.d, v))
		}
		named = append(named, "{"+brief(strings.Join(labels, ", "))+"}")
	}
	if more := len(parts) - len(named); more > 0 {
		named = append(named, fmt.Sprintf("%d more", more))
	}
	last := len(named) - 1
	m.Text = fmt.Sprintf("%s %s. That merges the cliques %s and %s into one.", c.subject, c.reason, strings.Join(named[:last], ", "), named[last])
	return m
}
