package sdpa

import (
	"context"
	"fmt"
	"slices"

	"cliquelab/solver/format/internal/scan"
	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/tree"
	"cliquelab/solver/qop"
)

// block is the part of the relaxation on some nodes. Its data count those from 0, the
// separator first.
type block struct {
	nodes     []int
	objective []qop.Entry
	linear    [][]qop.Term
	products  [][2]int
	quadratic []clique.Quadratic
	// X = V W V', where basis holds the rows of V. W is X on the nodes that are kept.
	basis []sparseRow
	kept  []int
	// first numbers W's first row among those of all blocks.
	first int
}

// blocksOf returns a block for each clique, children first, or one block for the whole. The
// objective's constant is left out.
func blocksOf(p *qop.Problem, whole bool) ([]*block, error) {
	if whole && p.N > maxOrder {
		return nil, &scan.Error{Code: scan.CodeTooLarge,
			Message: fmt.Sprintf(`one block of %d nodes is above the limit of %d; try "sdpa-cliques"`, p.N, maxOrder)}
	}
	t := tree.Build(context.Background(), p)
	var blocks []*block
	var sub clique.Problem
	for c, found := range t.Cliques {
		if len(found.Nodes) > maxOrder {
			return nil, &scan.Error{Code: scan.CodeTooLarge,
				Message: fmt.Sprintf("a clique of %d nodes is above the limit of %d", len(found.Nodes), maxOrder)}
		}
		t.Subproblem(c, &sub)
		switch {
		case !whole:
			blocks = append(blocks, &block{nodes: found.Nodes})
			blocks[c].take(&sub, firstIntegers(sub.N))
		case c == 0:
			blocks = append(blocks, &block{nodes: firstIntegers(p.N)})
			fallthrough
		default:
			blocks[0].take(&sub, found.Nodes)
		}
	}
	// A node that is forced to zero is so in every block: the news travels up the tree, then down.
	zero := make([]bool, p.N)
	for _, b := range blocks {
		b.reduce(p, zero)
	}
	for _, b := range slices.Backward(blocks) {
		b.reduce(p, zero)
	}
	return blocks, nil
}

func firstIntegers(n int) []int {
	list := make([]int, n)
	for i := range list {
		list[i] = i
	}
	return list
}

// take copies a clique's data, with its node i at place[i].
func (b *block) take(sub *clique.Problem, place []int) {
	entry := func(i, j int, v float64) qop.Entry {
		return qop.Entry{I: min(place[i], place[j]), J: max(place[i], place[j]), Value: v}
	}
	for at, v := range sub.Q {
		if i, j := at/sub.N, at%sub.N; v != 0 && i <= j {
			b.objective = append(b.objective, entry(i, j, v))
		}
	}
	for _, terms := range sub.Linear {
		terms = slices.Clone(terms)
		for k := range terms {
			terms[k].Index = place[terms[k].Index]
		}
		b.linear = append(b.linear, terms)
	}
	for _, pair := range sub.Products {
		if e := entry(pair[0], pair[1], 0); e.I == e.J {
			b.linear = append(b.linear, []qop.Term{{Index: e.I, Coef: 1}})
		} else {
			b.products = append(b.products, [2]int{e.I, e.J})
		}
	}
	for _, q := range sub.Quadratic {
		q.Matrix = slices.Clone(q.Matrix)
		for k, e := range q.Matrix {
			q.Matrix[k] = entry(e.I, e.J, e.Value)
		}
		b.quadratic = append(b.quadratic, q)
	}
}

// reduce finds the face: a'x = 0 lifts to Xa = 0, so X = V W V' with V spanning the null space.
// It reads and extends the set of nodes that are zero.
func (b *block) reduce(p *qop.Problem, zero []bool) {
	for again := true; again; {
		var e echelon
		for i, v := range b.nodes {
			if zero[v] {
				e.insert(sparseRow{i: 1})
			}
		}
		again = false
		for _, terms := range b.linear {
			row := sparseRow{}
			for _, t := range terms {
				if !zero[b.nodes[t.Index]] {
					row[t.Index] = t.Coef
				}
			}
			again = b.markZeros(p, row, zero) || again
			e.insert(row)
		}
		b.basis, b.kept = e.nullSpace(len(b.nodes))
		for _, pivot := range e.pivots {
			solved := sparseRow{pivot: -1}
			for k, v := range b.basis[pivot] {
				solved[b.kept[k]] = v
			}
			again = b.markZeros(p, solved, zero) || again
		}
	}
}

// markZeros reports whether row = 0 forces a further node to zero, as it does if it has one term
// or is a sum of nonnegative nodes with coefficients of one sign.
func (b *block) markZeros(p *qop.Problem, row sparseRow, zero []bool) (found bool) {
	var rises, falls bool
	for i, v := range row {
		free := len(row) > 1 && isFreeNode(p, b.nodes[i])
		rises, falls = rises || free || v > 0, falls || free || v < 0
	}
	if rises && falls {
		return false
	}
	for i := range row {
		found, zero[b.nodes[i]] = found || !zero[b.nodes[i]], true
	}
	return found
}

func isFreeNode(p *qop.Problem, node int) bool { return p.Nodes != nil && p.Nodes[node].Free }

// The limits on the nodes of one block, and on the terms of the relaxation.
const (
	maxOrder = 2000
	maxTerms = 10_000_000
)
