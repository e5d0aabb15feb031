package completion

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const (
	// The whole factor has at most so many columns, and so many entries unless it is one column.
	mostColumns       = 512
	mostFactorEntries = 2_000_000
)

// factorAll factors each block, and glues the factors if there is room.
func (m *Matrix) factorAll(ctx context.Context) error {
	f := factorer{ctx: ctx, work: rotationWork}
	m.whole = factoring{verdict: yes, text: "Every clique is completely positive, so the completion is too. Its factor is too wide to list; each step has that of its clique."}
	for _, b := range m.blocks {
		f.factor(b)
		if err := ctx.Err(); err != nil {
			return err
		}
		if b.verdict != yes && m.whole.verdict != no && m.whole.verdict != b.verdict {
			m.whole = factoring{verdict: b.verdict, text: fmt.Sprintf("The clique %s stands in the way. %s", set(m.outcome.Labels, b.nodes), b.text)}
		}
	}
	if m.whole.verdict != yes {
		return nil
	}
	if m.adopt(independently) {
		m.whole.text = "Every clique is completely positive, and their factors glue at the separators to X = BB' with B ≥ 0."
	} else if m.adopt(inOrder) {
		m.whole.other = true
		m.whole.text = "Every clique is completely positive, so the completion is too. Its factor is too wide to list, so B is that of another completion: BB' agrees on every clique."
	}
	if slices.ContainsFunc(m.blocks, func(b *block) bool { return b.numerical }) {
		m.whole.text += " For a clique of more than 4 nodes this rests on a numerical search, not on a proof."
	}
	return nil
}

func (m *Matrix) tolerance() float64 {
	// Errors at the separators add up along a path.
	if m.graph != nil {
		return 100 * typedTolerance
	}
	return 10 * solvedTolerance
}

// adopt glues the blocks' factors, and keeps the result if it agrees with every block.
func (m *Matrix) adopt(couple coupling) bool {
	n := len(m.owner)
	limit := max(1, min(mostColumns, mostFactorEntries/n))
	var columns [][]float64
	for _, b := range m.blocks {
		var fits bool
		if columns, fits = b.glue(columns, n, couple, limit); !fits {
			return false
		}
	}
	residual := 0.0
	for _, b := range m.blocks {
		residual = max(residual, b.gluedResidual(columns))
	}
	if !(residual <= m.tolerance()) {
		return false
	}
	m.whole.columns, m.whole.residual = append([][]float64{}, columns...), residual
	return true
}

// gluedResidual checks columns over all nodes on this block.
func (b *block) gluedResidual(columns [][]float64) float64 {
	return b.residualOf(columns, func(i int) int { return b.nodes[i] })
}

// piece gives a share of the separator's weight to a column from above and one from below.
type piece struct {
	above, below int
	share        float64
}

// A coupling splits two lists of weights, each of sum 1, into common pieces.
type coupling func(above, below []float64) []piece

// independently pairs every column with every other, which gives Xij = Xik Xkj / Xkk.
func independently(above, below []float64) (pieces []piece) {
	for s, p := range above {
		for t, q := range below {
			if p*q > 0 {
				pieces = append(pieces, piece{s, t, p * q})
			}
		}
	}
	return pieces
}

// inOrder is the north-west corner rule, with which the numbers of columns only add up.
func inOrder(above, below []float64) (pieces []piece) {
	for s, t := 0, 0; s < len(above) && t < len(below); {
		share := min(above[s], below[t])
		if share > 0 {
			pieces = append(pieces, piece{s, t, share})
		}
		above[s], below[t] = above[s]-share, below[t]-share
		if above[s] == 0 {
			s++
		} else {
			t++
		}
	}
	return pieces
}

// weightsAt returns each column's share of the diagonal entry k.
func weightsAt(columns [][]float64, k int) []float64 {
	weights := make([]float64, len(columns))
	for c, column := range columns {
		weights[c] = column[k] * column[k]
	}
	total := floats.Sum(weights)
	for c := 0; c < len(weights) && total > 0; c++ {
		weights[c] /= total
	}
	return weights
}

// glue extends the columns, which it takes over, to this block's nodes, unless that passes the limit.
func (b *block) glue(columns [][]float64, n int, couple coupling, limit int) (glued [][]float64, fits bool) {
	var pieces []piece
	first := 0
	if b.joined {
		pieces, first = couple(weightsAt(columns, b.nodes[0]), weightsAt(b.columns, 0)), 1
	}
	above, below := make([]float64, len(columns)), make([]float64, len(b.columns))
	for _, p := range pieces {
		above[p.above] += p.share
		below[p.below] += p.share
	}
	for s, column := range columns {
		if above[s] == 0 {
			glued = append(glued, column)
		}
	}
	extend := func(column []float64, t int, scale float64) {
		for i := first; i < len(b.nodes); i++ {
			column[b.nodes[i]] = scale * b.columns[t][i]
		}
		glued = append(glued, column)
	}
	for _, p := range pieces {
		if len(glued) == limit {
			return nil, false
		}
		column := columns[p.above]
		if p.share != above[p.above] {
			column = slices.Clone(column)
			floats.Scale(math.Sqrt(p.share/above[p.above]), column)
		}
		extend(column, p.below, math.Sqrt(p.share/below[p.below]))
	}
	for t := range b.columns {
		if below[t] == 0 {
			if len(glued) == limit {
				return nil, false
			}
			extend(make([]float64, n), t, 1)
		}
	}
	return glued, true
}
