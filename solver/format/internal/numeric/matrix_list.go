package numeric

import (
	"strconv"
	"strings"

	"cliquelab/solver/format/internal/number"
	"cliquelab/solver/format/internal/scan"
)

// sizedList is the layout that BoxQP and QAPLIB share: a line that opens with n, then numbers
// with line breaks anywhere.
type sizedList struct {
	n int
	// head is the first line. count is how many numbers follow it.
	head  []scan.Word
	count int
	// staircase says that line k holds k numbers, as the lower triangle of a bare matrix does.
	staircase bool
}

func uncommented(line scan.Word) scan.Word {
	line.Text, _, _ = strings.Cut(line.Text, "#")
	return line
}

// listHead returns the first line that opens with a number, passing over titles.
func (s *scanner) listHead() []scan.Word {
	for line, ok := s.next(); ok; line, ok = s.next() {
		if words := uncommented(line).AppendFields(nil, 4); len(words) > 0 && looksNumeric(words[0].Text) {
			return words
		}
	}
	s.Failf(0, scan.CodeSyntax, "expected a line with the size n")
	return make([]scan.Word, 1)
}

// sizedListOf measures a text. Its n is 0 if the text is not such a list.
func sizedListOf(text []byte) sizedList {
	head := scanHead(text).listHead()
	n, err := strconv.Atoi(head[0].Text)
	if err != nil || n < 1 || n > scan.MaxDenseOrder || len(head) > 3 {
		return sizedList{}
	}
	s := newScanner(&scan.Source{Text: text})
	list := sizedList{n: n, head: s.listHead(), staircase: len(head) == 1}
	for k := 2; ; k++ {
		line, ok := s.next()
		if !ok {
			return list
		}
		before := list.count
		for w := range uncommented(line).Fields() {
			if list.count++; !looksNumeric(w.Text) {
				return sizedList{}
			}
		}
		list.staircase = list.staircase && list.count-before == k
	}
}

// listValues reads all that is left, which must be count numbers and up to spare more.
func (s *scanner) listValues(count, spare int, what string) []number.Number {
	values := make([]number.Number, 0, min(count+spare, len(s.rest.Text)/2+1))
	for line, ok := s.next(); ok; line, ok = s.next() {
		for w := range uncommented(line).Fields() {
			if len(values) == count+spare {
				s.Failf(w.At, scan.CodeSyntax, "%s stands after the %d numbers of %s", w, count, what)
			}
			if values = append(values, s.value(w)); s.Err != nil {
				return nil
			}
		}
	}
	if len(values) < count {
		s.Failf(len(s.Text), scan.CodeSyntax, "the file ends after %d of the %d numbers of %s; it may be cut off", len(values), count, what)
	}
	return values
}

// matrixOfValues takes n*n values, row by row.
func matrixOfValues(n int, values []number.Number) *Matrix {
	m := &Matrix{N: n, Cells: make([]matrixCell, 0, len(values))}
	for k, v := range values {
		m.set(k/n, k%n, v)
	}
	return m
}
