package algebra

import (
	"math"
	"strconv"
	"strings"

	"cliquelab/solver/format/internal/number"
	"cliquelab/solver/format/internal/scan"
	"cliquelab/solver/format/internal/written"
	"cliquelab/solver/internal/lazy"
)

// facts is what the statements say of one variable, in whatever order they come.
type facts struct {
	declared Declaration
	// inList is set for a name in a list such as "a, b >= 0".
	inList bool
	// lower is the greatest lower bound written, and upper the least upper one.
	lower, upper number.Number
	// negativeAt is where a negative lower bound is written on the variable alone, and upperAt
	// where upper is. impliedAt is where another row in this variable alone gives it a negative least
	// value, as -x <= 1 and x^2 = 1 do. Each is -1 if there is none.
	negativeAt, upperAt, impliedAt int
}

func (r *reader) factsOf(i int) *facts {
	for len(r.facts) <= i {
		r.facts = scan.Push(r.facts, facts{lower: number.Inf(-1), upper: number.Inf(1), negativeAt: -1, upperAt: -1, impliedAt: -1})
	}
	return &r.facts[i]
}

// bound turns a linear row in one variable into bounds.
func (r *reader) bound(row written.Row, bare bool) {
	t := row.Body.Linear[0]
	lower, upper := row.Lower.Div(t.Coef), row.Upper.Div(t.Coef)
	if t.Coef.Float < 0 {
		lower, upper = upper, lower
	}
	f := r.factsOf(t.Index)
	if bare && lower.Float < 0 && (lower.Finite() || r.minusInfinity) {
		f.negativeAt = r.first.Start
	}
	if upper.Float < f.upper.Float {
		f.upperAt = r.first.Start
	}
	f.lower, f.upper = number.Max(f.lower, lower), number.Min(f.upper, upper)
}

func (r *reader) noteUnboundRow(row written.Row, bare bool) {
	if bare && row.Lower.Float < 0 && row.Lower.Finite() {
		r.factsOf(row.Body.Linear[0].Index).negativeAt = r.first.Start
	}
}

// noteNegativeRange notes a row a x^2 + b x in [lower, upper] whose least solution is negative.
func (r *reader) noteNegativeRange(row written.Row) {
	var a, b float64
	variable, linear, quadratic := -1, row.Body.Linear, row.Body.Quadratic
	if len(linear) == 1 {
		variable, b = linear[0].Index, linear[0].Coef.Float
	}
	if len(quadratic) == 1 && quadratic[0].I == quadratic[0].J && (len(linear) == 0 || variable == quadratic[0].I) {
		variable, a = quadratic[0].I, quadratic[0].Coef.Float
	} else if len(quadratic) > 0 || variable < 0 {
		return
	}
	// Turn the row so that its body grows as x falls. Its upper side then limits x from below.
	limit := row.Upper.Float
	if a < 0 || a == 0 && b > 0 {
		a, b, limit = -a, -b, -row.Lower.Float
	}
	if !math.IsInf(limit, 0) && (limit > 0 || b > 0 && b*b+4*a*limit >= 0) {
		r.factsOf(variable).impliedAt = r.first.Start
	}
}

// settleBounds applies the default. A variable is nonnegative unless it is declared free, so a
// negative bound without that declaration is probably an oversight, and gets a warning.
func (r *reader) settleBounds() {
	for i := range r.Model.Variables {
		v, f := &r.Model.Variables[i], r.factsOf(i)
		v.Lower, v.Upper = f.lower, f.upper
		v.Integer = f.declared&(DeclaredInteger|DeclaredBinary) != 0
		v.SemiContinuous = f.declared&DeclaredSemiContinuous != 0
		switch {
		case f.declared&DeclaredBinary != 0:
			v.MakeBinary()
		case f.declared&DeclaredNonnegative != 0:
			v.Lower = number.Max(v.Lower, number.Of(0))
		case f.declared&DeclaredFree != 0, f.lower.Float >= 0:
		default:
			v.Lower = number.Of(0)
			switch {
			case f.upper.Float < 0:
				r.NoteSign(v.Name, scan.SignBoundsCross, f.upperAt)
				r.Warnf(f.upperAt, `%s is nonnegative, so this cannot hold. Add "free %[1]s" if it may be negative`, v.Name)
			case f.negativeAt >= 0:
				r.NoteSign(v.Name, scan.SignBoundIgnored, f.negativeAt)
				r.Warnf(f.negativeAt, `%s stays nonnegative despite this bound. Add "free %[1]s" if it may be negative`, v.Name)
			case f.impliedAt >= 0:
				r.NoteSign(v.Name, scan.SignBoundIgnored, f.impliedAt)
				r.Warnf(f.impliedAt, `%s stays nonnegative, though this allows negative values. Add "free %[1]s" if it may be negative`, v.Name)
			default:
				r.NoteSign(v.Name, scan.SignDefault, 0)
			}
		}
	}
}

// declarationKeyword reads a keyword at t, of one word or hyphenated, and returns what follows.
func (r *reader) declarationKeyword(t scan.Token) (kind Declaration, next scan.Token) {
	word := t.Word()
	if word == "semi" || word == "non" {
		if hyphen := r.After(t); hyphen.Kind == '-' && declarationWords[word+r.After(hyphen).Word()] != 0 {
			t = r.After(hyphen)
			word += t.Word()
		}
	}
	return declarationWords[word], r.After(t)
}

