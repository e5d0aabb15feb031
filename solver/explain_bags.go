package solver

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"cliquelab/solver/internal/bracket"
	"cliquelab/solver/internal/claim"
	"cliquelab/solver/internal/ordinary"
	"cliquelab/solver/internal/tolerance"
)

// bagWords words what a route has shown.
type bagWords struct{ *ordinary.Route }

func (w bagWords) names(variables []int) []string {
	names := make([]string, len(variables))
	for k, v := range variables {
		names[k] = w.Model.Variables[v].Name
	}
	return names
}

// name lists the variables of bag b, such as "{a, b, c}".
func (w bagWords) name(b int) string {
	variables := w.Tree.Bags[b].Variables
	names := w.names(variables[:min(len(variables), mostNamesShown)])
	if more := len(variables) - len(names); more > 0 {
		names = append(names, fmt.Sprintf("… %d more", more))
	}
	return "{" + strings.Join(names, ", ") + "}"
}

func (w bagWords) list() []Bag {
	list := make([]Bag, w.Tree.Len())
	for b, bag := range w.Tree.Bags {
		names := w.names(bag.Variables)
		list[b] = Bag{Variables: names, Separator: names[:bag.Shared:bag.Shared], Parent: bag.Parent}
	}
	return list
}

// withBags adds the tree of bags, if there is one, to the structure event.
func withBags(event Event, route *ordinary.Route) Event {
	if route == nil {
		return event
	}
	s, widest := event.Structure, 0
	s.Bags = bagWords{route}.list()
	for b, bag := range route.Tree.Bags {
		for _, v := range bag.Variables {
			s.Bags[b].Nodes = append(s.Bags[b].Nodes, route.Images[v].Node+1)
		}
		widest = max(widest, bag.Shared)
	}
	size := fmt.Sprintf("%s of at most %s", counted(len(s.Bags), "bag"), counted(route.Tree.Largest(), "variable"))
	if widest > 1 {
		s.BagsText = fmt.Sprintf("The cliques of the variables meet in up to %d of them, so the paper's graph has them in one block; a chordal extension gives a tree of %s.", widest, size)
	} else {
		s.BagsText = fmt.Sprintf("Linear terms and bounds join the variables to the constant, which makes one block of them in the paper's graph; without the constant and the slacks they form a tree of %s.", size)
	}
	return event
}

// addBags completes the Result of a problem that has a tree of bags.
func addBags(result *Result, cliques words, route *ordinary.Route, whole *claim.Claim) {
	if route == nil {
		return
	}
	w, dnn := bagWords{route}, whole.Etas[bracket.DNN]
	result.Bags = w.list()
	if in := intervalOf(dnn); !result.DNN.Known() && (in.Lower.Known() || in.Upper.Known()) {
		if result.DNNRange = &in; result.Maximize {
			in.Lower, in.Upper = -in.Upper, -in.Lower
		}
	}
	if whole.Withdrawn {
		return
	}
	w.addMethods(&result.Methods, whole)
	if route.Leads() && result.Status == Infeasible {
		result.Reason = "One part of the model, which shares no variable with the rest, has no feasible point."
	}
	v := route.Verdict
	if v == nil || whole.X == nil || whole.Contradiction() != "" {
		return
	}
	local := Equivalence(whole.Outcome.Equivalence()) != result.Equivalence
	if result.Equivalence == ProvedGap {
		for b := range v.Gaps {
			result.Bags[b].Gap = true
		}
	}
	switch {
	case route.Leads() || local || v.Rule != "" && result.Equivalence == ByTheorem:
		w.reword(result, whole)
	case result.Equivalence == ProvedGap && len(v.Gaps) > 0:
		result.Reason = "The gap opens " + w.where() + "."
		if result.Blame != nil {
			result.Reason = fmt.Sprintf("The gap opens %s: %s.", w.where(), cliques.causeOfGap(*result.Blame))
		}
	}
}

