package format

import (
	"math"
	"strings"

	"cliquelab/solver/qop"
)

// draft is a model while a parser fills it from tokens.
type draft struct {
	tokens
	model qop.Model
	index map[string]int
	// firstUse[i] is the offset at which variable i is first named.
	firstUse []int
	// exponents holds, under "e1", the first number such as 2e1, which might have meant 2 e1.
	exponents map[string]token
	// onName, if set, hears of every use of a variable.
	onName func(token)
}

func newDraft(src *source, l lexicon) draft {
	return draft{tokens: newTokens(src, l), index: map[string]int{}, exponents: map[string]token{}}
}

func (d *draft) known(name string) bool {
	_, ok := d.index[name]
	return ok
}

// variable returns the index of the variable that t names. A new one is nonnegative.
func (d *draft) variable(t token) int {
	if d.onName != nil {
		d.onName(t)
	}
	if i, ok := d.index[t.text]; ok {
		return i
	}
	if t.text == "" {
		d.fail(t, CodeSyntax, "the name of a variable cannot be empty")
	}
	i := len(d.model.Variables)
	if i == d.most(maxVariables) {
		d.fail(t, CodeTooLarge, "there are more than %d variables", d.most(maxVariables))
	}
	name := strings.Clone(t.text) // so that the model does not keep the input alive
	d.index[name], d.firstUse = i, append(d.firstUse, t.start)
	d.model.Variables = append(d.model.Variables, qop.Variable{Name: name, Upper: math.Inf(1)})
	return i
}

// number reads the current token, a number, which must be finite.
func (d *draft) number() float64 {
	t := d.take()
	if math.IsInf(t.value, 0) {
		d.fail(t, CodeInvalid, "%v is too large a number", t)
	}
	if at := strings.IndexAny(t.text, "eE"); at >= 0 {
		name := t.text[at:]
		if !isDigit(name[1]) {
			name = name[:1]
		}
		if _, ok := d.exponents[name]; !ok {
			d.exponents[name] = t
		}
	}
	return t.value
}

// refuseDecimalComma fails if the number just read runs on as in 0,5 or 1,000.
func (d *draft) refuseDecimalComma() {
	number, rest := d.previous, d.input[d.previous.end:]
	if number.kind == tokenNumber && len(rest) > 1 && rest[0] == ',' && isDigit(rest[1]) {
		d.fail(number, CodeSyntax, "a comma in a number could mark decimals or thousands: write 0.5 or 1000")
	}
}

// requireFinite fails at t if arithmetic has overflowed.
func (d *draft) requireFinite(t token, p qop.Polynomial) {
	if !p.Finite() {
		d.fail(t, CodeInvalid, "the numbers in this expression overflow")
	}
}

// compare returns the row "left rel right". A side that is a constant, which may be infinite,
// becomes the row's bound.
func compare(left qop.Polynomial, rel relation, right qop.Polynomial) qop.Row {
	if left.Degree() == 0 && (right.Degree() > 0 || math.IsInf(left.Constant, 0)) {
		left, rel, right = right, rel.reversed(), left
	}
	var b qop.Builder
	b.Add(left, 1)
	b.Add(right, -1)
	row := qop.Row{Body: b.Polynomial(), Lower: math.Inf(-1), Upper: math.Inf(1)}
	side := 0 - row.Body.Constant
	row.Body.Constant = 0
	if rel != relationLess {
		row.Lower = side
	}
	if rel != relationGreater {
		row.Upper = side
	}
	return row
}

// between returns the row "first rel body rel last" for constants first and last.
func between(first float64, rel relation, body qop.Polynomial, last float64) qop.Row {
	if rel == relationGreater {
		first, last = last, first
	}
	row := compare(body, relationLess, qop.Polynomial{Constant: last})
	row.Lower = compare(body, relationGreater, qop.Polynomial{Constant: first}).Lower
	return row
}

// addRow adds a row that starts at t.
func (d *draft) addRow(t token, name string, row qop.Row) {
	if len(d.model.Rows) == d.most(maxConstraints) {
		d.fail(t, CodeTooLarge, "there are more than %d constraints", d.most(maxConstraints))
	}
	d.requireFinite(t, row.Body)
	if math.IsNaN(row.Lower) || math.IsNaN(row.Upper) {
		d.fail(t, CodeInvalid, "both sides of this constraint are infinite")
	}
	row.Name, row.Line = strings.Clone(name), d.line(t.start)
	d.model.Rows = append(d.model.Rows, row)
}

// lift finishes the draft.
func (d *draft) lift() (*qop.Problem, error) {
	if d.err != nil {
		return nil, d.err
	}
	for _, v := range d.model.Variables {
		if t, ok := d.exponents[v.Name]; ok {
			d.warnf(t.start, "%v was read as one number; for a multiple of %s, put a space before it", t, v.Name)
		}
	}
	model := d.model
	return liftModel(&model)
}

// liftModel is the last step of every reader of models.
func liftModel(m *qop.Model) (*qop.Problem, error) {
	p, err := qop.Lift(m)
	if err != nil {
		return nil, &Error{Code: CodeInvalid, Message: err.Error()}
	}
	return p, nil
}
