package exercise

import (
	"context"
	"math/big"
	"slices"
	"strings"

	"cliquelab/solver"
	"cliquelab/solver/format"
	"cliquelab/solver/qop"
)

// term is Coef times the monomial Of, which is empty for a constant.
type term struct {
	Coef *big.Rat `json:"coef"`
	Of   string   `json:"of,omitempty"`
	// Field, if set, is the editable coefficient that replaces Coef.
	Field string `json:"field,omitempty"`
}

// product is the term coef*u*v, where either may be the constant.
func product(coef int, u, v string) term {
	t := term{Coef: whole(coef)}
	switch u, v = min(u, v), max(u, v); {
	case v == constant:
	case u == constant:
		t.Of = v
	case u == v:
		t.Of = u + "^2"
	default:
		t.Of = u + "*" + v
	}
	return t
}

func linear(coef int, v string) term { return product(coef, constant, v) }

// sum writes terms in the algebra form, without those that are 0.
func sum(terms ...term) string {
	var b strings.Builder
	for _, t := range terms {
		switch sign := t.Coef.Sign(); {
		case sign == 0:
			continue
		case b.Len() > 0 && sign > 0:
			b.WriteString(" + ")
		case b.Len() > 0:
			b.WriteString(" - ")
		case sign < 0:
			b.WriteString("-")
		}
		switch size := abs(t.Coef).RatString(); {
		case t.Of == "":
			b.WriteString(size)
		case size == "1":
			b.WriteString(t.Of)
		case t.Coef.IsInt():
			b.WriteString(size + " " + t.Of)
		default:
			b.WriteString("(" + size + ") " + t.Of)
		}
	}
	if b.Len() == 0 {
		return "0"
	}
	return b.String()
}

var typesetter = strings.NewReplacer("^2", "²", "*", "·", "-", "−", "<=", "≤", ">=", "≥")

// typeset turns algebra into the text of a sentence.
func typeset(algebra string) string { return typesetter.Replace(algebra) }

// sortedTerms puts squares, products and linear terms each in the order of their names.
func sortedTerms(terms []term) []term {
	rank := func(t term) string {
		switch {
		case strings.Contains(t.Of, "^"):
			return "0" + t.Of
		case strings.Contains(t.Of, "*"):
			return "1" + t.Of
		}
		return "2" + t.Of
	}
	return slices.SortedFunc(slices.Values(terms), func(a, b term) int { return strings.Compare(rank(a), rank(b)) })
}

// problemText writes a minimisation in lines that fit a phone. Each group of terms starts a line.
func problemText(groups [][]term, constraints []string) string {
	var b strings.Builder
	b.WriteString("minimize\n")
	lead := "    "
	for _, group := range groups {
		group = slices.DeleteFunc(sortedTerms(group), func(t term) bool { return t.Coef.Sign() == 0 })
		for terms := range slices.Chunk(group, 3) {
			if line, negative := strings.CutPrefix(sum(terms...), "-"); negative {
				b.WriteString("  - " + line + "\n")
			} else {
				b.WriteString(lead + line + "\n")
			}
			lead = "  + "
		}
	}
	if len(constraints) > 0 {
		b.WriteString("subject to\n  " + strings.Join(constraints, "\n  ") + "\n")
	}
	return b.String()
}

func parse(algebra string) (*qop.Problem, error) {
	doc, err := format.Read([]byte(algebra), format.Options{Filename: "exercise.qop"})
	if err != nil {
		return nil, err
	}
	return doc.Problem, nil
}

func solve(ctx context.Context, algebra string, options solver.Options) (*solver.Result, error) {
	p, err := parse(algebra)
	if err != nil {
		return nil, err
	}
	options.Threads = 1
	return solver.Solve(ctx, p, options)
}
