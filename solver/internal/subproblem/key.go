package subproblem

import (
	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/memo"
)

// WriteKey appends all that the first round reads of the clique in hand: the run's settings, the
// clique's own problem, and its children's values.
func (w *Worker) WriteKey(k *memo.Key) {
	k.Ints(int(w.Round.Relaxing), int(w.Round.Presearching), w.clique.Separator)
	k.Flags(w.CrossCheck, w.Listener != nil, w.detailed(), w.Problem.N <= SparseOnly, w.AllowsUnverified())
	var own clique.Problem
	k.Entries(w.Tree.Sparse(w.index, &own))
	k.Constraints(&own)
	k.Ints(len(w.children))
	for _, below := range w.children {
		k.Ints(below.node)
		k.Flags(below.Exact)
		for _, eta := range below.Etas {
			k.Floats(eta.One.Lower, eta.One.Upper, eta.Zero.Lower, eta.Zero.Upper, eta.Error)
		}
	}
}
