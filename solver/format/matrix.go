package format

import (
	"fmt"
	"math"
	"strconv"

	"cliquelab/solver/qop"
)

// squareMatrix is a bare matrix as its file gives it, which may not be symmetric.
type squareMatrix struct {
	n int
	// cells holds each nonzero position once, in either triangle.
	cells []matrixCell
	// labels is nil, or names each row.
	labels []string
}

type matrixCell struct {
	row, column int
	value       float64
}

var numericCodecs = []codec{
	{name: "qplib", extensions: []string{".qplib"}, sniff: sniffQPLIB, read: readQPLIB},
	{name: "mtx", extensions: []string{".mtx"}, sniff: sniffMarket, matrix: readMarket},
	{name: "boxqp", extensions: []string{".in"}, sniff: sniffBoxQP, read: readBoxQP},
	{name: "qap", extensions: []string{".dat"}, sniff: sniffQAP, read: readQAP},
	{name: "matrix", sniff: sniffLiteral, matrix: readLiteral},
	{name: "csv", extensions: []string{".csv", ".tsv"}, sniff: sniffTable, matrix: readTable},
}

// set records a position that has not been set before.
func (m *squareMatrix) set(row, column int, value float64) {
	if value != 0 {
		m.cells = append(m.cells, matrixCell{row, column, value})
	}
}

// poseMatrix optimises x'Qx over the unit simplex, the unit box or its vertices.
func poseMatrix(src *source, m *squareMatrix, set string, maximize bool) (*qop.Problem, error) {
	if most := src.most(maxVariables); m.n > most {
		return nil, &Error{Code: CodeTooLarge, Message: "there are more than " + strconv.Itoa(most) + " variables"}
	}
	model := &qop.Model{Maximize: maximize}
	switch set {
	case "simplex":
		model.Variables = matrixVariables(m.n, qop.Variable{Upper: math.Inf(1)})
		total := qop.Row{Name: "simplex", Lower: 1, Upper: 1}
		for i := range m.n {
			total.Body.Linear = append(total.Body.Linear, qop.Term{Index: i, Coef: 1})
		}
		model.Rows = []qop.Row{total}
	case "box", "binary":
		model.Variables = matrixVariables(m.n, qop.Variable{Upper: 1, Integer: set == "binary"})
	default:
		return nil, &Error{Code: CodeInvalid, Message: "the feasible set " + quote(set) + " is not simplex, box or binary"}
	}
	for i, label := range m.labels {
		// A variable called "2" would read as a number in every formula.
		if _, err := strconv.ParseUint(label, 10, 64); err == nil {
			label = "x" + label
		}
		model.Variables[i].Name = label
	}
	var b qop.Builder
	for _, c := range m.cells {
		b.AddProduct(c.row, c.column, c.value)
	}
	model.Objective = b.Polynomial()
	m.warnAsymmetry(src)
	return liftModel(model)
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
func (m *squareMatrix) warnAsymmetry(src *source) {
	values := make(map[[2]int]float64, len(m.cells))
	above, below := false, false
	for _, c := range m.cells {
		values[[2]int{c.row, c.column}] = c.value
		above, below = above || c.row < c.column, below || c.row > c.column
	}
	for _, c := range m.cells {
		mirror := values[[2]int{c.column, c.row}]
		if mirror == c.value {
			continue
		}
		message := fmt.Sprintf("Q is not symmetric: Q(%d,%d) is %g but Q(%d,%d) is %g. x'Qx was taken as written, which is the same as using (Q + Q')/2",
			c.row+1, c.column+1, c.value, c.column+1, c.row+1, mirror)
		if above != below {
			message += "; the triangle of zeros was not filled in from the other"
		}
		src.warnings = append(src.warnings, Warning{Message: message})
		return
	}
}
