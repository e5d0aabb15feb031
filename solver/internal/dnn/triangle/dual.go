package triangle

import (
	"math"

	"cliquelab/solver/internal/tolerance"
)

// bound returns the lower bound that the dual matrix S = uu' + vv' gives, whatever u and v are:
// <A, Y> >= <A - S, Y>, which is a mean of the entries of A - S on which Y may be positive.
func (s *simplex) bound(u, v vector) float64 {
	least := math.Inf(1)
	for i := range s.order {
		for j := range i + 1 {
			if !s.apart[i][j] {
				uu, vv := u[i]*u[j], v[i]*v[j]
				least = min(least, s.a[i][j]-uu-vv-tolerance.Rounding*(s.size[i][j]+math.Abs(uu)+math.Abs(vv)))
			}
		}
	}
	return least
}

// dual returns the factors of a PSD matrix S with Sy = 0 that is nowhere above M = A - value. It
// equals M on the support of y, and is as small as it can be elsewhere.
func (s *simplex) dual(best *point) (u, v vector) {
	m := func(i, j int) float64 {
		if s.apart[i][j] || max(i, j) >= s.order {
			return math.Inf(1)
		}
		return s.a[i][j] - best.value
	}
	root := func(x float64) float64 { return math.Sqrt(max(x, 0)) }
	// The weights fall from i to k.
	y, i, j, k := &best.y, 0, 1, 2
	if y[j] > y[i] {
		i, j = j, i
	}
	if y[k] > y[j] {
		j, k = k, j
	}
	if y[j] > y[i] {
		i, j = j, i
	}
	switch {
	case y[k] > 0: // M itself is PSD. Factor it on j and k, and Sy = 0 gives the rest.
		if m(k, k) > m(j, j) {
			j, k = k, j
		}
		if u[j] = root(m(j, j)); u[j] > 0 {
			u[k] = m(j, k) / u[j]
		}
		v[k] = root(m(k, k) - u[k]*u[k])
		u[i], v[i] = -(u[j]*y[j]+u[k]*y[k])/y[i], -v[k]*y[k]/y[i]
	case y[j] > 0:
		if u[j] = root(m(j, j)); u[j] > 0 {
			u[i] = -u[j] * y[j] / y[i]
			u[k] = min(max(0, m(i, k)/u[i]), m(j, k)/u[j])
		}
	case m(j, k) < 0:
		if ratio := root(m(j, j)) / root(m(k, k)); ratio > 0 && !math.IsInf(ratio, 1) {
			u[j], u[k] = root(-m(j, k)*ratio), -root(-m(j, k)/ratio)
		}
	}
	return u, v
}
