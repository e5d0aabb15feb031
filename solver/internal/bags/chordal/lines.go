package chordal

import (
	"math"
	"slices"

	"cliquelab/solver/internal/bags"
	"cliquelab/solver/internal/dnn/conic"
	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

// mostInequalities bounds the linear inequalities of one bag, every two of which give a line.
const mostInequalities = 200

// form is an affine function of a bag's coordinates. Rounding may have moved its constant by slip, and
// size bounds it, with an endless variable counted at its unit.
type form struct {
	terms      []qop.Term
	slip, size float64
}

// variable returns x[v] in a bag's coordinates.
func (p *program) variable(bag *bags.Bag, v int) [2]qop.Term {
	return [2]qop.Term{{Coef: p.centre[v]}, {Index: place(bag, v), Coef: p.radius[v]}}
}

func finite(reach float64) float64 {
	if math.IsInf(reach, 0) {
		return 1
	}
	return reach
}

// side returns sign (body - value) for a linear body.
func (p *program) side(bag *bags.Bag, body qop.Polynomial, sign, value, slip float64) form {
	var constant bags.Sum
	constant.Add(body.Constant)
	constant.Add(-value)
	f := form{terms: make([]qop.Term, 1, 1+len(body.Linear))}
	for _, t := range body.Linear {
		constant.Add(t.Coef * p.centre[t.Index])
		f.terms = append(f.terms, qop.Term{Index: place(bag, t.Index), Coef: sign * t.Coef * p.radius[t.Index]})
		f.size += math.Abs(t.Coef) * p.radius[t.Index] * finite(p.reach[t.Index])
	}
	size := math.Abs(constant.Value())
	if f.slip, f.size = slip+tolerance.Epsilon*(constant.Size-size), f.size+size; size > tolerance.ChordalCancel*constant.Size {
		f.terms[0].Coef = sign * constant.Value()
	} else {
		f.slip += size
	}
	return f
}

// keepProduct states f g >= 0, or f g = 0.
func (p *program) keepProduct(b int, f, g form, equality bool) {
	p.addProduct(b, f.terms, g.terms, 1)
	p.slip = f.slip*g.size + g.slip*f.size
	p.keepLine(equality)
}

func (p *program) addProduct(b int, f, g []qop.Term, weight float64) {
	for _, s := range f {
		for _, t := range g {
			e, coef := p.entry(b, s.Index, t.Index), weight*s.Coef*t.Coef
			if p.sum.Add(e, coef); p.shift[e] != 0 {
				p.sum.Add(p.one, -coef*p.shift[e])
			}
		}
	}
}

var unity = form{terms: []qop.Term{{Coef: 1}}, size: 1}

func (p *program) addPolynomial(b int, body qop.Polynomial, weight float64) {
	bag := &p.tree.Bags[b]
	p.sum.Add(p.one, weight*body.Constant)
	for _, t := range body.Linear {
		x := p.variable(bag, t.Index)
		p.addProduct(b, x[:], unity.terms, weight*t.Coef)
	}
	for _, t := range body.Quadratic {
		x, y := p.variable(bag, t.I), p.variable(bag, t.J)
		p.addProduct(b, x[:], y[:], weight*t.Coef)
	}
}

// addLines states a bag's part of the DNN, without the lines that have only its separator.
func (p *program) addLines(b int) bool {
	bag := &p.tree.Bags[b]
	var inequalities []form
	inherited, boxed := 0, false
	for k, v := range bag.Variables {
		hull, x := p.model.Hull(v), qop.Polynomial{Linear: []qop.Term{{Index: v, Coef: 1}}}
		inequalities = p.appendSides(inequalities, bag, x, hull.Lower, hull.Upper, 0)
		if k < bag.Shared {
			inherited = len(inequalities)
		} else {
			boxed = boxed || p.reach[v] == 1 && hull.Upper-hull.Lower == 2*p.radius[v]
		}
	}
	for _, k := range bag.Rows {
		slip := 0.0
		if k < len(p.slips) {
			slip = p.slips[k]
		}
		switch row := &p.model.Rows[k]; {
		case len(row.Body.Quadratic) > 0:
			p.addCurved(b, row, slip)
		case row.Lower == row.Upper:
			f := p.side(bag, row.Body, 1, row.Upper, slip)
			p.keepProduct(b, f, unity, true)
			for i, v := range bag.Variables {
				p.keepProduct(b, f, form{terms: []qop.Term{{Index: i + 1, Coef: 1}}, size: finite(p.reach[v])}, true)
			}
		default:
			inequalities = p.appendSides(inequalities, bag, row.Body, row.Lower, row.Upper, slip)
		}
	}
	if len(inequalities) > mostInequalities {
		return false
	}
	for k := inherited; k < len(inequalities); k++ {
		// An inequality is the sum of its products with the two bounds of any variable.
		if !boxed {
			p.keepProduct(b, inequalities[k], unity, false)
		}
		for _, g := range inequalities[:k] {
			p.keepProduct(b, inequalities[k], g, false)
		}
	}
	if len(bag.Rows) > 0 {
		p.Rows = p.Rows[:p.firstLine[b]+len(distinct(p.Rows[p.firstLine[b]:]))]
	}
	for k, e := range p.Cones[b] {
		if entry := p.entries[b][k]; e != entry {
			p.sum.Add(e, 1)
			p.sum.Add(entry, -1)
			p.sum.Add(p.one, -1)
			p.keepLine(true)
		}
	}
	return true
}

func (p *program) appendSides(forms []form, bag *bags.Bag, body qop.Polynomial, lower, upper, slip float64) []form {
	if !math.IsInf(lower, 0) {
		forms = append(forms, p.side(bag, body, 1, lower, slip))
	}
	if !math.IsInf(upper, 0) {
		forms = append(forms, p.side(bag, body, -1, upper, slip))
	}
	return forms
}

func (p *program) addCurved(b int, row *qop.Row, slip float64) {
	for k, value := range [...]float64{row.Lower, row.Upper} {
		if sign := float64(1 - 2*k); !math.IsInf(value, 0) && (k == 0 || row.Lower != row.Upper) {
			p.addPolynomial(b, row.Body, sign)
			p.sum.Add(p.one, -sign*value)
			p.slip = slip
			p.keepLine(row.Lower == row.Upper)
		}
	}
}

// keepLine turns the sum into a line with coefficients near 1, unless it holds everywhere. Its slip
// covers the digits that cancelled, which in a narrow box are most of them.
func (p *program) keepLine(equality bool) {
	slip := p.slip
	for _, e := range p.sum.Touched {
		left, size := math.Abs(p.sum.Value[e]), p.sum.Size[e]
		if slip += tolerance.Epsilon * (size - left) * finite(p.Radius[e]); left <= tolerance.ChordalCancel*size {
			slip += left * finite(p.Radius[e])
		}
	}
	terms := p.sum.Take(tolerance.ChordalCancel)
	p.slip = 0
	if len(terms) == 0 || !equality && terms[0].Index == p.one && terms[0].Coef > 0 {
		return
	}
	largest := 0.0
	for _, t := range terms {
		largest = max(largest, math.Abs(t.Coef))
	}
	unit := linalg.PowerOfTwo(largest)
	for k := range terms {
		terms[k].Coef /= unit
	}
	p.Rows = append(p.Rows, conic.Row{Terms: terms, Equality: equality, Slip: slip / unit})
}

// distinct drops, in place, each line that is a multiple of an earlier one. Two opposite inequalities
// leave the method no interior, and become one equality: so x <= z and x >= 0 do, each times 1 - z.
func distinct(lines []conic.Row) []conic.Row {
	kept, alike := lines[:0], map[int][]int{}
	for _, l := range lines {
		hash := 0
		for _, t := range l.Terms {
			hash = 1_000_003*hash + t.Index + 1
		}
		found := slices.IndexFunc(alike[hash], func(k int) bool { return proportional(kept[k].Terms, l.Terms) })
		if found < 0 {
			alike[hash], kept = append(alike[hash], len(kept)), append(kept, l)
			continue
		}
		first := &kept[alike[hash][found]]
		first.Slip = max(first.Slip, l.Slip*math.Abs(first.Terms[0].Coef/l.Terms[0].Coef))
		first.Equality = first.Equality || l.Equality || first.Terms[0].Coef*l.Terms[0].Coef < 0
	}
	return kept
}

func proportional(a, b []qop.Term) bool {
	return slices.EqualFunc(a, b, func(s, t qop.Term) bool {
		cross := s.Coef * b[0].Coef
		return s.Index == t.Index && math.Abs(cross-t.Coef*a[0].Coef) <= tolerance.ChordalCancel*math.Abs(cross)
	})
}
