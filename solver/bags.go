package solver

import (
	"cliquelab/solver/internal/ordinary"
	"cliquelab/solver/internal/report"
)

// The types that tell of the tree of bags.
type (
	// Bag is a set of the user's own variables in their tree, which leaves out the constant and the slacks.
	Bag = report.Bag
	// BagStep is what passes between a bag and its parent.
	BagStep = report.BagStep
	// BagEntry is a line of a table that a bag passes up.
	BagEntry = report.BagEntry
	// BagPiece is a piece of a curve that a bag passes up.
	BagPiece = report.BagPiece
	// Parabola is A t² + B t + C.
	Parabola = report.Parabola
)

// Where the tree of bags splits a clique, a run also emits, after all the events of the cliques and
// before EventResult, one EventBagPassedUp for each bag from the leaves to the root and then, if there is
// a point, one EventBagPassedDown for each from the root to the leaves. A large clique that the bags
// have solved has no events of its own.
const (
	EventBagPassedUp   = report.EventBagPassedUp
	EventBagPassedDown = report.EventBagPassedDown
)

func (o Options) forBags() ordinary.Options {
	return ordinary.Options{Threads: o.threads(), Memo: o.cache(), Parabolas: o.OnEvent != nil}
}
