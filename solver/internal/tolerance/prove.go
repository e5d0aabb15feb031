package tolerance

// The thresholds of package prove. None bears on soundness: each steers a guess that the checker
// then confirms or refuses in rationals. "Scaled" means relative to the largest term in a frame.
const (
	// ProofWidth is the relative width at which a search for a proof ends. It is within Agreement.
	ProofWidth = 0.8 * Agreement
	// ProofAccuracy is the relative doubt in a relaxation's value that is not worth another frame.
	ProofAccuracy = 5e-8
	// ProofTight is the scaled loss at which a bound is not worth improving in its frame.
	ProofTight = 5e-10
	// ProofPlainly is the share of its distance from the target that a value's doubt may be, for the
	// leaf to be split at once.
	ProofPlainly = 1e-3
	// ProofConverged is the merit up to which an iterate's value stands for the optimum.
	ProofConverged = 1e-7
	// ProofFinestValue is the scaled size below which a value is judged absolutely.
	ProofFinestValue = 1e-2
	// ProofInside is the distance from the cone's boundary that counts as an interior.
	ProofInside = 1e-8
	// ProofVisible is the share of the trace at which a part of an exposing matrix counts as nonzero.
	ProofVisible = 1e-4
	// ProofDependent is the share of a column that may be left by a projection, if it is to be dropped.
	ProofDependent = 1e-11
	// ProofSharp is the relative distance from a simple fraction within which a bound may stand for it.
	ProofSharp = 2e-8
	// ProofCancelled is the share of its terms below which a sum at a solver's point is only noise.
	ProofCancelled = 1e-7
	// ProofBroken is the scaled violation at a relaxation's mean that is worth a split.
	ProofBroken = 1e-9
	// ProofWhole is the distance from one whole value, variance included, that is worth a split.
	ProofWhole = 1e-6
	// ProofJump is the share of a separator's range by which the lower piece of a message reaches past a
	// jump, since a piece's range is closed.
	ProofJump = 1e-9

	// ProofFineMargin is the first scaled margin by which a dual point is kept inside the cone, so that
	// it survives rounding. The others follow; the last two only once no face of the dual has been found.
	ProofFineMargin   = 1e-11
	ProofMiddleMargin = 2e-9
	ProofCoarseMargin = 1e-7
	ProofLastMargin   = 1e-5

	// ProofClearance is the relative margin by which a point clears its inequalities when a quadratic
	// constraint is met by Newton's method.
	ProofClearance = 0x1p-44
	// ProofResidual is what that method leaves of an equality.
	ProofResidual = 0x1p-84
	// ProofBox is the half-width of the box that holds the root: between the two, and far from both.
	ProofBox = 0x1p-72
	// ProofCrossing is the least cosine at which a chord counts as crossing its quadric.
	ProofCrossing = 1e-3
	// ProofSpent is the fall of the squared gradient at which the fit of multipliers ends.
	ProofSpent = 1e-30
)

// The ladders of package prove, each tried in order until a guess is confirmed.
var (
	// ProofSnaps are the relative distances within which a point's entries become simple fractions. The
	// coarse ones recover a point at which two curved constraints touch.
	ProofSnaps = [...]float64{1e-9, 0, 1e-6, 1e-4, 1e-2}
	// ProofRaySnaps are the same for a direction that is read from a far point.
	ProofRaySnaps = [...]float64{1e-6, 1e-3, 0.03, 0.2}
	// ProofReaches are the sizes of the boxes in which a far point is sought.
	ProofReaches = [...]float64{30, 3e3, 1e6, 1e9}
	// ProofShares are the shares of a gap by which a DNN matrix may lie above the relaxation's value.
	ProofShares = [...]float64{1e-4, 0.5}
	// ProofCouplingMargins move the multiplier of a coupling constraint towards convexity.
	ProofCouplingMargins = [...]float64{4e-9, 1e-7, 3e-6, 1e-4, 3e-3, 0.1, 1}
	// ProofSplitMargins lower the diagonal for ADMM, whose dual is less accurate.
	ProofSplitMargins = [...]float64{0, 1e-9, 3e-8, 1e-6, 3e-5, 1e-3}
)
