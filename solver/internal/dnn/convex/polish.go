package convex

import (
	"context"
	"math"

	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/tolerance"
)

const (
	polishSteps = 12
	// stiffness multiplies the weights of active constraints in a polish, and divides the others.
	stiffness = 1000
)

// polish guesses the active set of the iterate, solves its optimality conditions to
// rounding, and reports whether the result is certified.
func (s *Solver) polish(ctx context.Context, attempt int) bool {
	// The caps on the weights take turns. A heavy weight drowns the curvature in its rounding; a light
	// one converges slowly on nearly dependent constraints.
	stiffest := [...]float64{tolerance.MostWeight, tolerance.MostStiffness}
	at, trial, limit := &s.at, &s.trial, stiffest[attempt%len(stiffest)]
	copy(trial.u, at.u)
	for c, z := range at.z {
		// Tapia's indicator: of a slack and its multiplier, the one that vanishes fell faster in the
		// last step. Unlike their ratio, it does not depend on units. A trial slack of 0 is active.
		if s.move.slack[c]*z < s.move.z[c]*at.slack[c] {
			trial.slack[c], trial.z[c], s.weight[c] = 0, z, min(z/at.slack[c]*stiffness, limit*max(1, z))
		} else {
			trial.slack[c], trial.z[c], s.weight[c] = at.slack[c], 0, z/at.slack[c]/stiffness
		}
	}
	if !s.refine(ctx) {
		return false
	}
	for c, z := range trial.z {
		if z < tolerance.Doubtful*at.z[c] {
			trial.z[c] = 0
		}
	}
	allowed := tolerance.DirectGap
	if attempt >= len(stiffest) {
		allowed = tolerance.ClosedGap
	}
	return (s.locate(0) || s.locate(tolerance.Rounding)) && s.certify(ctx, allowed)
}

// refine is the proximal method of multipliers on the active set. It needs neither independent
// constraints nor a unique optimum, and stays near the iterate without them. It factors once, and
// again after the first step if a constraint is curved. It returns false only if the context ends.
func (s *Solver) refine(ctx context.Context) bool {
	trial, move := &s.trial, &s.move
	last := math.Inf(1)
	for k := range polishSteps {
		s.program.evaluate(s.value, s.gradient, trial.u, trial.z)
		if (k == 0 || k == 1 && s.program.forms.len() > 1) && !s.factor(ctx, trial.z) {
			return false
		}
		for c, slack := range trial.slack {
			if s.target[c] = 0; slack == 0 {
				s.target[c] = -s.weight[c] * s.value[c]
			}
		}
		s.newton()
		linalg.AddScaled(trial.u, 1, move.u)
		for c, slack := range trial.slack {
			if slack == 0 {
				trial.z[c] += move.z[c]
			}
		}
		length := linalg.MaxAbs(move.u)
		if k > 1 && (length >= last || length < tolerance.Rounding*linalg.MaxAbs(trial.u)) {
			break
		}
		last = length
	}
	return true
}

// locate sets s.x from the trial point, with active nodes and unknowns below snap at exactly zero,
// and reports whether it is feasible.
func (s *Solver) locate(snap float64) bool {
	g, u := &s.program, s.trial.u
	for j, v := range u[:g.n] {
		if math.Abs(v) < snap {
			u[j] = 0
		}
	}
	for c, i := range g.signed {
		if j := g.place[i]; s.tableau.RowOf[i] < 0 && (s.trial.slack[c] == 0 || u[j] < 0) {
			u[j] = 0
		}
	}
	for i := range s.x {
		value, size := g.node(i, u)
		if s.x[i] = value; math.Abs(value) <= tolerance.Rounding*size || value < 0 && !s.model.Free(i) {
			s.x[i] = 0
		}
	}
	return s.model.Feasible(s.x)
}
