package branch

import (
	"cmp"
	"context"
	"math"
	"slices"

	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/lp/simplex"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

// affine is constant + terms, over the variables.
type affine struct {
	constant float64
	terms    []qop.Term
}

// factor is sign (x[variable] - at).
type factor struct {
	variable int
	sign, at float64
}

// cutPool finds cuts. Each is a product of two affine functions that cannot be negative in the
// box, with every product of variables replaced by its column.
type cutPool struct {
	m *model
	// The box, x and scale are the LP's, over all columns.
	box
	x, scale []float64
	// multiples lists the products of a linear row and a variable that the columns mostly cover.
	multiples []multiple
	cycles    cycles
	work      int64

	// The cut being built is constant + sum'x >= 0. size measures what went into the constant.
	sum            linalg.Accumulator
	constant, size float64
	found          []cut
}

type multiple struct{ row, variable int }

type cut struct {
	row   *simplex.Row
	depth float64
}

func newCutPool(ctx context.Context, m *model, lp *simplex.Solver) *cutPool {
	s := &cutPool{m: m, box: box{lp.Lower, lp.Upper}, x: lp.X, scale: lp.Scale}
	s.sum.Reset(m.columns())
	for r, row := range m.rows[:m.linear] {
		if len(m.products)+len(m.Pairs) == 0 || ctx.Err() != nil {
			break
		}
		for j := range m.variables {
			covered, products := 0, 0
			for _, t := range row.Terms {
				if column := m.column(t.Index, j); column != absent {
					covered++
					if column != j {
						products++
					}
				}
			}
			if products > 0 && 2*covered >= len(row.Terms) {
				s.multiples = append(s.multiples, multiple{r, j})
			}
		}
	}
	s.cycles.prepare(m)
	return s
}

// near reports whether a bound of variable i is close enough to put in a cut.
func (s *cutPool) near(i int, bound float64) bool {
	return math.Abs(bound) <= s.scale[i]/tolerance.Slight
}

func (s *cutPool) addConstant(v float64) { s.constant, s.size = s.constant+v, s.size+math.Abs(v) }

// addProduct adds coef x[i] x[j] or, if that has no column, the McCormick plane above it that is
// lowest at the point. Without such a plane the cut becomes void.
func (s *cutPool) addProduct(i, j int, coef float64) {
	if column := s.m.column(i, j); column != absent || coef == 0 {
		if column >= 0 {
			s.sum.Add(column, coef)
		}
		return
	}
	corners := [2][2]float64{{s.lower[i], s.upper[j]}, {s.upper[i], s.lower[j]}}
	if coef < 0 {
		corners = [2][2]float64{{s.lower[i], s.lower[j]}, {s.upper[i], s.upper[j]}}
	}
	a, b, lowest := 0.0, 0.0, infinity
	for _, c := range corners {
		if value := coef * (c[0]*s.x[j] + c[1]*s.x[i] - c[0]*c[1]); s.near(i, c[0]) && s.near(j, c[1]) && value < lowest {
			a, b, lowest = c[0], c[1], value
		}
	}
	if lowest == infinity {
		s.constant = infinity
	}
	s.sum.Add(j, coef*a)
	s.sum.Add(i, coef*b)
	s.addConstant(-coef * a * b)
}

// addTimes adds f g.
func (s *cutPool) addTimes(f affine, g factor) {
	s.addConstant(-f.constant * g.sign * g.at)
	s.sum.Add(g.variable, f.constant*g.sign)
	for _, t := range f.terms {
		s.sum.Add(t.Index, -t.Coef*g.sign*g.at)
		s.addProduct(t.Index, g.variable, t.Coef*g.sign)
	}
	s.work += int64(20 + 25*len(f.terms))
}

// emit ends the cut, and keeps it if the point misses it by more than the given share of its scale.
func (s *cutPool) emit(share float64) {
	value, size, scale := s.constant, math.Abs(s.constant), 0.0
	for _, j := range s.sum.Touched {
		if math.Abs(s.sum.Value[j]) <= 2*tolerance.Epsilon*s.sum.Size[j] {
			s.sum.Value[j] = 0
		}
		value, size = value+s.sum.Value[j]*s.x[j], size+math.Abs(s.sum.Value[j]*s.x[j])
		scale += math.Abs(s.sum.Value[j]) * s.scale[j]
	}
	// Three times the violation that the simplex method ignores, so that it acts on the cut.
	if scale > 0 && -value > 3*tolerance.LinearResidual*size+max(share, 3*tolerance.Cancelled)*scale || share < 0 && scale > 0 {
		row := &simplex.Row{Terms: make([]qop.Term, 0, len(s.sum.Touched)), Lower: -s.constant - tolerance.FewRoundings*s.size, Upper: infinity}
		for _, j := range s.sum.Touched {
			if s.sum.Value[j] != 0 {
				row.Terms = append(row.Terms, qop.Term{Index: j, Coef: s.sum.Value[j]})
			}
		}
		s.found = append(s.found, cut{row, -value / scale})
		s.work += 200
	}
	s.work += int64(10 + 10*len(s.sum.Touched))
	s.sum.Clear()
	s.constant, s.size = 0, 0
}

// The shares for emit: any cut that the point misses, only a deep one, or any cut at all.
const (
	violated = 0
	deep     = tolerance.Settled
	always   = -1
)

// cross offers the cut f g >= 0.
func (s *cutPool) cross(f, g factor, share float64) {
	if !s.near(f.variable, f.at) || !s.near(g.variable, g.at) {
		return
	}
	if column := s.m.column(f.variable, g.variable); share != always {
		value := f.at*g.at - f.at*s.x[g.variable] - g.at*s.x[f.variable]
		if column >= 0 {
			value += s.x[column]
		}
		if f.sign*g.sign*value >= 0 {
			return
		}
	}
	s.addTimes(affine{-f.sign * f.at, []qop.Term{{Index: f.variable, Coef: f.sign}}}, g)
	s.emit(share)
}

func (s *cutPool) bounds(i int) [2]factor {
	return [2]factor{{i, 1, s.lower[i]}, {i, -1, s.upper[i]}}
}

// envelopes finds McCormick's cuts for the products and pairs, and tangents to the squares.
func (s *cutPool) envelopes() {
	corners := func(i, j int) {
		for _, f := range s.bounds(i) {
			for _, g := range s.bounds(j) {
				s.cross(f, g, violated)
			}
		}
	}
	for _, t := range s.m.products {
		if t[0] != t[1] {
			corners(t[0], t[1])
			continue
		}
		ends := s.bounds(t[0])
		s.cross(ends[0], ends[1], violated)
		s.tangent(t[0], s.x[t[0]], violated)
	}
	for _, pair := range s.m.Pairs {
		corners(pair[0], pair[1])
	}
	s.work += int64(50 * (len(s.m.products) + len(s.m.Pairs)))
}

// tangent offers (x - a)^2 >= 0 or, for an integer, (x - k)(x - k - 1) >= 0 with k the floor of a.
func (s *cutPool) tangent(i int, a, share float64) {
	const farthest = 100 // scales, beyond which a tangent would be nearly vertical
	a = min(max(a, -farthest*s.scale[i], s.lower[i]), farthest*s.scale[i], s.upper[i])
	b := a
	if s.m.variables[i].integer {
		a = math.Floor(a)
		b = a + 1
	}
	s.cross(factor{i, 1, a}, factor{i, 1, b}, share)
}

// reformulate finds RLT cuts: products of a linear row and a variable's bound.
func (s *cutPool) reformulate(ctx context.Context) {
	for count, k := range s.multiples {
		if linalg.Cancelled(ctx, count) {
			return
		}
		row, j := s.m.rows[k.row], k.variable
		for _, side := range [2]factor{{sign: 1, at: row.Lower}, {sign: -1, at: row.Upper}} {
			if math.IsInf(side.at, 0) {
				continue
			}
			for _, g := range s.bounds(j) {
				if !s.near(j, g.at) {
					if row.Lower != row.Upper {
						continue
					}
					// An equality may be multiplied by anything.
					g.at = 0
				}
				g.sign *= side.sign
				s.addTimes(affine{-side.at, row.Terms}, g)
				s.emit(deep)
			}
		}
	}
}

// flush gives the LP the deepest of the cuts found, and returns how many.
func (s *cutPool) flush(lp *simplex.Solver, most int) int {
	if len(s.found) > most {
		slices.SortStableFunc(s.found, func(a, b cut) int { return cmp.Compare(b.depth, a.depth) })
		s.work += int64(200 * len(s.found))
	}
	most = min(most, len(s.found))
	for _, c := range s.found[:most] {
		lp.Add(c.row)
	}
	s.found = s.found[:0]
	return most
}
