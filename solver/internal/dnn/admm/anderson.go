package admm

import (
	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/tolerance"
)

// anderson accelerates a fixed-point iteration z -> g(z) by the mixture of recent images whose
// residuals f = g - z cancel best.
type anderson struct {
	size, depth, count, next int
	primed                   bool
	f, g                     []float64 // the last residual and image
	df, dg                   []float64 // their recent changes, one after another
	gram, factor             [memory * memory]float64
	rhs, mix                 [memory]float64
}

func (a *anderson) reset(size int) {
	if size != a.size {
		a.size, a.f, a.g = size, linalg.Zeros(a.f, size), linalg.Zeros(a.g, size)
		a.depth = min(memory, max(3, historySize/size))
		if need := a.depth * size; len(a.df) < need {
			a.df, a.dg = make([]float64, need*5/4), make([]float64, need*5/4)
		}
	}
	a.count, a.next, a.primed = 0, 0, false
}

// advance moves z, whose residual is f, to the next point, and reports whether that is a mixture.
func (a *anderson) advance(z, f []float64) bool {
	if !a.primed {
		linalg.LongAddScaled(z, 1, f)
		copy(a.f, f)
		copy(a.g, z)
		a.primed = true
		return false
	}
	a.count = min(a.count+1, a.depth)
	var products [memory]float64
	fit, squares := 0.0, 0.0
	for from := 0; from < len(z); from += block {
		to := min(from+block, len(z))
		df := a.record(z[from:to], f[from:to], from)
		for i := range a.count {
			products[i] += linalg.LongDot(df, a.df[i*a.size+from:])
		}
		fit, squares = fit+linalg.LongDot(df, f[from:]), squares+linalg.LongDot(f[from:to], f[from:])
	}
	for i, v := range products[:a.count] {
		a.gram[i*memory+a.next], a.gram[a.next*memory+i] = v, v
		a.rhs[i] += v
	}
	a.rhs[a.next] = fit
	a.next = (a.next + 1) % a.depth

	n, trace := a.count, 0.0
	for i := range n {
		copy(a.factor[i*n:][:n], a.gram[i*memory:])
		trace += a.gram[i*memory+i]
	}
	// The ridge also keeps the step short where the residual hardly changes.
	ridge := tolerance.AndersonRidge * (trace + squares)
	for i := range n {
		a.factor[i*n+i] += ridge
	}
	if !linalg.Cholesky(a.factor[:], n) {
		return false
	}
	a.mix = a.rhs
	linalg.CholeskySolve(a.factor[:], n, a.mix[:])
	for from := 0; from < len(z); from += block {
		for i := range n {
			linalg.LongAddScaled(z[from:], -a.mix[i], a.dg[i*a.size:][from:min(from+block, len(z))])
		}
	}
	return true
}

// record takes the plain step on one block, stores its changes, and returns that of the residual.
func (a *anderson) record(z, f []float64, from int) []float64 {
	df, dg := a.df[a.next*a.size+from:][:len(z)], a.dg[a.next*a.size+from:][:len(z)]
	linalg.LongAddScaled(z, 1, f)
	copy(df, f)
	linalg.LongAddScaled(df, -1, a.f[from:][:len(z)])
	copy(dg, z)
	linalg.LongAddScaled(dg, -1, a.g[from:][:len(z)])
	copy(a.f[from:], f)
	copy(a.g[from:], z)
	return df
}

// retreat puts z at the last plain image and forgets the history.
func (a *anderson) retreat(z []float64) {
	copy(z, a.g)
	a.reset(a.size)
}