func (w bagWords) addMethods(methods *Methods, whole *claim.Claim) {
	switch {
	case w.Best.X == nil && !w.Leads():
	case w.Leads() || methods.QOP == notComputed:
		methods.QOP = w.How
	default:
		methods.QOP = w.How + "; " + methods.QOP
	}
	v := w.Verdict
	switch {
	case v == nil || !w.Leads():
		return
	case v.Rule != "":
		methods.DNN = "equal to the QOP by rule"
	case v.Chordal:
		methods.DNN = "one cone for each bag, which binary separators make exact"
	case v.DNN.Lower > -bracket.Inf || len(v.Gaps) > 0:
		methods.DNN = "bracketed by regions of bags"
	}
	if v.Burer {
		methods.CPP = "equal to the QOP by Burer's rule"
	} else if whole.Etas[bracket.CPP].Bound() > -bracket.Inf {
		methods.CPP = "between the DNN and the QOP"
	}
}

// where names the bag with the widest gap, and counts the others.
func (w bagWords) where() string {
	gaps := w.Verdict.Gaps
	widest := slices.MaxFunc(slices.Sorted(maps.Keys(gaps)), func(a, b int) int { return cmp.Compare(gaps[a], gaps[b]) })
	// The search ends soon after the verdict, so the marked bags may not account for all of the gap.
	whole, found := w.Best.Upper-w.Verdict.DNN.Lower, 0.0
	for _, b := range slices.Sorted(maps.Keys(gaps)) {
		found += gaps[b]
	}
	switch complete := found >= (1-tolerance.GapShare)*whole; {
	case len(gaps) == 1 && complete:
		return "at bag " + w.name(widest)
	case len(gaps) == 1:
		return "at bag " + w.name(widest) + " and perhaps at others"
	case complete:
		return fmt.Sprintf("at bag %s and %s", w.name(widest), counted(len(gaps)-1, "other"))
	}
	return fmt.Sprintf("at bag %s and at least %s", w.name(widest), counted(len(gaps)-1, "other"))
}

// reword gives the message and the reason of a verdict that was reached on the bags.
func (w bagWords) reword(result *Result, whole *claim.Claim) {
	v, extreme, ending := w.Verdict, "minimum", ""
	if result.Maximize {
		extreme = "maximum"
	}
	switch result.Equivalence {
	case ByTheorem:
		ending = ", and the QOP, CPP and DNN values agree by theorem: " + v.Rule
		result.Reason = "The three values are equal because " + v.Rule + "."
	case Observed:
		result.Reason = "A feasible point meets the bound of a relaxation on the tree of bags, and the DNN and the CPP lie between the two."
	case ProvedGap:
		ending = ", but the DNN relaxation " + dnnClause(result)
		result.Reason = "Every separator that matters is binary, so one cone for each bag gives the DNN value, and no feasible point reaches it"
		if len(v.Gaps) > 0 {
			ending += ": the gap opens " + w.where()
			result.Reason = "With the rest of the point held, the DNN does better than any feasible point " + w.where()
		}
		if v.Burer {
			result.Reason += "; the CPP equals the QOP by Burer's theorem"
		}
		result.Reason += "."
	case Undecided:
		result.Reason = fmt.Sprintf("Neither equality nor a gap is shown on the tree of bags, because %s.", because(whole, "the bound on the QOP has not met the point"))
	}
	if result.Status == Optimal && ending != "" {
		result.Message = fmt.Sprintf("The %s is %v%s.", extreme, result.Objective, ending)
	}
}

func dnnClause(result *Result) string {
	in := result.DNNRange
	switch {
	case in == nil:
		return "gives " + apart(result.DNN, result.Objective)
	case !in.Lower.Finite():
		return "gives at most " + apart(in.Upper, result.Objective)
	case !in.Upper.Finite():
		return "gives at least " + apart(in.Lower, result.Objective)
	}
	return fmt.Sprintf("gives a value between %s and %s", apart(in.Lower, result.Objective), apart(in.Upper, result.Objective))
}

// apart shows a value with more digits if the usual ones would not tell it from another.
func apart(value, other Value) string {
	if value.String() == other.String() {
		return fmt.Sprintf("%.8g", float64(value))
	}
	return value.String()
}
