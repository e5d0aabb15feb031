// Package ordinary is the route for a model whose lifted graph hides its tree. It finds the tree of bags,
// solves and judges the model there, and hands what it has shown to the claim of the whole.
package ordinary

import (
	"context"
	"math"
	"slices"

	"cliquelab/solver/internal/bags"
	"cliquelab/solver/internal/bags/chordal"
	"cliquelab/solver/internal/bags/message"
	"cliquelab/solver/internal/bags/refine"
	"cliquelab/solver/internal/bags/verdict"
	"cliquelab/solver/internal/bracket"
	"cliquelab/solver/internal/memo"
	"cliquelab/solver/internal/recursion"
	"cliquelab/solver/internal/subproblem"
	"cliquelab/solver/internal/tree"
	"cliquelab/solver/qop"
)

const (
	// A problem of more than searchedNodes nodes, with small cliques and no slack, is the paper's case
	// for all purposes, and no bags are sought.
	searchedNodes = 300
	// Split cliques are also solved as they stand if none is beyond liftedNodes, and if all together cost
	// no more than liftedCliques of that size.
	liftedNodes, liftedCliques = 48, 4
	// Up to unconfinedBags, the messages cover each separator's whole range, as their plots then do.
	unconfinedBags = 40
)

// Method is the route of a clique that was left to the bags.
const Method = "tree of bags"

// Route is a problem's tree of bags, and what has been shown on it. A nil Route does nothing.
type Route struct {
	Model *bags.Model
	Tree  *bags.Tree
	// Images leads from each variable to its node.
	Images []qop.Image
	// Messages is nil before Solve, and Verdict where none was sought.
	Messages *message.Solution
	Verdict  *verdict.Verdict
	// Relaxation is the chordal relaxation, or nil.
	Relaxation *chordal.Relaxation
	// Best is the best point and bound. How names what found them, if the bags did.
	Best bags.Answer
	How  string

	problem *qop.Problem
	// costly marks the cliques that the bags replace if they can, and replaced says that they have.
	costly   []bool
	replaced bool
	// estimates is the search that takes over where the messages have no closed form, or nil.
	estimates *refine.Search
	// reported says that the estimates have told of their progress.
	reported bool
}

// Find returns the route of a problem whose bags split one of its cliques, and otherwise nil.
func Find(p *qop.Problem, cliques *tree.Tree) *Route {
	if p.N > searchedNodes && !slices.ContainsFunc(p.Nodes, func(node qop.Node) bool { return node.Slack }) &&
		!slices.ContainsFunc(cliques.Cliques, func(c tree.Clique) bool { return len(c.Nodes) >= subproblem.SparseFrom }) {
		return nil
	}
	r := &Route{problem: p, Model: bags.NewModel(p.Model()), Best: bags.Answer{Lower: math.Inf(-1), Upper: math.Inf(1)}}
	if r.Images = images(p, r.Model); r.Images == nil {
		return nil
	}
	r.Tree, r.costly = bags.Decompose(r.Model), make([]bool, cliques.Len())
	var variables []int
	work := 0.0
	for c, clique := range cliques.Cliques {
		variables = variables[:0]
		for _, node := range clique.Nodes {
			if v := p.VariableOf(node); v >= 0 && !r.Model.Fixed(v) {
				variables = append(variables, v)
			}
		}
		if r.costly[c] = r.costly[c] || !r.Tree.Together(variables); !r.costly[c] {
			continue
		}
		if work += math.Pow(float64(len(clique.Nodes))/liftedNodes, 4); len(clique.Nodes) > liftedNodes {
			work = math.Inf(1)
		}
		if clique.Parent >= 0 {
			r.costly[clique.Parent] = true
		}
	}
	if work == 0 {
		return nil
	}
	// Bags that hold most of the variables make the relaxation no cheaper.
	if work <= liftedCliques || 2*r.Tree.Largest() > len(r.Model.Variables) || !r.sameRelaxation() || signRuleHolds(p) {
		r.costly = nil
	}
	return r
}

