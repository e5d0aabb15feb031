package dnn

import (
	"math"
	"slices"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/tolerance"
)

// moveCoordinates chooses those of the next attempt from the last iterate x, which may be nil, and
// reports whether they differ enough. No choice changes the DNN.
func (r *run) moveCoordinates(x []float64, attempt int) bool {
	switch {
	case r.unproved && r.widen():
		return true
	case x == nil:
		return false
	case attempt >= maxRecentrings && r.smallResiduals && r.recentre(x): // Rescaling could chase a zero for ever.
		return true
	}
	return r.rescale(x) || !r.smallResiduals && r.solution.Status == Unknown && r.widen() || r.recentre(x)
}

// widen raises the scales to the ranges, once: the solution may lie far beyond what the iterates have
// seen. A node without a range rises as far as any other.
func (r *run) widen() (moved bool) {
	if r.widened || r.centre != nil {
		return false
	}
	r.widened = true
	scale := r.scaling.Scale
	for i, upper := range r.scaling.Upper {
		if upper > worthRescaling*scale[i] && upper < tolerance.Horizon {
			scale[i], moved = linalg.PowerOfTwo(upper), true
			r.growth = max(r.growth, scale[i]/r.firstScale[i])
		}
	}
	for i, upper := range r.scaling.Upper {
		if math.IsInf(upper, 1) && r.mayGrow && (moved || r.unproved) {
			scale[i], moved = r.firstScale[i]*r.growth, true
		}
	}
	return moved
}

// rescale moves the scales towards the sizes in x. Only an iterate with small residuals is believed
// when it says that a node is small.
func (r *run) rescale(x []float64) (moved bool) {
	if r.centre != nil {
		return false
	}
	for i, old := range r.scaling.Scale {
		size, most := math.Sqrt(x[i*r.p.N+i]), r.scaling.Upper[i]
		if math.IsInf(most, 1) {
			if most = old; r.mayGrow {
				most = r.firstScale[i] * r.growth
			}
		}
		if i == r.p.Separator || r.reduction.Zero(i) || most == 0 || math.IsNaN(size) || (size < old && !r.smallResiduals) {
			continue
		}
		size = linalg.PowerOfTwo(min(max(size, old/rescaleLimit), most))
		r.scaling.Scale[i] = size
		moved = moved || max(size/old, old/size) >= worthRescaling
	}
	return moved
}

// recentre centres the coordinates at the mean of x, and scales them to its spread. A feasible set or an
// objective that is small beside its distance from 0 is then seen at its own size. Along a flat direction
// the spread only mirrors the old scale, so every scale falls.
func (r *run) recentre(x []float64) bool {
	n, separator := r.p.N, r.p.Separator
	if r.recentrings++; r.recentrings > maxRecentrings || separator == clique.NoSeparator || r.solution.Status != Unknown || r.unproved ||
		r.interiorWork() > cheapInterior || !(linalg.MaxAbs(x) <= math.MaxFloat64) {
		return false
	}
	r.centre = slices.Clone(x[separator*n:][:n])
	for i, old := range r.scaling.Scale {
		if spread := math.Sqrt(max(0, x[i*n+i]-r.centre[i]*r.centre[i])); i != separator && !r.reduction.Zero(i) {
			r.scaling.Scale[i] = linalg.PowerOfTwo(min(max(spread, old/rescaleLimit), old/leastShrink))
		}
	}
	return true
}