// declaration reads "binary a, b" or "a, b binary". A statement that holds anything but names is
// none, so a variable may be called free or bin.
func (r *reader) declaration() bool {
	kind, next := r.declarationKeyword(r.Tok)
	if kind == 0 {
		return r.postfixDeclaration()
	}
	// Keywords may pile up, as in "free integer variables a, b".
	for !next.OpensLine && !r.Known(next.Text) {
		more, following := r.declarationKeyword(next)
		if more == 0 || following.Kind == ',' {
			break
		}
		kind, next = kind|more, following
	}
	if next.Kind == ':' {
		next = r.After(next)
	}
	heading := next.OpensLine
	if !heading && !r.onlyNames(next) {
		return false
	}
	r.listed = r.listed || kind == DeclaredName && strings.HasPrefix(r.Tok.Word(), "var")
	r.Tok = next
	if !heading {
		r.declareList(kind)
	}
	for (heading || r.Previous.Kind == ',') && r.Tok.OpensLine && r.onlyNames(r.Tok) && !r.hasKeyword(r.Tok) {
		if declarationWords[r.Tok.Word()] != 0 {
			r.Warnf(r.Tok.Start, "%v is both a variable and a heading, and was read as the variable", r.Tok)
		}
		r.declareList(kind)
	}
	return true
}

func (r *reader) declareList(kind Declaration) {
	for _, i := range r.nameList(true) {
		r.Declare(i, kind)
	}
}

func (r *reader) postfixDeclaration() bool {
	var names []scan.Token
	for t := r.Tok; t.IsName(); {
		names = append(names, t)
		if t = r.After(t); t.Kind == ',' {
			t = r.After(t)
			continue
		}
		if t.Word() == "is" || t.Word() == "are" {
			t = r.After(t)
		}
		kind, next := r.declarationKeyword(t)
		if kind == 0 || t.OpensLine || !next.EndsStatement() && next.Kind != ',' && next.Kind != '.' {
			return false
		}
		for _, name := range names {
			r.Declare(r.Variable(name), kind)
		}
		r.Tok = next
		return true
	}
	return false
}

// onlyNames reports whether the statement from t on is a list of names.
func (r *reader) onlyNames(t scan.Token) bool {
	if !t.IsName() {
		return false
	}
	for t = r.After(t); !t.EndsStatement(); t = r.After(t) {
		if t.Kind == ',' && r.opensDeclaration(r.After(t)) {
			return true
		}
		if !t.IsName() && t.Kind != ',' && t.Kind != scan.TokenEllipsis {
			return t.Kind == '.'
		}
	}
	return true
}

// hasKeyword reports whether the line from t on holds a reserved word that is no variable.
func (r *reader) hasKeyword(t scan.Token) bool {
	for first := t; t == first || !t.EndsStatement(); t = r.After(t) {
		if t.Kind == scan.TokenName && isReserved(t.Text) && !r.Known(t.Text) {
			return true
		}
	}
	return false
}

// nameList reads "a, b, c" or "x1, ..., x9". In a declaration it keeps to one line, and commas
// are optional.
func (r *reader) nameList(inDeclaration bool) []int {
	last := r.Take()
	list := []int{r.Variable(last)}
	for {
		comma := r.Accept(',')
		switch {
		case inDeclaration && r.Tok.OpensLine, !inDeclaration && !comma:
			return list
		case r.Tok.Kind == scan.TokenEllipsis:
			dots := r.Take()
			r.Accept(',')
			list = append(list, r.namesBetween(dots, last, r.Tok)...)
		case inDeclaration && r.Tok.Word() == "and" && !r.Known(r.Tok.Text):
			r.Take()
		case inDeclaration && comma && r.opensDeclaration(r.Tok):
			r.Tok.OpensLine = true
			return list
		}
		if !r.Tok.IsName() {
			if comma {
				r.Expected("a name")
			}
			return list
		}
		last = r.Take()
		list = append(list, r.Variable(last))
	}
}

// opensDeclaration reports whether t, after a comma, is the second keyword of "binary a, free b".
func (r *reader) opensDeclaration(t scan.Token) bool {
	if declarationWords[t.Word()] == 0 || r.Known(t.Text) {
		return false
	}
	next := r.After(t)
	return next.IsName() && !next.OpensLine
}

// maxEllipsis bounds the names that "x1, ..., xn" stands for.
const maxEllipsis = 100_000

var numberedName = lazy.Regexp(`^(.*?)(0|[1-9]\d{0,8})([\])]?)$`)

// namesBetween returns the variables that an ellipsis leaves out.
func (r *reader) namesBetween(dots, first, last scan.Token) []int {
	a, b := numberedName().FindStringSubmatch(first.Text), numberedName().FindStringSubmatch(last.Text)
	if a == nil || b == nil || a[1] != b[1] || a[3] != b[3] || len(first.Text) > scan.MaxNameLength {
		r.Fail(dots, scan.CodeSyntax, "%v must stand between numbered names, as in x1, ..., x9", dots)
		return nil
	}
	from, _ := strconv.Atoi(a[2]) // the pattern admits only what fits
	to, _ := strconv.Atoi(b[2])
	if to <= from {
		r.Fail(dots, scan.CodeSyntax, "the numbers around %v must rise", dots)
	} else if r.implied += to - from; r.implied > maxEllipsis {
		r.Fail(dots, scan.CodeTooLarge, "ellipses stand for more than %d names", maxEllipsis)
	}
	var list []int
	for k := from + 1; k < to && r.Err == nil; k++ {
		list = append(list, r.Variable(scan.Token{Text: a[1] + strconv.Itoa(k) + a[3], Start: dots.Start}))
	}
	return list
}
