package notation

import (
	"cmp"
	"slices"
	"strings"

	"cliquelab/solver/format/internal/scan"
)

// label reads "name:" or "name {i in I}:".
func (p *parser) label(s *statement) {
	colon := func(t token) bool { return t.Kind == ':' }
	other := func(t token) bool {
		return t.OpensLine || !t.IsName() && t.Kind != scan.TokenNumber && t.Kind != '_' && t.Kind != ':' && closers[t.Kind] == 0 || isFor(t)
	}
	if t := p.tok(); !t.IsName() && t.Kind != '{' || keywords[t.Word()] == wordSum || !p.finds(0, colon, other) {
		return
	}
	first, end := p.tok().Start, p.tok().Start
	for p.Err == nil && !p.accept(':') {
		if t := p.tok(); closers[t.Kind] != 0 && p.finds(1, isRelation, nil) {
			s.clauses = slices.Concat(s.clauses, p.enclosedClauses())
		} else if p.take(); t.Kind == scan.TokenQuoted {
			s.label, end = t.Text, first
		} else {
			end = t.End
		}
	}
	s.label, _, _ = strings.Cut(cmp.Or(s.label, string(p.Text[first:end])), "[")
}

// row reads a constraint, a definition without a keyword, or "x[i] binary".
func (p *parser) row(outer []*node) {
	s := &statement{at: p.tok().Token, clauses: outer, isData: p.inData || !p.hasObjective}
	p.label(s)
	name, next := p.tok(), p.peek(1)
	s.valueStart = p.peek(2).Start
	p.isValue = name.IsName() && next.Relation == scan.RelationEqual && (s.isData || p.arrays[name.Text])
	if p.isValue && p.tex && p.peek(2).Kind == scan.TokenNumber && p.peek(3).Kind == ',' && p.peek(4).Kind == scan.TokenEllipsis {
		s.body = p.in(setting{tight: true}, p.clause)
	} else {
		s.body = p.relations()
	}
	if p.tok().Kind == '⊥' {
		p.complementarity(s)
	}
	s.valueEnd, p.isValue = p.tokens[max(0, p.k-1)].End, false
	if p.kinds(s); s.body.op != opChain && s.kind == 0 {
		if p.tex && s.body.op == opName && s.isData {
			return // a symbol that the prose mentions
		}
		p.expected("=, <= or >=")
	}
	p.finishRow(s)
}

// finishRow reads the clauses after a statement, and gives them to the others on its line that need them.
func (p *parser) finishRow(s *statement) {
	p.add(s)
	p.line.rows = append(p.line.rows, s)
	p.noteSubscripts(s.body)
	ahead := 0
	if p.tok().Kind == ',' || p.tok().Kind == ';' && isFor(p.peek(1)) {
		ahead++
	}
	if t := p.peek(ahead); !t.OpensLine && (isFor(t) || t.Word() == "if" && s.clauses != nil || p.opensClauses(ahead) ||
		t.Kind == '(' && isFor(p.peek(ahead+1)) || t.Word() == "where" && p.opensClauses(ahead+1)) {
		p.k += ahead
		read := func() *node {
			if isFor(p.tok()) || p.tok().Word() == "if" || p.tok().Word() == "where" {
				p.take()
			}
			return &node{clauses: p.clauses()}
		}
		var clauses []*node
		if t.Kind == '(' && (p.finds(1, isRelation, nil) || isFor(p.peek(1))) {
			clauses = p.enclosed(read).clauses
		} else {
			clauses = read().clauses
		}
		for _, other := range p.line.rows {
			if other == s || slices.ContainsFunc(p.binders(clauses), func(name string) bool { return slices.Contains(p.freeNames(other.body, other.clauses), name) }) {
				other.clauses = slices.Concat(other.clauses, clauses)
			}
		}
		p.line.rows = nil
		p.kinds(s)
	}
	if t := p.tok(); t.Kind == kindLabel && !t.OpensLine {
		s.label = p.take().Text
	}
}

func (p *parser) noteSubscripts(body *node) {
	for _, name := range p.freeNames(body, nil) {
		p.line.subscripts[name] = true
	}
}

// relations reads a chain whose sides may be lists of variables, as in "0 <= a, b <= 1".
func (p *parser) relations() *node {
	p.line.awaitsRelation = true
	sides, relations := []*node{p.side(true)}, []scan.Token(nil)
	p.line.awaitsRelation, p.line.afterRelation = false, true
	for isRelation(p.tok()) && (!p.tok().OpensLine || relations == nil || p.line.mayClose) {
		if relations == nil {
			p.noteSubscripts(sides[0])
		}
		relations = append(relations, p.take())
		if len(relations) == 1 && relations[0].Relation == scan.RelationEqual && p.accept('±') { // x = ±1
			relations[0] = scan.Token{Kind: '∈', Text: "∈", Start: relations[0].Start}
			sides = append(sides, p.node(opSet, scan.Token{Kind: kindSetOpen, Start: p.tok().Start}, p.bothSigns()...))
			break
		}
		p.line.direction = relations[0].Relation
		first := sides[0].ungrouped()
		p.line.mayClose = len(sides) == 1 && first.isNumeric() && relations[0].Relation != scan.RelationEqual
		sides = append(sides, p.side(p.line.mayClose))
		p.noteSubscripts(sides[len(sides)-1])
	}
	p.line.afterRelation, p.line.mayClose = false, false
	return p.chainOf(sides, relations)
}

// side reads an expression, or names between commas.
func (p *parser) side(mayList bool) *node {
	items := []*node{p.span()}
	for last := items[0]; mayList && (last.op == opName || last.op == opDots || p.tex && last.ungrouped().op == opName) && p.tok().Kind == ',' && p.listGoesOn(); {
		p.take()
		last = p.sum()
		if items = append(items, last); p.tok().Kind != ',' {
			break
		}
	}
	if len(items) == 1 {
		return items[0]
	}
	return p.node(opList, scan.Token{Kind: ',', Start: items[0].at.Start}, items...)
}

// listGoesOn tells "0 <= a, b <= 1" from "1 <= a, b >= 2", at the comma.
func (p *parser) listGoesOn() bool {
	next := p.peek(1)
	if !next.IsName() && next.Kind != scan.TokenEllipsis && next.Kind != '{' || isKeyword(next.Word()) || p.opensClauses(1) {
		return false
	}
	stop := func(t token) bool {
		return endsStatement(t) || t.Kind == ',' || t.Kind == scan.TokenRelation && t.Relation == p.line.direction
	}
	other := func(t token) bool {
		return t.IsSign() || t.Kind == '*' || t.Kind == '^' || isRelation(t) && t.Relation != p.line.direction
	}
	return p.line.awaitsRelation || (next.joined || !next.OpensLine && !next.wide) && !p.finds(1, other, stop)
}

// endsRow reports whether the current token, which could be a factor, stands after the row instead.
func (p *parser) endsRow() bool {
	t := p.tok()
	if !p.line.afterRelation {
		return false
	}
	return t.wide && (p.finds(0, isRelation, endsStatement) || t.Kind == '(') || p.atNumbering() ||
		t.spaced && p.opensClauses(0) && (t.Kind == '(' && p.finds(1, isRelation, nil) || !p.line.mayClose && p.finds(0, isRelation, endsStatement))
}
