package exercise

import (
	"fmt"
	"math/big"
	"slices"
)

// handClique is a clique whose subproblem has one dimension: either one variable u >= 0, or two with
// u + v = total*separator and perhaps u*v = 0.
type handClique struct {
	// nodes are the separator, u and perhaps v.
	nodes         []int
	total         int
	complementary bool
}

// handTree is a problem that can be solved on paper. Its cliques stand leaves first.
type handTree struct {
	labels  []string
	q       [][]int
	cliques []handClique
}

// newHandTree fills the given cliques with small numbers.
func newHandTree(r *random, labels []string, cliques ...[]int) *handTree {
	t := &handTree{labels: labels, q: mapped(labels, func(string) []int { return make([]int, len(labels)) })}
	for _, nodes := range cliques {
		c := handClique{nodes: nodes}
		for _, e := range pairsOf(nodes) {
			entry := r.nonzero(3)
			if len(nodes) == 2 {
				entry = r.between(1, 6) * pick(r, -1, -1, -1, -1, -1, 1)
			}
			t.q[e[0]][e[1]], t.q[e[1]][e[0]] = entry, entry
		}
		for _, v := range nodes[1:] {
			t.q[v][v] = r.between(1, 6)
		}
		if len(nodes) == 3 {
			c.total, c.complementary = r.between(1, 3), r.oneIn(4)
		}
		t.cliques = append(t.cliques, c)
	}
	return t
}

// parabola is a u² + b u + c.
type parabola struct{ a, b, c *big.Rat }

func (p parabola) at(u *big.Rat) *big.Rat { return add(mul(add(mul(p.a, u), p.b), u), p.c) }

// vertex is nil for a line.
func (p parabola) vertex() *big.Rat {
	if p.a.Sign() == 0 {
		return nil
	}
	return quo(p.b, mul(whole(-2), p.a))
}

// cost is the clique's objective in u, with the separator at 1 and v = total - u. Entries off the
// diagonal count the given number of times, which is 2 unless a mistake is being traced.
func (t *handTree) cost(c handClique, diagonal []*big.Rat, times int) parabola {
	k, u := c.nodes[0], c.nodes[1]
	if len(c.nodes) == 2 {
		return parabola{diagonal[u], whole(times * t.q[k][u]), whole(0)}
	}
	v, s := c.nodes[2], c.total
	return parabola{
		a: add(add(diagonal[u], diagonal[v]), whole(-times*t.q[u][v])),
		b: add(mul(whole(-2*s), diagonal[v]), whole(times*(s*t.q[u][v]+t.q[k][u]-t.q[k][v]))),
		c: add(mul(whole(s*s), diagonal[v]), whole(times*s*t.q[k][v])),
	}
}

func (c handClique) ends() []*big.Rat {
	if len(c.nodes) == 2 {
		return []*big.Rat{whole(0)}
	}
	return []*big.Rat{whole(0), whole(c.total)}
}

// minimiser compares the ends with the vertex. A clique of one variable must have p.a > 0.
func (c handClique) minimiser(p parabola) *big.Rat {
	points := c.ends()
	if u := p.vertex(); u != nil && !c.complementary && u.Sign() > 0 && (len(c.nodes) == 2 || u.Cmp(whole(c.total)) < 0) {
		points = append(points, u)
	}
	return slices.MinFunc(points, func(x, y *big.Rat) int { return p.at(x).Cmp(p.at(y)) })
}

func (c handClique) least(p parabola) *big.Rat { return p.at(c.minimiser(p)) }

// handStep is the elimination of one clique.
type handStep struct {
	handClique
	cost                  parabola
	u, eta, before, after *big.Rat
	// slips are the values of eta that the usual mistakes lead to.
	slips []slip
}

func (t *handTree) diagonal() []*big.Rat {
	return mapped(upTo(len(t.q)), func(v int) *big.Rat { return whole(t.q[v][v]) })
}

