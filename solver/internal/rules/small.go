package rules

import "cliquelab/solver/internal/blocks"

const maxSmall = 4

func largeBlock(v *view) fault {
	count := 0
	for i := range v.p.N {
		if v.signed(i) {
			count++
		}
	}
	if count <= maxSmall {
		return fault{}
	}
	v.graph.Set(v.p.N, v.aggregated())
	for _, block := range v.finder.Find(&v.graph, v.p.Free) {
		v.nodes = v.nodes[:0]
		for _, i := range block {
			if v.signed(i) {
				v.nodes = append(v.nodes, i)
			}
		}
		if len(v.nodes) > maxSmall {
			return fault{why: "One block has {value}: {nodes}.", value: float64(len(v.nodes))}
		}
	}
	return fault{}
}

func (v *view) signed(i int) bool { return !v.zero[i] && !v.p.Free[i] }

// aggregated returns a graph with the same blocks as the aggregated graph of the live nodes.
func (v *view) aggregated() [][2]int {
	v.edges = v.edges[:0]
	for _, e := range v.objective(keepAll) {
		v.edges = append(v.edges, [2]int{e.I, e.J})
	}
	for k := range v.p.Quadratic {
		for _, e := range v.matrix(k, keepAll) {
			v.edges = append(v.edges, [2]int{e.I, e.J})
		}
	}
	for _, pair := range v.p.Products {
		if v.live(pair[0], pair[1]) {
			v.edges = append(v.edges, pair)
		}
	}
	for k := range v.p.Linear {
		v.edges = blocks.AppendCycle(v.edges, v.support(k))
	}
	return v.edges
}
