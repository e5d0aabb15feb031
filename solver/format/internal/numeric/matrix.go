// Package numeric reads the formats that are lists of numbers: QPLIB, BoxQP, QAPLIB and bare matrices.
package numeric

import (
	"fmt"
	"math"
	"slices"
	"strconv"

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
	Value       float64
}

// set records a position that has not been set before.
func (m *Matrix) set(row, column int, value float64) {
	if value != 0 {
		m.Cells = append(m.Cells, matrixCell{row, column, value})
	}
}

// Pose optimises x'Qx over the unit simplex, the unit box or its vertices.
func Pose(src *scan.Source, m *Matrix, set string, maximize bool) (*qop.Problem, error) {
	if most := src.Most(scan.MaxVariables); m.N > most {
		return nil, &scan.Error{Code: scan.CodeTooLarge, Message: "there are more than " + strconv.Itoa(most) + " variables"}
	}
	model := &qop.Model{Maximize: maximize}
	switch set {
	case "simplex":
		model.Variables = matrixVariables(m.N, qop.Variable{Upper: math.Inf(1)})
		total := qop.Row{Name: "simplex", Lower: 1, Upper: 1}
		for i := range m.N {
			total.Body.Linear = append(total.Body.Linear, qop.Term{Index: i, Coef: 1})
		}
		model.Rows = []qop.Row{total}
	case "box", "binary":
		model.Variables = matrixVariables(m.N, qop.Variable{Upper: 1, Integer: set == "binary"})
	default:
		return nil, &scan.Error{Code: scan.CodeInvalid, Message: "the feasible set " + scan.Quote(set) + " is not simplex, box or binary"}
	}
	for i, label := range m.Labels {
		// A variable called "2" would read as a number in every formula.
		if _, err := strconv.ParseUint(label, 10, 64); err == nil {
			label = "x" + label
		}
		model.Variables[i].Name = label
	}
	var b qop.Builder
	for _, c := range m.Cells {
		b.AddProduct(c.Row, c.Column, c.Value)
	}
	model.Objective = b.Polynomial()
	m.warnAsymmetry(src)
	return written.LiftModel(model)
}

// matrixVariables returns copies of like, called x1 to xn.
func matrixVariables(n int, like qop.Variable) []qop.Variable {
	variables := make([]qop.Variable, n)
	for i := range variables {
		like.Name = "x" + strconv.Itoa(i+1)
		variables[i] = like
	}
	return variables
}

// warnAsymmetry names the first position at which Q and Q' differ.
func (m *Matrix) warnAsymmetry(src *scan.Source) {
	values := make(map[[2]int]float64, len(m.Cells))
	above, below := false, false
	for _, c := range m.Cells {
		values[[2]int{c.Row, c.Column}] = c.Value
		above, below = above || c.Row < c.Column, below || c.Row > c.Column
	}
	for _, c := range m.Cells {
		mirror := values[[2]int{c.Column, c.Row}]
		if mirror == c.Value {
			continue
		}
		message := fmt.Sprintf("Q is not symmetric: Q(%d,%d) is %g but Q(%d,%d) is %g. x'Qx was taken as written, which is the same as using (Q + Q')/2",
			c.Row+1, c.Column+1, c.Value, c.Column+1, c.Row+1, mirror)
		if above != below {
			message += "; the triangle of zeros was not filled in from the other"
		}
		src.Warnings = append(src.Warnings, scan.Warning{Message: message})
		return
	}
}

// CouldBeAdjacency allows positive weights on the edges, and loops only in a matrix of 0 and 1.
func (m *Matrix) CouldBeAdjacency() bool {
	weighted := slices.ContainsFunc(m.Cells, func(c matrixCell) bool { return c.Value != 1 })
	return !slices.ContainsFunc(m.Cells, func(c matrixCell) bool { return c.Value < 0 || weighted && c.Row == c.Column })
}
