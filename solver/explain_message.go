package solver

import (
	"cmp"
	"fmt"

	"cliquelab/solver/internal/bracket"
	"cliquelab/solver/internal/claim"
)

// message gives the answer in a sentence, and the cause of what is unknown. The grounds of the verdict are left to reason.
func message(result *Result, whole *claim.Claim) string {
	extreme, beyond := "minimum", "below"
	if result.Maximize {
		extreme, beyond = "maximum", "above"
	}
	switch result.Status {
	case Infeasible:
		if result.Equivalence == ProvedGap {
			return "No point meets all the constraints, although the DNN relaxation has a solution."
		}
		return "No point meets all the constraints."
	case Unbounded:
		return fmt.Sprintf("The problem has no %s: it is feasible, and the objective improves without limit.", extreme)
	case Unknown:
		return fmt.Sprintf("The answer is unknown, because %s.", because(whole, "no feasible point was found, and none has been ruled out"))
	case Gap:
		if !result.Bound.Known() {
			return fmt.Sprintf("The best point found has the value %v; how far that is from the %s is unknown, because %s.",
				result.Objective, extreme, because(whole, "the DNN relaxation gives no finite bound"))
		}
		return fmt.Sprintf("The best point found has the value %v and none lies %s %v; the %s itself is unknown, because %s.",
			result.Objective, beyond, result.Bound, extreme, because(whole, "the bound has not met the point"))
	case Optimal:
	}

	answer := fmt.Sprintf("The %s is %v", extreme, result.Objective)
	if result.Unattained {
		answer = unattainedClause(result)
	}
	if whole.Contradiction() != "" {
		return fmt.Sprintf("The best point found has the value %v, but the computed values contradict each other.", result.Objective)
	}
	switch result.Equivalence {
	case ByTheorem:
		return answer + ", and the QOP, CPP and DNN values agree by theorem."
	case Observed:
		return answer + ", and the computed QOP, CPP and DNN values agree."
	case ProvedGap:
		if !result.DNN.Finite() {
			return answer + ", but the DNN relaxation does not reach the same value."
		}
		return fmt.Sprintf("%s, but the DNN relaxation gives %v.", answer, result.DNN)
	default:
		return fmt.Sprintf("%s; whether the DNN value equals it is unknown, because %s.", answer, because(whole, "the DNN was not solved to six digits"))
	}
}

// caveat is the sentence that follows the message of a point which only the tolerance admits.
func caveat(whole *claim.Claim) string {
	if !whole.ByTolerance {
		return ""
	}
	return " The point is feasible only within rounding: read as exact decimals, the constraints allow none as good."
}

func because(whole *claim.Claim, otherwise string) string { return cmp.Or(whole.Cause, otherwise) }

// unattainedClause gives a value that the point only approaches, without the digits that say how closely.
func unattainedClause(result *Result) string {
	extreme, value := "infimum", result.Objective
	if result.Maximize {
		extreme = "supremum"
	}
	if bracket.Agree(float64(value), 0) {
		value = 0
	}
	return fmt.Sprintf("The %s is about %v and may not be attained (the best point found lies very far out)", extreme, value)
}
