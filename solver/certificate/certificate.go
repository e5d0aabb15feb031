// Package certificate states proofs about a quadratic problem and checks them in exact rational
// arithmetic. It imports no engine. docs/certificates.md defines the format.
//
// Nodes and constraints count from 1 throughout, as in files, and node 1 is the constant.
package certificate

// Version is the first version of the format. This package also reads [Version2].
const Version = 1

// Certificate is a proof about a problem. Version 2 has a Proof, about the model as it was written.
// Version 1 has Lemmas, Bound and Point, about the matrix form.
type Certificate struct {
	Version int `json:"version"`
	// Instance is the problem's [Digest], or in version 2 its [ModelDigest]. It catches a mix-up of
	// files; no proof rests on it.
	Instance string `json:"instance,omitempty"`
	// Lemmas prove, in order, that products, nodes and linear rows vanish on the feasible set. If
	// node 1 vanishes, the problem is infeasible.
	Lemmas []Argument `json:"lemmas,omitempty"`
	// Bound starts from the objective, and leaves the lower bound at the position (1, 1).
	Bound *Argument `json:"bound,omitempty"`
	// Point is absent if none is known.
	Point *Point `json:"point,omitempty"`
	// Proof is the whole body in version 2, and absent in version 1.
	Proof *Proof `json:"proof,omitempty"`
}

// Argument writes a quadratic form as a sum of pieces that are nonnegative on the feasible set.
// The form is the sum of Multipliers, plus the objective in a bound. Each block takes a piece out
// of it, and what is left at the end must be nonnegative entry by entry.
type Argument struct {
	Multipliers []Multiplier `json:"multipliers,omitempty"`
	Blocks      []Block      `json:"blocks,omitempty"`
}

// Multiplier adds Value times a constraint to a form. Value is nonnegative for an inequality.
type Multiplier struct {
	// Constraint numbers the problem's constraints, followed by the rows that lemmas have implied.
	Constraint int    `json:"constraint"`
	Value      Number `json:"value"`
	// Times is the node that multiplies a linear row, giving Value x[Times] (a'x). It is 0 for a
	// matrix constraint.
	Times int `json:"times,omitempty"`
}

// Block takes from the form every entry among Nodes, except those with both ends in the separator.
// These entries, plus Multipliers, minus Nonnegative, minus Pass, must be PSD on the null space of
// Rows. Pass is then added to the form. Nodes and products known to vanish count as zero.
type Block struct {
	Nodes []int `json:"nodes"`
	// Shared says how many of the first Nodes are the separator.
	Shared      int          `json:"shared,omitempty"`
	Multipliers []Multiplier `json:"multipliers,omitempty"`
	// Rows are linear constraints, numbered as in [Multiplier].
	Rows []int `json:"rows,omitempty"`
	// Nonnegative is the matrix N. An entry may have either sign where the product vanishes.
	Nonnegative []Entry `json:"nonnegative,omitempty"`
	// Pass is usually the one entry (k, k, eta) for the separator k.
	Pass []Entry `json:"pass,omitempty"`
	// Implies, in a lemma only, lists rows in the span of Rows and of the range of the PSD matrix.
	// They take the next constraint numbers once the lemma is complete.
	Implies [][]Term `json:"implies,omitempty"`
}

// Entry sets both M[I][J] and M[J][I]. In JSON it is [i, j, "value"].
type Entry struct {
	I, J  int
	Value Number
}

// Term is Value times a node. In JSON it is [node, "value"].
type Term struct {
	Node  int
	Value Number
}

// Point gives x clique by clique from the root down, so that no number grows along a path. Node 1
// is 1, and a node that no patch sets is 0.
type Point struct {
	Patches []Patch `json:"patches,omitempty"`
}

// Patch sets x[Node] = Value x[Separator] for each of Values. The separator is node 1, or a node
// that is not free and that no later patch sets.
type Patch struct {
	Separator int    `json:"separator"`
	Values    []Term `json:"values"`
}
