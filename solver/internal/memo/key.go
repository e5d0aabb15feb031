package memo

import (
	"encoding/binary"
	"math"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/qop"
)

// Key spells out data bit for bit. Each list follows its length, so equal keys mean equal data.
type Key []byte

// Ints appends whole numbers.
func (k *Key) Ints(values ...int) {
	for _, v := range values {
		*k = binary.AppendVarint(*k, int64(v))
	}
}

// Floats appends the bits of numbers.
func (k *Key) Floats(values ...float64) {
	for _, v := range values {
		*k = binary.LittleEndian.AppendUint64(*k, math.Float64bits(v))
	}
}

// Flags appends a byte for each value.
func (k *Key) Flags(values ...bool) {
	for _, v := range values {
		if *k = append(*k, 0); v {
			(*k)[len(*k)-1] = 1
		}
	}
}

// Entries appends a sparse matrix.
func (k *Key) Entries(matrix []qop.Entry) {
	k.Ints(len(matrix))
	for _, e := range matrix {
		k.Ints(e.I, e.J)
		k.Floats(e.Value)
	}
}

// Constraints appends all of p but its objective.
func (k *Key) Constraints(p *clique.Problem) {
	k.Ints(p.N, p.Separator, len(p.Linear), len(p.Products), len(p.Quadratic))
	k.Flags(p.Free...)
	k.Flags(p.Integer...)
	for _, row := range p.Linear {
		k.Ints(len(row))
		for _, term := range row {
			k.Ints(term.Index)
			k.Floats(term.Coef)
		}
	}
	for _, pair := range p.Products {
		k.Ints(pair[:]...)
	}
	for _, row := range p.Quadratic {
		k.Flags(row.Inequality)
		k.Entries(row.Matrix)
	}
}
