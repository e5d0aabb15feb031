// Package lmi solves a linear matrix inequality with linear inequalities beside it, by a
// primal-dual interior-point method on the homogeneous self-dual embedding. That finds rays as well as optima,
// which package conic does not. BenchmarkConicMethods in package coupled compares their speed.
package lmi

import "math"

// Program is: minimise Offset + C'u subject to H + Fu in K. The first Packed(Order) entries of a
// vector of K are the svec of a PSD matrix, and the rest are nonnegative. F has full column rank.
// The dual is: maximise Offset - H'z subject to F'z = C and z in K.
type Program struct {
	Order  int
	Offset float64
	C, H   []float64
	F      Sparse
}

// Packed returns the length of the svec of a matrix of order r.
func Packed(r int) int { return r * (r + 1) / 2 }

// Position returns where svec keeps the entry (i, j): it lists the lower triangle by rows.
func Position(i, j int) int { return Packed(max(i, j)) + min(i, j) }

// Weight returns the factor of the entry (i, j) in svec, which makes svec keep inner products.
func Weight(i, j int) float64 {
	if i == j {
		return 1
	}
	return math.Sqrt2
}

// Unpack sets the matrix m of order r from its svec v.
func Unpack(m, v []float64, r int) {
	k := 0
	for i := range r {
		for j := range i {
			x := v[k] * (1 / math.Sqrt2)
			m[i*r+j], m[j*r+i] = x, x
			k++
		}
		m[i*r+i] = v[k]
		k++
	}
}

// Element is one nonzero of a sparse row.
type Element struct {
	Column int
	Value  float64
}

// Sparse is a matrix built row after row, each with rising columns.
type Sparse struct {
	elements []Element
	ends     []int
}

// Reset empties the matrix and keeps its memory.
func (f *Sparse) Reset() { f.elements, f.ends = f.elements[:0], append(f.ends[:0], 0) }

// Add puts an element in the open row.
func (f *Sparse) Add(column int, value float64) {
	f.elements = append(f.elements, Element{column, value})
}

// EndRow closes the open row.
func (f *Sparse) EndRow() { f.ends = append(f.ends, len(f.elements)) }

// Row returns the nonzeros of row i.
func (f *Sparse) Row(i int) []Element { return f.elements[f.ends[i]:f.ends[i+1]] }

// Mul sets y = Fx.
func (f *Sparse) Mul(y, x []float64) {
	for i := range y {
		sum := 0.0
		for _, e := range f.Row(i) {
			sum += e.Value * x[e.Column]
		}
		y[i] = sum
	}
}

// AddTransposed adds alpha F'z to x.
func (f *Sparse) AddTransposed(x []float64, alpha float64, z []float64) {
	for i, v := range z {
		v *= alpha
		for _, e := range f.Row(i) {
			x[e.Column] += e.Value * v
		}
	}
}
