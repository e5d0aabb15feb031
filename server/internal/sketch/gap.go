package sketch

import (
	"context"
	"math"
	"slices"
	"strings"

	"cliquelab/solver/graph"
	"cliquelab/solver/qop"
)

const (
	// hornOrder is the least order at which a DNN matrix need not be completely positive.
	hornOrder  = 5
	largestGap = 64
)

// Graph returns the problem as the page draws it, and its graph.
func Graph(ctx context.Context, src Source) (*qop.Problem, *graph.Graph, error) {
	s, err := open(ctx, src)
	if err != nil {
		return nil, nil, err
	}
	d, err := s.drawing()
	if err != nil {
		return nil, nil, err
	}
	return s.shown, d.nodes, nil
}

// Gap is a problem whose DNN value is below its CPP value, with the proof. Vectors and matrices
// follow Nodes.
type Gap struct {
	Edited
	Nodes      []string   `json:"nodes"`
	Copositive [][]string `json:"copositive"`
	Matrix     [][]string `json:"matrix"`
	Product    string     `json:"product"`
	Point      []string   `json:"point"`
	Reasons    []string   `json:"reasons"`
}

// PlantGap rewrites the data so that a gap opens at the clique with the given nodes, or at the first
// that is large enough.
func PlantGap(ctx context.Context, src Source, labels []string) (*Gap, error) {
	var gap *Gap
	edited, err := rewrite(ctx, src, func(s *sketch) (err error) {
		gap, err = s.plantGap(labels)
		return err
	})
	if err != nil {
		return nil, err
	}
	gap.Edited = *edited
	return gap, nil
}

func (s *sketch) plantGap(labels []string) (*Gap, error) {
	chosen, err := s.resolve(labels, true)
	if err != nil {
		return nil, err
	}
	d, err := s.drawing()
	if err != nil {
		return nil, err
	}
	loose := s.looseEnds(d, d.edges)
	blocks := s.blocksToFill(slices.Concat(d.edges, d.zeros, loose))
	target, err := gapBlock(blocks, chosen, len(labels) > 0)
	if err != nil {
		return nil, err
	}
	nodes := append([]int{target.k}, target.own...)
	gap := describeGap(nodes, s.name, s.model.Maximize)

	// Blocks share the square of a cut node, so one of them carries the whole objective.
	objective := termsOf(s.model.Objective)
	for p := range objective {
		objective[p] = 0 // also the terms of fixed variables, which would shift the values
	}
	for _, r := range blocks {
		if r == target {
			r.horn(objective)
		} else {
			r.neutral(objective)
		}
	}
	target.objective = objective
	if !target.complete {
		s.note("The block was not a clique, so its missing edges were added.")
	}
	if len(blocks) > 1 {
		s.note("The other cliques were rewritten to cost 0 and to hold their nodes at 1, since their data could hide the gap.")
	}
	if len(loose) > 0 {
		s.note("Parts that did not reach the constant 1 were joined to it, since their optimum would otherwise be all zeros.")
	}
	return gap, s.replaceData(blocks)
}

func gapBlock(blocks []*recipe, chosen []int, named bool) (*recipe, error) {
	holds := func(r *recipe) bool { return within(chosen, append([]int{r.k}, r.own...)) }
	i := slices.IndexFunc(blocks, func(r *recipe) bool { return holds(r) && len(r.own)+1 >= hornOrder })
	switch {
	case named && (len(chosen) == 0 || !slices.ContainsFunc(blocks, holds)):
		return nil, refuse("These nodes are not one clique of the drawing.")
	case i < 0:
		return nil, refuse("This needs a clique of at least %d nodes, slacks aside: on 4 or fewer, every DNN matrix is completely positive.", hornOrder)
	case len(blocks[i].own) >= largestGap:
		return nil, tooLarge("This clique has %d nodes, and the example is written for up to %d.", len(blocks[i].own)+1, largestGap)
	}
	return blocks[i], nil
}

// onPentagon reports whether places i and j are neighbours on the cycle of the first five.
func onPentagon(i, j int) bool {
	step := max(i, j) - min(i, j)
	return max(i, j) < hornOrder && (step == 1 || step == hornOrder-1)
}

// hornEntry is the Horn matrix bordered by ones, which keeps it copositive.
func hornEntry(i, j int) float64 {
	if onPentagon(i, j) {
		return -1
	}
	return 1
}

// horn minimises x'Mx on sum(y²) <= 4k². The bound is quadratic because a linear equality would take
// a dimension, and with it the gap on five nodes.
func (r *recipe) horn(objective terms) {
	nodes := append([]int{r.k}, r.own...)
	ball := terms{}
	for i, u := range nodes {
		ball[pair{u, u}] = 1
		for j, v := range nodes {
			objective[pairOf(u, v)] += hornEntry(i, j)
		}
	}
	ball[pair{r.k, r.k}] = 1 - hornOrder
	r.add(ball, math.Inf(-1), 0)
}

// neutral states u² = v² and charges (u - v)² along the edges. In every cone it costs 0, whatever hangs
// below, and hands the separator's square on to each node.
func (r *recipe) neutral(objective terms) {
	for _, e := range r.edges {
		u, v := pair{e[0], e[0]}, pair{e[1], e[1]}
		objective[u]++
		objective[v]++
		objective[e] -= 2
		if !r.complete || e.has(r.k) {
			r.add(terms{v: 1, u: -1}, 0, 0)
		}
	}
}

func describeGap(nodes []int, name func(int) string, maximize bool) *Gap {
	gap := &Gap{Product: "-1", Point: slices.Repeat([]string{"0"}, len(nodes))}
	gap.Point[0], gap.Point[1] = "1", "1"
	for i, v := range nodes {
		m, x := make([]string, len(nodes)), make([]string, len(nodes))
		for j := range nodes {
			m[j], x[j] = number(hornEntry(i, j)), "0"
			if onPentagon(i, j) {
				x[j] = "3/5"
			} else if i == j && i < hornOrder {
				x[j] = "1"
			}
		}
		gap.Nodes, gap.Copositive, gap.Matrix = append(gap.Nodes, name(v)), append(gap.Copositive, m), append(gap.Matrix, x)
	}
	gap.Reasons = []string{
		"The clique's objective is x'Mx, where M is the Horn matrix: −1 around the pentagon " + strings.Join(gap.Nodes[:hornOrder], ", ") + ", and 1 elsewhere.",
		"M is copositive. Number the pentagon so that x5 ≥ x4: its part of x'Mx is (x1 − x2 + x3 + x4 − x5)² + 4 x2 x4 + 4 x3 (x5 − x4), which is at least 0 for x ≥ 0.",
		"So ⟨M, X⟩ ≥ 0 for every completely positive X. The point with " + gap.Nodes[0] + " and " + gap.Nodes[1] + " at 1 and the rest at 0 attains 0, the value of the QOP and the CPP.",
		"X has 1 on the pentagon's diagonal and 3/5 on its edges. It is feasible, and DNN: its least eigenvalue there is 1 − 0.6 × 1.618… > 0.",
		"Yet ⟨M, X⟩ = 5 − 10 × 3/5 = −1. So M separates X from the completely positive matrices, and the DNN value is −1 or less.",
	}
	if maximize {
		gap.Reasons = append(gap.Reasons, "The problem maximises −x'Mx, so its DNN value is 1 or more, above the CPP's 0.")
	}
	return gap
}
