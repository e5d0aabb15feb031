package format

import (
	"math"
	"slices"

	"cliquelab/solver/qop"
)

// The grammar of an expression. A product may leave out "*" before a name or a bracket.
//
//	sum     = product { ("+" | "-") product }
//	product = signed { ["*" | "/"] signed }
//	signed  = { "+" | "-" } primary [ "^" signed | superscript ]
//	primary = number | name | "(" sum ")"

var closers = map[tokenKind]tokenKind{'(': ')', '[': ']', '{': '}'}

func (r *algebraReader) sum() qop.Polynomial {
	first := r.tok
	b := r.spare
	r.spare = qop.Builder{} // A sum inside this one must not share its storage.
	b.Add(r.summand(), 1)
	for r.tok.isSign() && r.signContinues() {
		if r.summed++; r.summed > r.mostTerms(MaxBytes) {
			r.fail(r.tok, CodeTooLarge, "there are more than %d terms", r.mostTerms(MaxBytes))
		}
		b.Add(r.summand(), 1)
	}
	p := b.Polynomial()
	r.spare = b
	r.requireFinite(first, p)
	return p
}

// signContinues decides whether a sign that opens a line continues the expression above it.
func (r *algebraReader) signContinues() bool {
	switch {
	case !r.tok.opensLine || r.depth > 0 || r.part == partLeft:
		return true
	case r.part == partMiddle:
		return r.tok.kind == '+' || r.column(r.tok) > r.column(r.first)
	}
	return (r.part == partObjective || r.column(r.tok) > r.column(r.first)) && !r.relationAhead()
}

// relationAhead reports whether the rest of this line's statement holds a relation.
func (r *algebraReader) relationAhead() bool {
	rest := r.input[r.tok.end:]
	if !slices.ContainsFunc(r.text[r.tok.end:][:lineLength(rest)], mayOpenRelation) {
		return false
	}
	for t := r.after(r.tok); !t.endsStatement() && t.kind != ','; t = r.after(t) {
		if t.kind == tokenRelation {
			return true
		}
	}
	return false
}

func (r *algebraReader) product() qop.Polynomial {
	p := r.signed()
	for {
		switch at := r.tok; {
		case r.accept('*'), r.factorFollows():
			p = r.multiply(at, p, r.signed())
		case r.accept('/'):
			p = r.divide(at, p, r.signed())
		case at.kind == tokenNumber && !at.opensLine:
			r.fail(at, CodeSyntax, "an operator is missing before %v: write x*2 for a product, x^2 for a square", at)
		default:
			return p
		}
	}
}

// factorFollows reports whether the current token multiplies what stands before it.
func (r *algebraReader) factorFollows() bool {
	t := r.tok
	switch {
	case t.opensLine:
		return false
	case t.kind == tokenName && !r.known(t.text):
		trailingKind := r.afterRelation() && declarationWords[t.word()] != 0 && r.after(t).endsStatement()
		return !trailingKind && wordRoles[t.word()] != roleProse
	case t.kind == '(':
		return r.depth > 0 || !r.atEquationNumber()
	}
	return t.isName() || closers[t.kind] != 0
}

func (r *algebraReader) signed() qop.Polynomial {
	sign := r.signs()
	p := r.primary()
	switch at := r.tok; {
	case r.accept(tokenSuperscript):
		p = r.power(at, p, qop.Polynomial{Constant: at.value})
	case r.accept('^'):
		p = r.power(at, p, r.nested(at, r.signed))
	}
	if sign < 0 {
		p = mapCoefficients(p, func(c float64) float64 { return 0 - c })
	}
	return p
}

func (r *algebraReader) nested(at token, parse func() qop.Polynomial) qop.Polynomial {
	if r.depth == maxNesting {
		r.fail(at, CodeTooLarge, "the expression is nested more than %d deep", maxNesting)
		return qop.Polynomial{}
	}
	r.depth++
	p := parse()
	r.depth--
	r.spend(at, termCount(p))
	return p
}

func (r *algebraReader) primary() qop.Polynomial {
	switch t := r.tok; {
	case t.kind == tokenNumber:
		value := r.number()
		if r.part != partSet {
			r.refuseDecimalComma()
		}
		return qop.Polynomial{Constant: value}
	case t.isName() || t.kind == '∞':
		return r.name()
	case closers[t.kind] != 0:
		r.take()
		p := r.nested(t, r.sum)
		if !r.accept(closers[t.kind]) {
			r.unclosed(t)
		}
		return p
	case t.kind == tokenOther || t.kind == tokenEllipsis:
		r.unexpected()
	default:
		r.expected("a number, a name or a bracket")
	}
	return qop.Polynomial{}
}

