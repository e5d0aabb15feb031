package qop

import "cliquelab/solver/internal/rational"

// Rational returns [Problem.Model] in exact numbers, for the solver's own use. They are the ones
// that the file's reader supplied, and otherwise the shortest decimal of each number.
func (p *Problem) Rational() *rational.Model {
	if p.written != nil {
		if m := p.written(); m != nil {
			return m
		}
	}
	m := p.Model()
	exact := &rational.Model{Maximize: m.Maximize, Objective: m.Objective.rational()}
	for _, v := range m.Variables {
		exact.Variables = append(exact.Variables, rational.Variable{
			Lower: rational.Decimal(v.Lower), Upper: rational.Decimal(v.Upper),
			Integer: v.Integer, SemiContinuous: v.SemiContinuous,
		})
	}
	for _, r := range m.Rows {
		exact.Rows = append(exact.Rows, rational.Row{
			Body: r.Body.rational(), Lower: rational.Decimal(r.Lower), Upper: rational.Decimal(r.Upper),
		})
	}
	return exact
}

// WithRational returns a problem that shares p's data and asks written for its exact numbers. It is
// for the readers of files. written may be called concurrently, and returns nil if the shortest
// decimals are the exact numbers.
func (p *Problem) WithRational(written func() *rational.Model) *Problem {
	q := *p
	q.written = written
	return &q
}

func (p Polynomial) rational() rational.Polynomial {
	exact := rational.Polynomial{Constant: rational.Decimal(p.Constant)}
	for _, t := range p.Linear {
		exact.Linear = append(exact.Linear, rational.Term{Index: t.Index, Coef: rational.Decimal(t.Coef)})
	}
	for _, t := range p.Quadratic {
		exact.Quadratic = append(exact.Quadratic, rational.Product{I: t.I, J: t.J, Coef: rational.Decimal(t.Coef)})
	}
	return exact
}
