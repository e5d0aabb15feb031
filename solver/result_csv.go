package solver

import (
	"encoding/csv"
	"io"
	"math"
	"strconv"

	"cliquelab/solver/csvcell"
)

// WriteCSV writes the result as rows of kind, name and value: the verdict and the values as kind
// "result", then the point as kind "variable". Numbers keep every digit; an unknown one is empty.
func (r *Result) WriteCSV(w io.Writer) error {
	rows := [][]string{
		{"kind", "name", "value"},
		{"result", "status", csvcell.Text(string(r.Status))},
		{"result", "objective", csvNumber(float64(r.Objective))},
		{"result", "bound", csvNumber(float64(r.Bound))},
		{"result", "dnn", csvNumber(float64(r.DNN))},
		{"result", "cpp_lower", csvNumber(float64(r.CPP.Lower))},
		{"result", "cpp_upper", csvNumber(float64(r.CPP.Upper))},
		{"result", "equivalence", csvcell.Text(string(r.Equivalence))},
	}
	for i, value := range r.X.Values {
		rows = append(rows, []string{"variable", csvcell.Text(r.X.Names[i]), csvNumber(value)})
	}
	return csv.NewWriter(w).WriteAll(rows)
}

func csvNumber(v float64) string {
	switch {
	case math.IsNaN(v):
		return ""
	case math.IsInf(v, 1):
		return "inf"
	case math.IsInf(v, -1):
		return csvcell.Text("-inf")
	}
	return strconv.FormatFloat(v, 'g', -1, 64)
}
