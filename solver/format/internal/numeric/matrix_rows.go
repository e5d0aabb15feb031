package numeric

import (
	"cliquelab/solver/format/internal/number"
	"cliquelab/solver/format/internal/scan"
)

// matrixRow is a row as it was written. A cell with no text is empty.
type matrixRow struct {
	at    int
	cells []scan.Word
}

// matrixOfRows reads n rows that hold all of a matrix or one triangle, which is then mirrored.
func matrixOfRows(s *scanner, rows []matrixRow, value func(scan.Word) number.Number) (*Matrix, error) {
	n := len(rows)
	values := make([][]number.Number, n)
	lower, upper, flushLeft := n > 1, n > 1, n > 1
	for i, row := range rows {
		values[i] = make([]number.Number, len(row.cells))
		filled := 0
		for j, cell := range row.cells {
			if cell.Text != "" {
				values[i][j], filled = value(cell), filled+1
				lower, upper, flushLeft = lower && j <= i, upper && j >= i, flushLeft && j < n-i
			}
		}
		lower, flushLeft = lower && len(row.cells) >= i+1, flushLeft && filled == n-i
	}
	if n == 0 {
		s.Failf(0, scan.CodeSyntax, "there is no row of numbers")
	}
	width := 0
	for _, row := range rows {
		width = max(width, row.width())
	}
	if width > n || width < n && !lower {
		s.Failf(rows[n-1].at, scan.CodeInvalid, "the matrix is %d by %d, not square; it may be cut off", n, width)
	}
	if s.Err != nil {
		return nil, s.Err
	}
	m := &Matrix{N: n}
	mirror, empty := lower || upper || flushLeft, -1
	for i, row := range rows {
		first, last, shift := 0, n-1, 0
		switch {
		case lower:
			last = i
		case upper:
			first = i
		case flushLeft:
			first, shift = i, i
		}
		if len(row.cells) <= last-shift {
			return nil, s.Errorf(row.at, scan.CodeInvalid, "row %d has a length of %d, but a square matrix of %d rows needs %d", i+1, len(row.cells), n, last-shift+1)
		}
		for j := first; j <= last; j++ {
			if cell := row.cells[j-shift]; cell.Text == "" && empty < 0 {
				empty = cell.At
			}
			m.set(i, j, values[i][j-shift])
			if mirror && i != j {
				m.set(j, i, values[i][j-shift])
			}
		}
	}
	if mirror {
		s.Warnf(rows[0].at, "only one triangle is given; it was mirrored, so an entry off the diagonal counts twice in x'Qx")
	}
	if empty >= 0 {
		s.Warnf(empty, "empty cells were read as 0")
	}
	return m, nil
}

// width counts the cells up to the last that is not empty.
func (r matrixRow) width() int {
	n := len(r.cells)
	for n > 0 && r.cells[n-1].Text == "" {
		n--
	}
	return n
}
