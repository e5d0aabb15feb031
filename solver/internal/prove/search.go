package prove

import (
	"math"
	"math/big"
	"slices"

	"cliquelab/solver/internal/dnn/lmi"
	"cliquelab/solver/internal/exact"
)

// convex reports whether the objective and the quadratic constraints, all inequalities, are PSD on
// the face with the separator at zero.
func (q *question) convex() bool {
	holds := func(m []entry) bool {
		s := make([]*big.Rat, lmi.Packed(q.order()))
		q.v.project(s, m)
		for a := range q.order() {
			s[lmi.Position(a, 0)] = nil
		}
		_, ok := complement(q.ctx, s, q.order(), false)
		return ok
	}
	fails := func(row quadratic) bool { return !row.inequality || !holds(row.matrix) }
	return q.separator != none && len(q.pairs) == 0 && holds(q.objective) && !slices.ContainsFunc(q.quadratics, fails)
}

// plan lists the sets of levers for the interior-point method, and says whether ADMM goes first.
func (q *question) plan() (sets [][]lever, large bool) {
	all := q.levers(false)
	if len(all) <= fewTerms {
		return [][]lever{all}, false
	}
	if few := q.levers(true); len(few) <= manyTerms && q.convex() {
		return [][]lever{few}, false
	}
	for _, set := range [][]lever{q.levers(true), all} {
		if len(set) <= manyTerms {
			sets = append(sets, set)
		}
	}
	return sets, true
}

// bound returns the best dual found, or nil. settled says that the relaxation showed itself feasible.
func (q *question) bound(sharp bool) (best *dual, settled bool) {
	best = q.confirm(nil, nil)
	if q.order() == 0 || best != nil && (q.separator == none || q.order() == 1) {
		return best, true
	}
	if q.separator == none {
		return q.atLeast(nil), true
	}
	sets, large := q.plan()
	if large {
		found, ok := q.splitting()
		if found.beats(best) {
			best = found
		}
		if ok {
			return best, true
		}
	}
	for _, levers := range sets {
		for attempt := 0; q.ctx.Err() == nil; attempt++ {
			before, p := best, q.pencil(levers, nil)
			var last *iterate
			best, last = p.optimise(best)
			settled = settled || last.converged
			stuck := attempt > 0 && best == before && best != nil
			if large || stuck || attempt == maxRescalings || last.converged && best != nil && !p.drowns(best.eta) || !q.rescale(last) {
				break
			}
			again, _ := q.plan()
			if len(again) == 0 {
				break
			}
			levers = again[0]
		}
	}
	if sharp && best != nil && settled && !large {
		best = q.sharpen(best)
	}
	return best, settled
}

// rescale moves the sizes towards those of an iterate, and reports whether any moved far.
func (q *question) rescale(it *iterate) (moved bool) {
	if it.squares == nil {
		return false
	}
	size := slices.Clone(q.size)
	for i, square := range it.squares {
		if step := math.Log2(max(square, 0)) / 2; i != q.separator && !q.isZero(i) && !math.IsNaN(step) {
			step = math.Round(min(max(step, -rescaleBits), rescaleBits))
			size[i], moved = size[i]+int(step), moved || math.Abs(step) >= 2
		}
	}
	if moved {
		q.resize(size)
	}
	return moved
}

// sharpen proves the simple fraction that d's value seems to stand for, if it can. A parent whose own
// dual is singular may have no bound with anything less.
func (q *question) sharpen(d *dual) *dual {
	value := float(d.eta, 0)
	if !(math.Abs(value) < 1e9) {
		return d
	}
	guess := exact.Near(value, 1e-8*max(math.Abs(value), math.Ldexp(finestValue, q.unit)))
	if guess == nil || guess.Denom().Cmp(big.NewInt(simpleDenominator)) > 0 || sign(sub(orNil(guess), d.eta)) <= 0 {
		return d
	}
	if found := q.atLeast(orNil(guess)); found.beats(d) {
		return found
	}
	return d
}

// atLeast returns a dual whose value is about eta or more, or nil. Without a separator eta is zero.
func (q *question) atLeast(eta *big.Rat) *dual {
	sets, large := q.plan()
	if large {
		if d, _ := q.splitting(); d != nil && (eta == nil || sign(d.eta) > 0) {
			return d
		}
	}
	for _, levers := range sets {
		if d := q.pencil(levers, eta).satisfy(); d != nil {
			return d
		}
	}
	return nil
}
