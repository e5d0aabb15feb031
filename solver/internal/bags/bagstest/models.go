// Package bagstest makes seeded random models on trees of cliques, for tests.
package bagstest

import (
	"math"
	"math/rand/v2"

	"cliquelab/solver/qop"
)

// Recipe says what a random model may contain. The zero value gives continuous variables in [0, 1].
type Recipe struct {
	Cliques int
	// Binary is the share of binary variables.
	Binary float64
	// Domains adds other bounds, integers, and fixed and semi-continuous variables. Endless also drops bounds.
	Domains, Endless bool
	// Rows is the chance that a clique gets a further linear row, and Products that of a complementarity.
	Rows, Products float64
	// Shared is the most variables that a clique shares with an earlier one; 0 means 1.
	Shared int
}

type maker struct {
	Recipe
	*rand.Rand
	model qop.Model
	// inside is a point that most rows are made to allow.
	inside []float64
}

// Model makes the model of a seed. Its numbers are small and often equal, so ties are common.
func (r Recipe) Model(seed uint64) *qop.Model {
	m := &maker{Recipe: r, Rand: rand.New(rand.NewPCG(seed, 1))}
	var objective qop.Builder
	cliques := [][]int{{m.variable()}}
	for range r.Cliques {
		above := cliques[m.IntN(len(cliques))]
		var clique []int
		for _, k := range m.Perm(len(above))[:min(len(above), 1+m.IntN(max(r.Shared, 1)))] {
			clique = append(clique, above[k])
		}
		for range 1 + m.IntN(3) {
			v := m.variable()
			for _, u := range clique {
				objective.AddProduct(u, v, m.between(-6, 6))
			}
			clique = append(clique, v)
		}
		cliques = append(cliques, clique)
		m.constrain(clique)
	}
	for v := range m.model.Variables {
		objective.AddLinear(v, m.between(-6, 4))
		objective.AddProduct(v, v, m.between(-3, 6))
	}
	m.model.Objective = objective.Polynomial()
	return &m.model
}

func (m *maker) between(low, high int) float64 { return float64(low + m.IntN(high-low+1)) }

func (m *maker) variable() int {
	v := qop.Variable{Upper: 1, Integer: m.Float64() < m.Binary}
	if m.Domains && !v.Integer {
		v.Lower = m.between(-2, 1)
		v.Upper = v.Lower + m.between(0, 3)
		v.Integer, v.SemiContinuous = m.IntN(5) == 0, m.IntN(6) == 0
	}
	at := v.Lower + m.between(0, 2)/2*(v.Upper-v.Lower)
	if v.Integer {
		at = math.Floor(at)
	}
	if m.Endless && !v.Integer && !v.SemiContinuous && m.IntN(3) == 0 {
		if v.Upper = math.Inf(1); m.IntN(2) == 0 {
			v.Lower = math.Inf(-1)
		}
	}
	m.model.Variables, m.inside = append(m.model.Variables, v), append(m.inside, at)
	return len(m.inside) - 1
}

func (m *maker) constrain(clique []int) {
	var body qop.Builder
	for m.Float64() < m.Rows {
		at := 0.0
		for _, v := range clique {
			coef := m.between(-2, 3)
			body.AddLinear(v, coef)
			at += coef * m.inside[v]
		}
		sides := [][2]float64{{at, at}, {math.Inf(-1), at}, {math.Inf(-1), at + 0.5}, {at, math.Inf(1)}, {at - 1, at + 0.5}}[m.IntN(5)]
		m.model.Rows = append(m.model.Rows, qop.Row{Body: body.Polynomial(), Lower: sides[0], Upper: sides[1]})
	}
	if m.Float64() < m.Products {
		pair := m.Perm(len(clique))
		body.AddProduct(clique[pair[0]], clique[pair[1]], 1)
		m.model.Rows = append(m.model.Rows, qop.Row{Body: body.Polynomial()})
	}
}
