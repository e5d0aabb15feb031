package convex

import (
	"context"
	"math"
	"slices"

	"cliquelab/solver/internal/linalg"
)

// term is a coefficient of one unknown, with the size of the terms that it was summed from.
type term struct {
	at          int
	value, size float64
}

// monomial is value u[i] u[j] with i >= j, with the size of the terms that it was summed from.
type monomial struct {
	i, j        int
	value, size float64
}

// program is the model on the null space of its rows: minimise form 0 over n unknowns u subject to
// inequalities g(u) >= 0. The first are the signs of nodes; the rest are the other forms, negated.
// Entry n of u is the constant 1.
type program struct {
	n int
	// nodes holds each node as an affine function of u.
	nodes lists[term]
	// signed lists the nodes whose signs are constraints.
	signed []int
	forms  lists[monomial]
	// jacobian holds the gradient of each constraint at the point last evaluated.
	jacobian lists[term]
	// first is the first column of each row of the Newton matrix that can be nonzero.
	first []int

	place     []int
	sum, size []float64
	touched   []int
	scratch   []float64
}

func (g *program) constraints() int { return g.jacobian.len() }

// reduce substitutes the tableau into the model, and reports whether it could.
func (g *program) reduce(ctx context.Context, m *model, t *tableau) bool {
	g.n, g.place = 0, linalg.Zeros(g.place, m.n)
	for i := range m.n {
		if i != m.separator && !m.zero[i] && t.rowOf[i] < 0 {
			g.place[i] = g.n
			g.n++
		}
	}
	g.place[m.separator] = g.n
	if g.n*g.n > maxCells || !g.expressNodes(m, t) {
		return false
	}
	g.sum, g.size = linalg.Zeros(g.sum, (g.n+1)*(g.n+2)/2), linalg.Zeros(g.size, (g.n+1)*(g.n+2)/2)
	g.scratch = linalg.Zeros(g.scratch, g.n+1)
	g.forms.reset()
	for k := range m.forms.len() {
		if !g.substitute(ctx, m, k) {
			return false
		}
	}
	g.findEnvelope()
	return true
}

func (g *program) expressNodes(m *model, t *tableau) bool {
	g.nodes.reset()
	g.jacobian.reset()
	g.signed = g.signed[:0]
	for i := range m.n {
		var constant term
		if k := t.rowOf[i]; k >= 0 {
			value, size := t.row(k)
			for j, v := range value {
				if v != 0 && j != i && j != m.separator {
					g.nodes.add(term{g.place[j], -v, size[j]})
				}
			}
			constant = term{g.n, -value[m.separator], size[m.separator]}
		} else if i == m.separator {
			constant = term{g.n, 1, 1}
		} else if !m.zero[i] {
			g.nodes.add(term{g.place[i], 1, 1})
		}
		switch slope := g.nodes.items[g.nodes.ends[i]:]; {
		case m.free[i]:
		case len(slope) > 0:
			g.signed = append(g.signed, i)
			g.jacobian.items = append(g.jacobian.items, slope...)
			g.jacobian.end()
		case constant.value < -distinct*constant.size:
			t.contradiction = true
		case constant.value < 0:
			return false
		}
		if constant.value != 0 {
			g.nodes.add(constant)
		}
		g.nodes.end()
	}
	return true
}

// substitute appends form k in terms of u and, for a constraint, the pattern of its gradient.
func (g *program) substitute(ctx context.Context, m *model, k int) bool {
	const productsPerCheck = 4_000_000
	g.touched = g.touched[:0]
	products, checked := int64(0), int64(0)
	for _, e := range m.forms.at(k) {
		left, right, coef := g.nodes.at(e.I), g.nodes.at(e.J), e.Value
		if products += int64(len(left) * len(right)); products > checked+productsPerCheck {
			if checked = products; products > maxProducts || ctx.Err() != nil {
				return false
			}
		}
		if e.I != e.J {
			coef *= 2
		}
		for _, a := range left {
			for _, b := range right {
				i, j := max(a.at, b.at), min(a.at, b.at)
				cell := i*(i+1)/2 + j
				if g.size[cell] == 0 {
					g.touched = append(g.touched, i, j)
				}
				g.sum[cell] += coef * a.value * b.value
				g.size[cell] += math.Abs(coef) * max(a.size*math.Abs(b.value), b.size*math.Abs(a.value))
			}
		}
	}
	for pair := g.touched; len(pair) > 0; pair = pair[2:] {
		i, j := pair[0], pair[1]
		cell := i*(i+1)/2 + j
		if math.Abs(g.sum[cell]) > rounding*g.size[cell] {
			g.forms.add(monomial{i, j, g.sum[cell], g.size[cell]})
			g.scratch[i], g.scratch[j] = 1, 1
		}
		g.sum[cell], g.size[cell] = 0, 0
	}
	g.forms.end()
	if k > 0 {
		for j, used := range g.scratch[:g.n] {
			if used != 0 {
				g.jacobian.add(term{at: j})
			}
		}
		g.jacobian.end()
	}
	clear(g.scratch)
	return true
}

