package prove

import (
	"math"
	"math/big"
	"slices"

	"cliquelab/solver/certificate"
	"cliquelab/solver/internal/exact"
)

// region is what is known of some nodes, in one case of a proof. Its polynomials are homogeneous in
// the nodes and the unit, which is the constant, a separator, or none.
type region struct {
	*prover
	unit  int
	nodes []int
	// inequalities and equalities are linear. The unit's own sign is not among them.
	inequalities, equalities, quadratics []*fact
	// empty says that there is no point: on the equalities, the refutation's terms add up to -1.
	empty      bool
	refutation []weighted

	// A global region assumes nothing, so its lemmas go to the top of the certificate. Any other keeps
	// them for its step, and counts what it has assumed.
	global  bool
	assumed int
	found   []certificate.Lemma
	// reduced says that no fact has come since the last reduction.
	reduced bool
}

// newRegion returns the global region of some facts, whose nodes it takes in.
func (pr *prover) newRegion(unit int, nodes []int, facts []*fact) *region {
	r := &region{prover: pr, unit: unit, nodes: slices.Clone(nodes), global: true}
	for _, f := range facts {
		if unit == none || f != pr.signs[unit] {
			r.add(f)
			r.nodes = append(r.nodes, f.nodes()...)
		}
	}
	slices.Sort(r.nodes)
	r.nodes = slices.DeleteFunc(slices.Compact(r.nodes), func(node int) bool { return node == unit })
	return r
}

func (r *region) add(f *fact) {
	switch r.reduced = false; {
	case f.matrix != nil:
		r.quadratics = append(r.quadratics, f)
	case f.equality:
		r.equalities = append(r.equalities, f)
	default:
		r.inequalities = append(r.inequalities, f)
	}
}

func (r *region) all() []*fact { return slices.Concat(r.inequalities, r.equalities, r.quadratics) }

// learn numbers a new fact and adds it.
func (r *region) learn(f *fact) {
	if r.global {
		r.known++
		f.number = r.known
	} else {
		r.assumed++
		f.number = -r.assumed
	}
	r.add(f)
}

// assuming returns the region within r where some linear facts hold too.
func (r *region) assuming(equality bool, rows ...vector) *region {
	inner := *r
	inner.global, inner.found = false, nil
	inner.inequalities, inner.equalities, inner.quadratics = slices.Clone(r.inequalities), slices.Clone(r.equalities), slices.Clone(r.quadratics)
	for _, row := range rows {
		inner.learn(&fact{row: row, equality: equality})
	}
	return &inner
}

// weighted is a product of two facts, with a weight.
type weighted struct {
	a, b   *fact
	weight *big.Rat
}

func writtenTerms(terms []weighted) (out []certificate.Entry) {
	for _, t := range terms {
		if t.weight != nil {
			out = append(out, certificate.Entry{I: t.a.number, J: t.b.number, Value: number(t.weight)})
		}
	}
	return out
}

// sum writes an argument on the region's equalities.
func (r *region) sum(terms []weighted) certificate.Sum {
	s := certificate.Sum{Terms: writtenTerms(terms)}
	for _, f := range r.equalities {
		if f.number != 0 {
			s.On = append(s.On, f.number)
		}
	}
	return s
}

// conclude records the lemma that the sum makes the squares and the products vanish, and learns that.
func (r *region) conclude(squares []square, products []weighted, sum certificate.Sum) {
	lemma := certificate.Lemma{Products: writtenTerms(products), Sum: sum}
	for _, s := range squares {
		lemma.Squares = append(lemma.Squares, certificate.Square{Weight: number(s.weight), Form: writtenForm(s.form)})
		r.learn(&fact{row: s.form, equality: true})
	}
	for _, p := range products {
		r.learn(newFact(product(p.a.row, p.b.row), true))
	}
	if r.global {
		r.lemmas = append(r.lemmas, lemma)
	} else {
		r.found = append(r.found, lemma)
	}
}

// span is a node's range, as a multiple of the unit. An end counts if it has a fact.
type span struct {
	lower, upper *big.Rat
	below, above *fact
}

func (s span) floats() (lower, upper float64) {
	lower, upper = math.Inf(-1), math.Inf(1)
	if s.below != nil {
		lower = float(s.lower, 0)
	}
	if s.above != nil {
		upper = float(s.upper, 0)
	}
	return lower, upper
}

func (s span) fixed() bool {
	return s.below != nil && s.above != nil && exact.Cmp(s.lower, s.upper) == 0
}

// sole returns the one term of a row besides the unit's, if it has just one.
func (r *region) sole(row vector) (t term, ok bool) {
	if len(row) > 2 {
		return t, false
	}
	if row = row.Without(r.unit); len(row) != 1 {
		return t, false
	}
	return row[0], true
}

// box returns the tightest bounds that the facts on single nodes give.
func (r *region) box() map[int]span {
	box := make(map[int]span, len(r.nodes))
	for _, f := range slices.Concat(r.equalities, r.inequalities) {
		t, ok := r.sole(f.row)
		if !ok {
			continue
		}
		s, end := box[t.Index], neg(quo(f.row.At(r.unit), t.Value))
		if (f.equality || sign(t.Value) > 0) && (s.below == nil || exact.Cmp(end, s.lower) > 0) {
			s.lower, s.below = end, f
		}
		if (f.equality || sign(t.Value) < 0) && (s.above == nil || exact.Cmp(end, s.upper) < 0) {
			s.upper, s.above = end, f
		}
		box[t.Index] = s
	}
	return box
}

// face solves the equalities for their largest terms, with node i of the size 2^size[i], and for the
// unit only if they make it zero.
func (r *region) face(size map[int]int) *exact.Echelon {
	e := new(exact.Echelon)
	for _, f := range r.equalities {
		if r.ctx.Err() == nil {
			e.Include(f.row, r.ranking(size))
		}
	}
	return e
}

func (r *region) ranking(size map[int]int) func(term) int {
	return func(t term) int {
		if t.Index == r.unit {
			return exact.Tiny
		}
		return exponent(t.Value) + size[t.Index]
	}
}
