package branch

import (
	"context"
	"math"
	"slices"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/dnn/admm"
	"cliquelab/solver/internal/dnn/face"
	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/search/unlifted"
)

const (
	// liftedCheck is the number of iterations between two bounds, and liftedRound the number of
	// bounds between two searches for cuts.
	liftedCheck, liftedRound = 15, 3
	// liftedStall is the share of the distance to the cutoff that two rounds must cover for a region
	// to be worth more iterations than a branching.
	liftedStall = 0.2
	// liftedRough is the error, in such distances, above which an iterate is too rough to be cut off.
	liftedRough = 3
	// liftedPatience bounds the rounds that a region gets merely because its iterate is above the cutoff.
	liftedPatience = 12
)

// region asks for a bound on the clique within propagated bounds on its nodes.
type region struct {
	box
	// cutoff is a bound that is enough to discard the region, or infinity.
	cutoff float64
	// warm is the state of an enclosing region, or nil.
	warm *liftedState
	work int64
}

// estimate is a safe bound on a region, infinite if that is empty, and the work that it took.
type estimate struct {
	lower float64
	// matrix approximates xx' until the next call, or is nil. With it comes a state to resume from.
	matrix []float64
	warm   *liftedState
	work   int64
}

// lifted bounds a region by its DNN relaxation with cuts, solved by ADMM from the parent's iterate.
type lifted struct {
	p     *clique.Problem
	shape *unlifted.Shape
	// scaling and units are the same for all regions, so that iterates carry over.
	scaling face.Scaling
	units   admm.Units
	// products holds every entry that vanishes at the root, once probed is set.
	products [][2]int
	probed   bool

	regional regional
	face     face.Reduction
	program  admm.Program
	engine   admm.Solver
	cuts     liftedCuts
	// wide is the iterate on the region's nodes, and matrix its part on the clique's.
	wide, matrix []float64
	x, dual      []float64
}

// newLifted returns the DNN relaxation of p's regions, or nil if p is too large for it.
func newLifted(p *clique.Problem, shape *unlifted.Shape) *lifted {
	if !face.Fits(p) {
		return nil
	}
	l := &lifted{p: p, shape: shape, products: slices.Clone(p.Products)}
	l.scaling.Choose(p)
	// The search holds a concave coordinate at one of its bounds, which makes it a binary here too.
	for _, row := range p.Linear {
		if ends, ok := unlifted.Segment(p, row); ok && l.shape.Height[ends[0].Index] == ends[0].Coef {
			l.products = append(l.products, [2]int{ends[0].Index, ends[1].Index})
		}
	}
	l.cuts.choose(p, l.shape, l.scaling.Upper)
	return l
}

func (l *lifted) bound(ctx context.Context, r region) estimate {
	out := estimate{lower: -infinity}
	if !l.probed {
		l.probe(ctx)
		out.work += l.face.Work()
	}
	q := l.regional.pose(l, r)
	out.work += int64(q.N) * int64(30*q.N+20*len(q.Linear)+2*q.N*len(q.Quadratic))
	outcome := l.face.Find(ctx, q, l.regional.scale, false)
	if outcome == face.Infeasible {
		out.lower = infinity
	}
	if outcome != face.Reduced || !l.program.Load(q, &l.face, l.regional.scale, l.regional.upper, l.units) {
		return out
	}
	l.units = l.program.Units()
	l.cuts.reset(l, r, r.warm)
	if !l.start(r.warm) {
		return out
	}
	l.wide = linalg.Zeros(l.wide, q.N*q.N)
	out.lower = l.converge(ctx, r.cutoff, max(r.work-out.work, r.work/2))
	out.work += l.engine.Work
	if out.lower >= r.cutoff {
		return out
	}
	l.engine.Matrix(l.wide)
	if !(linalg.MaxAbs(l.wide) < infinity) {
		return out
	}
	l.matrix = l.matrix[:0]
	for i := range l.p.N {
		l.matrix = append(l.matrix, l.wide[i*q.N:][:l.p.N]...)
	}
	out.matrix, out.warm = l.matrix, l.save()
	return out
}

// probe finds the entries that vanish at the root, which is too costly to repeat in every region.
func (l *lifted) probe(ctx context.Context) {
	root := *l.p
	root.Products = l.products
	if l.face.Find(ctx, &root, l.scaling.Scale, true) != face.Reduced {
		return
	}
	l.products, l.probed = nil, true
	for j := range root.N {
		for i := range j + 1 {
			if l.face.Vanishes(i, j) && (i == j || (!l.face.Zero(i) && !l.face.Zero(j))) {
				l.products = append(l.products, [2]int{i, j})
			}
		}
	}
}

// converge iterates and cuts until the bound reaches the cutoff or stalls, and returns it.
func (l *lifted) converge(ctx context.Context, cutoff float64, work int64) float64 {
	best := -infinity
	// These are the bounds and the iterates' objectives at the ends of the last two rounds.
	var bounds, values [2]float64
	for round := 0; ; round++ {
		var m admm.Measures
		for range liftedRound {
			l.engine.Iterate(ctx, liftedCheck, work)
			m = l.engine.Measure()
			if best = max(best, m.Bound); best >= cutoff || l.engine.Work >= work || ctx.Err() != nil {
				return best
			}
		}
		distance := cutoff - best
		if math.IsInf(cutoff, 1) {
			distance = max(math.Abs(best), l.program.Unit) * assumedGap
		}
		doubt := math.Abs(m.Primal-best) + m.ViolationCost
		if round >= len(bounds) {
			stalled := !(best-bounds[0] > liftedStall*distance)
			short := m.Primal+m.ViolationCost < cutoff && doubt < distance
			if stalled && (short || round >= liftedPatience) || short && math.Abs(m.Primal-values[0]) < liftedStall*(distance-doubt) {
				return best
			}
		}
		bounds, values = [2]float64{bounds[1], best}, [2]float64{values[1], m.Primal}
		if added := doubt < liftedRough*distance && l.cuts.separate(l); !added && doubt < liftedStall*distance {
			return best
		}
	}
}
