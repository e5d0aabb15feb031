package solver

import (
	"encoding/binary"
	"math"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/qop"
)

// memoKey spells out data bit for bit. Each list follows its length, so equal keys mean equal data.
type memoKey []byte

func (k *memoKey) ints(values ...int) {
	for _, v := range values {
		*k = binary.AppendVarint(*k, int64(v))
	}
}

func (k *memoKey) floats(values ...float64) {
	for _, v := range values {
		*k = binary.LittleEndian.AppendUint64(*k, math.Float64bits(v))
	}
}

func (k *memoKey) flags(values ...bool) {
	for _, v := range values {
		if *k = append(*k, 0); v {
			(*k)[len(*k)-1] = 1
		}
	}
}

func (k *memoKey) entries(matrix []qop.Entry) {
	k.ints(len(matrix))
	for _, e := range matrix {
		k.ints(e.I, e.J)
		k.floats(e.Value)
	}
}

func (k *memoKey) constraints(p *clique.Problem) {
	k.ints(p.N, p.Separator, len(p.Linear), len(p.Products), len(p.Quadratic))
	k.flags(p.Free...)
	k.flags(p.Integer...)
	for _, row := range p.Linear {
		k.ints(len(row))
		for _, term := range row {
			k.ints(term.Index)
			k.floats(term.Coef)
		}
	}
	for _, pair := range p.Products {
		k.ints(pair[:]...)
	}
	for _, row := range p.Quadratic {
		k.flags(row.Inequality)
		k.entries(row.Matrix)
	}
}

// writeKey sets w.key to all that the first visit to the clique in hand reads: the run's settings,
// the clique's own problem, its children's values, and the nodes' names, which events quote.
func (w *worker) writeKey() {
	w.key = w.key[:0]
	k := &w.key
	k.flags(w.options.CrossCheck, w.stream != nil, w.detailed(), w.problem.N <= sparseOnly)
	k.ints(int(w.round.relaxing), int(w.round.scouting), w.clique.Separator)

	var own clique.Problem
	k.entries(w.tree.Sparse(w.index, &own))
	k.constraints(&own)
	for _, node := range w.clique.Nodes {
		label := w.problem.Node(node).Label
		k.ints(node, len(label))
		*k = append(*k, label...)
	}
	for _, child := range w.clique.Children {
		below := &w.outcomes[child]
		k.ints(w.attachmentOf(child))
		k.flags(below.exact)
		for _, value := range below.worths {
			k.floats(value.one.lower, value.one.upper, value.zero.lower, value.zero.upper, value.slack)
		}
	}
}
