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

func (r *reader) sum() written.Polynomial {
	first := r.Tok
	b := r.spare
	r.spare = written.Builder{} // A sum inside this one must not share its storage.
	r.summand(&b)
	for r.Tok.IsSign() && r.signContinues() {
		r.summed++
		r.Within(r.Tok.Start, r.summed, r.MostTerms(scan.MaxBytes), "there are more than %d terms")
		r.summand(&b)
	}
	p := b.Polynomial()
	r.spare = b
	r.RequireFinite(first, p)
	return p
}

// signContinues decides whether a sign that opens a line continues the expression above it.
func (r *reader) signContinues() bool {
	switch {
	case !r.Tok.OpensLine || r.depth > 0 || r.part == partLeft:
		return true
	case r.part == partMiddle:
		if r.Column(r.Tok.Start) > r.Column(r.first.Start) || r.Tok.Kind == '+' && !r.relationAhead() {
			return true
		}
		if r.Tok.Kind == '+' {
			r.Warnf(r.Tok.Start, "this line has its own relation and was read as a new constraint; indent it if it continues the one above")
		}
		return false
	}
	return (r.part == partObjective || r.Column(r.Tok.Start) > r.Column(r.first.Start)) && !r.relationAhead()
}

// relationAhead reports whether the rest of this line's statement holds a relation.
func (r *reader) relationAhead() bool {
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

func (r *reader) product() written.Polynomial {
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
func (r *reader) factorFollows() bool {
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

func (r *reader) signed() written.Polynomial {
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

func (r *reader) nested(at scan.Token, parse func() written.Polynomial) written.Polynomial {
	if !r.Within(at.Start, r.depth+1, scan.MaxNesting, "the expression is nested more than %d deep") {
		return written.Polynomial{}
	}
	r.depth++
	p := parse()
	r.depth--
	r.spend(at, p.Size())
	return p
}

func (r *reader) primary() written.Polynomial {
	switch t := r.Tok; {
	case t.Kind == scan.TokenNumber:
		value := r.Number()
		if r.part != partSet {
			r.RefuseDecimalComma(r.Previous)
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

func (r *reader) unclosed(open scan.Token) {
	if r.Tok.Kind == scan.TokenOther {
		r.unexpected()
	}
	r.Fail(open, scan.CodeSyntax, "this %v is not closed by %q", open, string(rune(closers[open.Kind])))
}

func (r *reader) name() written.Polynomial {
	t := r.Take()
	if i, ok := r.Index[t.Text]; ok && r.OnName == nil && len(r.products) == 0 {
		return written.Monomial(i)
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
	return written.Monomial(r.Variable(t))
}

// spend counts terms against the limit on expansion, before they are made.
func (r *reader) spend(at scan.Token, terms int) bool {
	r.expanded += terms
	return r.Within(at.Start, r.expanded-len(r.Input), r.MostTerms(scan.MaxExpansion), "multiplying out gives more than %d terms")
}

func (r *reader) Multiply(at scan.Token, p, q written.Polynomial) written.Polynomial {
	if degree := p.Degree() + q.Degree(); degree > 2 {
		r.Fail(at, scan.CodeUnsupported, "this product has degree %d, and a quadratic problem allows 2 at most", degree)
	}
	if !r.spend(at, p.Size()+q.Size()+len(p.Linear)*len(q.Linear)) {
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

func (r *reader) Divide(at scan.Token, p, q written.Polynomial) written.Polynomial {
	switch {
	case q.Degree() > 0:
		r.Fail(at, scan.CodeUnsupported, "dividing by a variable does not give a polynomial: multiply both sides by it")
	case q.Constant.Float == 0:
		r.Fail(at, scan.CodeInvalid, "this divides by zero")
	}
	r.spend(at, p.Size())
	p = p.Map(func(c number.Number) number.Number { return c.Div(q.Constant) })
	r.RequireFinite(at, p)
	return p
}

func (r *reader) Power(at scan.Token, base, exponent written.Polynomial) written.Polynomial {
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
