package linalg

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

func symmetric(n int, entry func(i, j int) float64) (padded []float64, m *mat.SymDense) {
	stride := Padded(n)
	padded, m = make([]float64, stride*stride), mat.NewSymDense(n, nil)
	for i := range n {
		for j := range i + 1 {
			v := entry(i, j)
			padded[i*stride+j], padded[j*stride+i] = v, v
			m.SetSym(i, j, v)
		}
	}
	return padded, m
}

func TestPositivePartAgreesWithLAPACK(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	kinds := map[string]func(i, j int) float64{
		"random":   func(int, int) float64 { return rng.NormFloat64() },
		"zero":     func(int, int) float64 { return 0 },
		"rank one": func(i, j int) float64 { return float64((i + 1) * (j + 1)) },
		"repeated": func(i, j int) float64 { return float64(min((i-j)%3, 1)) - 0.25 },
		"graded":   func(i, j int) float64 { return rng.NormFloat64() * math.Pow(0.3, float64(i+j)) },
		"sparse":   func(int, int) float64 { return float64(rng.IntN(20) / 19) },
	}
	var e Eigen
	for name, entry := range kinds {
		for _, n := range []int{1, 2, 3, 8, 9, 17, 40, 65} {
			a, m := symmetric(n, entry)
			stride := Padded(n)
			f, got := make([]float64, len(a)), make([]float64, len(a))
			e.Tridiagonalise(a, n, stride)
			Product(got, f, f, n, n, e.PositivePart(f), stride, false)
			var peer mat.EigenSym
			var vectors mat.Dense
			peer.Factorize(m, true)
			peer.VectorsTo(&vectors)
			values := peer.Values(nil)
			for k := range n * n {
				want := 0.0
				for l, value := range values {
					want += max(value, 0) * vectors.At(k/n, l) * vectors.At(k%n, l)
				}
				if v := got[k/n*stride+k%n]; !(math.Abs(v-want) <= 1e-13*MaxAbs(values)) {
					t.Fatalf("%s, order %d: entry %d is %g, want %g", name, n, k, v, want)
				}
			}
		}
	}
}

func TestKernelsAgreeWithTheirPortableVersions(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	x := make([]float64, 400)
	for i := range x {
		x[i] = rng.NormFloat64()
	}
	fast, plain := slices.Clone(x), slices.Clone(x)
	tile(fast, x[3:], x[50:], 7, 16)
	tileGo(plain, x[3:], x[50:], 7, 16)
	fast[399] = reflectRow(fast[:24], x, x[30:], x[60:], 0.3, -2)
	plain[399] = reflectRowGo(plain[:24], x, x[30:], x[60:], 0.3, -2)
	sweep(fast[100:], x[:10], 16)
	sweepGo(plain[100:], x[:10], 16)
	reflectStrip(fast[300:], x[:11])
	reflectStripGo(plain[300:], x[:11])
	for n := range 20 {
		LongAddScaled(fast[200:], LongDot(x[:n], x[40:]), x[:n])
		AddScaled(plain[200:], Dot(x[:n], x[40:]), x[:n])
	}
	if !floats.EqualApprox(fast, plain, 1e-12) {
		t.Errorf("the kernels differ by %g", floats.Distance(fast, plain, math.Inf(1)))
	}
}

func BenchmarkPositivePart(b *testing.B) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, n := range []int{30, 100, 200} {
		a, m := symmetric(n, func(int, int) float64 { return rng.NormFloat64() })
		b.Run(fmt.Sprint("own/", n), func(b *testing.B) {
			var e Eigen
			work, f := slices.Clone(a), slices.Clone(a)
			for b.Loop() {
				copy(work, a)
				e.Tridiagonalise(work, n, Padded(n))
				e.PositivePart(f)
			}
		})
		b.Run(fmt.Sprint("gonum/", n), func(b *testing.B) {
			var e mat.EigenSym
			for b.Loop() {
				e.Factorize(m, true)
			}
		})
	}
}
