// Package rules tests a clique against the sufficient conditions under which its QOP, its CPP and
// its DNN have the same value. The result numbers are those of Kim, Kojima and Toh (2020).
package rules

import (
	"context"
	"slices"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/qop"
)

// Answer is what is known of a question.
type Answer uint8

// A rule relies on Yes alone.
const (
	Unsure Answer = iota
	Yes
	No
)

// Facts is what the solver has shown of the clique's QOP. Only Burer reads it.
type Facts struct {
	// Feasible says whether some x with the separator at 1 meets the constraints. It is not read if
	// there is no separator, since x = 0 is then feasible.
	Feasible Answer
	// NonnegativeAtZero says whether x'Qx >= 0 for every feasible x with the separator at 0.
	NonnegativeAtZero Answer
}

// Set is a set of rules.
type Set uint8

// The rules, in the order of Names and Explain.
const (
	Small Set = 1 << iota
	Burer
	Convex
	LP
	Sign
)

// rule holds when none of its conditions finds a fault.
type rule struct {
	name       string
	gives      conclusion
	conditions []condition
}

// conclusion says which of the three values a rule makes equal.
type conclusion uint8

const (
	cppIsDNN conclusion = 1 << iota
	qopIsCPP
	allEqual = cppIsDNN | qopIsCPP
)

func (e conclusion) String() string {
	return [...]string{cppIsDNN: "cpp = dnn", qopIsCPP: "qop = cpp", allEqual: "qop = cpp = dnn"}[e]
}

type condition struct {
	text string
	test func(*view) fault
}

// all has the rule 1<<i at index i.
var all = [...]rule{small, burer, convex, lp, sign}

const every Set = 1<<len(all) - 1

var names, given = func() (bySet [every + 1][]string, gives [every + 1]conclusion) {
	for s := range bySet {
		list := []string{}
		for i, r := range all {
			if s&(1<<i) != 0 {
				list = append(list, r.name)
				gives[s] |= r.gives
			}
		}
		bySet[s] = slices.Clip(list)
	}
	return bySet, gives
}()

// Has reports whether s holds every rule of other.
func (s Set) Has(other Set) bool { return s&other == other }

// Names returns the rules' names, never nil. The slice is shared: do not change it.
func (s Set) Names() []string { return names[s] }

// CPPIsDNN reports whether some rule of s gives cpp = dnn.
func (s Set) CPPIsDNN() bool { return given[s]&cppIsDNN != 0 }

// QOPIsCPP reports whether some rule of s gives qop = cpp.
func (s Set) QOPIsCPP() bool { return given[s]&qopIsCPP != 0 }

// Exact reports whether the rules of s make all three values equal.
func (s Set) Exact() bool { return s.CPPIsDNN() && s.QOPIsCPP() }

// Holding returns the rules that hold for p. It reuses its storage from call to call.
// Once ctx has ended it may miss some.
func Holding(ctx context.Context, p *clique.Problem, f Facts) Set {
	v := newView(ctx, p, f)
	defer v.release()
	return v.holding(every)
}

// Sparse is what the rules need of a block too large to write densely.
type Sparse struct {
	Objective []qop.Entry
	// IsPSD reports whether a matrix, which has no entry in the separator's row, has been shown PSD.
	IsPSD func([]qop.Entry) bool
}

// HoldingSparse is Holding for a p without Q. It forms no dense matrix, so it leaves out Burer, and
// Convex where there is a quadratic equality.
func HoldingSparse(ctx context.Context, p *clique.Problem, sparse Sparse) Set {
	v := newView(ctx, p, Facts{})
	defer v.release()
	v.sparse = &sparse
	return v.holding(Small | Convex | LP | Sign)
}

func (v *view) holding(tried Set) (s Set) {
	const slowNodes = 500 // From here even one pass over a dense objective takes a noticeable time.
	if v.p.N > slowNodes && v.dense.Context.Err() != nil {
		return 0
	}
	for i, r := range all {
		if tried.Has(1<<i) && !slices.ContainsFunc(r.conditions, func(c condition) bool { return c.test(v).found() }) {
			s |= 1 << i
		}
	}
	return s
}

// Check is one rule applied to one clique.
type Check struct {
	Name  string
	Holds bool
	// Gives is "cpp = dnn", "qop = cpp" or "qop = cpp = dnn".
	Gives      string
	Conditions []Condition
}

// Condition is one line of a rule's checklist. Detail says why it fails.
type Condition struct {
	Text   string
	Holds  bool
	Detail string
}

// Explain returns the checklists of all the rules; label names a local node.
func Explain(ctx context.Context, p *clique.Problem, f Facts, label func(local int) string) []Check {
	v := newView(ctx, p, f)
	defer v.release()
	checks := make([]Check, len(all))
	for i, r := range all {
		check := Check{Name: r.name, Holds: true, Gives: r.gives.String()}
		for _, c := range r.conditions {
			line := Condition{Text: c.text, Holds: true}
			if fault := c.test(v); fault.found() {
				check.Holds, line.Holds, line.Detail = false, false, fault.describe(v, label)
			}
			check.Conditions = append(check.Conditions, line)
		}
		checks[i] = check
	}
	return checks
}

// Checks returns the checklists of the rules in s, which are known to hold.
func (s Set) Checks() (checks []Check) {
	for i, r := range all {
		if !s.Has(1 << i) {
			continue
		}
		check := Check{Name: r.name, Holds: true, Gives: r.gives.String()}
		for _, c := range r.conditions {
			check.Conditions = append(check.Conditions, Condition{Text: c.text, Holds: true})
		}
		checks = append(checks, check)
	}
	return checks
}
