package sdpa

import (
	"math"
	"slices"

	"cliquelab/solver/qop"
)

const (
	// unitSweeps is how many rounds of alternating least squares fit the units.
	unitSweeps = 200
	// unitStep is the grain of a unit's exponent, so that a well-scaled problem keeps its own units.
	unitStep = 4
	// maxUnit keeps the product of two units far from overflow.
	maxUnit = 100
)

// fitUnits returns exponents e such that, with x[i] = 2^e[i] y[i], the coefficients of each matrix
// are alike in size: least squares on their logarithms, after Curtis and Reid. Node 0 keeps unit 1.
// The engines have linalg.Scaler for this. An export does not use it, lest tuning them change a file.
func fitUnits(p *qop.Problem) []int {
	// A term is an entry with the logarithm of its size; a linear one pairs its node with node 0.
	var groups [][]qop.Entry
	counts := make([]float64, p.N)
	for _, c := range slices.Concat(p.Constraints, []qop.Constraint{{Matrix: p.Objective}}) {
		terms := slices.Clone(c.Matrix)
		for _, t := range c.Linear {
			terms = append(terms, qop.Entry{J: t.Index, Value: t.Coef})
		}
		if terms = slices.DeleteFunc(terms, func(e qop.Entry) bool { return e.Value == 0 }); len(terms) < 2 {
			continue
		}
		for k, e := range terms {
			terms[k].Value = math.Log2(math.Abs(e.Value))
			weight := 1.0 + float64(min(e.I, 1)) // how many nodes move this term
			counts[e.I], counts[e.J] = counts[e.I]+weight, counts[e.J]+weight
		}
		groups = append(groups, terms)
	}
	logs, pull := make([]float64, p.N), make([]float64, p.N)
	for range unitSweeps {
		clear(pull)
		for _, terms := range groups {
			mean := 0.0
			for _, e := range terms {
				mean += (e.Value + logs[e.I] + logs[e.J]) / float64(len(terms))
			}
			for _, e := range terms {
				excess := e.Value + logs[e.I] + logs[e.J] - mean
				pull[e.I] += excess
				pull[e.J] += excess
			}
		}
		for i := 1; i < p.N; i++ {
			logs[i] -= pull[i] / max(counts[i], 1)
		}
	}
	units := make([]int, p.N)
	for i, size := range logs {
		units[i] = unitStep * int(max(-maxUnit, min(size, maxUnit))/unitStep)
	}
	return units
}

// inUnits restates p over y. Powers of two change no digit, and the value stays the same.
func inUnits(p *qop.Problem, units []int) *qop.Problem {
	matrix := func(entries []qop.Entry) []qop.Entry {
		entries = slices.Clone(entries)
		for k, e := range entries {
			entries[k].Value = math.Ldexp(e.Value, units[e.I]+units[e.J])
		}
		return entries
	}
	scaled := &qop.Problem{N: p.N, Nodes: p.Nodes, Objective: matrix(p.Objective)}
	for _, c := range p.Constraints {
		c.Matrix, c.Linear = matrix(c.Matrix), slices.Clone(c.Linear)
		for k, t := range c.Linear {
			c.Linear[k].Coef = math.Ldexp(t.Coef, units[t.Index])
		}
		scaled.Constraints = append(scaled.Constraints, c)
	}
	return scaled
}
