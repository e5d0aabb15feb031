package branch

import (
	"cmp"
	"math"
	"slices"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/dnn/admm"
	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/search/unlifted"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

// cutsPerLiteral bounds the triangles that one round adds, and cutsPerPair those on one pair.
const cutsPerLiteral, cutsPerPair = 10, 3

// literal is a bounded node x, read as z = 2x/height - 1, which lies between -1 and 1.
type literal struct {
	node   int
	height float64
	// complement is the slack of the node's upper bound, whose own is room, or the node is -1.
	complement int
	room       float64
}

// liftedCut is the triangle inequality on three literals: z[i]z[j] + z[i]z[k] + z[j]z[k] >= -1,
// with the sign of the literal at position flip turned, unless flip is noFlip. With flip = wholeCut it
// is instead (x - j)(x - j - 1) >= 0 for the integer node i.
type liftedCut struct{ i, j, k, flip int16 }

const noFlip, wholeCut = 3, 4

// liftedCuts keeps the cuts of the present region, which follow the problem's own rows.
type liftedCuts struct {
	literals []literal
	// open lists the literals that the region has not fixed.
	open   []int
	own    int
	active []liftedCut

	known    map[liftedCut]bool
	z        []float64
	uses     []int
	violated []violatedCut
	entries  []qop.Entry
}

type violatedCut struct {
	liftedCut
	by float32
}

// choose makes a literal of every bounded node that is in a product.
func (c *liftedCuts) choose(p *clique.Problem, shape *unlifted.Shape, upper []float64) {
	multiplied := make([]bool, p.N)
	mark := func(i, j int) {
		if i != p.Separator && j != p.Separator && i != j {
			multiplied[i], multiplied[j] = true, true
		}
	}
	for k, q := range p.Q {
		if q != 0 {
			mark(k/p.N, k%p.N)
		}
	}
	for _, pair := range shape.NodePairs {
		mark(pair[0], pair[1])
	}
	for _, q := range p.Quadratic {
		for _, e := range q.Matrix {
			mark(e.I, e.J)
		}
	}
	all := make([]literal, p.N)
	for i := range all {
		all[i] = literal{node: i, height: upper[i], complement: -1}
	}
	for _, row := range p.Linear {
		if ends, ok := unlifted.Segment(p, row); ok && ends[0].Coef <= upper[ends[0].Index] {
			all[ends[0].Index] = literal{ends[0].Index, ends[0].Coef, ends[1].Index, ends[1].Coef}
		}
	}
	for i, z := range all {
		if multiplied[i] && !p.Free[i] && z.height > 0 && z.height < infinity {
			c.literals = append(c.literals, z)
		}
	}
	c.known = map[liftedCut]bool{}
}

// reset takes over the cuts of the enclosing region that still have a use.
func (c *liftedCuts) reset(l *lifted, r region, s *liftedState) {
	g := &l.program
	c.open, c.own, c.active = c.open[:0], len(g.Rows), c.active[:0]
	isOpen := make([]bool, len(c.literals))
	for k, z := range c.literals {
		if isOpen[k] = r.lower[z.node] < r.upper[z.node] && g.Place[z.node] != admm.Absent; isOpen[k] {
			c.open = append(c.open, k)
		}
	}
	if s == nil {
		return
	}
	inherited := s.multipliers[len(s.multipliers)-len(s.cuts):]
	if len(s.multipliers)-len(s.cuts) == c.own {
		for k := range c.own {
			g.Rows[k].Multiplier = float64(s.multipliers[k])
		}
	}
	for k, cut := range s.cuts {
		if cut.flip == wholeCut && g.Place[cut.i] != admm.Absent || cut.flip != wholeCut && isOpen[cut.i] && isOpen[cut.j] && isOpen[cut.k] {
			c.add(l, cut, float64(inherited[k]))
		}
	}
}

func (c *liftedCuts) save(l *lifted, s *liftedState) {
	c.purge(&l.program)
	s.cuts = slices.Clone(c.active)
	for _, row := range l.program.Rows {
		s.multipliers = append(s.multipliers, float32(row.Multiplier))
	}
}

// purge drops the cuts without a multiplier.
func (c *liftedCuts) purge(g *admm.Program) {
	kept := 0
	for k, cut := range c.active {
		if row := g.Rows[c.own+k]; row.Multiplier > 0 {
			c.active[kept], g.Rows[c.own+kept] = cut, row
			kept++
		}
	}
	c.active, g.Rows = c.active[:kept], g.Rows[:c.own+kept]
}

func (c *liftedCuts) add(l *lifted, cut liftedCut, multiplier float64) {
	separator := l.p.Separator
	if cut.flip == wholeCut {
		i, floor := int(cut.i), float64(cut.j)
		c.entries = append(c.entries[:0], qop.Entry{I: i, J: i, Value: -1}, qop.Entry{I: separator, J: i, Value: floor + 0.5},
			qop.Entry{I: separator, J: separator, Value: -floor * (floor + 1)})
	} else {
		c.triangle(l, cut)
	}
	row := l.program.NewRow(c.entries, false)
	row.Multiplier = multiplier
	c.active, l.program.Rows = append(c.active, cut), append(l.program.Rows, row)
}

// triangle writes a cut's matrix. A literal is its node less its slack where Y holds both, since a
// row that treats the two alike lies nearer the face and converges faster.
func (c *liftedCuts) triangle(l *lifted, cut liftedCut) {
	separator := l.p.Separator
	var forms [3][2]qop.Term
	for at, k := range [...]int16{cut.i, cut.j, cut.k} {
		z, sign := c.literals[k], 1.0
		if at == int(cut.flip) {
			sign = -1
		}
		if z.complement >= 0 && l.program.Place[z.complement] != admm.Absent {
			forms[at] = [2]qop.Term{{Index: z.node, Coef: sign / z.height}, {Index: z.complement, Coef: -sign / z.room}}
		} else {
			forms[at] = [2]qop.Term{{Index: z.node, Coef: 2 * sign / z.height}, {Index: separator, Coef: -sign}}
		}
	}
	c.entries = append(c.entries[:0], qop.Entry{I: separator, J: separator, Value: -1})
	for at := range forms {
		for _, a := range forms[at] {
			for _, b := range forms[(at+1)%3] {
				e := qop.Entry{I: a.Index, J: b.Index, Value: -a.Coef * b.Coef}
				if e.I != e.J {
					e.Value /= 2
				}
				c.entries = append(c.entries, e)
			}
		}
	}
}

// separate exchanges idle cuts for the most violated ones, and reports whether there were any.
func (c *liftedCuts) separate(l *lifted) bool {
	l.engine.Matrix(l.wide)
	c.violated = c.violated[:0]
	c.findTriangles(l)
	c.findWhole(l)
	n := len(c.literals)
	l.engine.Work += int64(2*len(c.open)*len(c.open)*len(c.open)/3 + 10*len(l.wide) + 150*len(c.violated) + 50*len(c.active))
	clear(c.known)
	for _, cut := range c.active {
		c.known[cut] = true
	}
	c.violated = slices.DeleteFunc(c.violated, func(v violatedCut) bool { return c.known[v.liftedCut] })
	if len(c.violated) == 0 {
		return false
	}
	slices.SortFunc(c.violated, func(a, b violatedCut) int { return cmp.Compare(b.by, a.by) })
	l.engine.Save()
	c.purge(&l.program)
	c.uses = linalg.Zeros(c.uses, n*n)
	room := cutsPerLiteral * (len(c.open) + 1)
	for _, v := range c.violated {
		if v.flip != wholeCut {
			i, j, k := int(v.i), int(v.j), int(v.k)
			if room == 0 || max(c.uses[i*n+j], c.uses[i*n+k], c.uses[j*n+k]) >= cutsPerPair {
				continue
			}
			c.uses[i*n+j]++
			c.uses[i*n+k]++
			c.uses[j*n+k]++
			room--
		}
		c.add(l, v.liftedCut, 0)
		l.engine.Work += 500
	}
	l.engine.ReloadRows()
	return true
}

func (c *liftedCuts) findTriangles(l *lifted) {
	n, size, separator := len(c.open), l.regional.problem.N, l.p.Separator
	c.z = linalg.Zeros(c.z, n*n)
	for a, i := range c.open {
		for b, j := range c.open[:a] {
			x, y := c.literals[i], c.literals[j]
			c.z[a*n+b] = 4*l.wide[x.node*size+y.node]/(x.height*y.height) -
				2*l.wide[separator*size+x.node]/x.height - 2*l.wide[separator*size+y.node]/y.height + 1
		}
	}
	// Only the most violated triangle on each pair (a, b) with c below both is kept.
	for a := range n {
		for b := range a {
			ab, best := c.z[a*n+b], violatedCut{}
			most := tolerance.Slight
			for k, ac := range c.z[a*n:][:b] {
				bc := c.z[b*n+k]
				if by := math.Abs(ac+bc) - ab - 1; by > most {
					if most, best.k, best.flip = by, int16(c.open[k]), 2; ac+bc < 0 {
						best.flip = noFlip
					}
				}
				if by := math.Abs(ac-bc) + ab - 1; by > most {
					if most, best.k, best.flip = by, int16(c.open[k]), 0; ac < bc {
						best.flip = 1
					}
				}
			}
			if most > tolerance.Slight {
				best.i, best.j, best.by = int16(c.open[a]), int16(c.open[b]), float32(most)
				c.violated = append(c.violated, best)
			}
		}
	}
}

func (c *liftedCuts) findWhole(l *lifted) {
	size := l.regional.problem.N
	for i, whole := range l.p.Integer {
		x := l.wide[l.p.Separator*size+i]
		if !whole || l.program.Place[i] == admm.Absent || !(math.Abs(x) < math.MaxInt16-1) {
			continue
		}
		floor := math.Floor(x)
		if by := (2*floor+1)*x - floor*(floor+1) - l.wide[i*size+i]; by > tolerance.Slight {
			c.violated = append(c.violated, violatedCut{liftedCut{i: int16(i), j: int16(floor), flip: wholeCut}, float32(by)})
		}
	}
}
