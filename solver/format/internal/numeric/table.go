package numeric

import (
	"slices"
	"strconv"
	"strings"

	"cliquelab/solver/format/internal/number"
	"cliquelab/solver/format/internal/scan"
	"cliquelab/solver/internal/lazy"
)

const (
	// tableMargin leaves room for titles and labels around the largest matrix.
	tableMargin  = 100
	tableMaxSide = scan.MaxDenseOrder + tableMargin
	// tableSampled is how many lines decide the delimiter.
	tableSampled = 40
)

var (
	// tableRule is a line with no cell to read: a ruler, or the delimiters of an empty row.
	tableRule = lazy.Regexp(`^(?:[\s\pZ,;|:+"]|[-=_]{2,})*$`)
	// tableFactor is the common factor that MATLAB prints above a matrix.
	tableFactor = lazy.Regexp(`^\s*1\.0+(e[-+]\d+) \*\s*$`)
	// tableChunk heads each part of a matrix that MATLAB or Octave found too wide for the screen.
	tableChunk     = lazy.Regexp(`^\s*Columns \d+ (through|and|to) \d+`)
	tableOpenQuote = lazy.Regexp(`(^|[,;\t])"[^"]*$`)
	tableLabelOfR  = lazy.Regexp(`^\[,?(\d+),?\]$`)
)

// SniffTable reports whether text looks like a table of numbers.
func SniffTable(text []byte) bool {
	lines := tableLines(newScanner(&scan.Source{Text: text[:min(len(text), 16*scan.MaxSniffed)]}), tableSampled)
	_, numeric := tableDelimiter(lines)
	return numeric > 0 && len(lines) > 1 && 3*numeric >= len(lines)
}

func tableLines(s *scanner, limit int) []scan.Word {
	var lines []scan.Word
	// A row that opens like a comment is data if the first line has its label.
	s.isData = func(line string) bool {
		end := strings.IndexAny(line, ",;\t")
		return len(lines) > 0 && end > 1 && strings.Contains(lines[0].Text, line[:end])
	}
	for line, ok := s.next(); ok && len(lines) < limit; line, ok = s.next() {
		// A quoted label may hold a line break.
		if strings.Count(line.Text, `"`)%2 == 1 && tableOpenQuote().MatchString(line.Text) {
			if end := strings.IndexByte(s.rest.Text[:min(len(s.rest.Text), scan.MaxNameLength)], '"'); end >= 0 {
				end += scan.LineLength(s.rest.Text[end:])
				line.Text, s.rest = line.Text+" "+s.rest.Text[:end], s.rest.From(end)
			}
		}
		if !tableRule().MatchString(line.Text) {
			lines = append(lines, line)
		}
	}
	return lines
}

// tableReader reads a matrix from CSV, or from cells pasted out of a spreadsheet or a terminal.
type tableReader struct {
	*scanner
	rows []matrixRow
	// header and stubs are the labels of the columns and of the rows, if there are any.
	header, stubs []scan.Word
}

// ReadTable reads a table of numbers.
func ReadTable(src *scan.Source) (*Matrix, error) {
	r := &tableReader{scanner: newScanner(src)}
	order := src.MostOrder()
	side := order + tableMargin
	lines := tableLines(r.scanner, side)
	delimiter, _ := tableDelimiter(lines)
	exponent := ""
	for _, line := range lines {
		if factor := tableFactor().FindStringSubmatch(line.Text); factor != nil && len(r.rows) < 2 {
			exponent = factor[1]
			continue
		}
		if tableChunk().MatchString(line.Text) {
			r.Failf(line.At, scan.CodeUnsupported, "the matrix is printed in groups of columns; use mat2str or writematrix")
		}
		row := matrixRow{line.At, tableSplit(line, delimiter)}
		if r.rows = append(r.rows, row); len(row.cells) > side || len(r.rows) == side {
			return nil, r.Errorf(line.At, scan.CodeTooLarge, "the matrix has more than %d rows or columns", order)
		}
	}
	r.dropMargin()
	r.findBody()
	if len(r.rows) > order {
		r.Failf(r.rows[order].at, scan.CodeTooLarge, "the matrix has more than %d rows or columns", order)
	}
	value := tableNumbers(r.scanner, r.rows, delimiter)
	m, err := matrixOfRows(r.scanner, r.rows, func(cell scan.Word) number.Number {
		cell.Text += exponent
		return value(cell)
	})
	if err != nil {
		return nil, err
	}
	if m.Labels = r.labels(m.N); r.Err != nil {
		return nil, r.Err
	}
	return m, nil
}

// dropMargin removes the columns on the left that are empty beside every number.
func (r *tableReader) dropMargin() {
	margin := tableMaxSide
	indent := func(row matrixRow) int {
		return max(0, slices.IndexFunc(row.cells, func(c scan.Word) bool { return c.Text != "" }))
	}
	for _, row := range r.rows {
		if numbers, _ := tableCount(row.cells); numbers > 0 {
			margin = min(margin, indent(row))
		}
	}
	for i, row := range r.rows {
		r.rows[i].cells = row.cells[min(margin, indent(row)):]
	}
}

