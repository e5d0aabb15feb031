package exact

import (
	"cmp"
	"math/big"
	"slices"
)

// Term is Value times the unknown at Index.
type Term struct {
	Index int
	Value *big.Rat
}

// Vector is a sparse vector: its indices rise, and no value is zero. No method changes it.
type Vector []Term

// NewVector sorts the terms, in their own memory, and adds up those of one index.
func NewVector(terms ...Term) Vector {
	slices.SortFunc(terms, func(a, b Term) int { return cmp.Compare(a.Index, b.Index) })
	v := terms[:0]
	for _, t := range terms {
		if last := len(v) - 1; last >= 0 && v[last].Index == t.Index {
			t.Value, v = Add(t.Value, v[last].Value), v[:last]
		}
		if Sign(t.Value) != 0 {
			v = append(v, t)
		}
	}
	return v
}

// At returns the value at an index.
func (v Vector) At(index int) *big.Rat {
	if k, found := slices.BinarySearchFunc(v, index, func(t Term, i int) int { return t.Index - i }); found {
		return v[k].Value
	}
	return nil
}

// Plus returns v + factor w.
func (v Vector) Plus(factor *big.Rat, w Vector) Vector {
	if Sign(factor) == 0 {
		return v
	}
	sum := make(Vector, 0, len(v)+len(w))
	for _, t := range w {
		for len(v) > 0 && v[0].Index < t.Index {
			sum, v = append(sum, v[0]), v[1:]
		}
		if t.Value = Mul(factor, t.Value); len(v) > 0 && v[0].Index == t.Index {
			t.Value, v = Add(t.Value, v[0].Value), v[1:]
		}
		if t.Value != nil {
			sum = append(sum, t)
		}
	}
	return append(sum, v...)
}

// Scaled returns factor v.
func (v Vector) Scaled(factor *big.Rat) Vector { return Vector(nil).Plus(factor, v) }

// Without returns v with zero at an index.
func (v Vector) Without(index int) Vector {
	return slices.DeleteFunc(slices.Clone(v), func(t Term) bool { return t.Index == index })
}

// Dot returns v'x.
func (v Vector) Dot(x func(index int) *big.Rat) (sum *big.Rat) {
	for _, t := range v {
		sum = Add(sum, Mul(t.Value, x(t.Index)))
	}
	return sum
}
