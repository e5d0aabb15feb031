package linalg

import (
	"context"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"cliquelab/solver/internal/decimal"
	"cliquelab/solver/internal/tolerance"
)

func TestSolversAgainstGonum(t *testing.T) {
	const n = 40
	a, gram := random(n), make([]float64, n*n)
	MulTransposed(gram, a, a, n)
	var want mat.VecDense
	if err := want.SolveVec(mat.NewDense(n, n, gram), mat.NewVecDense(n, a[:n])); err != nil {
		t.Fatal(err)
	}
	for name, solve := range map[string]func(ctx context.Context, m, b []float64) bool{
		"LU": func(ctx context.Context, m, b []float64) bool {
			Solve(ctx, m, b)
			return !math.IsNaN(b[0])
		},
		"Cholesky": func(ctx context.Context, m, b []float64) bool {
			defer CholeskySolve(m, n, b)
			return ModifiedCholesky(ctx, m, n, func(pivot, _ float64) float64 { return pivot })
		},
	} {
		if x := slices.Clone(a[:n]); !solve(t.Context(), slices.Clone(gram), x) || !floats.EqualApprox(x, want.RawVector().Data, 1e-8) {
			t.Errorf("%s: %v, want %v", name, x, want.RawVector().Data)
		}
		ended, cancel := context.WithCancel(t.Context())
		if cancel(); solve(ended, slices.Clone(gram), slices.Clone(a[:n])) {
			t.Errorf("%s finished after its context had ended", name)
		}
	}
}

func TestPivotedCholeskyFindsTheRank(t *testing.T) {
	const n, rank = 12, 5
	a, gram := random(n), make([]float64, n*n)
	for i := range n {
		clear(a[i*n+rank : (i+1)*n])
	}
	MulTransposed(gram, a, a, n)
	roots, ok := PivotedCholesky(t.Context(), slices.Clone(gram), n, tolerance.Cancelled)
	if !ok || len(roots) != rank {
		t.Fatalf("%d roots, PSD %t", len(roots), ok)
	}
	for _, r := range roots {
		for i, v := range r {
			AddScaled(gram[i*n:], -v, r)
		}
	}
	if left := MaxAbs(gram); left > 1e-12 {
		t.Errorf("the roots leave %g", left)
	}
}

func TestRankOfDecimalRowsIsExact(t *testing.T) {
	for rank, rows := range map[int][][]float64{
		1: {{0.1, 0.7}, {0.3, 2.1}},
		2: {{1e8, 1e8 + 1}, {1e8 - 1, 1e8}},
	} {
		var tableau Tableau
		tableau.Reset(2, tolerance.Cancelled)
		for _, row := range rows {
			copy(tableau.NewRow(), []Sum{decimal.Read(row[0]), decimal.Read(row[1])})
		}
		if tableau.Eliminate(t.Context(), None); slices.Contains(tableau.Basic, None) != (rank == 1) {
			t.Errorf("%v: pivots %v, want rank %d", rows, tableau.Basic, rank)
		}
	}
}

func TestScalerUndoesUnits(t *testing.T) {
	units := []float64{1, 0x1p20, 0x1p-30, 0x1p7}
	var s Scaler
	s.Reset(len(units))
	for i := 1; i < len(units); i++ {
		s.Add(i-1, None, 1e5/units[i-1], 1)
		s.Add(i, None, -1e5/units[i], 1)
		s.EndRow()
	}
	if got := s.Units(t.Context(), nil, 0); !slices.Equal(got, units) {
		t.Errorf("units %v, want %v", got, units)
	}
}
