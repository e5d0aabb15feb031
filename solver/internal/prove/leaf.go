package prove

import (
	"maps"
	"math"
	"math/big"
	"slices"

	"cliquelab/solver/certificate"
	"cliquelab/solver/internal/exact"
	"cliquelab/solver/internal/tolerance"
)

// aim says how good a bound must be.
type aim struct {
	// target is high enough, if hasTarget is set.
	target    *big.Rat
	hasTarget bool
	// slack may be given away for a shorter proof.
	slack float64
	// rough says that a bound plainly below the target needs no more digits, since a split will follow.
	rough bool
}

func (a aim) reached(eta *big.Rat) bool { return a.hasTarget && exact.Cmp(eta, a.target) >= 0 }

// leaf is one case of a branching proof, and what its relaxation has shown.
type leaf struct {
	*region
	aim
	objective []entry
	step      *certificate.Step
	// pieces chooses the children's messages that the objective holds.
	pieces []int
	depth  int

	// With bounded, the terms show that the objective is at least eta times the unit's square.
	bounded bool
	eta     *big.Rat
	terms   []weighted

	view    view
	moments *moments
	// settled says that eta is as high as the relaxation allows, and final that no split would raise it.
	settled, final bool
	// confined says that the quadratic facts cut no more off the ranges of their nodes.
	confined bool
}

// closed reports whether the leaf holds for any eta: it has no point, or none with a positive unit.
func (l *leaf) closed() bool { return l.empty || l.bounded && l.unit == none }

func (l *leaf) done() bool { return l.closed() || l.bounded && l.reached(l.eta) }

// keep takes a member of the levers' pencil as the proof, if it is the best so far.
func (l *leaf) keep(levers []lever, m *member, offset *big.Rat) {
	if m == nil || l.bounded && exact.Cmp(add(m.eta, offset), l.eta) <= 0 {
		return
	}
	l.bounded, l.eta, l.terms = true, add(m.eta, offset), termsOf(levers, m)
}

func termsOf(levers []lever, m *member) (terms []weighted) {
	for k, y := range m.numbers {
		terms = append(terms, weighted{levers[k].a, levers[k].b, y})
	}
	return terms
}

// relax bounds the leaf by its DNN relaxation. It starts at a guess, and moves its view to the solution
// until the value has enough digits.
func (l *leaf) relax(guess map[int]float64) {
	unit := l.unit
	if l.reduce(); l.unit != unit {
		l.bounded, l.eta = false, nil
	}
	if l.final = len(l.nodes) > maxNodes; l.done() || l.final {
		return
	}
	views := l.views(l.objective, guess)
	if l.view = views[0]; l.depth == 0 {
		maps.Copy(l.rootSize, l.view.size)
	}
	if l.putOff() {
		return
	}
	for _, v := range views {
		for attempt := 0; attempt <= maxRescalings && l.ctx.Err() == nil; attempt++ {
			f, before := l.frame(v), l.eta
			if l.final = len(f.axes) > maxOrder; l.final {
				return
			}
			it := l.bound(f)
			if l.objective == nil && l.bounded && sign(l.eta) > 0 && l.unit != none {
				l.conclude([]square{{l.eta, single(l.unit, one)}}, nil, l.sum(l.terms))
				l.relax(guess)
				return
			}
			if l.done() || it == nil {
				return
			}
			m := f.moments(it.matrix)
			if m != nil && (it.converged || l.moments == nil) {
				l.view, l.moments = v, m
			}
			if l.settled = it.converged && l.accurate(it); l.settled {
				return
			}
			if !it.converged && l.vanishes(f) {
				l.relax(guess)
				return
			}
			if m == nil || attempt > 1 && exact.Cmp(before, l.eta) == 0 {
				break
			}
			moved := false
			if v, moved = f.closer(m); !moved {
				break
			}
		}
	}
}

// size is what an error in the leaf's value is relative to. Next to the constant that is the whole
// problem's value, which terms outside the leaf may make far smaller than the leaf's own.
func (l *leaf) size() float64 {
	if l.unit == 0 && l.guide != nil {
		return l.width / tolerance.ProofWidth
	}
	return max(math.Abs(float(l.eta, 0)), 1)
}

// putOff reports whether the leaf has a discrete split that is cheaper than its relaxation.
func (l *leaf) putOff() bool {
	const fewInequalities, mostDepth = 9, 5
	if !l.casesFirst || !l.rough || l.unit != 0 || l.depth >= mostDepth || len(l.inequalities) <= fewInequalities || l.spent() {
		return false
	}
	return l.blind().discrete()
}

