package barrier

import (
	"math"
	"slices"

	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/lp/interval"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

// strengthen restates the linear inequalities that a binary switches. That keeps every whole point, and
// cuts off fractional ones.
func (p *program) strengthen() {
	b, g := p.clone(), interval.New(p.integer, qop.Polynomial{}, p.rows)
	if g.DataError = tolerance.CutDecimals; !g.Run(b.lower, b.upper, infinity) {
		return
	}
	for i, r := range p.rows {
		if s, ok := p.switchOf(r); ok {
			if s.tighten(b) {
				p.rows[i] = s.row()
			}
			p.rows = append(p.rows, s.disaggregated(b)...)
		}
	}
}

// switched is the row terms <= atZero or terms <= atOne, by the value of a binary.
type switched struct {
	terms         []qop.Term
	binary        int
	atZero, atOne float64
}

// switchOf reads a linear inequality by its binary of largest coefficient, with the sides rounded outwards.
func (p *program) switchOf(r qop.Row) (s switched, ok bool) {
	sign, side := 1.0, r.Upper-r.Body.Constant
	if r.Upper == infinity {
		sign, side = -1, r.Body.Constant-r.Lower
	}
	at, c := linalg.None, 0.0
	for k, t := range r.Body.Linear {
		if j := t.Index; p.integer[j] && p.lower[j] == 0 && p.upper[j] == 1 && math.Abs(t.Coef) > math.Abs(c) {
			at, c = k, sign*t.Coef
		}
	}
	if at == linalg.None || len(r.Body.Quadratic) > 0 || r.Lower > -infinity && r.Upper < infinity {
		return s, false
	}
	terms := slices.Delete(combine([]qop.Polynomial{r.Body}, []float64{sign}).Linear, at, at+1)
	side += tolerance.FewRoundings * math.Abs(side)
	return switched{terms, r.Body.Linear[at].Index, side, side - c + tolerance.FewRoundings*math.Abs(c)}, true
}

func (s switched) row() qop.Row {
	terms := append(slices.Clip(s.terms), qop.Term{Index: s.binary, Coef: s.atZero - s.atOne})
	return qop.Row{Body: qop.Polynomial{Linear: terms}, Lower: -infinity, Upper: s.atZero}
}

// tighten lowers the looser side to the most that the terms can be within b, if that at least halves a big M.
func (s *switched) tighten(b box) bool {
	most, tighter := 0.0, min(s.atZero, s.atOne)
	for _, t := range s.terms {
		_, term := interval.Product(t.Coef, t.Coef, b.lower[t.Index], b.upper[t.Index])
		most += term + tolerance.LinearResidual*math.Abs(term)
	}
	if !(most > tighter && 2*(most-tighter) < math.Abs(s.atZero-s.atOne)) {
		return false
	}
	s.atZero, s.atOne = min(s.atZero, most), min(s.atOne, most)
	return true
}

// disaggregated returns x <= upper·binary for the small terms of a sum of nonnegative terms that the binary turns off.
func (s switched) disaggregated(b box) (rows []qop.Row) {
	if s.atZero != 0 || slices.ContainsFunc(s.terms, func(t qop.Term) bool { return !(t.Coef > 0 && b.lower[t.Index] >= 0) }) {
		return nil
	}
	for k, t := range s.terms {
		if most := t.Coef * b.upper[t.Index] * (1 + tolerance.FewRoundings); most > 0 && 2*most < s.atOne {
			rows = append(rows, switched{s.terms[k : k+1], s.binary, 0, most}.row())
		}
	}
	return rows
}
