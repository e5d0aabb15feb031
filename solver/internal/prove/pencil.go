package prove

import (
	"math"
	"math/big"
	"slices"

	"cliquelab/solver/internal/dnn/lmi"
	"cliquelab/solver/internal/exact"
	"cliquelab/solver/internal/tolerance"
)

// pencil is an affine family of vectors: constant plus any combination of the columns. A vector holds
// the triangle of a matrix, which must be PSD, and then some numbers, of which the signed ones must be
// nonnegative. Where the family has no interior, as with a ray of zero cost, it is cut down in exact
// arithmetic until it has one. Floating point proposes members, and member alone accepts them.
type pencil struct {
	*prover
	order int
	// hasUnit says that the first entry may fall short: a member is then judged by how far it exceeds that.
	hasUnit  bool
	signed   []bool
	constant []*big.Rat
	columns  []column
	// weight[k] is log2 of the factor that brings position k to a common scale.
	weight []int
	// open lists the coordinates that must still be PSD. The rest of the matrix depends on them.
	open []int
	// rows are linear forms in the coordinates that may vanish on the null space of the members.
	rows []vector
}

// column is the direction in which one of the numbers moves, and those of the other columns do not.
type column struct {
	number int
	vector []*big.Rat
}

func (pr *prover) newPencil(order int, signed []bool) *pencil {
	size := lmi.Packed(order) + len(signed)
	p := &pencil{prover: pr, order: order, signed: signed, constant: make([]*big.Rat, size), weight: make([]int, size)}
	for a := range order {
		p.open = append(p.open, a)
	}
	return p
}

func (p *pencil) packed() int { return lmi.Packed(p.order) }

// spread returns a vector with the matrix m.
func (p *pencil) spread(m []entry) []*big.Rat {
	v := make([]*big.Rat, len(p.weight))
	for _, e := range m {
		v[lmi.Position(e.i, e.j)] = add(v[lmi.Position(e.i, e.j)], e.value)
	}
	return v
}

// addColumn lets a number move, and the vector with it.
func (p *pencil) addColumn(number int, vector []*big.Rat) {
	if size := p.largest(vector); size > exact.Tiny {
		vector[p.packed()+number], p.weight[p.packed()+number] = one, size
		p.columns = append(p.columns, column{number, vector})
	}
}

// largest returns log2 of the largest scaled entry of a vector.
func (p *pencil) largest(vector []*big.Rat) int {
	size := exact.Tiny
	for k, v := range vector {
		if v != nil {
			size = max(size, exponent(v)+p.weight[k])
		}
	}
	return size
}

// member is a vector of a pencil that is in the cone once eta is taken from its first entry.
type member struct {
	numbers []*big.Rat
	eta     *big.Rat
}

func (m *member) beats(other *member) bool {
	return m != nil && (other == nil || exact.Cmp(m.eta, other.eta) > 0)
}

// member confirms the vector with the given weights on the columns, or returns nil.
func (p *pencil) member(weights []*big.Rat) *member {
	v := slices.Clone(p.constant)
	for k, w := range weights {
		addScaled(v, w, p.columns[k].vector)
	}
	numbers := v[p.packed():]
	for k, signed := range p.signed {
		if signed && sign(numbers[k]) < 0 {
			return nil
		}
	}
	eta, ok := exact.Complement(p.ctx, v[:p.packed()], p.order, p.hasUnit)
	if !ok {
		return nil
	}
	return &member{numbers, eta}
}

// optimise returns the member with the highest eta that it finds, or nil, and its most telling iterate.
// It may lose slack, and stops at a member that is enough.
func (p *pencil) optimise(slack float64, enough func(eta *big.Rat) bool) (best *member, first *iterate) {
	// try reports whether more margin cannot help.
	try := func(margins ...float64) bool {
		for _, margin := range margins {
			it := p.solve(highest, margin)
			if first == nil || it.converged && !first.converged {
				first = it
			}
			if it.empty || p.ctx.Err() != nil {
				return false
			}
			if m := p.member(it.weights); m.beats(best) {
				best = m
			}
			if best != nil && (enough(best.eta) || it.converged && it.reachedBy(best.eta, slack)) {
				return true
			}
		}
		return false
	}
	if slack > 0 && try(min(math.Ldexp(slack, -p.largest(p.constant[1:]))/float64(4*p.order), tolerance.ProofCoarseMargin)) {
		return best, first
	}
	for range maxFaces {
		if try(0, tolerance.ProofFineMargin, tolerance.ProofMiddleMargin) {
			return best, first
		}
		if best != nil && !first.converged || !p.shrink(p.solve(deepestOffUnit, 0)) {
			break
		}
	}
	if best == nil && !first.empty {
		try(tolerance.ProofCoarseMargin, tolerance.ProofLastMargin)
	}
	return best, first
}

// satisfy returns a member that is in the cone as it stands, up to rounding at the unit, or nil.
func (p *pencil) satisfy() *member {
	for range maxFaces {
		it := p.solve(deepest, 0)
		if it.value > tolerance.ProofInside || len(p.columns) == 0 {
			return p.member(it.weights)
		}
		if !p.shrink(it) {
			break
		}
	}
	return nil
}
