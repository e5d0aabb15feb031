// Package rational holds a model with its numbers exactly as the user wrote them. It imports no
// engine, so the certificate checker may read it.
package rational

import (
	"math"
	"math/big"
	"strconv"
)

// Model has the variables and rows of its qop.Model, in the same order, and their names stand
// there. Nobody changes a Model or a number in it.
type Model struct {
	Maximize  bool
	Variables []Variable
	Objective Polynomial
	Rows      []Row
}

// Variable is one column. An absent bound is nil.
type Variable struct {
	Lower, Upper            *big.Rat
	Integer, SemiContinuous bool
}

// Polynomial is Constant + sum(Coef x[Index]) + sum(Coef x[I] x[J]). Each variable and each product
// stands once, in increasing order, with a nonzero coefficient. Constant is never nil.
type Polynomial struct {
	Constant  *big.Rat
	Linear    []Term
	Quadratic []Product
}

// Term is Coef x[Index].
type Term struct {
	Index int
	Coef  *big.Rat
}

// Product is Coef x[I] x[J] with I <= J.
type Product struct {
	I, J int
	Coef *big.Rat
}

// Row is Lower <= Body <= Upper. An absent side is nil.
type Row struct {
	Body         Polynomial
	Lower, Upper *big.Rat
}

// Decimal returns the shortest decimal that rounds to v, which is the one that was written if that
// had at most 15 digits. It returns nil unless v is finite.
func Decimal(v float64) *big.Rat {
	if v == math.Trunc(v) && math.Abs(v) < 1<<53 {
		return new(big.Rat).SetInt64(int64(v))
	}
	r, _ := new(big.Rat).SetString(strconv.FormatFloat(v, 'e', -1, 64))
	return r
}
