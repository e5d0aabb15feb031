package completion

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"

	"gonum.org/v1/gonum/mat"
)

const (
	// alwaysFactored is the order up to which every DNN matrix is completely positive.
	alwaysFactored = 4
	// The relative errors allowed to a factor: of typed numbers, and of an engine's solution.
	typedTolerance  = 1e-11
	solvedTolerance = 1e-6
	// largestRounded bounds the solutions that are rounded to rationals, to be factored exactly.
	largestRounded = 8

	yes, no, unknown = "yes", "no", "unknown"
)

// factoring says whether a matrix is completely positive. With yes, the columns' outer products
// sum to it.
type factoring struct {
	verdict, text string
	columns       [][]float64
	residual      float64
	// other marks columns that sum to another completion of the same blocks.
	other bool
	// numerical marks a yes that holds only to within the residual.
	numerical bool
}

// residualOf is the largest relative error of the columns on a block, where at gives the row of each
// of its nodes. It is infinite if one is negative. A PSD matrix with the diagonal and the first
// row of a block of rank one equals it, so no more is read there.
func (b *block) residualOf(columns [][]float64, at func(i int) int) (worst float64) {
	for i := range b.nodes {
		for j := 0; j <= i; j++ {
			if b.x == nil && j > 0 {
				j = i
			}
			sum := 0.0
			for _, column := range columns {
				if !(column[at(i)] >= 0) {
					return math.Inf(1)
				}
				sum += column[at(i)] * column[at(j)]
			}
			worst = max(worst, relativeError(sum, b.at(i, j), b.at(i, i), b.at(j, j)))
		}
	}
	return worst
}

// accept keeps the columns if they are a factor.
func (b *block) accept(columns [][]float64, tolerance float64, how string) bool {
	residual := b.residualOf(columns, func(i int) int { return i })
	if !(residual <= tolerance) {
		return false
	}
	columns = slices.DeleteFunc(append([][]float64{}, columns...), func(column []float64) bool { return slices.Max(column) == 0 })
	b.factoring = factoring{verdict: yes, text: how, columns: columns, residual: residual}
	return true
}

// factorer shares one allowance of numerical work among the blocks of a matrix.
type factorer struct {
	ctx  context.Context
	work int
}

func (f *factorer) factor(b *block) {
	const negative = "The row of a free variable has a negative entry, so there is no nonnegative factor."
	b.factoring = factoring{verdict: unknown, text: "No nonnegative factor was found. Above 4 nodes a DNN matrix need not have one."}
	if len(b.nodes) <= alwaysFactored {
		b.text = "The solution's entries are not accurate enough to be factored."
	}
	switch {
	case b.x == nil && slices.Min(b.point) < 0, b.x != nil && mat.Min(b.x) < 0:
		b.verdict, b.text = no, negative
	case b.x == nil:
		b.accept([][]float64{b.point}, typedTolerance, "It is xx' for a nonnegative x, so B is that one column.")
	case b.exact != nil:
		f.factorTyped(b)
	default:
		f.factorSolved(b)
	}
}

const (
	bySize   = "Every DNN matrix of up to 4 nodes is completely positive."
	byExact  = "It is completely positive: B was found in exact arithmetic."
	bySearch = "A numerical search found B, so it is completely positive to within %.0e."
)

func (f *factorer) factorTyped(b *block) {
	unit, length := unitDiagonal(b.x)
	how := byExact
	if len(b.nodes) <= alwaysFactored {
		how = bySize
		if b.accept(stretch(peel(unit, typedTolerance/10), length), typedTolerance, how) {
			return
		}
	}
	atoms, verdict := factorExactly(f.ctx, b.exact)
	switch {
	case verdict == no:
		b.verdict = no
		b.text = "It is DNN but not completely positive: its positive entries form no triangle, and with the signs of those off the diagonal reversed it is not PSD."
	case verdict == yes && b.accept(columnsOf(atoms), typedTolerance, how):
	default:
		how = fmt.Sprintf(bySearch, typedTolerance)
		found := b.accept(stretch(peel(unit, typedTolerance/10), length), typedTolerance, how) ||
			b.accept(stretch(f.rotate(unit, typedTolerance), length), typedTolerance, how)
		b.numerical = found
	}
}

func (f *factorer) factorSolved(b *block) {
	unit, length := unitDiagonal(b.x)
	how := fmt.Sprintf(bySearch, solvedTolerance)
	if len(b.nodes) <= alwaysFactored {
		how = bySize
	}
	accept := func(columns [][]float64) bool { return b.accept(stretch(columns, length), solvedTolerance, how) }
	found := accept(peel(unit, solvedTolerance/2)) || accept(f.factorRounded(unit)) || accept(f.rotate(unit, solvedTolerance))
	b.numerical = found && len(b.nodes) > alwaysFactored
}

// factorRounded factors a rational DNN matrix close to x, which has a unit diagonal.
func (f *factorer) factorRounded(x *mat.SymDense) [][]float64 {
	const places = 9
	n := x.SymmetricDim()
	if n > largestRounded {
		return nil
	}
	lift := float64(n)*math.Pow10(-places) - slices.Min(append(eigenvalues(x), 0))
	atoms, _ := factorExactly(f.ctx, newRational(n, func(i, j int) *big.Rat {
		if i == j {
			return rounded(x.At(i, i)+lift, places)
		}
		return rounded(x.At(i, j), places)
	}))
	// The lift leaves columns too short to matter.
	return slices.DeleteFunc(columnsOf(atoms), func(column []float64) bool {
		longest := slices.Max(column)
		return longest*longest < solvedTolerance/20
	})
}

// stretch undoes unitDiagonal.
func stretch(columns [][]float64, length []float64) [][]float64 {
	for _, column := range columns {
		for i := range column {
			column[i] *= length[i]
		}
	}
	return columns
}
