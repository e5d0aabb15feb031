package solver

// Where the tree of bags splits a clique, a run also emits, after all the events of the cliques and
// before EventResult, one EventBagPassedUp for each bag from the leaves to the root and then, if there is
// a point, one EventBagPassedDown for each from the root to the leaves. A large clique that the bags
// have solved has no events of its own.
const (
	EventBagPassedUp   EventType = "bag_passed_up"
	EventBagPassedDown EventType = "bag_passed_down"
)

// Bag is a set of the user's own variables in their tree, which leaves out the constant and the slacks.
type Bag struct {
	// Variables has those of Separator first.
	Variables []string `json:"variables"`
	Separator []string `json:"separator"`
	// Parent is the bag above, or -1.
	Parent int `json:"parent"`
	// Nodes gives each variable's node, from 1. Only a Structure has it.
	Nodes []int `json:"nodes,omitempty"`
	// Gap says that a gap between the QOP and the DNN is proved to open here. Only a Result has it.
	Gap bool `json:"gap,omitempty"`
}

// BagStep is what passes between a bag and its parent. Costs are minimised, as in the other events, and
// leave out the terms that have only separator variables. Variables are in the user's units.
type BagStep struct {
	// Index is the bag's place in Structure.Bags and Result.Bags.
	Index int `json:"index"`
	// Kind is "number", "table", "curve", or "none" where there is no exact message.
	Kind string `json:"kind,omitempty"`
	// Value is the subtree's least cost, and Relaxed the relaxation's estimate of it, at Chosen.
	Value   Value `json:"value"`
	Relaxed Value `json:"relaxed"`
	// Chosen is the separator in the best point, if there is one.
	Chosen []Value    `json:"chosen,omitempty"`
	Table  []BagEntry `json:"table,omitempty"`
	// Pieces and Parabola are functions of Variable, with the rest of the separator as in Chosen.
	Variable string     `json:"variable,omitempty"`
	Pieces   []BagPiece `json:"pieces,omitempty"`
	Parabola *Parabola  `json:"parabola,omitempty"`
	// Omitted says that Table or Pieces is too long, or that the bag is not told in full.
	Omitted bool `json:"omitted,omitempty"`
	Gap     bool `json:"gap,omitempty"`
	// Point has the values of the bag's variables, on the way down.
	Point []Value `json:"point,omitempty"`
}

// BagEntry is a line of a table: the subtree's least cost, and the relaxation's estimate of it, where
// the separator is At.
type BagEntry struct {
	At      []Value `json:"at"`
	Cost    Value   `json:"cost"`
	Relaxed Value   `json:"relaxed"`
}

// Parabola is A t² + B t + C.
type Parabola struct {
	A Value `json:"a"`
	B Value `json:"b"`
	C Value `json:"c"`
}

// BagPiece is a Parabola for t from From to To. If those are equal it is an isolated point.
type BagPiece struct {
	From Value `json:"from"`
	To   Value `json:"to"`
	Parabola
}
