package dnn

import (
	"math"
	"slices"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/tolerance"
)

// The three ways to better coordinates. None changes the DNN, and each reports whether it moved far.

// widen raises the scales, once, when small residuals were not confirmed by a bound: the solution
// may lie far beyond what the iterates have seen.
func (r *run) widen() bool {
	if !r.unproved || r.widened {
		return false
	}
	r.widened, r.centre = true, nil
	for i, upper := range r.scaling.Upper {
		if math.IsInf(upper, 1) && r.mayGrow {
			upper = r.firstScale[i] * rescaleLimit
		}
		if upper > 0 && upper < tolerance.Horizon {
			r.scaling.Scale[i] = linalg.PowerOfTwo(upper)
		}
	}
	return true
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
				most = r.firstScale[i] * rescaleLimit
			}
		}
		if i == r.p.Separator || r.reduction.Zero(i) || most == 0 || math.IsNaN(size) || (size < old && !r.credible) {
			continue
		}
		size = linalg.PowerOfTwo(min(max(size, old/rescaleLimit), most))
		r.scaling.Scale[i] = size
		moved = moved || max(size/old, old/size) >= worthRescaling
	}
	return moved
}

// zoom centres the coordinates at the mean of x, and scales them to its spread. A feasible set or an
// objective that is small beside its distance from 0 is then seen at its own size. Along a flat direction
// the spread only mirrors the old scale, so every scale falls.
func (r *run) zoom(x []float64) bool {
	n, separator := r.p.N, r.p.Separator
	if r.zooms++; r.zooms > maxZooms || separator == clique.NoSeparator || r.solution.Status != Unknown || r.unproved ||
		r.interiorWork() > cheapInterior || !(linalg.MaxAbs(x) <= math.MaxFloat64) {
		return false
	}
	r.centre = slices.Clone(x[separator*n:][:n])
	for i, old := range r.scaling.Scale {
		if spread := math.Sqrt(max(0, x[i*n+i]-r.centre[i]*r.centre[i])); i != separator && !r.reduction.Zero(i) {
			r.scaling.Scale[i] = linalg.PowerOfTwo(min(max(spread, old/rescaleLimit), old/leastZoom))
		}
	}
	return true
}
