package exact

import (
	"context"
	"math/big"
	"slices"
)

// Complement decides whether a symmetric matrix is PSD, given its lower triangle row after row. With
// keepFirst it returns the largest e for which the matrix, less e in its first entry, is PSD, and
// whether there is one. It eliminates from the last row up, in integers (Bareiss).
func Complement(ctx context.Context, triangle []*big.Rat, order int, keepFirst bool) (e *big.Rat, ok bool) {
	common, scratch := big.NewInt(1), new(big.Int)
	for _, v := range triangle {
		if v != nil && scratch.Rem(common, v.Denom()).Sign() != 0 {
			common.Mul(common, scratch.Quo(v.Denom(), scratch.GCD(nil, nil, common, v.Denom())))
		}
	}
	a := make([]big.Int, len(triangle))
	for k, v := range triangle {
		if v != nil {
			a[k].Mul(scratch.Quo(common, v.Denom()), v.Num())
		}
	}
	rowOf := func(i int) []big.Int { return a[i*(i+1)/2:][:i+1] }
	previous, product := big.NewInt(1), new(big.Int)
	for p := order - 1; p >= 0; p-- {
		row := rowOf(p)
		pivot := &row[p]
		switch {
		case p == 0 && keepFirst:
			return OrNil(new(big.Rat).SetFrac(pivot, common.Mul(common, previous))), true
		case pivot.Sign() < 0:
			return nil, false
		case pivot.Sign() == 0:
			if slices.ContainsFunc(row, func(v big.Int) bool { return v.Sign() != 0 }) {
				return nil, false
			}
			continue
		}
		for i := range p {
			if ctx.Err() != nil {
				return nil, false
			}
			for j := range rowOf(i) {
				v := &rowOf(i)[j]
				scratch.Sub(scratch.Mul(v, pivot), product.Mul(&row[i], &row[j]))
				v.Quo(scratch, previous)
			}
		}
		previous = pivot
	}
	return nil, true
}
