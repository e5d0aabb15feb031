// Package written collects a model while a reader finds it, with its numbers as they were written.
package written

import (
	"math"
	"strings"
	"unicode/utf8"

	"cliquelab/solver/format/internal/number"
	"cliquelab/solver/format/internal/scan"
	"cliquelab/solver/qop"
)

// Draft is a model while a parser fills it from tokens.
type Draft struct {
	scan.Tokens
	Model Model
	Index map[string]int
	// FirstUse[i] is the offset at which variable i is first named.
	FirstUse []int
	// exponents holds, under "e1", the first number such as 2e1, which might have meant 2 e1.
	exponents map[string]scan.Token
	// OnName, if set, hears of every use of a variable.
	OnName func(scan.Token)
}

// NewDraft starts an empty model at the first token of src.
func NewDraft(src *scan.Source, l scan.Lexicon) Draft {
	return Draft{Tokens: scan.NewTokens(src, l), Index: map[string]int{}, exponents: map[string]scan.Token{}}
}

// Known reports whether a variable has that name.
func (d *Draft) Known(name string) bool {
	_, ok := d.Index[name]
	return ok
}

// Variable returns the index of the variable that t names. A new one is nonnegative.
func (d *Draft) Variable(t scan.Token) int {
	if d.OnName != nil {
		d.OnName(t)
	}
	if i, ok := d.Index[t.Text]; ok {
		return i
	}
	if t.Text == "" {
		d.Fail(t, scan.CodeSyntax, "the name of a variable cannot be empty")
	}
	i := len(d.Model.Variables)
	d.AdmitsVariables(t.Start, i+1)
	name := strings.Clone(t.Text) // so that the model does not keep the input alive
	d.Index[name], d.FirstUse = i, scan.Push(d.FirstUse, t.Start)
	d.Model.Variables = scan.Push(d.Model.Variables, Variable{Name: name, Upper: number.Inf(1)})
	return i
}

// Number reads the current token, a number, which must be finite.
func (d *Draft) Number() number.Number {
	t := d.Take()
	if math.IsInf(t.Value, 0) {
		d.Fail(t, scan.CodeInvalid, "%v is too large a number", t)
	}
	if at := scan.Prefix(t.Text, func(r rune) bool { return r != 'e' && r != 'E' }); at < len(t.Text) {
		name := t.Text[at:]
		if !scan.IsDigit(name[1]) {
			name = name[:1]
		}
		if _, ok := d.exponents[name]; !ok {
			d.exponents[name] = t
		}
	}
	return d.Value(t)
}

// Value is the number that a token spells, which may be a fraction such as ⅓.
func (d *Draft) Value(t scan.Token) number.Number {
	if t.Text != "" && t.Text[0] >= utf8.RuneSelf {
		const common = 12 // of halves, thirds and quarters
		return number.Whole(int(math.Round(common*t.Value)), d.Exact).Div(number.Of(common))
	}
	return number.Written(t.Text, t.Value, d.Exact)
}

// RequireFinite fails at t if arithmetic has overflowed.
func (d *Draft) RequireFinite(t scan.Token, p Polynomial) {
	if !p.Finite() {
		d.Fail(t, scan.CodeInvalid, "the numbers in this expression overflow")
	}
}

// Compare returns the row "left rel right". A side that is a constant, which may be infinite,
// becomes the row's bound.
func Compare(left Polynomial, rel scan.Relation, right Polynomial) Row {
	if left.Degree() == 0 && (right.Degree() > 0 || !left.Constant.Finite()) {
		left, rel, right = right, rel.Reversed(), left
	}
	var b Builder
	row := Row{Body: left, Lower: number.Inf(-1), Upper: number.Inf(1)}
	if right.Degree() == 0 && left.Constant.IsZero() { // as nearly every row is
		row.Body.Constant = right.Constant.Neg()
	} else {
		b.Add(left)
		b.AddScaled(right, number.Of(-1))
		row.Body = b.Polynomial()
	}
	side := row.Body.Constant.Neg()
	row.Body.Constant = number.Of(0)
	if rel != scan.RelationLess {
		row.Lower = side
	}
	if rel != scan.RelationGreater {
		row.Upper = side
	}
	return row
}

// Between returns the row "first rel body rel last" for constants first and last.
func Between(first number.Number, rel scan.Relation, body Polynomial, last number.Number) Row {
	if rel == scan.RelationGreater {
		first, last = last, first
	}
	row := Compare(body, scan.RelationLess, Polynomial{Constant: last})
	row.Lower = Compare(body, scan.RelationGreater, Polynomial{Constant: first}).Lower
	return row
}

// AddRow adds a row that starts at t.
func (d *Draft) AddRow(t scan.Token, name string, row Row) {
	d.AdmitsConstraints(t.Start, len(d.Model.Rows)+1)
	d.RequireFinite(t, row.Body)
	if math.IsNaN(row.Lower.Float) || math.IsNaN(row.Upper.Float) {
		d.Fail(t, scan.CodeInvalid, "both sides of this constraint are infinite")
	}
	row.Name, row.Line = strings.Clone(name), d.Line(t.Start)
	d.Model.Rows = scan.Push(d.Model.Rows, row)
}

// Lift finishes the draft.
func (d *Draft) Lift() (*qop.Problem, error) {
	if d.Err != nil {
		return nil, d.Err
	}
	for _, v := range d.Model.Variables {
		if t, ok := d.exponents[v.Name]; ok {
			d.Warnf(t.Start, "%v was read as one number; for a multiple of %s, put a space before it", t, v.Name)
		}
	}
	return d.Model.Lift(d.Source)
}
