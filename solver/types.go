package solver

import (
	"cliquelab/solver/internal/report"
)

// The types of a run's answer and of its events. Their fields and methods are documented in
// cliquelab/solver/internal/report, where the solver's other packages can reach them.
type (
	// Status is what has been shown of the QOP.
	Status = report.Status
	// Equivalence says whether the QOP, CPP and DNN values agree, and on what grounds.
	Equivalence = report.Equivalence
	// Result is the answer, in the user's names, units and sense.
	Result = report.Result
	// CliqueResult is the answer for the subtree of one clique, with its separator at 1 and without the separator's own diagonal entry.
	CliqueResult = report.CliqueResult
	// Methods says in a few words how each value was obtained.
	Methods = report.Methods
	// Interval brackets a value: Lower <= Upper.
	Interval = report.Interval
	// Timing holds what differs from run to run.
	Timing = report.Timing
	// Exact is a point that satisfies every constraint exactly, and its exact value, as fractions such as "-5/3".
	Exact = report.Exact
	// Value is a number that may be infinite or unknown.
	Value = report.Value
	// Point gives each variable its value.
	Point = report.Point
	// EventType tells which fields of an Event are set.
	EventType = report.EventType
	// Event is one step of a run.
	Event = report.Event
	// Structure is the problem's graph and its clique tree.
	Structure = report.Structure
	// Node is one node of the graph.
	Node = report.Node
	// TreeClique places a clique in the clique tree.
	TreeClique = report.TreeClique
	// Subproblem is what a clique solves, once its children's values have reached its diagonal.
	Subproblem = report.Subproblem
	// Monomial is Coef times the product of its one or two Nodes.
	Monomial = report.Monomial
	// Relation says that the sum of Terms is "=" or "<=" zero.
	Relation = report.Relation
	// Iteration is one step of a conic engine.
	Iteration = report.Iteration
	// Solution is a clique's answer with its separator at 1.
	Solution = report.Solution
	// RuleCheck is one exactness rule applied to one clique.
	RuleCheck = report.RuleCheck
	// Condition is one line of a rule's checklist.
	Condition = report.Condition
	// PassedUp is a clique's value reaching the diagonal entry of its separator.
	PassedUp = report.PassedUp
	// Progress is the state of the search, for the whole problem and in the user's sense.
	Progress = report.Progress
	// PassedDown is a clique's point, scaled by the value of its separator.
	PassedDown = report.PassedDown
)

// The statuses of a Result.
const (
	// Optimal: objective and bound agree to 1e-6, relative to max(1, |objective|).
	Optimal = report.Optimal
	// Gap: there is a feasible point, and the bound has not met it.
	Gap        = report.Gap
	Infeasible = report.Infeasible
	Unbounded  = report.Unbounded
	// Unknown: Result.Message says why.
	Unknown = report.Unknown
)

// The verdicts on equivalence.
const (
	// ByTheorem: exactness rules cover every clique that an infeasible DNN does not hold at 0.
	ByTheorem = report.ByTheorem
	// Observed: the rules do not suffice, but the computed values agree.
	Observed = report.Observed
	// ProvedGap: a computed bound on the QOP lies beyond the DNN value.
	ProvedGap = report.ProvedGap
	// Undecided: neither equality nor a gap has been shown.
	Undecided = report.Undecided
)

// A run emits one EventStructure; then for each clique, from the leaves to the root,
// EventCliqueStarted, EventIteration for each step of the engine, EventCliqueSolved,
// EventRuleChecked for each rule, and EventValuePassedUp; then, while a search closes the gap,
// EventProgress; then, if there is a point, one EventSolutionPassedDown for each clique from the
// root to the leaves; and last EventResult.
const (
	EventStructure          = report.EventStructure
	EventCliqueStarted      = report.EventCliqueStarted
	EventIteration          = report.EventIteration
	EventCliqueSolved       = report.EventCliqueSolved
	EventRuleChecked        = report.EventRuleChecked
	EventValuePassedUp      = report.EventValuePassedUp
	EventProgress           = report.EventProgress
	EventSolutionPassedDown = report.EventSolutionPassedDown
	EventResult             = report.EventResult
)
