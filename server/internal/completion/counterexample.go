package completion

import (
	"context"
	"fmt"
	"slices"

	"cliquelab/solver/graph"
)

const mostCliquesShown = 500

// Counterexample is a partial matrix with completely positive cliques and no DNN completion.
type Counterexample struct {
	Outcome
	Kind           string   `json:"kind,omitempty"`
	Witness        []int    `json:"witness,omitempty"`
	Entries        []Entry  `json:"entries,omitempty"`
	Cliques        []Clique `json:"cliques,omitempty"`
	CliquesOmitted bool     `json:"cliquesOmitted,omitempty"`
	Forced         *Entry   `json:"forced,omitempty"`
	Reasons        []Reason `json:"reasons,omitempty"`
}

// Clique is a maximal clique with its exact factor, a row for each node.
type Clique struct {
	Nodes  []int      `json:"nodes"`
	Factor [][]string `json:"factor"`
}

// Reason is a sentence, with what it speaks of.
type Reason struct {
	Nodes []int    `json:"nodes"`
	Edges [][2]int `json:"edges"`
	Text  string   `json:"text"`
}

// obstacle is a partial matrix on an induced subgraph, whose nodes go by their places in the witness.
type obstacle struct {
	at func(i, j int) string
	// factor gives the rows of B for a clique of the subgraph, in increasing order.
	factor func(clique []int) [][]string
}

// Refute puts an obstacle on an induced cycle or diamond, and the identity on the other nodes. Each
// clique of the graph is then the direct sum of a clique of the obstacle and an identity.
func Refute(ctx context.Context, labels []string, g *graph.Graph) (*Counterexample, error) {
	c := &Counterexample{Outcome: Outcome{Status: "found", Labels: labels}}
	var o obstacle
	class, witness := g.Classify()
	switch class {
	case graph.BlockClique:
		c.Status, c.Message = "none", "This graph is block-clique, so every partial matrix with DNN cliques has a completion."
		return c, nil
	case graph.ChordalOnly:
		witness = []int{witness[2], witness[0], witness[1], witness[3]}
		o = c.diamond(witness)
	default:
		o = c.cycle(witness)
	}
	c.Witness = numbered(witness)
	c.Message = fmt.Sprintf("Every clique is completely positive, yet the %s %s leaves no DNN completion.", c.Kind, set(labels, witness))
	if len(witness) < g.N() {
		c.Reasons[0].Text += " The other nodes have 1 on the diagonal and 0 on their edges, and play no part."
	}

	place := slices.Repeat([]int{-1}, g.N())
	for i, v := range witness {
		place[v] = i
	}
	eachPosition(g, func(u, v int) {
		value := "0"
		if place[u] >= 0 && place[v] >= 0 {
			value = o.at(place[u], place[v])
		} else if u == v {
			value = "1"
		}
		c.Entries = append(c.Entries, Entry{u + 1, v + 1, value})
	})
	cliques, omitted, err := maximalCliques(ctx, g, mostCliquesShown)
	for _, nodes := range cliques {
		c.Cliques = append(c.Cliques, Clique{numbered(nodes), o.bordered(nodes, place)})
	}
	c.CliquesOmitted = omitted
	return c, err
}

// bordered adds a column for each node of the clique that is outside the obstacle.
func (o obstacle) bordered(nodes, place []int) (factor [][]string) {
	var inside []int
	for _, v := range nodes {
		if place[v] >= 0 {
			inside = append(inside, place[v])
		}
	}
	slices.Sort(inside)
	var rows [][]string
	next := 0
	if len(inside) > 0 {
		rows = o.factor(inside)
		next = len(rows[0])
	}
	width := next + len(nodes) - len(inside)
	for _, v := range nodes {
		row := slices.Repeat([]string{"0"}, width)
		if place[v] >= 0 {
			copy(row, rows[slices.Index(inside, place[v])])
		} else {
			row[next] = "1"
			next++
		}
		factor = append(factor, row)
	}
	return factor
}

