package solver

import (
	"cmp"
	"fmt"

	"cliquelab/solver/internal/bracket"
	"cliquelab/solver/internal/claim"
	"cliquelab/solver/internal/parallel"
	"cliquelab/solver/internal/subproblem"
)

// resultVersion is the version of the JSON form of a Result.
const resultVersion = 1

// resultOf words a checked claim, in the user's sense. It leaves Exact and Timing to the caller.
func resultOf(t *subproblem.Table, whole *claim.Claim) *Result {
	r, sense := words{t}, Value(claim.Sense(t.Problem))
	if !whole.Stopped {
		whole.Cause = cmp.Or(whole.Cause, r.cause(whole))
	}
	result := &Result{
		Version: resultVersion, Status: statusOf(whole), Maximize: t.Problem.Maximize(), Stopped: whole.Stopped,
		Objective: Value(whole.Objective), X: Point{whole.Names, whole.Values}, Residual: Value(whole.Residual),
		Bound:       sense * intervalOf(whole.Etas[bracket.QOP]).Lower,
		DNN:         sense * estimateOf(whole.Etas[bracket.DNN]),
		CPP:         intervalOf(whole.Etas[bracket.CPP]),
		Equivalence: Equivalence(whole.Equivalence()), Cliques: r.cliqueResults(), Methods: r.methods(whole),
	}
	if whole.Withdrawn {
		withdrawCliques(result.Cliques)
	}
	result.Unattained = whole.RunsOff(t)
	if result.Maximize {
		result.CPP = Interval{Lower: -result.CPP.Upper, Upper: -result.CPP.Lower}
	}
	if result.Equivalence == ProvedGap {
		if culprit := r.blame(); culprit >= 0 {
			result.Blame = &culprit
		}
	}
	result.Message = message(result, whole)
	result.Reason = r.reason(result, whole)
	return result
}

// withdrawCliques leaves the cliques their nodes alone. Which of them misled the whole is not known.
func withdrawCliques(cliques []CliqueResult) {
	for c, was := range cliques {
		cliques[c] = CliqueResult{
			Nodes: was.Nodes, Separator: was.Separator, Eta: unknown, Rules: []string{},
			CPP: Interval{unknown, unknown}, QOP: Interval{unknown, unknown}, Equivalence: Undecided,
		}
	}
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

func (r words) cliqueResults() []CliqueResult {
	results := make([]CliqueResult, len(r.Outcomes))
	parallel.Ranges(len(results), func(from, to int) { r.fillResults(results, from, to) })
	return results
}

func (r words) fillResults(results []CliqueResult, from, to int) {
	size := 0
	for c := from; c < to; c++ {
		size += len(r.Tree.Cliques[c].Nodes)
	}
	nodes := make([]int, 0, size)
	for c := from; c < to; c++ {
		clique, out := &r.Tree.Cliques[c], &r.Outcomes[c]
		start := len(nodes)
		nodes = appendNumbered(nodes, clique.Nodes)
		results[c] = CliqueResult{
			Nodes: nodes[start:len(nodes):len(nodes)], Separator: clique.Separator + 1,
			Eta: valueOf(out.Etas[bracket.DNN].One), Rules: out.Rules.Names(),
			CPP: intervalOf(out.Etas[bracket.CPP]), QOP: intervalOf(out.Etas[bracket.QOP]),
			Equivalence: Equivalence(out.Equivalence()), Method: out.Method,
		}
		if results[c].Equivalence == ProvedGap {
			results[c].Reason = r.cliqueReason(c)
		}
	}
}
