package prove

import (
	"math"
	"math/big"
	"slices"

	"cliquelab/solver/certificate"
	"cliquelab/solver/internal/blocks"
	"cliquelab/solver/internal/exact"
	"cliquelab/solver/internal/tolerance"
)

// clique is a block of the correlative graph. Its region's unit is its separator, and its message is
// eta times the separator's square: the paper's case.
type clique struct {
	*region
	// separator is none for the top of a component without the constant.
	separator int
	owns      []int
	cost      []entry
	parent    *clique
	children  []*clique

	outcome
	step *certificate.Step
	// hopeless says that the subtree has no bound, though its separator is zero.
	hopeless bool
}

func withoutConstant(m []entry) []entry {
	return slices.DeleteFunc(slices.Clone(m), func(e entry) bool { return e.j == 0 })
}

// decompose returns the cliques in post-order. An integer node is joined to the constant, since it does
// not scale, and only a node whose lower bound is 0 can be a separator.
func (pr *prover) decompose(objective []entry, facts []*fact) (cliques []*clique) {
	var edges [][2]int
	for _, e := range objective {
		edges = append(edges, [2]int{e.i, e.j})
	}
	for _, f := range facts {
		edges = blocks.AppendCycle(edges, f.nodes())
	}
	uncut := make([]bool, len(pr.signs))
	for node := range uncut {
		if uncut[node] = pr.signs[node] == nil; pr.integer[node] {
			edges = append(edges, [2]int{0, node})
		}
	}
	t := newForest(len(uncut), edges, uncut)
	own := make([][]*fact, len(t.blocks))
	for _, f := range facts {
		if nodes := f.nodes(); len(nodes) > 0 {
			own[t.home(nodes...)] = append(own[t.home(nodes...)], f)
		}
	}
	for b, block := range t.blocks {
		c := &clique{separator: none, owns: block}
		if block[0] == 0 || t.owner[block[0]] != b {
			c.separator, c.owns = block[0], block[1:]
		}
		c.region = pr.newRegion(c.separator, block, own[b])
		cliques = append(cliques, c)
	}
	for _, e := range withoutConstant(objective) {
		c := cliques[t.home(e.i, e.j)]
		c.cost = append(c.cost, e)
	}
	for _, c := range cliques {
		if c.separator > 0 {
			c.parent = cliques[t.owner[c.separator]]
			c.parent.children = append(c.parent.children, c)
		}
	}
	return cliques
}

// ascent is one pass from the leaves to the root.
type ascent struct {
	*prover
	splits, sharp bool
	tops          int
	// zero has the separators that a lemma has fixed at 0.
	zero map[int]bool
}

// ascend bounds every clique, with or without splitting cases, or returns nil.
func (pr *prover) ascend(cliques []*clique, splits bool) *tree {
	a := &ascent{prover: pr, splits: splits, sharp: len(cliques) <= sharpCliques, zero: map[int]bool{}}
	for _, c := range cliques {
		a.tops += btoi(c.separator == 0)
	}
	t := a.pass(cliques)
	if t == nil && !a.sharp && len(cliques) > 1 {
		a.sharp = true // A parent whose own dual is singular may need its children's exact values.
		t = a.pass(cliques)
	}
	return t
}

func (a *ascent) pass(cliques []*clique) *tree {
	for _, c := range cliques {
		c.outcome, c.hopeless = outcome{failed: true}, false
		a.shareZeros(c)
	}
	for _, c := range slices.Backward(cliques) {
		a.shareZeros(c)
	}
	t, number, root := &tree{bound: constantOf(a.objective)}, map[*clique]int{nil: len(cliques) + 1}, certificate.Piece{}
	for k, c := range cliques {
		if a.visit(c); c.outcome.empty && c.separator == 0 {
			return &tree{empty: true, bags: []certificate.Bag{{Message: []certificate.Piece{{Empty: true, Proof: *c.step}}}}}
		}
		number[c] = k + 1
	}
	for _, c := range cliques {
		if c.failed {
			return nil
		}
		piece := certificate.Piece{Proof: *c.step, Value: writtenEntries([]entry{{c.separator, c.separator, c.eta}})}
		t.bags = append(t.bags, certificate.Bag{Owns: numbered(c.owns), Parent: number[c.parent], Message: []certificate.Piece{piece}})
		if c.separator == 0 {
			t.bound = add(t.bound, c.eta)
		}
	}
	root.Value = writtenEntries([]entry{{0, 0, t.bound}})
	t.bags = append(t.bags, certificate.Bag{Message: []certificate.Piece{root}})
	return t
}

func constantOf(m []entry) *big.Rat {
	if len(m) > 0 && m[0].j == 0 {
		return m[0].value
	}
	return nil
}

func numbered(nodes []int) (out []int) {
	for _, node := range nodes {
		out = append(out, node+1)
	}
	return out
}

// shareZeros reduces a clique under the separators known to be zero, and makes known those that it
// shows to be.
func (a *ascent) shareZeros(c *clique) {
	if len(c.nodes) > maxNodes {
		return
	}
	separators := []int{c.separator}
	for _, child := range c.children {
		separators = append(separators, child.separator)
	}
	slices.Sort(separators)
	separators = slices.DeleteFunc(slices.Compact(separators), func(node int) bool { return node <= 0 })
	fixes := func(node int) bool {
		return slices.ContainsFunc(c.equalities, func(f *fact) bool { return len(f.row) == 1 && f.row[0].Index == node })
	}
	for _, node := range separators {
		if a.zero[node] && !fixes(node) {
			c.add(&fact{row: single(node, one), equality: true})
		}
	}
	if c.reduce(); c.region.empty || len(separators) == 0 {
		return
	}
	face := c.face(nil)
	for _, node := range separators {
		if !a.zero[node] && len(face.Solved(node)) == 0 {
			if a.zero[node] = true; !fixes(node) {
				c.conclude([]square{{one, single(node, one)}}, nil, c.sum(nil))
			}
		}
	}
}

