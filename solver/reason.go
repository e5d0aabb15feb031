package solver

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"cliquelab/solver/internal/rules"
)

// blame finds the clique at which the gap of the whole opens, or -1. From the root it follows the
// largest gap, weighted by the square of its separator, to a clique that inherits none.
func (r *run) blame() int {
	var tops []int
	for c := range r.tree.Cliques {
		if r.tree.Cliques[c].Parent < 0 {
			tops = append(tops, c)
		}
	}
	culprit := -1
	for next := r.widestGap(tops); next >= 0; next = r.widestGap(r.tree.Cliques[next].Children) {
		culprit = next
	}
	return culprit
}

// widestGap returns the one of these siblings whose gap does most harm above it, or -1 if none does.
func (r *run) widestGap(siblings []int) int {
	widest, most := -1, 0.0
	for _, c := range siblings {
		clique, out := &r.tree.Cliques[c], &r.outcomes[c]
		if out.equivalence() != ProvedGap {
			continue
		}
		square := 1.0
		if clique.Parent >= 0 && out.worths[coneDNN].zero.upper == 0 {
			square = r.unit[clique.Separator] * r.unit[clique.Separator]
			// A parent with no gap of its own has inherited one, even through a separator at 0.
			if r.outcomes[clique.Parent].tight {
				square = max(square, leastSquare)
			}
		}
		if harm := square * min(out.worths[coneQOP].bound()-out.worths[coneDNN].one.upper, largestValue); harm > most {
			widest, most = c, harm
		}
	}
	return widest
}

// cliqueReason explains the proved gap of clique c.
func (r *run) cliqueReason(c int) string {
	if child := r.widestGap(r.tree.Cliques[c].Children); child >= 0 {
		return fmt.Sprintf("It inherits the gap of clique %s below it.", r.cliqueName(child))
	}
	cause := r.causeOfGap(c)
	return strings.ToUpper(cause[:1]) + cause[1:] + "."
}

// causeOfGap says in a clause which step from the QOP to the DNN loses something at clique c.
func (r *run) causeOfGap(c int) string {
	out, nodes := &r.outcomes[c], r.tree.Cliques[c].Nodes
	dnn, cpp, qop := out.worths[coneDNN], out.worths[coneCPP], out.worths[coneQOP]
	const notCompletelyPositive = "the DNN's optimal matrix is not completely positive"
	mixture := "a mixture of points meets the constraints on average and does better than any feasible point"
	switch {
	case qop.one.lower == infinity:
		mixture = "a mixture of points meets the constraints on average, though no single point does"
	case cpp.one.upper == -infinity:
		mixture = "the relaxations can follow a ray that no feasible point can"
	}
	if slices.ContainsFunc(nodes, func(node int) bool { return r.problem.Node(node).Integer }) {
		mixture = "the relaxations ignore that some variables are whole numbers, and " + mixture
	}
	// Two values are equal only if their distance is also small beside the gap.
	equal := func(a, b float64) bool { return agree(a, b) && !(b-a > (qop.bound()-dnn.one.upper)/2) }
	switch {
	case equal(cpp.bound(), qop.one.upper) && out.rules.Has(rules.Burer):
		return "the CPP equals the QOP by Burer's theorem, but " + notCompletelyPositive
	case equal(cpp.bound(), qop.one.upper):
		return "the CPP equals the QOP, but " + notCompletelyPositive
	case equal(dnn.bound(), cpp.one.upper):
		return "the CPP equals the DNN, but " + mixture
	case qop.exceeds(cpp) && cpp.exceeds(dnn):
		return mixture + ", and " + notCompletelyPositive
	case qop.exceeds(cpp):
		return mixture
	case cpp.exceeds(dnn):
		return notCompletelyPositive
	}
	return "no feasible point reaches the DNN value; on which side of the CPP the gap lies is not known"
}

// reason says in a sentence why the three values of the whole agree or differ.
func (r *run) reason(result *Result, whole *outcome) string {
	if fault := whole.contradiction(); fault != "" {
		return "The values cannot all be trusted: " + fault + "."
	}
	switch result.Equivalence {
	case ByTheorem:
		return r.theoremReason(whole)
	case Observed:
		return r.observedReason(whole)
	case ProvedGap:
		if result.Blame == nil {
			return "The bound on the QOP lies beyond the DNN value, through gaps too small to show in any one clique."
		}
		return fmt.Sprintf("At clique %s, %s.", r.cliqueName(*result.Blame), r.causeOfGap(*result.Blame))
	default:
		if !result.DNN.Known() {
			return fmt.Sprintf("The DNN value is not known, because %s.", whole.because("it was not solved to six digits"))
		}
		return fmt.Sprintf("No point found meets the DNN value and no bound rules one out, because %s.", whole.because("the search did not close"))
	}
}

func (r *run) theoremReason(whole *outcome) string {
	var used rules.Set
	for c := range r.outcomes {
		used |= r.outcomes[c].rules
	}
	text := fmt.Sprintf("Exactness rules (%s) cover every clique, so the three values are equal", strings.Join(used.Names(), ", "))
	switch {
	case !r.options.CrossCheck:
		return text + "."
	case whole.settled():
		return text + "; each was also computed by its own means, and they agree."
	}
	return text + "; computed by their own means they do not disagree, though not all were pinned down to six digits."
}

func (r *run) observedReason(whole *outcome) string {
	switch value := whole.worths[coneQOP].one.upper; {
	case math.IsInf(value, 1):
		return "Even the DNN relaxation is infeasible, so all three problems are."
	case math.IsInf(value, -1):
		return "The QOP is unbounded, so its two relaxations are as well."
	}
	const met = "a feasible point meets the DNN bound, and the CPP lies between the two"
	if c := slices.IndexFunc(r.outcomes, func(out outcome) bool { return out.equivalence() == ProvedGap }); c >= 0 {
		return fmt.Sprintf("Clique %s has a gap that does not reach the whole: %s.", r.cliqueName(c), met)
	}
	if c := slices.IndexFunc(r.outcomes, func(out outcome) bool { return !out.exact }); c >= 0 {
		return fmt.Sprintf("The exactness rules do not settle clique %s, but %s.", r.cliqueName(c), met)
	}
	return "Here " + met + "."
}
