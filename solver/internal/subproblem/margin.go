package subproblem

import (
	"context"
	"math"
	"slices"

	"cliquelab/solver/internal/bracket"
	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/decimal"
	"cliquelab/solver/internal/dnn"
	"cliquelab/solver/internal/search/branch"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

// Redundant constraints whose data were rounded, as with 0.3333333333, may have no exact solution
// and yet one that passes the final check. So a proof of infeasibility counts only if it survives
// an error of the last of tolerance.RoundedRows in each such number.
const (
	widestRows = len(tolerance.RoundedRows) - 1
	// passingRows is the widest tolerance whose points pass the final check.
	passingRows = widestRows - 1

	marginal = "its rounded data may be inconsistent only by less than the feasibility tolerance"
)

// looksRounded judges an entry. One off the diagonal is half of the coefficient that was written.
func looksRounded(e qop.Entry) bool {
	return e.I == e.J && decimal.LooksRounded(e.Value) || e.I != e.J && decimal.LooksRounded(2*e.Value)
}

// loosened returns the separated p with each row allowed to miss by a share of its rounded terms. The other
// terms give no room, or a point could earn it by running far out. It returns p itself if that changes nothing.
func loosened(p *clique.Problem, share float64) *clique.Problem {
	if share == 0 || p.Separator == clique.NoSeparator {
		return p
	}
	q, changed := *p, false
	q.Linear, q.Quadratic = nil, nil
	add := func(matrix []qop.Entry, sign float64) {
		row := slices.Clone(matrix)
		for k, e := range row {
			row[k].Value = sign * e.Value
			if looksRounded(e) && (e.I == e.J || !p.Free[e.I] && !p.Free[e.J]) {
				row[k].Value -= share * math.Abs(e.Value)
			}
		}
		q.Quadratic, changed = append(q.Quadratic, clique.Quadratic{Matrix: row, Inequality: true}), true
	}
	for _, row := range p.Linear {
		if !slices.ContainsFunc(row, func(t qop.Term) bool { return decimal.LooksRounded(t.Coef) }) {
			q.Linear = append(q.Linear, row)
			continue
		}
		matrix := make([]qop.Entry, len(row))
		for k, t := range row {
			matrix[k] = qop.Entry{I: min(t.Index, p.Separator), J: max(t.Index, p.Separator), Value: t.Coef}
			if t.Index != p.Separator {
				matrix[k].Value /= 2
			}
		}
		add(matrix, 1)
		add(matrix, -1)
	}
	for _, row := range p.Quadratic {
		if !slices.ContainsFunc(row.Matrix, looksRounded) {
			q.Quadratic = append(q.Quadratic, row)
			continue
		}
		if add(row.Matrix, 1); !row.Inequality {
			add(row.Matrix, -1)
		}
	}
	if !changed {
		return p
	}
	return &q
}

// roomEnough chooses the tolerance for a scenario that has no point as it stands. The tightest gives the most
// digits, but with barely enough room only costly points are left. So it must do about as well as passingRows.
func (sc *scenario) roomEnough(ctx context.Context) int {
	best := func(level int) float64 {
		return branch.New(loosened(sc.base, tolerance.RoundedRows[level]), branch.Start{Lower: -bracket.Inf}).Advance(ctx, marginWork, 0).Upper
	}
	wide := best(passingRows)
	for level := 1; level < passingRows; level++ {
		if best(level)-wide <= tolerance.GapShare*max(1, math.Abs(wide)) {
			return level
		}
	}
	return passingRows
}

// clearlyInfeasible tells whether a scenario that an engine has found infeasible is so with a margin.
// It asks once, with a fixed amount of work.
func (sc *scenario) clearlyInfeasible(ctx context.Context) bool {
	if sc.presearch != nil && sc.presearch.found.X != nil {
		return false
	}
	if sc.marginTried {
		return sc.hasMargin
	}
	sc.marginTried, sc.hasMargin = true, true
	if loose := loosened(sc.base, tolerance.RoundedRows[widestRows]); loose != sc.base {
		loose = loose.Feasibility(loose.Separator)
		found := branch.New(loose, branch.Start{Lower: -bracket.Inf}).Advance(ctx, marginWork, 0)
		sc.hasMargin = found.Lower == bracket.Inf ||
			found.X == nil && sc.engine.Solve(ctx, loose, dnn.Options{Work: marginWork}).Status == dnn.Infeasible
	}
	return sc.hasMargin
}