// visit bounds a clique whose children have been visited. A child without a bound does no harm if
// its separator is zero, which this clique may show now, or one above it later.
func (a *ascent) visit(c *clique) {
	if a.ctx.Err() != nil {
		return
	}
	a.shareZeros(c)
	open := false
	for _, child := range c.children {
		if child.failed && !child.hopeless && a.isZero(c, child.separator) {
			a.visit(child)
		}
		open = open || child.failed
	}
	switch {
	case !open || c.region.empty:
		a.bound(c)
	case c.unit != none && c.vanishes(c.frame(c.views(nil, nil)[0])):
		a.visit(c)
		return
	}
	a.shareZeros(c)
	c.hopeless = c.failed && c.unit == none
}

// isZero reports whether a clique's facts make one of its nodes zero.
func (a *ascent) isZero(c *clique, node int) bool {
	if a.zero[node] || len(c.quadratics) == 0 || len(c.nodes) > maxOrder {
		return a.zero[node]
	}
	nodes := slices.Clone(c.nodes)
	facts := c.all()
	if c.unit != none {
		nodes, facts = append(nodes, c.unit), append(facts, a.signs[c.unit])
	}
	r := a.newRegion(node, nodes, facts)
	if r.reduce(); r.unit != none && !r.vanishes(r.frame(r.views(nil, nil)[0])) {
		return false
	}
	r.conclude([]square{{one, single(node, one)}}, nil, r.sum(nil))
	a.zero[node] = true
	a.shareZeros(c)
	return true
}

// loaded returns the cost with the children's etas on its diagonal.
func (c *clique) loaded() []entry {
	var diagonal []entry
	for _, child := range c.children {
		diagonal = append(diagonal, entry{child.separator, child.separator, child.eta})
	}
	return merged(c.cost, diagonal)
}

// share returns the guide on a clique with its separator at 1, or nil if the guide does not reach it.
func (c *clique) share() point {
	const underflowing = -800
	if c.unit == none || sign(c.guide[c.unit]) <= 0 || exponent(c.guide[c.unit]) < underflowing {
		return nil
	}
	x := point{c.unit: one}
	for _, node := range c.nodes {
		x[node] = quo(c.guide[node], c.guide[c.unit])
	}
	return x
}

func (a *ascent) bound(c *clique) {
	c.step = new(certificate.Step)
	l, x, splits := &leaf{region: c.region, objective: c.loaded(), step: c.step}, c.share(), 0
	if x != nil {
		value, width := x.value(l.objective), a.width/float64(a.tops)
		if c.separator != 0 {
			width = tolerance.ProofAccuracy * math.Abs(float(value, 0))
		}
		l.target, l.hasTarget = sub(value, shifted(width, 0)), true
	}
	if a.splits {
		if splits = guessSplits; c.separator == 0 || x != nil {
			splits = a.maxSolves
		}
	}
	// The guide's share of a clique is noise where its separator is nearly 0, so it places no view.
	if l.rough = a.splits; c.separator != 0 {
		x = nil
	}
	l.relax(x.floats())
	c.outcome = a.search([]*leaf{l}, splits, a.sharp)
	if c.failed {
		a.fail(c.region)
		return
	}
	if low := c.lowest; low != nil && low.moments != nil && !low.done() && len(c.nodes) == len(a.whole.nodes) && a.objective != nil {
		a.offer(a.whole.locate(a.objective, low.moments.mean, true))
	}
	bits := exact.Bits(c.eta)
	if short := c.eta == nil || c.eta.Denom().BitLen() <= shortDenominator; bits > sharpBits || !short && !a.sharp {
		place := exponent(c.eta) - etaBits
		if c.separator == 0 && a.guide != nil {
			place = min(place, math.Ilogb(a.width/float64(a.tops))-rescaleBits)
		}
		c.eta = floorTo(c.eta, place)
	}
}

// descend makes the point from the root down, a patch for each clique, or returns nil.
func (pr *prover) descend(cliques []*clique) *located {
	out, positive, patches := &located{point: new(certificate.Point)}, map[int]bool{0: true}, map[*clique]point{}
	for _, c := range slices.Backward(cliques) {
		if !positive[c.separator] || len(c.owns) == 0 {
			continue
		}
		var found *located
		if x := c.share(); x != nil {
			found = c.locate(c.loaded(), x.floats(), false)
		}
		if found == nil && c.unit != none && c.lowest != nil && c.lowest.moments != nil {
			found = c.locate(c.loaded(), c.lowest.moments.mean, false)
		}
		if found == nil {
			return nil
		}
		patch := certificate.Patch{Separator: c.separator + 1, Values: []certificate.Term{}}
		for _, node := range c.owns {
			if positive[node] = sign(found.x[node]) > 0; found.x[node] != nil {
				patch.Values = append(patch.Values, certificate.Term{Node: node + 1, Value: number(found.x[node])})
			}
		}
		out.point.Patches, patches[c] = append(out.point.Patches, patch), found.x
	}
	// The value serves only to judge the bound, so it is rounded on its way up.
	below := map[int]*big.Rat{0: constantOf(pr.objective)}
	for _, c := range cliques {
		if x := patches[c]; x != nil {
			value := x.value(c.cost)
			for _, node := range c.owns {
				value = add(value, mul(below[node], mul(x[node], x[node])))
			}
			below[c.separator] = add(below[c.separator], floorTo(value, exponent(value)-etaBits))
		}
	}
	out.value = below[0]
	return out
}
