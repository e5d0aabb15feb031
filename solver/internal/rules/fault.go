package rules

import (
	"math"
	"strconv"
	"strings"
)

// fault is why a condition fails; the zero value is none. Finding one builds no text.
type fault struct {
	// why is a sentence in which {i}, {j}, {value} and {part} stand for the fields below, {term} for
	// the product of i and j, and {nodes} for the view's nodes as the condition left them.
	why   string
	i, j  int
	value float64
	part  part
	index int
}

// part is the objective or one of the lists of constraints in a clique.Problem.
type part uint8

const (
	objectivePart part = iota
	linearPart
	productPart
	quadraticPart
)

// maxListed is the most terms or nodes that a sentence spells out.
const maxListed = 8

// constantLabel is what a lifted model calls its constant node, and no other.
const constantLabel = "1"

func (f fault) found() bool { return f.why != "" }

// in places the fault in a constraint.
func (f fault) in(p part, index int) fault {
	f.part, f.index = p, index
	return f
}

func (f fault) describe(v *view, label func(int) string) string {
	var nodes []string
	if strings.Contains(f.why, "{nodes}") {
		for _, i := range v.nodes {
			nodes = append(nodes, label(i))
		}
	}
	return strings.NewReplacer(
		"{i}", label(f.i), "{j}", label(f.j), "{term}", monomial(label(f.i), label(f.j)), "{value}", number(f.value),
		"{part}", f.partName(v, label), "{nodes}", abridged(nodes, ", "),
	).Replace(f.why)
}

// partName writes a constraint out, since a clique's constraints have no numbers that a reader knows.
func (f fault) partName(v *view, label func(int) string) string {
	var terms []string
	sense := " = 0"
	switch f.part {
	case objectivePart:
		return "the objective"
	case productPart:
		pair := v.p.Products[f.index]
		return monomial(label(pair[0]), label(pair[1])) + sense
	case linearPart:
		for _, t := range v.p.Linear[f.index] {
			terms = appendTerm(terms, t.Coef, factor(label(t.Index)))
		}
	case quadraticPart:
		q := v.p.Quadratic[f.index]
		if q.Inequality {
			sense = " ≤ 0"
		}
		for _, e := range q.Matrix {
			coef := e.Value
			if e.I != e.J {
				coef *= 2
			}
			terms = appendTerm(terms, coef, monomial(label(e.I), label(e.J)))
		}
	}
	return abridged(terms, " ") + sense
}

// monomial writes the product of two nodes as a person does, without a factor 1.
func monomial(a, b string) string {
	switch {
	case a == constantLabel:
		return factor(b)
	case b == constantLabel:
		return factor(a)
	case a == b:
		return factor(a) + "²"
	}
	return factor(a) + "·" + factor(b)
}

// factor brackets the label of a shifted variable or a slack, such as 1−z.
func factor(label string) string {
	if strings.ContainsAny(label, "+−") {
		return "(" + label + ")"
	}
	return label
}

func appendTerm(terms []string, coef float64, monomial string) []string {
	if size := math.Abs(coef); monomial == constantLabel {
		monomial = number(size)
	} else if size != 1 {
		monomial = number(size) + " " + monomial
	}
	switch first := len(terms) == 0; {
	case coef == 0:
		return terms
	case first && coef < 0:
		monomial = "−" + monomial
	case coef < 0:
		monomial = "− " + monomial
	case !first:
		monomial = "+ " + monomial
	}
	return append(terms, monomial)
}

func abridged(items []string, separator string) string {
	if len(items) > maxListed {
		return strings.Join(items[:maxListed], separator) + separator + "…"
	}
	return strings.Join(items, separator)
}

func number(x float64) string {
	if x < 0 {
		return "−" + number(-x)
	}
	return strconv.FormatFloat(x, 'g', 6, 64)
}
