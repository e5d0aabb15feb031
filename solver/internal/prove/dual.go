package prove

import (
	"math"
	"math/big"
	"slices"

	"cliquelab/solver/certificate"
	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/conic/lmi"
	"cliquelab/solver/internal/exact"
)

// lever is a matrix that is at most 0 on the feasible set: a quadratic constraint, or minus a
// product. Its multiplier may be negative unless it is signed.
type lever struct {
	matrix     []entry
	constraint int // 0 for a product
	signed     bool
}

// dual proves that the objective is at least eta times the anchor's square: with the multipliers y
// of the levers, less eta at the anchor, it is PSD on the face.
type dual struct {
	levers []lever
	y      []*big.Rat
	eta    *big.Rat
}

func (d *dual) beats(other *dual) bool {
	return d != nil && (other == nil || sign(sub(d.eta, other.eta)) > 0)
}

// step writes d as a block of the certificate.
func (d *dual) step(c *part, anchor int) certificate.Block {
	b := c.block()
	for k, l := range d.levers {
		switch {
		case d.y[k] == nil:
		case l.constraint > 0:
			b.Multipliers = append(b.Multipliers, certificate.Multiplier{Constraint: l.constraint, Value: number(d.y[k])})
		default:
			b.Nonnegative = append(b.Nonnegative, written([]entry{{l.matrix[0].i, l.matrix[0].j, d.y[k]}}, c.nodes)...)
		}
	}
	if anchor != none {
		b.Pass = written([]entry{{anchor, anchor, d.eta}}, c.nodes)
	}
	return b
}

// question is one objective on one clique. Floating point proposes duals for it, and confirm alone
// accepts them.
type question struct {
	*part
	engine    *lmi.Solver
	objective []entry
	anchor    int
	// rough is the question in floating point, with its objective divided by 2^unit.
	rough *clique.Problem
	unit  int
	// size holds log2 of each node's size, and v is the face that suits it.
	size []int
	v    *basis
}

func (c *part) ask(engine *lmi.Solver, objective []entry, anchor int) *question {
	q := &question{part: c, engine: engine, objective: objective, anchor: anchor}
	q.rough, q.unit = c.approximate(objective, anchor)
	q.resize(sizes(q.rough))
	return q
}

func (q *question) resize(size []int) { q.size, q.v = size, q.face(q.anchor, size, q.isZero) }

func (q *question) order() int { return len(q.v.nodes) }

// levers returns the quadratic constraints, the vanishing products, and the products of the nodes
// whose sign does not plainly follow from the others'. A convex clique needs those with the anchor only.
func (q *question) levers(convex bool) (levers []lever) {
	for _, row := range q.quadratics {
		levers = append(levers, lever{row.matrix, row.number, row.inequality})
	}
	for _, pair := range q.sortedPairs() {
		if !q.isZero(pair[0]) && !q.isZero(pair[1]) {
			levers = append(levers, lever{matrix: []entry{{pair[0], pair[1], minusOne}}})
		}
	}
	var facets []int
	for i, row := range q.v.rows {
		doubtful := func(t term) bool { return t.value.Sign() < 0 || q.v.nodes[t.node] == i || q.isFree(q.v.nodes[t.node]) }
		if q.isFree(i) || !slices.ContainsFunc(row, doubtful) {
			continue
		}
		for _, j := range facets {
			if !q.vanishes(i, j) && (!convex || i == q.anchor || j == q.anchor) {
				levers = append(levers, lever{matrix: []entry{{j, i, minusOne}}, signed: true})
			}
		}
		facets = append(facets, i)
	}
	return levers
}

// slack returns the triangle of the dual matrix on the face, or nil if a multiplier has the wrong sign.
func (q *question) slack(levers []lever, y []*big.Rat) []*big.Rat {
	s := make([]*big.Rat, lmi.Packed(q.order()))
	q.v.project(s, q.objective)
	for k, l := range levers {
		if l.signed && sign(y[k]) < 0 {
			return nil
		}
		if y[k] != nil {
			q.v.project(s, scaled(l.matrix, y[k]))
		}
	}
	return s
}

// confirm returns the dual with the best eta that the multipliers prove, or nil if they prove none.
func (q *question) confirm(levers []lever, y []*big.Rat) *dual {
	s := q.slack(levers, y)
	if s == nil {
		return nil
	}
	eta, ok := complement(q.ctx, s, q.order(), q.anchor != none)
	if !ok {
		return nil
	}
	return &dual{levers, y, eta}
}

// plan lists the sets of levers for the interior-point method, and says whether ADMM goes first.
func (q *question) plan() (sets [][]lever, large bool) {
	all := q.levers(false)
	if len(all) <= fewTerms {
		return [][]lever{all}, false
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
	if q.order() == 0 || best != nil && (q.anchor == none || q.order() == 1) {
		return best, true
	}
	if q.anchor == none {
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
			levers = q.levers(false)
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
		if step := math.Log2(max(square, 0)) / 2; i != q.anchor && !q.isZero(i) && !math.IsNaN(step) {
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

// atLeast returns a dual whose value is about eta or more, or nil. Without an anchor eta is zero.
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
