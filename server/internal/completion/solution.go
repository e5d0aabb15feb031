package completion

import (
	"context"
	"fmt"
	"math"
	"slices"

	"cliquelab/solver"
	"cliquelab/solver/qop"
)

const (
	// Diagonal entries beyond largestSquare cannot be shown, and those below its inverse count as 0.
	largestSquare = 1e280
	// An engine's matrix this close to xx', relative to its largest entry, is taken to be xx'.
	nearPoint = 1e-4
	// noise is the size of a zero in an engine's matrix, relative to its largest entry.
	noise = 1e-8
	// agreement is the relative error allowed in the objective and the constraints of a completion.
	agreement = 1e-5
)

// Solver is [solver.Solve].
type Solver func(context.Context, *qop.Problem, solver.Options) (*solver.Result, error)

// solved is what a run tells of each clique: its answer with the separator at 1, and its part of x.
type solved struct {
	problem   *qop.Problem
	result    *solver.Result
	labels    []string
	solutions map[int]*solver.Solution
	points    map[int][]solver.Value
}

// Solution solves a problem and completes the clique matrices of its DNN relaxation. final is false
// if more time might change the answer.
func Solution(ctx context.Context, solve Solver, p *qop.Problem, options solver.Options) (m *Matrix, final bool, err error) {
	s := &solved{problem: p, labels: Labels(p), solutions: map[int]*solver.Solution{}, points: map[int][]solver.Value{}}
	options.OnEvent = func(e solver.Event) {
		if e.Solution != nil {
			s.solutions[e.Clique] = e.Solution
		} else if e.Down != nil {
			s.points[e.Clique] = e.Down.Point
		}
	}
	if s.result, err = solve(ctx, p, options); err != nil {
		return nil, false, err
	}
	m, why := s.complete()
	if m == nil {
		return failed(s.labels, "unavailable", why, nil), !s.result.Stopped, nil
	}
	m.outcome.Message = fmt.Sprintf("The cliques' solutions, scaled down the tree, complete to an optimum of the whole DNN relaxation, of value %v.", s.result.DNN)
	if slices.ContainsFunc(p.Nodes, func(node qop.Node) bool { return node.Free }) {
		m.outcome.Message += " The rows of free variables may be negative."
	}
	if err := m.factorAll(ctx); err != nil {
		return nil, false, err
	}
	if m.whole.verdict == unknown && s.beatsCPP() {
		m.whole.verdict = no
		m.whole.text = "It is not completely positive: its value is better than the proved bound on the CPP."
	}
	return m, true, nil
}

// Labels names the nodes of a problem, the constant as "1".
func Labels(p *qop.Problem) []string {
	labels := []string{"1"}
	for v := 1; v < p.N; v++ {
		labels = append(labels, p.Node(v).Label)
	}
	return labels
}

func (s *solved) beatsCPP() bool {
	r := s.result
	gap := float64(r.CPP.Lower - r.DNN)
	if r.Maximize {
		gap = float64(r.DNN - r.CPP.Upper)
	}
	return gap > 10*agreement*max(1, math.Abs(float64(r.DNN)))
}

// source says where the matrices of the cliques come from.
type source int

const (
	// cleaned is the engine's matrix with its noise set to 0.
	cleaned source = iota
	raw
	// pointsFirst is xx' wherever that is an optimum too.
	pointsFirst
)

// complete returns the first completion that passes a check against the problem, or why there is none.
func (s *solved) complete() (m *Matrix, why string) {
	switch dnn := s.result.DNN; {
	case !dnn.Known():
		return nil, "The DNN relaxation was not solved, so there is nothing to complete. " + s.result.Message
	case !dnn.Finite() && (dnn > 0) != s.result.Maximize:
		return nil, "The DNN relaxation is infeasible, so there is no matrix to complete."
	case !dnn.Finite():
		return nil, "The DNN relaxation is unbounded, so there is no optimal matrix to complete."
	}
	for _, from := range []source{cleaned, raw, pointsFirst} {
		if m, why = s.scaleDown(from); m == nil {
			continue
		}
		if s.solves(m) {
			return m, ""
		}
		why = "The cliques' matrices are not accurate enough: put together, they miss the DNN value or a constraint."
	}
	return nil, why
}

