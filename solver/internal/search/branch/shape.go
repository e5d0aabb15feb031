package branch

import (
	"slices"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/qop"
)

// shape is what lifting hid in a clique: its binaries and its slacks.
type shape struct {
	// height is, for a node that is either 0 or one positive value, that value; otherwise 0.
	height []float64
	// A slack is in one linear row and nowhere else. slackOf gives each row's, or -1.
	isSlack []bool
	slackOf []int
	// pairs holds the products that do not merely state a binary.
	pairs [][2]int
}

func recognise(p *clique.Problem) *shape {
	s := &shape{height: make([]float64, p.N), isSlack: make([]bool, p.N), slackOf: make([]int, len(p.Linear))}
	// follower marks the second node of a binary, which is whole whenever the first is.
	follower := s.findBinaries(p)
	uses := s.countUses(p)
	for k, row := range p.Linear {
		s.slackOf[k] = -1
		for _, t := range row {
			i := t.Index
			plain := i != p.Separator && !p.Free[i] && !p.Integer[i] && (s.height[i] == 0 || follower[i])
			if plain && t.Coef != 0 && uses[i] == 1 && !slices.ContainsFunc(p.Q[i*p.N:(i+1)*p.N], func(q float64) bool { return q != 0 }) {
				s.slackOf[k] = i
			}
		}
		if s.slackOf[k] < 0 {
			continue
		}
		s.isSlack[s.slackOf[k]] = true
		// Along a variable that has only its bounds, a concave objective is least at one of them.
		if ends, ok := segment(p, row); ok {
			for _, e := range ends {
				if i := e.Index; !s.isSlack[i] && uses[i] == 1 && !p.Integer[i] && p.Q[i*p.N+i] <= 0 {
					s.height[i] = e.Coef
				}
			}
		}
	}
	return s
}

// segment recognises x/a + y/b = 1 on two nonnegative nodes, and returns them with a and b.
func segment(p *clique.Problem, row []qop.Term) (ends [2]qop.Term, ok bool) {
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

func (s *shape) findBinaries(p *clique.Problem) (follower []bool) {
	follower = make([]bool, p.N)
	open := make(map[[2]int]bool, len(p.Products))
	for _, pair := range p.Products {
		open[pair] = true
	}
	fits := func(i int, height float64) bool { return s.height[i] == 0 && (!p.Integer[i] || height == 1) }
	for _, row := range p.Linear {
		ends, ok := segment(p, row)
		x, y := ends[0], ends[1]
		if pair := [2]int{x.Index, y.Index}; ok && open[pair] && fits(x.Index, x.Coef) && fits(y.Index, y.Coef) {
			s.height[x.Index], s.height[y.Index], follower[y.Index], open[pair] = x.Coef, y.Coef, true, false
		}
	}
	for _, pair := range p.Products {
		if open[pair] {
			s.pairs, open[pair] = append(s.pairs, pair), false
		}
	}
	for _, q := range p.Quadratic {
		if i, height := twoValued(p, q); height > 0 && height < infinity && fits(i, height) {
			s.height[i] = height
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
func (s *shape) countUses(p *clique.Problem) []int {
	uses := make([]int, p.N)
	for _, row := range p.Linear {
		for _, t := range row {
			uses[t.Index]++
		}
	}
	for _, pair := range s.pairs {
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
