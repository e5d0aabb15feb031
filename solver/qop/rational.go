package qop

import (
	"context"

	"cliquelab/solver/internal/rational"
)

// Rational returns [Problem.Model] in exact numbers, for the solver's own use. They are the ones
// that the file's reader supplied, and otherwise the shortest decimal of each number.
func (p *Problem) Rational() *rational.Model {
	m, _ := p.RationalWithin(context.Background()) // Only the context can end it.
	return m
}

// RationalWithin is [Problem.Rational], or the context's error. The first call may read the
// problem's file again, which takes many times as long in rationals.
func (p *Problem) RationalWithin(ctx context.Context) (*rational.Model, error) {
	if p.written != nil {
		if m, err := p.written(ctx); m != nil || err != nil {
			return m, err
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
	return exact, nil
}

// WithRational returns a problem that shares p's data and asks written for its exact numbers. It is
// for the readers of files. written may be called concurrently, and returns nil if the shortest
// decimals are the exact numbers.
func (p *Problem) WithRational(written func(context.Context) (*rational.Model, error)) *Problem {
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
