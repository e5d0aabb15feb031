package certificate

import (
	"fmt"
	"math/big"
)

// piece is a Piece in rationals. Once it has been checked, every feasible point within its ranges
// gives the bag's subtree a cost of at least its value, and with empty there is no such point.
type piece struct {
	nodes  []int
	ranges []interval
	value  []monomial
	empty  bool
}

// bag is a cost, and the messages of the bags directly below.
type bag struct {
	cost     []monomial
	children [][]piece
}

// checkBags returns the bound on the objective, or nil if no point is feasible. Each term goes to one
// bag, and each message to one later bag, so the last bag's subtree costs the whole objective.
func (k *modelChecker) checkBags(p *Proof) *big.Rat {
	k.part = "the terms"
	objective, last := form{}, len(p.Bags)-1
	k.accumulate(objective, one, k.objective...)
	k.subtractTerms(objective, p.Terms)
	// after[node] counts the bags after the first that owns the node.
	after, bags := make([]int, k.p.N+1), make([]bag, len(p.Bags))
	for b, given := range p.Bags {
		k.part = fmt.Sprintf("bag %d", b+1)
		for _, node := range given.Owns {
			after[k.node(node)] = max(after[node], last-b)
		}
	}
	for _, at := range objective.positions() {
		home := &bags[last-max(after[at.i], after[at.j])]
		home.cost = append(home.cost, monomial{at, objective[at]})
	}
	var message []piece
	for b, given := range p.Bags {
		message = nil
		for n, part := range given.Message {
			k.part = fmt.Sprintf("bag %d, piece %d", b+1, n+1)
			message = append(message, k.checkPiece(&bags[b], part))
		}
		switch k.part = fmt.Sprintf("bag %d", b+1); {
		case b == last && given.Parent == 0:
		case given.Parent <= b+1 || given.Parent > len(bags):
			refuse("its parent is not a later bag")
		default:
			bags[given.Parent-1].children = append(bags[given.Parent-1].children, message)
		}
	}
	return k.constant(message)
}

// constant reads the last message.
func (k *modelChecker) constant(message []piece) *big.Rat {
	if len(message) != 1 || len(message[0].nodes) > 0 {
		refuse("the last message must be one piece, without ranges")
	}
	if message[0].empty {
		return nil
	}
	bound := nought
	for _, t := range message[0].value {
		if t.j != 1 {
			refuse("the last message must be a number")
		}
		bound = k.add(bound, t.c)
	}
	return bound
}

func (k *modelChecker) checkPiece(b *bag, given Piece) piece {
	p := piece{empty: given.Empty}
	var facts []fact
	for _, r := range given.Ranges {
		k.beyond = true
		x, in := []monomial{{pair{1, k.node(r.Node)}, one}}, interval{}
		if r.Lower != "" {
			in.lower = k.number(r.Lower)
			facts = append(facts, newFact(less(x, in.lower), false))
		}
		if r.Upper != "" {
			in.upper = k.number(r.Upper)
			facts = append(facts, newFact(k.scaled(minusOne, less(x, in.upper)), false))
		}
		p.nodes, p.ranges = append(p.nodes, r.Node), append(p.ranges, in)
	}
	for _, e := range given.Value {
		p.value = append(p.value, k.monomial(e.I, e.J, k.number(e.Value)))
	}
	k.assuming(facts, func() { k.step(b, &p, &given.Proof, 0) })
	return p
}

// step shows the goal at every feasible point that meets the assumed facts.
func (k *modelChecker) step(b *bag, goal *piece, s *Step, depth int) {
	if k.spend(stepWork); depth > maxDepth {
		refuse("it splits more than %d times on one path", maxDepth)
	}
	for _, l := range s.Lemmas {
		k.lemma(l, &k.assumed)
	}
	if s.Split == nil && len(s.Cases) == 0 {
		k.leaf(b, goal, s)
		return
	}
	if s.Split == nil || len(s.Cases) != 2 {
		refuse("a split needs a form and two cases")
	}
	k.beyond = true
	for n, facts := range k.cases(s.Split) {
		k.assuming(facts, func() { k.step(b, goal, &s.Cases[n], depth+1) })
	}
}

// cases returns two sets of facts, one of which holds at each feasible point.
func (k *modelChecker) cases(s *Split) [2][]fact {
	a := k.linear(s.Form)
	opposite := k.scaled(minusOne, a)
	switch {
	case s.Fact != 0:
		b, known, difference := k.linear(s.Other), k.fact(s.Fact), form{}
		k.accumulate(difference, one, k.product(a, b)...)
		k.accumulate(difference, minusOne, known.terms...)
		for _, c := range difference {
			if k.release(c); c.Sign() != 0 {
				refuse("fact %d is not the product of the two forms", s.Fact)
			}
		}
		if known.equality {
			return [2][]fact{{newFact(a, true)}, {newFact(b, true)}}
		}
		return [2][]fact{{newFact(a, false), newFact(b, false)}, {newFact(opposite, false), newFact(k.scaled(minusOne, b), false)}}
	case s.Whole:
		for _, t := range a {
			if !t.c.IsInt() || t.j > 1 && !k.p.Nodes[t.j-1].Integer {
				refuse("the form of a split need not be whole at node %d", t.j)
			}
		}
		opposite = less(opposite, one)
	}
	return [2][]fact{{newFact(a, false)}, {newFact(opposite, false)}}
}

func (k *modelChecker) leaf(b *bag, goal *piece, s *Step) {
	if s.Empty {
		k.sum(form{pair{1, 1}: k.store(minusOne, nil)}, s.Sum)
		return
	}
	if len(s.Pieces) > 0 && len(s.Pieces) != len(b.children) {
		refuse("a leaf chooses %d pieces for %d children", len(s.Pieces), len(b.children))
	}
	var chosen []*piece
	for c, message := range b.children {
		n := 1
		if len(s.Pieces) > 0 {
			n = s.Pieces[c]
		}
		if n < 1 || n > len(message) {
			refuse("child %d has no piece %d", c+1, n)
		}
		p := &message[n-1]
		k.spend(stepWork * (1 + len(p.nodes)))
		for r, node := range p.nodes {
			if !k.box[node].within(p.ranges[r]) {
				refuse("node %d is not known to lie in piece %d of child %d", node, n, c+1)
			}
		}
		if p.empty {
			return
		}
		chosen = append(chosen, p)
	}
	if goal.empty {
		refuse("a leaf of an empty piece is not empty")
	}
	f := form{}
	k.accumulate(f, one, b.cost...)
	for _, p := range chosen {
		k.accumulate(f, one, p.value...)
	}
	k.accumulate(f, minusOne, goal.value...)
	k.sum(f, s.Sum)
}
