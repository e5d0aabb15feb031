package exact

import (
	"context"
	"math/big"
	"slices"
)

// Constraint is Constant + Terms'x >= 0, or = 0. The unknowns have indices from 0, and no sign.
type Constraint struct {
	Constant *big.Rat
	Terms    Vector
	Equality bool
}

// Feasible returns a point that meets the constraints. It starts at 0 and pivots only on constraints
// that are broken, so the point is usually near 0. If there is none it returns a refutation: weights on
// the constraints, positive on inequalities, whose sum is a negative constant. If ctx ends it returns
// neither, and ok is false as for a refutation.
//
// rank, which may be nil, says which unknown of a broken constraint should move.
func Feasible(ctx context.Context, constraints []Constraint, rank func(Term) int) (x, refutation Vector, ok bool) {
	// Row k gives basic[k] in terms of the others. The value of constraint k is the unknown -1-k.
	rows, basic := slices.Clone(constraints), make([]int, len(constraints))
	for k := range basic {
		basic[k] = -1 - k
	}
	for ctx.Err() == nil {
		// The least-index rule, here and in entering, rules out cycles.
		broken := -1
		for k, row := range rows {
			if s := Sign(row.Constant); basic[k] < 0 && (s < 0 || s > 0 && row.Equality) && (broken < 0 || basic[k] > basic[broken]) {
				broken = k
			}
		}
		if broken < 0 {
			for k, row := range rows {
				if basic[k] >= 0 {
					x = append(x, Term{basic[k], row.Constant})
				}
			}
			return NewVector(x...), nil, true
		}
		row := rows[broken]
		pivot, found := entering(row, constraints, rank)
		row.Terms = row.Terms.Plus(big.NewRat(-1, 1), Vector{{basic[broken], big.NewRat(1, 1)}})
		if !found {
			for _, t := range row.Terms.Scaled(big.NewRat(int64(Sign(row.Constant)), 1)) {
				refutation = append(refutation, Term{-1 - t.Index, t.Value})
			}
			return nil, NewVector(refutation...), false
		}
		factor := Neg(new(big.Rat).Inv(pivot.Value))
		row = Constraint{Constant: Mul(factor, row.Constant), Terms: row.Terms.Scaled(factor)}
		for k := range rows {
			if c := rows[k].Terms.At(pivot.Index); c != nil && k != broken {
				rows[k].Constant, rows[k].Terms = Add(rows[k].Constant, Mul(c, row.Constant)), rows[k].Terms.Plus(c, row.Terms)
			}
		}
		rows[broken], basic[broken] = Constraint{Constant: row.Constant, Terms: row.Terms.Without(pivot.Index)}, pivot.Index
	}
	return nil, nil, false
}

// entering chooses what moves to mend a row: an unknown, or else the first inequality that can help.
func entering(row Constraint, constraints []Constraint, rank func(Term) int) (best Term, found bool) {
	for _, t := range row.Terms {
		switch {
		case t.Index < 0:
			if !constraints[-1-t.Index].Equality && Sign(t.Value) != Sign(row.Constant) {
				best, found = t, true
			}
		case !found || best.Index < 0 || rank != nil && rank(t) > rank(best):
			best, found = t, true
		}
	}
	return best, found
}
