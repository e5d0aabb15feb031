package notation

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"cliquelab/solver/format/internal/scan"
	"cliquelab/solver/internal/lazy"
)

// cellFunction takes a cell of an expression, as in (Ax)_i. Nobody can type its name.
const cellFunction = "[]"

func isNumberSet(name string) bool {
	name = strings.TrimSuffix(name, "+")
	return numberSets[name] != "" || slices.Contains([]string{"ℝ", "ℤ", "ℕ", "𝔹"}, name)
}

func (p *parser) primary() *node {
	t := p.tok()
	role := keywords[t.Word()]
	switch {
	case t.Kind == scan.TokenNumber:
		if rest := p.Text[t.End:]; !p.nested && !p.tight && len(rest) > 1 && rest[0] == ',' && scan.IsDigit(rest[1]) && p.tokens[max(0, p.k-1)].Kind != '^' {
			p.Failf(t.Start, scan.CodeSyntax, "a comma in a number could mark decimals or thousands: write 0.5 or 1000")
		}
		return p.node(opNumber, p.take())
	case t.IsInfinity():
		t.Value = math.Inf(1)
		p.take()
		return p.node(opNumber, t.Token)
	case t.Kind == scan.TokenEllipsis:
		p.used = true
		return p.node(opDots, p.take())
	case t.Kind == '∑' || role == wordSum:
		p.used = true
		return p.in(p.setting, p.summation)
	case t.Kind == '∏' || t.Word() == "prod":
		p.used = true
		p.Failf(t.Start, scan.CodeUnsupported, "a product over an index is not supported: a quadratic problem multiplies two variables at most")
	case t.Kind == kindFraction:
		p.take()
		return p.node(opDivide, t.Token, p.atom(), p.atom())
	case t.Kind == '√' || t.Word() == "sqrt" && p.tex:
		p.take()
		t.Text = "sqrt"
		return p.node(opCall, t.Token, p.atom())
	case (role == wordFunction || t.Word() == "mod") && p.peek(1).Kind == '(':
		return p.call()
	case t.IsName() && (role == 0 || role == wordFunction || role == wordJoin && !p.tok().OpensLine && p.defined[t.Text]):
		return p.name()
	case t.Kind == '|' || t.Kind == '‖':
		return p.norm()
	case closers[t.Kind] != 0:
		return p.brackets()
	case t.Kind == '⪰':
		p.Failf(t.Start, scan.CodeUnsupported, "a semidefinite constraint is not supported")
	default:
		p.expected("a number, a name or a bracket")
	}
	return &node{}
}

func (p *parser) call() *node {
	name := p.take()
	name.Text = name.Word()
	list := p.enclosed(func() *node { return p.items(opList, name) })
	p.fromZero = p.fromZero || name.Text == "range"
	if list.clauses != nil {
		return p.node(opCall, name, list)
	}
	if name.Text == "norm" && len(list.args) > 0 {
		p.used = true
		return p.node(opNorm, name, list.args...)
	}
	return p.node(opCall, name, list.args...)
}

var numbered = lazy.Regexp(`^(\pL+)(\d{1,9})$`)

func (p *parser) name() *node {
	n := p.node(opName, p.take())
	// Beside x_i, the name x1 can only be its first member.
	if name := n.at.Text; n.at.Kind == scan.TokenName && scan.IsDigit(name[len(name)-1]) && !p.defined[name] {
		if parts := numbered().FindStringSubmatch(name); parts != nil && (p.indexed[parts[1]] || p.arrays[parts[1]] || p.vectors[parts[1]]) {
			member, _ := strconv.Atoi(parts[2])
			n.at.Text, n.args = parts[1], []*node{numberNode(n.at, member)}
		}
	}
	p.subscripts(n)
	return n
}

// subscripts reads any of _i, _{i,j}, [i][j] and (i).
func (p *parser) subscripts(n *node) {
	for p.Err == nil {
		t := p.tok()
		switch {
		case t.Kind == '_' && isNumberSet(n.at.Text) && (p.peek(1).Kind == '+' || p.peek(1).Kind == '{' && (p.peek(2).Kind == '+' || isRelation(p.peek(2)))):
			p.take()
			for closing := p.take().Kind == '{'; closing && p.tok().Kind != scan.TokenEnd && p.take().Kind != '}'; {
				continue
			}
			n.at.Text += "+"
			return
		case p.accept('_'):
			if p.tok().Kind != '{' && p.tok().Kind != '(' {
				n.args = append(n.args, p.atom())
			} else if !p.packedSubscripts(n) {
				n.args = append(n.args, p.enclosed(func() *node { return p.items(opList, t.Token) }).args...)
			}
		case !t.spaced && (t.Kind == '[' || t.Kind == '(' && p.called[n.at.Text] && n.bracket != '('):
			n.args = append(n.args, p.enclosed(func() *node { return p.items(opList, t.Token) }).args...)
		default:
			return
		}
		n.bracket = cmp.Or(n.bracket, t.Kind)
		n.depth = p.node(opName, n.at, n.args...).depth
	}
}

// packedSubscripts reads {ij} or {1j}, if that is what follows.
func (p *parser) packedSubscripts(n *node) bool {
	count := 0
	for t := p.peek(1); t.Kind == scan.TokenName && !isKeyword(t.Text) || t.Kind == scan.TokenNumber; t = p.peek(count + 1) {
		count++
	}
	if count < 2 || p.peek(count+1).Kind != '}' {
		return false
	}
	p.take()
	for range count {
		n.args = append(n.args, p.atom())
	}
	n.packed = true
	return p.accept('}')
}

