package notation

import (
	"slices"
	"strings"

	"cliquelab/solver/format/internal/algebra"
	"cliquelab/solver/format/internal/scan"
)

// declares reports whether a word such as "binary" stands here.
func (p *parser) declares() bool { return algebra.Keyword(p.tok().Word()) != 0 || p.hyphenated(0) != 0 }

// hyphenated is the keyword "semi-continuous" or "non-negative", if it stands there.
func (p *parser) hyphenated(ahead int) algebra.Declaration {
	if p.peek(ahead+1).Kind != '-' || p.peek(ahead).Word() == "" {
		return 0
	}
	return algebra.Keyword(p.peek(ahead).Word() + p.peek(ahead+2).Word())
}

func (p *parser) keyword() algebra.Declaration {
	if kind := p.hyphenated(0); kind != 0 {
		p.k += 3
		return kind
	}
	return algebra.Keyword(p.take().Word())
}

// kinds reads any of "binary", ", integer" and "are free" at the end of a statement.
func (p *parser) kinds(s *statement) {
	for {
		ahead := 0
		if t := p.tok(); t.Kind == ',' || slices.Contains([]string{"and", "is", "are"}, t.Word()) {
			ahead++
		}
		t, next := p.peek(ahead), p.peek(ahead+1)
		if t.OpensLine || algebra.Keyword(t.Word()) == 0 && p.hyphenated(ahead) == 0 || ahead > 0 && next.IsName() && !next.OpensLine && !isKeyword(next.Word()) {
			return
		}
		p.k += ahead
		s.kind |= p.keyword()
	}
}

// declarations reads "binary x, y[i] for i in I", or "var x {i in I} >= 0, <= 1, integer".
func (p *parser) declarations(outer []*node) {
	var kind algebra.Declaration
	complete := strings.HasPrefix(p.tok().Word(), "var")
	for kind == 0 && p.Err == nil || p.declares() && !p.tok().OpensLine {
		kind |= p.keyword() | algebra.DeclaredName
	}
	p.accept(':')
	for more := true; more; {
		s := &statement{role: roleDeclaration, at: p.tok().Token, kind: kind, clauses: outer, isComplete: complete}
		if s.body = p.declared(s); p.tok().Kind == ',' && p.peek(1).Kind == scan.TokenEllipsis {
			p.take()
			dots := p.node(opDots, p.take())
			p.accept(',')
			s.body = p.node(opList, scan.Token{Kind: ',', Start: s.at.Start}, s.body, dots, p.declared(s))
		}
		bounds := p.bounds(s)
		p.finishRow(s)
		p.addRows(s, bounds)
		if p.tok().Kind == ',' && !isKeyword(p.peek(1).Word()) || p.tok().Word() == "and" {
			p.take()
			more = p.tok().IsName()
		} else {
			more = p.tok().IsName() && !p.tok().OpensLine && !isKeyword(p.tok().Word())
		}
	}
}

// bounds reads what AMPL writes after a variable.
func (p *parser) bounds(s *statement) (bounds []*node) {
	for p.kinds(s); isRelation(p.tok()) && !p.tok().OpensLine || p.tok().Kind == ',' && p.peek(1).Kind == scan.TokenRelation; p.kinds(s) {
		p.accept(',')
		relation := p.take()
		if bound := p.relate(s.body, relation, p.in(setting{tight: true}, p.span)); relation.Text != ":=" { // which gives a starting value
			bounds, p.used = append(bounds, bound), true
		}
	}
	return bounds
}

