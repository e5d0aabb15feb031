package format

import (
	"strings"

	"cliquelab/solver/internal/lazy"
	"cliquelab/solver/qop"
)

// dividedName is a legal name that was more likely meant as a quotient.
var dividedName = lazy.Regexp(`/[\d.]+$`)

// expression reads a sum of terms, which may be empty. Unless multiline is set it ends with its
// line, as a right-hand side must: the next row may open with a sign.
func (r *lpReader) expression(multiline bool) qop.Polynomial {
	first := r.tok
	var b qop.Builder
	if r.tok.kind != tokenRelation && !r.atSectionEnd() {
		r.term(&b, multiline, false)
	}
	for r.tok.isSign() && (multiline || !r.tok.opensLine) {
		r.term(&b, multiline, false)
	}
	p := b.Polynomial()
	r.requireFinite(first, p)
	return p
}

// term reads a signed constant, monomial or bracket.
func (r *lpReader) term(b *qop.Builder, multiline, inBracket bool) {
	if r.tok.kind == '-' && strings.HasPrefix(r.input[r.tok.end:], ">") {
		r.fail(r.tok, CodeUnsupported, "indicator constraints are not supported")
	}
	coef, scaled := r.signs(), r.tok.kind == tokenNumber
	if scaled {
		coef *= r.number()
		r.refuseDecimalComma()
		if !r.accept('*') && !r.factorFollows(multiline) {
			b.AddConstant(coef)
			return
		}
	}
	switch {
	case r.tok.kind == '[' && !inBracket:
		r.bracket(b, coef, scaled)
	case r.tok.kind == tokenName:
		r.monomial(b, coef, inBracket)
	default:
		r.unexpected("a number or a variable")
	}
}

// factorFollows reports whether the number just read is a coefficient.
func (r *lpReader) factorFollows(multiline bool) bool {
	if r.tok.opensLine && !multiline || r.tok.kind != tokenName && r.tok.kind != '[' {
		return false
	}
	r.inTerm = multiline
	ends := r.atSectionEnd()
	r.inTerm = false
	return !ends && r.after(r.tok).kind != ':'
}

// monomial reads a product of variables. In a bracket SCIP leaves out the "*".
func (r *lpReader) monomial(b *qop.Builder, coef float64, inBracket bool) {
	first := r.tok
	factors := r.power(make([]int, 0, 2))
	for r.accept('*') || inBracket && r.tok.kind == tokenName && !r.tok.opensLine {
		factors = r.power(factors)
	}
	switch len(factors) {
	case 1:
		b.AddLinear(factors[0], coef)
	case 2:
		b.AddProduct(factors[0], factors[1], coef)
	default:
		r.fail(first, CodeUnsupported, "this term has degree %d, and a quadratic problem allows 2 at most", len(factors))
	}
}

// power reads x or x^2, and appends x once for each factor.
func (r *lpReader) power(factors []int) []int {
	t := r.tok
	switch {
	case t.kind != tokenName:
		r.unexpected("a variable")
	case r.known(t.text):
	case t.word() == "nan", t.isInfinity() && r.after(t).kind == tokenName && !r.after(t).opensLine:
		r.fail(t, CodeInvalid, "%v is not a finite number", t)
	case t.isInfinity(), strings.Contains(t.text, "/") && dividedName().MatchString(t.text):
		r.warnf(t.start, "%v was read as the name of a variable", t)
	}
	i := r.variable(r.take())
	if !r.accept('^') {
		return append(factors, i)
	}
	if r.tok.kind != tokenNumber {
		r.unexpected("the exponent 2")
	}
	switch exponent := r.take(); exponent.value {
	case 1:
		return append(factors, i)
	case 2:
	default:
		r.fail(exponent, CodeUnsupported, "the exponent is %v, and a quadratic problem allows degree 2 at most", exponent)
	}
	return append(factors, i, i)
}

// bracket reads "[ ... ]" or "[ ... ] / 2". It counts as it is written, wherever it stands.
func (r *lpReader) bracket(b *qop.Builder, coef float64, scaled bool) {
	open := r.take()
	var inside qop.Builder
	if r.tok.kind != ']' {
		r.term(&inside, true, true)
	}
	for r.tok.isSign() {
		r.term(&inside, true, true)
	}
	if !r.accept(']') {
		r.unexpected(`"+", "-" or "]"`)
	}
	switch {
	case r.accept('/'):
		if r.tok.kind != tokenNumber || r.tok.value == 0 {
			r.unexpected("the divisor 2")
		}
		coef /= r.number()
		if r.section != lpObjective {
			r.warnf(open.start, "this bracket was divided as written, though a constraint's usually has no divisor")
		}
	case r.section == lpObjective && !scaled:
		r.warnf(open.start, `the objective's bracket has no "/ 2", so it counts in full; some solvers would halve it`)
	}
	b.Add(inside.Polynomial(), coef)
}
