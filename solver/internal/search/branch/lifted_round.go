package branch

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/linalg"
)

// roundings is the number of points drawn from one matrix.
const roundings = 24

// rounder turns a DNN iterate into feasible points where that is easy: bounded variables under no
// constraints but exclusive pairs of binaries, and rows that choose one binary.
type rounder struct {
	p      *clique.Problem
	height []float64 // that of a binary, or 0
	// variables lists the nodes that are not slacks; rowsOf and rivals go by node.
	variables      []int
	rowsOf, rivals [][]int
	// crossing gives the binary that two rows share.
	crossing map[[2]int]int
	segments []int

	region region
	// x is the point, slope is Qx, and holder has the chosen node of each row, or -1.
	x, slope, best, factor, noise, score []float64
	holder, order                        []int
	move                                 []change
	work                                 int64
}

// newRounder returns nil if p has other constraints.
func newRounder(p *clique.Problem, s *shape) *rounder {
	if len(p.Quadratic) > 0 {
		return nil
	}
	o := &rounder{p: p, height: s.height, rowsOf: make([][]int, p.N), rivals: make([][]int, p.N), crossing: map[[2]int]int{}}
	for k, row := range p.Linear {
		if _, ok := segment(p, row); ok && s.slackOf[k] >= 0 {
			o.segments = append(o.segments, k)
			continue
		}
		total := 0.0
		for _, t := range row {
			if t.Index == p.Separator {
				total -= t.Coef
			}
		}
		for _, t := range row {
			if t.Index == p.Separator {
				continue
			}
			if s.isSlack[t.Index] || !(math.Abs(t.Coef*s.height[t.Index]/total-1) < 1e-12) {
				return nil
			}
			o.rowsOf[t.Index] = append(o.rowsOf[t.Index], len(o.holder))
		}
		o.holder = append(o.holder, -1)
	}
	for _, pair := range s.pairs {
		i, j := pair[0], pair[1]
		if i == j || s.height[i] == 0 || s.height[j] == 0 {
			return nil
		}
		o.rivals[i], o.rivals[j] = append(o.rivals[i], j), append(o.rivals[j], i)
	}
	for i, rows := range o.rowsOf {
		if i != p.Separator && !s.isSlack[i] {
			o.variables = append(o.variables, i)
		}
		if len(rows) == 2 {
			o.crossing[[2]int{rows[0], rows[1]}], o.crossing[[2]int{rows[1], rows[0]}] = i, i
		}
	}
	return o
}

// round returns the best of some local minima in the region, if it is below the cutoff, and the work
// spent. They start from normal samples with the mean and covariance that the matrix stands for.
func (o *rounder) round(matrix []float64, r region) (point []float64, work int64) {
	p, n := o.p, len(o.variables)
	if slices.ContainsFunc(o.variables, func(i int) bool { return r.upper[i]-r.lower[i] == infinity }) {
		return nil, 0
	}
	o.region, o.work = r, int64(n*n*n/6+10*n*n)
	mean := matrix[p.Separator*p.N:][:p.N]
	o.factorCovariance(matrix, mean)
	o.score, o.noise = linalg.Zeros(o.score, p.N), linalg.Zeros(o.noise, n)
	random, least := rand.New(rand.NewPCG(math.Float64bits(linalg.Dot(mean, mean)), 0)), r.cutoff
	for range roundings {
		for a, i := range o.variables {
			o.score[i] = mean[i] + linalg.LongDot(o.factor[a*n:][:a+1], o.noise)
		}
		o.work += int64(n*n + 200*n + p.N)
		if o.construct() {
			o.descend()
			if value := linalg.Dot(o.x, o.slope); value < least {
				least, o.best = value, append(o.best[:0], o.x...)
			}
		}
		for a := range o.noise {
			o.noise[a] = random.NormFloat64()
		}
	}
	if least == r.cutoff {
		return nil, o.work
	}
	for _, k := range o.segments {
		ends, _ := segment(p, p.Linear[k])
		if slices.Contains(o.variables, ends[1].Index) {
			ends[0], ends[1] = ends[1], ends[0]
		}
		o.best[ends[1].Index] = max(0, 1-o.best[ends[0].Index]/ends[0].Coef) * ends[1].Coef
	}
	return o.best, o.work
}

// factorCovariance sets factor to the Cholesky factor of X - xx', less its negligible pivots.
func (o *rounder) factorCovariance(matrix, mean []float64) {
	n := len(o.variables)
	o.factor = linalg.Zeros(o.factor, n*n)
	for a, i := range o.variables {
		row := o.factor[a*n:][:a+1]
		for b, j := range o.variables[:a+1] {
			row[b] = matrix[i*o.p.N+j] - mean[i]*mean[j]
		}
		variance := row[a]
		if pivot := linalg.CholeskyRow(o.factor, n, a); pivot > 1e-2*variance && variance > 0 {
			row[a] = math.Sqrt(pivot)
		} else {
			row[a] = infinity // The later rows get zeros in this column.
		}
	}
	for a := range n {
		if o.factor[a*n+a] == infinity {
			o.factor[a*n+a] = 0
		}
	}
}

// construct takes the binaries greedily by their scores, and reports whether the point is feasible.
func (o *rounder) construct() bool {
	p, r := o.p, o.region
	o.x, o.slope = linalg.Zeros(o.x, p.N), linalg.Zeros(o.slope, p.N)
	for k := range o.holder {
		o.holder[k] = -1
	}
	o.set(change{p.Separator, 1})
	o.order = o.order[:0]
	for _, i := range o.variables {
		v := min(max(o.score[i], r.lower[i]), r.upper[i])
		switch {
		case o.height[i] > 0 && r.upper[i] > 0:
			if o.order, o.score[i] = append(o.order, i), o.score[i]/o.height[i]; r.lower[i] > 0 {
				o.score[i] = infinity
			}
		case p.Integer[i]:
			o.set(change{i, math.Round(v)})
		default:
			o.set(change{i, v})
		}
	}
	slices.SortFunc(o.order, func(i, j int) int { return cmp.Compare(o.score[j], o.score[i]) })
	for _, i := range o.order {
		open := !slices.ContainsFunc(o.rowsOf[i], func(k int) bool { return o.holder[k] >= 0 }) &&
			!slices.ContainsFunc(o.rivals[i], func(j int) bool { return o.x[j] > 0 })
		wanted := o.score[i] > 0.5 || len(o.rowsOf[i])+len(o.rivals[i]) > 0
		if open && wanted {
			o.set(change{i, o.height[i]})
		} else if r.lower[i] > 0 {
			return false
		}
	}
	return !slices.Contains(o.holder, -1)
}
