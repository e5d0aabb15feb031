package coupled

import (
	"cmp"
	"math"
	"slices"

	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

// choice holds a node at a value; doubt, from 0 to 1/2, is how far the point is from agreeing.
type choice struct {
	node         int
	value, doubt float64
}

// choices lists what is still open: a side of each product to be zero, and each integer's value.
func (m *model) choices(x []float64, held []bool) []choice {
	var open []choice
	for _, product := range m.products {
		i, j := product[0], product[1]
		if held[i] || !held[j] && x[j] < x[i] {
			i, j = j, i
		}
		if !held[i] && (!held[j] || x[j] != 0) {
			open = append(open, choice{node: i, doubt: x[i] / (x[i] + x[j] + tolerance.SparseNoise)})
		}
	}
	for i, integer := range m.integer {
		if v := x[i] * m.scale[i]; integer && !held[i] {
			open = append(open, choice{i, math.Round(v) / m.scale[i], math.Abs(v - math.Round(v))})
		}
	}
	return open
}

// decide makes the discrete choices nearest to x, and reports whether any remain. With gradual set
// it makes only the plain ones, or the least doubtful quarter if that is more.
func (m *model) decide(x []float64, held []bool, gradual bool) (remain bool) {
	open := m.choices(x, held)
	slices.SortStableFunc(open, func(a, b choice) int { return cmp.Compare(a.doubt, b.doubt) })
	count := len(open)
	if first := slices.IndexFunc(open, func(c choice) bool { return c.doubt > tolerance.Slight }); gradual && first >= 0 {
		count = max(first, (len(open)+3)/4)
	}
	for _, c := range open[:count] {
		if !held[c.node] {
			x[c.node], held[c.node] = c.value, true
		}
	}
	m.holdDetermined(x, held)
	return len(m.choices(x, held)) > 0
}

// holdDetermined holds each node that is the last to move in a linear equality, which leaves a
// barrier no interior. One sweep settles the slacks of the binaries and the next the rows over them.
func (m *model) holdDetermined(x []float64, held []bool) {
	for range 2 {
		for _, terms := range m.linear {
			var last qop.Term
			sum, size, moving := 0.0, 0.0, 0
			for _, t := range terms {
				if held[t.Index] {
					sum, size = sum+t.Coef*x[t.Index], size+math.Abs(t.Coef*x[t.Index])
				} else {
					last, moving = t, moving+1
				}
			}
			if moving != 1 {
				continue
			}
			if math.Abs(sum) <= tolerance.SparseNoise*size {
				sum = 0
			}
			if value := 0 - sum/last.Coef; value >= 0 || m.free[last.Index] {
				x[last.Index], held[last.Index] = value, true
			}
		}
	}
}
