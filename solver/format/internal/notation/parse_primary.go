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
		if !p.nested && !p.tight && p.tokens[max(0, p.k-1)].Kind != '^' {
			p.RefuseDecimalComma(t.Token)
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
	case t.IsName() && (role == 0 || role == wordFunction || role == wordJoin && !t.OpensLine && p.defined[t.Text]):
		return p.name()
	case t.Kind == '|' || t.Kind == '‖':
		return p.norm()
	case closers[t.Kind] != 0:
		return p.brackets()
	case t.Kind == '⪰':
		p.unexpected()
	default:
		p.expected("a number, a name or a bracket")
	}
	return &node{}
}

func (p *parser) call() *node {
	name := p.take()
	name.Text = name.Word()
	list := p.enclosedItems(name)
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
	if name := n.at.Text; n.at.Kind == scan.TokenName && scan.IsDigit(name[len(name)-1]) && !p.data[name] && !p.arrays[name] {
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
				n.args = append(n.args, p.enclosedItems(t.Token).args...)
			}
		case !t.spaced && (t.Kind == '[' || t.Kind == '(' && p.called[n.at.Text] && n.bracket != '('):
			n.args = append(n.args, p.enclosedItems(t.Token).args...)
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
	for !isCloser(p.tok()) && p.tok().Kind != ';' && p.Err == nil {
		switch {
		case p.tok().Kind == ':':
			items = append(items, p.node(opRange, p.take())) // all of a row or a column
		case op == opSet && p.acceptPlusMinus():
			items = append(items, p.bothSigns()...)
		default:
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
