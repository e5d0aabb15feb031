package claim

import (
	"context"
	"math"
	"math/big"
	"slices"

	"cliquelab/solver/internal/bracket"
	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/exact"
	"cliquelab/solver/internal/rational"
	"cliquelab/solver/internal/recursion"
	"cliquelab/solver/internal/subproblem"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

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

// Fractions has the fields of solver.Exact.
type Fractions struct {
	Objective string
	X         map[string]string
	Cliques   []string
}

// InFractions repeats the recursion in rationals, on the supports that the run has found.
func InFractions(ctx context.Context, r *subproblem.Table, c *Claim) *Fractions {
	if c.X == nil || r.Problem.N > exactNodes {
		return nil
	}
	if len(r.Tree.Cliques) > exactUnscreened && !exact.LooksRational(c.Objective) {
		return nil
	}
	pass := exactPass{
		Table: r, x: c.X, work: exactWork, ctx: ctx,
		point: make([]*big.Rat, r.Problem.N), costs: make([]*big.Rat, len(r.Tree.Cliques)),
	}
	if !pass.up(true) {
		return nil
	}
	values, objective := exactValues(r.Problem, pass.down())
	if readable(objective) == "" || !bracket.Agree(exact.Float(objective), c.Objective) || !floatsTellAll(ctx, r.Problem) {
		return nil
	}
	answer := &Fractions{Objective: readable(objective), X: make(map[string]string, len(values))}
	for i, value := range values {
		text := readable(value)
		if text == "" || !bracket.Agree(exact.Float(value), c.Values[i]) {
			return nil
		}
		answer.X[c.Names[i]] = text
	}
	pass.up(false)
	if !pass.guessed {
		for _, cost := range pass.costs {
			answer.Cliques = append(answer.Cliques, readable(cost))
		}
	}
	return answer
}

// floatsTellAll reports whether each number as written can be read back from its float. The constant of
// (x - 1e6)² + (y - 1e-6)² cannot.
func floatsTellAll(ctx context.Context, p *qop.Problem) bool {
	if !p.Lifted() {
		return true
	}
	all := true
	read := func(numbers ...*big.Rat) {
		for _, r := range numbers {
			if v := exact.Float(r); all && r != nil && !math.IsInf(v, 0) && exact.Cmp(r, rational.Decimal(v)) != 0 {
				all = exact.Cmp(r, exact.Typed(v)) == 0
			}
		}
	}
	m, err := p.RationalWithin(ctx)
	if err != nil {
		return false
	}
	for _, v := range m.Variables {
		read(v.Lower, v.Upper)
	}
	for _, row := range append([]rational.Row{{Body: m.Objective}}, m.Rows...) {
		read(row.Body.Constant, row.Lower, row.Upper)
		for _, t := range row.Body.Linear {
			read(t.Coef)
		}
		for _, t := range row.Body.Quadratic {
			read(t.Coef)
		}
	}
	return all
}

type exactPass struct {
	*subproblem.Table
	x []float64
	// work is the number of rational operations left.
	work int
	// point is Table.Unit in rationals, and costs has each subtree's value there; nil is not known.
	point, costs []*big.Rat
	// guessed says that a coefficient was rounded to a fraction. The whole point is still checked
	// against the user's own numbers, but nothing vouches for the costs.
	guessed bool

	// The clique in hand.
	ctx      context.Context
	index    int
	own      clique.Problem
	diagonal recursion.Diagonal[*big.Rat]
}

// read undoes the rounding that lifting and splitting may have added to a coefficient.
func (e *exactPass) read(v float64) *big.Rat {
	if typed := exact.Typed(v); typed != nil {
		return typed
	}
	near := exact.Near(v, tolerance.LiftedCoefficient*math.Abs(v))
	e.guessed = e.guessed || near != nil
	return near
}

// up solves, from the leaves, either the cliques that x depends on or those whose separator is 0.
// The latter only add to Exact.Cliques, so they can wait until x is known and may fail.
func (e *exactPass) up(needed bool) (ok bool) {
	ok = true
	recursion.Up(e.Tree, func(yield func(int) bool) {
		for c := range recursion.LeavesFirst(e.Tree) {
			here := &e.Tree.Cliques[c]
			if here.Separator < 0 || (e.x[here.Separator] != 0) != needed {
				continue
			}
			if e.work > 0 && len(here.Nodes) <= exactClique && !math.IsInf(e.best(c), 0) && !yield(c) {
				return
			}
			if ok = !needed || e.costs[c] != nil; !ok {
				return
			}
		}
	}, e.costs, e)
	return ok
}

func (e *exactPass) best(c int) float64 { return e.Outcomes[c].Etas[bracket.QOP].One.Upper }

func (e *exactPass) Begin(c int) {
	e.index = c
	e.Tree.Subproblem(c, &e.own)
	e.diagonal = recursion.Diagonal[*big.Rat]{Entries: make([]*big.Rat, e.own.N)}
}

// Add holds the separator of a child at 0 if its cost is not known as a fraction.
func (e *exactPass) Add(child int, cost **big.Rat) {
	k, entries := e.Tree.Attachment(child), e.diagonal.Entries
	if entries[k] == nil {
		entries[k] = e.read(e.Tree.Diagonal[e.Tree.Cliques[child].Separator])
	}
	e.diagonal.Add(k, recursion.Eta[*big.Rat]{Value: *cost, Infeasible: entries[k] == nil || *cost == nil},
		func(a, b *big.Rat) *big.Rat { return a.Add(a, b) })
}

func (e *exactPass) Solve(passed **big.Rat) {
	nodes := e.Tree.Cliques[e.index].Nodes
	guide := slices.Repeat([]float64{1}, len(nodes))
	for i := 1; i < len(nodes); i++ {
		guide[i] = e.Unit[nodes[i]]
	}
	point, cost := exact.Point(e.ctx, e.own.WithZeros(e.diagonal.Zero...), guide,
		exact.Options{Read: e.read, Diagonal: e.diagonal.Entries, MaxBits: exactBits, Work: &e.work})
	if point == nil || cost.Denom().BitLen() > exactBits/2 || !bracket.Agree(exact.Float(cost), e.best(e.index)) {
		return
	}
	*passed = cost
	for i := 1; i < len(nodes); i++ {
		e.point[nodes[i]] = point[i]
	}
}

// down is Table.Point in rationals. It returns nil once a number is too long.
func (e *exactPass) down() []*big.Rat {
	x := slices.Repeat([]*big.Rat{new(big.Rat)}, e.Problem.N)
	x[0] = big.NewRat(1, 1)
	for c := range recursion.Down(e.Tree) {
		clique := &e.Tree.Cliques[c]
		if clique.Separator < 0 || x[clique.Separator].Sign() == 0 {
			continue
		}
		if scale := x[clique.Separator]; e.costs[c] == nil || scale.Num().BitLen()+scale.Denom().BitLen() > exactBits {
			return nil
		}
		recursion.Scale(x, e.point, clique.Nodes, func(a, b *big.Rat) *big.Rat { return new(big.Rat).Mul(a, b) })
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
		values = append(values, value.Add(value, new(big.Rat).Mul(rational.Decimal(image.Sign), x[image.Node])))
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
