package bags

// Answer is what a method on the tree has shown of a Model's least value.
type Answer struct {
	// Lower is a bound with rounding charged to it, or minus infinity.
	Lower float64
	// X is a feasible point over all the model's variables and Upper its value, or nil and infinity.
	Upper float64
	X     []float64
	// Doubt completes "the tree of bags did not settle it, because ...". It is empty if the two meet.
	Doubt string
}
