package convex

import (
	"context"
	"math"

	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/tolerance"
)

const (
	maxIterations = 200
	// The method gives up after patience iterations that do not halve its error, or after
	// maxPolishes that fail.
	patience    = 25
	maxPolishes = 12
	// firstProduct is the product of each slack and multiplier at the start, relative to the gradient.
	firstProduct = 0.3
	// toBoundary is the share of the way to the boundary that a step takes.
	toBoundary = 0.99
	// Polishing is tried once the relative gap and residuals are below polishFrom, and again whenever
	// the gap has fallen by the factor polishEvery.
	polishEvery = 4
	polishFrom  = tolerance.Slight
)

// point holds the unknowns, and the slack and the multiplier of each constraint.
type point struct{ u, slack, z []float64 }

func (p *point) reset(n, constraints int) {
	p.u, p.slack, p.z = linalg.Zeros(p.u, n+1), linalg.Zeros(p.slack, constraints), linalg.Zeros(p.z, constraints)
}

// interior runs Mehrotra's predictor-corrector method, and reports whether it reached an iterate
// whose polish is certified. That is left in s.x, in the units that the model came in. A step may miss
// a constraint by proximity times the change in its multiplier, which keeps the multipliers in bounds
// where the constraints leave no interior.
func (s *Solver) interior(ctx context.Context, proximity float64) bool {
	s.proximity, s.result.Steps = proximity, s.result.Steps[:0]
	s.start()
	least, progress, polishes, due := math.Inf(1), 0, 0, math.Inf(1)
	for k := 0; k < min(maxIterations, progress+patience) && polishes < maxPolishes; k++ {
		gap, distance := s.measure()
		if ctx.Err() != nil || !(linalg.MaxAbs(s.at.u)+linalg.MaxAbs(s.at.z) < tolerance.Runaway*tolerance.Runaway*tolerance.Runaway) {
			break
		}
		if distance < least/2 {
			least, progress = distance, k
		}
		if distance < polishFrom && gap <= due {
			if s.polish(ctx, polishes) {
				return true
			}
			polishes, due = polishes+1, gap/polishEvery
			s.program.evaluate(s.value, s.gradient, s.at.u, s.at.z)
		}
		if !s.advance(ctx, gap) {
			break
		}
	}
	return false
}

// allocate zeroes the storage of the iterates.
func (s *Solver) allocate() {
	n, m := s.program.n, s.program.constraints()
	s.at.reset(n, m)
	s.trial.reset(n, m)
	s.move.reset(n, m)
	s.value, s.weight, s.target = linalg.Zeros(s.value, m), linalg.Zeros(s.weight, m), linalg.Zeros(s.target, m)
	s.gradient = linalg.Zeros(s.gradient, n+1)
	s.x = linalg.Zeros(s.x, s.model.N)
}

// start chooses a centred point at the scale of the units.
func (s *Solver) start() {
	g, n := &s.program, s.program.n
	s.allocate()
	for _, i := range g.signed {
		if s.tableau.RowOf[i] < 0 {
			s.at.u[g.place[i]] = 1
		}
	}
	s.at.u[n] = 1
	g.evaluate(s.value, s.gradient, s.at.u, s.at.z)
	product := firstProduct * max(1, linalg.MaxAbs(s.gradient[:n]))
	for c, v := range s.value {
		s.at.slack[c] = max(1, math.Abs(v))
		s.at.z[c] = product / s.at.slack[c]
	}
}