// accurate reports whether a better view could not matter: the relaxation's value is known to enough
// digits and is proved, or it is plainly below the target.
func (l *leaf) accurate(it *iterate) bool {
	if !l.bounded {
		return false
	}
	scaled := func(v *big.Rat) float64 { return float(v, -it.unit) }
	doubt := max(it.value-scaled(sub(l.eta, it.offset)), 0) + tolerance.ProofTight*max(math.Abs(it.value), 1)
	size := math.Ldexp(l.size(), -it.unit)
	if l.unit != 0 {
		// A separator may have any size, so the smallest term sets the scale.
		least := 1.0
		for _, e := range l.objective {
			least = min(least, math.Abs(float(e.value, l.view.size[e.i]+l.view.size[e.j]-it.unit)))
		}
		size = max(math.Abs(scaled(l.eta)), least)
	}
	short := l.rough && l.hasTarget && scaled(sub(l.target, l.eta)) > doubt/tolerance.ProofPlainly
	return short || doubt <= max(math.Ldexp(l.slack, -it.unit), tolerance.ProofAccuracy*size)
}

// bound solves the dual in one frame. It returns nil if another frame would show no more.
func (l *leaf) bound(f *frame) *iterate {
	if len(f.axes) == 0 {
		l.bounded, l.terms = true, nil
		return nil
	}
	l.keep(nil, f.duals(l.objective, nil, nil).member(nil), nil)
	if l.done() || len(f.axes) == 1 && f.unit != none {
		if l.settled = true; !l.done() {
			l.moments = f.moments([]float64{1})
		}
		return nil
	}
	all := len(f.quadratics) + len(f.facets)*(len(f.facets)-1)/2
	if all <= fewTerms {
		return l.boundBy(f, f.levers(false))
	}
	// With splits to come, an integer's cases are cheaper than the full set of products.
	discrete := l.unit == 0 && l.rough && slices.ContainsFunc(f.axes, func(node int) bool { return l.integer[node] })
	var it *iterate
	if facts := len(f.quadratics) + len(f.facets); facts <= fewTerms || facts <= manyTerms && !l.frugal {
		if it = l.boundBy(f, f.levers(true)); l.done() || f.convex(l.objective) || discrete && l.bounded && l.depth > 0 {
			return it
		}
	}
	if l.depth == 0 && !l.frugal {
		l.splitting(f)
	}
	switch {
	case l.done():
	case discrete && it != nil && it.converged:
		return it
	case all <= manyTerms && !l.frugal && (l.rough || !l.settled):
		return l.boundBy(f, f.levers(false))
	}
	l.final = true
	return nil
}

// boundBy uses the interior-point method on some levers.
func (l *leaf) boundBy(f *frame, levers []lever) *iterate {
	p := f.duals(l.objective, levers, nil)
	if f.unit == none {
		l.keep(levers, p.satisfy(), nil)
		return nil
	}
	best, it := p.optimise(l.slack, func(eta *big.Rat) bool { return l.depth > 0 && l.reached(eta) })
	l.keep(levers, best, nil)
	return it
}

// vanishes reports whether the quadratic facts make the frame's unit zero, and records the lemma.
func (r *region) vanishes(f *frame) bool {
	if len(r.quadratics) == 0 || f.unit == none || len(f.axes) > maxOrder || len(f.facets)+len(r.quadratics) > manyTerms {
		return false
	}
	levers := f.levers(len(f.facets)*len(f.facets)/2 > fewTerms)
	m := f.duals(nil, levers, one).satisfy()
	if m == nil || exact.Cmp(m.eta, neg(half)) < 0 {
		return false
	}
	r.conclude([]square{{half, single(f.unit, one)}}, nil, r.sum(termsOf(levers, m)))
	return true
}

// sharpen tries to prove a value that the leaf has nearly reached.
func (l *leaf) sharpen(value *big.Rat) bool {
	if l.closed() || exact.Cmp(l.eta, value) >= 0 {
		return true
	}
	views := l.views(l.objective, l.view.centre)
	f := l.frame(views[0])
	if len(f.facets)*len(f.facets)/2 <= fewTerms && len(f.axes) <= maxOrder {
		levers := f.levers(false)
		l.keep(levers, f.duals(l.objective, levers, value).satisfy(), value)
	}
	return exact.Cmp(l.eta, value) >= 0
}

// write puts the leaf's argument in its step.
func (l *leaf) write() {
	l.step.Lemmas = l.found
	if l.step.Empty = l.empty; l.empty {
		l.step.Sum = l.sum(l.refutation)
	} else {
		l.step.Sum, l.step.Pieces = l.sum(l.terms), l.pieces
	}
}
