// Package rules tests a clique against the sufficient conditions under which its QOP, its CPP and
// its DNN have the same value. The result numbers are those of Kim, Kojima and Toh (2020). The rules
// for an ordinary model on its tree of bags are here too, and their tests stand beside those for a clique.
package rules

import (
	"context"
	"slices"

	"cliquelab/solver/internal/bags"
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
var all = [...]rule{
	// Theorem 3.1: a DNN matrix of order at most 4 is completely positive, and such blocks glue
	// at a nonnegative node. A free node does not count towards the 4, since a factorisation of the
	// other nodes extends to it, but blocks do not glue there: their factors may differ in its sign.
	{"small", cppIsDNN, []condition{
		{"Each block of the clique's aggregated graph has at most 4 nonnegative nodes", largeBlock},
	}},
	// Lemma 2.3. No equality is negative at any x of the cone, so if a sum of matrices xx' is
	// feasible then each x is: a multiple of a feasible point, or a direction that does not improve.
	{"burer", qopIsCPP, []condition{
		continuous,
		{"There is no quadratic inequality", anyInequality},
		{"Every equality is PSD plus nonnegative, as linear and complementarity constraints are", unsplitEquality},
		{"The clique has a feasible point", notFeasible},
		{"The objective is nonnegative on the feasible directions with the separator at 0", negativeAtZero},
	}},
	// Lemma 2.5. With x the separator's column of a feasible X, X - xx' is PSD and zero in the
	// separator's row and column, so x is feasible and no worse than X.
	{"convex", allEqual, []condition{
		continuous,
		{"Without the separator's row and column, the objective is PSD", concaveObjective},
		{"Without the separator's row and column, every inequality is PSD", concaveInequality},
		{"Every equality is PSD, as a linear one is", indefiniteEquality},
	}},
	// Remark 3.2: with diagonal matrices the problem is a linear program in the squares, and
	// x[i] = sqrt(X[i][i]) matches any X.
	{"lp", allEqual, []condition{
		continuous,
		{"The objective is diagonal: it has squares only", crossTermInObjective},
		diagonalEqualities,
		{"Every inequality is diagonal: it has squares only", crossTermInInequalities},
	}},
	// Take x[i] = sqrt(X[i][i]). As X is PSD, X[i][j] <= x[i] x[j], so with no positive entry off
	// the diagonal x is feasible and no worse than X.
	{"sign", allEqual, []condition{
		continuous,
		diagonalEqualities,
		{"The objective has no positive entry off the diagonal", positiveInObjective},
		{"No inequality has a positive entry off the diagonal", positiveInInequalities},
	}},
}

// The conditions that several rules share.
var (
	continuous         = condition{"No variable has to be an integer", integerNode}
	diagonalEqualities = condition{"Every equality is diagonal: it has squares only", crossTermInEqualities}
)

// ExactModel returns, as a clause, why the three values of a feasible model are equal, or "". Like
// [BurerModel] and [BinarySeparators] it reads the user's sparse rows before lifting, and so works at any size.
func ExactModel(ctx context.Context, m *bags.Model, t *bags.Tree) string {
	switch {
	case forest(m, t):
		return "the variables are binary and their graph is a forest, so the products of the bounds describe the convex hull"
	case convexModel(ctx, m):
		return "the objective is convex and every row is linear"
	}
	return ""
}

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
