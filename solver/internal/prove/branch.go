package prove

import (
	"cmp"
	"math"
	"math/big"
	"slices"

	"cliquelab/solver/certificate"
	"cliquelab/solver/internal/exact"
	"cliquelab/solver/internal/tolerance"
)

// outcome is what a branching tree proves.
type outcome struct {
	// Unless failed, the objective is at least eta times the unit's square. With closed that holds for
	// any eta, and with empty there is no point at all.
	failed, closed, empty bool
	eta                   *big.Rat
	// lowest is the leaf that sets eta, or that has failed.
	lowest *leaf
}

// search splits the lowest leaf until it is high enough, cannot be raised, or the splits are spent.
// The leaves have been relaxed. With sharp it then tries for the simple fraction that the value seems to be.
func (pr *prover) search(leaves []*leaf, splits int, sharp bool) outcome {
	lowest := func(skip func(*leaf) bool) (at int) {
		at = none
		for k, l := range leaves {
			if !skip(l) && (at == none || leaves[at].bounded && (!l.bounded || exact.Cmp(l.eta, leaves[at].eta) < 0)) {
				at = k
			}
		}
		return at
	}
	for ; splits > 0 && !pr.spent(); splits-- {
		at := lowest((*leaf).done)
		if at == none {
			break
		}
		l := leaves[at]
		if l.objective == nil && l.attained() {
			break // The case has a point, so no split can empty it.
		}
		split := l.choose()
		if split == nil && l.rough {
			l.rough = false
			l.relax(l.view.centre)
			continue
		}
		if split == nil && l.maySplit() && !l.attained() {
			split = l.blind()
		}
		if split == nil {
			break
		}
		cases := l.branch(split)
		for _, c := range cases {
			if c.relax(l.view.centre); c.moments == nil && c.view.centre == nil {
				c.view = l.view
			}
		}
		leaves = append(slices.Delete(leaves, at, at+1), cases[:]...)
	}
	out := outcome{closed: true, empty: !slices.ContainsFunc(leaves, func(l *leaf) bool { return !l.empty })}
	if at := lowest((*leaf).closed); at != none {
		l := leaves[at]
		if out = (outcome{failed: !l.bounded, lowest: l}); out.failed {
			return out
		}
		value := float(l.eta, 0)
		if guess, ok := simple(value, tolerance.ProofSharp*l.size()); sharp && ok && len(leaves) <= sharpLeaves {
			_ = slices.ContainsFunc(leaves, func(l *leaf) bool { return !l.sharpen(guess) })
		}
		out.eta = leaves[lowest((*leaf).closed)].eta
	}
	for _, l := range leaves {
		l.write()
	}
	return out
}

// split is a certificate.Split before it is written.
type split struct {
	form  vector
	whole bool
	// factored has the form as its first factor, or is nil.
	factored *fact
}

func (s *split) discrete() bool { return s != nil && (s.whole || s.factored != nil) }

// branch writes a split in the leaf's step and returns its cases, which start with the leaf's own proof.
func (l *leaf) branch(s *split) (cases [2]*leaf) {
	written, opposite := &certificate.Split{Form: writtenForm(s.form), Whole: s.whole}, s.form.Scaled(minusOne)
	var regions [2]*region
	switch q := s.factored; {
	case q != nil && q.equality:
		regions = [2]*region{l.assuming(true, q.a), l.assuming(true, q.b)}
	case q != nil:
		regions = [2]*region{l.assuming(false, q.a, q.b), l.assuming(false, opposite, q.b.Scaled(minusOne))}
	case s.whole:
		opposite = opposite.Plus(minusOne, single(0, one))
		fallthrough
	default:
		regions = [2]*region{l.assuming(false, s.form), l.assuming(false, opposite)}
	}
	if q := s.factored; q != nil {
		written.Fact, written.Other = q.number, writtenForm(q.b)
	}
	*l.step = certificate.Step{Lemmas: l.found, Split: written, Cases: make([]certificate.Step, 2)}
	for k, r := range regions {
		r.quadratics = slices.DeleteFunc(r.quadratics, func(q *fact) bool { return q == s.factored })
		cases[k] = &leaf{
			region: r, aim: l.aim, objective: l.objective, step: &l.step.Cases[k], pieces: l.pieces, depth: l.depth + 1,
			bounded: l.bounded, eta: l.eta, terms: l.terms, confined: l.confined,
		}
	}
	return cases
}

