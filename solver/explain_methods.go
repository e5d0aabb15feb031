package solver

import (
	"cmp"
	"slices"
	"strings"

	"cliquelab/solver/internal/bracket"
	"cliquelab/solver/internal/claim"
	"cliquelab/solver/internal/rules"
	"cliquelab/solver/internal/subproblem"
)

const notComputed, byGate = "not computed", "the final check"

// methods captions the three values. An engine's name is true of the whole if it served any clique, but a
// relation between two values is stated only if it holds for the whole.
func (r words) methods(whole *claim.Claim) Methods {
	caption := func(cone int, of func(*claim.Claim) string) string {
		if whole.Etas[cone].One == bracket.Anything {
			return notComputed
		}
		switch method := of(whole); {
		case whole.Withdrawn && whole.Etas[cone].Bound() == -bracket.Inf && whole.X != nil:
			return "a feasible point (one side only)"
		case whole.Withdrawn, whole.ByGate && cone == bracket.QOP && method == "":
			return byGate
		case whole.ByGate && cone == bracket.QOP:
			return method + "; " + byGate
		case whole.Recentred && cone != bracket.CPP:
			return strings.TrimPrefix(method+"; a second solve centred at the point", "; ")
		default:
			return cmp.Or(method, notComputed)
		}
	}
	return Methods{QOP: caption(bracket.QOP, r.qopMethod), CPP: caption(bracket.CPP, r.cppMethod), DNN: caption(bracket.DNN, r.dnnMethod)}
}

func (r words) dnnMethod(whole *claim.Claim) string {
	engines := strings.Join(r.Used(bracket.DNN), "; ")
	switch eta := whole.Etas[bracket.DNN]; {
	case eta.Settled() && eta.One.Upper == -bracket.Inf && engines == "":
		return "unbounded with the QOP"
	case eta.Settled():
		return cmp.Or(engines, "between a bound and a point")
	case engines != "" && eta.Bound() > -bracket.Inf:
		return engines + " (a bound only)"
	}
	return ""
}

func (r words) qopMethod(whole *claim.Claim) string {
	relaxed, best := whole.Etas[bracket.DNN], whole.Etas[bracket.QOP]
	switch {
	case best.One.Upper == -bracket.Inf:
		return "feasible points that improve without limit"
	case relaxed.One.Lower == bracket.Inf && !r.CrossCheck:
		return subproblem.ByInfeasibleDNN
	}
	verdict := Equivalence(whole.Equivalence())
	met := whole.X != nil && (verdict == ByTheorem || verdict == Observed)
	used := r.Used(bracket.QOP)
	kept := slices.DeleteFunc(slices.Clone(used), func(method string) bool {
		return method == subproblem.ByInfeasibleDNN || method == subproblem.ByMeeting && !met
	})
	if len(kept) < len(used) && (!met || len(kept) == 0) && len(r.Outcomes) > 1 {
		kept = append(kept, "the relaxations of single cliques")
	}
	return strings.Join(kept, "; ")
}

func (r words) cppMethod(whole *claim.Claim) string {
	relaxed, hull, best := whole.Etas[bracket.DNN], whole.Etas[bracket.CPP], whole.Etas[bracket.QOP]
	used := r.Used(bracket.CPP)
	everywhere := func(gives func(rules.Set) bool) bool {
		return !slices.ContainsFunc(r.Outcomes, func(out subproblem.Outcome) bool { return !gives(out.Rules) })
	}
	equals := func(other bracket.Eta) bool {
		return bracket.Agree(hull.Bound(), other.Bound()) && bracket.Agree(hull.One.Upper, other.One.Upper)
	}
	const between = "between the DNN and the QOP"
	switch {
	case r.CrossCheck:
		return strings.Join(used, "; ")
	case equals(relaxed) && equals(best) && Equivalence(whole.Equivalence()) != ProvedGap:
		return between
	case equals(relaxed) && everywhere(rules.Set.CPPIsDNN):
		return "equal to the DNN by rule"
	case equals(best) && everywhere(rules.Set.QOPIsCPP):
		return "equal to the QOP by rule"
	case slices.Contains(used, subproblem.ByColumns):
		return subproblem.ByColumns
	case len(r.Outcomes) == 1 || bracket.Agree(hull.Bound(), relaxed.Bound()) && bracket.Agree(hull.One.Upper, best.One.Upper):
		return between
	}
	return "clique by clique, from the DNN or the QOP of each"
}