// scaleDown multiplies each clique's matrix by its separator's diagonal entry, from the root down.
func (s *solved) scaleDown(from source) (m *Matrix, why string) {
	squares := make([]float64, s.problem.N)
	squares[0] = 1
	blocks := make([]*block, len(s.result.Cliques))
	for c, clique := range slices.Backward(s.result.Cliques) {
		b := &block{point: make([]float64, len(clique.Nodes))}
		for _, number := range clique.Nodes {
			b.nodes = append(b.nodes, number-1)
		}
		blocks[c] = b
		scale := squares[b.nodes[0]]
		if clique.Separator == 0 || scale == 0 {
			continue
		}
		if !s.load(b, c, from, scale) {
			return nil, fmt.Sprintf("The solver kept no matrix for the clique %s: it is too large, or was not solved to the end.", set(s.labels, b.nodes))
		}
		for i := 1; i < len(b.nodes); i++ {
			if squares[b.nodes[i]] = b.at(i, i); !(b.at(i, i) <= largestSquare) {
				return nil, fmt.Sprintf("The diagonal entry of %s is too large for a floating-point number.", s.labels[b.nodes[i]])
			}
		}
	}
	return assemble(s.labels, blocks), ""
}

// optimalPoint returns the clique's x with the separator at 1, if xx' is an optimum of its DNN.
func (s *solved) optimalPoint(c int) (point []float64) {
	if e := s.result.Cliques[c].Equivalence; e != solver.ByTheorem && e != solver.Observed {
		return nil
	}
	values := s.points[c]
	if (len(values) == 0 || values[0] == 0) && s.solutions[c] != nil {
		values = s.solutions[c].Point
	}
	for _, v := range values {
		point = append(point, float64(v/values[0]))
	}
	return point
}

// load gives b the matrix of clique c, times scale.
func (s *solved) load(b *block, c int, from source, scale float64) bool {
	var x [][]solver.Value
	if s.solutions[c] != nil {
		x = s.solutions[c].Matrix
	}
	point := s.optimalPoint(c)
	largest, distance := 0.0, 0.0
	for i, row := range x {
		largest = max(largest, float64(row[i]))
		for j := range point {
			distance = max(distance, math.Abs(float64(row[j])-point[i]*point[j]))
		}
	}
	if point != nil && (from == pointsFirst || distance <= nearPoint*largest) {
		for i, v := range point {
			if v *= math.Sqrt(scale); !(v*v < 1/largestSquare || v < 0 && !s.problem.Node(b.nodes[i]).Free) {
				b.point[i] = v
			}
		}
		b.rank = 1
		return true
	}
	if x == nil {
		return false
	}
	floor := 1 / largestSquare / scale
	if from == cleaned {
		floor = max(floor, noise*largest)
	}
	vanishes := func(i int) bool { return i > 0 && float64(x[i][i]) < floor }
	b.point, b.x = nil, newSymmetric(len(x), func(i, j int) float64 {
		v := float64(x[i][j] / x[0][0])
		signed := s.problem.Node(b.nodes[i]).Free || s.problem.Node(b.nodes[j]).Free
		if vanishes(i) || vanishes(j) || v < 0 && !signed || from == cleaned && math.Abs(v) < noise*math.Sqrt(float64(x[i][i]*x[j][j])) {
			return 0
		}
		return v * scale
	})
	unit, _ := unitDiagonal(b.x)
	for _, value := range eigenvalues(unit) {
		if value < -agreement {
			return false
		} else if value > solvedTolerance {
			b.rank++
		}
	}
	return true
}

// solves checks the completion against the problem's own data: it is feasible, and has the DNN value.
func (s *solved) solves(m *Matrix) bool {
	at := func(u, v int) float64 {
		if b, i, j := m.shared(u, v); b != nil {
			return b.at(i, j)
		}
		return floating.column(m, u)[v]
	}
	product := func(entries []qop.Entry) (value, size float64) {
		for _, e := range entries {
			weight := e.Value
			if weight == 0 {
				continue
			} else if e.I != e.J {
				weight *= 2
			}
			value += weight * at(e.I, e.J)
			size += math.Abs(weight) * math.Sqrt(m.diagonal(e.I)) * math.Sqrt(m.diagonal(e.J))
		}
		return value, max(1, size)
	}
	for _, c := range s.problem.Constraints {
		value, size := product(c.Matrix)
		// Xa = 0 for a linear equality; its row at the longest term is the best scaled.
		longest, length := 0, 0.0
		for _, t := range c.Linear {
			if l := math.Abs(t.Coef) * math.Sqrt(m.diagonal(t.Index)); l > length {
				longest, length = t.Index, l
			}
		}
		for _, t := range c.Linear {
			if length > 0 && t.Coef != 0 {
				value, size = value+t.Coef*at(longest, t.Index)/math.Sqrt(m.diagonal(longest)), size+length
			}
		}
		if !(value <= agreement*size && (c.Inequality || value >= -agreement*size)) {
			return false
		}
	}
	value, size := product(s.problem.Objective)
	if s.result.Maximize {
		value = -value
	}
	dnn := float64(s.result.DNN)
	return math.Abs(value-dnn) <= agreement*max(1, math.Abs(dnn))+noise*size
}
