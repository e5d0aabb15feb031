package exact

import (
	"context"
	"math/big"
	"slices"
)

// eliminate solves rows (y, 1) = 0 by Gauss-Jordan elimination, which overwrites them. An unknown
// without a pivot keeps its value in y; the later a column, the likelier that is. It reports false
// if there is no solution, or the context or a limit ends the work.
func eliminate(ctx context.Context, rows [][]big.Rat, y []*big.Rat, o Options) bool {
	var pivots []int
	var factor, product big.Rat
	for column := range y {
		rank := len(pivots)
		at := slices.IndexFunc(rows[rank:], func(row []big.Rat) bool { return row[column].Sign() != 0 })
		if at < 0 {
			continue
		}
		rows[rank], rows[rank+at] = rows[rank+at], rows[rank]
		pivot := rows[rank]
		pivots = append(pivots, column)
		for i, row := range rows {
			if i == rank || row[column].Sign() == 0 {
				continue
			}
			if ctx.Err() != nil {
				return false
			}
			factor.Quo(&row[column], &pivot[column])
			for j := column; j < len(row); j++ {
				if pivot[j].Sign() == 0 {
					continue
				}
				if !o.spend(1) || o.tooLong(row[j].Sub(&row[j], product.Mul(&factor, &pivot[j]))) {
					return false
				}
			}
		}
	}
	if slices.ContainsFunc(rows[len(pivots):], func(row []big.Rat) bool { return row[len(y)].Sign() != 0 }) {
		return false
	}
	for i, column := range pivots {
		sum := new(big.Rat).Set(&rows[i][len(y)])
		for j := column + 1; j < len(y); j++ {
			addProduct(sum, &rows[i][j], y[j])
		}
		y[column] = sum.Neg(sum.Quo(sum, &rows[i][column]))
	}
	return true
}
