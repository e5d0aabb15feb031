package solver

// Status is what has been shown of the QOP.
type Status string

// The statuses of a Result.
const (
	// Optimal: objective and bound agree to 1e-6, relative to max(1, |objective|).
	Optimal Status = "optimal"
	// Gap: there is a feasible point, and the bound has not met it.
	Gap        Status = "gap"
	Infeasible Status = "infeasible"
	Unbounded  Status = "unbounded"
	// Unknown: Result.Message says why.
	Unknown Status = "unknown"
)

// Equivalence says whether the QOP, CPP and DNN values agree, and on what grounds.
type Equivalence string

// The verdicts on equivalence.
const (
	// ByTheorem: exactness rules cover every clique that an infeasible DNN does not hold at 0.
	ByTheorem Equivalence = "theorem"
	// Observed: the rules do not suffice, but the computed values agree.
	Observed Equivalence = "observed"
	// ProvedGap: a computed bound on the QOP lies beyond the DNN value.
	ProvedGap Equivalence = "gap"
	// Undecided: neither equality nor a gap has been shown.
	Undecided Equivalence = "unknown"
)

// Result is the answer, in the user's names, units and sense. All but Timing is the same on every
// run and for any number of threads, unless Stopped is set.
type Result struct {
	Version int    `json:"version"`
	Status  Status `json:"status"`
	// Objective is the value of X, the best feasible point.
	Objective Value `json:"objective"`
	// Bound is the best bound on the QOP, computed in floating point and checked exactly only on a small
	// model. Certify proves one.
	Bound       Value          `json:"bound"`
	X           Point          `json:"x"`
	DNN         Value          `json:"dnn"`
	CPP         Interval       `json:"cpp"`
	Equivalence Equivalence    `json:"equivalence"`
	Cliques     []CliqueResult `json:"cliques"`
	// Bags is the tree of the user's own variables, leaves first. It is nil unless it splits a clique.
	Bags []Bag `json:"bags,omitempty"`
	// DNNRange brackets the DNN value of a problem with Bags, where that value itself is not known.
	DNNRange *Interval `json:"dnn_range,omitempty"`
	Message  string    `json:"message"`
	// Reason says in a sentence why the three values agree or differ.
	Reason string `json:"reason"`
	// Blame is the index in Cliques of the clique at which a gap opens.
	Blame    *int    `json:"blame,omitempty"`
	Methods  Methods `json:"methods"`
	Maximize bool    `json:"maximize,omitempty"`
	// Residual is the largest relative violation of the original constraints at X.
	Residual Value `json:"residual"`
	// Exact is X in fractions. It is nil unless they are short and have passed an exact check.
	Exact *Exact `json:"exact,omitempty"`
	// Unattained says that X lies so far out that Objective may be an infimum which no point attains.
	Unattained bool `json:"unattained,omitempty"`
	// Stopped says that the time limit or Options.Stop cut the run short.
	Stopped bool   `json:"stopped,omitempty"`
	Timing  Timing `json:"timing"`
}

// CliqueResult is the answer for the subtree of one clique, with its separator at 1 and without
// the separator's own diagonal entry. Its values are those of the matrix form, which minimises.
type CliqueResult struct {
	// Nodes count from 1, the separator first.
	Nodes []int `json:"nodes"`
	// Separator is 0 for the top clique of a component without node 1.
	Separator int `json:"separator"`
	// Eta is the DNN value.
	Eta Value `json:"eta"`
	// Rules names the exactness rules that hold.
	Rules       []string    `json:"rules"`
	CPP         Interval    `json:"cpp"`
	QOP         Interval    `json:"qop"`
	Equivalence Equivalence `json:"equivalence"`
	// Method names the clique's route, if it is not the usual one.
	Method string `json:"method,omitempty"`
	// Reason says in a sentence why the clique has a gap, if it has one.
	Reason string `json:"reason,omitempty"`
}

// Methods says in a few words how each value of the whole was obtained.
type Methods struct {
	QOP string `json:"qop"`
	CPP string `json:"cpp"`
	DNN string `json:"dnn"`
}

// Interval brackets a value: Lower <= Upper.
type Interval struct {
	Lower Value `json:"lower"`
	Upper Value `json:"upper"`
}

// Timing holds what differs from run to run.
type Timing struct {
	Seconds float64 `json:"seconds"`
	// Reused counts the cliques, and the bags in their place, that came from Options.Memo and needed no work.
	Reused int `json:"reused,omitempty"`
}

// Exact is a point that satisfies every constraint exactly, and its exact value, as fractions such
// as "-5/3". It agrees with Result.X to 1e-6, and is optimal only as far as Result.Bound shows. Each
// number of the problem is read as the short decimal or short fraction that rounds to it.
type Exact struct {
	Objective string            `json:"objective"`
	X         map[string]string `json:"x"`
	// Cliques is nil, or gives for each of Result.Cliques the value of its subtree's best point in
	// the matrix form, at separator = 1. It is "" where that is unknown or long.
	Cliques []string `json:"cliques,omitempty"`
}
