package tolerance

// The thresholds of the gate.
const (
	// IllScaled is the ratio between two numbers of a model, 1 among them, from which floating point alone
	// is not trusted. Lifting squares it, and 1e6 is where Agreement no longer sees the smaller number.
	IllScaled = 1e3

	// Cancelling is the ratio of an objective's terms to its value from which a bound cannot be expected to
	// close. The engines charge up to 1e-12 of the terms for rounding, which is then Agreement of the value.
	Cancelling = 1e6

	// FarCentre is the size from which the second solve moves a coordinate to 0. Its square costs four digits.
	FarCentre = 100

	// ProbeReach is how many times the size of its point the probe goes along an axis that nothing bounds.
	// The other coordinates are then noise beside it, and the direction can be read as a ray.
	ProbeReach = 1e10
)
