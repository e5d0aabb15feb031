package numeric

import (
	"math"
	"slices"
	"strings"

	"cliquelab/solver/format/internal/number"
	"cliquelab/solver/format/internal/scan"
	"cliquelab/solver/internal/lazy"
)

var marketBanner = lazy.Regexp(`(?i)^[\s\pZ]*%%? ?MatrixMarket\b(.*)`)

// SniffMarket reports whether text looks like a Matrix Market file.
func SniffMarket(text []byte) bool { return marketBanner().Match(scan.Head(text)) }

// marketReader reads the Matrix Market exchange format.
type marketReader struct {
	*scanner
	matrix         Matrix
	array, pattern bool
	// mirror is Q[j][i]/Q[i][j] if one triangle is stored, and otherwise 0.
	mirror float64
}

// ReadMarket reads a Matrix Market file.
func ReadMarket(src *scan.Source) (*Matrix, error) {
	r := &marketReader{scanner: newScanner(src)}
	r.banner()
	width, limit := 3, src.Most(scan.MaxVariables)
	if r.array {
		width, limit = 2, src.MostOrder()
	}
	size := r.record(width, "the line of sizes")
	r.matrix.N = r.count(size[0], "the number of rows", 1, limit)
	if columns := r.count(size[1], "the number of columns", 1, limit); columns != r.matrix.N {
		r.Failf(size[0].At, scan.CodeInvalid, "the matrix is %d by %d, not square", r.matrix.N, columns)
	}
	if r.array {
		r.columns()
	} else {
		r.coordinates(r.count(size[2], "the number of entries", 0, math.MaxInt32))
	}
	if r.finish("the last of the declared entries"); r.Err != nil {
		return nil, r.Err
	}
	return &r.matrix, nil
}

func (r *marketReader) banner() {
	var words []scan.Word
	if at := marketBanner().FindSubmatchIndex(r.Text); at != nil {
		words = scan.Word{Text: r.rest.Text[at[2]:at[3]], At: at[2]}.AppendFields(nil, 4)
	}
	if len(words) < 4 {
		r.Failf(0, scan.CodeSyntax, "expected a banner such as %q", "%%MatrixMarket matrix coordinate real general")
		return
	}
	oneOf := func(w scan.Word, known ...string) string {
		word := strings.ToLower(w.Text)
		if !slices.Contains(known, word) {
			r.Failf(w.At, scan.CodeUnsupported, "%s is not supported here; expected %s", w, strings.Join(known, ", "))
		}
		return word
	}
	oneOf(words[0], "matrix")
	r.array = oneOf(words[1], "coordinate", "array") == "array"
	r.pattern = oneOf(words[2], "real", "double", "integer", "unsigned-integer", "pattern") == "pattern"
	if r.array && r.pattern {
		r.Failf(words[2].At, scan.CodeSyntax, "a pattern needs the coordinate layout")
	}
	switch oneOf(words[3], "general", "symmetric", "skew-symmetric", "hermitian") {
	case "symmetric", "hermitian":
		r.mirror = 1
	case "skew-symmetric":
		r.mirror = -1
	}
}

func (r *marketReader) set(i, j int, value number.Number) {
	r.matrix.set(i, j, value)
	if i != j {
		r.matrix.set(j, i, value.Mul(number.Of(r.mirror)))
	}
}

// columns reads an array: column by column, from the diagonal (or below it) if it is mirrored.
func (r *marketReader) columns() {
	for j := range r.matrix.N {
		first := 0
		if r.mirror > 0 {
			first = j
		} else if r.mirror < 0 {
			first = j + 1
		}
		for i := first; i < r.matrix.N && r.Err == nil; i++ {
			r.set(i, j, r.value(r.record(1, "one value of the array")[0]))
		}
	}
}

func (r *marketReader) coordinates(count int) {
	width, what := 3, `an entry "row column value"`
	if r.pattern {
		width, what = 2, `an entry "row column"`
	}
	var cells []matrixCell
	seen := map[[2]int]int{}
	for ; count > 0 && r.Err == nil; count-- {
		w := r.record(width, what)
		i, j, value := r.index(w[0], "row", r.matrix.N), r.index(w[1], "column", r.matrix.N), one
		if !r.pattern {
			value = r.value(w[2])
		}
		k, repeated := seen[[2]int{i, j}]
		_, mirrored := seen[[2]int{j, i}]
		mirrored = mirrored && i != j && r.mirror != 0
		switch {
		case r.mirror < 0 && i == j && value.Float != 0:
			r.Failf(w[0].At, scan.CodeInvalid, "a skew-symmetric matrix has no entry on its diagonal")
		case r.pattern && (repeated || mirrored && r.mirror > 0):
			r.Warnf(w[0].At, "the position (%d, %d) is given again, and counts once", i+1, j+1)
		case mirrored:
			r.Failf(w[0].At, scan.CodeInvalid, `both (%d, %d) and (%d, %d) are given, but the banner promises one triangle; write "general" there`, j+1, i+1, i+1, j+1)
		case repeated:
			r.Warnf(w[0].At, "the position (%d, %d) is given again; its values were added", i+1, j+1)
			if cells[k].Value = cells[k].Value.Add(value); !cells[k].Value.Finite() {
				r.Failf(w[0].At, scan.CodeInvalid, "the values at (%d, %d) overflow", i+1, j+1)
			}
		default:
			seen[[2]int{i, j}], cells = len(cells), append(cells, matrixCell{i, j, value})
		}
	}
	for _, c := range cells {
		r.set(c.Row, c.Column, c.Value)
	}
}
