package solver

import (
	"context"
	"time"

	"cliquelab/solver/internal/ordinary"
	"cliquelab/solver/internal/refine"
	"cliquelab/solver/internal/subproblem"
	"cliquelab/solver/internal/tree"
	"cliquelab/solver/qop"
)

// Effort is a forecast of what Solve needs on one thread. Its constants are fitted to measurements,
// which docs/hosting/load.md gives. No forecast can tell how long a search will be.
type Effort struct {
	// Cliques counts the cliques, and Largest the nodes of the largest.
	Cliques, Largest int
	// Time is that of one pass over the cliques, to within a factor of about ten.
	Time time.Duration
	// Problem is the bytes of the problem itself, and Memory those of the pass, the problem included.
	Problem, Memory int64
	// Thread is the bytes that each further thread adds, and Search what a search adds by the time limit.
	Thread, Search int64
}

const (
	// A search keeps up to two trees for each clique, and fills them at searchRate bytes a second.
	searchBytes, searchRate = 200 << 20, 4 << 20
	// A sparse block costs this much for each node, with its share of the factors.
	sparseNodeBytes, sparseNodeTime = 4 << 10, 100 * time.Microsecond
)

// Estimate forecasts a solve from the sizes of the cliques and the number of nonzeros, in the time
// that building the trees of cliques and of bags takes. Of the options it reads TimeLimit.
func Estimate(p *qop.Problem, options Options) (Effort, error) {
	if err := p.Validate(); err != nil {
		return Effort{}, err
	}
	nonzeros := int64(len(p.Objective))
	for _, c := range p.Constraints {
		nonzeros += int64(len(c.Linear) + len(c.Matrix))
	}
	cliqueTree := tree.Build(context.Background(), p)
	cliques := cliqueTree.Cliques
	e := Effort{Cliques: len(cliques), Problem: 200*int64(p.N+len(p.Constraints)) + 48*nonzeros}
	var cells, kept, denseWork int64
	for c := range cliques {
		n := int64(len(cliques[c].Nodes))
		e.Largest = max(e.Largest, int(n))
		e.Thread = max(e.Thread, workspace(n))
		if n <= subproblem.LargestClique {
			m := min(n, subproblem.SparseOnly)
			cells, denseWork = cells+n*n, denseWork+min(2*m*m*m*m+1000*m*m, refine.LeastRelaxing+10*m*m*m)
		} else {
			e.Time += time.Duration(n) * sparseNodeTime
		}
		if n >= subproblem.SparseFrom && n <= subproblem.LargestClique {
			kept += 100 * n * min(n, subproblem.ChordalFrom)
		}
	}
	// Cliques that are nearly empty take the sparse routes.
	filled := min(1, 8*float64(nonzeros)/float64(max(cells, 1)))
	e.Time += time.Duration(filled*float64(denseWork)) + time.Duration(5000*int64(p.N)+200*nonzeros)
	e.Memory = 1<<20 + 2*e.Problem + 1024*int64(len(cliques)) + kept + e.Thread
	// The cliques keep their memory, since they take over where the bags give up.
	spent, bytes, replaces := ordinary.Find(p, cliqueTree).Forecast()
	if replaces {
		e.Time = time.Duration(5000 * int64(p.N))
	}
	e.Time, e.Memory = e.Time+spent, e.Memory+bytes
	e.Search = searchBytes * int64(len(cliques))
	if options.TimeLimit > 0 {
		e.Search = min(e.Search, int64(searchRate*(1+options.TimeLimit.Seconds())))
	}
	return e, nil
}

// workspace is what a worker takes for a clique of n nodes. Each term is an engine's, up to the size
// that it accepts: the Schur complement, the search's relaxations, ADMM, and the clique's own matrices.
func workspace(n int64) int64 {
	if n > subproblem.LargestClique {
		return sparseNodeBytes * n
	}
	square := func(most int64) int64 { return min(n, most) * min(n, most) }
	return min(2*n*n*n*n, 32<<20) + 800*square(subproblem.ChordalFrom) + 160*square(1500) + 40*n*n
}
