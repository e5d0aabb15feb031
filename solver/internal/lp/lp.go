// Package lp is the primal simplex method on a dense tableau, with bounded variables, warm starts
// and duals. On a quadratic objective it is a reduced-gradient descent, which the dual method of
// package simplex cannot be. Tolerances are absolute, so the caller scales the problem.
package lp

import (
	"context"
	"math"

	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/scaled"
	"cliquelab/solver/qop"
)

// Status is how a solve ended.
type Status int

const (
	// Stalled means that the iterations or the work ran out, or that rounding errors prevent an answer.
	Stalled Status = iota
	// Optimal means, for Descend, a stationary point.
	Optimal
	// Infeasible comes with a Farkas ray that was checked against the original rows.
	Infeasible
	// Unbounded comes with a feasible point and a Ray.
	Unbounded
	// Cancelled means that the context ended.
	Cancelled
)

// Solver minimises c'x subject to bounds on x and on r = Ax. Variables 0 to n-1 are x, and
// variable n+i is r[i]. It keeps its basis between solves. Call Reset first.
type Solver struct {
	// Work counts arithmetic operations, roughly. Only the caller resets it. A solve stalls once Work
	// has passed Limit, unless that is 0.
	Work, Limit int

	n, m            int
	terms           []qop.Term
	ends            []int
	lower, upper, x []float64

	// x[basic[i]] = sum over j of tableau[i*n+j] x[nonbasic[j]]. A nonbasic variable may lie
	// anywhere between its bounds.
	tableau         []float64
	basic, nonbasic []int
	pivots          int

	// gradient and ray go by variable; reduced and direction by column; farkas by row.
	gradient, ray, reduced, direction, farkas []float64
	pattern                                   []int
	// phaseOne marks phase 1, in which gradient is 1 on a variable above its range and -1 on one below.
	phaseOne bool
}

// Reset starts a problem with n nonnegative variables and no rows.
func (s *Solver) Reset(n int) {
	s.n, s.m, s.pivots = n, 0, 0
	s.terms, s.ends, s.tableau, s.basic = s.terms[:0], append(s.ends[:0], 0), s.tableau[:0], s.basic[:0]
	s.lower, s.upper, s.x = linalg.Zeros(s.lower, n), linalg.Zeros(s.upper, n), linalg.Zeros(s.x, n)
	s.nonbasic, s.reduced, s.direction = linalg.Zeros(s.nonbasic, n), linalg.Zeros(s.reduced, n), linalg.Zeros(s.direction, n)
	for j := range n {
		s.nonbasic[j], s.upper[j] = j, math.Inf(1)
	}
}

// AddRow adds lower <= a'x <= upper and returns the row's variable. It may follow a solve.
func (s *Solver) AddRow(a []qop.Term, lower, upper float64) int {
	s.terms = append(s.terms, a...)
	s.ends = append(s.ends, len(s.terms))
	s.lower, s.upper, s.x = append(s.lower, lower), append(s.upper, upper), append(s.x, 0)

	s.gradient = linalg.Zeros(s.gradient, s.n+s.m)
	for _, t := range a {
		s.gradient[t.Index] += t.Coef
	}
	s.price()
	s.tableau = append(s.tableau, s.reduced...)
	s.basic = append(s.basic, s.n+s.m)
	s.m++
	return s.n + s.m - 1
}

// SetBounds changes the bounds of a variable or a row.
func (s *Solver) SetBounds(variable int, lower, upper float64) {
	s.lower[variable], s.upper[variable] = lower, upper
}

// Start makes the next solve begin as near x as the basis allows.
func (s *Solver) Start(x []float64) {
	copy(s.x[:s.n], x)
	for i := range s.m {
		s.x[s.n+i], _ = linalg.At(s.original(i), s.x)
	}
}

// X returns the current point. The slice is the solver's, as is that of Ray.
func (s *Solver) X() []float64 { return s.x[:s.n] }

// Ray returns, after Unbounded, a direction from X along which the objective falls without limit.
func (s *Solver) Ray() []float64 { return s.ray[:s.n] }

// Duals writes, after Optimal, the optimum's rate of change with the bounds of each row into y.
func (s *Solver) Duals(y []float64) {
	clear(y)
	for j, v := range s.nonbasic {
		if v >= s.n {
			y[v-s.n] = s.reduced[j]
		}
	}
}

// Solve minimises c'x. With a nil c any feasible point will do.
func (s *Solver) Solve(ctx context.Context, c []float64) Status {
	return s.Descend(ctx, nil, c)
}

// Descend finds a stationary point of x'Hx + c'x. It begins at
// the current point, if that is feasible, and never goes uphill from there.
func (s *Solver) Descend(ctx context.Context, h scaled.Form, c []float64) Status {
	s.ray, s.farkas = linalg.Zeros(s.ray, s.n+s.m), linalg.Zeros(s.farkas, s.m)
	for v := range s.x {
		if s.lower[v] > s.upper[v] {
			return Infeasible
		}
	}
	for attempt := range 2 {
		if attempt > 0 || s.pivots > 200+10*s.m {
			s.refactor(ctx)
		}
		status := s.feasible(ctx)
		if status == Optimal {
			status = s.primal(ctx, h, c)
		}
		if status == Infeasible || status == Cancelled || (status != Stalled && s.accurate()) {
			return status
		}
		if s.spent() {
			break
		}
	}
	return Stalled
}

// goesOn reports whether a phase may take another iteration.
func (s *Solver) goesOn(iteration int) bool { return iteration < 500+20*(s.n+s.m) && !s.spent() }

func (s *Solver) spent() bool { return s.Limit > 0 && s.Work > s.Limit }

// cancelled looks at ctx in the first iteration, and then as often as the size of the tableau calls for.
func (s *Solver) cancelled(ctx context.Context, iteration int) bool {
	const large = 1 << 18
	return (iteration%32 == 0 || len(s.tableau) > large) && ctx.Err() != nil
}
