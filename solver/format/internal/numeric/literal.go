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
	head := text[:min(len(text), scan.MaxSniffed)]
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
	*numericScanner
	rows []matrixRow
}

// ReadLiteral reads a matrix in brackets.
func ReadLiteral(src *scan.Source) (*Matrix, error) {
	r := &literalReader{numericScanner: newNumericScanner(src)}
	opening := literalOpening().FindString(r.rest.text)
	if opening == "" {
		line, _ := r.next()
		line = line.trimmed()
		return nil, r.Errorf(line.at, scan.CodeSyntax, "expected a plain matrix such as Q = [1 2; 3 4] or np.array([[1, 2], [3, 4]]), found %s", scan.Quote(line.text))
	}
	r.rest = r.rest.from(len(opening))
	r.body()
	r.rest = r.rest.from(len(literalClosing().FindString(r.rest.text)))
	if r.finish("the matrix, and only one plain matrix can be read"); r.Err != nil {
		return nil, r.Err
	}
	return matrixOfRows(r.numericScanner, r.rows, r.value)
}

// token returns a bracket, a separator, a line end or a word; its text is empty at the end.
func (r *literalReader) token() numericWord {
	const marks = "[],;\n"
	for {
		r.rest = r.rest.from(scan.Prefix(r.rest.text, func(c rune) bool { return c != '\n' && scan.IsBlank(c) }))
		if !strings.HasPrefix(r.rest.text, "#") && !strings.HasPrefix(r.rest.text, "%") && !strings.HasPrefix(r.rest.text, "//") {
			break
		}
		r.rest = r.rest.from(scan.LineLength(r.rest.text))
	}
	size := scan.Prefix(r.rest.text, func(c rune) bool { return !scan.IsBlank(c) && !strings.ContainsRune(marks+"#%", c) })
	t := numericWord{r.rest.text[:min(max(size, 1), len(r.rest.text))], r.rest.at}
	r.rest = r.rest.from(len(t.text))
	return t
}

// body reads up to the bracket that closes the matrix.
func (r *literalReader) body() {
	var row []numericWord
	endRow := func() {
		if len(row) > 0 {
			r.rows, row = append(r.rows, matrixRow{row[0].at, row}), nil
		}
	}
	nested, inner, previous := false, false, "["
	for r.Err == nil {
		t := r.token()
		switch t.text {
		case "":
			r.Failf(t.at, scan.CodeSyntax, `the text ends before the closing "]"; it may be cut off`)
		case "[":
			if inner || !nested && len(row)+len(r.rows) > 0 {
				r.Failf(t.at, scan.CodeUnsupported, "brackets may enclose only the matrix and each of its rows")
			}
			nested, inner = true, true
		case "]":
			if endRow(); !inner {
				return
			}
			inner = false
		case ",":
			if previous == "," || previous == "[" {
				r.Failf(t.at, scan.CodeSyntax, "a number is missing before this comma")
			}
		case ";", "\n":
			if inner && t.text == ";" {
				r.Failf(t.at, scan.CodeUnsupported, "blocks cannot be joined; write the matrix row by row")
			}
			if !nested {
				endRow()
			}
		default:
			if !nested && r.continues(&t, len(row) > 0 || previous == ";" || previous == "[") {
				continue
			}
			if r.value(t); nested && !inner {
				r.Failf(t.at, scan.CodeSyntax, "%s stands outside the brackets of a row", scan.Quote(t.text))
			}
			if row = append(row, t); len(row) > r.MostOrder() || len(r.rows) == r.MostOrder() {
				r.Failf(t.at, scan.CodeTooLarge, "the matrix has more than %d rows or columns", r.MostOrder())
			}
		}
		previous = t.text
	}
}

// continues passes over the "..." with which MATLAB joins two lines. If the dots hang on to a
// number it cuts them off t, and reports false.
func (r *literalReader) continues(t *numericWord, afterData bool) bool {
	digits, dotted := strings.CutSuffix(t.text, "...")
	if !dotted || digits == "" && !afterData {
		return false
	}
	rest := r.rest
	if r.token().text != "\n" {
		r.rest = rest
		return false
	}
	t.text = digits
	return digits == ""
}
