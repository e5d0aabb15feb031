package notation

import (
	"slices"
	"strings"

	"cliquelab/solver/format/internal/algebra"
	"cliquelab/solver/format/internal/scan"
)

// lineState is what the parser knows of the statements on the current line.
type lineState struct {
	first token
	// awaitsRelation is set before a row's first relation, and mayClose after "constant <=".
	awaitsRelation, mayClose bool
	// quantified is set while clauses are read.
	quantified    bool
	afterRelation bool
	direction     scan.Relation
	// rows holds those of this line, which may share the clauses at its end, and subscripts their names.
	rows       []*statement
	subscripts map[string]bool
}

func parse(failure *scan.FirstError) *problem {
	l := lex(failure)
	p := &parser{FirstError: failure}
	p.tokens, p.survey = l.respell()
	p.texState, p.used = l.texState, l.tex
	p.sets, p.announced = map[string]bool{}, map[string]scan.Token{}
	for p.tok().Kind != scan.TokenEnd {
		p.statement(nil)
	}
	for _, s := range p.statements {
		p.addRows(s, s.implied)
	}
	if p.used && !p.tex {
		p.refuseLooseShifts(l.tokens)
	}
	return &p.problem
}

func (p *parser) add(s *statement) { p.statements = append(p.statements, s) }

// addRows adds rows that hold wherever s does.
func (p *parser) addRows(s *statement, rows []*node) {
	for _, row := range rows {
		p.add(&statement{at: s.at, body: row, clauses: s.clauses})
	}
}

// statement reads one, which holds for each value of the outer clauses.
func (p *parser) statement(outer []*node) {
	t := p.tok()
	if t.OpensLine || p.line.subscripts == nil {
		p.line = lineState{first: t, subscripts: map[string]bool{}}
	}
	role, next := keywords[t.Word()], p.peek(1)
	switch {
	case t.Kind == ';':
		p.take()
		p.line.rows = nil
		return
	case t.Kind == ',', t.Kind == '.', t.Kind == ':', t.Kind == kindLabel, t.Word() == "and":
		p.take()
		return
	case t.Kind == scan.TokenSubjectTo, (role == wordHeading || role == wordData) && !isRelation(next):
		p.take()
		p.inData = role == wordData
		return
	case t.Kind == '(' && p.atNumbering():
		p.k += 3
		return
	case t.Kind == '{' && p.tex && (isKeyword(next.Word()) || next.Kind == scan.TokenSubjectTo) && p.peek(2).Kind == '}':
		p.tokens[p.k+2], p.k = next, p.k+2 // {\rm min}
		return
	case t.Kind == '@':
		p.macro(outer)
	case t.Word() == "underset", t.IsObjective() && (!p.hasObjective || next.Kind != '('):
		p.objective()
	case isFor(t):
		p.loop(outer)
		return
	case role == wordDefine && next.IsName():
		p.definitions()
	case t.Word() == "name" && next.Kind == scan.TokenQuoted:
		p.take()
		p.title = p.take().Text
	case p.declares() && (next.IsName() || next.Kind == ':' || next.Kind == '-'):
		p.declarations(outer)
	case !p.hasObjective && p.skipTitle():
		return
	default:
		p.row(outer)
	}
	if t := p.tok(); !t.EndsStatement() && !t.wide && !strings.ContainsRune(",.§}⦄", rune(t.Kind)) && !isKeyword(t.Word()) && !p.atNumbering() {
		p.unexpected()
	}
}

func (p *parser) unexpected() {
	switch t := p.tok(); {
	case isCloser(t):
		p.Failf(t.Start, scan.CodeSyntax, "this %v closes nothing", t)
	case t.Kind == '⪰':
		p.Failf(t.Start, scan.CodeUnsupported, "a semidefinite constraint is not supported")
	default:
		p.Failf(t.Start, scan.CodeSyntax, "%v is not expected here", t)
	}
}

// atNumbering reports whether "(2)" or "(P)" stands apart at either end of a line.
func (p *parser) atNumbering() bool {
	t, inner := p.tok(), p.peek(1)
	if t.Kind != '(' || p.peek(2).Kind != ')' {
		return false
	}
	return p.peek(3).IsObjective() || inner.Kind == scan.TokenNumber && (t.OpensLine && p.peek(3).spaced || t.spaced && p.peek(3).OpensLine && !p.line.awaitsRelation)
}

// skipTitle passes over a line of words above the objective.
func (p *parser) skipTitle() bool {
	t := p.tok()
	isFormula := func(t token) bool {
		return isRelation(t) || t.IsObjective() || algebra.Keyword(t.Word()) != 0 || strings.ContainsRune("^[_{", rune(t.Kind))
	}
	if !t.OpensLine || !t.IsName() || p.finds(0, isFormula, func(t token) bool { return t.OpensLine }) {
		return false
	}
	for p.take(); !p.tok().OpensLine; {
		p.take()
	}
	p.Warnf(t.Start, "%s was taken for a title", scan.Quote(string(p.Text[t.Start:max(t.Start, p.tokens[p.k-1].End)])))
	return true
}