// measure evaluates and records the iterate. It returns slack'z, and the largest of the relative
// gap and residuals.
func (s *Solver) measure() (gap, distance float64) {
	at, m := &s.at, &s.model
	objective := s.program.evaluate(s.value, s.gradient, at.u, at.z)
	step := Step{
		Primal:       objective*m.Weight + m.constant,
		Dual:         (objective-linalg.Dot(at.z, s.value))*m.Weight + m.constant,
		DualResidual: linalg.MaxAbs(s.gradient[:s.program.n]) / (1 + linalg.MaxAbs(at.z) + math.Abs(objective)),
	}
	for c, v := range s.value {
		step.PrimalResidual = max(step.PrimalResidual, math.Abs(v-at.slack[c])/(1+at.slack[c]))
	}
	s.result.Steps = append(s.result.Steps, step)
	gap = linalg.Dot(at.slack, at.z)
	return gap, max(gap/(1+math.Abs(objective)), step.PrimalResidual, step.DualResidual)
}

// factor factors the Lagrangian's Hessian plus J' diag(weight) J.
func (s *Solver) factor(ctx context.Context, z []float64) bool {
	s.program.lagrangianHessian(&s.matrix, z)
	for c, w := range s.weight {
		if linalg.Cancelled(ctx, c) {
			return false
		}
		s.matrix.addOuter(s.program.jacobian.at(c), w)
	}
	return s.matrix.factor(ctx)
}

// newton solves H du - J'dz = -gradient with dz = target - weight J du. It leaves du and dz in
// s.move, and J du in its slacks.
func (s *Solver) newton() {
	g, move := &s.program, &s.move
	for j, v := range s.gradient {
		move.u[j] = -v
	}
	move.u[g.n] = 0
	for c, target := range s.target {
		for _, t := range g.jacobian.at(c) {
			move.u[t.Index] += target * t.Coef
		}
	}
	linalg.CholeskySolve(s.matrix.cells, g.n, move.u)
	for c, target := range s.target {
		change := 0.0
		for _, t := range g.jacobian.at(c) {
			change += t.Coef * move.u[t.Index]
		}
		move.slack[c], move.z[c] = change, target-s.weight[c]*change
	}
}

// direction finds the move that makes the slacks equal s.value and adds s.target to slack times z.
// It returns the longest step that keeps both nonnegative.
func (s *Solver) direction() float64 {
	at, move := &s.at, &s.move
	for c, v := range s.value {
		s.target[c] = s.target[c]/(at.slack[c]+s.proximity*at.z[c]) - s.weight[c]*(v-at.slack[c])
	}
	s.newton()
	steepest := 0.0
	for c, v := range s.value {
		move.slack[c] += v - at.slack[c] + s.proximity*move.z[c]
		if -move.slack[c] > steepest*at.slack[c] {
			steepest = -move.slack[c] / at.slack[c]
		}
		if -move.z[c] > steepest*at.z[c] {
			steepest = -move.z[c] / at.z[c]
		}
	}
	return 1 / steepest
}

// advance takes one step from the iterate last evaluated.
func (s *Solver) advance(ctx context.Context, gap float64) bool {
	g, at, move := &s.program, &s.at, &s.move
	for c, z := range at.z {
		s.weight[c], s.target[c] = z/(at.slack[c]+s.proximity*z), -z*at.slack[c]
	}
	if !s.factor(ctx, at.z) {
		return false
	}
	length := min(1, s.direction())
	predicted := 0.0
	for c, z := range at.z {
		predicted += (z + length*move.z[c]) * (at.slack[c] + length*move.slack[c])
	}
	ratio := min(1, predicted/gap)
	centre := ratio * ratio * ratio * gap / float64(len(at.z))

	// The corrector takes in the predictor's second-order terms, as far as the predictor went.
	for c, z := range at.z {
		s.target[c] = centre - z*at.slack[c] - length*move.z[c]*move.slack[c]
	}
	for c := len(g.signed); c < len(at.z); c++ {
		bend := 0.0
		for _, e := range g.forms.at(c - len(g.signed) + 1) {
			bend += e.value * move.u[e.i] * move.u[e.j]
		}
		s.value[c] -= length * length * bend
	}
	step := min(1, toBoundary*s.direction())
	linalg.AddScaled(at.u, step, move.u)
	linalg.AddScaled(at.slack, step, move.slack)
	linalg.AddScaled(at.z, step, move.z)
	return true
}
