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
// loosening such rows by the last of tolerance.RoundedRows.
const (
	widestRows = len(tolerance.RoundedRows) - 1

	marginal = "its rounded data may be inconsistent only by less than the feasibility tolerance"
)

// loosened returns the separated p with each row of rounded data allowed to miss by a share of
// its terms. It returns p itself if that changes nothing.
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
			if e.I == e.J || !p.Free[e.I] && !p.Free[e.J] {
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
		// An entry off the diagonal is half of the coefficient that was written.
		if !slices.ContainsFunc(row.Matrix, func(e qop.Entry) bool { return decimal.LooksRounded(e.Value) && decimal.LooksRounded(2*e.Value) }) {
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