// declared reads a name with its subscripts, or with the sets over which they run: x[1..n], x{i in I}.
func (p *parser) declared(s *statement) *node {
	if !p.tok().IsName() {
		p.expected("a name")
	}
	next := p.peek(1)
	if closers[next.Kind] == 0 || next.OpensLine || p.tex {
		return p.name()
	}
	n := p.node(opName, p.take())
	n.bracket = choose(next.Kind == '(', next.Kind, '[')
	used := p.used
	parts := p.enclosedClauses()
	isSet := func(c *node) bool {
		return c.op >= opList || c.op == opCall && c.at.Text == "range" || c.isSymbol() && !p.isIndex(c.at.Text) && (next.Kind == '{' || p.sets[c.at.Text])
	}
	sized := s.isComplete && !slices.ContainsFunc(parts, func(c *node) bool { return c.op != opNumber && !p.defined[c.at.Text] }) &&
		(next.Kind != '[' || parts[0].op != opNumber) // variable x(n)
	if !sized && !slices.ContainsFunc(parts, isSet) {
		n.args, p.used = parts, used
		return n
	}
	for k, c := range parts {
		in := scan.Token{Kind: '∈', Text: "∈", Start: c.at.Start}
		if c.op < opChain && (k+1 == len(parts) || !c.isSymbol() || !p.isIndex(c.at.Text)) {
			if !isSet(c) {
				c = p.node(opRange, in, numberNode(in, 1), c)
			}
			// An index without a name gets one that cannot be typed.
			c = p.relate(p.node(opName, scan.Token{Kind: scan.TokenName, Text: "ι" + strings.Repeat("′", k+1), Start: in.Start}), in, c)
		}
		parts[k] = c
	}
	for _, name := range p.binders(parts) {
		n.args = append(n.args, p.node(opName, scan.Token{Kind: scan.TokenName, Text: name, Start: n.at.Start}))
	}
	s.clauses, s.shapes, p.indexed[n.at.Text] = slices.Concat(s.clauses, parts), s.clauses == nil, true
	return n
}

// definitions reads "param a = 2 in [0, 5] step 0.1, b = 3" or "param c {i in I} = i^2".
func (p *parser) definitions() {
	isSet := p.take().Word() == "set"
	for p.used = true; p.Err == nil; p.take() {
		s := &statement{role: roleDefinition, at: p.tok().Token, isParameter: true}
		name := p.declared(s)
		p.sets[s.at.Text] = isSet
		for p.kinds(s); p.tok().Kind == scan.TokenRelation && p.tok().Relation != scan.RelationEqual; p.kinds(s) { // AMPL's checks of the data
			p.take()
			p.in(setting{tight: true}, p.sum)
		}
		equals := p.tok().Token
		if equals.Relation != scan.RelationEqual && equals.Word() != "default" {
			if p.announced[s.at.Text] = s.at; !p.tok().EndsStatement() {
				p.expected(`"=" and a value`)
			}
			return
		}
		p.take()
		equals.Kind, equals.Relation, equals.Text = scan.TokenRelation, scan.RelationEqual, "="
		s.valueStart, p.isValue = p.tok().Start, true
		value := p.value(isSet)
		s.valueEnd, p.isValue = p.tokens[max(0, p.k-1)].End, false
		if s.body = p.relate(name, equals, value); isIn(p.tok().Token) && !p.tok().OpensLine {
			p.take()
			if s.slider[0] = p.span(); p.acceptWord("step", "by") {
				s.slider[1] = p.sum()
			}
		}
		if p.finishRow(s); p.tok().Kind != ',' || !p.peek(1).IsName() || p.peek(1).OpensLine {
			return
		}
	}
}

// value reads that of a definition. AMPL's data lists a set's members, or pairs of index and value.
func (p *parser) value(isSet bool) *node {
	t, next := p.tok(), p.peek(1)
	listed := (t.Kind == scan.TokenNumber || t.IsName() && isSet) && next.spaced && (next.Kind == scan.TokenNumber || next.IsName() && isSet && !isKeyword(next.Word())) && !next.OpensLine
	if !listed {
		return p.span()
	}
	return p.in(setting{nested: true, cells: true}, func() *node {
		var items []*node
		for p.tok().Kind == scan.TokenNumber || p.tok().IsSign() || p.tok().IsName() && isSet && !p.tok().OpensLine {
			items = append(items, p.sum())
		}
		if isSet {
			return p.node(opSet, t.Token, items...)
		}
		var values []*node
		for k := 0; k < len(items); k += 2 {
			if k+1 == len(items) || items[k].at.Value != float64(k/2+1) {
				p.Failf(items[k].at.Start, scan.CodeSyntax, "without brackets, values are pairs of an index from 1 and a number; write a vector as [1, 2, 3]")
				break
			}
			values = append(values, items[k+1])
		}
		return p.node(opList, t.Token, values...)
	})
}
