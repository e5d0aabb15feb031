package solver

import (
	"cmp"
	"fmt"
	"strings"

	"cliquelab/solver/internal/bracket"
	"cliquelab/solver/internal/subproblem"
)

// words puts the state of a table into sentences.
type words struct{ *subproblem.Table }

// mostNamesShown is how many nodes a sentence lists.
const mostNamesShown = 6

func counted(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// cliqueName lists the labels of clique c, such as "{x2, x5, x6}".
func (r words) cliqueName(c int) string {
	nodes := r.Tree.Cliques[c].Nodes
	var names []string
	for _, node := range nodes[:min(len(nodes), mostNamesShown)] {
		names = append(names, r.Problem.Node(node).Label)
	}
	if more := len(nodes) - len(names); more > 0 {
		names = append(names, fmt.Sprintf("… %d more", more))
	}
	return "{" + strings.Join(names, ", ") + "}"
}

func structureSentence(s *Structure) string {
	largest := 0
	for _, clique := range s.Cliques {
		largest = max(largest, len(clique.Nodes))
	}
	text := fmt.Sprintf("The graph has %s in %s", counted(len(s.Nodes), "node"), counted(len(s.Cliques), "clique"))
	if len(s.Cliques) > 1 {
		text += ", the largest with " + counted(largest, "node")
	}
	if len(s.Fill) > 0 && !s.EdgesOmitted {
		text += fmt.Sprintf("; it takes %s more to make it block-clique", counted(len(s.Fill), "edge"))
	}
	return text + "."
}

func (r words) startedSentence(c int) string {
	clique := &r.Tree.Cliques[c]
	text := "Solve clique " + r.cliqueName(c)
	switch {
	case clique.Separator < 0:
		text += ", which nothing joins to the constant"
	case clique.Separator == 0:
		text += " at the root"
	default:
		text += fmt.Sprintf(" with %s = 1", r.Problem.Node(clique.Separator).Label)
	}
	if below := len(clique.Children); below > 0 {
		text += fmt.Sprintf(", now that it has heard from %s below it", counted(below, "clique"))
	}
	return text + "."
}

func (r words) solvedSentence(c int, s *Solution) string {
	subject := "The DNN of clique " + r.cliqueName(c)
	switch {
	case s.Eta.Finite() && s.Iterations > 0:
		return fmt.Sprintf("%s has the value %v, after %s.", subject, s.Eta, counted(s.Iterations, "iteration"))
	case s.Eta.Finite():
		return fmt.Sprintf("%s has the value %v, with no need to iterate.", subject, s.Eta)
	case s.Eta > 0:
		return subject + " is infeasible."
	case s.Eta < 0:
		return subject + " is unbounded."
	}
	return fmt.Sprintf("%s is unknown, because %s.", subject, r.doubtOf(c))
}

func (r words) doubtOf(c int) string {
	return cmp.Or(r.Outcomes[c].Cause, "it depends on a value that is not known")
}

func ruleSentence(rule *RuleCheck) string {
	for _, condition := range rule.Conditions {
		if !condition.Holds {
			reason := strings.TrimSuffix(cmp.Or(condition.Detail, condition.Text), ".")
			return fmt.Sprintf("The %s rule does not apply. %s.", rule.Name, reason)
		}
	}
	return fmt.Sprintf("The %s rule applies, so %s on this clique.", rule.Name, rule.Gives)
}

func (r words) passedUpSentence(c int, up *PassedUp) string {
	subject := "Clique " + r.cliqueName(c)
	if up.Effect == effectUnknown {
		return fmt.Sprintf("%s has no value to pass up, because %s.", subject, r.doubtOf(c))
	}
	if up.Separator <= 1 {
		switch {
		case up.Effect == effectForceZero:
			return subject + " is infeasible, and with it the whole problem."
		case up.Effect == effectUnbounded:
			return subject + " makes the DNN unbounded, if the rest of the problem is feasible."
		case up.Separator == 0:
			return subject + " can do no better than all zeros, so it adds nothing."
		}
		return fmt.Sprintf("%s is at the root and costs %v, so the total goes from %v to %v.", subject, up.Eta, up.Before, up.After)
	}

	name := r.Problem.Node(up.Separator - 1).Label
	switch {
	case r.Outcomes[c].Etas[bracket.DNN].Zero.Upper < 0:
		return fmt.Sprintf("%s falls without limit even with %s = 0, so the DNN is unbounded if it is feasible.", subject, name)
	case up.Effect == effectForceZero:
		return fmt.Sprintf("%s is infeasible whenever %s > 0, so %[2]s is forced to 0.", subject, name)
	case up.Effect == effectUnbounded:
		return fmt.Sprintf("%s is unbounded whenever %s > 0, so all depends on whether %[2]s can be positive.", subject, name)
	}
	if strings.ContainsAny(name, " +-−") {
		name = "(" + name + ")"
	}
	return fmt.Sprintf("%s costs %v per unit of %s², so the coefficient of %[3]s² goes from %v to %v.",
		subject, up.Eta, name, up.Before, up.After)
}

func (r words) passedDownSentence(c int, down *PassedDown) string {
	clique := &r.Tree.Cliques[c]
	if clique.Separator < 0 {
		return fmt.Sprintf("Clique %s stays at 0.", r.cliqueName(c))
	}
	separator := r.Problem.Node(clique.Separator).Label
	if down.Scale == 0 {
		return fmt.Sprintf("%s = 0, so all of clique %s is 0.", separator, r.cliqueName(c))
	}
	var parts []string
	for i := 1; i < min(len(clique.Nodes), mostNamesShown+1); i++ {
		parts = append(parts, fmt.Sprintf("%s = %v", r.Problem.Node(clique.Nodes[i]).Label, down.Point[i]))
	}
	if len(clique.Nodes) > mostNamesShown+1 {
		parts = append(parts, "and so on")
	}
	switch {
	case len(parts) == 0:
		return "The constant is 1."
	case clique.Separator == 0:
		return fmt.Sprintf("At the root, %s.", strings.Join(parts, ", "))
	}
	return fmt.Sprintf("%s = %v scales the point of clique %s: %s.", separator, down.Scale, r.cliqueName(c), strings.Join(parts, ", "))
}

func progressSentence(p Progress) string {
	point, bound := "no feasible point is known", "there is no bound yet"
	if p.Objective.Finite() {
		point = fmt.Sprintf("the best point has the value %v", p.Objective)
	}
	if p.Bound.Known() {
		bound = fmt.Sprintf("the bound is %v", p.Bound)
	}
	if p.Nodes == 0 {
		return fmt.Sprintf("Before any branching, %s and %s.", point, bound)
	}
	return fmt.Sprintf("After %s of branch and bound, %s and %s.", counted(p.Nodes, "region"), point, bound)
}
