package exercise

import (
	"math"
	"math/cmplx"
	"slices"

	"cliquelab/solver/graph"
)

const (
	layoutMargin = 8
	// ampleClearance is the room, out of 100, that a node needs from an edge that passes it.
	ampleClearance = 7
)

// layOut places the nodes in the square from 0 to 100+100i. Of several minima of the stress it keeps
// the one with the most room, and then the fewest crossings.
func layOut(g *graph.Graph) []complex128 {
	if g.N() == 1 {
		return []complex128{50 + 50i}
	}
	r, hops := newRandom(0, "layout"), hopCounts(g)
	var best []complex128
	bestScore := math.Inf(-1)
	for try := 0; try < 4 || try < 40 && clearance(g, best) < ampleClearance; try++ {
		at := make([]complex128, g.N())
		for v := range at {
			at[v] = complex(float64(r.between(0, 9999)), float64(r.between(0, 9999))) / 2500
		}
		relax(at, hops)
		fit(at)
		if score := 4*min(clearance(g, at), ampleClearance) - float64(crossings(g, at)); best == nil || score > bestScore {
			best, bestScore = at, score
		}
	}
	return best
}

// hopCounts gives the distances in the graph, and 3 between its components.
func hopCounts(g *graph.Graph) [][]float64 {
	return mapped(upTo(g.N()), func(from int) []float64 {
		hops, seen := slices.Repeat([]float64{3}, g.N()), make([]bool, g.N())
		hops[from], seen[from] = 0, true
		for queue := []int{from}; len(queue) > 0; queue = queue[1:] {
			for _, v := range g.Neighbours(queue[0]) {
				if !seen[v] {
					hops[v], seen[v], queue = hops[queue[0]]+1, true, append(queue, v)
				}
			}
		}
		return hops
	})
}

// relax is stress majorisation: a node moves to the weighted mean of where the others would have it.
// Distances grow more slowly than hops, which bends paths and so fills the square.
func relax(at []complex128, hops [][]float64) {
	for range 50 {
		for u := range at {
			var sum complex128
			var weights float64
			for v := range at {
				if away := at[u] - at[v]; away != 0 {
					want := 0.25 + 0.75*hops[u][v]
					weight := 1 / (want * want)
					sum += scaled(at[v]+scaled(away, want/length(away)), weight)
					weights += weight
				}
			}
			if weights > 0 {
				at[u] = scaled(sum, 1/weights)
			}
		}
	}
}

// fit turns the drawing to where it can be largest, and stretches it, by up to a half more in one
// direction than in the other, to fill the square.
func fit(at []complex128) {
	box := func(turn complex128) (centre complex128, width, height float64) {
		xs := mapped(at, func(p complex128) float64 { return real(p * turn) })
		ys := mapped(at, func(p complex128) float64 { return imag(p * turn) })
		left, right, top, bottom := slices.Min(xs), slices.Max(xs), slices.Min(ys), slices.Max(ys)
		return complex((left+right)/2, (top+bottom)/2), right - left, bottom - top
	}
	best, least := complex128(1), math.Inf(1)
	for step := range 12 {
		turn := cmplx.Rect(1, float64(step)*math.Pi/24)
		if _, width, height := box(turn); max(width, height) < least {
			best, least = turn, max(width, height)
		}
	}
	centre, width, height := box(best)
	const side = 100 - 2*layoutMargin
	for v, p := range at {
		p = p*best - centre
		at[v] = complex(50+real(p)*side/max(width, least/1.5), 50+imag(p)*side/max(height, least/1.5))
	}
}

// clearance is the least distance from a node to an edge that it is not on, or half that to a node.
func clearance(g *graph.Graph, at []complex128) float64 {
	least := math.Inf(1)
	for _, e := range pairsOf(upTo(g.N())) {
		along := at[e[1]] - at[e[0]]
		least = min(least, length(along)/2)
		if along == 0 || !g.HasEdge(e[0], e[1]) {
			continue
		}
		for v, p := range at {
			if v != e[0] && v != e[1] {
				share := min(max(real((p-at[e[0]])/along), 0), 1)
				least = min(least, length(p-at[e[0]]-scaled(along, share)))
			}
		}
	}
	return least
}

func crossings(g *graph.Graph, at []complex128) (count int) {
	edges := slices.DeleteFunc(pairsOf(upTo(g.N())), func(e [2]int) bool { return !g.HasEdge(e[0], e[1]) })
	separates := func(e, f [2]int) bool {
		side := func(v int) float64 { return imag((at[v] - at[e[0]]) * cmplx.Conj(at[e[1]]-at[e[0]])) }
		return side(f[0])*side(f[1]) < -1e-6
	}
	for i, e := range edges {
		for _, f := range edges[:i] {
			if separates(e, f) && separates(f, e) {
				count++
			}
		}
	}
	return count
}

func scaled(p complex128, by float64) complex128 { return complex(real(p)*by, imag(p)*by) }

func length(p complex128) float64 { return math.Sqrt(real(p)*real(p) + imag(p)*imag(p)) }
