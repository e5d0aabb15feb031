package solver

import (
	"context"
	"math"
	"math/big"
	"slices"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/exact"
	"cliquelab/solver/qop"
)

// Exact is a point that satisfies every constraint exactly, and its exact value, as fractions such
// as "-5/3". It agrees with Result.X to 1e-6, and is optimal only as far as Result.Bound shows. Each
// number of the problem is read as the short decimal or short fraction that rounds to it.
type Exact struct {
	Objective string            `json:"objective"`
	X         map[string]string `json:"x"`
	// Cliques is nil, or gives for each of Result.Cliques the value of its subtree's best point in
	// the matrix form, at separator = 1. It is "" where that is unknown or long.
	Cliques []string `json:"cliques,omitempty"`
}

// Fractions are for reading, so the work on them ends early and costs a large problem nothing.
const (
	longestFraction = 25 // characters
	exactNodes      = 2000
	exactClique     = 200 // nodes
	exactUnscreened = 50  // cliques; with more, the objective must look rational beforehand
	exactBits       = 512
	exactWork       = 100_000 // rational operations
)

// readable spells r, or returns "" if it is nil or too long.
func readable(r *big.Rat) string {
	if r == nil || len(r.RatString()) > longestFraction {
		return ""
	}
	return r.RatString()
}

// exactAnswer repeats the recursion in rationals, on the supports that the run has found.
func (r *run) exactAnswer(ctx context.Context, result *Result) *Exact {
	if !result.X.Found() || r.problem.N > exactNodes {
		return nil
	}
	if len(r.tree.Cliques) > exactUnscreened && !exact.LooksRational(float64(result.Objective)) {
		return nil
	}
	pass := exactPass{
		run: r, x: r.rootToLeaves(), work: exactWork,
		unit: make([]*big.Rat, r.problem.N), costs: make([]*big.Rat, len(r.tree.Cliques)),
	}
	if !pass.up(ctx, true) {
		return nil
	}
	values, objective := exactValues(r.problem, pass.down())
	if readable(objective) == "" || !agree(exact.Float(objective), float64(result.Objective)) {
		return nil
	}
	answer := &Exact{Objective: readable(objective), X: make(map[string]string, len(values))}
	for i, value := range values {
		text := readable(value)
		if text == "" || !agree(exact.Float(value), result.X.Values[i]) {
			return nil
		}
		answer.X[result.X.Names[i]] = text
	}
	pass.up(ctx, false)
	if !pass.guessed {
		for _, cost := range pass.costs {
			answer.Cliques = append(answer.Cliques, readable(cost))
		}
	}
	return answer
}

type exactPass struct {
	*run
	x []float64
	// work is the number of rational operations left.
	work int
	// unit is run.unit in rationals, and costs has each subtree's value there; nil is not known.
	unit, costs []*big.Rat
	// guessed says that a coefficient was rounded to a fraction. The whole point is still checked
	// against the user's own numbers, but nothing vouches for the costs.
	guessed bool
}

// read undoes the rounding that lifting and splitting may have added to a coefficient.
func (e *exactPass) read(v float64) *big.Rat {
	if typed := exact.Typed(v); typed != nil {
		return typed
	}
	near := exact.Near(v, 1e-13*math.Abs(v))
	e.guessed = e.guessed || near != nil
	return near
}

// up solves, from the leaves, either the cliques that x depends on or those whose separator is 0.
// The latter only add to Exact.Cliques, so they can wait until x is known and may fail.
func (e *exactPass) up(ctx context.Context, needed bool) bool {
	var own clique.Problem
	for c := range e.tree.Cliques {
		separator := e.tree.Cliques[c].Separator
		if separator < 0 || (e.x[separator] != 0) != needed {
			continue
		}
		if e.work > 0 {
			e.solveExactly(ctx, c, &own)
		}
		if needed && e.costs[c] == nil {
			return false
		}
	}
	return true
}

func (e *exactPass) solveExactly(ctx context.Context, c int, own *clique.Problem) {
	nodes, best := e.tree.Cliques[c].Nodes, e.outcomes[c].worths[coneQOP].one.upper
	if len(nodes) > exactClique || math.IsInf(best, 0) {
		return
	}
	e.tree.Subproblem(c, own)
	guide, diagonal := slices.Repeat([]float64{1}, len(nodes)), make([]*big.Rat, len(nodes))
	for i := 1; i < len(nodes); i++ {
		guide[i] = e.run.unit[nodes[i]]
	}
	for _, child := range e.tree.Cliques[c].Children {
		i := e.attachmentOf(child)
		if diagonal[i] == nil {
			diagonal[i] = e.read(e.tree.Diagonal[nodes[i]])
		}
		if diagonal[i] == nil || e.costs[child] == nil {
			own.Products = append(own.Products, [2]int{i, i})
		} else {
			diagonal[i].Add(diagonal[i], e.costs[child])
		}
	}
	point, cost := exact.Point(ctx, own, guide, exact.Options{Read: e.read, Diagonal: diagonal, MaxBits: exactBits, Work: &e.work})
	if point == nil || cost.Denom().BitLen() > exactBits/2 || !agree(exact.Float(cost), best) {
		return
	}
	e.costs[c] = cost
	for i := 1; i < len(nodes); i++ {
		e.unit[nodes[i]] = point[i]
	}
}

// down is rootToLeaves in rationals. It returns nil once a number is too long.
func (e *exactPass) down() []*big.Rat {
	x := slices.Repeat([]*big.Rat{new(big.Rat)}, e.problem.N)
	x[0] = big.NewRat(1, 1)
	for c, clique := range slices.Backward(e.tree.Cliques) {
		if clique.Separator < 0 || x[clique.Separator].Sign() == 0 {
			continue
		}
		if scale := x[clique.Separator]; e.costs[c] == nil || scale.Num().BitLen()+scale.Denom().BitLen() > exactBits {
			return nil
		}
		for _, node := range clique.Nodes[1:] {
			x[node] = new(big.Rat).Mul(x[clique.Separator], e.unit[node])
		}
	}
	return x
}

// exactValues is qop.Problem.Check in rationals: it takes x over the nodes to the user's variables
// and objective. The objective is nil unless the point is feasible for the data as they were given.
func exactValues(p *qop.Problem, x []*big.Rat) (values []*big.Rat, objective *big.Rat) {
	if x == nil {
		return nil, nil
	}
	images := p.Original().Variables
	if images == nil {
		values = x
	}
	for _, image := range images {
		value := exact.Typed(image.Offset)
		if value == nil {
			return nil, nil
		}
		values = append(values, value.Add(value, new(big.Rat).Mul(exact.Decimal(image.Sign), x[image.Node])))
	}
	if p.Lifted() {
		return values, exact.Evaluate(p.Model(), values)
	}
	plain := qop.Problem{N: p.N, Objective: p.Objective, Constraints: p.Constraints, Nodes: p.Nodes}
	if objective = exact.Evaluate(plain.Model(), x[1:]); objective != nil && p.Maximize() {
		objective.Neg(objective)
	}
	return values, objective
}
