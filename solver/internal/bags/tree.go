package bags

import (
	"slices"

	"cliquelab/solver/internal/blocks"
	"cliquelab/solver/qop"
)

// Tree is a forest of bags, each after all those below it. It is a recursion.Tree. Every product of
// the objective and every row lies within one bag, and the bags that hold a variable are connected.
type Tree struct {
	Bags []Bag
	// Owner is, by variable, the highest bag that holds it, or -1 for a fixed variable.
	Owner []int
}

// Bag is a set of variables, with the part of the model that belongs to it.
type Bag struct {
	// Variables has the separator's first, and then the bag's own. Each part is in increasing order.
	Variables []int
	// Shared is the size of the separator. It is 0 just if Parent is -1.
	Shared, Parent int
	Children       []int
	// Cost holds the terms of the objective, and Rows the rows, that lie within the bag and have one
	// of its own variables. The objective's constant and rows without variables belong to no bag.
	Cost qop.Polynomial
	Rows []int
}

// Separator lists the variables that the bag shares with its parent.
func (b *Bag) Separator() []int { return b.Variables[:b.Shared] }

// Own lists the variables that no higher bag holds.
func (b *Bag) Own() []int { return b.Variables[b.Shared:] }

// Len is the number of bags.
func (t *Tree) Len() int { return len(t.Bags) }

// Parent is -1 for a bag at the top.
func (t *Tree) Parent(b int) int { return t.Bags[b].Parent }

// Children lists the bags directly below b, in increasing order.
func (t *Tree) Children(b int) []int { return t.Bags[b].Children }

// Largest is the number of variables in the largest bag.
func (t *Tree) Largest() int {
	largest := 0
	for b := range t.Bags {
		largest = max(largest, len(t.Bags[b].Variables))
	}
	return largest
}

// Cuts returns the bags at which the trees of the forest begin, and last the number of bags.
func (t *Tree) Cuts() []int {
	cuts, highest := []int{0}, 0
	for b := range t.Bags {
		if highest = max(highest, t.Bags[b].Parent); highest <= b {
			cuts = append(cuts, b+1)
		}
	}
	return cuts
}

// Between returns the bags from one cut to another, numbered from 0. It has no Owner.
func (t *Tree) Between(from, to int) *Tree {
	part := &Tree{Bags: slices.Clone(t.Bags[from:to])}
	for b := range part.Bags {
		part.Bags[b].Children = nil
	}
	for b := range part.Bags {
		if bag := &part.Bags[b]; bag.Parent >= 0 {
			bag.Parent -= from
			part.Bags[bag.Parent].Children = append(part.Bags[bag.Parent].Children, b)
		}
	}
	return part
}

// Holders lists the bags of each variable, in increasing order.
func (t *Tree) Holders() [][]int {
	holders := make([][]int, len(t.Owner))
	for b := range t.Bags {
		for _, v := range t.Bags[b].Variables {
			holders[v] = append(holders[v], b)
		}
	}
	return holders
}

// Together reports whether one bag holds all the variables, none of which is fixed.
func (t *Tree) Together(variables []int) bool {
	if len(variables) == 0 {
		return true
	}
	b := t.Lowest(variables)
	return !slices.ContainsFunc(variables, func(v int) bool {
		_, shared := slices.BinarySearch(t.Bags[b].Separator(), v)
		return !shared && t.Owner[v] != b
	})
}

// Lowest returns the lowest owner of the variables. If any bag holds them all, that one does.
func (t *Tree) Lowest(variables []int) int {
	b := len(t.Bags)
	for _, v := range variables {
		b = min(b, t.Owner[v])
	}
	return b
}

// Decompose finds the tree of bags in near-linear time. The bags are the blocks of the correlative
// graph where those are complete, and otherwise the cliques of a chordal extension of the block.
func Decompose(m *Model) *Tree {
	n := len(m.Variables)
	edges, inLongRow := correlativeEdges(m)
	var (
		graph  blocks.Adjacency
		finder blocks.Finder
	)
	graph.Set(n, edges)
	found := finder.Find(&graph, nil)
	// A block's head is an own variable of a later block, unless it is the root of its component.
	lastBlock := make([]int, n)
	for k, block := range found {
		for _, v := range block {
			lastBlock[v] = k
		}
	}
	t := &Tree{Bags: make([]Bag, 0, len(found))}
	e := eliminator{graph: &graph, kept: inLongRow, place: make([]int, n), work: eliminationWork + eliminationWorkEach*n}
	for k, block := range found {
		if m.Fixed(block[0]) {
			continue
		}
		t.Bags = e.appendBags(t.Bags, block)
		if top := &t.Bags[len(t.Bags)-1]; lastBlock[block[0]] == k {
			top.Shared = 0
			slices.Sort(top.Variables)
		}
	}
	t.link(m)
	return t
}

