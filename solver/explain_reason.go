package solver

import (
	"fmt"
	"slices"
	"strings"

	"cliquelab/solver/internal/bracket"
	"cliquelab/solver/internal/claim"
	"cliquelab/solver/internal/recursion"
	"cliquelab/solver/internal/rules"
	"cliquelab/solver/internal/subproblem"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

// blame finds the clique at which the gap of the whole opens, or -1. From the root it follows the
// largest gap, weighted by the square of its separator, to a clique that inherits none.
func (r words) blame() int {
	var tops []int
	for c := range r.Tree.Cliques {
		if r.Tree.Cliques[c].Parent < 0 {
			tops = append(tops, c)
		}
	}
	culprit := -1
	for next := r.widestGap(tops); next >= 0; next = r.widestGap(r.Tree.Cliques[next].Children) {
		culprit = next
	}
	return culprit
}

// widestGap returns the one of these siblings whose gap does most harm above it, or -1 if none does.
func (r words) widestGap(siblings []int) int {
	widest, most := -1, 0.0
	for _, c := range siblings {
		clique, out := &r.Tree.Cliques[c], &r.Outcomes[c]
		if Equivalence(out.Equivalence()) != ProvedGap {
			continue
		}
		square := 1.0
		if clique.Parent >= 0 && out.Etas[bracket.DNN].Zero.Upper == 0 {
			square = r.Unit[clique.Separator] * r.Unit[clique.Separator]
			// A parent with no gap of its own has inherited one, even through a separator at 0.
			if r.Outcomes[clique.Parent].Tight {
				square = max(square, tolerance.LeastSeparatorSquare)
			}
		}
		if harm := square * min(out.Etas[bracket.QOP].Bound()-out.Etas[bracket.DNN].One.Upper, tolerance.LargestEta); harm > most {
			widest, most = c, harm
		}
	}
	return widest
}

// cliqueReason explains the gap of clique c.
func (r words) cliqueReason(c int) string {
	if child := r.widestGap(r.Tree.Cliques[c].Children); child >= 0 {
		return fmt.Sprintf("It inherits the gap of clique %s below it.", r.cliqueName(child))
	}
	return sentence(r.causeOfGap(c))
}

func sentence(clause string) string { return strings.ToUpper(clause[:1]) + clause[1:] + "." }

// oneLiftedBlock reports whether the only clique holds slacks. Its name then tells the user nothing.
func (r words) oneLiftedBlock() bool {
	return len(r.Outcomes) == 1 && slices.ContainsFunc(r.Problem.Nodes, func(node qop.Node) bool { return node.Slack })
}

// causeOfGap says in a clause which step from the QOP to the DNN loses something at clique c.
func (r words) causeOfGap(c int) string {
	out, nodes := &r.Outcomes[c], r.Tree.Cliques[c].Nodes
	relaxed, hull, best := out.Etas[bracket.DNN], out.Etas[bracket.CPP], out.Etas[bracket.QOP]
	const notCompletelyPositive = "the DNN's optimal matrix is not completely positive"
	mixture := "a mixture of points meets the constraints on average and does better than any feasible point"
	switch {
	case best.One.Lower == bracket.Inf:
		mixture = "a mixture of points meets the constraints on average, though no single point does"
	case hull.One.Upper == -bracket.Inf:
		mixture = "the relaxations can follow a ray that no feasible point can"
	}
	if slices.ContainsFunc(nodes, func(node int) bool { return r.Problem.Node(node).Integer }) {
		mixture = "the relaxations ignore that some variables are whole numbers, and " + mixture
	}
	// Two values are equal only if their distance is also small beside the gap.
	equal := func(a, b float64) bool { return bracket.Agree(a, b) && !(b-a > (best.Bound()-relaxed.One.Upper)/2) }
	switch {
	case equal(hull.Bound(), best.One.Upper) && out.Rules.Has(rules.Burer):
		return "the CPP equals the QOP by Burer's theorem, but " + notCompletelyPositive
	case equal(hull.Bound(), best.One.Upper):
		return "the CPP equals the QOP, but " + notCompletelyPositive
	case equal(relaxed.Bound(), hull.One.Upper):
		return "the CPP equals the DNN, but " + mixture
	case best.Exceeds(hull) && hull.Exceeds(relaxed):
		return mixture + ", and " + notCompletelyPositive
	case best.Exceeds(hull):
		return mixture
	case hull.Exceeds(relaxed):
		return notCompletelyPositive
	}
	return "no feasible point reaches the DNN value; on which side of the CPP the gap lies is not known"
}

// reason says in a sentence why the three values of the whole agree or differ.
func (r words) reason(result *Result, whole *claim.Claim) string {
	if fault := whole.Contradiction(); fault != "" {
		return "The values cannot all be trusted: " + fault + "."
	}
	switch result.Equivalence {
	case ByTheorem:
		return r.theoremReason(whole)
	case Observed:
		return r.observedReason(whole)
	case ProvedGap:
		if result.Blame == nil && (whole.Recentred || whole.ByGate) {
			return "The bound on the QOP lies beyond the DNN value; the clique at which the gap opens is not known."
		}
		if result.Blame == nil {
			return "The bound on the QOP lies beyond the DNN value, through gaps too small to show in any one clique."
		}
		if r.oneLiftedBlock() {
			return sentence(r.causeOfGap(*result.Blame))
		}
		return fmt.Sprintf("At clique %s, %s.", r.cliqueName(*result.Blame), r.causeOfGap(*result.Blame))
	default:
		text, cause := "No point found meets the DNN value and no bound rules one out", because(whole, "the search did not close")
		if !result.DNN.Known() {
			text, cause = "Without the DNN value, neither equality nor a gap can be shown", because(whole, "")
		}
		if cause == "" || strings.Contains(result.Message, cause) {
			return text + "."
		}
		return text + ": " + cause + "."
	}
}

func (r words) theoremReason(whole *claim.Claim) string {
	if whole.Etas[bracket.DNN].One.Lower == bracket.Inf {
		return "Even the DNN relaxation is infeasible, so all three problems are."
	}
	var used rules.Set
	but := ""
	// Nothing below a clique with an infeasible DNN matters: it is all held at 0.
	held := make([]bool, len(r.Outcomes))
	for c := range recursion.Down(r.Tree) {
		out, parent := &r.Outcomes[c], r.Tree.Parent(c)
		eta := &out.Etas[bracket.DNN]
		held[c] = eta.One.Lower == bracket.Inf && eta.Zero.Lower == 0 || parent >= 0 && held[parent]
		if used |= out.Rules; held[c] && !out.Rules.Exact() {
			but = " but those that an infeasible DNN holds at 0"
		}
	}
	text := fmt.Sprintf("Exactness rules (%s) cover every clique%s", strings.Join(used.Names(), ", "), but)
	switch {
	case !r.CrossCheck:
		return text + "."
	case whole.Settled():
		return text + "; each value was also computed by its own means, and they agree."
	}
	return text + "; computed by their own means the values do not disagree, though not all were pinned down to six digits."
}

func (r words) observedReason(whole *claim.Claim) string {
	if whole.Etas[bracket.QOP].One.Upper == -bracket.Inf {
		return "Each relaxation holds every point of the QOP, so both are unbounded as well."
	}
	const met = "a feasible point meets the DNN bound, and the CPP lies between the two"
	if whole.Withdrawn {
		return "In exact arithmetic " + met + "."
	}
	if c := slices.IndexFunc(r.Outcomes, func(out subproblem.Outcome) bool { return Equivalence(out.Equivalence()) == ProvedGap }); c >= 0 {
		return fmt.Sprintf("Clique %s has a gap that does not reach the whole: %s.", r.cliqueName(c), met)
	}
	switch c := slices.IndexFunc(r.Outcomes, func(out subproblem.Outcome) bool { return !out.Exact }); {
	case c < 0:
		return "Here " + met + "."
	case len(r.Outcomes) == 1:
		return "The exactness rules do not settle this problem, but " + met + "."
	default:
		return fmt.Sprintf("The exactness rules do not settle clique %s, but %s.", r.cliqueName(c), met)
	}
}
