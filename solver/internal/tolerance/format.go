package tolerance

// The thresholds of package format.
const (
	// EchelonCancellation is the relative size below which a difference of two rows' entries is taken
	// for rounding, when the SDPA export removes dependent rows.
	EchelonCancellation = 1e-12
	// FloatsApart is the relative distance from which the floats of two written numbers show their
	// order without the exact values. It is far above the rounding of one expression.
	FloatsApart = 1e-9
)
