package admm

import "cliquelab/solver/internal/dense"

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
		a.size, a.f, a.g = size, dense.Zeros(a.f, size), dense.Zeros(a.g, size)
		a.depth = min(memory, max(3, historySize/size))
		if need := a.depth * size; len(a.df) < need {
			a.df, a.dg = make([]float64, need*5/4), make([]float64, need*5/4)
		}
	}
	a.count, a.next, a.primed = 0, 0, false
}

// advance moves z, whose residual is f, to the next point, and reports whether that is a mixture.
func (a *anderson) advance(z, f []float64) bool {
	dense.LongAddScaled(z, 1, f)
	df, dg := a.df[a.next*a.size:][:len(z)], a.dg[a.next*a.size:][:len(z)]
	if a.primed {
		copy(df, f)
		dense.LongAddScaled(df, -1, a.f)
		copy(dg, z)
		dense.LongAddScaled(dg, -1, a.g)
	}
	copy(a.f, f)
	copy(a.g, z)
	if !a.primed {
		a.primed = true
		return false
	}
	a.count = min(a.count+1, a.depth)
	for i := range a.count {
		v := dense.LongDot(df, a.df[i*a.size:])
		a.gram[i*memory+a.next], a.gram[a.next*memory+i] = v, v
		a.rhs[i] += v
	}
	a.rhs[a.next] = dense.LongDot(df, f)
	a.next = (a.next + 1) % a.depth

	n, trace := a.count, 0.0
	for i := range n {
		copy(a.factor[i*n:][:n], a.gram[i*memory:])
		trace += a.gram[i*memory+i]
	}
	// The ridge also keeps the step short where the residual hardly changes.
	ridge := andersonRidge * (trace + dense.LongDot(f, f))
	for i := range n {
		a.factor[i*n+i] += ridge
	}
	if !dense.Cholesky(a.factor[:], n) {
		return false
	}
	a.mix = a.rhs
	dense.CholeskySolve(a.factor[:], n, a.mix[:])
	for i := range n {
		dense.LongAddScaled(z, -a.mix[i], a.dg[i*a.size:][:a.size])
	}
	return true
}

// retreat puts z at the last plain image and forgets the history.
func (a *anderson) retreat(z []float64) {
	copy(z, a.g)
	a.reset(a.size)
}
