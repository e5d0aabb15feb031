package family

import (
	"math"
	"strconv"

	"cliquelab/solver/qop"
)

// mostOrdinary keeps an ordinary model and its lifting within a gigabyte of memory.
const mostOrdinary = 250_000

// ordinaryRecipe makes a model as people write them: each variable lies in [0, 1] and has a linear term.
type ordinaryRecipe struct {
	// binary is the chance, in sixths, that a variable is binary.
	binary int
	// band makes triangles that meet in two variables, in place of cliques that meet in one.
	band bool
	// rows, unless nil, constrains a clique, whose new variables begin at index own.
	rows func(b *modelBuilder, clique []int, own int)
}

var ordinaryRecipes = map[string]ordinaryRecipe{
	"box":    {},
	"binary": {binary: 6},
	"budget": {rows: (*modelBuilder).budget},
	"switch": {binary: 2, rows: (*modelBuilder).switches},
	"ball":   {rows: (*modelBuilder).ball},
	"band":   {band: true},
}

// modelBuilder grows a model a clique at a time. Its coefficients are whole, or halves.
type modelBuilder struct {
	random
	ordinaryRecipe
	model     qop.Model
	objective qop.Builder
}

func (r ordinaryRecipe) generate(spec Spec) *qop.Model {
	b := &modelBuilder{random: random{spec.Seed}, ordinaryRecipe: r}
	cliques := [][]int{b.extend(nil)}
	if r.band {
		cliques[0] = b.extend(cliques[0])
	}
	for range spec.Cliques {
		clique := b.separator(spec.Shape, cliques)
		shared, fresh := len(clique), 1
		if !r.band {
			fresh = b.between(1, 3)
		}
		for range fresh {
			clique = b.extend(clique)
		}
		if r.rows != nil {
			r.rows(b, clique, shared)
		}
		cliques = append(cliques, clique)
	}
	b.model.Objective = b.objective.Polynomial()
	return &b.model
}

// separator chooses what a new clique shares with the earlier ones, in increasing order.
func (b *modelBuilder) separator(shape string, cliques [][]int) []int {
	choose := func(count int) int {
		switch shape {
		case "tree":
			return b.between(0, count-1)
		case "path":
			return count - 1
		}
		return 0
	}
	if !b.band {
		return []int{choose(len(b.model.Variables))}
	}
	above := cliques[choose(len(cliques))]
	return []int{above[b.between(0, len(above)-2)], above[len(above)-1]}
}

// extend adds a new variable to a clique, with its own terms and a product with each of the others.
func (b *modelBuilder) extend(clique []int) []int {
	v, binary := len(b.model.Variables), b.between(1, 6) <= b.binary
	b.model.Variables = append(b.model.Variables, qop.Variable{Name: "v" + strconv.Itoa(v+1), Upper: 1, Integer: binary})
	for _, u := range clique {
		b.objective.AddProduct(u, v, b.signed(2))
	}
	b.objective.AddLinear(v, b.signed(3))
	if !binary {
		b.objective.AddProduct(v, v, b.coefficient(-4, 9))
	}
	return append(clique, v)
}

// signed draws a size from 1 to 9, which is positive once in so many times.
func (b *modelBuilder) signed(times int) float64 {
	if b.between(1, times) == 1 {
		return b.coefficient(1, 9)
	}
	return -b.coefficient(1, 9)
}

func (b *modelBuilder) atMost(body qop.Polynomial, limit float64) {
	name := "c" + strconv.Itoa(len(b.model.Rows)+1)
	b.model.Rows = append(b.model.Rows, qop.Row{Name: name, Body: body, Lower: math.Inf(-1), Upper: limit})
}

func (b *modelBuilder) budget(clique []int, _ int) {
	var sum qop.Polynomial
	for _, v := range clique {
		sum.Linear = append(sum.Linear, qop.Term{Index: v, Coef: 1})
	}
	b.atMost(sum, b.coefficient(2, 4)/2)
}

func (b *modelBuilder) ball(clique []int, _ int) {
	var squares qop.Polynomial
	for _, v := range clique {
		squares.Quadratic = append(squares.Quadratic, qop.Product{I: v, J: v, Coef: 1})
	}
	b.atMost(squares, b.coefficient(2, 4)/2)
}

// switches lets each new binary variable hold one continuous variable of the clique at 0.
func (b *modelBuilder) switches(clique []int, own int) {
	var continuous []int
	for _, v := range clique {
		if !b.model.Variables[v].Integer {
			continuous = append(continuous, v)
		}
	}
	var row qop.Builder
	for _, z := range clique[own:] {
		if b.model.Variables[z].Integer && continuous != nil {
			row.AddLinear(continuous[b.between(0, len(continuous)-1)], 1)
			row.AddLinear(z, -1)
			b.atMost(row.Polynomial(), 0)
		}
	}
}
