package lp

import (
	"strings"

	"cliquelab/solver/format/internal/number"
	"cliquelab/solver/format/internal/scan"
	"cliquelab/solver/format/internal/written"
	"cliquelab/solver/internal/lazy"
)

// dividedName is a legal name that was more likely meant as a quotient.
var dividedName = lazy.Regexp(`/[\d.]+$`)

// expression reads a sum of terms, which may be empty. Unless multiline is set it ends with its
// line, as a right-hand side must: the next row may open with a sign.
func (r *reader) expression(multiline bool) written.Polynomial {
	first := r.Tok
	b := &r.sum
	if r.Tok.Kind != scan.TokenRelation && !r.atSectionEnd() {
		r.term(b, multiline, false)
	}
	for r.Tok.IsSign() && (multiline || !r.Tok.OpensLine) {
		if multiline {
			r.plainTerms(b)
		}
		r.term(b, multiline, false)
	}
	p := b.Polynomial()
	r.RequireFinite(first, p)
	return p
}

// term reads a signed constant, monomial or bracket.
func (r *reader) term(b *written.Builder, multiline, inBracket bool) {
	if r.Tok.Kind == '-' && strings.HasPrefix(r.Input[r.Tok.End:], ">") {
		r.Fail(r.Tok, scan.CodeUnsupported, "indicator constraints are not supported")
	}
	coef, scaled := r.TakeSigns(), r.Tok.Kind == scan.TokenNumber
	if scaled {
		coef = coef.Mul(r.Number())
		r.RefuseDecimalComma(r.Previous)
		if !r.Accept('*') && !r.factorFollows(multiline) {
			b.AddConstant(coef)
			return
		}
	}
	switch {
	case r.Tok.Kind == '[' && !inBracket:
		r.bracket(b, coef, scaled)
	case r.Tok.Kind == scan.TokenName:
		r.monomial(b, coef, inBracket)
	default:
		r.unexpected("a number or a variable")
	}
}

// factorFollows reports whether the number just read is a coefficient.
func (r *reader) factorFollows(multiline bool) bool {
	if r.Tok.OpensLine && !multiline || r.Tok.Kind != scan.TokenName && r.Tok.Kind != '[' {
		return false
	}
	r.inTerm = multiline
	ends := r.atSectionEnd()
	r.inTerm = false
	return !ends && r.After(r.Tok).Kind != ':'
}

// monomial reads a product of variables. In a bracket SCIP leaves out the "*".
func (r *reader) monomial(b *written.Builder, coef number.Number, inBracket bool) {
	first := r.Tok
	factors := r.power(make([]int, 0, 2))
	for r.Accept('*') || inBracket && r.Tok.Kind == scan.TokenName && !r.Tok.OpensLine {
		factors = r.power(factors)
	}
	switch len(factors) {
	case 1:
		b.AddLinear(factors[0], coef)
	case 2:
		b.AddProduct(factors[0], factors[1], coef)
	default:
		r.Fail(first, scan.CodeUnsupported, "this term has degree %d, and a quadratic problem allows 2 at most", len(factors))
	}
}

// power reads x or x^2, and appends x once for each factor.
func (r *reader) power(factors []int) []int {
	t := r.Tok
	i, known := r.Index[t.Text]
	switch {
	case t.Kind != scan.TokenName:
		r.unexpected("a variable")
	case known:
	case t.Word() == "nan", t.IsInfinity() && r.After(t).Kind == scan.TokenName && !r.After(t).OpensLine:
		r.Fail(t, scan.CodeInvalid, "%v is not a finite number", t)
	case strings.ContainsAny(t.Text[len(t.Text)-1:], ";,"):
		r.Warnf(t.Start, "%v was read as the name of a variable, its last character included; an LP file ends no statement with it", t)
	case t.IsInfinity(), strings.Contains(t.Text, "/") && dividedName().MatchString(t.Text):
		r.Warnf(t.Start, "%v was read as the name of a variable", t)
	}
	if t = r.Take(); !known {
		i = r.Variable(t)
	}
	if !r.Accept('^') {
		return append(factors, i)
	}
	if r.Tok.Kind != scan.TokenNumber {
		r.unexpected("the exponent 2")
	}
	switch exponent := r.Take(); exponent.Value {
	case 1:
		return append(factors, i)
	case 2:
	default:
		r.Fail(exponent, scan.CodeUnsupported, "the exponent is %v, and a quadratic problem allows degree 2 at most", exponent)
	}
	return append(factors, i, i)
}

// bracket reads "[ ... ]" or "[ ... ] / 2". It counts as it is written, wherever it stands.
func (r *reader) bracket(b *written.Builder, coef number.Number, scaled bool) {
	open := r.Take()
	var inside written.Builder
	if r.Tok.Kind != ']' {
		r.term(&inside, true, true)
	}
	for r.Tok.IsSign() {
		r.plainTerms(&inside)
		r.term(&inside, true, true)
	}
	if !r.Accept(']') {
		r.unexpected(`"+", "-" or "]"`)
	}
	switch {
	case r.Accept('/'):
		if r.Tok.Kind != scan.TokenNumber || r.Tok.Value == 0 {
			r.unexpected("the divisor 2")
		}
		coef = coef.Div(r.Number())
		if r.section != lpObjective {
			r.Warnf(open.Start, "this bracket was divided as written, though a constraint's usually has no divisor")
		}
	case r.section == lpObjective && !scaled:
		r.Warnf(open.Start, `the objective's bracket has no "/ 2", so it counts in full; some solvers would halve it`)
	}
	b.AddScaled(inside.Polynomial(), coef)
}
