package solver

import (
	"encoding/csv"
	"io"
	"math"
	"strconv"
	"strings"
	"unicode"
)

// WriteCSV writes the result as rows of kind, name and value: the verdict and the values as kind
// "result", then the point as kind "variable". Numbers keep every digit; an unknown one is empty.
func (r *Result) WriteCSV(w io.Writer) error {
	rows := [][]string{
		{"kind", "name", "value"},
		{"result", "status", csvText(string(r.Status))},
		{"result", "objective", csvNumber(float64(r.Objective))},
		{"result", "bound", csvNumber(float64(r.Bound))},
		{"result", "dnn", csvNumber(float64(r.DNN))},
		{"result", "cpp_lower", csvNumber(float64(r.CPP.Lower))},
		{"result", "cpp_upper", csvNumber(float64(r.CPP.Upper))},
		{"result", "equivalence", csvText(string(r.Equivalence))},
	}
	for i, value := range r.X.Values {
		rows = append(rows, []string{"variable", csvText(r.X.Names[i]), csvNumber(value)})
	}
	return csv.NewWriter(w).WriteAll(rows)
}

// csvText puts an apostrophe wherever a spreadsheet would start a formula: at the start of the
// cell, and after the semicolon or tab at which some locales split a row.
func csvText(text string) string {
	var cell strings.Builder
	atStart := true
	for _, r := range text {
		if atStart && strings.ContainsRune("=+-@＝＋－＠", r) {
			cell.WriteByte('\'')
		}
		cell.WriteRune(r)
		atStart = strings.ContainsRune(";\t\r\n", r) || atStart && (unicode.IsSpace(r) || r == '"')
	}
	return cell.String()
}

func csvNumber(v float64) string {
	switch {
	case math.IsNaN(v):
		return ""
	case math.IsInf(v, 1):
		return "inf"
	case math.IsInf(v, -1):
		return csvText("-inf")
	}
	return strconv.FormatFloat(v, 'g', -1, 64)
}
