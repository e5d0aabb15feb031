package explain

import (
	"cmp"
	"fmt"

	"cliquelab/solver/internal/claim"
	"cliquelab/solver/internal/report"
)

// message gives the verdict in a sentence.
func (r words) message(result *report.Result, whole *claim.Claim) string {
	extreme, beyond := "minimum", "below"
	if result.Maximize {
		extreme, beyond = "maximum", "above"
	}
	switch result.Status {
	case report.Infeasible:
		if result.Equivalence == report.ProvedGap {
			return "No point meets all the constraints, although the DNN relaxation has a solution."
		}
		return "No point meets all the constraints."
	case report.Unbounded:
		return fmt.Sprintf("The problem has no %s: it is feasible, and the objective improves without limit.", extreme)
	case report.Unknown:
		return fmt.Sprintf("The answer is unknown, because %s.", because(whole, "no feasible point was found, and none has been ruled out"))
	case report.Gap:
		if !result.Bound.Known() {
			return fmt.Sprintf("The best point found has the value %v; how far that is from the %s is unknown, because %s.",
				result.Objective, extreme, because(whole, "the DNN relaxation gives no finite bound"))
		}
		return fmt.Sprintf("The best point found has the value %v and none lies %s %v; the %s itself is unknown, because %s.",
			result.Objective, beyond, result.Bound, extreme, because(whole, "the bound has not met the point"))
	case report.Optimal:
	}

	answer := fmt.Sprintf("The %s is %v", extreme, result.Objective)
	if fault := whole.Contradiction(); fault != "" {
		return fmt.Sprintf("The best point found has the value %v, but %s.", result.Objective, fault)
	}
	switch result.Equivalence {
	case report.ByTheorem:
		return answer + ", and the QOP, CPP and DNN values agree by theorem: exactness rules cover every clique."
	case report.Observed:
		return answer + ", and the QOP, CPP and DNN values agree: no theorem promises that here, but x meets the DNN bound."
	case report.ProvedGap:
		if !result.DNN.Finite() {
			return answer + ", but the DNN relaxation does not reach the same value" + r.opensAt(result) + "."
		}
		return fmt.Sprintf("%s, but the DNN relaxation gives %v%s.", answer, result.DNN, r.opensAt(result))
	default:
		return fmt.Sprintf("%s; whether the DNN value equals it is unknown, because %s.", answer, because(whole, "the DNN was not solved to six digits"))
	}
}

func because(whole *claim.Claim, otherwise string) string { return cmp.Or(whole.Cause, otherwise) }

func (r words) opensAt(result *report.Result) string {
	if result.Blame == nil {
		return ""
	}
	return ": the gap opens at clique " + r.cliqueName(*result.Blame)
}
