package tolerance

// The thresholds of package exact. They steer guesses, each of which is then checked in rationals.
const (
	// ExactCloseness is how far an entry of a rational point may lie from its guide, relative to the
	// guide's largest. Further off, it is another point than the one reported.
	ExactCloseness = 1e-5
	// ExactFineNoise is the share of the largest entry that is first tried as zero: what a polished point leaves.
	ExactFineNoise = 1e-9
	// ExactCoarseNoise is tried next: what an interior-point iterate leaves.
	ExactCoarseNoise = 1e-6
	// ExactFraction is the relative distance within which an entry is taken for a short fraction.
	ExactFraction = 1e-12
	// ExactLooksRational is the rounding that a computed value may carry and still look like a fraction.
	ExactLooksRational = 1e-13
	// ExactRay is the coarsest rounding of a direction, and the share of its terms that a slope must
	// reach if it is taken at a point that is feasible only within a tolerance.
	ExactRay = 1e-3
)
