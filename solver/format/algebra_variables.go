package format

import (
	"math"
	"strconv"
	"strings"

	"cliquelab/solver/internal/lazy"
	"cliquelab/solver/qop"
)

// facts is what the statements say of one variable, in whatever order they come.
type facts struct {
	declared declaration
	// inList is set for a name in a list such as "a, b >= 0".
	inList bool
	// lower is the greatest lower bound written, and upper the least upper one.
	lower, upper float64
	// negativeAt is where a negative lower bound is written on the variable alone, and upperAt
	// where upper is. Each is -1 if there is none.
	negativeAt, upperAt int
}

func (r *algebraReader) factsOf(i int) *facts {
	for len(r.facts) <= i {
		r.facts = append(r.facts, facts{lower: math.Inf(-1), upper: math.Inf(1), negativeAt: -1, upperAt: -1})
	}
	return &r.facts[i]
}

// bound turns a linear row in one variable into bounds.
func (r *algebraReader) bound(row qop.Row, bare bool) {
	t := row.Body.Linear[0]
	lower, upper := row.Lower/t.Coef+0, row.Upper/t.Coef+0
	if t.Coef < 0 {
		lower, upper = upper, lower
	}
	f := r.factsOf(t.Index)
	if bare && lower < 0 && (!math.IsInf(lower, -1) || r.minusInfinity) {
		f.negativeAt = r.first.start
	}
	f.lower = max(f.lower, lower)
	if upper < f.upper {
		f.upper, f.upperAt = upper, r.first.start
	}
}

func (r *algebraReader) noteUnboundRow(row qop.Row, bare bool) {
	if bare && row.Lower < 0 && !math.IsInf(row.Lower, -1) {
		r.factsOf(row.Body.Linear[0].Index).negativeAt = r.first.start
	}
}

// settleBounds applies the default. A variable is nonnegative unless it is declared free, so a
// negative bound without that declaration is probably an oversight, and gets a warning.
func (r *algebraReader) settleBounds() {
	for i := range r.model.Variables {
		v, f := &r.model.Variables[i], r.factsOf(i)
		v.Lower, v.Upper = f.lower, f.upper
		v.Integer = f.declared&(declaredInteger|declaredBinary) != 0
		v.SemiContinuous = f.declared&declaredSemiContinuous != 0
		switch {
		case f.declared&declaredBinary != 0:
			v.Lower, v.Upper = max(v.Lower, 0), min(v.Upper, 1)
		case f.declared&declaredNonnegative != 0:
			v.Lower = max(v.Lower, 0)
		case f.declared&declaredFree != 0, f.lower >= 0:
		default:
			v.Lower = 0
			if f.upper < 0 {
				r.warnf(f.upperAt, `%s is nonnegative, so this cannot hold. Add "free %[1]s" if it may be negative`, v.Name)
			} else if f.negativeAt >= 0 {
				r.warnf(f.negativeAt, `%s stays nonnegative despite this bound. Add "free %[1]s" if it may be negative`, v.Name)
			}
		}
	}
}

// declarationKeyword reads a keyword at t, of one word or hyphenated, and returns what follows.
func (r *algebraReader) declarationKeyword(t token) (kind declaration, next token) {
	word := t.word()
	if word == "semi" || word == "non" {
		if hyphen := r.after(t); hyphen.kind == '-' && declarationWords[word+r.after(hyphen).word()] != 0 {
			t = r.after(hyphen)
			word += t.word()
		}
	}
	return declarationWords[word], r.after(t)
}

// declaration reads "binary a, b" or "a, b binary". A statement that holds anything but names is
// none, so a variable may be called free or bin.
func (r *algebraReader) declaration() bool {
	kind, next := r.declarationKeyword(r.tok)
	if kind == 0 {
		return r.postfixDeclaration()
	}
	// Keywords may pile up, as in "free integer variables a, b".
	for !next.opensLine && !r.known(next.text) {
		more, following := r.declarationKeyword(next)
		if more == 0 || following.kind == ',' {
			break
		}
		kind, next = kind|more, following
	}
	if next.kind == ':' {
		next = r.after(next)
	}
	heading := next.opensLine
	if !heading && !r.onlyNames(next) {
		return false
	}
	r.listed = r.listed || kind == declaredName && strings.HasPrefix(r.tok.word(), "var")
	r.tok = next
	if !heading {
		r.declare(kind)
	}
	for (heading || r.previous.kind == ',') && r.tok.opensLine && r.onlyNames(r.tok) && !r.hasKeyword(r.tok) {
		r.declare(kind)
	}
	return true
}

