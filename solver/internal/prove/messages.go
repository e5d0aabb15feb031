package prove

import (
	"math"
	"math/big"
	"slices"

	"cliquelab/solver/certificate"
	"cliquelab/solver/internal/bags"
	"cliquelab/solver/internal/bags/message"
	"cliquelab/solver/internal/exact"
)

// piece is a part of a bag's message: within the ranges, the subtree costs at least guess plus shift.
type piece struct {
	ranges []extent
	// guess comes from floating point. Where that saw no feasible point, there is none.
	guess    []entry
	hasGuess bool
	// shift is the least that the subtree's cost was proved to exceed the guess by.
	shift *big.Rat
	empty bool
}

// extent is a node's range. An end that is nil is absent.
type extent struct {
	node         int
	lower, upper *big.Rat
}

// byMessages proves the tables and curves of the model's tree of bags, or returns nil if it has none.
func (pr *prover) byMessages() *tree {
	m := bags.NewModel(pr.named)
	t, guesses := pr.guessMessages(m, bags.Decompose(m))
	if guesses == nil {
		return nil
	}
	root := t.Len()
	home := func(nodes ...int) int {
		b := root
		for _, node := range nodes {
			if node > 0 && t.Owner[node-1] >= 0 {
				b = min(b, t.Owner[node-1])
			}
		}
		return b
	}
	// A fact on one node serves every bag that has the node.
	costs, facts, alone := make([][]entry, root+1), make([][]*fact, root+1), map[int][]*fact{}
	for _, e := range pr.objective {
		costs[home(e.i, e.j)] = append(costs[home(e.i, e.j)], e)
	}
	for _, f := range pr.whole.all() {
		if nodes := slices.DeleteFunc(f.nodes(), func(node int) bool { return node == 0 }); len(nodes) == 1 {
			alone[nodes[0]] = append(alone[nodes[0]], f)
		} else {
			facts[home(nodes...)] = append(facts[home(nodes...)], f)
		}
	}
	out, children := new(tree), make([][][]piece, root+1)
	slack := pr.width / float64(2*(root+1))
	for b := 0; b <= root; b++ {
		written, pieces, nodes := certificate.Bag{}, []piece{{}}, nodesOf(costs[b])
		if b < root {
			own := numbered(t.Bags[b].Own())
			written.Owns, written.Parent, pieces = numbered(own), root+1, guesses[b]
			if nodes = append(nodes, numbered(t.Bags[b].Variables)...); t.Parent(b) >= 0 {
				written.Parent = t.Parent(b) + 1
			}
		}
		r := pr.newRegion(0, nodes, facts[b])
		for _, node := range r.nodes {
			for _, f := range alone[node] {
				r.add(f)
			}
		}
		var proved []piece
		for _, p := range pieces {
			if text, ok := r.provePiece(&p, costs[b], children[b], slack); ok {
				proved, written.Message = append(proved, p), append(written.Message, text)
			} else if p.hasGuess || b == root || pr.ctx.Err() != nil {
				pr.fail(r)
				return nil
			}
		}
		if out.bags = append(out.bags, written); b < root {
			children[written.Parent-1] = append(children[written.Parent-1], proved)
		} else {
			out.bound, out.empty = proved[0].shift, proved[0].empty
		}
	}
	return out
}

// guessMessages returns the tree that messages can be passed on, and the pieces of each, or nil.
func (pr *prover) guessMessages(m *bags.Model, t *bags.Tree) (*bags.Tree, [][]piece) {
	if t.Len() < 2 || pr.objective == nil {
		return nil, nil
	}
	solution, err := message.Solve(pr.ctx, m, t, message.Options{Threads: 1})
	if err != nil || math.IsInf(solution.Lower, 0) {
		return nil, nil
	}
	narrow, index := t.Merged(m, func(b int) bool { return solution.Message(b) == nil })
	guesses := make([][]piece, narrow.Len())
	for b := range t.Bags {
		if given := solution.Message(b); given != nil {
			guesses[index[b]] = tiles(m, &t.Bags[b], given, solution.Offset(b))
		}
	}
	return narrow, guesses
}

