package graphs

import (
	"math"
	"slices"
	"strings"

	"cliquelab/solver/format/internal/scan"
	"cliquelab/solver/internal/lazy"
)

// maxEdgeTitles is how many rows may stand above the first edge.
const maxEdgeTitles = 5

var (
	edgeSourceTitle = lazy.Regexp(`(?i)^((source|src|from|start|origin|tail|parent)[ _.]?(node|vertex)?[ _.]?(id|name)?|(node|vertex|id|name|end)[ _.]?[1a]|u|i)$`)
	edgeTargetTitle = lazy.Regexp(`(?i)^((target|dst|dest|destination|to|end|head|child)[ _.]?(node|vertex)?[ _.]?(id|name)?|(node|vertex|id|name|end)[ _.]?[2b]|v|j)$`)
)

// edgeLayout is what a first pass finds out about an edge list.
type edgeLayout struct {
	separator string
	// above holds the rows before the first edge: titles, then perhaps a header.
	above []edgeRow
	// header is set if it names the columns of the two ends, from and to.
	header   []string
	from, to int
	// numeric says that every node is a whole number.
	numeric bool
	// first is the first row after those above, and rows counts from it.
	first edgeRow
	rows  int
	// marks holds the names that open like a comment and stand elsewhere than first on a line.
	marks map[string]bool
	// headerAt is the offset of an early row that names the columns, or the length of the text.
	headerAt int
}

// isData tells an edge such as "#ai,#ml" from a comment: it stands under a header, or its first name
// is known from another line. Where blanks divide the fields, the mark always opens a comment.
func (l *edgeLayout) isData(offset int, line string) bool {
	row := splitEdgeRow(line, l.separator)
	return l.separator != edgeBlank && (offset > l.headerAt && strings.Contains(line, l.separator) ||
		len(row.fields) > 1 && (l.marks[row.fields[0]] || l.marks[row.fields[1]]))
}

// findMarks prepares isData.
func (l *edgeLayout) findMarks(text string) {
	l.marks, l.headerAt = map[string]bool{}, len(text)
	if l.separator == edgeBlank || !strings.ContainsAny(text, "#%") {
		return
	}
	rows := 0
	for offset, line := range edgeLines(text, nil) {
		fields := splitEdgeRow(line, l.separator).fields
		if rows++; rows <= maxEdgeTitles+1 && l.headerAt > offset && slices.ContainsFunc(fields, edgeSourceTitle().MatchString) && slices.ContainsFunc(fields, edgeTargetTitle().MatchString) {
			l.headerAt = offset
		}
		if len(fields) > 1 && isMarked(fields[1]) {
			l.marks[fields[1]] = true
		}
	}
}

// spelledApart reports whether a whole number is written as a name is, as 007 and 12e3 are.
func spelledApart(field string) bool {
	return len(field) > 1 && field[0] == '0' && scan.IsDigit(field[1]) || strings.ContainsAny(field, "eE") && !strings.Contains(field, "+")
}

// edgeInteger reads a node's number, which NumPy may write as 1.000000e+00.
func edgeInteger(field string) (int, bool) {
	if field == "" || !scan.IsDigit(field[0]) {
		return 0, false
	}
	value, ok := graphNumber(field)
	return int(min(value, 1e15)), ok && value == math.Trunc(value) && value < 1e15
}

func edgeIsWeight(field string) bool {
	_, ok := graphNumber(strings.Replace(field, ",", ".", 1))
	return ok
}

// regular reports whether a row is one or two names and perhaps a weight.
func (r edgeRow) regular() bool {
	return r.fault == "" && len(r.fields) > 0 && (len(r.fields) < 3 || len(r.fields) == 3 && edgeIsWeight(r.fields[2]))
}

// ends returns the one or two nodes that a row names.
func (l *edgeLayout) ends(r edgeRow) []string {
	if l.header == nil {
		return r.fields[:min(2, len(r.fields))]
	}
	var ends []string
	for _, column := range [2]int{l.from, l.to} {
		if column < len(r.fields) {
			ends = append(ends, r.fields[column])
		}
	}
	return ends
}

// edgeIntegers counts the fields that are whole numbers.
func edgeIntegers(fields []string) (count int) {
	for _, field := range fields {
		if _, ok := edgeInteger(field); ok {
			count++
		}
	}
	return count
}

