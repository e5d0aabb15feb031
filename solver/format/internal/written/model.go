package written

import (
	"context"
	"slices"

	"cliquelab/solver/format/internal/number"
	"cliquelab/solver/format/internal/scan"
	"cliquelab/solver/internal/rational"
	"cliquelab/solver/qop"
)

// Model is a [qop.Model] in numbers that know their exact values.
type Model struct {
	Name      string
	Maximize  bool
	Variables []Variable
	Objective Polynomial
	Rows      []Row
}

// Variable is one column. An absent bound is infinite.
type Variable struct {
	Name                    string
	Lower, Upper            number.Number
	Integer, SemiContinuous bool
	// HasLower says that an LP or MPS file gives the lower bound, and UpperAt is where the upper one stands.
	HasLower bool
	UpperAt  int
}

// Row is Lower <= Body <= Upper, from that Line of its file.
type Row struct {
	Name         string
	Body         Polynomial
	Lower, Upper number.Number
	Line         int
}

// MakeBinary keeps the variable whole and within 0 and 1.
func (v *Variable) MakeBinary() {
	v.Integer, v.Lower, v.Upper = true, number.Max(v.Lower, number.Of(0)), number.Min(v.Upper, number.Of(1))
}

// Lift is the last step of every reader of models. It notes in src whether the floats lose anything.
func (m *Model) Lift(src *scan.Source) (*qop.Problem, error) {
	floats := &qop.Model{Name: m.Name, Maximize: m.Maximize, Objective: m.Objective.Floats(src),
		Variables: slices.Grow([]qop.Variable(nil), len(m.Variables)), Rows: slices.Grow([]qop.Row(nil), len(m.Rows))}
	for _, v := range m.Variables {
		floats.Variables = append(floats.Variables, qop.Variable{Name: v.Name, Lower: src.Float(v.Lower), Upper: src.Float(v.Upper),
			Integer: v.Integer, SemiContinuous: v.SemiContinuous})
	}
	for _, r := range m.Rows {
		floats.Rows = append(floats.Rows, r.Floats(src))
	}
	p, err := Lift(floats)
	if err != nil || src.Exact == nil {
		return p, err
	}
	return m.Attach(p), nil
}

// Lift is [qop.Lift] with a reader's error.
func Lift(m *qop.Model) (*qop.Problem, error) {
	p, err := qop.Lift(m)
	if err != nil {
		return nil, &scan.Error{Code: scan.CodeInvalid, Message: err.Error()}
	}
	return p, nil
}

// Floats rounds the row.
func (r Row) Floats(src *scan.Source) qop.Row {
	return qop.Row{Name: r.Name, Body: r.Body.Floats(src), Lower: src.Float(r.Lower), Upper: src.Float(r.Upper), Line: r.Line}
}

// Floats rounds the polynomial.
func (p Polynomial) Floats(src *scan.Source) qop.Polynomial {
	q := qop.Polynomial{Constant: src.Float(p.Constant),
		Linear: slices.Grow([]qop.Term(nil), len(p.Linear)), Quadratic: slices.Grow([]qop.Product(nil), len(p.Quadratic))}
	for _, t := range p.Linear {
		if coef := src.Float(t.Coef); coef != 0 {
			q.Linear = append(q.Linear, qop.Term{Index: t.Index, Coef: coef})
		}
	}
	for _, t := range p.Quadratic {
		if coef := src.Float(t.Coef); coef != 0 {
			q.Quadratic = append(q.Quadratic, qop.Product{I: t.I, J: t.J, Coef: coef})
		}
	}
	return q
}

// Attach gives p the model's exact values.
func (m *Model) Attach(p *qop.Problem) *qop.Problem {
	exact := &rational.Model{Maximize: m.Maximize, Objective: m.Objective.rational()}
	for _, v := range m.Variables {
		exact.Variables = append(exact.Variables, rational.Variable{
			Lower: v.Lower.Rat(), Upper: v.Upper.Rat(), Integer: v.Integer, SemiContinuous: v.SemiContinuous})
	}
	for _, r := range m.Rows {
		exact.Rows = append(exact.Rows, rational.Row{Body: r.Body.rational(), Lower: r.Lower.Rat(), Upper: r.Upper.Rat()})
	}
	return p.WithRational(func(context.Context) (*rational.Model, error) { return exact, nil })
}

func (p Polynomial) rational() rational.Polynomial {
	exact := rational.Polynomial{Constant: p.Constant.Rat()}
	for _, t := range p.Linear {
		if coef := t.Coef.Rat(); coef.Sign() != 0 {
			exact.Linear = append(exact.Linear, rational.Term{Index: t.Index, Coef: coef})
		}
	}
	for _, t := range p.Quadratic {
		if coef := t.Coef.Rat(); coef.Sign() != 0 {
			exact.Quadratic = append(exact.Quadratic, rational.Product{I: t.I, J: t.J, Coef: coef})
		}
	}
	return exact
}
