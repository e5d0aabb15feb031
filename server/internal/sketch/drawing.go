package sketch

import (
	"context"
	"errors"
	"maps"
	"slices"

	"cliquelab/solver"
	"cliquelab/solver/graph"
)

var errTooManyEdges = tooLarge("This graph has too many edges to be drawn, so edit its text instead.")

// drawing is the graph that the page shows.
type drawing struct {
	// nodes has every node of the matrix form, slacks included.
	nodes *graph.Graph
	// edges lists the edges between variables and the constant, and has is their set.
	edges []pair
	has   map[pair]bool
	// fill is the set of edges that the solver adds, and zeros lists those of them that the text
	// has as terms with the coefficient 0. They are in nodes, but not in edges.
	fill  map[pair]bool
	zeros []pair
	// node gives the node of each variable that is not fixed, and of the constant.
	node map[int]int
}

// drawing takes the graph from the solver's first event, so that the two cannot disagree.
func (s *sketch) drawing() (*drawing, error) {
	if s.drawn != nil {
		return s.drawn, nil
	}
	ctx, cancel := context.WithCancel(s.ctx)
	defer cancel()
	var structure *solver.Structure
	_, err := solver.Solve(ctx, s.shown, solver.Options{Threads: 1, OnEvent: func(e solver.Event) {
		if e.Structure != nil {
			structure = e.Structure
			cancel()
		}
	}})
	if structure == nil {
		return nil, errors.Join(err, errors.New("the solver gave no structure"))
	}
	if structure.EdgesOmitted {
		return nil, errTooManyEdges
	}
	d := &drawing{has: map[pair]bool{}, fill: map[pair]bool{}, node: map[int]int{one: 0}}
	for node := range s.shown.N {
		if v := s.shown.VariableOf(node); v >= 0 {
			d.node[v] = node
		}
	}
	all := slices.Concat(structure.Aggregated, structure.Correlative)
	for i, e := range all {
		all[i] = [2]int{e[0] - 1, e[1] - 1}
		if p, ok := s.between(all[i]); ok && !d.has[p] {
			d.edges, d.has[p] = append(d.edges, p), true
		}
	}
	written := setOf(slices.Collect(maps.Values(s.zeroTerms())))
	for _, e := range structure.Fill {
		e = [2]int{e[0] - 1, e[1] - 1}
		if p, ok := s.between(e); ok {
			if d.fill[p] = true; written[p] {
				d.zeros, all = append(d.zeros, p), append(all, e)
			}
		}
	}
	d.nodes = graph.New(s.shown.N, all)
	s.drawn = d
	return d, nil
}

// between turns an edge of nodes into one of variables, unless an end is a slack.
func (s *sketch) between(e [2]int) (pair, bool) {
	a, b := s.shown.VariableOf(e[0]), s.shown.VariableOf(e[1])
	return pairOf(a, b), (a >= 0 || e[0] == 0) && (b >= 0 || e[1] == 0)
}

// label is what the page calls a variable's node.
func (s *sketch) label(d *drawing, v int) string {
	if node, ok := d.node[v]; ok && v != one {
		return s.shown.Node(node).Label
	}
	return s.name(v)
}

// blocksOf returns the blocks of a graph on the constant and n variables, in the order of [graph.Graph.Blocks].
func blocksOf(n int, edges []pair) [][]int {
	shifted := make([][2]int, len(edges))
	for i, e := range edges {
		shifted[i] = [2]int{e[0] + 1, e[1] + 1}
	}
	var blocks [][]int
	for _, nodes := range graph.New(n+1, shifted).Blocks() {
		block := make([]int, len(nodes))
		for i, node := range nodes {
			block[i] = node - 1
		}
		blocks = append(blocks, block)
	}
	return blocks
}

func withoutConstant(edges []pair) []pair {
	return slices.DeleteFunc(slices.Clone(edges), func(e pair) bool { return e.has(one) })
}

func pairCount(n int) int { return n * (n - 1) / 2 }

func pairsOf(nodes []int) (pairs []pair) {
	for i, a := range nodes {
		for _, b := range nodes[i+1:] {
			pairs = append(pairs, pairOf(a, b))
		}
	}
	return pairs
}

// extension returns the edges of the smallest block-clique extension, unless they are too many.
func (d *drawing) extension() ([][2]int, bool) {
	missing := 0
	for _, block := range d.nodes.Blocks() {
		missing += pairCount(len(block))
	}
	ends := 0
	for node := range d.nodes.N() {
		ends += len(d.nodes.Neighbours(node))
	}
	if missing-ends/2 > mostNewEdges {
		return nil, false
	}
	return d.nodes.Fill(), true
}
