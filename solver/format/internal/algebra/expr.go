package algebra

import (
	"math"
	"slices"

	"cliquelab/solver/format/internal/number"
	"cliquelab/solver/format/internal/scan"
	"cliquelab/solver/format/internal/written"
)

// The grammar of an expression. A product may leave out "*" before a name or a bracket.
//
//	sum     = product { ("+" | "-") product }
//	product = signed { ["*" | "/"] signed }
//	signed  = { "+" | "-" } primary [ "^" signed | superscript ]
//	primary = number | name | "(" sum ")"

var closers = map[scan.TokenKind]scan.TokenKind{'(': ')', '[': ']', '{': '}'}

func (r *algebraReader) sum() written.Polynomial {
	first := r.Tok
	b := r.spare
	r.spare = written.Builder{} // A sum inside this one must not share its storage.
	b.Add(r.summand())
	for r.Tok.IsSign() && r.signContinues() {
		if r.summed++; r.summed > r.MostTerms(scan.MaxBytes) {
			r.Fail(r.Tok, scan.CodeTooLarge, "there are more than %d terms", r.MostTerms(scan.MaxBytes))
		}
		b.Add(r.summand())
	}
	p := b.Polynomial()
	r.spare = b
	r.RequireFinite(first, p)
	return p
}

// signContinues decides whether a sign that opens a line continues the expression above it.
func (r *algebraReader) signContinues() bool {
	switch {
	case !r.Tok.OpensLine || r.depth > 0 || r.part == partLeft:
		return true
	case r.part == partMiddle:
		if r.Column(r.Tok) > r.Column(r.first) || r.Tok.Kind == '+' && !r.relationAhead() {
			return true
		}
		if r.Tok.Kind == '+' {
			r.Warnf(r.Tok.Start, "this line has its own relation and was read as a new constraint; indent it if it continues the one above")
		}
		return false
	}
	return (r.part == partObjective || r.Column(r.Tok) > r.Column(r.first)) && !r.relationAhead()
}

// relationAhead reports whether the rest of this line's statement holds a relation.
func (r *algebraReader) relationAhead() bool {
	rest := r.Input[r.Tok.End:]
	if !slices.ContainsFunc(r.Text[r.Tok.End:][:scan.LineLength(rest)], scan.MayOpenRelation) {
		return false
	}
	for t := r.After(r.Tok); !t.EndsStatement() && t.Kind != ','; t = r.After(t) {
		if t.Kind == scan.TokenRelation {
			return true
		}
	}
	return false
}

func (r *algebraReader) product() written.Polynomial {
	p := r.signed()
	for {
		switch at := r.Tok; {
		case r.Accept('*'), r.factorFollows():
			p = r.Multiply(at, p, r.signed())
		case r.Accept('/'):
			p = r.Divide(at, p, r.signed())
		case at.Kind == scan.TokenNumber && !at.OpensLine:
			r.Fail(at, scan.CodeSyntax, "an operator is missing before %v: write x*2 for a product, x^2 for a square", at)
		default:
			return p
		}
	}
}

// factorFollows reports whether the current token multiplies what stands before it.
func (r *algebraReader) factorFollows() bool {
	t := r.Tok
	switch {
	case t.OpensLine:
		return false
	case t.Kind == scan.TokenName && !r.Known(t.Text):
		trailingKind := r.afterRelation() && declarationWords[t.Word()] != 0 && r.After(t).EndsStatement()
		return !trailingKind && wordRoles[t.Word()] != roleProse
	case t.Kind == '(':
		return r.depth > 0 || !r.atEquationNumber()
	}
	return t.IsName() || closers[t.Kind] != 0
}

func (r *algebraReader) signed() written.Polynomial {
	sign := r.TakeSigns()
	p := r.primary()
	switch at := r.Tok; {
	case r.Accept(scan.TokenSuperscript):
		p = r.Power(at, p, written.Polynomial{Constant: r.Value(at)})
	case r.Accept('^'):
		p = r.Power(at, p, r.nested(at, r.signed))
	}
	if sign.Float < 0 {
		p = p.Map(number.Number.Neg)
	}
	return p
}

func (r *algebraReader) nested(at scan.Token, parse func() written.Polynomial) written.Polynomial {
	if r.depth == scan.MaxNesting {
		r.Fail(at, scan.CodeTooLarge, "the expression is nested more than %d deep", scan.MaxNesting)
		return written.Polynomial{}
	}
	r.depth++
	p := parse()
	r.depth--
	r.spend(at, termCount(p))
	return p
}

func (r *algebraReader) primary() written.Polynomial {
	switch t := r.Tok; {
	case t.Kind == scan.TokenNumber:
		value := r.Number()
		if r.part != partSet {
			r.RefuseDecimalComma()
		}
		return written.Polynomial{Constant: value}
	case t.IsName() || t.Kind == '∞':
		return r.name()
	case closers[t.Kind] != 0:
		r.Take()
		p := r.nested(t, r.sum)
		if !r.Accept(closers[t.Kind]) {
			r.unclosed(t)
		}
		return p
	case t.Kind == scan.TokenOther || t.Kind == scan.TokenEllipsis:
		r.unexpected()
	default:
		r.Expected("a number, a name or a bracket")
	}
	return written.Polynomial{}
}

