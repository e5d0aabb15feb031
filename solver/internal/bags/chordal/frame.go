package chordal

import (
	"math"

	"cliquelab/solver/internal/bags"
	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/tolerance"
)

// farRange is the width, relative to the size of the nearby point, from which a range says nothing of
// where the solution is.
const farRange = 1e3

// frame gives each variable the coordinate u = (x - centre) / radius, which changes no value. A binary
// variable has u = ±1. reach bounds the size of u in the DNN.
type frame struct{ centre, radius, reach []float64 }

func newFrame(m *bags.Model, near []float64) frame {
	n := len(m.Variables)
	f := frame{make([]float64, n), make([]float64, n), make([]float64, n)}
	// A bound that was rounded to a whole number need not hold in the relaxation.
	rounded := false
	for v := range n {
		rounded = rounded || m.Variables[v].Integer && !m.Binary(v) && !m.Fixed(v)
	}
	for v := range n {
		hull, r := m.Hull(v), m.Implied[v]
		if rounded || m.Binary(v) {
			r = hull
		}
		at := min(max(0, r.Lower), r.Upper)
		if near != nil {
			at = near[v]
		}
		switch size, width := max(1, math.Abs(at)), r.Upper-r.Lower; {
		case m.Fixed(v):
			f.centre[v], f.radius[v] = hull.Lower, 1
		case hull.Upper-hull.Lower <= 4*size:
			f.centre[v], f.radius[v] = hull.Lower/2+hull.Upper/2, hull.Upper/2-hull.Lower/2
		case width <= farRange*size && width >= size/farRange:
			f.centre[v], f.radius[v] = r.Lower/2+r.Upper/2, linalg.PowerOfTwo(width/2)
		default:
			f.centre[v], f.radius[v] = at, linalg.PowerOfTwo(size)
		}
		f.reach[v] = max(r.Upper-f.centre[v], f.centre[v]-r.Lower, 0) / f.radius[v]
		f.reach[v] = max(f.reach[v], tolerance.Epsilon)
	}
	return f
}
