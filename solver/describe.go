package solver

import (
	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/dnn"
	"cliquelab/solver/internal/rules"
	"cliquelab/solver/qop"
)

// This file turns the state of a run into events; sentences.go words them.

func (r *run) structureEvent() Event {
	aggregated, correlative, fill, omitted := r.tree.Edges(mostEdgesShown)
	s := &Structure{
		Name:         r.problem.Name,
		Maximize:     r.problem.Maximize(),
		Nodes:        make([]Node, r.problem.N),
		Aggregated:   numberedEdges(aggregated),
		Correlative:  numberedEdges(correlative),
		Fill:         numberedEdges(fill),
		EdgesOmitted: omitted,
		Cliques:      make([]TreeClique, len(r.tree.Cliques)),
	}
	for i := range s.Nodes {
		node := r.problem.Node(i)
		s.Nodes[i] = Node{Label: node.Label, Free: node.Free, Integer: node.Integer, Slack: node.Slack}
	}
	for c, clique := range r.tree.Cliques {
		s.Cliques[c] = TreeClique{Nodes: appendNumbered(nil, clique.Nodes), Separator: clique.Separator + 1, Parent: clique.Parent}
	}
	return Event{Type: EventStructure, Clique: wholeProblem, Text: structureSentence(s), Structure: s}
}

// appendNumbered appends the nodes, counted from 1.
func appendNumbered(to, nodes []int) []int {
	for _, node := range nodes {
		to = append(to, node+1)
	}
	return to
}

func numberedEdges(edges [][2]int) [][2]int {
	numbered := make([][2]int, len(edges))
	for i, edge := range edges {
		numbered[i] = [2]int{edge[0] + 1, edge[1] + 1}
	}
	return numbered
}

// detailed says whether the clique in hand is told in full.
func (w *worker) detailed() bool {
	choose := w.options.Detailed
	return w.stream != nil && (choose == nil || choose(w.index, len(w.tree.Cliques)))
}

func (w *worker) announce(l *load) {
	if w.detailed() {
		w.stream.add(Event{
			Type: EventCliqueStarted, Clique: w.index, Text: w.startedSentence(w.index),
			Subproblem: subproblemOf(l.problem, w.clique.Nodes),
		})
	}
}

func subproblemOf(p *clique.Problem, nodes []int) *Subproblem {
	terms := 0
	monomials := func(entries ...qop.Entry) []Monomial {
		list := []Monomial{}
		for _, e := range entries {
			if e.I != e.J {
				e.Value *= 2
			}
			list = append(list, Monomial{Coef: Value(e.Value), Nodes: []int{nodes[e.I] + 1, nodes[e.J] + 1}})
		}
		terms += len(list)
		return list
	}

	s := &Subproblem{Objective: []Monomial{}, Constraints: []Relation{}}
	for i := 0; i < p.N && terms <= mostTermsShown; i++ {
		for j := i; j < p.N; j++ {
			if q := p.Q[i*p.N+j]; q != 0 {
				s.Objective = append(s.Objective, monomials(qop.Entry{I: i, J: j, Value: q})...)
			}
		}
	}
	for _, row := range p.Linear {
		relation := Relation{Sense: "="}
		for _, term := range row {
			relation.Terms = append(relation.Terms, Monomial{Coef: Value(term.Coef), Nodes: []int{nodes[term.Index] + 1}})
		}
		terms, s.Constraints = terms+len(row), append(s.Constraints, relation)
	}
	for _, pair := range p.Products {
		product := monomials(qop.Entry{I: pair[0], J: pair[1]})
		product[0].Coef = 1
		s.Constraints = append(s.Constraints, Relation{Terms: product, Sense: "="})
	}
	for _, row := range p.Quadratic {
		relation := Relation{Terms: monomials(row.Matrix...), Sense: "="}
		if row.Inequality {
			relation.Sense = "<="
		}
		s.Constraints = append(s.Constraints, relation)
	}
	if terms > mostTermsShown {
		return &Subproblem{Objective: []Monomial{}, Constraints: []Relation{}, Omitted: true}
	}
	return s
}

