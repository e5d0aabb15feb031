package bags

import (
	"slices"

	"cliquelab/solver/qop"
)

// Part is a model over some variables of another.
type Part struct {
	*Model
	// Whole maps the part's variables to those of the whole, in increasing order.
	Whole []int
}

// Part takes some rows and an objective, and fixes at x all variables but the free ones.
func (m *Model) Part(rows, free []int, x []float64, objective qop.Polynomial) Part {
	p, model := Part{Whole: slices.Sorted(slices.Values(free))}, &qop.Model{}
	for _, v := range p.Whole {
		model.Variables = append(model.Variables, m.Variables[v])
	}
	var builder qop.Builder
	restricted := func(whole qop.Polynomial) qop.Polynomial {
		Substitute(&builder, whole, func(v int) (int, float64) {
			if local, found := slices.BinarySearch(p.Whole, v); found {
				return local, 0
			}
			return -1, x[v]
		})
		return builder.Polynomial()
	}
	model.Objective = restricted(objective)
	for _, k := range rows {
		row := m.Rows[k]
		if row.Body = restricted(row.Body); row.Body.Degree() > 0 {
			model.Rows = append(model.Rows, row)
		}
	}
	p.Model = NewModel(model)
	return p
}

// Of returns the part's entries of a vector over the whole.
func (p Part) Of(x []float64) []float64 {
	local := make([]float64, len(p.Whole))
	for k, v := range p.Whole {
		local[k] = x[v]
	}
	return local
}

// Put is the inverse of Of.
func (p Part) Put(x, local []float64) {
	for k, v := range p.Whole {
		x[v] = local[k]
	}
}
