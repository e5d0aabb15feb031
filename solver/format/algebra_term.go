package format

import (
	"strconv"
	"strings"

	"cliquelab/solver/qop"
)

// plainTerm reads a term such as "- 2.5 x", "+ x^2" or "3 x*y" in known variables, if a sign or a
// relation follows it. Nearly all terms of a large problem are such, and need no multiplying out.
// Whatever it declines is left to product, which would read these to the same polynomial.
func (r *algebraReader) plainTerm() (p qop.Polynomial, ok bool) {
	if r.onName != nil || len(r.products) > 0 || r.err != nil {
		return p, false
	}
	coef, at := 1.0, r.tok.start
	if r.tok.isSign() {
		if at = r.tok.end; strings.HasPrefix(r.input[at:], " ") {
			at++
		}
		if r.tok.kind == '-' {
			coef = -1
		}
	}
	if size := numberLength(r.input[at:]); size > 0 {
		number := r.input[at : at+size]
		value, err := strconv.ParseFloat(number, 64)
		if err != nil || value == 0 || strings.ContainsAny(number, "eE") || !strings.HasPrefix(r.input[at+size:], " ") {
			return p, false
		}
		coef, at = coef*value, at+size+1
	}

	i, last, ok := r.knownName(at)
	j := -1
	switch rest := r.input[last.end:]; {
	case ok && strings.HasPrefix(rest, "^2"):
		j, last = i, token{kind: tokenNumber, text: "2", value: 2, start: last.end + 1, end: last.end + 2}
	case ok && strings.HasPrefix(rest, "*"):
		j, last, ok = r.knownName(last.end + 1)
	}
	if !ok || last.start == r.tok.start {
		return p, false // A name alone keeps its own token, which tells a bound from a row.
	}
	next := r.after(last)
	if !next.isSign() && next.kind != tokenRelation {
		return p, false
	}
	r.previous, r.tok = last, next
	if j < 0 {
		return qop.Polynomial{Linear: []qop.Term{{Index: i, Coef: coef}}}, true
	}
	return qop.Polynomial{Quadratic: []qop.Product{{I: min(i, j), J: max(i, j), Coef: coef}}}, true
}

// knownName reads the plain name of a variable at an offset.
func (r *algebraReader) knownName(at int) (i int, t token, ok bool) {
	name := r.input[at : at+plainName(r.input[at:])]
	if i, ok = r.index[name]; !ok || name == "" || isDigit(name[0]) {
		return 0, t, false
	}
	return i, token{kind: tokenName, text: name, start: at, end: at + len(name)}, true
}
