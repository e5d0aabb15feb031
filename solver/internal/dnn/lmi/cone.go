package lmi

import (
	"math"
	"slices"

	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/tolerance"
)

// cone holds the Nesterov-Todd scaling of a pair (s, z): a map T with Ts = inv(T')z = lambda. On
// the matrix part it is S -> tSt' and lambda is diagonal; on the rest it multiplies by d.
type cone struct {
	r, packed int
	t, tt     []float64 // t and its transpose
	eigen     []float64 // the diagonal of lambda's matrix part
	d, lambda []float64 // for the entries after the matrix part
	a, b, c   []float64 // scratch of order r
}

func (k *cone) reset(r, length int) {
	k.r, k.packed = r, Packed(r)
	for _, m := range []*[]float64{&k.t, &k.tt, &k.a, &k.b, &k.c} {
		*m = linalg.Zeros(*m, r*r)
	}
	k.eigen = linalg.Zeros(k.eigen, r)
	k.d, k.lambda = linalg.Zeros(k.d, length-k.packed), linalg.Zeros(k.lambda, length-k.packed)
	for i := range r {
		k.t[i*r+i], k.tt[i*r+i], k.eigen[i] = 1, 1, 1
	}
	for i := range k.d {
		k.d[i], k.lambda[i] = 1, 1
	}
}

// degree returns the barrier parameter of the cone.
func (k *cone) degree() int { return k.r + len(k.d) }

// complementarity returns s'z, free of cancellation.
func (k *cone) complementarity() float64 {
	return linalg.Dot(k.eigen, k.eigen) + linalg.Dot(k.lambda, k.lambda)
}

// identity sets the zero vector v to the centre of the cone.
func (k *cone) identity(v []float64) {
	for i := range k.r {
		v[Position(i, i)] = 1
	}
	for i := range k.d {
		v[k.packed+i] = 1
	}
}

// contains reports whether v is in the interior of the cone.
func (k *cone) contains(v []float64) bool {
	Unpack(k.a, v, k.r)
	return linalg.Definite(k.a, k.r) && !slices.ContainsFunc(v[k.packed:], func(x float64) bool { return x <= 0 })
}

// scale sets out = Tv.
func (k *cone) scale(out, v []float64) { k.apply(out, v, k.t) }

// adjoint sets out = T'v.
func (k *cone) adjoint(out, v []float64) { k.apply(out, v, k.tt) }

func (k *cone) apply(out, v, t []float64) {
	r, at := k.r, k.packed
	Unpack(k.a, v, r)
	linalg.MulTransposed(k.b, t, k.a, r)
	packProduct(out, k.b, t, r)
	for i, d := range k.d {
		out[at+i] = d * v[at+i]
	}
}

// packProduct sets v to the svec of ab', which is symmetric.
func packProduct(v, a, b []float64, r int) {
	at := 0
	for i := range r {
		row := a[i*r : i*r+r]
		for j := range i {
			v[at] = math.Sqrt2 * linalg.Dot(row, b[j*r:])
			at++
		}
		v[at] = linalg.Dot(row, b[i*r:])
		at++
	}
}

// affine sets q = -lambda, the value of ds + dz in the scaled space that aims at complementarity.
func (k *cone) affine(q []float64) {
	clear(q[:k.packed])
	for i, l := range k.eigen {
		q[Position(i, i)] = -l
	}
	for i, l := range k.lambda {
		q[k.packed+i] = -l
	}
}

// correct adds to q the solution x of lambda o x = mu e - ds o dz, with o the Jordan product.
func (k *cone) correct(q []float64, mu float64, ds, dz []float64) {
	r, at := k.r, 0
	Unpack(k.a, ds, r)
	Unpack(k.b, dz, r)
	linalg.MulTransposed(k.c, k.a, k.b, r)
	for i := range r {
		for j := range i {
			q[at] -= math.Sqrt2 * (k.c[i*r+j] + k.c[j*r+i]) / (k.eigen[i] + k.eigen[j])
			at++
		}
		q[at] += (mu - k.c[i*r+i]) / k.eigen[i]
		at++
	}
	for i, l := range k.lambda {
		q[at+i] += (mu - ds[at+i]*dz[at+i]) / l
	}
}

// linearStep returns the longest step up to limit that keeps the entries after the matrix part of
// lambda + step v nonnegative.
func (k *cone) linearStep(v []float64, limit float64) float64 {
	for i, l := range k.lambda {
		if x := v[k.packed+i]; l+limit*x < 0 {
			limit = -l / x
		}
	}
	return limit
}

// matrixStep is linearStep for the matrix part. It errs on the short side.
func (k *cone) matrixStep(v []float64, limit float64) float64 {
	Unpack(k.a, v, k.r)
	if k.inside(limit) {
		return limit
	}
	low, high := limit/2, limit
	for !k.inside(low) {
		if low, high = low/2, low; !(low > tolerance.ShortestStep) {
			return 0
		}
	}
	for range bisections {
		if middle := (low + high) / 2; k.inside(middle) {
			low = middle
		} else {
			high = middle
		}
	}
	return low
}

func (k *cone) inside(step float64) bool {
	k.move(k.b, step)
	return linalg.Definite(k.b, k.r)
}

// move sets m to lambda plus step times the scratch matrix a.
func (k *cone) move(m []float64, step float64) {
	for i, v := range k.a {
		m[i] = step * v
	}
	for i, l := range k.eigen {
		m[i*k.r+i] += l
	}
}

// update moves the scaling by a step along scaled directions. With the new pair LL' and MM', and
// M'L = U diag(eigen) V', t becomes diag(eigen)^(-1/2) U'M't. Working in the old scaled space
// keeps both factorisations well conditioned however small the gap is.
func (k *cone) update(step float64, ds, dz []float64) bool {
	r := k.r
	Unpack(k.a, ds, r)
	k.move(k.b, step)
	Unpack(k.a, dz, r)
	k.move(k.c, step)
	if !linalg.Cholesky(k.b, r) || !linalg.Cholesky(k.c, r) {
		return false
	}
	linalg.Transpose(k.a, k.b, r)
	linalg.Transpose(k.t, k.c, r)
	linalg.MulTransposed(k.b, k.a, k.t, r)
	linalg.OrthogonaliseRows(k.b, r, tolerance.Cancelled)
	for i := range r {
		row := k.b[i*r : i*r+r]
		k.eigen[i] = math.Sqrt(linalg.Dot(row, row))
		factor := 1 / (k.eigen[i] * math.Sqrt(k.eigen[i]))
		for j := range row {
			row[j] *= factor
		}
	}
	linalg.MulTransposed(k.a, k.b, k.c, r)
	linalg.MulTransposed(k.t, k.a, k.tt, r)
	linalg.Transpose(k.tt, k.t, r)
	for i, l := range k.lambda {
		s, z := l+step*ds[k.packed+i], l+step*dz[k.packed+i]
		k.lambda[i] = math.Sqrt(s * z)
		k.d[i] *= k.lambda[i] / s
	}
	return true
}
