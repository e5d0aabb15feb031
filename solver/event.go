package solver

// EventType tells which fields of an Event are set.
type EventType string

// A run emits one EventStructure; then for each clique, from the leaves to the root,
// EventCliqueStarted, EventIteration for each step of the engine, EventCliqueSolved,
// EventRuleChecked for each rule, and EventValuePassedUp; then, while a search closes the gap,
// EventProgress; then, if there is a point, one EventSolutionPassedDown for each clique from the
// root to the leaves; and last EventResult.
const (
	EventStructure          EventType = "structure"
	EventCliqueStarted      EventType = "clique_started"
	EventIteration          EventType = "iteration"
	EventCliqueSolved       EventType = "clique_solved"
	EventRuleChecked        EventType = "rule_checked"
	EventValuePassedUp      EventType = "value_passed_up"
	EventProgress           EventType = "progress"
	EventSolutionPassedDown EventType = "solution_passed_down"
	EventResult             EventType = "result"
)

// Event is one step of a run. The order of events does not depend on the number of threads. Nodes
// count from 1. Values are those of the matrix form, which minimises, everywhere but in Progress
// and Result.
type Event struct {
	Seq  int       `json:"seq"`
	Type EventType `json:"type"`
	// Clique indexes Structure.Cliques and Result.Cliques; it is -1 for an event of the whole problem.
	Clique int `json:"clique"`
	// Text tells the step in a sentence.
	Text string `json:"text,omitempty"`

	Structure  *Structure  `json:"structure,omitempty"`
	Subproblem *Subproblem `json:"subproblem,omitempty"`
	Iteration  *Iteration  `json:"iteration,omitempty"`
	Solution   *Solution   `json:"solution,omitempty"`
	Rule       *RuleCheck  `json:"rule,omitempty"`
	Up         *PassedUp   `json:"up,omitempty"`
	Progress   *Progress   `json:"progress,omitempty"`
	Down       *PassedDown `json:"down,omitempty"`
	Bag        *BagStep    `json:"bag,omitempty"`
	Result     *Result     `json:"result,omitempty"`
}

// Structure is the problem's graph and its clique tree.
type Structure struct {
	Name string `json:"name,omitempty"`
	// Maximize says that the matrix form minimises the negative of the user's objective.
	Maximize bool `json:"maximize,omitempty"`
	// Nodes[0] is node 1, the constant.
	Nodes []Node `json:"nodes"`
	// Aggregated holds the edges of the aggregated graph, Correlative those that the correlative
	// graph adds, and Fill those that the smallest block-clique extension adds in turn.
	Aggregated  [][2]int `json:"aggregated"`
	Correlative [][2]int `json:"correlative"`
	Fill        [][2]int `json:"fill"`
	// EdgesOmitted says that the edges of the largest cliques were too many to list.
	EdgesOmitted bool `json:"edgesOmitted,omitempty"`
	// Cliques stand in the order of solving: each after all those below it.
	Cliques []TreeClique `json:"cliques"`
	// Bags is as in Result, and BagsText says in a sentence why it differs from Cliques.
	Bags     []Bag  `json:"bags,omitempty"`
	BagsText string `json:"bagsText,omitempty"`
}

// Node is one node of the graph.
type Node struct {
	Label   string `json:"label"`
	Free    bool   `json:"free,omitempty"`
	Integer bool   `json:"integer,omitempty"`
	Slack   bool   `json:"slack,omitempty"`
}

// TreeClique places a clique in the clique tree.
type TreeClique struct {
	// Nodes has the separator first and the others in increasing order. Every vector and matrix in
	// the clique's events follows this order.
	Nodes []int `json:"nodes"`
	// Separator is 0 for the top clique of a component without node 1.
	Separator int `json:"separator"`
	// Parent is the clique above, or -1 if the separator is node 1 or there is none.
	Parent int `json:"parent"`
}

// Subproblem is what a clique solves, once its children's values have reached its diagonal. Its
// terms are left out if the clique is too large to read.
type Subproblem struct {
	Objective   []Monomial `json:"objective"`
	Constraints []Relation `json:"constraints"`
	Omitted     bool       `json:"omitted,omitempty"`
}

// Monomial is Coef times the product of its one or two Nodes.
type Monomial struct {
	Coef  Value `json:"coef"`
	Nodes []int `json:"nodes"`
}

// Relation says that the sum of Terms is "=" or "<=" zero.
type Relation struct {
	Terms []Monomial `json:"terms"`
	Sense string     `json:"sense"`
}

// Iteration is one step of a conic engine.
type Iteration struct {
	Number         int   `json:"number"`
	Primal         Value `json:"primal"`
	Dual           Value `json:"dual"`
	Gap            Value `json:"gap"`
	PrimalResidual Value `json:"primalResidual"`
	DualResidual   Value `json:"dualResidual"`
}

// Solution is a clique's answer with its separator at 1.
type Solution struct {
	// Eta is the DNN value: "inf" if infeasible, "-inf" if unbounded.
	Eta Value `json:"eta"`
	// EtaZero is the DNN value with the separator at 0: either 0 or "-inf".
	EtaZero    Value  `json:"etaZero"`
	Engine     string `json:"engine,omitempty"`
	Iterations int    `json:"iterations"`
	// Dimension is the order of the PSD cone that facial reduction left.
	Dimension int `json:"dimension"`
	// Matrix is the DNN solution, left out if there is none or it is too large to draw.
	Matrix [][]Value `json:"matrix,omitempty"`
	// Point is the best feasible x found for the clique, if any.
	Point []Value `json:"point,omitempty"`
}

// RuleCheck is one exactness rule applied to one clique.
type RuleCheck struct {
	// Name is "small", "burer", "convex", "lp" or "sign".
	Name  string `json:"name"`
	Holds bool   `json:"holds"`
	// Gives is "cpp = dnn", "qop = cpp" or "qop = cpp = dnn".
	Gives      string      `json:"gives"`
	Conditions []Condition `json:"conditions"`
}

// Condition is one line of a rule's checklist. Detail says why it fails.
type Condition struct {
	Text   string `json:"text"`
	Holds  bool   `json:"holds"`
	Detail string `json:"detail,omitempty"`
}

// PassedUp is a clique's value reaching the diagonal entry of its separator.
type PassedUp struct {
	// Separator is 0 if the clique has none.
	Separator int   `json:"separator"`
	Eta       Value `json:"eta"`
	// Effect is "add", "force_zero", "unbounded" or "unknown".
	Effect string `json:"effect"`
	// Before and After are the separator's diagonal entry.
	Before Value `json:"before"`
	After  Value `json:"after"`
}

// Progress is the state of the search, for the whole problem and in the user's sense.
type Progress struct {
	// Objective is the value of the best point so far, and Bound the best computed bound.
	Objective Value `json:"objective"`
	Bound     Value `json:"bound"`
	// Nodes counts the regions that branch and bound has visited, in all cliques.
	Nodes int `json:"nodes"`
	// Open counts the cliques that are still being searched.
	Open int `json:"open"`
}

// PassedDown is a clique's point, scaled by the value of its separator.
type PassedDown struct {
	Scale Value   `json:"scale"`
	Point []Value `json:"point"`
}
