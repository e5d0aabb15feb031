package convex

import (
	"context"
	"math"
	"slices"

	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/scaled"
	"cliquelab/solver/internal/tolerance"
)

// maxCells bounds the tableau and the Newton matrix, and maxProducts the terms of reduced forms.
const maxCells, maxProducts = 16_000_000, 4_000_000_000

// lists stores a list of lists in one array.
type lists[T any] struct {
	items []T
	ends  []int
}

func (l *lists[T]) reset()     { l.items, l.ends = l.items[:0], append(l.ends[:0], 0) }
func (l *lists[T]) add(item T) { l.items = append(l.items, item) }
func (l *lists[T]) end()       { l.ends = append(l.ends, len(l.items)) }
func (l *lists[T]) len() int   { return len(l.ends) - 1 }

func (l *lists[T]) at(k int) []T { return l.items[l.ends[k]:l.ends[k+1]] }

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
	nodes lists[linalg.Term]
	// signed lists the nodes whose signs are constraints.
	signed []int
	forms  lists[monomial]
	// jacobian holds the gradient of each constraint at the point last evaluated.
	jacobian lists[linalg.Term]
	// contradiction says that the rows make some node clearly negative.
	contradiction bool

	place     []int
	sum, size []float64
	touched   []int
	scratch   []float64
}

func (g *program) constraints() int { return g.jacobian.len() }

// reduce substitutes the tableau into the model, and reports whether it could.
func (g *program) reduce(ctx context.Context, m *model, t *linalg.Tableau) bool {
	g.n, g.place = 0, linalg.Zeros(g.place, m.N)
	for i := range m.N {
		if i != m.Separator && !m.Zero(i) && t.RowOf[i] < 0 {
			g.place[i] = g.n
			g.n++
		}
	}
	g.place[m.Separator] = g.n
	if g.n*g.n > maxCells || !g.expressNodes(m, t) {
		return false
	}
	g.sum, g.size = linalg.Zeros(g.sum, (g.n+1)*(g.n+2)/2), linalg.Zeros(g.size, (g.n+1)*(g.n+2)/2)
	g.scratch = linalg.Zeros(g.scratch, g.n+1)
	g.forms.reset()
	ok := g.substitute(ctx, m.Objective)
	for _, row := range m.Rows[m.NumLinear:] {
		ok = ok && g.substitute(ctx, row.Form)
	}
	return ok
}

func (g *program) expressNodes(m *model, t *linalg.Tableau) bool {
	g.nodes.reset()
	g.jacobian.reset()
	g.signed, g.contradiction = g.signed[:0], false
	for i := range m.N {
		var constant linalg.Term
		if k := t.RowOf[i]; k >= 0 {
			row := t.Row(k)
			for j, c := range row {
				if c.Value != 0 && j != i && j != m.Separator {
					g.nodes.add(linalg.Term{Index: g.place[j], Coef: -c.Value, Size: c.Size})
				}
			}
			constant = linalg.Term{Index: g.n, Coef: -row[m.Separator].Value, Size: row[m.Separator].Size}
		} else if i == m.Separator {
			constant = linalg.Term{Index: g.n, Coef: 1, Size: 1}
		} else if !m.Zero(i) {
			g.nodes.add(linalg.Term{Index: g.place[i], Coef: 1, Size: 1})
		}
		switch slope := g.nodes.items[g.nodes.ends[i]:]; {
		case m.Free(i):
		case len(slope) > 0:
			g.signed = append(g.signed, i)
			g.jacobian.items = append(g.jacobian.items, slope...)
			g.jacobian.end()
		case constant.Coef < -tolerance.Distinct*constant.Size:
			g.contradiction = true
		case constant.Coef < 0:
			return false
		}
		if constant.Coef != 0 {
			g.nodes.add(constant)
		}
		g.nodes.end()
	}
	return true
}

// substitute appends a form in terms of u and, for a constraint, the pattern of its gradient.
func (g *program) substitute(ctx context.Context, form scaled.Form) bool {
	const productsPerCheck = 4_000_000
	g.touched = g.touched[:0]
	products, checked := int64(0), int64(0)
	for _, e := range form {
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
				i, j := max(a.Index, b.Index), min(a.Index, b.Index)
				cell := i*(i+1)/2 + j
				if g.size[cell] == 0 {
					g.touched = append(g.touched, i, j)
				}
				g.sum[cell] += coef * a.Coef * b.Coef
				g.size[cell] += math.Abs(coef) * max(a.Size*math.Abs(b.Coef), b.Size*math.Abs(a.Coef))
			}
		}
	}
	for pair := g.touched; len(pair) > 0; pair = pair[2:] {
		i, j := pair[0], pair[1]
		cell := i*(i+1)/2 + j
		if math.Abs(g.sum[cell]) > tolerance.Rounding*g.size[cell] {
			g.forms.add(monomial{i, j, g.sum[cell], g.size[cell]})
			g.scratch[i], g.scratch[j] = 1, 1
		}
		g.sum[cell], g.size[cell] = 0, 0
	}
	g.forms.end()
	if g.forms.len() > 1 {
		for j, used := range g.scratch[:g.n] {
			if used != 0 {
				g.jacobian.add(linalg.Term{Index: j})
			}
		}
		g.jacobian.end()
	}
	clear(g.scratch)
	return true
}

// convex reports whether every form is convex, up to the rounding of its terms.
func (g *program) convex(ctx context.Context, h *hessian) bool {
	for k := range g.forms.len() {
		if g.dominant(k) {
			continue
		}
		h.reset(g.n)
		g.addHessian(h, k, 1)
		if ctx.Err() != nil || !h.factorSemidefinite(ctx) {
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
func (g *program) addHessian(h *hessian, k int, weight float64) {
	for _, e := range g.forms.at(k) {
		switch e.i {
		case g.n:
		case e.j:
			h.cells[e.i*h.n+e.i] += 2 * weight * e.value
			h.size[e.i] += 2 * weight * e.size
		default:
			h.cells[e.i*h.n+e.j] += weight * e.value
		}
	}
}

// lagrangianHessian sets h to the Hessian of the objective less z'g.
func (g *program) lagrangianHessian(h *hessian, z []float64) {
	h.reset(g.n)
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
			total += t.Coef * u[t.Index]
			gradient[t.Index] -= z[c] * t.Coef
		}
		value[c] = total
	}
	for c := len(g.signed); c < len(value); c++ {
		value[c] = -g.addGradient(g.scratch, c-len(g.signed)+1, -1, u)
		row := g.jacobian.at(c)
		for a, t := range row {
			row[a].Coef, g.scratch[t.Index] = g.scratch[t.Index], 0
			gradient[t.Index] -= z[c] * row[a].Coef
		}
	}
	g.scratch[g.n] = 0
	return objective
}

// node returns node i at u, and the sum of the sizes of its terms.
func (g *program) node(i int, u []float64) (value, size float64) {
	for _, t := range g.nodes.at(i) {
		value, size = value+t.Coef*u[t.Index], size+t.Size*math.Abs(u[t.Index])
	}
	return value, size
}
