package tolerance

// The thresholds of package linalg.
const (
	// PivotShare is the least size of a pivot relative to the largest candidate in its row. It leaves
	// room to choose a sparse column, and lets entries grow at most twentyfold in a step.
	PivotShare = 0.05
	// Underflow is a sum of squares so near the end of the normal floats that its root has lost digits.
	Underflow = 1e-280
	// ScalingResidual is the squared residual, in binary exponents, at which the choice of units ends.
	// Units are rounded to powers of two, so more digits would change nothing.
	ScalingResidual = 1e-3
)
