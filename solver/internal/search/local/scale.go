package local

import (
	"math"

	"cliquelab/solver/internal/clique"
)

const (
	// objectiveShare lets the objective set the units that the constraints leave open, and no others.
	objectiveShare = 1.0 / 64
	scalingSweeps  = 100
)

// scaler holds the least-squares problem of Curtis and Reid: choose exponents for rows and nodes
// that bring the logarithm of every coefficient near zero. Its solution follows a change of units.
type scaler struct {
	cells []cell
	// Each has an entry for every node, then every row, then the objective.
	exponent, diagonal, residual, direction, image []float64
}

// cell is a coefficient of size 2^log in a row, at node i and, if second is 1, node j.
type cell struct {
	row, i, j           int
	second, log, weight float64
}

// log2 is the binary logarithm of |v| to within 0.09.
func log2(v float64) float64 {
	return float64(math.Float64bits(math.Abs(v)))/(1<<52) - 1023
}

func (s *scaler) addForm(f Form, row int, weight float64) {
	for _, e := range f {
		s.cells = append(s.cells, cell{row, e.I, e.J, 1, log2(e.Value), weight})
	}
}

func (c *cell) spread(into []float64, v float64) {
	v *= c.weight
	into[c.row] += v
	into[c.i] += v
	into[c.j] += v * c.second
}

// solve runs conjugate gradients, with a diagonal preconditioner, on the normal equations.
func (s *scaler) solve(n int) {
	s.exponent, s.diagonal = zeros(s.exponent, n), zeros(s.diagonal, n)
	s.residual, s.direction, s.image = zeros(s.residual, n), zeros(s.direction, n), zeros(s.image, n)
	for k := range s.cells {
		s.cells[k].spread(s.diagonal, 1)
		s.cells[k].spread(s.residual, -s.cells[k].log)
	}
	previous := math.Inf(1)
	for range scalingSweeps {
		norm := 0.0
		for i, r := range s.residual {
			s.diagonal[i] = max(s.diagonal[i], 1e-30)
			norm += r * r / s.diagonal[i]
		}
		if norm < 1e-3 {
			return
		}
		for i, r := range s.residual {
			s.direction[i] = r/s.diagonal[i] + norm/previous*s.direction[i]
		}
		clear(s.image)
		curvature := 0.0
		for k := range s.cells {
			c := &s.cells[k]
			v := s.direction[c.row] + s.direction[c.i] + c.second*s.direction[c.j]
			c.spread(s.image, v)
			curvature += c.weight * v * v
		}
		for i, d := range s.direction {
			s.exponent[i] += norm / curvature * d
			s.residual[i] -= norm / curvature * s.image[i]
		}
		previous = norm
	}
}

// equilibrate chooses Unit, and scales each row and the objective to a largest entry in [1, 2).
func (m *Model) equilibrate() {
	s := &m.scaler
	s.cells = s.cells[:0]
	for k, row := range m.Rows {
		for _, t := range row.Linear {
			s.cells = append(s.cells, cell{m.N + k, t.Index, t.Index, 0, log2(t.Coef), 1})
		}
		s.addForm(row.Form, m.N+k, 1)
	}
	s.addForm(m.Objective, m.N+len(m.Rows), objectiveShare)
	s.solve(m.N + len(m.Rows) + 1)

	shift := 0.0
	if m.Separator != clique.NoSeparator {
		shift = s.exponent[m.Separator]
	}
	m.Unit = zeros(m.Unit, m.N)
	for i := range m.Unit {
		m.Unit[i] = power(s.exponent[i] - shift + 0.5)
	}
	for _, row := range m.Rows {
		m.rescale(row)
	}
	m.Weight = m.rescale(Row{Form: m.Objective})
}

// power returns 2^floor(e), held well inside the range of a float.
func power(e float64) float64 {
	return math.Float64frombits(uint64(min(max(e, -1000), 1000)+1023) << 52)
}

// rescale puts a row in the model's units, and returns what it then divided the row by.
func (m *Model) rescale(r Row) float64 {
	largest := 0.0
	for k := range r.Linear {
		t := &r.Linear[k]
		t.Coef *= m.Unit[t.Index]
		largest = max(largest, math.Abs(t.Coef))
	}
	for k := range r.Form {
		e := &r.Form[k]
		e.Value *= m.Unit[e.I] * m.Unit[e.J]
		largest = max(largest, math.Abs(e.Value))
	}
	if largest == 0 {
		return 1
	}
	divisor := power(log2(largest))
	for k := range r.Linear {
		r.Linear[k].Coef /= divisor
	}
	for k := range r.Form {
		r.Form[k].Value /= divisor
	}
	return divisor
}