func (g *program) findEnvelope() {
	g.first = slices.Grow(g.first[:0], g.n)
	for i := range g.n {
		g.first = append(g.first, i)
	}
	for _, e := range g.forms.at(0) {
		if e.i < g.n {
			g.first[e.i] = min(g.first[e.i], e.j)
		}
	}
	for c := range g.constraints() {
		row := g.jacobian.at(c)
		for _, t := range row {
			g.first[t.at] = min(g.first[t.at], row[0].at)
		}
	}
}

// convex reports whether every form is convex, up to the rounding of its terms.
func (g *program) convex(ctx context.Context, h *envelope) bool {
	for k := range g.forms.len() {
		if g.dominant(k) {
			continue
		}
		h.reset(g.first)
		g.addHessian(h, k, 1)
		if !h.factorSemidefinite(ctx) {
			return false
		}
	}
	return true
}

// dominant reports whether the Hessian of form k is diagonally dominant, and so PSD.
func (g *program) dominant(k int) bool {
	margin := g.scratch
	defer clear(margin)
	for _, e := range g.forms.at(k) {
		switch e.i {
		case g.n:
		case e.j:
			margin[e.i] += 2 * e.value
		default:
			margin[e.i] -= math.Abs(e.value)
			margin[e.j] -= math.Abs(e.value)
		}
	}
	return slices.Min(margin) >= 0
}

// addHessian adds weight >= 0 times the Hessian of form k to h.
func (g *program) addHessian(h *envelope, k int, weight float64) {
	for _, e := range g.forms.at(k) {
		switch e.i {
		case g.n:
		case e.j:
			h.cells[h.start[e.i]+e.i] += 2 * weight * e.value
			h.size[e.i] += 2 * weight * e.size
		default:
			h.cells[h.start[e.i]+e.j] += weight * e.value
		}
	}
}

// lagrangianHessian sets h to the Hessian of the objective less z'g.
func (g *program) lagrangianHessian(h *envelope, z []float64) {
	h.reset(g.first)
	g.addHessian(h, 0, 1)
	for k, weight := range z[len(g.signed):] {
		g.addHessian(h, k+1, max(weight, 0))
	}
}

// addGradient adds weight times the gradient of form k at u to into, and returns the form's value.
func (g *program) addGradient(into []float64, k int, weight float64, u []float64) float64 {
	total := 0.0
	for _, e := range g.forms.at(k) {
		a, b := e.value*u[e.j], e.value*u[e.i]
		into[e.i] += weight * a
		into[e.j] += weight * b
		total += a * u[e.i]
	}
	return total
}

// evaluate sets value to g(u), the jacobian to its derivative and gradient to that of
// the objective less z'g. It returns the objective.
func (g *program) evaluate(value, gradient []float64, u, z []float64) float64 {
	clear(gradient)
	objective := g.addGradient(gradient, 0, 1, u)
	for c, i := range g.signed {
		total := 0.0
		for _, t := range g.nodes.at(i) {
			total += t.value * u[t.at]
			gradient[t.at] -= z[c] * t.value
		}
		value[c] = total
	}
	for c := len(g.signed); c < len(value); c++ {
		value[c] = -g.addGradient(g.scratch, c-len(g.signed)+1, -1, u)
		row := g.jacobian.at(c)
		for a, t := range row {
			row[a].value, g.scratch[t.at] = g.scratch[t.at], 0
			gradient[t.at] -= z[c] * row[a].value
		}
	}
	g.scratch[g.n] = 0
	return objective
}

// node returns node i at u, and the sum of the sizes of its terms.
func (g *program) node(i int, u []float64) (value, size float64) {
	for _, t := range g.nodes.at(i) {
		value, size = value+t.value*u[t.at], size+t.size*math.Abs(u[t.at])
	}
	return value, size
}
