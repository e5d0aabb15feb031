package matrixform

import (
	"slices"

	"cliquelab/solver/format/internal/number"
	"cliquelab/solver/format/internal/written"
	"cliquelab/solver/qop"
)

// exactForm is the matrix form as it was written. Each list is a sum of products of nodes.
type exactForm struct {
	open, objective []written.Product
	rows            [][]written.Product
	// offsets has one number for each variable of the field "original".
	offsets []number.Number
}

// noteExact adds the latest number to the open list, as the coefficient of two nodes.
func (r *reader) noteExact(i, j int, twice bool) {
	if r.Exact == nil {
		return
	}
	coef := r.last
	if twice {
		coef = coef.Add(coef)
	}
	r.exact.open = append(r.exact.open, written.Product{I: i, J: j, Coef: coef})
}

func (f *exactForm) closeRow(negated bool) {
	if negated {
		f.open = written.Polynomial{Quadratic: f.open}.Map(number.Number.Neg).Quadratic
	}
	f.rows, f.open = append(f.rows, f.open), nil
}

// model is [qop.Problem.Model] in the written numbers.
func (f *exactForm) model(p *qop.Problem) *written.Model {
	floats := p.Model()
	m := &written.Model{Maximize: floats.Maximize}
	for _, v := range floats.Variables {
		m.Variables = append(m.Variables, written.Variable{Lower: number.Of(v.Lower), Upper: number.Of(v.Upper), Integer: v.Integer})
	}
	// Node i is slope[i] times variable i-1, plus shift[i].
	slope, shift := slices.Repeat([]number.Number{number.Of(1)}, p.N), make([]number.Number, p.N)
	slope[0], shift[0] = shift[0], slope[0]
	fixed := p.N - 1
	for k, image := range p.Original().Variables {
		i := image.Node - 1
		if image.Sign == 0 {
			i, fixed = fixed, fixed+1
		} else {
			slope[image.Node], shift[image.Node] = number.Of(image.Sign), f.offsets[k].Mul(number.Of(-image.Sign))
		}
		for _, bound := range []*number.Number{&m.Variables[i].Lower, &m.Variables[i].Upper} {
			if bound.Finite() {
				*bound = f.offsets[k]
			}
		}
	}
	substitute := func(products []written.Product) written.Polynomial {
		var b written.Builder
		for _, t := range products {
			b.AddProduct(t.I-1, t.J-1, t.Coef.Mul(slope[t.I]).Mul(slope[t.J]))
			b.AddLinear(t.I-1, t.Coef.Mul(slope[t.I]).Mul(shift[t.J]))
			b.AddLinear(t.J-1, t.Coef.Mul(shift[t.I]).Mul(slope[t.J]))
			b.AddConstant(t.Coef.Mul(shift[t.I]).Mul(shift[t.J]))
		}
		return b.Polynomial()
	}
	if m.Objective = substitute(f.objective); m.Maximize {
		m.Objective = m.Objective.Map(number.Number.Neg)
	}
	for k, products := range f.rows {
		row := written.Row{Body: substitute(products), Lower: number.Inf(-1)}
		if row.Upper, row.Body.Constant = row.Body.Constant.Neg(), number.Of(0); !p.Constraints[k].Inequality {
			row.Lower = row.Upper
		}
		m.Rows = append(m.Rows, row)
	}
	return m
}
