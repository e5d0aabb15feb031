package unlifted

import (
	"slices"

	"cliquelab/solver/qop"
)

// Definition is an equality that gives a continuous variable from the others, as in "minimise t with
// t = q(x)". The variable is in no other row or pair, and the objective has only Cost times it.
type Definition struct {
	// Term is the variable's in the row.
	qop.Term
	Row  int
	Cost float64
}

// Definitions finds at most one in each row, with a cost that is not 0.
func Definitions(m *qop.Model, pairs [][2]int) (found []Definition) {
	uses, cost := usage(m, pairs)
	defined := func(t qop.Term) bool {
		return uses[t.Index] == 1 && cost[t.Index] != 0 && !m.Variables[t.Index].Integer
	}
	for k, r := range m.Rows {
		if at := slices.IndexFunc(r.Body.Linear, defined); at >= 0 && r.Lower == r.Upper {
			found = append(found, Definition{r.Body.Linear[at], k, cost[r.Body.Linear[at].Index]})
		}
	}
	return found
}

// Expansion is a row that makes variable Number the sum of 2^k Digits[k]. The digits are binaries that
// occur nowhere else.
type Expansion struct {
	Row, Number int
	Digits      []int
}

// Expansions finds them all.
func Expansions(m *qop.Model, pairs [][2]int) (found []Expansion) {
	uses, cost := usage(m, pairs)
	other := func(t qop.Term) bool {
		v := m.Variables[t.Index]
		return !v.Integer || v.Lower != 0 || v.Upper != 1 || uses[t.Index] > 1 || cost[t.Index] != 0
	}
	for k, r := range m.Rows {
		terms := r.Body.Linear
		at := slices.IndexFunc(terms, other)
		if at < 0 || len(r.Body.Quadratic) > 0 || r.Lower != r.Upper || r.Lower != r.Body.Constant {
			continue
		}
		e := Expansion{Row: k, Number: terms[at].Index}
		for weight := -terms[at].Coef; ; weight *= 2 {
			digit := slices.IndexFunc(terms, func(t qop.Term) bool { return t.Coef == weight && !other(t) })
			if digit < 0 {
				break
			}
			e.Digits = append(e.Digits, terms[digit].Index)
		}
		if len(e.Digits) == len(terms)-1 {
			found = append(found, e)
		}
	}
	return found
}

// usage counts the rows that hold each variable, where a product or a pair counts twice, and returns the linear costs.
func usage(m *qop.Model, pairs [][2]int) (uses []int, cost []float64) {
	uses, cost = make([]int, len(m.Variables)), make([]float64, len(m.Variables))
	count := func(f qop.Polynomial) {
		for _, t := range f.Linear {
			uses[t.Index]++
		}
		for _, t := range f.Quadratic {
			uses[t.I], uses[t.J] = uses[t.I]+2, uses[t.J]+2
		}
	}
	count(qop.Polynomial{Quadratic: m.Objective.Quadratic})
	for _, r := range m.Rows {
		count(r.Body)
	}
	for _, pair := range pairs {
		uses[pair[0]], uses[pair[1]] = 2, 2
	}
	for _, t := range m.Objective.Linear {
		cost[t.Index] += t.Coef
	}
	return uses, cost
}
