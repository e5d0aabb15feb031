package unlifted

import (
	"slices"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/qop"
)

// Shape is what lifting hid in a clique: its binaries and its slacks.
type Shape struct {
	// Height is, for a node that is either 0 or one positive value, that value; otherwise 0.
	Height []float64
	// A slack is in one linear row and nowhere else. SlackOf gives each row's, or -1.
	IsSlack []bool
	SlackOf []int
	// NodePairs holds the products that do not merely state a binary.
	NodePairs [][2]int
}

func recognise(p *clique.Problem, objective []qop.Entry) *Shape {
	s := &Shape{Height: make([]float64, p.N), IsSlack: make([]bool, p.N), SlackOf: make([]int, len(p.Linear))}
	// follower marks the second node of a binary, which is whole whenever the first is.
	follower := s.findBinaries(p)
	uses, costly, convex := s.countUses(p), make([]bool, p.N), make([]bool, p.N)
	for _, e := range objective {
		if e.Value != 0 {
			costly[e.I], costly[e.J], convex[e.I] = true, true, convex[e.I] || e.I == e.J && e.Value > 0
		}
	}
	for k, row := range p.Linear {
		s.SlackOf[k] = -1
		for _, t := range row {
			i := t.Index
			plain := i != p.Separator && !p.Free[i] && !p.Integer[i] && (s.Height[i] == 0 || follower[i])
			if plain && t.Coef != 0 && uses[i] == 1 && !costly[i] {
				s.SlackOf[k] = i
			}
		}
		if s.SlackOf[k] < 0 {
			continue
		}
		s.IsSlack[s.SlackOf[k]] = true
		// Along a variable that has only its bounds, a concave objective is least at one of them.
		if ends, ok := Segment(p, row); ok {
			for _, e := range ends {
				if i := e.Index; !s.IsSlack[i] && uses[i] == 1 && !p.Integer[i] && !convex[i] {
					s.Height[i] = e.Coef
				}
			}
		}
	}
	return s
}

// Segment recognises x/a + y/b = 1 on two nonnegative nodes, and returns them with a and b.
func Segment(p *clique.Problem, row []qop.Term) (ends [2]qop.Term, ok bool) {
	at := slices.IndexFunc(row, func(t qop.Term) bool { return t.Index == p.Separator })
	if len(row) != 3 || at < 0 {
		return ends, false
	}
	for k := range ends {
		t := row[(at+1+k)%3]
		ends[k] = qop.Term{Index: t.Index, Coef: -row[at].Coef / t.Coef}
		if p.Free[t.Index] || !(ends[k].Coef > 0 && ends[k].Coef < infinity) {
			return ends, false
		}
	}
	if ends[0].Index > ends[1].Index {
		ends[0], ends[1] = ends[1], ends[0]
	}
	return ends, true
}

func (s *Shape) findBinaries(p *clique.Problem) (follower []bool) {
	follower = make([]bool, p.N)
	open := make(map[[2]int]bool, len(p.Products))
	for _, pair := range p.Products {
		open[pair] = true
	}
	fits := func(i int, height float64) bool { return s.Height[i] == 0 && (!p.Integer[i] || height == 1) }
	for _, row := range p.Linear {
		ends, ok := Segment(p, row)
		x, y := ends[0], ends[1]
		if pair := [2]int{x.Index, y.Index}; ok && open[pair] && fits(x.Index, x.Coef) && fits(y.Index, y.Coef) {
			s.Height[x.Index], s.Height[y.Index], follower[y.Index], open[pair] = x.Coef, y.Coef, true, false
		}
	}
	for _, pair := range p.Products {
		if open[pair] {
			s.NodePairs, open[pair] = append(s.NodePairs, pair), false
		}
	}
	for _, q := range p.Quadratic {
		if i, height := twoValued(p, q); height > 0 && height < infinity && fits(i, height) {
			s.Height[i] = height
		}
	}
	return follower
}

// twoValued recognises x (x - height) = 0, and otherwise returns a height of 0.
func twoValued(p *clique.Problem, q clique.Quadratic) (node int, height float64) {
	if q.Inequality || len(q.Matrix) != 2 {
		return 0, 0
	}
	for k, square := range q.Matrix {
		i, other := square.I, q.Matrix[1-k]
		if i == square.J && i != p.Separator && other.I == min(i, p.Separator) && other.J == max(i, p.Separator) {
			return i, -2 * other.Value / square.Value
		}
	}
	return 0, 0
}

// countUses counts the constraints that each node is in.
func (s *Shape) countUses(p *clique.Problem) []int {
	uses := make([]int, p.N)
	for _, row := range p.Linear {
		for _, t := range row {
			uses[t.Index]++
		}
	}
	for _, pair := range s.NodePairs {
		uses[pair[0]] += 2
		uses[pair[1]] += 2
	}
	for _, q := range p.Quadratic {
		for _, e := range q.Matrix {
			uses[e.I] += 2
			uses[e.J] += 2
		}
	}
	return uses
}