// provePiece finds the piece's shift, and reports whether it has one.
func (r *region) provePiece(p *piece, cost []entry, children [][]piece, slack float64) (text certificate.Piece, ok bool) {
	var rows []vector
	for _, e := range p.ranges {
		written := certificate.Range{Node: e.node + 1}
		if e.lower != nil {
			written.Lower, rows = number(exact.OrNil(e.lower)), append(rows, above(e.node, e.lower, 0))
		}
		if e.upper != nil {
			written.Upper, rows = number(exact.OrNil(e.upper)), append(rows, above(e.node, e.upper, 0).Scaled(minusOne))
		}
		text.Ranges = append(text.Ranges, written)
	}
	top := &leaf{region: r.assuming(false, rows...), objective: merged(cost, scaled(p.guess, minusOne)), step: &text.Proof}
	top.hasTarget, top.slack, top.rough = p.hasGuess, slack/2, true
	leaves, ok := top.cover(children, nil)
	if !ok {
		return text, false
	}
	for _, l := range leaves {
		l.target, l.depth = sub(l.target, shifted(slack, 0)), 0
		l.relax(nil)
	}
	splits := pieceSplits
	if !p.hasGuess {
		splits = guessSplits
	}
	r.solves = 0 // Each piece has its own allowance.
	out := r.search(leaves, splits, false)
	if p.empty, p.shift = out.closed, out.eta; exact.Bits(p.shift) > etaBits {
		p.shift = floorTo(p.shift, math.Ilogb(slack)-centreBits)
	}
	if text.Empty = p.empty; !p.empty {
		text.Value = writtenEntries(append(slices.Clone(p.guess), entry{0, 0, p.shift}))
	}
	return text, !out.failed
}

// cover splits a case until it lies in one piece of each child, and adds the cases that need a bound to
// leaves. It fails if a case with a point lies in no piece.
func (l *leaf) cover(children [][]piece, leaves []*leaf) (_ []*leaf, ok bool) {
	box, chosen := l.box(), make([]int, len(children))
	var cuts []*split
	uncovered, empty := false, none
	for c, pieces := range children {
		k := slices.IndexFunc(pieces, func(p piece) bool { return p.holds(box) })
		switch chosen[c] = k + 1; {
		case k < 0:
			cuts, uncovered = append(cuts, l.cutsOf(pieces, box)...), true
		case pieces[k].empty && empty == none && !uncovered:
			empty = c
		}
	}
	if empty != none {
		l.step.Lemmas, l.step.Pieces = l.found, chosen
		return leaves, true
	}
	if !uncovered {
		parts := [][]entry{l.objective}
		for c, k := range chosen {
			p := children[c][k-1]
			parts, l.target = append(parts, p.guess, []entry{{0, 0, p.shift}}), add(l.target, p.shift)
			if k > 1 {
				l.pieces = chosen
			}
		}
		l.objective = merged(parts...)
		return append(leaves, l), true
	}
	if len(cuts) == 0 {
		l.reduce()
		return append(leaves, l), l.empty
	}
	// The middle cut of the first node keeps the tree of a hub shallow.
	node := func(s *split) int { return s.form[len(s.form)-1].Index }
	first := node(cuts[0])
	cuts = slices.DeleteFunc(cuts, func(s *split) bool { return node(s) != first })
	slices.SortFunc(cuts, func(a, b *split) int { return exact.Cmp(a.form.At(0), b.form.At(0)) })
	for _, c := range l.branch(cuts[len(cuts)/2]) {
		if leaves, ok = c.cover(children, leaves); !ok {
			return nil, false
		}
	}
	return leaves, true
}

func (p *piece) holds(box map[int]span) bool {
	return !slices.ContainsFunc(p.ranges, func(e extent) bool {
		s := box[e.node]
		return e.lower != nil && (s.below == nil || exact.Cmp(s.lower, e.lower) < 0) || e.upper != nil && (s.above == nil || exact.Cmp(s.upper, e.upper) > 0)
	})
}

// cutsOf returns the splits at the ends of the pieces that would make the box smaller on both sides.
func (l *leaf) cutsOf(pieces []piece, box map[int]span) (cuts []*split) {
	for _, p := range pieces {
		for _, e := range p.ranges {
			s, whole, ends := box[e.node], l.integer[e.node], []*big.Rat{e.lower, e.upper}
			if whole && e.upper != nil {
				ends[1] = exact.OrZero(add(e.upper, one))
			}
			for _, at := range ends {
				if at != nil && (s.below == nil || exact.Cmp(s.lower, at) < 0) && (s.above == nil || exact.Cmp(at, s.upper) < btoi(whole)) {
					cuts = append(cuts, &split{form: above(e.node, at, 0), whole: whole})
				}
			}
		}
	}
	return cuts
}
