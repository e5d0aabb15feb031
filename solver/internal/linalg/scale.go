package linalg

import (
	"context"
	"math"
	"slices"

	"cliquelab/solver/internal/tolerance"
)

// PowerOfTwo returns the power of two nearest to the positive number v, and 1 for 0. It leaves alone
// what is out of range. Scaling by a power of two rounds nothing.
func PowerOfTwo(v float64) float64 {
	if v == 0 {
		return 1
	}
	if !(v < math.MaxFloat64/2) {
		return v
	}
	_, exponent := math.Frexp(v * math.Sqrt2)
	return math.Ldexp(1, exponent-1)
}

// ObjectiveWeight lets the objective set the units that the constraints, of weight 1, leave open.
const ObjectiveWeight = 1.0 / 64

// Scaler chooses units for the nodes by the least-squares problem of Curtis and Reid: exponents for
// nodes and rows that bring the logarithm of every coefficient near zero. A change of units moves its
// solution by the same factors. Call Reset, then Add and EndRow for each row, then Units.
type Scaler struct {
	nodes, row int
	cells      []cell
	// Each has an entry for every node and then every row.
	exponent, diagonal, residual, direction, image []float64
}

// cell is a coefficient of size 2^log in a row, at node i and, if second is 1, node j.
type cell struct {
	row, i, j           int32
	second, log, weight float32
}

// Reset starts a problem on the given number of nodes.
func (s *Scaler) Reset(nodes int) { s.nodes, s.row, s.cells = nodes, nodes, s.cells[:0] }

// Add puts the term coef x[i] x[j] in the open row, or coef x[i] if j is None.
func (s *Scaler) Add(i, j int, coef, weight float64) {
	// The bits of a float give its binary logarithm to within 0.09.
	c := cell{int32(s.row), int32(i), int32(j), 1, float32(float64(math.Float64bits(math.Abs(coef)))/(1<<52) - 1023), float32(weight)}
	if j == None {
		c.j, c.second = c.i, 0
	}
	if len(s.cells) == cap(s.cells) { // append would copy a long list five times over.
		s.cells = slices.Grow(s.cells, len(s.cells))
	}
	if coef != 0 {
		s.cells = append(s.cells, c)
	}
}

// EndRow closes the open row.
func (s *Scaler) EndRow() { s.row++ }

// Units returns a power of two for each node, in unit's memory. That of node one, which may be None,
// is 1, and so is that of a node in no row. If ctx ends the units are valid but poor.
func (s *Scaler) Units(ctx context.Context, unit []float64, one int) []float64 {
	s.solve(ctx)
	shift := 0.0
	if one != None {
		shift = s.exponent[one]
	}
	unit = Zeros(unit, s.nodes)
	for i := range unit {
		if unit[i] = 1; s.diagonal[i] > 0 {
			unit[i] = math.Float64frombits(uint64(min(max(s.exponent[i]-shift+0.5, -1000), 1000)+1023) << 52)
		}
	}
	return unit
}

func (c *cell) spread(into []float64, v float64) {
	v *= float64(c.weight)
	into[c.row] += v
	into[c.i] += v
	into[c.j] += v * float64(c.second)
}

// solve runs conjugate gradients, with a diagonal preconditioner, on the normal equations.
func (s *Scaler) solve(ctx context.Context) {
	const sweeps, manyCells = 100, 1 << 12
	for _, v := range [...]*[]float64{&s.exponent, &s.diagonal, &s.residual, &s.direction, &s.image} {
		*v = Zeros(*v, s.row+1)
	}
	for k := range s.cells {
		s.cells[k].spread(s.diagonal, 1)
		s.cells[k].spread(s.residual, -float64(s.cells[k].log))
	}
	previous := math.Inf(1)
	for range sweeps {
		norm := 0.0
		for i, r := range s.residual {
			if s.image[i] = 0; r != 0 {
				s.image[i] = r / s.diagonal[i]
			}
			norm += r * s.image[i]
		}
		if norm < tolerance.ScalingResidual || len(s.cells) > manyCells && ctx.Err() != nil {
			return
		}
		for i, v := range s.image {
			s.direction[i], s.image[i] = v+norm/previous*s.direction[i], 0
		}
		curvature := 0.0
		for k := range s.cells {
			c := &s.cells[k]
			v := s.direction[c.row] + s.direction[c.i] + float64(c.second)*s.direction[c.j]
			c.spread(s.image, v)
			curvature += float64(c.weight) * v * v
		}
		AddScaled(s.exponent, norm/curvature, s.direction)
		AddScaled(s.residual, -norm/curvature, s.image)
		previous = norm
	}
}