func (r *algebraReader) unclosed(open scan.Token) {
	if r.Tok.Kind == scan.TokenOther {
		r.unexpected()
	}
	r.Fail(open, scan.CodeSyntax, "this %v is not closed by %q", open, string(rune(closers[open.Kind])))
}

func (r *algebraReader) name() written.Polynomial {
	t := r.Take()
	if i, ok := r.Index[t.Text]; ok && r.OnName == nil && len(r.products) == 0 {
		return Monomial(i)
	}
	switch role := wordRoles[t.Word()]; {
	case r.Known(t.Text):
	case t.Kind == '∞' || role == roleNotFinite:
		r.Fail(t, scan.CodeInvalid, "%v is not a finite number; infinity may only stand alone, as a bound", t)
	case t.OpensLine && t != r.first && declarationWords[t.Word()] != 0 && r.Tok.IsName() && !r.Tok.OpensLine:
		r.Fail(t, scan.CodeSyntax, "the line above %v is not finished", t)
	case role == roleFunction && r.Tok.Kind == '(' && !r.Tok.OpensLine:
		r.Fail(t, scan.CodeUnsupported, "the function %v is not supported: write a polynomial of degree 2 at most", t)
	}
	if halves, ok := r.products[t.Text]; ok {
		i := r.Variable(scan.Token{Text: halves[0], Start: t.Start})
		j := r.Variable(scan.Token{Text: halves[1], Start: t.Start})
		return written.Polynomial{Quadratic: []written.Product{{I: min(i, j), J: max(i, j), Coef: number.Of(1)}}}
	}
	return Monomial(r.Variable(t))
}

// Monomial is variable i.
func Monomial(i int) written.Polynomial {
	return written.Polynomial{Linear: []written.Term{{Index: i, Coef: number.Of(1)}}}
}

func termCount(p written.Polynomial) int { return len(p.Linear) + len(p.Quadratic) }

// spend counts terms against the limit on expansion, before they are made.
func (r *algebraReader) spend(at scan.Token, terms int) bool {
	if r.expanded += terms; r.expanded > r.MostTerms(scan.MaxExpansion)+len(r.Input) {
		r.Fail(at, scan.CodeTooLarge, "multiplying out gives more than %d terms", r.MostTerms(scan.MaxExpansion))
	}
	return r.Err == nil
}

func (r *algebraReader) Multiply(at scan.Token, p, q written.Polynomial) written.Polynomial {
	if degree := p.Degree() + q.Degree(); degree > 2 {
		r.Fail(at, scan.CodeUnsupported, "this product has degree %d, and a quadratic problem allows 2 at most", degree)
	}
	if !r.spend(at, termCount(p)+termCount(q)+len(p.Linear)*len(q.Linear)) {
		return written.Polynomial{}
	}
	b := &r.scratch
	if !q.Constant.IsZero() {
		b.AddScaled(p, q.Constant)
	}
	if q.Constant = number.Of(0); !p.Constant.IsZero() {
		b.AddScaled(q, p.Constant)
	}
	for _, s := range p.Linear {
		for _, t := range q.Linear {
			b.AddProduct(s.Index, t.Index, s.Coef.Mul(t.Coef))
		}
	}
	product := b.Polynomial()
	r.RequireFinite(at, product)
	return product
}

func (r *algebraReader) Divide(at scan.Token, p, q written.Polynomial) written.Polynomial {
	switch {
	case q.Degree() > 0:
		r.Fail(at, scan.CodeUnsupported, "dividing by a variable does not give a polynomial: multiply both sides by it")
	case q.Constant.Float == 0:
		r.Fail(at, scan.CodeInvalid, "this divides by zero")
	}
	r.spend(at, termCount(p))
	p = p.Map(func(c number.Number) number.Number { return c.Div(q.Constant) })
	r.RequireFinite(at, p)
	return p
}

func (r *algebraReader) Power(at scan.Token, base, exponent written.Polynomial) written.Polynomial {
	e := exponent.Constant.Float
	switch {
	case exponent.Degree() > 0:
		r.Fail(at, scan.CodeUnsupported, "a variable in an exponent does not give a polynomial")
	case base.Degree() == 0 || e == 0:
		p := written.Polynomial{Constant: base.Constant.Pow(exponent.Constant)}
		if !p.Finite() {
			r.Fail(at, scan.CodeInvalid, "this power is not a finite number")
		}
		return p
	case e == 1:
		return base
	case e == 2:
		return r.Multiply(at, base, base)
	case e > 2 && e == math.Trunc(e):
		r.Fail(at, scan.CodeUnsupported, "this power has degree %v, and a quadratic problem allows 2 at most", e*float64(base.Degree()))
	default:
		r.Fail(at, scan.CodeUnsupported, "the power %v of a variable is not a polynomial", e)
	}
	return written.Polynomial{}
}
