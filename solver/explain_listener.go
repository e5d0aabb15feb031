package solver

import (
	"fmt"
	"slices"

	"cliquelab/solver/internal/bracket"
	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/dnn"
	"cliquelab/solver/internal/dnn/coupled"
	"cliquelab/solver/internal/rules"
	"cliquelab/solver/internal/subproblem"
)

// listener turns what the workers report into the events of a narrator.
type listener struct{ *narrator }

func (l listener) Detailed(c int) bool {
	return l.to.Detailed == nil || l.to.Detailed(c, len(l.Outcomes))
}

func (l listener) Started(c int, p *clique.Problem) {
	stated := omittedSubproblem()
	if p != nil {
		stated = subproblemOf(p, l.Tree.Cliques[c].Nodes)
	}
	l.add(Event{Type: EventCliqueStarted, Clique: c, Text: l.startedSentence(c), Subproblem: stated})
}

func (l listener) Iterated(c int, it dnn.Iteration) {
	l.add(Event{Type: EventIteration, Clique: c, Iteration: &Iteration{
		Number: it.Number, Primal: Value(it.Primal), Dual: Value(it.Dual), Gap: Value(it.Gap),
		PrimalResidual: Value(it.PrimalResidual), DualResidual: Value(it.DualResidual),
	}})
}

// Solved tells the clique's solution and its rules. No event of a sparse block grows with it: the matrix
// and the point are left out, and so are the rules that fail.
func (l listener) Solved(c int, found subproblem.Found) {
	out, detailed := &l.Outcomes[c], l.Detailed(c)
	solution := &Solution{
		Eta: valueOf(out.Etas[bracket.DNN].One), EtaZero: valueOf(out.Etas[bracket.DNN].Zero),
		Engine: found.DNN.Engine, Iterations: found.DNN.Iterations, Dimension: found.DNN.Dimension,
	}
	var checks []rules.Check
	switch {
	case found.Sparse != nil:
		solution.Engine, solution.Iterations, solution.Dimension = out.Method, found.Sparse.Iterations, found.Sparse.Largest
		if detailed {
			checks = out.Rules.Checks()
		}
	case detailed:
		solution.Point = values(found.Point)
		if n, matrix := found.Problem.N, found.DNN.X; matrix != nil && solution.Eta.Finite() && n <= largestMatrixShown {
			for row := range slices.Chunk(matrix[:n*n], n) {
				solution.Matrix = append(solution.Matrix, values(row))
			}
		}
		checks = rules.Explain(l.Limited, found.Problem, found.Facts, func(local int) string { return l.Problem.Node(l.Tree.Cliques[c].Nodes[local]).Label })
	}
	l.add(Event{Type: EventCliqueSolved, Clique: c, Text: l.solvedSentence(c, solution) + conesSentence(found.Sparse), Solution: solution})
	for _, check := range checks {
		rule := &RuleCheck{Name: check.Name, Holds: check.Holds, Gives: check.Gives}
		for _, condition := range check.Conditions {
			rule.Conditions = append(rule.Conditions, Condition(condition))
		}
		l.add(Event{Type: EventRuleChecked, Clique: c, Text: ruleSentence(rule), Rule: rule})
	}
}

// conesSentence says how the sparse route split a block, if it did.
func conesSentence(found *coupled.Outcome) (text string) {
	if found == nil {
		return ""
	}
	if found.Cones > 0 {
		text = fmt.Sprintf(" Its matrix was split into %s of at most %s.", counted(found.Cones, "cone"), counted(found.Largest, "node"))
	}
	if bound := Value(found.Bound); found.Route == coupled.Chordal && bound.Finite() {
		text += fmt.Sprintf(" They give the chordal bound %v.", bound)
	}
	return text
}
