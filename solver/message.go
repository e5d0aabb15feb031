package solver

import "fmt"

// message gives the verdict in a sentence.
func (r *run) message(result *Result, whole *outcome) string {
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
		return fmt.Sprintf("The answer is unknown, because %s.", whole.because("no feasible point was found, and none has been ruled out"))
	case Gap:
		if !result.Bound.Known() {
			return fmt.Sprintf("The best point found has the value %v; how far that is from the %s is unknown, because %s.",
				result.Objective, extreme, whole.because("the DNN relaxation gives no finite bound"))
		}
		return fmt.Sprintf("The best point found has the value %v and none lies %s %v; the %s itself is unknown, because %s.",
			result.Objective, beyond, result.Bound, extreme, whole.because("the bound has not met the point"))
	case Optimal:
	}

	answer := fmt.Sprintf("The %s is %v", extreme, result.Objective)
	if fault := whole.contradiction(); fault != "" {
		return fmt.Sprintf("The best point found has the value %v, but %s.", result.Objective, fault)
	}
	switch result.Equivalence {
	case ByTheorem:
		return answer + ", and the QOP, CPP and DNN values agree by theorem: exactness rules cover every clique."
	case Observed:
		return answer + ", and the QOP, CPP and DNN values agree: no theorem promises that here, but x meets the DNN bound."
	case ProvedGap:
		if !result.DNN.Finite() {
			return answer + ", but the DNN relaxation does not reach the same value" + r.opensAt(result) + "."
		}
		return fmt.Sprintf("%s, but the DNN relaxation gives %v%s.", answer, result.DNN, r.opensAt(result))
	default:
		return fmt.Sprintf("%s; whether the DNN value equals it is unknown, because %s.", answer, whole.because("the DNN was not solved to six digits"))
	}
}

func (o *outcome) because(otherwise string) string { return firstOf(o.doubt, otherwise) }

func (r *run) opensAt(result *Result) string {
	if result.Blame == nil {
		return ""
	}
	return ": the gap opens at clique " + r.cliqueName(*result.Blame)
}
