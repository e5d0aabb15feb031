package prove

import (
	"maps"
	"math"
	"math/big"
	"slices"

	"cliquelab/solver/certificate"
	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/dnn/face"
	"cliquelab/solver/qop"
)

// part is one clique with its share of the problem, on local nodes.
type part struct {
	*facts
	nodes []int
	// hangs says that local node 0 is a separator, whose diagonal entry belongs to the clique above.
	hangs      bool
	parent     *part
	attachment int // the separator's local node in the parent
	children   []*part

	objective  []entry
	rows       []row
	pairs      map[[2]int]bool // vanishing products
	quadratics []quadratic

	// reducedAt is one more than the count of zero nodes when no reduction last applied.
	reducedAt int
	// proof is nil until the subtree has a bound.
	proof *dual
	// hopeless says that the subtree has no bound, though its separator is zero.
	hopeless bool
}

func (c *part) isZero(i int) bool { return c.zero[c.nodes[i]] }
func (c *part) isFree(i int) bool { return c.free[c.nodes[i]] }

func (c *part) vanishes(i, j int) bool { return c.isZero(i) || c.isZero(j) || c.pairs[ordered(i, j)] }

// separator is local node 0 if the clique's value is a multiple of its square, and otherwise none.
func (c *part) separator() int {
	if c.hangs && !c.isZero(0) {
		return 0
	}
	return none
}

func (c *part) sortedPairs() [][2]int {
	return slices.SortedFunc(maps.Keys(c.pairs), func(a, b [2]int) int { return slices.Compare(a[:], b[:]) })
}

// loaded returns the objective with the children's certified values on its diagonal.
func (c *part) loaded() []entry {
	diagonal := make([]*big.Rat, len(c.nodes))
	for _, child := range c.children {
		if child.proof != nil {
			diagonal[child.attachment] = add(diagonal[child.attachment], child.proof.eta)
		}
	}
	var m []entry
	for _, e := range c.objective {
		if e.i == e.j {
			diagonal[e.i] = add(diagonal[e.i], e.value)
		} else {
			m = append(m, e)
		}
	}
	for i, v := range diagonal {
		m = append(m, entry{i, i, v})
	}
	return slices.DeleteFunc(m, func(e entry) bool { return e.value == nil || c.isZero(e.i) || c.isZero(e.j) })
}

// face spans the null space of the rows without the skipped nodes. Nodes of size 2^size[i] that are
// large become the dependent ones, and the separator stays coordinate 0 if it can be positive.
func (c *part) face(separator int, size []int, skip func(int) bool) *basis {
	size = slices.Clone(size)
	if separator != none {
		size[separator] = tiny
	}
	var t tableau
	for _, r := range c.rows {
		if c.ctx.Err() == nil {
			t.include(denseRow(r.terms, len(c.nodes), skip), size)
		}
	}
	v := t.nullSpace(len(c.nodes), skip)
	if at := slices.Index(v.nodes, separator); at > 0 {
		v.nodes[0], v.nodes[at] = separator, v.nodes[0]
		for _, terms := range v.rows {
			for k, t := range terms {
				if t.node == 0 || t.node == at {
					terms[k].node = at - t.node
				}
			}
			slices.SortFunc(terms, func(a, b term) int { return a.node - b.node })
		}
	}
	return v
}

// block starts a step of the certificate on the clique's face.
func (c *part) block() certificate.Block {
	b := certificate.Block{Nodes: numbered(c.nodes)}
	for _, r := range c.rows {
		b.Rows = append(b.Rows, r.number)
	}
	return b
}

// approximate states the clique in floating point, with the objective divided by 2^unit. A block beyond
// maxNodes has no Q.
func (c *part) approximate(objective []entry, separator int) (p *clique.Problem, unit int) {
	n := len(c.nodes)
	p = &clique.Problem{N: n, Separator: separator, Products: c.sortedPairs()}
	for i, v := range c.nodes {
		p.Free, p.Integer = append(p.Free, c.free[v]), append(p.Integer, c.integer[v] && i != separator)
		if c.zero[v] {
			p.Products = append(p.Products, [2]int{i, i})
		}
	}
	if unit = largestEntry(objective); n <= maxNodes {
		p.Q = make([]float64, n*n)
		for _, e := range objective {
			p.Q[e.i*n+e.j] += float(e.value, -unit)
			p.Q[e.j*n+e.i] = p.Q[e.i*n+e.j]
		}
	}
	for _, r := range c.rows {
		var terms []qop.Term
		for _, t := range r.terms {
			terms = append(terms, qop.Term{Index: t.node, Coef: float(t.value, 0)})
		}
		p.Linear = append(p.Linear, terms)
	}
	for _, q := range c.quadratics {
		rough := clique.Quadratic{Inequality: q.inequality}
		for _, e := range q.matrix {
			rough.Matrix = append(rough.Matrix, qop.Entry{I: min(e.i, e.j), J: max(e.i, e.j), Value: float(e.value, 0)})
		}
		p.Quadratic = append(p.Quadratic, rough)
	}
	return p, unit
}

// sizes estimates log2 of each node.
func sizes(p *clique.Problem) []int {
	size := make([]int, p.N)
	if p.Q == nil {
		return size
	}
	var scaling face.Scaling
	scaling.Choose(p)
	for i, s := range scaling.Scale {
		if s > 0 && !math.IsInf(s, 0) {
			size[i] = math.Ilogb(s)
		}
	}
	return size
}
