package dnn

// Status says what a solve has shown.
type Status int

// The statuses. Unbounded includes that the problem is feasible.
const (
	Unknown Status = iota
	Optimal
	Infeasible
	Unbounded
)

func (s Status) String() string {
	return [...]string{"unknown", "optimal", "infeasible", "unbounded"}[s]
}

// Options adjusts one solve.
type Options struct {
	// OnIteration, unless nil, hears of every interior-point iteration on the problem itself, and of
	// a thinning sample of ADMM's. Side problems, such as the search for a ray, are silent.
	OnIteration func(Iteration)
	// Lifted skips the closed form of a triangle and the direct route of a convex clique.
	Lifted bool
	// Work bounds the first-order engine, in units of about a nanosecond; 0 is a default.
	Work int64
	// From, unless nil, is an earlier solution of the same problem. If ADMM ran out of work there, it
	// goes on from that point, and Work includes what it has spent.
	From *Solution
}

// Iteration describes one iterate. Number counts from 1. The objectives and Gap, their distance,
// are in the caller's units; the residuals are those of the scaled problem.
type Iteration struct {
	Number                                          int
	Primal, Dual, Gap, PrimalResidual, DualResidual float64
}

// Solution is the result of a solve.
type Solution struct {
	Status Status
	// Value is NaN unless the status is Optimal. A value within its error of zero is exactly 0.
	Value float64
	// Error estimates the absolute error of Value, if the status is Optimal.
	Error float64
	// Bound is a lower bound that holds up to rounding, whatever the status, or minus infinity. An
	// optimum has one close to its value, or none: with a ray of zero cost, no dual point is strictly feasible.
	Bound float64
	// X is N by N, in the caller's units, and the caller owns it. With Unknown it is the best
	// iterate, if there is one.
	X []float64
	// Dimension is the order of the PSD cone after facial reduction.
	Dimension, Iterations int
	// Engine is "interior point", "ADMM", "presolve", "closed form", "convex program" or "linear program".
	Engine string
	// Margin says of Infeasible that errors in the data as large as the feasibility tolerance would not change it.
	Margin bool
	// Reason completes "unknown, because ...".
	Reason string

	paused *pause
}

// The reasons of Unknown.
const (
	tooLarge   = "the clique is too large for its relaxation to be solved whole"
	outOfWork  = "the first-order method used up its allowance before it converged"
	outOfRange = "the clique's numbers are beyond the range of floating point"
	stopped    = "the solve was stopped before it converged"
	stalled    = "the interior-point method stalled short of the accuracy required"
	unstable   = "the relaxation is ill-posed: its computed value changes with the scaling"
	noPoint    = "the solver found neither a feasible point of the relaxation nor a proof that there is none"
	noProof    = "the iterates converged, but no dual bound rules out a better point far away"
	escaping   = "the iterates grow without limit, so the relaxation may be unbounded or may not attain its infimum"
	borderline = "the objective is too nearly flat along a ray to tell whether it is bounded"
)
