package solver

import (
	"slices"
	"strings"
	"sync"
)

// The words of Result.Methods that no engine supplies.
const (
	byMeeting   = "a point that meets the DNN bound"
	byBranching = "branch and bound"
	byRefutal   = "an infeasible DNN"
	bySandwich  = "between the DNN and the QOP"
	byRuleDNN   = "equal to the DNN by rule"
	byRuleQOP   = "equal to the QOP by rule"
	byColumns   = "column generation"
)

type usage struct {
	cone   int
	method string
}

// methodSet collects the methods that a run has used.
type methodSet struct {
	mu   sync.Mutex
	used []usage
}

// note records that a method served a cone. A worker tells the run of each method once.
func (w *worker) note(cone int, method string) {
	use := usage{cone, method}
	if method == "" || slices.Contains(w.noted, use) {
		return
	}
	w.noted = append(w.noted, use)
	w.methods.mu.Lock()
	defer w.methods.mu.Unlock()
	w.methods.used = append(w.methods.used, use)
}

// words lists a cone's methods in an order that does not depend on the threads.
func (m *methodSet) words(cone int) string {
	var list []string
	for _, use := range m.used {
		if use.cone == cone {
			list = append(list, use.method)
		}
	}
	slices.Sort(list)
	return firstOf(strings.Join(slices.Compact(list), "; "), "not computed")
}

func (m *methodSet) result() Methods {
	return Methods{QOP: m.words(coneQOP), CPP: m.words(coneCPP), DNN: m.words(coneDNN)}
}

// noteRoute records the method of a clique that did not take the usual route.
func (w *worker) noteRoute(out *outcome) {
	for cone, value := range out.worths {
		if value.one != nothingKnown && (cone == coneQOP || value.settled()) {
			w.note(cone, out.method)
		}
	}
}
