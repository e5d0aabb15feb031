package family

import "cliquelab/solver/qop"

// builder grows a problem a clique at a time. Every coefficient is a small multiple of 1/4, so the
// arithmetic is exact on any processor.
type builder struct {
	random
	// Cliques share only diagonal entries of the objective: squares sums those, one for each node.
	squares     []float64
	products    []qop.Entry
	constraints []qop.Constraint
}

func (b *builder) nodes() int { return len(b.squares) }

// grow returns a clique in rising order: the separator, then from fewest to most new nodes.
func (b *builder) grow(separator, fewest, most int) []int {
	clique := append(make([]int, 0, most+1), separator)
	for range b.between(fewest, most) {
		clique = append(clique, b.nodes())
		b.squares = append(b.squares, 0)
	}
	return clique
}

func (b *builder) require(c qop.Constraint) { b.constraints = append(b.constraints, c) }

func square(i int, v float64) qop.Entry { return qop.Entry{I: i, J: i, Value: v} }

func (b *builder) small(separator int) { b.budgeted(b.grow(separator, 2, 3), -6) }
func (b *builder) large(separator int) { b.budgeted(b.grow(separator, 4, 9), -6) }

// mixed gives no subtree a negative value, which could cost a convex parent its convexity.
func (b *builder) mixed(separator int) {
	switch b.between(0, 2) {
	case 0:
		b.budgeted(b.grow(separator, 2, 3), 0)
	case 1:
		b.convex(b.grow(separator, 4, 9))
	default:
		b.diagonal(b.grow(separator, 4, 9))
	}
}

// complete joins every two nodes by a cross term from low to high, with 1 in place of 0.
func (b *builder) complete(clique []int, low, high int) {
	for k, i := range clique {
		for _, j := range clique[k+1:] {
			v := b.coefficient(low, high)
			if v == 0 {
				v = 1
			}
			b.products = append(b.products, qop.Entry{I: i, J: j, Value: v})
		}
	}
	for _, i := range clique[1:] {
		b.squares[i] += b.coefficient(0, 8)
	}
}

// budgeted has an indefinite objective over a simplex that scales with the separator, and half the
// time a complementarity.
func (b *builder) budgeted(clique []int, lowest int) {
	b.complete(clique, lowest, 6)
	budget := make([]qop.Term, len(clique))
	for k, i := range clique {
		budget[k] = qop.Term{Index: i, Coef: b.coefficient(2, 4)}
	}
	budget[0].Coef *= -1
	b.require(qop.Constraint{Linear: budget})
	if b.between(0, 1) == 1 {
		i, j := b.pair(clique[1:])
		b.require(qop.Constraint{Matrix: []qop.Entry{{I: i, J: j, Value: 1}}})
	}
}

// convex minimises |Ax|²/4 over a ball around x_k (1/2, ..., 1/2), with two nodes in a fixed ratio.
func (b *builder) convex(clique []int) {
	size, separator, own := len(clique), clique[0], clique[1:]
	a := make([]int, size*size)
	for k := range a {
		a[k] = b.between(-2, 2)
	}
	for s, i := range clique {
		for t := s; t < size; t++ {
			dot := 0
			for row := range size {
				dot += a[row*size+s] * a[row*size+t]
			}
			if t == s {
				b.squares[i] += float64(dot) / 4
			} else if dot != 0 {
				b.products = append(b.products, qop.Entry{I: i, J: clique[t], Value: float64(dot) / 4})
			}
		}
	}
	ball := []qop.Entry{square(separator, float64(len(own)-b.between(1, 3))/4)}
	for _, i := range own {
		ball = append(ball, qop.Entry{I: separator, J: i, Value: -0.5}, square(i, 1))
	}
	b.require(qop.Constraint{Matrix: ball, Inequality: true})
	// The plane 2 x_i = r x_j passes within a squared distance of 1/20 of the centre, so it cuts the ball.
	i, j := b.pair(own)
	b.require(qop.Constraint{Linear: []qop.Term{{Index: i, Coef: 2}, {Index: j, Coef: -b.coefficient(1, 3)}}})
}

// diagonal is an LP in the squares. With x_k = 1 they sum to 2; the first is at most 1, and the
// others share two capacities of 5, which weights up to 4 let any one of them meet at 1.
func (b *builder) diagonal(clique []int) {
	separator, own := clique[0], clique[1:]
	total := []qop.Entry{square(separator, -2)}
	for _, i := range own {
		b.squares[i] += b.coefficient(1, 9)
		total = append(total, square(i, 1))
	}
	b.require(qop.Constraint{Matrix: total})
	for range 2 {
		capacity := []qop.Entry{square(separator, -5)}
		for _, i := range own[1:] {
			capacity = append(capacity, square(i, b.coefficient(1, 4)))
		}
		b.require(qop.Constraint{Matrix: capacity, Inequality: true})
	}
	b.require(qop.Constraint{Matrix: []qop.Entry{square(separator, -1), square(own[0], 1)}, Inequality: true})
}

// attracting has only negative cross terms, as the sign rule asks, and no constraint of its own.
func (b *builder) attracting(separator int) { b.complete(b.grow(separator, 2, 3), -6, -1) }

// sphere couples all cliques: the squares of the variables sum to 4.
func (b *builder) sphere() {
	matrix := []qop.Entry{square(0, -4)}
	for i := 1; i < b.nodes(); i++ {
		matrix = append(matrix, square(i, 1))
	}
	b.require(qop.Constraint{Matrix: matrix})
}