func (l *leaf) maySplit() bool { return !l.final && l.depth < maxDepth }

// attained reports whether a feasible point near the relaxation's mean has about the leaf's value. A
// relaxation can look exact and not be, as when a binary of 1e-8 switches on a big-M row.
func (l *leaf) attained() bool {
	if l.moments == nil || !l.bounded {
		return false
	}
	x := l.locate(l.objective, l.moments.mean, l.unit == 0)
	return x != nil && float(sub(x.value, l.eta), 0) <= max(2*l.slack, tolerance.ProofWidth/2*l.size())
}

// choose returns the split that seems to raise the leaf most, or nil if its relaxation is exact.
func (l *leaf) choose() *split {
	if !l.maySplit() {
		return nil
	}
	if l.moments == nil || !l.settled {
		s := l.blind()
		if s.discrete() {
			return s
		}
		return cmp.Or(l.confine(), s)
	}
	m, blame := l.moments, map[int]float64{}
	// charge lays on each node its share of the distance between a polynomial's relaxed value and its
	// value at the mean, if that distance matters.
	charge := func(p []entry, matters func(atMean, spread float64) bool) bool {
		shift, size, spread := -largestEntry(p), 0.0, 0.0
		shares := make([]float64, len(p))
		for k, e := range p {
			v := float(e.value, shift) * float64(e.multiplicity())
			shares[k] = v * m.between(e.i, e.j)
			size, spread = size+math.Abs(shares[k]), spread+shares[k]
		}
		if size == 0 || !matters(float(exactly(m.mean).value(p), 0), math.Ldexp(spread, -shift)) {
			return false
		}
		for k, e := range p {
			a, b := l.relativeSpread(e.i), l.relativeSpread(e.j)
			if a+b > 0 {
				blame[e.i] += math.Abs(shares[k]) / size * a / (a + b)
				blame[e.j] += math.Abs(shares[k]) / size * b / (a + b)
			}
		}
		return true
	}
	if s := l.integerSplit(); s != nil {
		return s
	}
	for _, q := range l.quadratics {
		size := l.variation(q.matrix)
		broken := func(atMean, _ float64) bool {
			return atMean < -tolerance.ProofBroken*size || q.equality && atMean > tolerance.ProofBroken*size
		}
		if charge(q.matrix, broken) && q.a != nil {
			return &split{form: q.a, factored: q}
		}
	}
	within := max(l.slack/2, tolerance.ProofAccuracy*l.size())
	charge(l.objective, func(_, spread float64) bool { return -spread > within })
	best := none
	for _, node := range l.nodes {
		if blame[node] > blame[best] {
			best = node
		}
	}
	if best == none {
		return nil
	}
	return l.cut(best, m.mean[best], math.Sqrt(max(m.between(best, best), 0)))
}

func btoi(b bool) int {
	if b {
		return 1
	}
	return 0
}

// variation is about how far a polynomial's terms of second order vary within the view.
func (l *leaf) variation(p []entry) (size float64) {
	for _, e := range p {
		if e.i != l.unit && e.j != l.unit {
			size = max(size, math.Abs(float(e.value, l.view.size[e.i]+l.view.size[e.j])))
		}
	}
	return size
}

// relativeSpread is a node's standard deviation, in the size that it had before any split.
func (l *leaf) relativeSpread(node int) float64 {
	return math.Ldexp(math.Sqrt(max(l.moments.between(node, node), 0)), -l.rootSize[node])
}

// integerSplit takes the integer that is furthest from one whole value, if any is.
func (l *leaf) integerSplit() *split {
	best, doubt := none, tolerance.ProofWhole
	for _, node := range l.nodes {
		if l.integer[node] && l.unit == 0 {
			mean := l.moments.mean[node]
			if d := math.Abs(mean-math.Round(mean)) + l.moments.between(node, node); d > doubt {
				best, doubt = node, d
			}
		}
	}
	if best == none {
		return nil
	}
	return l.cut(best, l.moments.mean[best], 1)
}

