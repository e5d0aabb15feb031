// Package schedule shares the cliques of one pass of the recursion among goroutines.
package schedule

import (
	"context"
	"iter"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"cliquelab/solver/internal/parallel"
	"cliquelab/solver/internal/recursion"
	"cliquelab/solver/pause"
)

// A batch of leaves is at most largestBatch long, and leaves each thread leastBatches of them to even out the work.
const largestBatch, leastBatches = 64, 64

// Up is recursion.Up on several threads, each with a step of its own. It visits the cliques that are
// chosen, or all if chosen is nil, even after ctx has ended: the step decides what is then worth doing.
// A panic in a step is returned as an error.
func Up[M any](ctx context.Context, tree recursion.Tree, threads int, chosen func(c int) bool,
	passed []M, newStep func(context.Context) recursion.Step[M],
) error {
	if chosen == nil {
		chosen = func(int) bool { return true }
	}
	order, leaves := sharedOrder(tree, threads, chosen)
	group, ctx := errgroup.WithContext(ctx)
	ctx = pause.Keep(ctx)
	for range min(threads, leaves) {
		group.Go(func() error {
			return parallel.Contain(func() error {
				recursion.Up(tree, order, passed, newStep(ctx))
				return nil
			})
		})
	}
	return group.Wait()
}

// sharedOrder yields each chosen clique to one of the goroutines that range over it. They take leaves
// in turn, and the one that finishes a clique's last child goes on to the clique, so there is no queue.
func sharedOrder(tree recursion.Tree, threads int, chosen func(c int) bool) (_ iter.Seq[int], leafCount int) {
	waiting := make([]atomic.Int32, tree.Len())
	var leaves []int
	for c := range waiting {
		if !chosen(c) {
			continue
		}
		if parent := tree.Parent(c); parent >= 0 {
			waiting[parent].Add(1)
		}
		if waiting[c].Load() == 0 {
			leaves = append(leaves, c)
		}
	}
	// Neighbouring leaves share cache lines and parents, so a thread takes a batch of them.
	count := int64(len(leaves))
	batch := max(1, min(count/int64(threads)/leastBatches, largestBatch))
	var taken atomic.Int64
	return func(yield func(int) bool) {
		for from := taken.Add(batch) - batch; from < count; from = taken.Add(batch) - batch {
			for _, c := range leaves[from:min(from+batch, count)] {
				for ready := true; ready; {
					if !yield(c) {
						return
					}
					c = tree.Parent(c)
					ready = c >= 0 && chosen(c) && waiting[c].Add(-1) == 0
				}
			}
		}
	}, len(leaves)
}