func (p *parser) objective() {
	s := &statement{role: roleObjective, at: p.tok().Token}
	if p.hasObjective {
		p.Failf(s.at.Start, scan.CodeUnsupported, "this is a second objective, and a problem has only one")
	}
	p.hasObjective, p.inData = true, false
	p.add(s)
	if p.take().Word() == "underset" {
		p.domain()
		open := p.take()
		s.at = p.take()
		if !s.at.IsObjective() {
			p.Failf(s.at.Start, scan.CodeSyntax, `expected "min" or "max", found %v`, s.at)
		}
		p.close(open)
	} else if p.accept('_') || p.acceptWord("over") {
		p.domain()
	}
	p.accept(':')
	if p.tok().IsName() && p.peek(1).Kind == ':' {
		p.k += 2
	}
	// Pass over "z =" and "f(x) =".
	if next := p.peek(1); p.tok().IsName() && (next.Relation == scan.RelationEqual || next.Kind == '(' && p.finds(1, isRelation, func(t token) bool { return !isRelation(t) })) {
		if name := p.tok(); next.Kind != '(' {
			p.objectiveName = name.Token
		}
		for p.take().Kind != scan.TokenRelation && p.Err == nil {
			continue
		}
	}
	if open := p.tok(); (open.Kind == kindSetOpen || open.Kind == '{') && p.finds(1, func(t token) bool { return t.Kind == ':' || t.Kind == '|' }, nil) {
		p.take() // min { f(x) : rows }
		s.body, p.used = p.in(setting{nested: true, barred: true}, p.sum), true
		for p.take(); p.tok().Kind != closers[open.Kind] && p.tok().Kind != scan.TokenEnd; {
			p.statement(nil)
		}
		p.close(open.Token)
		p.inData = true
		return
	}
	p.line.afterRelation = true // a wide gap ends it, as it ends a row
	s.body = p.sum()
	p.line.afterRelation = false
	if t := p.tok(); isFor(t) && !t.OpensLine {
		p.Failf(t.Start, scan.CodeSyntax, "an objective is one number, so it cannot hold for each index: write sum(... for i in 1..n)")
	} else if isRelation(t) && !t.OpensLine {
		p.Failf(t.Start, scan.CodeSyntax, "an objective has no %v: put each constraint on a line of its own", t)
	}
}

// domain reads what stands below "min": the variables, perhaps with constraints.
func (p *parser) domain() {
	if p.used = true; p.tok().Kind != '{' {
		for p.atom(); p.tok().Kind == ',' && p.peek(1).IsName(); p.atom() {
			p.take()
		}
		return
	}
	p.enclosed(func() *node {
		for more := true; more; more = p.accept(',') || p.accept(';') || p.accept(':') {
			s := &statement{at: p.tok().Token}
			if s.body = p.relations(); s.body.op == opChain {
				p.add(s)
			}
		}
		return &node{}
	})
}

// loop reads "for i in 1..n:" with the row after it or the indented rows below it. Without either
// it belongs to the row above.
func (p *parser) loop(outer []*node) {
	first := p.tok()
	p.take()
	p.line.subscripts[p.tok().Text] = true
	own := p.clausesIn(setting{})
	clauses := slices.Concat(outer, own)
	colon := p.accept(':') || p.accept(',') || p.acceptWord("do")
	body := func(goesOn func() bool) {
		p.in(setting{}, func() *node {
			for goesOn() && p.tok().Kind != scan.TokenEnd {
				p.statement(clauses)
			}
			return nil
		})
	}
	switch open := p.tok(); {
	case open.Kind == '{':
		p.take()
		body(func() bool { return p.tok().Kind != '}' })
		p.close(open.Token)
	case !open.OpensLine && open.Kind != '.' && open.Kind != ';':
		body(func() bool { return !p.tok().OpensLine && p.tok().Kind != ';' })
	case !p.tex && open.Kind != scan.TokenEnd && open.OpensLine && p.Column(open.Start) > p.Column(first.Start):
		body(func() bool { return !p.tok().OpensLine || p.Column(p.tok().Start) > p.Column(first.Start) })
	case len(p.statements) > 0 && (!colon || p.tex) && slices.ContainsFunc(p.binders(own), p.statements[len(p.statements)-1].body.mentions):
		last := p.statements[len(p.statements)-1]
		last.clauses = slices.Concat(last.clauses, own)
	default:
		p.Failf(first.Start, scan.CodeSyntax, "no constraint goes with this %v: write it on the same line, or indent it below", first)
	}
}