// iterationListener streams the engine's steps on the load that announce described.
func (w *worker) iterationListener(l *load) func(dnn.Iteration) {
	if !w.detailed() || w.round.number > 0 || l != w.loads[0] {
		return nil
	}
	return func(it dnn.Iteration) {
		w.stream.add(Event{Type: EventIteration, Clique: w.index, Iteration: &Iteration{
			Number: it.Number, Primal: Value(it.Primal), Dual: Value(it.Dual), Gap: Value(it.Gap),
			PrimalResidual: Value(it.PrimalResidual), DualResidual: Value(it.DualResidual),
		}})
	}
}

// report streams the clique's solution and its rules.
func (w *worker) report(l *load, point []float64) {
	if w.stream == nil {
		return
	}
	dnn, engine := w.outcomes[w.index].worths[coneDNN], l.relaxed.solution
	solution := &Solution{
		Eta: dnn.one.value(), EtaZero: dnn.zero.value(),
		Engine: engine.Engine, Iterations: engine.Iterations, Dimension: engine.Dimension,
	}
	if n := l.problem.N; engine.X != nil && solution.Eta.Finite() && n <= largestMatrixShown && w.detailed() {
		for i := range n {
			solution.Matrix = append(solution.Matrix, values(engine.X[i*n:(i+1)*n]))
		}
	}
	if w.detailed() {
		solution.Point = values(point)
	}
	w.stream.add(Event{Type: EventCliqueSolved, Clique: w.index, Text: w.solvedSentence(w.index, solution), Solution: solution})
	if !w.detailed() {
		return
	}

	label := func(local int) string { return w.problem.Node(w.clique.Nodes[local]).Label }
	for _, check := range rules.Explain(l.problem, w.facts(l), label) {
		rule := &RuleCheck{Name: check.Name, Holds: check.Holds, Gives: check.Gives}
		for _, condition := range check.Conditions {
			rule.Conditions = append(rule.Conditions, Condition(condition))
		}
		w.stream.add(Event{Type: EventRuleChecked, Clique: w.index, Text: ruleSentence(rule), Rule: rule})
	}
}

func values(numbers []float64) []Value {
	if numbers == nil {
		return nil
	}
	list := make([]Value, len(numbers))
	for i, v := range numbers {
		list[i] = Value(v)
	}
	return list
}

// The effects of a value passed up.
const (
	effectAdd       = "add"
	effectForceZero = "force_zero"
	effectUnbounded = "unbounded"
	effectUnknown   = "unknown"
)

// passedUpEvent adds clique c's eta to the running diagonal.
func (r *run) passedUpEvent(c int, diagonal []float64) Event {
	separator := r.tree.Cliques[c].Separator
	up := &PassedUp{Separator: separator + 1, Eta: r.outcomes[c].worths[coneDNN].one.value(), Effect: effectUnknown}
	switch {
	case up.Eta.Finite():
		up.Effect = effectAdd
	case up.Eta > 0:
		up.Effect = effectForceZero
	case up.Eta < 0:
		up.Effect = effectUnbounded
	}
	if separator >= 0 {
		up.Before = Value(diagonal[separator])
		if up.Effect == effectAdd {
			diagonal[separator] += float64(up.Eta)
		}
		up.After = Value(diagonal[separator])
	}
	return Event{Type: EventValuePassedUp, Clique: c, Text: r.passedUpSentence(c, up), Up: up}
}

// streamPoint tells the way back down.
func (r *run) streamPoint(x []float64) {
	if r.stream == nil {
		return
	}
	for c := len(r.tree.Cliques) - 1; c >= 0; c-- {
		clique, down := &r.tree.Cliques[c], &PassedDown{}
		if clique.Separator >= 0 {
			down.Scale = Value(x[clique.Separator])
		}
		for _, node := range clique.Nodes {
			down.Point = append(down.Point, Value(x[node]))
		}
		r.stream.send(Event{Type: EventSolutionPassedDown, Clique: c, Text: r.passedDownSentence(c, down), Down: down})
	}
}
