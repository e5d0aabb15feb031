package notation

import (
	"slices"

	"cliquelab/solver/format/internal/scan"
)

// summation reads a sum in any of its spellings. It takes the product that follows it.
func (p *parser) summation() *node {
	at := p.take()
	over := func(clauses []*node, body *node) *node {
		n := p.node(opSum, at, body)
		n.clauses = clauses
		return n
	}
	open := p.tok()
	switch {
	case open.Kind == '_' || open.Kind == '^':
		return over(p.limits(), p.product())
	case p.acceptWord("over", "for", "from"), open.IsName() && (isIn(p.peek(1).Token) || p.peek(1).Relation == scan.RelationEqual && p.isIndex(open.Text)):
		clauses := p.clausesIn(setting{tight: true})
		_ = p.acceptWord("of") || p.accept(':')
		return over(clauses, p.product())
	case closers[open.Kind] == 0:
		return over(nil, p.product())
	case !p.finds(1, isFor, nil) && p.finds(1, isRelation, func(t token) bool { return t.Kind == ',' && !p.listsIndices() }),
		open.Kind == '{' && !p.tex:
		clauses := p.enclosedClauses()
		if last := len(clauses) - 1; last > 0 && clauses[last].op < opChain { // sum(i in 1..n, x[i])
			return over(clauses[:last], clauses[last])
		}
		return over(clauses, p.product())
	case open.spaced && !p.finds(1, isFor, nil) || at.Kind == '∑' && !p.finds(1, isFor, nil):
		return over(nil, p.product())
	}
	list := p.enclosedItems(at)
	switch {
	case len(list.args) == 0:
		p.Failf(at.Start, scan.CodeSyntax, "this sum is empty")
		return list
	case len(list.args) == 1:
		return over(list.clauses, p.node(opGroup, open.Token, list.args[0]))
	case list.args[0].isSymbol() && list.args[1].op != opChain && list.args[1].op != opNumber: // sum(i, x(i))
		return over(list.args[:len(list.args)-1], list.args[len(list.args)-1])
	case list.args[1].op != opChain:
		p.Failf(at.Start, scan.CodeUnsupported, "a sum along an axis is not supported: write sum(x[i,j] for j in 1..n)")
	}
	return over(list.args[1:], p.node(opGroup, open.Token, list.args[0]))
}

// listsIndices reports whether the bracket opens as in (i, j in V), with two bare names and no more.
func (p *parser) listsIndices() bool {
	return p.peek(1).IsName() && p.peek(2).Kind == ',' && p.peek(3).IsName() && (isRelation(p.peek(4)) || p.peek(4).Kind == ',') && p.isIndex(p.peek(3).Text) &&
		p.isIndex(p.peek(1).Text) && p.finds(1, isRelation, nil) && p.bodyFollows()
}

// bodyFollows reports whether a factor stands after the brackets that open here.
func (p *parser) bodyFollows() bool {
	for ahead, depth := 0, 0; ahead < maxDepth; ahead++ {
		if t := p.peek(ahead); closers[t.Kind] != 0 {
			depth++
		} else if isCloser(t) {
			if depth--; depth == 0 {
				next := p.peek(ahead + 1)
				return next.IsName() || next.Kind == '(' || next.Kind == scan.TokenNumber
			}
		}
	}
	return false
}

// limits reads what stands below and above a sum.
func (p *parser) limits() (clauses []*node) {
	var upper *node
	for range 2 {
		switch {
		case p.accept('^'):
			// Without braces, "^n-1 x" still means n-1.
			if upper = p.atom(); !p.tex && p.tok().IsSign() && !p.tok().spaced && !p.peek(1).spaced {
				upper = p.node(opAdd, upper.at, upper, p.atom())
			}
		case !p.accept('_'):
		case p.tok().Kind == '{' || p.tok().Kind == '(':
			if packed := (&node{}); p.packedSubscripts(packed) {
				clauses = packed.args
			} else {
				clauses = p.enclosedClauses()
			}
			if t := p.tok(); isRelation(t) && !t.spaced && len(clauses) == 1 { // sum_i=1^n
				clauses[0] = p.relate(clauses[0], p.take(), p.atom())
			}
		default:
			clauses = []*node{p.atom()}
		}
	}
	if upper == nil {
		return clauses
	}
	for _, c := range clauses {
		if c.op == opChain && c.at.Relation == scan.RelationEqual && len(c.args) == 2 {
			c.args[1] = p.node(opRange, c.at, c.args[1], upper)
			return clauses
		}
	}
	if len(clauses) == 0 || clauses[0].op != opChain && !clauses[0].isSymbol() {
		p.Failf(upper.at.Start, scan.CodeSyntax, "this sum has an upper limit, but no index below it, such as i=1")
		return nil
	}
	// In sum_{j>i}^n and sum_i^n the index runs from 1.
	index := clauses[0]
	if index.op == opChain {
		index = index.args[0]
	}
	equals := equalsAt(index.at.Start)
	first := p.relate(index, equals, p.node(opRange, equals, numberNode(equals, 1), upper))
	if index == clauses[0] {
		clauses = clauses[1:]
	}
	return append([]*node{first}, clauses...)
}

