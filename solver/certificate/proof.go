package certificate

// Version2 is the version of a certificate that has a [Proof].
const Version2 = 2

// Proof is the body of a certificate of version 2. It is about the model as it was written, with the
// objective negated if that is maximised. Node 1 is the constant, and node i+1 the i-th variable.
//
// A fact is a polynomial known to be nonnegative, or zero. The model's facts, and then those of
// Lemmas, count from 1. Those that hold only within a piece or a case count from -1 down.
type Proof struct {
	// Lemmas add facts that hold at every feasible point.
	Lemmas []Lemma `json:"lemmas,omitempty"`
	// Terms, as in a [Sum], are subtracted from the objective before the bags share it.
	Terms []Entry `json:"terms,omitempty"`
	// Bags stand after their children. The last one's message is the bound, or infeasibility.
	Bags  []Bag  `json:"bags,omitempty"`
	Point *Point `json:"point,omitempty"`
	// Box says that a feasible point lies near Point, which need not be feasible itself.
	Box []Side `json:"box,omitempty"`
	// Ray is a direction from Point along which the objective falls without limit.
	Ray []Term `json:"ray,omitempty"`
	// Matrix is feasible for the DNN relaxation.
	Matrix *Matrix `json:"matrix,omitempty"`
}

// Sum shows that a polynomial is nonnegative: less Terms, it is PSD where the equalities On hold.
type Sum struct {
	// Terms are products of facts: [a, b, v] is v times fact a times fact b.
	Terms []Entry `json:"terms,omitempty"`
	// On lists facts that are linear equalities.
	On []int `json:"on,omitempty"`
}

// Lemma shows by its Sum that Squares and Products add up to at most 0. Each square's form, and then
// each product, becomes a fact that is an equality.
type Lemma struct {
	Squares []Square `json:"squares,omitempty"`
	// Products are written as the terms of a [Sum], with positive weights.
	Products []Entry `json:"products,omitempty"`
	Sum
}

// Square is a positive Weight times the square of a linear Form.
type Square struct {
	Weight Number `json:"weight"`
	Form   []Term `json:"form"`
}

// Bag proves a message: a lower bound on its own cost plus that of the bags below it.
type Bag struct {
	// Owns lists nodes. The bag's cost is the terms with one of them that no earlier bag has taken.
	// The last bag takes all that is left.
	Owns []int `json:"owns,omitempty"`
	// Parent is a later bag, counted from 1. The last bag has none.
	Parent  int     `json:"parent,omitempty"`
	Message []Piece `json:"message"`
}

// Piece says that a feasible point within Ranges costs at least Value or, with Empty, that there is none.
type Piece struct {
	Ranges []Range `json:"ranges,omitempty"`
	Value  []Entry `json:"value,omitempty"`
	Empty  bool    `json:"empty,omitempty"`
	Proof  Step    `json:"proof"`
}

// Range bounds a node. Either end may be absent.
type Range struct {
	Node  int    `json:"node"`
	Lower Number `json:"lower,omitempty"`
	Upper Number `json:"upper,omitempty"`
}

// Step is a node of a branching tree. After its Lemmas it splits into two Cases, or is a leaf.
type Step struct {
	Lemmas []Lemma `json:"lemmas,omitempty"`
	Split  *Split  `json:"split,omitempty"`
	Cases  []Step  `json:"cases,omitempty"`
	// Empty says that the leaf's Sum shows -1 >= 0. Otherwise it shows that the bag's cost, plus a
	// piece of each child's message, is at least the value.
	Empty bool `json:"empty,omitempty"`
	// Pieces chooses that piece for each child, counting from 1. Without it each gives its first.
	Pieces []int `json:"pieces,omitempty"`
	Sum
}

// Split gives two cases that cover the feasible points. With Form alone they are Form >= 0 and
// -Form >= 0. With Whole they are Form >= 0 and -Form - 1 >= 0.
//
// With Fact, that fact is Form times Other. If it is an equality the cases are Form = 0 and Other = 0,
// and if not they are both >= 0 and both <= 0.
type Split struct {
	Form  []Term `json:"form"`
	Whole bool   `json:"whole,omitempty"`
	Fact  int    `json:"fact,omitempty"`
	Other []Term `json:"other,omitempty"`
}

// Side is one dimension of a box: the point may move by s Direction for s from -1 to 1, and the
// equality Fact changes its sign on the way.
type Side struct {
	Fact      int    `json:"fact"`
	Direction []Term `json:"direction"`
}

// Matrix is xx' + Covariance, where x is Mean with 1 at node 1.
type Matrix struct {
	Mean       []Term  `json:"mean,omitempty"`
	Covariance []Entry `json:"covariance,omitempty"`
}
