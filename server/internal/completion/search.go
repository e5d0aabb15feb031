package completion

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// No formula completes a block that is not a clique. Alternating projections propose either its
// missing entries or a separating matrix, and exact arithmetic judges both.

const (
	largestSearched  = 24
	projectionRounds = 400
	// mostChecked bounds the maximal cliques that are tested one by one.
	mostChecked = 5000
)

// fillBlocks completes the blocks that are not cliques. If it cannot, it returns the answer to give.
func (p *partial) fillBlocks(ctx context.Context, blocks []*block) (stop *Matrix, err error) {
	if len(blocks) == 0 {
		return nil, nil
	}
	cliques, omitted, err := maximalCliques(ctx, p.graph, mostChecked)
	if err != nil {
		return nil, err
	}
	for _, nodes := range cliques {
		if failure, err := p.check(ctx, &block{nodes: nodes, exact: p.on(nodes)}); err != nil || failure != nil {
			return p.notDNN(failure), err
		}
	}
	premise := "Every clique is DNN"
	if omitted {
		premise = fmt.Sprintf("The first %d cliques are DNN", mostChecked)
	}
	for _, b := range blocks {
		name := set(p.labels, b.nodes)
		why := fmt.Sprintf("it has more than the %d nodes that are searched", largestSearched)
		if len(b.nodes) <= largestSearched {
			why = "a search found neither its missing entries nor a proof that there are none"
			if failure := p.search(ctx, b); failure != nil {
				return failed(p.labels, "impossible", fmt.Sprintf("%s, yet there is no DNN completion: the block %s is not a clique, and nothing fits its missing entries.", premise, name), failure), nil
			}
		}
		if b.exact == nil && stop == nil {
			stop = failed(p.labels, "unknown", fmt.Sprintf("%s, but that promises a completion only on a block-clique graph. The block %s is not a clique, and %s.", premise, name, why), nil)
		}
	}
	return stop, ctx.Err()
}

// search sets b.exact, or returns a proof that it cannot be set, or does neither.
func (p *partial) search(ctx context.Context, b *block) *Failure {
	given := p.on(b.nodes)
	n := len(given)
	// Powers of ten bring the diagonal near 1, and keep decimals short.
	unit := make([]*big.Rat, n)
	for i := range unit {
		unit[i] = one
		if size := toFloat(given[i][i]); size > 0 {
			unit[i], _ = new(big.Rat).SetString(fmt.Sprintf("1e%d", int(math.Round(math.Log10(size)/2))))
		}
	}
	scaled := newSymmetric(n, func(i, j int) float64 {
		if given[i][j] == nil {
			return 0
		}
		return toFloat(quo(given[i][j], mul(unit[i], unit[j])))
	})
	for _, margin := range []float64{1e-1, 1e-2, 1e-4, 0} {
		x, nearest := project(ctx, scaled, given, margin)
		for _, places := range []int{0, 1, 2, 3, 6} {
			if b.fill(ctx, given, func(i, j int) *big.Rat { return mul(rounded(x.At(i, j), places), mul(unit[i], unit[j])) }) {
				return nil
			}
		}
		if margin > 0 {
			continue
		}
		// A singular completion has to be hit exactly, so try the simplest fractions nearby.
		if b.fill(ctx, given, func(i, j int) *big.Rat { return mul(simplest(x.At(i, j)), mul(unit[i], unit[j])) }) {
			return nil
		}
		gap := newSymmetric(n, func(i, j int) float64 { return nearest.At(i, j) - x.At(i, j) })
		if w, value := separate(ctx, given, gap, unit); w != nil {
			failure := &Failure{Nodes: numbered(b.nodes), Kind: "separated", Value: value.RatString(), Text: fmt.Sprintf(
				"W is positive semidefinite, so a completion X has ⟨W, X⟩ ≥ 0. But the given entries contribute %s, and W is at most 0 at the others.", readable(value))}
			for _, row := range w {
				failure.Matrix = append(failure.Matrix, fractions(row))
			}
			return failure
		}
	}
	return nil
}

// project alternates between the matrices with eigenvalues of at least margin and the nonnegative
// ones that agree with start where given. It returns the last of the second kind, and of the first.
func project(ctx context.Context, start *mat.SymDense, given rational, margin float64) (x, nearest *mat.SymDense) {
	n := len(given)
	x, nearest = newSymmetric(n, start.At), mat.NewSymDense(n, nil)
	for round, moved := 0, 1.0; round < projectionRounds && moved > 1e-12 && ctx.Err() == nil; round++ {
		nearest.Zero()
		if r := root(x, margin, 0); r != nil {
			nearest.SymOuterK(1, r)
		}
		moved = 0
		for i := range n {
			for j := range i {
				if v := max(0, nearest.At(i, j)); given[i][j] == nil {
					moved = max(moved, math.Abs(v-x.At(i, j)))
					x.SetSym(i, j, v)
				}
			}
		}
	}
	return x, nearest
}

// fill keeps the proposed entries, which are nonnegative, if they make the block DNN.
func (b *block) fill(ctx context.Context, given rational, propose func(i, j int) *big.Rat) bool {
	searched, negative := 0, false
	full := newRational(len(given), func(i, j int) *big.Rat {
		if given[i][j] != nil {
			negative = negative || given[i][j].Sign() < 0
			return given[i][j]
		}
		searched++
		return propose(i, j)
	})
	u, _, _ := full.eliminate(ctx)
	if u == nil || negative {
		return false
	}
	b.exact, b.rank, b.searched = full, u.pivots(), searched
	return true
}

// simplest returns the fraction with the least denominator that is near v.
func simplest(v float64) *big.Rat {
	const mostDenominator, near = 1000, 1e-3
	q := 1.0
	for q < mostDenominator && math.Abs(v*q-math.Round(v*q)) > near*q {
		q++
	}
	return quo(rounded(v*q, 0), rounded(q, 0))
}

// separate rounds the gap between the two sets to a PSD matrix W that is at most 0 where nothing is
// given, and whose product with the given entries is negative. It returns nil if that fails.
func separate(ctx context.Context, given rational, gap *mat.SymDense, unit []*big.Rat) (w rational, value *big.Rat) {
	n, size := len(given), mat.Max(gap)
	if !(size > 0) {
		return nil, nil
	}
	for _, places := range []int{0, 1, 2, 4, 8} {
		short := newRational(n, func(i, j int) *big.Rat {
			if v := gap.At(i, j) / size; given[i][j] != nil || v < 0 {
				return rounded(v, places)
			}
			return zero
		})
		deficit := -slices.Min(append(eigenvalues(short.floats()), 0))
		lift := rounded(math.Ceil(deficit*math.Pow10(places+1))/math.Pow10(places+1), places+1)
		w = newRational(n, func(i, j int) *big.Rat {
			entry := short[i][j]
			if i == j {
				entry = add(entry, lift)
			}
			return quo(entry, mul(unit[i], unit[j]))
		})
		if value = given.inner(w); value.Sign() < 0 {
			if u, _, _ := w.eliminate(ctx); u != nil {
				return w, value
			}
		}
	}
	return nil, nil
}
