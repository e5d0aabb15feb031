package rules

import (
	"context"
	"slices"
	"sync"

	"cliquelab/solver/internal/blocks"
	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/linalg/psd"
	"cliquelab/solver/qop"
)

// view is a clique without the nodes that a product (i, i) forces to zero, and the storage that the
// conditions work in.
type view struct {
	p     *clique.Problem
	facts Facts
	// sparse, unless nil, stands for the objective p.Q and for the dense test of PSD.
	sparse *Sparse
	zero   []bool
	// place is the index in nodes of each node that load has listed, and stale for the others.
	place []int

	nodes   []int
	entries []qop.Entry
	dense   psd.Matrix
	edges   [][2]int
	graph   blocks.Adjacency
	finder  blocks.Finder
}

var views = sync.Pool{New: func() any { return new(view) }}

func newView(ctx context.Context, p *clique.Problem, f Facts) *view {
	v := views.Get().(*view)
	v.p, v.facts, v.zero = p, f, slices.Grow(v.zero[:0], p.N)[:p.N]
	v.place = slices.Grow(v.place[:0], p.N)[:p.N]
	clear(v.zero)
	v.dense.Context = ctx
	for _, pair := range p.Products {
		if pair[0] == pair[1] {
			v.zero[pair[0]] = true
		}
	}
	return v
}

func (v *view) release() {
	v.p, v.sparse, v.dense.Context = nil, nil, nil
	views.Put(v)
}

// live reports whether neither node is forced to zero.
func (v *view) live(i, j int) bool { return !v.zero[i] && !v.zero[j] }

// objective returns the objective's live nonzero entries outside row and column skip, which may be
// clique.NoSeparator. The next call of objective or matrix overwrites them.
func (v *view) objective(skip int) []qop.Entry {
	v.entries = v.entries[:0]
	if v.sparse != nil {
		for _, e := range v.sparse.Objective {
			v.keep(e, skip)
		}
		return v.entries
	}
	for i := range v.p.N {
		for j := i; j < v.p.N; j++ {
			v.keep(qop.Entry{I: i, J: j, Value: v.p.Q[i*v.p.N+j]}, skip)
		}
	}
	return v.entries
}

// matrix is objective for the quadratic constraint k.
func (v *view) matrix(k, skip int) []qop.Entry {
	v.entries = v.entries[:0]
	for _, e := range v.p.Quadratic[k].Matrix {
		v.keep(e, skip)
	}
	return v.entries
}

func (v *view) keep(e qop.Entry, skip int) {
	if e.Value != 0 && e.I != skip && e.J != skip && v.live(e.I, e.J) {
		v.entries = append(v.entries, e)
	}
}

// support returns the live nodes of the linear equality k, in v.nodes.
func (v *view) support(k int) []int {
	v.nodes = v.nodes[:0]
	for _, t := range v.p.Linear[k] {
		if t.Coef != 0 && !v.zero[t.Index] {
			v.nodes = append(v.nodes, t.Index)
		}
	}
	return v.nodes
}

// load returns sign times the entries, as a dense matrix on the nodes that they name.
func (v *view) load(entries []qop.Entry, sign float64) *psd.Matrix {
	v.nodes = v.nodes[:0]
	for _, e := range entries {
		v.list(e.I)
		v.list(e.J)
	}
	slices.Sort(v.nodes)
	v.dense.Reset(len(v.nodes))
	for i, node := range v.nodes {
		v.dense.Nodes[i].Free, v.place[node] = v.p.Free[node], i
	}
	for _, e := range entries {
		v.dense.Set(v.place[e.I], v.place[e.J], sign*e.Value)
	}
	return &v.dense
}

// list adds a node to v.nodes unless it is there.
func (v *view) list(node int) {
	if at := v.place[node]; at >= len(v.nodes) || v.nodes[at] != node {
		v.place[node], v.nodes = len(v.nodes), append(v.nodes, node)
	}
}