// clauses reads what says over which values indices run, and the conditions on them.
func (p *parser) clauses() (clauses []*node) {
	outer := p.line.quantified
	defer func() { p.line.quantified = outer }()
	p.used, p.line.quantified = true, true
	for p.Err == nil {
		_ = p.acceptWord("all", "each", "every", "any")
		c := p.in(setting{nested: p.nested, tight: true}, p.clause)
		switch {
		case c.op == opSet && c.clauses != nil: // for {i in I: i > 1}
			clauses = append(clauses, c.clauses...)
		case (c.op == opGroup || c.tuple() != nil) && slices.ContainsFunc(c.args, func(n *node) bool { return n.op == opChain }): // for (i in I, j in J)
			clauses = append(clauses, c.args...)
		default:
			clauses = append(clauses, c)
		}
		comma := p.tok().Kind == ',' || p.tok().Kind == ';' && p.nested
		if next := p.peek(1); comma && (p.nested || !next.OpensLine && (isFor(next) || next.Word() == "if" || p.opensClauses(1))) {
			p.take()
		} else {
			comma = false
		}
		t := p.tok()
		switch {
		case p.breaks():
			return clauses
		case isFor(t), t.Word() == "if", (t.Word() == "where" || t.Word() == "with" || t.Word() == "and" || t.Kind == ':' || t.Kind == '|' ||
			t.Kind == scan.TokenSubjectTo) && (p.nested || p.opensClauses(1)):
			p.take()
		case !comma && (!t.wide || p.nested || !p.opensClauses(0)):
			return clauses
		}
	}
	return clauses
}

// clause reads one condition, or "i = 1, 2, ..., n".
func (p *parser) clause() *node {
	if p.peek(1).Word() == "from" {
		p.tokens[p.k+1].Token = equalsAt(p.peek(1).Start)
	}
	c := p.condition()
	if c.op != opChain || len(c.args) != 2 || c.at.Relation != scan.RelationEqual && !isIn(c.at) {
		return c
	}
	items := []*node{c.args[1]}
	dots := func(t token) bool { return t.Kind == scan.TokenEllipsis || t.Kind == kindRange }
	stop := func(t token) bool { return endsStatement(t) || isRelation(t) }
	for c.args[1].op != opRange && p.tok().Kind == ',' && !p.peek(1).OpensLine {
		afterDots := items[len(items)-1].op == opDots
		listed := p.peek(1).Kind == scan.TokenNumber && !p.finds(1, isRelation, func(t token) bool { return endsStatement(t) || t.Kind == ',' })
		if !afterDots && !listed && !p.finds(1, dots, stop) {
			break
		}
		if p.take(); dots(p.tok()) {
			if items = append(items, p.node(opDots, p.take())); p.tok().Kind == ',' {
				continue
			}
		}
		items = append(items, p.sum())
	}
	if len(items) > 1 {
		c.args[1] = p.node(opSet, c.at, items...)
	}
	return c
}

// opensClauses reports whether a running index, and no variable, is what the tokens from there speak of.
func (p *parser) opensClauses(ahead int) bool {
	for limit := ahead + scan.MaxQuoted; ahead < limit; ahead++ {
		switch t, next := p.peek(ahead), p.peek(ahead+1); {
		case t.IsName() && (p.line.subscripts[t.Text] && (!p.data[t.Text] && !isOneOf(t.Text, "nmN") || p.isIndex(t.Text) || p.runs(ahead)) || p.line.quantified && p.isIndex(t.Text) ||
			p.line.quantified && p.lowered[t.Text] && (isIn(next.Token) || p.runs(ahead))):
			return isRelation(next) || next.Kind == ',' || next.Kind == ')' || next.Kind == '%' || keywords[next.Word()] == wordJoin ||
				next.IsSign() && p.peek(ahead+3).Kind != '_' && p.peek(ahead+3).Kind != '[' || next.EndsStatement() || next.Kind == '.'
		case t.Kind != '(' && t.Kind != scan.TokenNumber && t.Kind != scan.TokenRelation:
			return false
		}
	}
	return false
}

// runs reports whether the name there is given a range, as in "t = 1, ..., T", not one value.
func (p *parser) runs(ahead int) bool {
	return p.finds(ahead, func(t token) bool { return t.Kind == scan.TokenEllipsis || t.Kind == kindRange || t.Kind == ':' }, endsStatement)
}
