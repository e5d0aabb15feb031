// Package lp reads and writes the LP format of CPLEX and Gurobi.
package lp

import (
	"bytes"
	"strings"

	"cliquelab/solver/format/internal/number"
	"cliquelab/solver/format/internal/scan"
	"cliquelab/solver/format/internal/written"
	"cliquelab/solver/internal/lazy"
	"cliquelab/solver/qop"
)

var (
	lpProblemName = lazy.Regexp(`(?im)^\\ *(?:problem name *:|model) +(\S.*)$`)
	lpLastLine    = lazy.Regexp(`(?i)\n\s*end(\s*\\.*)*$`)
	// AlgebraOnly finds what LP never has: a # comment, a bracketed sum, a list, a divided variable.
	AlgebraOnly = lazy.Regexp(`(?m)^[ \t]*#|^[^\\\n]*([ +*\d-]\([^)\n]*[ +-]|, |\w ?/ ?\d|²)`)
)

// glpkConstant opens the comment in which GLPK keeps the objective's constant.
const glpkConstant = `\* constant term = `

// Sniff goes by a backslash comment at the top, or by "End" at the bottom.
func Sniff(text []byte) bool {
	text = bytes.TrimSpace(text)
	head := scan.Head(text)
	if bytes.HasPrefix(text, []byte(`\`)) {
		return true
	}
	return scan.ObjectiveLine().Match(head) && Ends(text) && !AlgebraOnly().Match(head)
}

// Ends reports whether the last line is "End".
func Ends(text []byte) bool {
	return lpLastLine().Match(bytes.TrimSpace(text[max(0, len(text)-scan.MaxSniffed):]))
}

// reader reads the LP format of CPLEX and Gurobi.
type reader struct {
	written.Draft
	section lpSection
	// margin is the column of the first heading, and headingEnd the offset after the latest.
	margin, headingEnd int
	// inTerm is set between a coefficient and its variable.
	inTerm bool
	// sum serves every expression in turn.
	sum      written.Builder
	binaries []int
}

// Read reads an LP file.
func Read(src *scan.Source) (*qop.Problem, error) {
	r := &reader{Draft: written.NewDraft(src, lexicon)}
	if match := lpProblemName().FindStringSubmatch(r.Input[:min(r.Tok.Start, scan.MaxSniffed)]); match != nil {
		r.Model.Name = strings.Clone(strings.TrimSpace(match[1]))
	}
	r.objective()
	for r.section != lpEnd && r.Err == nil {
		section, end := r.heading()
		r.warnOfKeyword(section)
		if section != lpNone {
			r.enter(section, end)
		} else {
			r.statement()
		}
	}
	if r.Tok.Kind != scan.TokenEnd {
		r.Warnf(r.Tok.Start, `the text after "End" was ignored`)
	}
	if at := strings.Index(r.Input, glpkConstant); at >= 0 {
		value, _, _ := strings.Cut(r.Input[at+len(glpkConstant):], " ")
		r.Warnf(at, "GLPK wrote the objective's constant %s as a comment, so the values leave it out; add it to the objective to count it", scan.Quote(value))
	}
	r.settleBounds()
	return r.Lift()
}

// warnOfKeyword tells how a word alone on its line was read, if it is both a variable and a heading.
func (r *reader) warnOfKeyword(opened lpSection) {
	t := r.Tok
	if other := headings[t.Word()]; other <= lpConstraints || !r.Known(t.Text) || !t.OpensLine || !r.After(t).OpensLine || r.After(t).Kind == scan.TokenEnd {
		return
	}
	if opened != lpNone {
		r.Warnf(t.Start, "%v is both a variable and a heading, and was read as the heading; indent it if it is the variable", t)
	} else if r.section >= lpBinaries {
		r.Warnf(t.Start, "%v is both a variable and a heading, and was read as the variable", t)
	}
}

func (r *reader) objective() {
	for headings[r.Tok.Word()] != lpObjective && r.Err == nil {
		if !r.SkipTitle() {
			r.Fail(r.Tok, scan.CodeSyntax, `an LP file starts with "Minimize" or "Maximize", not with %v`, r.Tok)
		}
	}
	r.section, r.margin = lpObjective, r.Column(r.Tok.Start)
	r.Model.Maximize = scan.ObjectiveWords[r.Take().Word()]
	r.Accept(':')
	r.headingEnd = r.Previous.End
	if r.Tok.Word() == "multi" && strings.HasPrefix(r.Input[r.Tok.End:], "-") {
		r.Fail(r.Tok, scan.CodeUnsupported, "several objectives are not supported")
	}
	if !r.atSectionEnd() {
		r.label()
	}
	r.Model.Objective = r.expression(true)
}

func (r *reader) enter(section lpSection, end int) {
	heading := r.Tok
	heading.Text, heading.End = r.Input[heading.Start:end], end
	r.section, r.Previous, r.headingEnd = section, heading, end
	r.Seek(end)
	r.Accept(':')
	switch {
	case section == lpObjective:
		r.Fail(heading, scan.CodeUnsupported, "this is a second objective, and a problem has only one")
	case section == lpUnsupported && !r.atSectionEnd():
		r.Fail(heading, scan.CodeUnsupported, "the section %v is not supported", heading)
	}
}

func (r *reader) statement() {
	switch {
	case r.Tok.Kind == scan.TokenEnd:
		r.Fail(scan.Token{Start: r.Previous.End}, scan.CodeSyntax, `the file stops without "End": add that line unless the file is cut off`)
	case r.section == lpConstraints:
		r.constraint()
	case r.section == lpBounds:
		r.bound()
	case r.section == lpObjective && (r.Tok.Kind == scan.TokenRelation || r.labelLength() > 0):
		r.Fail(r.Tok, scan.CodeSyntax, `"Subject To" is missing before the constraints`)
	case r.section == lpObjective:
		r.unexpected(`"+", "-" or "Subject To"`)
	default:
		r.declare()
	}
}

func (r *reader) unexpected(what string) {
	if r.Tok.Kind == scan.TokenEnd {
		r.Fail(scan.Token{Start: r.Previous.End}, scan.CodeSyntax, "expected %s, but the file ends: is it cut off?", what)
	}
	r.Fail(r.Tok, scan.CodeSyntax, "expected %s, found %v", what, r.Tok)
}

func (r *reader) relation() scan.Relation {
	if r.Tok.Kind != scan.TokenRelation {
		r.unexpected(`"+", "-", "<=", ">=" or "="`)
	}
	return r.Take().Relation
}

// constraint reads "name: left rel right" or "name: lower <= body <= upper".
func (r *reader) constraint() {
	first := r.Tok
	name := r.label()
	if word := r.Tok.Word(); (word == "s1" || word == "s2") && strings.HasPrefix(strings.TrimLeft(r.Input[r.Tok.End:], " "), "::") {
		r.Fail(r.Tok, scan.CodeUnsupported, "SOS constraints are not supported")
	}
	left := r.side(true)
	rel := r.relation()
	if r.Tok.Kind == scan.TokenEnd || r.Tok.Kind == scan.TokenRelation || r.labelLength() > 0 || r.atSectionEnd() {
		r.Expected("a right-hand side")
	}
	right := r.side(false)
	if left.Degree() == 0 && right.Degree() > 0 && r.Tok.IsSign() {
		right = r.continueRange(name, right)
	}
	if r.Tok.Kind != scan.TokenRelation {
		r.AddRow(first, name, written.Compare(left, rel, right))
		return
	}
	second := r.Take()
	if strings.HasPrefix(r.Input[second.Start:], "<->") {
		r.Fail(second, scan.CodeUnsupported, "indicator constraints are not supported")
	}
	last := r.value()
	if left.Degree() > 0 || second.Relation != rel || rel == scan.RelationEqual {
		r.Fail(second, scan.CodeSyntax, "a second relation needs the form lower <= expression <= upper")
	}
	r.AddRow(first, name, written.Between(left.Constant, rel, right, last))
}

// continueRange reads on after "1 <= x" when the next line opens with a sign. A minus could also
// open the next row, unless rows have names.
func (r *reader) continueRange(name string, body written.Polynomial) written.Polynomial {
	if name == "" && r.Tok.Kind == '-' {
		r.Warnf(r.Tok.Start, "this line was read as a new constraint; name the one above if it continues here")
		return body
	}
	var b written.Builder
	b.Add(body)
	b.Add(r.expression(true))
	return b.Polynomial()
}

// side reads an expression, or an infinity.
func (r *reader) side(multiline bool) written.Polynomial {
	t := r.Tok
	if t.IsSign() {
		t = r.After(t)
	}
	if t.IsInfinity() && (!r.Known(t.Text) || !multiline) || t.Kind == scan.TokenNumber && t.Value >= scan.Infinity {
		if next := r.After(t); next.Kind == scan.TokenRelation || !multiline && (next.OpensLine || next.Kind == scan.TokenName && r.After(next).Kind == ':') {
			return written.Polynomial{Constant: r.value()}
		}
	}
	return r.expression(multiline)
}

// value reads a signed number or infinity.
func (r *reader) value() number.Number {
	sign := r.TakeSigns()
	switch {
	case r.Tok.IsInfinity() || r.Tok.Kind == scan.TokenNumber && r.Tok.Value >= scan.Infinity:
		r.Take()
		return sign.Mul(number.Inf(1))
	case r.Tok.Kind != scan.TokenNumber:
		r.unexpected("a number")
	}
	value := r.Number()
	r.RefuseDecimalComma(r.Previous)
	return sign.Mul(value)
}

// bound reads "x free", "x <= 4", "1 <= x" or "1 <= x <= 4". A later bound replaces an earlier one.
func (r *reader) bound() {
	first := r.Tok
	r.label()
	if r.Tok.Kind == scan.TokenName && (!r.Tok.IsInfinity() || r.Known(r.Tok.Text) && !r.nameAfterRelation()) {
		i := r.lateVariable()
		switch {
		case r.Tok.Word() == "free":
			r.Take()
			r.setBound(first, i, scan.RelationGreater, number.Inf(-1))
			r.setBound(first, i, scan.RelationLess, number.Inf(1))
		case r.Tok.Kind == scan.TokenRelation:
			r.setBound(first, i, r.Take().Relation, r.value())
		default:
			r.Expected(`"<=", ">=", "=" or "free"`)
		}
		return
	}
	value := r.value()
	if r.Tok.Kind != scan.TokenRelation {
		r.unexpected(`"<=", ">=" or "=", since a bound has no coefficient`)
	}
	rel := r.Take().Relation
	i := r.lateVariable()
	r.setBound(first, i, rel.Reversed(), value)
	if r.Tok.Kind == scan.TokenRelation {
		if r.Tok.Relation != rel || rel == scan.RelationEqual {
			r.Fail(r.Tok, scan.CodeSyntax, "a second relation needs the form lower <= variable <= upper")
		}
		r.setBound(first, i, r.Take().Relation, r.value())
	}
}

func (r *reader) nameAfterRelation() bool {
	next := r.After(r.Tok)
	return next.Kind == scan.TokenRelation && r.After(next).Kind == scan.TokenName
}

func (r *reader) setBound(at scan.Token, i int, rel scan.Relation, value number.Number) {
	v := &r.Model.Variables[i]
	if rel != scan.RelationLess {
		v.Lower, v.HasLower = value, true
	}
	if rel != scan.RelationGreater {
		v.Upper, v.UpperAt = value, at.Start
	}
}

// lateVariable reads a name in a section that follows the constraints.
func (r *reader) lateVariable() int {
	if r.Tok.Kind != scan.TokenName {
		r.unexpected("the name of a variable")
	} else if !r.Known(r.Tok.Text) {
		r.Warnf(r.Tok.Start, "%v is in neither the objective nor a constraint", r.Tok)
	}
	return r.Variable(r.Take())
}

func (r *reader) declare() {
	i := r.lateVariable()
	v := &r.Model.Variables[i]
	if r.section == lpSemiContinuous {
		v.SemiContinuous = true
		return
	}
	v.Integer = true
	if r.section == lpBinaries {
		r.binaries = append(r.binaries, i)
	}
}

func (r *reader) settleBounds() {
	for _, i := range r.binaries {
		v := &r.Model.Variables[i]
		v.MakeBinary()
		v.HasLower = v.HasLower || v.Upper.Float >= 0
	}
	for _, v := range r.Model.Variables {
		switch {
		case v.HasLower:
		case v.Upper.Float >= 0:
			r.NoteSign(v.Name, scan.SignDefault, 0)
		default:
			r.NoteSign(v.Name, scan.SignBoundsCross, v.UpperAt)
			r.Warnf(v.UpperAt, "%s has a negative upper bound and keeps the lower bound 0, so the bounds cross. "+
				"Write -inf <= %[1]s if it may be negative", v.Name)
		}
	}
}
