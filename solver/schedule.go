package solver

import (
	"context"
	"fmt"
	"runtime/debug"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"cliquelab/solver/pause"
)

// progressSteps is the most calls that OnProgress gets in a run.
const progressSteps = 1000

// A batch of leaves is at most largestBatch long, and leaves each worker leastBatches of them to even out the load.
const largestBatch, leastBatches = 64, 64

// leavesToRoot visits each clique of the round after its children. Workers take leaves in turn, and the one
// that finishes a clique's last child goes on to the clique, so there is no queue. It visits every
// clique even after ctx has ended: visit decides what is still worth doing.
func (r *run) leavesToRoot(ctx context.Context, visit func(*worker, context.Context, int)) error {
	cliques := r.tree.Cliques
	waiting := make([]atomic.Int32, len(cliques))
	var leaves []int
	for c := range cliques {
		if parent := cliques[c].Parent; r.round.visits(c) && parent >= 0 {
			waiting[parent].Add(1)
		}
		if r.round.visits(c) && waiting[c].Load() == 0 {
			leaves = append(leaves, c)
		}
	}

	// Neighbouring leaves share cache lines and parents, so a worker takes a batch of them.
	count := int64(len(leaves))
	batch := max(1, min(count/int64(r.options.Threads)/leastBatches, largestBatch))
	var taken atomic.Int64
	solved := r.progressCounter()
	group, ctx := errgroup.WithContext(ctx)
	ctx = pause.Keep(ctx)
	work := func() error {
		w := &worker{run: r}
		for from := taken.Add(batch) - batch; from < count; from = taken.Add(batch) - batch {
			for _, c := range leaves[from:min(from+batch, count)] {
				for {
					visit(w, ctx, c)
					solved()
					if c = cliques[c].Parent; c < 0 || !r.round.visits(c) || waiting[c].Add(-1) > 0 {
						break
					}
				}
			}
		}
		return nil
	}
	for range min(r.options.Threads, len(leaves)) {
		group.Go(func() error { return contain(work) })
	}
	return group.Wait()
}

// contain turns a panic into an error. On a goroutine of the solver's own, no caller could.
func contain(work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("internal fault in the solver: %v\n%s", cause, debug.Stack())
		}
	}()
	return work()
}

// progressCounter returns the function to call after each clique.
func (r *run) progressCounter() func() {
	report := r.options.OnProgress
	if report == nil || r.round.number > 0 {
		return func() {}
	}
	var (
		mu    sync.Mutex
		done  int
		total = len(r.tree.Cliques)
	)
	report(0, total)
	return func() {
		mu.Lock()
		defer mu.Unlock()
		if done++; done%(total/progressSteps+1) == 0 || done == total {
			report(done, total)
		}
	}
}