// correlativeEdges joins the variables of each product and of each row. A long row gets only a cycle,
// which gives the same blocks, and its variables are marked.
func correlativeEdges(m *Model) (edges [][2]int, inLongRow []bool) {
	edges, inLongRow = make([][2]int, 0, len(m.Objective.Quadratic)), make([]bool, len(m.Variables))
	for _, p := range m.Objective.Quadratic {
		if p.I != p.J {
			edges = append(edges, [2]int{p.I, p.J})
		}
	}
	var variables []int
	for _, row := range m.Rows {
		variables = AppendVariables(variables[:0], row.Body)
		if len(variables) > widest {
			edges = blocks.AppendCycle(edges, variables)
			for _, v := range variables {
				inLongRow[v] = true
			}
			continue
		}
		for k, v := range variables {
			for _, u := range variables[:k] {
				edges = append(edges, [2]int{u, v})
			}
		}
	}
	return edges, inLongRow
}

// link fills in a tree whose bags have only their variables.
func (t *Tree) link(m *Model) {
	t.Owner = slices.Repeat([]int{-1}, len(m.Variables))
	for b := range t.Bags {
		for _, v := range t.Bags[b].Own() {
			t.Owner[v] = b
		}
	}
	for b := range t.Bags {
		bag := &t.Bags[b]
		if bag.Parent = -1; bag.Shared > 0 {
			bag.Parent = t.Lowest(bag.Separator())
			t.Bags[bag.Parent].Children = append(t.Bags[bag.Parent].Children, b)
		}
	}
	linear := deal(m.Objective.Linear, len(t.Bags), func(term qop.Term) int { return t.Owner[term.Index] })
	products := deal(m.Objective.Quadratic, len(t.Bags), func(p qop.Product) int { return min(t.Owner[p.I], t.Owner[p.J]) })
	for b := range t.Bags {
		t.Bags[b].Cost = qop.Polynomial{Linear: linear[b], Quadratic: products[b]}
	}
	var variables []int
	for k, row := range m.Rows {
		if variables = AppendVariables(variables[:0], row.Body); len(variables) > 0 {
			bag := &t.Bags[t.Lowest(variables)]
			bag.Rows = append(bag.Rows, k)
		}
	}
}

// deal sorts items into n lists that share one array, and keeps their order.
func deal[T any](items []T, n int, list func(T) int) [][]T {
	counts, lists, all := make([]int, n), make([][]T, n), make([]T, len(items))
	for _, item := range items {
		counts[list(item)]++
	}
	for k, count := range counts {
		lists[k], all = all[:0:count], all[count:]
	}
	for _, item := range items {
		k := list(item)
		lists[k] = append(lists[k], item)
	}
	return lists
}

// Merged returns the tree in which each bag with joins(b) has become part of its parent, and for each
// bag of t the index of the bag that now holds it.
func (t *Tree) Merged(m *Model, joins func(b int) bool) (merged *Tree, index []int) {
	merged, index = &Tree{}, slices.Repeat([]int{-1}, len(t.Bags))
	for b := range t.Bags {
		if bag := &t.Bags[b]; bag.Parent < 0 || !joins(b) {
			index[b] = len(merged.Bags)
			merged.Bags = append(merged.Bags, Bag{Variables: slices.Clone(bag.Variables), Shared: bag.Shared})
		}
	}
	for b := len(t.Bags) - 1; b >= 0; b-- {
		if index[b] < 0 {
			index[b] = index[t.Bags[b].Parent]
			into := &merged.Bags[index[b]]
			into.Variables = append(into.Variables, t.Bags[b].Own()...)
		}
	}
	for b := range merged.Bags {
		slices.Sort(merged.Bags[b].Own())
	}
	merged.link(m)
	return merged, index
}