func tableIsText(cell scan.Word) bool { return cell.Text != "" && !looksNumeric(cell.Text) }

// names reports whether a label heads one of the columns after the first.
func (r matrixRow) names(label scan.Word) bool {
	return tableIsText(label) && len(r.cells) > 1 && slices.ContainsFunc(r.cells[1:], func(c scan.Word) bool { return c.Text == label.Text })
}

// findBody leaves only numbers in rows: it takes off notes, titles and labels.
func (r *tableReader) findBody() {
	for len(r.rows) > 0 {
		last := r.rows[len(r.rows)-1]
		if numbers, texts := tableCount(last.cells); numbers > 0 && numbers+1 >= texts {
			break
		}
		// A triangle without its diagonal has a row that is only a label.
		if last.width() == 1 && slices.ContainsFunc(r.rows[:min(len(r.rows), tableSampled)], func(row matrixRow) bool { return row.names(last.cells[0]) }) {
			break
		}
		r.Warnf(last.at, "the text below the matrix was not read")
		r.rows = r.rows[:len(r.rows)-1]
	}
	if len(r.rows) == 0 {
		return
	}
	labelled := tableIsText(r.rows[len(r.rows)-1].cells[0]) && tableIsText(r.rows[max(0, len(r.rows)-2)].cells[0])
	var above matrixRow
	for len(r.rows) > 1 {
		row := r.rows[0]
		numbers, texts := tableCount(row.cells)
		if numbers > texts || numbers == 1 && texts == 1 && labelled == tableIsText(row.cells[0]) || row.width() == 1 && above.names(row.cells[0]) {
			break
		}
		above, r.rows = row, r.rows[1:]
	}
	labelled = r.takeNumbering(labelled)
	if labelled {
		for i, row := range r.rows {
			r.stubs, r.rows[i].cells = append(r.stubs, row.cells[0]), row.cells[1:]
		}
	}
	// A line above the numbers is a header if it has a label for each column, after a corner perhaps.
	n, cells := len(r.rows), above.cells[:above.width()]
	if r.header == nil && n > 1 && (len(cells) == n || labelled && len(cells) == n+1) && cells[len(cells)-1].Text != "=" {
		r.header = cells[len(cells)-n:]
	}
	if labelled && len(cells) > n+1 && above.names(r.stubs[0]) && above.names(r.stubs[n-1]) {
		r.Failf(above.at, scan.CodeInvalid, "the header names %d columns, but there are %d rows; the table may be cut off", len(cells)-1, n)
	}
}

// takeNumbering removes a first row that holds the size, or numbers the columns from 0 or 1. It
// reports whether the rows have labels, which may be those same numbers.
func (r *tableReader) takeNumbering(labelled bool) bool {
	first, rest := r.rows[0], r.rows[1:]
	n, cells := len(rest), first.cells[:first.width()]
	if n < 2 {
		return labelled
	}
	size := strconv.Itoa(n)
	if len(cells) <= 2 && cells[0].Text == size && cells[len(cells)-1].Text == size && rest[0].width() == n && rest[n-1].width() == n {
		r.Warnf(first.at, "%s was read as the size of a bare matrix; a BoxQP or QAPLIB file of this size has more rows", size)
		r.rows = rest
		return labelled
	}
	if len(cells) != n && (len(cells) != n+1 || looksNumeric(cells[0].Text)) {
		return labelled
	}
	cells = cells[len(cells)-n:]
	start, numbered := 1, true
	if cells[0].Text == "0" {
		start = 0
	}
	for i, cell := range cells {
		if cell.Text != strconv.Itoa(start+i) {
			return labelled
		}
		numbered = numbered && rest[i].cells[0].Text == cell.Text
	}
	numbered = numbered && rest[n-1].width() == n+1
	if !labelled && !numbered && first.width() > n {
		return false
	}
	r.Warnf(first.at, "this line was read as the numbers of the columns, not as data")
	r.header, r.rows = cells, rest
	return labelled || numbered
}

// labels names the rows. The columns must not hold the same labels in another order.
func (r *tableReader) labels(n int) []string {
	cells := r.stubs
	if cells == nil {
		cells = r.header
	}
	if cells == nil {
		return nil
	}
	labels, position := make([]string, n), map[string]int{}
	for i, cell := range cells {
		labels[i] = strings.Clone(tableLabelOfR().ReplaceAllString(cell.Text, "$1"))
		if _, repeated := position[labels[i]]; repeated || labels[i] == "" {
			r.Warnf(cell.At, "the label %s is empty or repeated, so no labels were used", cell)
			return nil
		}
		position[labels[i]] = i
	}
	for j, cell := range r.header {
		if i, ok := position[cell.Text]; ok && i != j {
			r.Failf(cell.At, scan.CodeInvalid, "%s labels column %d but row %d; put the rows and the columns in one order", cell, j+1, i+1)
		}
	}
	return labels
}
