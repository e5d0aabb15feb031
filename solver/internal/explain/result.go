// Package explain turns the facts that the rest of the solver reports into events, verdicts and
// sentences. Nothing here changes a value.
package explain

import (
	"cmp"
	"fmt"

	"cliquelab/solver/internal/bracket"
	"cliquelab/solver/internal/claim"
	"cliquelab/solver/internal/parallel"
	"cliquelab/solver/internal/report"
	"cliquelab/solver/internal/subproblem"
)

// resultVersion is the version of the JSON form of a Result.
const resultVersion = 1

// Result words a checked claim, in the user's sense. It leaves Exact and Timing to the caller.
func Result(t *subproblem.Table, whole *claim.Claim) *report.Result {
	r, sense := words{t}, report.Value(claim.Sense(t.Problem))
	if !whole.Stopped {
		whole.Cause = cmp.Or(whole.Cause, r.cause(whole))
	}
	result := &report.Result{
		Version: resultVersion, Status: whole.Status(), Maximize: t.Problem.Maximize(), Stopped: whole.Stopped,
		Objective: whole.Objective, X: whole.Point, Residual: whole.Residual,
		Bound:       sense * whole.Etas[bracket.QOP].Interval().Lower,
		DNN:         sense * whole.Etas[bracket.DNN].Estimate(),
		CPP:         whole.Etas[bracket.CPP].Interval(),
		Equivalence: whole.Equivalence(), Cliques: r.cliqueResults(), Methods: r.methods(whole),
	}
	result.Unattained = whole.RunsOff(t)
	if result.Maximize {
		result.CPP = report.Interval{Lower: -result.CPP.Upper, Upper: -result.CPP.Lower}
	}
	if result.Equivalence == report.ProvedGap {
		if culprit := r.blame(); culprit >= 0 {
			result.Blame = &culprit
		}
	}
	result.Message = message(result, whole)
	result.Reason = r.reason(result, whole)
	return result
}

// cause names the first clique that leaves the QOP of the whole open, or else the first without a DNN value.
func (r words) cause(whole *claim.Claim) (cause string) {
	for c := range r.Outcomes {
		out := &r.Outcomes[c]
		if out.SearchCause() != "" && !out.Etas[bracket.QOP].Settled() && !whole.Etas[bracket.QOP].Settled() {
			return fmt.Sprintf("at clique %s %s", r.cliqueName(c), out.SearchCause())
		}
		if cause == "" && out.Cause != "" && !out.Etas[bracket.DNN].One.Closed() {
			cause = fmt.Sprintf("at clique %s %s", r.cliqueName(c), out.Cause)
		}
	}
	return cause
}

func (r words) cliqueResults() []report.CliqueResult {
	results := make([]report.CliqueResult, len(r.Outcomes))
	parallel.Ranges(len(results), func(from, to int) { r.fillResults(results, from, to) })
	return results
}

func (r words) fillResults(results []report.CliqueResult, from, to int) {
	size := 0
	for c := from; c < to; c++ {
		size += len(r.Tree.Cliques[c].Nodes)
	}
	nodes := make([]int, 0, size)
	for c := from; c < to; c++ {
		clique, out := &r.Tree.Cliques[c], &r.Outcomes[c]
		start := len(nodes)
		nodes = appendNumbered(nodes, clique.Nodes)
		results[c] = report.CliqueResult{
			Nodes: nodes[start:len(nodes):len(nodes)], Separator: clique.Separator + 1,
			Eta: out.Etas[bracket.DNN].One.Value(), Rules: out.Rules.Names(),
			CPP: out.Etas[bracket.CPP].Interval(), QOP: out.Etas[bracket.QOP].Interval(),
			Equivalence: out.Equivalence(), Method: out.Method,
		}
		if results[c].Equivalence == report.ProvedGap {
			results[c].Reason = r.cliqueReason(c)
		}
	}
}
