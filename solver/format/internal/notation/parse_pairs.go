package notation

import "cliquelab/solver/format/internal/scan"

// acceptPlusMinus takes "±", or the "+-" that is typed for it in a set.
func (p *parser) acceptPlusMinus() bool {
	if next := p.peek(1); p.tok().Kind == '+' && next.Kind == '-' && !next.spaced {
		p.k += 2
		return true
	}
	return p.accept('±')
}

// bothSigns reads the a of ±a, and returns -a and a.
func (p *parser) bothSigns() []*node {
	p.used = true
	n := p.product()
	return []*node{p.node(opNegate, n.at, n), n}
}

// complementarity reads the rest of "0 <= x ⊥ y >= 0": both inequalities hold, and the product of
// their slacks is 0 in each cell. Between two expressions, "⊥" says that their inner product is 0.
func (p *parser) complementarity(s *statement) {
	at := p.take()
	p.used = true
	left, right := s.body, p.relations()
	times := scan.Token{Start: at.Start}
	factors := []*node{left, right}
	if left.op == opChain || right.op == opChain {
		s.implied, times.Kind = []*node{left, right}, kindEach
		for k, row := range s.implied {
			if row.op != opChain || len(row.args) != 2 || row.at.Kind != scan.TokenRelation || row.at.Relation == scan.RelationEqual {
				p.Failf(at.Start, scan.CodeSyntax, `"⊥" needs one inequality on each side, as in 0 <= x ⊥ y >= 0`)
				return
			}
			factors[k] = p.slack(row)
		}
	}
	for k, factor := range factors {
		if factor.op != opName {
			factors[k] = p.grouped(at.Start, factor)
		}
	}
	s.body = p.relate(p.node(opMultiply, times, factors...), equalsAt(at.Start), numberNode(at, 0))
}

// grouped puts round brackets, which the text does not have, around n.
func (p *parser) grouped(offset int, n *node) *node {
	return p.node(opGroup, scan.Token{Kind: '(', Text: "(", Start: offset}, n)
}

// slack is the greater side of an inequality less the other.
func (p *parser) slack(row *node) *node {
	lesser, greater := row.args[0], row.args[1]
	if row.at.Relation == scan.RelationGreater {
		lesser, greater = greater, lesser
	}
	if lesser.op == opNumber && lesser.at.Text == "0" {
		return greater
	}
	if lesser.op == opAdd {
		lesser = p.grouped(row.at.Start, lesser)
	}
	return p.node(opAdd, row.at, greater, p.node(opNegate, row.at, lesser))
}
