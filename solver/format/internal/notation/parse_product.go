package notation

import "cliquelab/solver/format/internal/scan"

func (p *parser) product() *node {
	n := p.signed()
	for {
		switch at := p.tok(); {
		case at.Kind == '@' && !p.breaks() && p.accept('@'), p.accept('*'), p.accept(kindEach):
			n = p.node(opMultiply, at.Token, n, p.signed())
		case p.accept('/'):
			n = p.node(opDivide, at.Token, n, p.signed())
		case p.acceptWord("div"):
			at.Text = "floor"
			n = p.node(opCall, at.Token, p.node(opDivide, at.Token, n, p.signed()))
		case p.accept('%'), p.acceptWord("mod"):
			n = p.node(opModulo, at.Token, n, p.signed())
		case p.factorFollows():
			n = p.node(opMultiply, scan.Token{Start: at.Start}, n, p.signed())
		case at.Kind == scan.TokenNumber && !p.breaks() && !p.cells && !p.tight && !at.wide && !p.isValue:
			p.Failf(at.Start, scan.CodeSyntax, "an operator is missing before %v: write x*2 for a product, x^2 for a square", at)
		default:
			return n
		}
	}
}

// factorFollows reports whether the current token multiplies what stands before it.
func (p *parser) factorFollows() bool {
	t := p.tok()
	word := t.Word()
	switch {
	case p.breaks(), t.spaced && (p.cells || p.tight), !p.nested && p.endsRow():
		return false
	case t.Kind == '|' || t.Kind == '‖':
		return !p.barred && !p.tight
	case t.Kind == scan.TokenName && isKeyword(word):
		return keywords[word] == wordSum || keywords[word] == wordFunction && (p.peek(1).Kind == '(' || p.peek(1).Kind == '{')
	}
	return t.IsName() || closers[t.Kind] != 0 || t.Kind == '∑' || t.Kind == '∏' || t.Kind == '√' || t.Kind == kindFraction
}

func (p *parser) signed() *node {
	at, negative := p.tok(), false
	for p.tok().IsSign() {
		negative = negative != (p.take().Kind == '-')
	}
	n := p.primary()
	for more := true; more; {
		switch t := p.tok(); {
		case t.Kind == '\'' && !p.breaks():
			n, p.used = p.node(opTranspose, p.take(), n), true
		case p.accept('^'):
			n = p.raised(t.Token, n)
		case t.Kind == '_' && n.op == opPower && n.args[0].op == opName, t.Kind == '_' && n.op == opTranspose && n.args[0].op == opName:
			p.subscripts(n.args[0]) // x^2_i
		case t.Kind == '_' && n.op == opPower && n.args[0].op == opNorm:
			p.take()
			n.args[0].args = append(n.args[0].args, p.atom())
		case t.Kind == '_' && (n.op == opGroup || n.op == opTranspose) && n.ungrouped().op == opName: // {\alpha}_1
			n = n.ungrouped()
			p.subscripts(n)
		case t.Kind == '_' && n.op == opGroup, t.Kind == '[' && !t.spaced && n.op == opGroup && !p.tex: // (Ax)_i
			cell := &node{op: opName, at: t.Token}
			p.subscripts(cell)
			t.Text = cellFunction
			n = p.node(opCall, t.Token, append([]*node{n}, cell.args...)...)
		default:
			more = false
		}
	}
	if negative {
		return p.node(opNegate, at.Token, n)
	}
	return n
}

// raised reads what follows "^": an exponent, the mark of a transpose, or the + of a set of numbers.
func (p *parser) raised(at scan.Token, base *node) *node {
	braces := 0
	for p.peek(braces).Kind == '{' && braces < 2 {
		braces++
	}
	t := p.peek(braces)
	transposes := t.Kind == '\'' || t.IsName() && (t.Text == "T" || t.Text == "t") && !p.defined[t.Text] && !p.loops[t.Text]
	positive := t.Kind == '+' && base.op == opName && isNumberSet(base.at.Text)
	if (transposes || positive) && (braces == 0 || p.peek(braces+1).Kind == '}') {
		p.k, p.used = min(p.k+2*braces+1, len(p.tokens)-1), true
		if positive {
			base.at.Text += "+"
			return base
		}
		return p.node(opTranspose, at, base)
	}
	if p.tex || t.Kind != '(' && braces > 0 {
		return p.node(opPower, at, base, p.atom())
	}
	return p.node(opPower, at, base, p.in(p.setting, func() *node {
		if next := p.peek(1).Kind; t.IsSign() || next == '^' || next == '[' && t.IsName() {
			return p.signed()
		}
		return p.atom()
	}))
}

// atom reads one token, or what a pair of brackets holds.
func (p *parser) atom() *node {
	switch t := p.tok(); {
	case t.IsName():
		return p.node(opName, p.take())
	case t.Kind == '{':
		return p.enclosed(p.sum)
	case t.IsSign():
		return p.in(p.setting, p.signed)
	}
	return p.in(p.setting, p.primary)
}
