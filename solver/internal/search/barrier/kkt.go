package barrier

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

// krylovSteps bounds the steps of one solve.
const krylovSteps = 12

// kkt is the matrix [H + D, J'; J, -E] of a program with n variables: the Hessian of the Lagrangian, the
// Jacobian of the rows, and positive diagonals. It is quasidefinite, so any order of elimination will do.
type kkt struct {
	*linalg.SparseLDL
	p *program
	n int
	// positions lists the diagonal, then the Jacobian up to hessian, then the Hessian.
	positions [][2]int32
	hessian   int
	isRow     []bool // by turn
	// normal says that the variables are eliminated first, as in the normal equations. That may fill
	// in, but it is stable with far less regularisation, which is added to the diagonal for the factor alone.
	normal         bool
	regularisation float64
	// indefinite says that H need not be PSD. Pivots then keep their signs, and negative counts those below 0.
	indefinite bool
	negative   int
	// A solve measures each equation's residual times its scale.
	scale, residual []float64
	moves, images   [][]float64
	work            int64
}

// variablesFirst moves the first n unknowns before all others, and keeps the order within both groups.
func variablesFirst(place []int32, n int) {
	order, turn := make([]int, len(place)), int32(0)
	for v, at := range place {
		order[at] = v
	}
	for _, late := range [2]bool{false, true} {
		for _, v := range order {
			if v >= n == late {
				place[v], turn = turn, turn+1
			}
		}
	}
}

// newKKT returns nil if the factor takes more than so many operations, or ctx ends.
func newKKT(ctx context.Context, p *program, normal bool, operations float64) *kkt {
	k := &kkt{p: p, n: len(p.lower), normal: normal, regularisation: tolerance.FirmRegularisation}
	size := k.n + len(p.rows)
	add := func(i, j int) { k.positions = append(k.positions, [2]int32{int32(i), int32(j)}) } //nolint:gosec // Models are far smaller than 2^31.
	for v := range size {
		add(v, v)
	}
	for i, r := range p.rows {
		for _, t := range r.Body.Linear {
			add(k.n+i, t.Index)
		}
		for _, t := range r.Body.Quadratic {
			add(k.n+i, t.I)
			add(k.n+i, t.J)
		}
	}
	k.hessian = len(k.positions)
	k.products(make([]float64, len(p.rows)), 0, func(t qop.Product, _ float64) { add(t.I, t.J) })
	place := linalg.SparseOrder(ctx, size, k.positions)
	if place == nil {
		return nil
	}
	if normal {
		variablesFirst(place, k.n)
		k.regularisation = tolerance.Regularisation
	}
	if k.SparseLDL = linalg.NewSparseLDL(ctx, place, k.positions, operations); k.SparseLDL == nil {
		return nil
	}
	k.isRow, k.residual, k.scale = make([]bool, size), make([]float64, size), make([]float64, size)
	for _, turn := range place[k.n:] {
		k.isRow[turn] = true
	}
	k.work = int64(200*len(k.positions) + 500*size)
	return k
}

// products visits the quadratic terms of the Lagrangian, with their multipliers.
func (k *kkt) products(y []float64, weight float64, visit func(qop.Product, float64)) {
	for _, t := range k.p.objective.Quadratic {
		visit(t, weight)
	}
	for i, r := range k.p.rows {
		multiplier := y[i]
		if !k.indefinite {
			multiplier = max(multiplier, 0)
		}
		for _, t := range r.Body.Quadratic {
			visit(t, multiplier)
		}
	}
}

// factor fills the matrix at x and y, with the objective's weight and the sizes of the diagonal's
// entries, and factors it. It returns false only if ctx ends.
func (k *kkt) factor(ctx context.Context, x, y []float64, weight float64, diagonal []float64) bool {
	values := k.Values[:copy(k.Values, diagonal)]
	for v, d := range diagonal {
		// The equation of a slack row or a stiff variable must not hide the errors of the others.
		k.scale[v] = 1 / max(1, d)
	}
	for i, r := range k.p.rows {
		values[k.n+i] = -values[k.n+i]
		for _, t := range r.Body.Linear {
			values = append(values, t.Coef)
		}
		for _, t := range r.Body.Quadratic {
			values = append(values, t.Coef*x[t.J], t.Coef*x[t.I])
		}
	}
	k.products(y, weight, func(t qop.Product, multiplier float64) {
		if t.I == t.J {
			multiplier *= 2
		}
		values = append(values, multiplier*t.Coef)
	})
	k.work, k.negative = k.work+int64(k.Work()/2), 0
	return k.Factor(ctx, func(turn int32, pivot, size float64) float64 {
		// A pivot that is lost to rounding is replaced by one of the right sign, which solve makes up for.
		sign := 1.0
		if k.isRow[turn] {
			sign = -1
		}
		switch pivot += sign * k.regularisation; {
		case math.Abs(pivot) > tolerance.FewRoundings*size && (sign*pivot > 0 || k.indefinite):
		case k.normal && sign < 0:
			pivot = -tolerance.Horizon // The row depends on earlier ones, and is left out.
		default:
			pivot = sign * max(tolerance.Cancelled*size, k.regularisation)
		}
		if pivot < 0 {
			k.negative++
		}
		return pivot
	})
}

// solve overwrites b with the solution. The factor is that of a
// nearby matrix, so it serves as the preconditioner of a few steps of conjugate residuals.
func (k *kkt) solve(ctx context.Context, b []float64) {
	residual := k.residual
	for v, w := range k.scale {
		residual[v], b[v] = b[v]*w, 0
	}
	size := linalg.LongDot(residual, residual)
	miss := size
	for step := 0; step < krylovSteps && miss > tolerance.Cancelled*tolerance.Cancelled*size && ctx.Err() == nil; step++ {
		if step == len(k.moves) {
			k.moves, k.images = append(k.moves, make([]float64, len(b))), append(k.images, make([]float64, len(b)))
		}
		move, image := k.moves[step], k.images[step]
		for v, w := range k.scale {
			move[v], image[v] = residual[v]/w, 0
		}
		k.Solve(move)
		for slot, at := range k.positions {
			if image[at[0]] += k.Values[slot] * move[at[1]]; at[0] != at[1] {
				image[at[1]] += k.Values[slot] * move[at[0]]
			}
		}
		floats.Mul(image, k.scale)
		for earlier, other := range k.images[:step] {
			share := linalg.LongDot(image, other)
			linalg.LongAddScaled(image, -share, other)
			linalg.LongAddScaled(move, -share, k.moves[earlier])
		}
		k.work += int64(12*len(k.positions) + 30*len(b))
		length := math.Sqrt(linalg.LongDot(image, image))
		if !(length > 0 && length < infinity) {
			break
		}
		floats.Scale(1/length, image)
		floats.Scale(1/length, move)
		share := linalg.LongDot(residual, image)
		linalg.LongAddScaled(b, share, move)
		linalg.LongAddScaled(residual, -share, image)
		miss = linalg.LongDot(residual, residual)
	}
	// A stiff variable's multiplier follows from its move, so that must meet its own equation closely.
	for v, w := range k.scale[:k.n] {
		if w < tolerance.Slight {
			b[v] += residual[v]
		}
	}
}

// change sets into to J dx, at the point last factored.
func (k *kkt) change(into, dx []float64) {
	clear(into)
	for slot := len(k.isRow); slot < k.hessian; slot++ {
		into[int(k.positions[slot][0])-k.n] += k.Values[slot] * dx[k.positions[slot][1]]
	}
}
