package prove

import (
	"math/big"
	"slices"

	"cliquelab/solver/certificate"
	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/dnn/lmi"
)

// lever is a matrix that is at most 0 on the feasible set: a quadratic constraint, or minus a
// product. Its multiplier may be negative unless it is signed.
type lever struct {
	matrix     []entry
	constraint int // 0 for a product
	signed     bool
}

// dual proves that the objective is at least eta times the separator's square: with the multipliers y
// of the levers, less eta at the separator, it is PSD on the face.
type dual struct {
	levers []lever
	y      []*big.Rat
	eta    *big.Rat
	// An uncoupled block has no levers: it adds coupling to its objective, and then falls into pieces.
	coupling []certificate.Multiplier
	pieces   []*part
}

func (d *dual) beats(other *dual) bool {
	return d != nil && (other == nil || sign(sub(d.eta, other.eta)) > 0)
}

// step writes d as a block of the certificate.
func (d *dual) step(c *part, separator int) certificate.Block {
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
	if separator != none {
		b.Pass = written([]entry{{separator, separator, d.eta}}, c.nodes)
	}
	return b
}

// question is one objective on one clique. Floating point proposes duals for it, and confirm alone
// accepts them.
type question struct {
	*part
	engine    *lmi.Solver
	objective []entry
	separator int
	// rough is the question in floating point, with its objective divided by 2^unit.
	rough *clique.Problem
	unit  int
	// size holds log2 of each node's size, and v is the face that suits it.
	size []int
	v    *basis
}

func (c *part) ask(engine *lmi.Solver, objective []entry, separator int) *question {
	q := &question{part: c, engine: engine, objective: objective, separator: separator}
	q.rough, q.unit = c.approximate(objective, separator)
	q.resize(sizes(q.rough))
	return q
}

func (q *question) resize(size []int) { q.size, q.v = size, q.face(q.separator, size, q.isZero) }

func (q *question) order() int { return len(q.v.nodes) }

// levers returns the quadratic constraints, the vanishing products, and the products of the nodes
// whose sign does not plainly follow from the others'. A convex clique needs those with the separator only.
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
			if !q.vanishes(i, j) && (!convex || i == q.separator || j == q.separator) {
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
	eta, ok := complement(q.ctx, s, q.order(), q.separator != none)
	if !ok {
		return nil
	}
	return &dual{levers: levers, y: y, eta: eta}
}
