package psd_test

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"cliquelab/solver/internal/linalg/psd"
)

// inUnits loads a with each variable in a random unit from 1e-40 to 1e40.
func inUnits(r *rand.Rand, a mat.Symmetric) *psd.Matrix {
	m, unit := new(psd.Matrix), make([]float64, a.SymmetricDim())
	m.Reset(len(unit))
	for i := range unit {
		unit[i] = math.Pow(10, 80*r.Float64()-40)
		for j := range i + 1 {
			m.Set(i, j, a.At(i, j)*unit[i]*unit[j])
		}
	}
	return m
}

func TestSingularMatricesInAnyUnits(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for trial := range 3000 {
		n := 2 + r.IntN(25)
		rank := 1 + r.IntN(n-1)
		factor := mat.NewDense(n, rank, nil)
		factor.Apply(func(_, _ int, _ float64) float64 { return r.NormFloat64() }, factor)
		var a mat.SymDense
		a.SymOuterK(1, factor)
		if m := inUnits(r, &a); !m.IsPSD() || len(m.Rows) != rank || len(m.Products) != 0 {
			t.Fatalf("trial %d: rank %d gave %d rows and the products %v", trial, rank, len(m.Rows), m.Products)
		}
		for i := range n {
			a.SetSym(i, i, a.At(i, i)*(1-1e-10))
		}
		if inUnits(r, &a).IsPSD() {
			t.Fatalf("trial %d: accepted an eigenvalue of -1e-10", trial)
		}
	}
}

func TestIsPSDAgreesWithEigenvalues(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	for range 20000 {
		a := mat.NewSymDense(1+r.IntN(4), nil)
		for i := range a.SymmetricDim() {
			a.SetSym(i, i, float64(r.IntN(4)))
			for j := range i {
				a.SetSym(i, j, float64(r.IntN(3)-1))
			}
		}
		var eigen mat.EigenSym
		eigen.Factorize(a, false)
		if want := slices.Min(eigen.Values(nil)) > -1e-9; inUnits(r, a).IsPSD() != want {
			t.Fatalf("want %v for\n%v", want, mat.Formatted(a))
		}
	}
}

func TestNonFiniteIsNotPSD(t *testing.T) {
	for _, bad := range []float64{math.NaN(), math.Inf(1), math.Inf(-1)} {
		for j := range 2 {
			var m psd.Matrix
			m.Reset(2)
			m.Set(0, j, bad)
			if m.IsPSD() || m.Split(psd.None, true) {
				t.Errorf("accepted %v at (0, %d)", bad, j)
			}
		}
	}
}

// (x - c)^2 - r is PSD only if r <= 0, however far c lies.
func TestFarSquaresAreToldApart(t *testing.T) {
	for _, c := range []struct {
		centre, constant float64
		rank             int
	}{{1e6, 1e12 - 1, -1}, {1e6, 1e12, 1}, {1e6, 1e12 + 1, 2}, {1e6, 999999999999.99, -1}, {123456.7, 15241556774.89, 1}} {
		var m psd.Matrix
		m.Reset(2)
		m.Set(0, 0, c.constant)
		m.Set(0, 1, -c.centre)
		m.Set(1, 1, 1)
		rank := -1
		if m.Split(psd.None, false) {
			rank = len(m.Rows) + len(m.Products)
		}
		if rank != c.rank {
			t.Errorf("%+v: rank %d", c, rank)
		}
	}
}

// countdown is a context that ends at a given check.
type countdown struct {
	context.Context
	checks, last int
}

func (c *countdown) Err() error {
	if c.checks++; c.checks > c.last {
		return context.Canceled
	}
	return nil
}

func TestEveryPivotNoticesCancellation(t *testing.T) {
	const n = 100
	r := rand.New(rand.NewPCG(7, 8))
	var m psd.Matrix
	m.Reset(n)
	for i := range n {
		for j := range i + 1 {
			m.Set(i, j, float64(j)) // PSD, of rank n - 1
		}
	}
	for _, last := range append(r.Perm(n - 1)[:10], 2*n) {
		ctx := &countdown{Context: t.Context(), last: last}
		if m.Context = ctx; m.IsPSD() != (last > n) || ctx.checks > last+1 {
			t.Errorf("cancelled at check %d, it made %d", last, ctx.checks)
		}
	}
}