// confine gives a leaf without a bound a range that only a quadratic fact implies, by a split whose other
// case is empty. A linear fact can then be multiplied by it, as y(2 - x) >= 0 needs under 2x² <= 1.
func (l *leaf) confine() *split {
	box := l.box()
	endless := func(node int) bool { return box[node].below == nil || box[node].above == nil }
	if l.bounded || l.confined || l.unit != 0 || len(l.nodes) > tinyModel || !slices.ContainsFunc(l.nodes, endless) {
		return nil
	}
	var curved []entry
	for _, q := range l.quadratics {
		if q.a == nil {
			curved = append(curved, q.matrix...)
		}
	}
	for _, node := range slices.DeleteFunc(nodesOf(curved), func(node int) bool { return node == 0 }) {
		lower, upper := box[node].floats()
		for k, side := range []*big.Rat{one, minusOne} {
			probe := &leaf{region: l.assuming(false), objective: []entry{monomial(0, node, side)}, depth: l.depth + 1}
			if probe.relax(nil); !probe.bounded || probe.closed() {
				continue
			}
			place := max(exponent(probe.eta), 0) - centreBits
			if known := [2]float64{lower, -upper}[k]; float(probe.eta, 0) > known+math.Ldexp(4, place) {
				level := floorTo(sub(probe.eta, shifted(1, place)), place)
				return &split{form: single(node, side).Plus(neg(level), single(0, one))}
			}
		}
	}
	l.confined = true
	return nil
}

// blind splits a leaf whose relaxation has no trustworthy solution: first on what is discrete, and then
// on the node with the widest range, close to the centre so that far bounds are cut off.
func (l *leaf) blind() *split {
	for _, q := range l.quadratics {
		if q.a != nil && q.equality {
			return &split{form: q.a, factored: q}
		}
	}
	for _, q := range l.quadratics {
		if q.a != nil {
			return &split{form: q.a, factored: q}
		}
	}
	box, face, best, widest := l.box(), l.face(nil), none, 0.0
	for k := range l.nodes {
		node := l.nodes[(k+l.depth)%len(l.nodes)]
		if at := face.Solved(node); l.integer[node] && l.unit == 0 && len(at) == 1 && at[0].Index == 0 && !at[0].Value.IsInt() {
			return &split{form: above(node, add(floor(at[0].Value), one), 0), whole: true}
		}
		lower, upper := box[node].floats()
		width := math.Ldexp(upper-lower, -l.rootSize[node])
		if l.integer[node] && upper-lower <= fewValues {
			width *= math.MaxFloat32
		}
		if len(face.Solved(node).Without(l.unit)) > 0 && width > widest && (l.unit != none || math.IsInf(lower, -1) && math.IsInf(upper, 1)) {
			best, widest = node, width
		}
	}
	switch {
	case best == none || !l.bounded && l.depth > blindDepth*len(l.nodes):
		return nil
	case l.unit == none:
		return &split{form: single(best, one)}
	}
	return l.cut(best, l.view.centre[best], math.Ldexp(1, l.view.size[best]))
}

// cut splits a node's range near a value, but clear of its ends: by a share of the range, or by the
// spread if that is less.
func (l *leaf) cut(node int, at, spread float64) *split {
	lower, upper := l.box()[node].floats()
	if l.integer[node] && l.unit == 0 {
		at = min(max(math.Ceil(at-tolerance.ProofWhole), math.Floor(lower)+1), math.Ceil(upper))
		return &split{form: above(node, decimal(at), 0), whole: true}
	}
	clearance := min((upper-lower)/8, spread)
	if at = min(max(at, lower+clearance), upper-clearance); !(clearance > 0) || math.IsInf(at, 0) || math.IsNaN(at) {
		return nil
	}
	level, ok := simple(at, clearance/8)
	if !ok {
		level = floorTo(shifted(at, 0), math.Ilogb(clearance)-3)
	}
	return &split{form: above(node, level, l.unit)}
}
