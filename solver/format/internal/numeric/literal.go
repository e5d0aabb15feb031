package numeric

import (
	"strings"

	"cliquelab/solver/format/internal/scan"
	"cliquelab/solver/internal/lazy"
)

const literalGap = `(?:[\s\pZ]|(?:[#%]|//).*(?:\n|$))*`

var (
	// literalOpening is what may stand up to the first bracket: imports, "Q =" and calls that only
	// wrap a matrix. Any other call or factor would change the values.
	literalOpening = lazy.Regexp(`^` + literalGap + `(?:(?:>>>? *)?(?:import|from|clear|clc)\b.*\n` + literalGap + `)*` +
		`(?:>>>? *|Out ?\[\d+\]:\s*)?(?:[\pL_][\pL\d_.]*[\s\pZ]*=` + literalGap + `)?` +
		`(?:(?:\w+\.)*(?i:array|asarray|matrix|mat|tensor|sparse|full|double)\s*\(` + literalGap + `)*["']?\[`)
	literalClosing = lazy.Regexp(`^(?:[\s\pZ;,)"']|\.T\b|\.'|dtype\s*=\s*["']?(?:\w+\.)?(?:float|double|int)\w*|\bfloat\b|(?:[#%]|//).*)*`)
	literalStart   = lazy.Regexp(`\[` + literalGap + `(?:\[` + literalGap + `)*[-+−–]?\.?\d`)
	// literalLabelOfR is a heading that R prints over a column, in what is otherwise a table.
	literalLabelOfR = lazy.Regexp(`(?m)^\s*\[,1\]|^\s*\[1,\]`)
)

// SniffLiteral reports whether text looks like a matrix in brackets.
func SniffLiteral(text []byte) bool {
	head := scan.Head(text)
	at := literalStart().FindIndex(head)
	if at == nil || literalLabelOfR().Match(head) {
		return false
	}
	// A bracket in a title or a label, as in x[1], opens no literal.
	before := strings.TrimRight(string(head[:at[0]]), " \t\"'")
	return literalOpening().Match(head) || before != "" && strings.ContainsAny(before[len(before)-1:], "=(*-")
}

// literalReader reads [1 2; 3 4] and [[1, 2], [3, 4]], with or without the commas.
type literalReader struct {
	*scanner
	rows []matrixRow
}

// ReadLiteral reads a matrix in brackets.
func ReadLiteral(src *scan.Source) (*Matrix, error) {
	r := &literalReader{scanner: newScanner(src)}
	opening := literalOpening().FindString(r.rest.Text)
	if opening == "" {
		line, _ := r.next()
		line = line.Trimmed()
		return nil, r.Errorf(line.At, scan.CodeSyntax, "expected a plain matrix such as Q = [1 2; 3 4] or np.array([[1, 2], [3, 4]]), found %s", line)
	}
	r.rest = r.rest.From(len(opening))
	r.body()
	r.rest = r.rest.From(len(literalClosing().FindString(r.rest.Text)))
	if r.finish("the matrix, and only one plain matrix can be read"); r.Err != nil {
		return nil, r.Err
	}
	return matrixOfRows(r.scanner, r.rows, r.value)
}

// token returns a bracket, a separator, a line end or a word; its text is empty at the end.
func (r *literalReader) token() scan.Word {
	const marks = "[],;\n"
	for {
		r.rest = r.rest.From(scan.Prefix(r.rest.Text, func(c rune) bool { return c != '\n' && scan.IsBlank(c) }))
		if !strings.HasPrefix(r.rest.Text, "#") && !strings.HasPrefix(r.rest.Text, "%") && !strings.HasPrefix(r.rest.Text, "//") {
			break
		}
		r.rest = r.rest.From(scan.LineLength(r.rest.Text))
	}
	size := scan.Prefix(r.rest.Text, func(c rune) bool { return !scan.IsBlank(c) && !strings.ContainsRune(marks+"#%", c) })
	t := scan.Word{Text: r.rest.Text[:min(max(size, 1), len(r.rest.Text))], At: r.rest.At}
	r.rest = r.rest.From(len(t.Text))
	return t
}

// body reads up to the bracket that closes the matrix.
func (r *literalReader) body() {
	var row []scan.Word
	endRow := func() {
		if len(row) > 0 {
			r.rows, row = append(r.rows, matrixRow{row[0].At, row}), nil
		}
	}
	nested, inner, previous := false, false, "["
	for r.Err == nil {
		t := r.token()
		switch t.Text {
		case "":
			r.Failf(t.At, scan.CodeSyntax, `the text ends before the closing "]"; it may be cut off`)
		case "[":
			if inner || !nested && len(row)+len(r.rows) > 0 {
				r.Failf(t.At, scan.CodeUnsupported, "brackets may enclose only the matrix and each of its rows")
			}
			nested, inner = true, true
		case "]":
			if endRow(); !inner {
				return
			}
			inner = false
		case ",":
			if previous == "," || previous == "[" {
				r.Failf(t.At, scan.CodeSyntax, "a number is missing before this comma")
			}
		case ";", "\n":
			if inner && t.Text == ";" {
				r.Failf(t.At, scan.CodeUnsupported, "blocks cannot be joined; write the matrix row by row")
			}
			if !nested {
				endRow()
			}
		default:
			if !nested && r.continues(&t, len(row) > 0 || previous == ";" || previous == "[") {
				continue
			}
			if r.value(t); nested && !inner {
				r.Failf(t.At, scan.CodeSyntax, "%s stands outside the brackets of a row", t)
			}
			row = append(row, t)
			r.Within(t.At, max(len(row), len(r.rows)+1), r.MostOrder(), "the matrix has more than %d rows or columns")
		}
		previous = t.Text
	}
}

// continues passes over the "..." with which MATLAB joins two lines. If the dots hang on to a
// number it cuts them off t, and reports false.
func (r *literalReader) continues(t *scan.Word, afterData bool) bool {
	digits, dotted := strings.CutSuffix(t.Text, "...")
	if !dotted || digits == "" && !afterData {
		return false
	}
	rest := r.rest
	if r.token().Text != "\n" {
		r.rest = rest
		return false
	}
	t.Text = digits
	return digits == ""
}
