// Package emit holds what the writers share: printing, the order of terms, and names that other tools read.
package emit

import (
	"bufio"
	"iter"
	"math"
	"slices"
	"strconv"
	"strings"

	"cliquelab/solver/format/internal/number"
	"cliquelab/solver/format/internal/scan"
	"cliquelab/solver/qop"
)

// Printer writes text piece by piece. Its writer keeps the first error until it is flushed.
type Printer struct{ To *bufio.Writer }

// Print writes the pieces in order.
func (p Printer) Print(pieces ...string) {
	for _, piece := range pieces {
		_, _ = p.To.WriteString(piece)
	}
}

// LineWidth is where a writer breaks a long expression or list.
const LineWidth = 88

// IsBinary reports whether v is an integer between 0 and 1.
func IsBinary(v qop.Variable) bool { return v.Integer && v.Lower == 0 && v.Upper == 1 }

// DistinctNames names every variable, and tells apart any that share a name.
func DistinctNames(variables []qop.Variable) []string {
	names := make([]string, len(variables))
	taken := make(map[string]bool, len(variables))
	for i, v := range variables {
		name := v.Name
		if name == "" {
			name = "x" + strconv.Itoa(i+1)
		}
		for taken[name] {
			name += "_" + strconv.Itoa(i+1)
		}
		names[i], taken[name] = name, true
	}
	return names
}

// ByDomain groups the variables by bounds and kind. Each key is a variable without its name.
func ByDomain(variables []qop.Variable) (kinds []qop.Variable, members map[qop.Variable][]int) {
	members = map[qop.Variable][]int{}
	for i, v := range variables {
		if v.Name = ""; members[v] == nil {
			kinds = append(kinds, v)
		}
		members[v] = append(members[v], i)
	}
	return kinds, members
}

// Sense is "minimize" or "maximize".
func Sense(maximize bool) string {
	if maximize {
		return "maximize"
	}
	return "minimize"
}

// Sides gives the shortest way to write lower <= body <= upper: the relation and the side that follow
// the body, and whether the lower side must stand before it.
func Sides(lower, upper float64) (_ scan.Relation, side float64, ranged bool) {
	switch {
	case lower == upper:
		return scan.RelationEqual, upper, false
	case math.IsInf(upper, 1) && !math.IsInf(lower, -1):
		return scan.RelationGreater, lower, false
	}
	return scan.RelationLess, upper, !math.IsInf(lower, -1)
}

// Term is Coef times its Factors, which are variables. A square lists its variable once.
type Term struct {
	Coef    float64
	Factors []int
	Squared bool
}

// Terms yields the products, the linear terms, and last the constant unless it is a needless 0.
func Terms(p qop.Polynomial) iter.Seq[Term] {
	return func(yield func(Term) bool) {
		for _, t := range p.Quadratic {
			if !yield(Term{t.Coef, slices.Compact([]int{t.I, t.J}), t.I == t.J}) {
				return
			}
		}
		for _, t := range p.Linear {
			if !yield(Term{t.Coef, []int{t.Index}, false}) {
				return
			}
		}
		if p.Constant != 0 || p.Degree() == 0 {
			yield(Term{Coef: p.Constant})
		}
	}
}

// ShowsNumber reports whether the size of the coefficient must be written.
func (t Term) ShowsNumber() bool { return math.Abs(t.Coef) != 1 || t.Factors == nil }

// Spell writes the term without its sign, with the given marks for a product and a square.
func (t Term) Spell(name func(i int) string, times, square string) (text string) {
	if t.ShowsNumber() {
		text = number.Format(math.Abs(t.Coef)) + " "
	}
	switch {
	case t.Squared:
		return text + name(t.Factors[0]) + square
	case len(t.Factors) == 2:
		return text + name(t.Factors[0]) + times + name(t.Factors[1])
	case len(t.Factors) == 1:
		return text + name(t.Factors[0])
	}
	return strings.TrimSpace(text)
}