// eliminate solves the tree exactly. It returns nil if a clique is unbounded or its numbers are long.
func (t *handTree) eliminate() (steps []handStep) {
	diagonal := t.diagonal()
	for _, c := range t.cliques {
		p, k := t.cost(c, diagonal, 2), c.nodes[0]
		if len(c.nodes) == 2 && p.a.Sign() <= 0 {
			return nil
		}
		s := handStep{handClique: c, cost: p, u: c.minimiser(p), eta: c.least(p), before: diagonal[k]}
		if !fitForPencil(s.u) || !fitForPencil(s.eta) {
			return nil
		}
		s.slips = []slip{
			{c.least(t.cost(c, t.diagonal(), 2)), "ignored-children"},
			{c.least(t.cost(c, diagonal, 1)), "factor-two"},
			{handClique{nodes: c.nodes, total: c.total}.least(p), "ignored-product"},
		}
		if u := p.vertex(); u != nil && p.a.Sign() > 0 {
			s.slips = append(s.slips, slip{p.at(u), "ignored-sign"})
		} else if u != nil {
			s.slips = append(s.slips, slip{p.at(u), "took-maximum"})
		}
		for _, u := range c.ends() {
			s.slips = append(s.slips, slip{p.at(u), "wrong-end"})
		}
		s.after = add(s.before, s.eta)
		diagonal[k], steps = s.after, append(steps, s)
	}
	return steps
}

func (t *handTree) names(nodes []int) []string {
	return mapped(nodes, func(v int) string { return t.labels[v] })
}

func (t *handTree) constraints(c handClique) (rows []string) {
	if len(c.nodes) == 2 {
		return nil
	}
	own := distinct(t.names(c.nodes[1:]))
	rows = append(rows, own[0]+" + "+own[1]+" = "+sum(linear(c.total, t.labels[c.nodes[0]])))
	if c.complementary {
		rows = append(rows, own[0]+"*"+own[1]+" = 0")
	}
	return rows
}

func (t *handTree) algebra() string {
	var groups [][]term
	var rows []string
	for _, c := range reversed(t.cliques) {
		var terms []term
		for _, v := range c.nodes[1:] {
			terms = append(terms, product(t.q[v][v], t.labels[v], t.labels[v]))
		}
		for _, e := range pairsOf(c.nodes) {
			terms = append(terms, product(2*t.q[e[0]][e[1]], t.labels[e[0]], t.labels[e[1]]))
		}
		groups, rows = append(groups, terms), append(rows, t.constraints(c)...)
	}
	return problemText(groups, rows)
}

func (t *handTree) drawing() *Drawing {
	var edges [][2]int
	for _, c := range t.cliques {
		edges = append(edges, pairsOf(c.nodes)...)
	}
	return draw(t.labels, edges).shade()
}

// tell puts a step in sentences.
func (t *handTree) tell(s handStep) []string {
	k, u := t.labels[s.nodes[0]], t.labels[s.nodes[1]]
	given, where := "the separator at 1", u+" ≥ 0"
	if len(s.nodes) == 3 {
		given += fmt.Sprintf(" and %s = %d − %s", t.labels[s.nodes[2]], s.total, u)
		where = fmt.Sprintf("0 ≤ %s ≤ %d", u, s.total)
	}
	if s.complementary {
		where = fmt.Sprintf("%s = 0 or %s = %d, since the product is 0,", u, u, s.total)
	}
	cost := typeset(sum(term{Coef: s.cost.a, Of: u + "^2"}, term{Coef: s.cost.b, Of: u}, term{Coef: s.cost.c}))
	solved := fmt.Sprintf("With %s, the clique %s costs %s. For %s that is least at %s = %s, so η = %s.",
		given, setOf(t.names(s.nodes)), cost, where, u, show(s.u), show(s.eta))
	if k == constant {
		return []string{solved, "This clique is the root, so the optimal value is " + show(s.after) + "."}
	}
	return []string{solved, fmt.Sprintf("The clique costs η·%s², so Q(%s, %s) goes from %s to %s.", k, k, k, show(s.before), show(s.after))}
}