// sameRelaxation reports whether the model's DNN is the problem's. In matrix form, a row that is
// linear only once the constant is 1 has no products, and x² = x brings no slack.
func (r *Route) sameRelaxation() bool {
	if r.problem.Lifted() {
		return true
	}
	for k, c := range r.problem.Constraints {
		if len(c.Matrix) > 0 && len(r.Model.Rows[k].Body.Quadratic) == 0 {
			return false
		}
	}
	return true
}

// signRuleHolds reports whether the sign rule is worth trying on the lifted problem, as it gives a theorem.
func signRuleHolds(p *qop.Problem) bool {
	return !slices.ContainsFunc(p.Constraints, func(c qop.Constraint) bool { return len(c.Linear) > 1 }) &&
		!slices.ContainsFunc(p.Objective, func(e qop.Entry) bool { return e.I != e.J && e.Value > 0 }) &&
		!slices.ContainsFunc(p.Nodes, func(node qop.Node) bool { return node.Integer || node.Free })
}

// Options steer a Route.
type Options struct {
	Threads int
	Memo    *memo.Cache
	// Parabolas asks for the relaxation of a small tree even where the verdict does not need it.
	Parabolas bool
	// Alone solves the trees of a forest that have no exact messages.
	Alone Alone
	// Between hears the QOP of the whole while the lower estimates search, as in the rounds of the cliques.
	Between func(qop bracket.Eta, open int, final bool)
}

// Solve passes the messages before the cliques have their turn. Failing those, it solves a few trees apart,
// or passes lower estimates.
func (r *Route) Solve(ctx context.Context, t *subproblem.Table, options Options) (err error) {
	if r == nil {
		return nil
	}
	// On an unbounded range, pieces that differ only by rounding take turns far out, and multiply along a deep tree.
	m := r.Model
	if r.Tree.Len() > unconfinedBags {
		m = m.Confined()
	}
	r.Messages, err = message.Solve(ctx, m, r.Tree, message.Options{Threads: options.Threads, Memo: options.Memo, Brief: r.costly == nil})
	if err != nil || t.CrossCheck {
		return err
	}
	r.Best, r.How = r.Messages.Answer, "exact messages on the tree of bags"
	if r.replaced = r.costly != nil && r.Best.Doubt == ""; r.costly != nil && !r.replaced {
		if err := r.apart(ctx, t, options); err != nil {
			return err
		}
	}
	if r.costly != nil && !r.replaced {
		r.estimate(ctx, t, options)
	}
	// The optimum is told at once, since the verdict takes longer.
	if r.replaced && r.Best.X != nil && !r.reported && t.OnPresearch != nil {
		t.OnPresearch(from(r.Best.Lower, r.Best.Upper), int(t.Regions.Load()))
	}
	return nil
}

// Replaces reports whether the bags stand in for a clique, which is then not solved.
func (r *Route) Replaces(c int) bool { return r != nil && r.replaced && r.costly[c] }

// Leads reports whether the bags stand in for any clique.
func (r *Route) Leads() bool { return r != nil && r.replaced }

// Reused counts the bags that came from the memo, if they stand in for cliques.
func (r *Route) Reused() int {
	if !r.Leads() {
		return 0
	}
	return r.Messages.Reused
}

// Wrap returns a step that leaves out the cliques that the bags replace.
func (r *Route) Wrap(step recursion.Step[subproblem.Outcome]) recursion.Step[subproblem.Outcome] {
	if !r.Leads() {
		return step
	}
	return &skipping{Step: step, route: r}
}

func leftToBags() subproblem.Outcome {
	return subproblem.Outcome{Etas: bracket.Unsolved(), Final: true, Method: Method}
}

type skipping struct {
	recursion.Step[subproblem.Outcome]
	route   *Route
	skipped bool
}

func (s *skipping) Begin(c int) {
	if s.skipped = s.route.Replaces(c); !s.skipped {
		s.Step.Begin(c)
	}
}

func (s *skipping) Add(child int, passed *subproblem.Outcome) {
	if !s.skipped {
		s.Step.Add(child, passed)
	}
}

func (s *skipping) Solve(out *subproblem.Outcome) {
	if s.skipped {
		*out = leftToBags()
	} else {
		s.Step.Solve(out)
	}
}
