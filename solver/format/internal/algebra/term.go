package algebra

import (
	"math"
	"strings"

	"cliquelab/solver/format/internal/number"
	"cliquelab/solver/format/internal/scan"
	"cliquelab/solver/format/internal/written"
)

// plainTerm adds a term such as "- 2.5 x", "+ x^2" or "3 x*y" in known variables, if a sign or a
// relation follows it. Nearly all terms of a large problem are such, and need no multiplying out.
// Whatever it declines is left to product, which would read these to the same polynomial.
func (r *reader) plainTerm(b *written.Builder) bool {
	if r.OnName != nil || len(r.products) > 0 || r.Err != nil {
		return false
	}
	coef, at := number.Of(1), r.Tok.Start
	if r.Tok.IsSign() {
		if at = r.Tok.End; strings.HasPrefix(r.Input[at:], " ") {
			at++
		}
		if r.Tok.Kind == '-' {
			coef = coef.Neg()
		}
	}
	if size := number.Length(r.Input[at:]); size > 0 {
		digits := r.Input[at : at+size]
		value, _ := number.Parse(digits)
		if math.IsInf(value, 0) || value == 0 || strings.ContainsAny(digits, "eE") || !strings.HasPrefix(r.Input[at+size:], " ") {
			return false
		}
		coef, at = coef.Mul(number.Written(digits, value, r.Exact)), at+size+1
	}

	i, last, ok := r.knownName(at)
	j := -1
	switch rest := r.Input[last.End:]; {
	case ok && strings.HasPrefix(rest, "^2"):
		j, last = i, scan.Token{Kind: scan.TokenNumber, Text: "2", Value: 2, Start: last.End + 1, End: last.End + 2}
	case ok && strings.HasPrefix(rest, "*"):
		j, last, ok = r.knownName(last.End + 1)
	}
	if !ok || last.Start == r.Tok.Start {
		return false // A name alone keeps its own token, which tells a bound from a row.
	}
	next := r.After(last)
	if !next.IsSign() && next.Kind != scan.TokenRelation {
		return false
	}
	r.Previous, r.Tok = last, next
	if j < 0 {
		b.AddLinear(i, coef)
	} else {
		b.AddProduct(i, j, coef)
	}
	return true
}

// knownName reads the plain name of a variable at an offset.
func (r *reader) knownName(at int) (i int, t scan.Token, ok bool) {
	name := r.Input[at : at+plainName(r.Input[at:])]
	if i, ok = r.Index[name]; !ok || name == "" || scan.IsDigit(name[0]) {
		return 0, t, false
	}
	return i, scan.Token{Kind: scan.TokenName, Text: name, Start: at, End: at + len(name)}, true
}