func (r *algebraReader) unclosed(open token) {
	if r.tok.kind == tokenOther {
		r.unexpected()
	}
	r.fail(open, CodeSyntax, "this %v is not closed by %q", open, string(rune(closers[open.kind])))
}

func (r *algebraReader) name() qop.Polynomial {
	t := r.take()
	if i, ok := r.index[t.text]; ok && r.onName == nil && len(r.products) == 0 {
		return monomial(i)
	}
	switch role := wordRoles[t.word()]; {
	case r.known(t.text):
	case t.kind == '∞' || role == roleNotFinite:
		r.fail(t, CodeInvalid, "%v is not a finite number; infinity may only stand alone, as a bound", t)
	case t.opensLine && t != r.first && declarationWords[t.word()] != 0 && r.tok.isName() && !r.tok.opensLine:
		r.fail(t, CodeSyntax, "the line above %v is not finished", t)
	case role == roleFunction && r.tok.kind == '(' && !r.tok.opensLine:
		r.fail(t, CodeUnsupported, "the function %v is not supported: write a polynomial of degree 2 at most", t)
	}
	if halves, ok := r.products[t.text]; ok {
		i := r.variable(token{text: halves[0], start: t.start})
		j := r.variable(token{text: halves[1], start: t.start})
		return qop.Polynomial{Quadratic: []qop.Product{{I: min(i, j), J: max(i, j), Coef: 1}}}
	}
	return monomial(r.variable(t))
}

func monomial(i int) qop.Polynomial { return qop.Polynomial{Linear: []qop.Term{{Index: i, Coef: 1}}} }

func termCount(p qop.Polynomial) int { return len(p.Linear) + len(p.Quadratic) }

// spend counts terms against the limit on expansion, before they are made.
func (r *algebraReader) spend(at token, terms int) bool {
	if r.expanded += terms; r.expanded > r.mostTerms(maxExpansion)+len(r.input) {
		r.fail(at, CodeTooLarge, "multiplying out gives more than %d terms", r.mostTerms(maxExpansion))
	}
	return r.err == nil
}

func (r *algebraReader) multiply(at token, p, q qop.Polynomial) qop.Polynomial {
	if degree := p.Degree() + q.Degree(); degree > 2 {
		r.fail(at, CodeUnsupported, "this product has degree %d, and a quadratic problem allows 2 at most", degree)
	}
	if !r.spend(at, termCount(p)+termCount(q)+len(p.Linear)*len(q.Linear)) {
		return qop.Polynomial{}
	}
	b := &r.scratch
	if q.Constant != 0 {
		b.Add(p, q.Constant)
	}
	if q.Constant = 0; p.Constant != 0 {
		b.Add(q, p.Constant)
	}
	for _, s := range p.Linear {
		for _, t := range q.Linear {
			b.AddProduct(s.Index, t.Index, s.Coef*t.Coef)
		}
	}
	product := b.Polynomial()
	r.requireFinite(at, product)
	return product
}

func (r *algebraReader) divide(at token, p, q qop.Polynomial) qop.Polynomial {
	switch {
	case q.Degree() > 0:
		r.fail(at, CodeUnsupported, "dividing by a variable does not give a polynomial: multiply both sides by it")
	case q.Constant == 0:
		r.fail(at, CodeInvalid, "this divides by zero")
	}
	r.spend(at, termCount(p))
	p = mapCoefficients(p, func(c float64) float64 { return c / q.Constant })
	r.requireFinite(at, p)
	return p
}

func (r *algebraReader) power(at token, base, exponent qop.Polynomial) qop.Polynomial {
	e := exponent.Constant
	switch {
	case exponent.Degree() > 0:
		r.fail(at, CodeUnsupported, "a variable in an exponent does not give a polynomial")
	case base.Degree() == 0 || e == 0:
		p := qop.Polynomial{Constant: math.Pow(base.Constant, e)}
		if !p.Finite() {
			r.fail(at, CodeInvalid, "this power is not a finite number")
		}
		return p
	case e == 1:
		return base
	case e == 2:
		return r.multiply(at, base, base)
	case e > 2 && e == math.Trunc(e):
		r.fail(at, CodeUnsupported, "this power has degree %v, and a quadratic problem allows 2 at most", e*float64(base.Degree()))
	default:
		r.fail(at, CodeUnsupported, "the power %v of a variable is not a polynomial", e)
	}
	return qop.Polynomial{}
}

// mapCoefficients changes p in place, and returns it.
func mapCoefficients(p qop.Polynomial, f func(float64) float64) qop.Polynomial {
	p.Constant = f(p.Constant)
	for k, t := range p.Linear {
		p.Linear[k].Coef = f(t.Coef)
	}
	for k, t := range p.Quadratic {
		p.Quadratic[k].Coef = f(t.Coef)
	}
	return p
}
