package sketch

import (
	"math"
	"math/rand/v2"
	"slices"
)

// recipe makes the data of one block, to be minimised.
//
// Every recipe but box and binary is feasible for each value of the separator k, forces some node to be positive with
// k, and costs at least 0 in all three cones. So what children add to a diagonal is never negative,
// and cannot undo convexity or a gap.
type recipe struct {
	random *rand.PCG
	k      int
	own    []int
	// edges are the block's own, and complete says that none is missing.
	edges    []pair
	complete bool

	objective terms
	rows      []row
	// binaries declares the own nodes binary.
	binaries bool
}

var recipes = map[string]func(*recipe){
	"small": (*recipe).small, "convex": (*recipe).convex, "lp": (*recipe).lp, "gap": (*recipe).gap,
	"box": (*recipe).box, "binary": (*recipe).binary,
}

// pick uses the generator's raw output, the only part of it that no Go version may change.
func (r *recipe) pick(values ...float64) float64 {
	return values[r.random.Uint64()%uint64(len(values))]
}

// draw gives every edge a term and every own node a square.
func (r *recipe) draw(squares, atSeparator, inner []float64) {
	for _, v := range r.own {
		r.objective[pair{v, v}] = r.pick(squares...)
	}
	for _, e := range r.edges {
		if e.has(r.k) {
			r.objective[e] = r.pick(atSeparator...)
		} else {
			r.objective[e] = r.pick(inner...)
		}
	}
}

func (r *recipe) add(body terms, lower, upper float64) {
	constant := body[pair{one, one}]
	delete(body, pair{one, one})
	added := row{body: body, lower: lower - constant, upper: upper - constant}
	if added.isBound() {
		added.name = "scale" // without a name it would fix the variable, and its node would go
	}
	r.rows = append(r.rows, added)
}

// share makes the nodes sum to the separator.
func (r *recipe) share(nodes []int) {
	body := terms{pairOf(one, r.k): -1}
	for _, v := range nodes {
		body[pair{one, v}] = 1
	}
	r.add(body, 0, 0)
}

// neighbour returns the first own node that is joined to the separator.
func (r *recipe) neighbour() int {
	e := r.edges[slices.IndexFunc(r.edges, func(e pair) bool { return e.has(r.k) })]
	return e[0] + e[1] - r.k
}

// chain states 2 v² >= u² along each edge, away from the separator. It adds no edge.
func (r *recipe) chain() {
	for _, e := range r.edges {
		u, v := e[0], e[1]
		if v == r.k {
			u, v = v, u
		}
		r.add(terms{{v, v}: 2, {u, u}: -1}, 0, math.Inf(1))
	}
}

// small is nonconvex. On sum(y) = k the squares and products cost at least -2 k², and the terms
// k y at least 2 k².
func (r *recipe) small() {
	if !r.complete {
		r.draw([]float64{1, 2}, []float64{1, 2, 3}, []float64{5, 6, 7})
		r.share([]int{r.neighbour()})
		return
	}
	r.draw([]float64{-1, 1, 2, 3}, []float64{2, 3, 4}, []float64{-4, -3, -2, 2, 3})
	r.objective[pair{r.own[0], r.own[0]}] = r.pick(-2, -1)
	r.share(r.own)
}

// convex is diagonally dominant.
func (r *recipe) convex() {
	r.draw([]float64{1, 2, 3}, []float64{1, 2}, []float64{-2, -1, 1, 2})
	for _, e := range r.edges {
		if !e.has(r.k) {
			r.objective[pair{e[0], e[0]}]++
			r.objective[pair{e[1], e[1]}]++
		}
	}
	if r.complete {
		r.share(r.own)
	} else {
		r.share([]int{r.neighbour()})
	}
}

// lp has squares alone, so its edges come from its constraints.
func (r *recipe) lp() {
	for _, v := range r.own {
		r.objective[pair{v, v}] = r.pick(1, 2, 3, 4, 5, 6)
	}
	if !r.complete {
		r.chain()
		return
	}
	budget := terms{{r.k, r.k}: -1}
	for _, v := range r.own {
		budget[pair{v, v}] = r.pick(1, 2, 3)
	}
	r.add(budget, 0, 0)
	if y := r.own[0]; len(r.own) > 1 {
		r.add(terms{{y, y}: 4, {r.k, r.k}: -1}, 0, math.Inf(1))
	}
}

// gap states (2y - k)(y - k) >= 0 and 2y² >= k², which together mean y >= k. An even mixture of
// y = 0 and y = k meets both on average, and saves half of the cost of y², as no term is negative.
func (r *recipe) gap() {
	r.draw([]float64{2, 3, 4}, []float64{1, 2}, []float64{1, 2})
	y := r.neighbour()
	r.add(terms{{y, y}: 2, pairOf(r.k, y): -3, {r.k, r.k}: 1}, 0, math.Inf(1))
	r.add(terms{{y, y}: 2, {r.k, r.k}: -1}, 0, math.Inf(1))
	r.add(terms{{y, y}: 1, {r.k, r.k}: -4}, math.Inf(-1), 0) // a bounded range keeps dual bounds sharp
	if others := slices.DeleteFunc(slices.Clone(r.own), func(v int) bool { return v == y }); r.complete && len(others) > 0 {
		r.share(others)
	}
}

// ordinary gives every edge a product of either sign, and every own node a linear term that pulls it from 0.
func (r *recipe) ordinary() {
	for _, e := range r.edges {
		r.objective[e] = r.pick(-5, -3, -2, 2, 3, 4, 6)
	}
	for _, v := range r.own {
		r.objective[pair{one, v}] = r.pick(-1, -2, -3, -4, -5)
	}
}

// box keeps each node in [0, 1]. Most squares are convex, so that the messages bend.
func (r *recipe) box() {
	r.ordinary()
	for _, v := range r.own {
		r.objective[pair{v, v}] = r.pick(-1, 2, 3, 4, 5)
		r.rows = append(r.rows, row{body: terms{{one, v}: 1}, lower: 0, upper: 1})
	}
}

func (r *recipe) binary() {
	r.ordinary()
	r.binaries = true
}
