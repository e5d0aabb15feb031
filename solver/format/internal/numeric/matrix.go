// Package numeric reads the formats that are lists of numbers: QPLIB, BoxQP, QAPLIB and bare matrices.
package numeric

import (
	"fmt"
	"slices"
	"strconv"

	"cliquelab/solver/format/internal/number"
	"cliquelab/solver/format/internal/scan"
	"cliquelab/solver/format/internal/written"
	"cliquelab/solver/qop"
)

// Matrix is a bare matrix as its file gives it, which may not be symmetric.
type Matrix struct {
	N int
	// Cells holds each nonzero position once, in either triangle.
	Cells []matrixCell
	// Labels is nil, or names each row.
	Labels []string
}

type matrixCell struct {
	Row, Column int
	Value       number.Number
}

var one, half = number.Of(1), number.Of(0.5)

// set records a position that has not been set before.
func (m *Matrix) set(row, column int, value number.Number) {
	if !value.IsZero() {
		m.Cells = scan.Push(m.Cells, matrixCell{row, column, value})
	}
}

// Pose optimises x'Qx over the unit simplex, the unit box or its vertices.
func Pose(src *scan.Source, m *Matrix, set string, maximize bool) (*qop.Problem, error) {
	if most := src.Most(scan.MaxVariables); m.N > most {
		return nil, &scan.Error{Code: scan.CodeTooLarge, Message: "there are more than " + strconv.Itoa(most) + " variables"}
	}
	model := &written.Model{Maximize: maximize}
	switch set {
	case "simplex":
		model.Variables = matrixVariables(m.N, written.Variable{Upper: number.Inf(1)})
		model.Rows = []written.Row{sumToOne("simplex", m.N, 0, 1)}
	default:
		model.Variables = matrixVariables(m.N, written.Variable{Upper: one, Integer: set == "binary"})
	}
	for i, label := range m.Labels {
		// A variable called "2" would read as a number in every formula.
		if _, err := strconv.ParseUint(label, 10, 64); err == nil {
			label = "x" + label
		}
		model.Variables[i].Name = label
	}
	model.Objective = m.plusForm(src, new(written.Builder), one)
	return model.Lift(src)
}

// sumToOne says that n evenly spaced variables add up to 1.
func sumToOne(name string, n, first, step int) written.Row {
	row := written.Row{Name: name, Lower: one, Upper: one}
	for k := range n {
		row.Body.Linear = append(row.Body.Linear, written.Term{Index: first + k*step, Coef: one})
	}
	return row
}

// matrixVariables returns copies of like, called x1 to xn.
func matrixVariables(n int, like written.Variable) []written.Variable {
	variables := make([]written.Variable, n)
	for i := range variables {
		like.Name = "x" + strconv.Itoa(i+1)
		variables[i] = like
	}
	return variables
}

// plusForm returns what b holds plus scale x'Qx. It warns of the first position at which Q and Q' differ.
func (m *Matrix) plusForm(src *scan.Source, b *written.Builder, scale number.Number) written.Polynomial {
	b.Grow(len(m.Cells))
	order := m.mirrorOrder()
	first, firstMirror := len(m.Cells), 0.0
	for at := 0; at < len(order); at++ {
		k := order[at]
		c, mirror := m.Cells[k], 0.0
		b.AddProduct(c.Row, c.Column, c.Value.Mul(scale))
		if at+1 < len(order) {
			if next := m.Cells[order[at+1]]; next.Row == c.Column && next.Column == c.Row {
				b.AddProduct(c.Row, c.Column, next.Value.Mul(scale))
				mirror, at = next.Value.Float, at+1
			}
		}
		if c.Row != c.Column && mirror != c.Value.Float && int(k) < first {
			first, firstMirror = int(k), mirror
		}
	}
	if first < len(m.Cells) {
		m.warnAsymmetry(src, m.Cells[first], firstMirror)
	}
	return b.Polynomial()
}

// mirrorOrder lists the cells by their lesser index and then their greater one, so that each is next to its
// mirror image, and the two stay in the order of the file. It sorts by counting, twice.
func (m *Matrix) mirrorOrder() []int32 {
	order, sorted := make([]int32, len(m.Cells)), make([]int32, len(m.Cells))
	keys := [2][]int32{make([]int32, len(m.Cells)), make([]int32, len(m.Cells))}
	for k, c := range m.Cells {
		order[k], keys[0][k], keys[1][k] = int32(k), int32(max(c.Row, c.Column)), int32(min(c.Row, c.Column))
	}
	for _, key := range keys {
		start := make([]int, m.N+1)
		for _, i := range key {
			start[i+1]++
		}
		for i := range m.N {
			start[i+1] += start[i]
		}
		for _, k := range order {
			sorted[start[key[k]]] = k
			start[key[k]]++
		}
		order, sorted = sorted, order
	}
	return order
}

func (m *Matrix) warnAsymmetry(src *scan.Source, c matrixCell, mirror float64) {
	message := fmt.Sprintf("Q is not symmetric: Q(%d,%d) is %g but Q(%d,%d) is %g. x'Qx was taken as written, which is the same as using (Q + Q')/2",
		c.Row+1, c.Column+1, c.Value.Float, c.Column+1, c.Row+1, mirror)
	above := slices.ContainsFunc(m.Cells, func(c matrixCell) bool { return c.Row < c.Column })
	if below := slices.ContainsFunc(m.Cells, func(c matrixCell) bool { return c.Row > c.Column }); above != below {
		message += "; the triangle of zeros was not filled in from the other"
	}
	src.Notef("%s", message)
}

// CouldBeAdjacency allows positive weights on the edges, and loops only in a matrix of 0 and 1.
func (m *Matrix) CouldBeAdjacency() bool {
	weighted := slices.ContainsFunc(m.Cells, func(c matrixCell) bool { return c.Value.Float != 1 })
	return !slices.ContainsFunc(m.Cells, func(c matrixCell) bool { return c.Value.Float < 0 || weighted && c.Row == c.Column })
}

// CouldBeWeights reports whether the diagonal is empty, as that of a weighted graph is.
func (m *Matrix) CouldBeWeights() bool {
	return !slices.ContainsFunc(m.Cells, func(c matrixCell) bool { return c.Row == c.Column })
}
