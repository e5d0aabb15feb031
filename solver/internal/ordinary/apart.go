package ordinary

import (
	"context"
	"math"
	"slices"

	"cliquelab/solver/internal/bags"
	"cliquelab/solver/internal/bags/message"
	"cliquelab/solver/internal/bracket"
	"cliquelab/solver/internal/subproblem"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

// Alone solves a model that minimises by every route there is, and tells its bound on the way. Both sides
// of the answer are plus infinity if the model is infeasible, and minus infinity if it is unbounded.
type Alone func(m *qop.Model, tell func(bound float64)) (bags.Answer, error)

// apart serves a forest in which the messages fail on only a few trees. Those are solved as a model of
// their own, so that they do not take the rest with them to the lifted route.
func (r *Route) apart(ctx context.Context, t *subproblem.Table, options Options) error {
	cuts := r.Tree.Cuts()
	// A row without variables belongs to no tree.
	broken := func(row qop.Row) bool {
		return row.Body.Degree() == 0 && (row.Body.Constant < row.Lower || row.Body.Constant > row.Upper)
	}
	if len(cuts) <= 2 || r.Messages.Exhausted() || slices.ContainsFunc(r.Model.Rows, broken) {
		return nil
	}
	x := make([]float64, len(r.Model.Variables))
	for v := range x {
		x[v] = r.Model.Variables[v].Lower
	}
	var (
		hard         []bags.Bag
		lower, upper bags.Sum
	)
	lower.Add(r.Model.Objective.Constant)
	upper.Add(r.Model.Objective.Constant)
	trees := make([][]bags.Bag, len(cuts)-1)
	for k := range trees {
		trees[k] = r.Tree.Bags[cuts[k]:cuts[k+1]]
	}
	slices.SortStableFunc(trees, func(a, b []bags.Bag) int { return len(a) - len(b) })
	for _, some := range trees {
		// If no small tree has failed, the large one did.
		if hard == nil && 2*len(some) > r.Tree.Len() {
			return nil
		}
		part := r.part(some, x, 0)
		passed, err := message.Solve(ctx, part.Model, bags.Decompose(part.Model), message.Options{Threads: options.Threads, Memo: options.Memo})
		if err != nil {
			return err
		}
		if passed.Doubt != "" {
			if hard = append(hard, some...); 2*len(hard) > r.Tree.Len() {
				return nil
			}
			continue
		}
		lower.Add(passed.Lower)
		upper.Add(passed.Upper)
		part.Put(x, passed.X)
	}
	found := bags.Answer{Lower: upper.Value(), Upper: upper.Value(), X: []float64{}}
	slack, rest := upper.Value()-lower.Value()+tolerance.Epsilon*math.Abs(upper.Value()), r.part(hard, x, upper.Value())
	if hard != nil {
		defer readyForPeeks(t)()
		var err error
		found, err = options.Alone(&rest.Model.Model, func(bound float64) {
			r.reported = true
			options.Between(from(bound-slack, math.Inf(1)), 1, false)
		})
		if err != nil {
			return err
		}
	}
	found.Lower -= slack
	if found.X != nil {
		rest.Put(x, found.X)
		found.X = x
	}
	if found.Doubt == "" && !bracket.Agree(found.Lower, found.Upper) {
		found.Doubt = "the messages lost too many digits"
	}
	r.Best, r.How = found, "exact messages on the tree of bags, with the other trees of the forest solved apart"
	if r.replaced = found.Doubt == "" || t.CutShort(ctx) && found.X != nil; r.reported && found.X != nil {
		options.Between(from(found.Lower, found.Upper), 1, false)
	}
	return nil
}

// part is the model of some whole trees, with a constant.
func (r *Route) part(some []bags.Bag, x []float64, constant float64) bags.Part {
	var (
		cost       qop.Builder
		rows, free []int
	)
	cost.AddConstant(constant)
	for _, bag := range some {
		cost.Add(bag.Cost, 1)
		rows, free = append(rows, bag.Rows...), append(free, bag.Own()...)
	}
	slices.Sort(rows)
	return r.Model.Part(rows, free, x, cost.Polynomial())
}
