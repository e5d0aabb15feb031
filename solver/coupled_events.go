package solver

import (
	"fmt"

	"cliquelab/solver/internal/dnn/coupled"
	"cliquelab/solver/internal/rules"
)

// reportSparse streams the story of a sparse block. No event grows with the block: the subproblem,
// the matrix and the point are left out.
func (w *worker) reportSparse(out *outcome, found *coupled.Outcome, steps []coupled.Iteration) {
	if w.stream == nil {
		return
	}
	if w.detailed() {
		w.stream.add(Event{
			Type: EventCliqueStarted, Clique: w.index, Text: w.startedSentence(w.index),
			Subproblem: &Subproblem{Objective: []Monomial{}, Constraints: []Relation{}, Omitted: true},
		})
	}
	for _, step := range steps {
		w.stream.add(Event{Type: EventIteration, Clique: w.index, Iteration: &Iteration{
			Number: step.Number, Primal: Value(step.Primal), Dual: Value(step.Dual), Gap: Value(step.Gap),
			PrimalResidual: Value(step.PrimalResidual), DualResidual: Value(step.DualResidual),
		}})
	}

	dnn := out.worths[coneDNN]
	solution := &Solution{
		Eta: dnn.one.value(), EtaZero: dnn.zero.value(),
		Engine: out.method, Iterations: found.Iterations, Dimension: found.Largest,
	}
	text := w.solvedSentence(w.index, solution)
	if found.Cones > 0 {
		text += fmt.Sprintf(" Its matrix was split into %s of at most %s.", counted(found.Cones, "cone"), counted(found.Largest, "node"))
	}
	if found.Route == coupled.Chordal && Value(found.Bound).Finite() {
		text += fmt.Sprintf(" They give the chordal bound %v.", Value(found.Bound))
	}
	w.stream.add(Event{Type: EventCliqueSolved, Clique: w.index, Text: text, Solution: solution})
	if !w.detailed() {
		return
	}
	for _, rule := range sparseRules {
		if !out.rules.Has(rule.set) {
			continue
		}
		check := &RuleCheck{
			Name: rule.set.Names()[0], Holds: true, Gives: rule.gives,
			Conditions: []Condition{{Text: rule.condition, Holds: true}},
		}
		w.stream.add(Event{Type: EventRuleChecked, Clique: w.index, Text: ruleSentence(check), Rule: check})
	}
}

// sparseRules words the rules that the sparse route checks. It tells only of those that hold.
var sparseRules = [...]struct {
	set              rules.Set
	gives, condition string
}{
	{rules.Small, "cpp = dnn", "Each block of the clique's aggregated graph has at most 4 nonnegative nodes"},
	{rules.Convex, "qop = cpp = dnn", "Without the separator's row and column, the objective and the inequalities are PSD, and the equalities are linear"},
	{rules.LP, "qop = cpp = dnn", "Every matrix is diagonal: it has squares only"},
	{rules.Sign, "qop = cpp = dnn", "The equalities are diagonal, and no other matrix has a positive entry off the diagonal"},
}
