package face

import (
	"math"
	"slices"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/dnn/lmi"
	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/tolerance"
)

// Bounds are lower bounds in the caller's units, or minus infinity.
type Bounds struct {
	// Proved holds up to rounding. Whatever the multipliers leave over is charged at the nodes' ranges.
	Proved float64
	// Nearly also lets the terms at a node without a range be wrong by the multipliers' own relative
	// error. A ray of zero cost leaves no better. Unlike a small residual, it depends on no scale.
	Nearly float64
}

// Bound makes bounds from any dual iterate z of Program, and stops once it has proved goal. upper is
// Ranges.Upper. With weight 1 they bound the objective, and with 0 a positive bound shows that no X is
// feasible. Without a separator a bound is 0 or minus infinity.
func (r *Reduction) Bound(z, upper []float64, weight, goal float64) Bounds {
	best := Bounds{math.Inf(-1), math.Inf(-1)}
	r.radius = r.radius[:0]
	for a, i := range r.nodes {
		r.radius = append(r.radius, max(upper[i]/r.scale[i], tolerance.LeastRadius)+math.Abs(r.centre[a]))
	}
	// Any multipliers of the right signs will do. Where Z is singular, it may help to shrink them all,
	// or to leave out ever more of those that tend to zero.
	largest := linalg.MaxAbs(z)
	for k := range 9 {
		factor, share := 1.0, 0.0
		if k == 1 {
			factor -= tolerance.DNNSatisfying / 2
		} else if k > 1 {
			share = tolerance.IdleMultiplier * math.Pow10(2*(k-2))
		}
		value := r.loadDual(z, weight, factor, share*largest)
		if !(value*r.Unit > best.Proved) {
			continue
		}
		if bound := (value - r.loss(false)) * r.Unit; bound > best.Proved {
			best.Proved, best.Nearly = bound, max(best.Nearly, bound)
		}
		if best.Proved >= goal {
			break
		}
		if bound := (value - max(0, r.loss(true))) * r.Unit; bound > best.Nearly {
			best.Nearly = bound
		}
	}
	return best
}

// dualEntry is an entry of the svec of Z, with the sizes of its terms from the objective and from
// the multipliers. signed says that W is nonnegative there, and sign is that row's part of value.
type dualEntry struct {
	value, cost, multipliers, sign float64
	signed                         bool
}

// loadDual returns the dual value of factor times the multipliers in z that exceed least, and sets
// r.dual to Z. The unknowns are entries of W, so the objective is at least that value plus <Z, W>.
func (r *Reduction) loadDual(z []float64, weight, factor, least float64) float64 {
	g := &r.Program
	packed := lmi.Packed(g.Order)
	r.dual = linalg.Zeros(r.dual, packed)
	value, size := weight*g.Offset, math.Abs(weight*g.Offset)
	for u, k := range r.open {
		c := weight * g.C[u] / g.F.Row(k)[0].Value
		r.dual[k] = dualEntry{value: c, cost: math.Abs(c)}
	}
	for k, m := range z {
		row := g.F.Row(k)
		if k < packed && r.equalities.RowOf[k] == none || k == len(z)-1 && r.p.Separator == clique.NoSeparator {
			continue
		}
		if m *= factor; math.Abs(m) <= least || k >= packed && m < 0 {
			m = 0
		}
		value, size = value-g.H[k]*m, size+math.Abs(g.H[k]*m)
		if k < packed {
			r.dual[k] = dualEntry{value: m, multipliers: math.Abs(m)}
		}
		for _, e := range row {
			d, term := &r.dual[r.open[e.Column]], m*e.Value/g.F.Row(r.open[e.Column])[0].Value
			d.value, d.multipliers = d.value-term, d.multipliers+math.Abs(term)
			if k >= packed && len(row) == 1 && e.Value > 0 && g.H[k] <= 0 && (g.H[k] == 0 || m == 0) {
				d.signed, d.sign = true, d.sign+term
			}
		}
	}
	return value - tolerance.Rounding*size
}

// loss bounds -<Z, W>. If Z is PSD once shift/reach² is added at each coordinate with a range, and
// lift at the separator, that is at most their number times shift, plus lift.
func (r *Reduction) loss(nearly bool) float64 {
	loss, count, least, most := math.Inf(1), 0.0, math.Inf(1), 0.0
	if nearly && !slices.Contains(r.radius, math.Inf(1)) {
		return loss
	}
	for a, radius := range r.radius {
		if r.ranged(a) {
			count, least, most = count+1, min(least, radius*radius), max(most, radius*radius)
		}
	}
	largest := 0.0
	for _, d := range r.dual {
		largest = max(largest, d.cost+d.multipliers)
	}
	loss = r.lift(0, nearly)
	last := 8 * float64(len(r.nodes)) * largest * most // Z is diagonally dominant by then.
	for shift := tolerance.Epsilon * largest * least; shift > 0 && shift*count < loss && shift < last; shift *= 8 {
		loss = min(loss, shift*count+r.lift(shift, nearly))
	}
	return loss
}

// ranged reports whether coordinate a has a finite range and is not the separator.
func (r *Reduction) ranged(a int) bool {
	return r.radius[a] < tolerance.Horizon && (a > 0 || r.p.Separator == clique.NoSeparator)
}

// lift returns the least addition to the separator's entry that makes the shifted Z PSD, or infinity.
func (r *Reduction) lift(shift float64, nearly bool) float64 {
	n, rooted := len(r.nodes), r.p.Separator != clique.NoSeparator
	r.matrix = linalg.Zeros(r.matrix, n*n)
	doubt := func(d dualEntry) float64 { return tolerance.Cancelled*d.cost + tolerance.DNNFeasible*d.multipliers }
	flat := func(a int) bool { return r.matrix[a*n+a] == 0 && (a > 0 || !rooted) }
	for a, radius := range r.radius {
		d := r.dual[lmi.Position(a, a)]
		v := d.value - tolerance.Rounding*(d.cost+d.multipliers)
		if r.ranged(a) {
			v += shift / (radius * radius)
		} else if nearly && math.IsInf(radius, 1) {
			v += doubt(d)
		}
		r.matrix[a*n+a] = v
	}
	for a := range n {
		for b := range a {
			d := r.dual[lmi.Position(a, b)]
			// A zero on the diagonal needs a row of zeros, but for what the sign of W's entry covers.
			switch {
			case !flat(a) && !flat(b):
				r.matrix[a*n+b] = d.value / math.Sqrt2
			case d.cost+d.multipliers == 0, nearly && math.Abs(d.value) <= doubt(d):
			case !d.signed || d.value+d.sign < tolerance.Rounding*(d.cost+d.multipliers) && d.cost+d.multipliers > d.sign:
				return math.Inf(1)
			}
		}
	}
	for a := range n {
		if flat(a) {
			r.matrix[a*n+a] = 1
		}
	}
	// Definite leaves its pivots on the diagonal, from the last row up. The first entry is a Schur
	// complement only if every other pivot is positive.
	definite := linalg.Definite(r.matrix, n)
	for a := 1; a < n; a++ {
		if !(r.matrix[a*n+a] > 0) {
			return math.Inf(1)
		}
	}
	switch {
	case rooted && !math.IsNaN(r.matrix[0]):
		return -r.matrix[0] + tolerance.Rounding*math.Abs(r.matrix[0])
	case definite:
		return 0
	}
	return math.Inf(1)
}