func (r *algebraReader) declare(kind declaration) {
	for _, i := range r.nameList(true) {
		r.mark(i, kind)
	}
}

func (r *algebraReader) postfixDeclaration() bool {
	var names []token
	for t := r.tok; t.isName(); {
		names = append(names, t)
		if t = r.after(t); t.kind == ',' {
			t = r.after(t)
			continue
		}
		if t.word() == "is" || t.word() == "are" {
			t = r.after(t)
		}
		kind, next := r.declarationKeyword(t)
		if kind == 0 || t.opensLine || !next.endsStatement() && next.kind != ',' && next.kind != '.' {
			return false
		}
		for _, name := range names {
			r.mark(r.variable(name), kind)
		}
		r.tok = next
		return true
	}
	return false
}

// onlyNames reports whether the statement from t on is a list of names.
func (r *algebraReader) onlyNames(t token) bool {
	if !t.isName() {
		return false
	}
	for t = r.after(t); !t.endsStatement(); t = r.after(t) {
		if t.kind == ',' && r.opensDeclaration(r.after(t)) {
			return true
		}
		if !t.isName() && t.kind != ',' && t.kind != tokenEllipsis {
			return t.kind == '.'
		}
	}
	return true
}

// hasKeyword reports whether the line from t on holds a reserved word that is no variable.
func (r *algebraReader) hasKeyword(t token) bool {
	for first := t; t == first || !t.endsStatement(); t = r.after(t) {
		if t.kind == tokenName && isReserved(t.text) && !r.known(t.text) {
			return true
		}
	}
	return false
}

// nameList reads "a, b, c" or "x1, ..., x9". In a declaration it keeps to one line, and commas
// are optional.
func (r *algebraReader) nameList(inDeclaration bool) []int {
	last := r.take()
	list := []int{r.variable(last)}
	for {
		comma := r.accept(',')
		switch {
		case inDeclaration && r.tok.opensLine, !inDeclaration && !comma:
			return list
		case r.tok.kind == tokenEllipsis:
			dots := r.take()
			r.accept(',')
			list = append(list, r.namesBetween(dots, last, r.tok)...)
		case inDeclaration && r.tok.word() == "and" && !r.known(r.tok.text):
			r.take()
		case inDeclaration && comma && r.opensDeclaration(r.tok):
			r.tok.opensLine = true
			return list
		}
		if !r.tok.isName() {
			if comma {
				r.expected("a name")
			}
			return list
		}
		last = r.take()
		list = append(list, r.variable(last))
	}
}

// opensDeclaration reports whether t, after a comma, is the second keyword of "binary a, free b".
func (r *algebraReader) opensDeclaration(t token) bool {
	if declarationWords[t.word()] == 0 || r.known(t.text) {
		return false
	}
	next := r.after(t)
	return next.isName() && !next.opensLine
}

var numberedName = lazy.Regexp(`^(.*?)(0|[1-9]\d{0,8})([\])]?)$`)

// namesBetween returns the variables that an ellipsis leaves out.
func (r *algebraReader) namesBetween(dots, first, last token) []int {
	a, b := numberedName().FindStringSubmatch(first.text), numberedName().FindStringSubmatch(last.text)
	if a == nil || b == nil || a[1] != b[1] || a[3] != b[3] || len(first.text) > maxNameLength {
		r.fail(dots, CodeSyntax, "%v must stand between numbered names, as in x1, ..., x9", dots)
		return nil
	}
	from, _ := strconv.Atoi(a[2]) // the pattern admits only what fits
	to, _ := strconv.Atoi(b[2])
	if to <= from {
		r.fail(dots, CodeSyntax, "the numbers around %v must rise", dots)
	} else if r.implied += to - from; r.implied > maxEllipsis {
		r.fail(dots, CodeTooLarge, "ellipses stand for more than %d names", maxEllipsis)
	}
	var list []int
	for k := from + 1; k < to && r.err == nil; k++ {
		list = append(list, r.variable(token{text: a[1] + strconv.Itoa(k) + a[3], start: dots.start}))
	}
	return list
}