func (c *Counterexample) reason(nodes []int, edges [][2]int, text string, args ...any) {
	r := Reason{Nodes: numbered(nodes), Edges: [][2]int{}, Text: fmt.Sprintf(text, args...)}
	for _, e := range edges {
		r.Edges = append(r.Edges, [2]int{e[0] + 1, e[1] + 1})
	}
	c.Reasons = append(c.Reasons, r)
}

// cycle has ones everywhere but on the edge from its last node to its first.
func (c *Counterexample) cycle(nodes []int) obstacle {
	last := len(nodes) - 1
	var path [][2]int
	for i := range last {
		path = append(path, [2]int{nodes[i], nodes[i+1]})
	}
	closing := [][2]int{{nodes[0], nodes[last]}}
	u, v := c.Labels[nodes[0]], c.Labels[nodes[last]]
	c.Kind, c.Forced = "cycle", &Entry{nodes[0] + 1, nodes[last] + 1, "1"}
	c.reason(nodes, slices.Concat(path, closing), "The cycle %s has no chord. Its diagonal and its edges hold 1, but for X(%s, %s) = 0.", set(c.Labels, nodes), u, v)
	c.reason(nodes, path, "A completion would be the inner products of unit vectors, one for each node. Two with product 1 are equal, so all along this path they are the same vector.")
	c.reason(closing[0][:], closing, "That forces X(%s, %s) = 1, but it is given as 0. So there is no completion, not even a PSD one.", u, v)
	return obstacle{
		at: func(i, j int) string {
			if position(i, j) == [2]int{0, last} {
				return "0"
			}
			return "1"
		},
		factor: func(clique []int) [][]string {
			if slices.Equal(clique, []int{0, last}) {
				return [][]string{{"1", "0"}, {"0", "1"}}
			}
			return [][]string{{"1"}, {"1"}}
		},
	}
}

// diamond has the inner products of c = (0, 1), a = (1, 0), b = (1, 1) and d = (1, -1), in that order.
func (c *Counterexample) diamond(nodes []int) obstacle {
	nc, na, nb, nd := nodes[0], nodes[1], nodes[2], nodes[3]
	names := []any{c.Labels[nc], c.Labels[na], c.Labels[nb], c.Labels[nd]}
	c.Kind, c.Forced = "diamond", &Entry{nc + 1, nd + 1, "-1"}
	c.reason(nodes, [][2]int{{nc, na}, {nc, nb}, {na, nb}, {na, nd}, {nb, nd}},
		"Two triangles share the edge %[2]s–%[3]s, and %[1]s–%[4]s is missing. Each triangle is completely positive, and singular.", names...)
	c.reason(nodes[:3], [][2]int{{nc, na}, {nc, nb}, {na, nb}},
		"A completion would be the inner products of vectors, one for each node. In this triangle v(%[1]s) + v(%[2]s) − v(%[3]s) has length 0, so v(%[1]s) = v(%[3]s) − v(%[2]s).", names[:3]...)
	c.reason(nodes[1:], [][2]int{{na, nd}, {nb, nd}},
		"Multiply by v(%[4]s): X(%[1]s, %[4]s) = X(%[3]s, %[4]s) − X(%[2]s, %[4]s) = 0 − 1.", names...)
	c.reason([]int{nc, nd}, [][2]int{{nc, nd}},
		"So every PSD completion has X(%[1]s, %[4]s) = −1, and none is nonnegative.", names...)
	products := [4][4]string{{"1", "0", "1", "-1"}, {"0", "1", "1", "1"}, {"1", "1", "2", "0"}, {"-1", "1", "0", "2"}}
	withC := [4][]string{0: {"0", "1"}, 1: {"1", "0"}, 2: {"1", "1"}}
	withD := [4][]string{1: {"1/2", "1/2", "1/2", "1/2"}, 2: {"1", "1", "0", "0"}, 3: {"0", "0", "1", "1"}}
	return obstacle{
		at: func(i, j int) string { return products[i][j] },
		factor: func(clique []int) (rows [][]string) {
			triangle := withC
			if slices.Contains(clique, 3) {
				triangle = withD
			}
			for _, i := range clique {
				rows = append(rows, triangle[i])
			}
			return rows
		},
	}
}
