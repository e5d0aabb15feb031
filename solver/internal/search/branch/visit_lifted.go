package branch

import (
	"cmp"
	"context"
	"math"
	"slices"

	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

const (
	// A region of n nodes may take regionWork + regionCube n³.
	regionWork, regionCube = 20_000_000, 400
	// A discrete split scores discreteWeight times its share of the error. A switch has no error of its own
	// in the objective, so it also scores fractionWeight times the largest share times its fraction.
	discreteWeight, fractionWeight = 2, 6
)

// visitLifted bounds a node by the DNN, and then discards or splits it.
func (s *Search) visitLifted(ctx context.Context, n *node) {
	t, size := s.byDNN, int64(s.m.p.N)
	if !s.propagate(n.box) {
		return
	}
	warm, _ := n.warm.(*liftedState)
	e := s.lifted.bound(ctx, region{box: s.m.nodeBox(n.box), cutoff: s.enough(), warm: warm, work: regionWork + regionCube*size*size*size})
	s.liftedWork += e.work + 20*size*size
	if e.lower > n.bound {
		n.bound = e.lower
	}
	if s.prune(t, n) {
		return
	}
	if e.warm != nil {
		n.warm, n.warmBytes = e.warm, e.warm.bytes()
	}
	if ctx.Err() != nil {
		t.dive = append(t.dive, n)
		return
	}
	if e.matrix == nil || n.bound == -infinity {
		t.setAside(n, "the DNN relaxation of some region gives no bound")
		t.seekUntil = 0
		return
	}
	x, shares := s.m.readMatrix(e.matrix, n.box)
	splits := s.m.discreteSplits(n.box, x, shares)
	if s.runHeuristics(ctx, n, x, len(splits) == 0, false); s.prune(t, n) {
		return
	}
	splits = append(splits, s.m.rangeSplits(n.box, x, shares)...)
	if len(splits) == 0 {
		s.splitBlindly(t, n, x)
		return
	}
	urgency := tolerance.Negligible + fractionWeight*slices.Max(shares)
	for k, c := range splits {
		if splits[k].score = c.share; c.discrete {
			splits[k].score = discreteWeight*c.share + urgency*min(c.halves[0].distance, c.halves[1].distance)
		}
	}
	best := slices.MaxFunc(splits, func(a, b split) int { return cmp.Compare(a.score, b.score) })
	s.branch(t, n, best, [2]float64{n.bound, n.bound})
}

// readMatrix returns the variables in the separator's column of X, and shares out among them what
// X - xx' adds to the objective and to each quadratic row.
func (m *model) readMatrix(matrix []float64, b box) (x, shares []float64) {
	p := m.p
	column := matrix[p.Separator*p.N : (p.Separator+1)*p.N]
	x, shares = m.point(column), make([]float64, len(m.variables))
	for i := range x {
		x[i] = min(max(x[i], b.lower[i]), b.upper[i])
	}
	charge := func(entries []qop.Entry) {
		total := 0.0
		errors := make([]float64, len(entries))
		for k, e := range entries {
			entry := matrix[e.I*p.N+e.J]
			errors[k] = math.Abs(e.Value * (entry - column[e.I]*column[e.J]))
			total += math.Abs(e.Value*entry) + errors[k]
		}
		for k, e := range entries {
			for _, node := range [2]int{e.I, e.J} {
				if i := m.VariableOf[node]; i >= 0 && errors[k] > tolerance.Doubtful*total {
					shares[i] += errors[k] / total
				}
			}
		}
	}
	charge(m.entries)
	for _, q := range p.Quadratic {
		charge(q.Matrix)
	}
	return x, shares
}