func (p *parser) norm() *node {
	open := p.take()
	n := p.node(opNorm, open, p.in(setting{nested: true, barred: true}, p.sum))
	if !p.accept(open.Kind) {
		p.Failf(open.Start, scan.CodeSyntax, "this %v is not closed", open)
	}
	if p.used = true; p.accept('_') {
		n.args = append(n.args, p.atom())
	}
	return n
}

// items reads expressions between commas, or one with the clauses over which it runs.
func (p *parser) items(op operation, at scan.Token) *node {
	var items []*node
	for !strings.ContainsRune(")]}⦄⟩;", rune(p.tok().Kind)) && p.Err == nil {
		if p.tok().Kind == ':' {
			items = append(items, p.node(opRange, p.take())) // all of a row or a column
		} else {
			items = append(items, p.condition())
		}
		if len(items) == 1 && (isFor(p.tok()) || op == opSet && (p.tok().Kind == ':' || p.tok().Kind == '|')) {
			p.take()
			n := p.node(op, at, items[0])
			if n.clauses, p.used = p.clauses(), true; items[0].op == opChain { // {i in V : i > 1}
				n.args[0], n.clauses = items[0].args[0], append([]*node{items[0]}, n.clauses...)
			}
			return n
		}
		if !p.accept(',') {
			break
		}
	}
	return p.node(op, at, items...)
}

func (p *parser) brackets() *node {
	open := p.tok()
	isCell := func(t token) bool { return t.Kind == ';' || t.Kind == scan.TokenNumber && t.spaced }
	other := func(t token) bool { return t.IsName() || t.Kind == ',' }
	if open.Kind == kindMatrix || open.Kind == '[' && !p.finds(1, isFor, nil) &&
		(p.isValue || !p.peek(1).IsName() && p.finds(1, isCell, other) && !p.finds(1, other, nil)) {
		return p.matrix()
	}
	p.take()
	op := opList
	if open.Kind == kindSetOpen || open.Kind == '{' {
		op = opSet
	}
	n := p.in(setting{nested: true}, func() *node { return p.items(op, open.Token) })
	if halfOpen := op == opList && len(n.args) == 2 && (p.accept(')') || p.accept(']')); !halfOpen {
		p.close(open.Token)
	}
	switch {
	case open.Kind == '⟨':
		n.op, n.at.Text, p.used = opCall, "dot", true
	case len(n.args) == 1 && n.clauses == nil && open.Kind != kindSetOpen:
		n.op = opGroup
	}
	return n
}

// matrix reads [1 2; 3 4], [[1, 2], [3, 4]] or a matrix of TeX. One row is a vector.
func (p *parser) matrix() *node {
	open := p.take()
	p.used = true
	n := p.in(setting{nested: true, cells: open.Kind == '['}, func() *node {
		var rows, row []*node
		endRow := func() {
			if row != nil {
				rows, row = append(rows, p.node(opList, open, row...)), nil
			}
		}
		for comma := true; p.tok().Kind != ']' && p.tok().Kind != ')' && p.tok().Kind != scan.TokenEnd; {
			if p.accept(';') || p.tok().OpensLine && !comma && p.cells {
				endRow()
			}
			if p.tok().Kind != ']' {
				row = append(row, p.interval())
				comma = p.accept(',')
			}
		}
		if endRow(); len(rows) == 1 {
			return rows[0]
		}
		return p.node(opRows, open, rows...)
	})
	p.close(open)
	return n
}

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
		clauses := p.in(setting{tight: true}, func() *node { return &node{clauses: p.clauses()} }).clauses
		_ = p.acceptWord("of") || p.accept(':')
		return over(clauses, p.product())
	case closers[open.Kind] == 0:
		return over(nil, p.product())
	case !p.finds(1, isFor, nil) && p.finds(1, isRelation, func(t token) bool { return t.Kind == ',' && !p.listsIndices() }),
		open.Kind == '{' && !p.tex:
		clauses := p.enclosed(func() *node { return &node{clauses: p.clauses()} }).clauses
		if last := len(clauses) - 1; last > 0 && clauses[last].op < opChain { // sum(i in 1..n, x[i])
			return over(clauses[:last], clauses[last])
		}
		return over(clauses, p.product())
	case open.spaced && !p.finds(1, isFor, nil) || at.Kind == '∑' && !p.finds(1, isFor, nil):
		return over(nil, p.product())
	}
	list := p.enclosed(func() *node { return p.items(opList, at) })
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
		} else if strings.ContainsRune(")]}⦄⟩", rune(t.Kind)) {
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
				clauses = p.enclosed(func() *node { return &node{clauses: p.clauses()} }).clauses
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
	equals := scan.Token{Kind: scan.TokenRelation, Relation: scan.RelationEqual, Text: "=", Start: index.at.Start}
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
		clauses = append(clauses, c)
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
		p.tokens[p.k+1].Token = scan.Token{Kind: scan.TokenRelation, Relation: scan.RelationEqual, Text: "=", Start: p.peek(1).Start}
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
		case t.IsName() && (p.line.subscripts[t.Text] && (!p.defined[t.Text] || p.isIndex(t.Text) || p.runs(ahead)) || p.line.quantified && p.isIndex(t.Text) ||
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
