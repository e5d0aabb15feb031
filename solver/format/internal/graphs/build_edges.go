package graphs

import (
	"strings"

	"cliquelab/solver/format/internal/number"
	"cliquelab/solver/format/internal/scan"
)

// link is an edge whose ends may be declared later in the file.
type link struct {
	offset                 int
	source, target, weight string
}

// postpone keeps an edge until all nodes are known.
func (b *builder) postpone(l link) {
	b.fitsEdges(l.offset, len(b.links)+1)
	b.links = append(b.links, l)
}

// finishLinks adds the postponed edges, and finishes.
func (b *builder) finishLinks() (*Weighted, error) {
	b.keepGroups()
	for _, l := range b.links {
		for _, id := range [2]string{l.source, l.target} {
			if _, ok := b.index[id]; !ok {
				b.Failf(l.offset, scan.CodeInvalid, "this edge ends at %s, but no node has that id", scan.Quote(id))
				return nil, b.Err
			}
		}
		b.edge(l.offset, b.index[l.source], b.index[l.target], l.weight)
	}
	return b.finish()
}

// group is a node that holds other nodes. It is a vertex only if an edge ends at it.
type group struct {
	offset    int
	id, label string
}

// keepGroups makes vertices of the groups at which edges end.
func (b *builder) keepGroups() {
	if len(b.groups) == 0 {
		return
	}
	ends := map[string]bool{}
	for _, l := range b.links {
		ends[l.source], ends[l.target] = true, true
	}
	for _, g := range b.groups {
		if ends[g.id] {
			b.label(b.declare(g.offset, g.id), g.label)
			b.Warnf(g.offset, "an edge ends at the group %s, so it was kept as a node beside its members", scan.Quote(g.id))
		} else {
			b.Warnf(g.offset, "the group %s was left out; its members were kept", scan.Quote(g.id))
		}
	}
}

// nodeWeight notes a weight that no problem uses. Only 1 loses nothing by being left out.
func (b *builder) nodeWeight(offset int, text string) {
	if w, ok := graphNumber(text); !ok || w != 1 {
		b.weights.add(offset)
	}
}

// edge adds an edge with its weight as written, which is empty if it has none.
func (b *builder) edge(offset, u, v int, weight string) {
	w := number.Of(1)
	switch weight = strings.TrimSpace(weight); {
	case weight == "":
	case !b.Weighted:
		b.nodeWeight(offset, weight)
	default:
		value, ok := graphNumber(weight)
		if !ok {
			b.Failf(offset, scan.CodeInvalid, "the weight %s is not a finite number", scan.Quote(weight))
			return
		}
		w = number.Written(weight, value, b.Exact)
	}
	b.join(offset, u, v, w, weight != "")
}

// listing is what the file has said of one edge: its index, and in ways bit 0 if it was given with
// its lesser end first, and bit 1 for the reverse.
type listing struct {
	index int32
	ways  uint8
}

// join adds an edge. Given again in the same direction with a weight, it is a parallel edge.
func (b *builder) join(offset, u, v int, weight number.Number, weighted bool) {
	if b.mentions++; !b.fitsEdges(offset, b.mentions) {
		return
	}
	if u == v {
		b.loops.add(offset)
		return
	}
	way := uint8(1)
	if u > v {
		u, v, way = v, u, 2
	}
	key := [2]int32{int32(u), int32(v)} //nolint:gosec // both are below maxNodes
	edge := b.listed[key]
	switch {
	case edge.ways == 0:
		edge.index = int32(len(b.graph.Edges)) //nolint:gosec // below maxEdges
		if b.graph.Edges = append(b.graph.Edges, [2]int{u, v}); b.Weighted {
			b.graph.Weights = append(b.graph.Weights, weight)
		}
	case edge.ways&way == 0:
		if b.reversed.add(offset); b.Weighted && b.graph.Weights[edge.index].Float != weight.Float {
			b.Failf(max(offset, 0), scan.CodeInvalid, "the edge between %s and %s has the weight %v one way and %v the other; a cut needs one weight",
				scan.Quote(b.graph.Nodes[u].Label), scan.Quote(b.graph.Nodes[v].Label), b.graph.Weights[edge.index].Float, weight.Float)
		}
	case b.Weighted && weighted:
		b.parallel.add(offset)
		b.graph.Weights[edge.index] = b.graph.Weights[edge.index].Add(weight)
	default:
		b.repeats.add(offset)
	}
	b.listed[key] = listing{edge.index, edge.ways | way}
}