func surveyEdges(text string) *edgeLayout {
	l := &edgeLayout{separator: edgeSeparator(text), to: 1, numeric: true}
	l.findMarks(text)
	var lead []edgeRow
	// reused[i] says that lead[i] names a node that comes again, so the row is no title.
	var reused [maxEdgeTitles + 1]bool
	lastNamed, rows := -1, 0
	for i, row := range l.each(text) {
		ends := l.ends(row)
		for k, r := range lead {
			reused[k] = reused[k] || slices.ContainsFunc(l.ends(r), func(name string) bool {
				return slices.Contains(ends, name) && (r.regular() || name == r.fields[0])
			})
		}
		if rows++; i <= maxEdgeTitles {
			lead = append(lead, row)
		}
		if edgeIntegers(ends) < len(ends) {
			lastNamed = i
		}
	}
	titles := 0
	for i, row := range lead[:max(0, len(lead)-1)] {
		source := slices.IndexFunc(row.fields, edgeSourceTitle().MatchString)
		target := slices.IndexFunc(row.fields, edgeTargetTitle().MatchString)
		if titles < i && reused[i-1] {
			break
		}
		if source >= 0 && target >= 0 && !reused[i] && (titles == i || len(row.fields[source]) > 1 && i == titles+1) {
			l.header, l.from, l.to, titles = row.fields, source, target, i+1
			break
		}
		aboveNumbers := lastNamed < min(maxEdgeTitles, rows-lastNamed-1) && i <= lastNamed && edgeIntegers(l.ends(row)) == 0
		phrase := len(row.fields) == 1 && strings.Contains(row.fields[0], " ")
		if titles == i && !reused[i] && row.fault == "" && (aboveNumbers || phrase || !row.regular()) {
			titles++
		}
	}
	l.above, l.rows = lead[:titles], rows-titles
	for i, row := range l.each(text) {
		if i == titles {
			l.first = row
		}
		if ends := l.ends(row); i >= titles && (edgeIntegers(ends) < len(ends) || slices.ContainsFunc(ends, spelledApart)) {
			l.numeric = false
			break
		}
	}
	return l
}

// SniffEdges wants rows that are nearly all pairs, and that show a graph: by a header, by numbers
// that make no square table, or by a name that comes twice.
func SniffEdges(data []byte) bool {
	text := graphHead(string(data[:min(len(data), scan.MaxSniffed+1)]))
	if edgeBanner().MatchString(text) {
		return false
	}
	l := surveyEdges(text)
	if slices.ContainsFunc(l.above, edgeOpensProblem) {
		return false
	}
	if l.header != nil || l.first.attributes != "" && edgeIntegers(l.first.fields) == 2 {
		return true
	}
	seen, shared := map[string]bool{}, false
	pairs, triples, values := 0, 0, 0
	for i, row := range l.each(text) {
		if i < len(l.above) {
			continue
		}
		if !row.regular() {
			return false
		}
		for _, name := range l.ends(row) {
			if _, whole := edgeInteger(name); !whole && (name == "" || strings.ContainsAny(name, "=<>≤≥^*+[]{}\\") || edgeIsWeight(name)) {
				return false
			}
			shared, seen[name] = shared || seen[name], true
		}
		if len(row.fields) > 1 {
			pairs++
			if edgeIsWeight(row.fields[1]) && row.attributes == "" {
				values++
			}
		}
		if len(row.fields) == 3 {
			triples++
		}
	}
	_, counted := edgeInteger(strings.Join(l.first.fields, " "))
	if pairs < 2 || 2*pairs < l.rows || counted || l.separator == edgeBlank && edgeOpensProblem(l.first) {
		return false
	}
	// Up to three rows of numbers, with or without a column of names, may be a matrix.
	table := slices.Contains([]string{edgeBlank, "\t", ";", ","}, l.separator) && values == l.rows && (l.rows == 2 || l.rows == 3 && triples == 3)
	return !table && (l.numeric || shared)
}

// edgeBanner matches a Matrix Market file, unless its size line is a comment, as NetworKit's is.
var edgeBanner = lazy.Regexp(`(?i)^\s*%+MatrixMarket.*\n(\s*%.*\n)*\s*(\d+[ \t]+\d+[ \t]+\d+\s|\d+[ \t]+\d+\s+\S+[ \t]*\n)`)

func edgeOpensProblem(r edgeRow) bool {
	return len(r.fields) > 0 && scan.ObjectiveLine().MatchString(r.fields[0])
}
