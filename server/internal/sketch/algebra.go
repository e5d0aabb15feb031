package sketch

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"cliquelab/solver/format"
	"cliquelab/solver/qop"
)

// pair is an edge, or the monomial of its ends, the lesser first: {one, v} is the linear term of v.
type pair [2]int

func pairOf(a, b int) pair { return pair{min(a, b), max(a, b)} }

func (p pair) has(v int) bool { return p[0] == v || p[1] == v }

// terms is a polynomial.
type terms map[pair]float64

func termsOf(p qop.Polynomial) terms {
	t := terms{{one, one}: p.Constant}
	for _, l := range p.Linear {
		t[pair{one, l.Index}] = l.Coef
	}
	for _, q := range p.Quadratic {
		t[pair{q.I, q.J}] = q.Coef
	}
	maps.DeleteFunc(t, func(_ pair, coef float64) bool { return coef == 0 })
	return t
}

// sorted lists the monomials: quadratic, then linear, then the constant.
func (t terms) sorted() []pair {
	return slices.SortedFunc(maps.Keys(t), func(a, b pair) int {
		return cmp.Or(cmp.Compare(uint(a[0]), uint(b[0])), cmp.Compare(uint(a[1]), uint(b[1])))
	})
}

// variables lists the variables in increasing order.
func (t terms) variables() []int {
	var list []int
	for p := range t {
		list = append(list, p[0], p[1])
	}
	slices.Sort(list)
	return slices.DeleteFunc(slices.Compact(list), func(v int) bool { return v == one })
}

func (t terms) quadratic() bool {
	for p := range t {
		if p[0] != one {
			return true
		}
	}
	return false
}

// row is lower <= body <= upper.
type row struct {
	name         string
	body         terms
	lower, upper float64
}

func rowOf(r qop.Row) row { return row{r.Name, termsOf(r.Body), r.Lower, r.Upper} }

// support lists the nodes that the row joins. A side other than 0 brings in the constant, and so
// does a linear term beside quadratic ones.
func (r row) support() []int {
	constant := func(side float64) bool { return side != 0 && !math.IsInf(side, 0) }
	joined, quadratic := constant(r.lower) || constant(r.upper), r.body.quadratic()
	for p := range r.body {
		joined = joined || quadratic && p[0] == one
	}
	if joined {
		return append([]int{one}, r.body.variables()...)
	}
	return r.body.variables()
}

func (r row) isBound() bool { return r.name == "" && len(r.body) == 1 && !r.body.quadratic() }

func number(v float64) string {
	if size := math.Abs(v); size >= 1e-4 && size < 1e15 {
		return strconv.FormatFloat(v, 'f', -1, 64)
	}
	return strings.Replace(strconv.FormatFloat(v+0, 'g', -1, 64), "Inf", "∞", 1)
}

// speller writes algebra with the given names of variables.
type speller []string

func (names speller) list(variables []int) string {
	words := make([]string, len(variables))
	for i, v := range variables {
		words[i] = format.AlgebraName(names[v])
	}
	return strings.Join(words, ", ")
}

// term writes a monomial with its sign: "- 3 a*b".
func (names speller) term(p pair, coef float64) string {
	sign, size := "+ ", number(math.Abs(coef))
	if coef < 0 {
		sign = "- "
	}
	if p[1] == one {
		return sign + size
	}
	monomial := format.AlgebraName(names[p[1]])
	if p[0] == p[1] {
		monomial += "^2"
	} else if p[0] != one {
		monomial = format.AlgebraName(names[p[0]]) + "*" + monomial
	}
	return sign + strings.TrimPrefix(size+" ", "1 ") + monomial
}

// leading respells a signed term for the start of a sum.
func leading(term string) string {
	if rest, ok := strings.CutPrefix(term, "- "); ok {
		return "-" + rest
	}
	return strings.TrimPrefix(term, "+ ")
}

func (names speller) sum(t terms) string {
	var words []string
	for _, p := range t.sorted() {
		words = append(words, names.term(p, t[p]))
	}
	return cmp.Or(leading(strings.Join(words, " ")), "0")
}

func (names speller) row(r row) string {
	// A side of 0 gives way to the negative terms: b + c = a.
	left, right := terms{}, terms{}
	for p, coef := range r.body {
		if coef > 0 {
			left[p] = coef
		} else {
			right[p] = -coef
		}
	}
	text, balance := names.sum(r.body), len(left) > 0 && len(right) > 0
	switch {
	case balance && r.lower == 0 && r.upper == 0:
		text = names.sum(left) + " = " + names.sum(right)
	case balance && r.lower == 0 && math.IsInf(r.upper, 1):
		text = names.sum(left) + " >= " + names.sum(right)
	case balance && r.upper == 0 && math.IsInf(r.lower, -1):
		text = names.sum(left) + " <= " + names.sum(right)
	case r.lower == r.upper:
		text += " = " + number(r.upper)
	case math.IsInf(r.lower, -1):
		text += " <= " + number(r.upper)
	case math.IsInf(r.upper, 1):
		text += " >= " + number(r.lower)
	default:
		text = number(r.lower) + " <= " + text + " <= " + number(r.upper)
	}
	if r.name != "" {
		return format.AlgebraName(r.name) + ": " + text
	}
	return text
}
