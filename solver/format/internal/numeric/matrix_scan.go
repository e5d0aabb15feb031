package numeric

import (
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"cliquelab/solver/format/internal/number"
	"cliquelab/solver/format/internal/scan"
)

// scanner reads the formats that are lines of numbers.
type scanner struct {
	scan.FirstError
	rest scan.Word
	// isData, if set, overrules the mark of a comment at the start of a line.
	isData func(line string) bool
}

func newScanner(src *scan.Source) *scanner {
	return &scanner{FirstError: scan.FirstError{Source: src}, rest: scan.Word{Text: string(src.Text)}}
}

// scanHead scans the start of a text, for a sniffer.
func scanHead(text []byte) *scanner {
	return newScanner(&scan.Source{Text: scan.Head(text)})
}

// next returns the next line that is neither blank nor a comment.
func (s *scanner) next() (scan.Word, bool) {
	for s.Err == nil && s.rest.Text != "" {
		text, _, _ := strings.Cut(s.rest.Text, "\n")
		line := scan.Word{Text: text, At: s.rest.At}
		s.rest = s.rest.From(min(len(text)+1, len(s.rest.Text)))
		if start := line.Trimmed().Text; start != "" && (!strings.ContainsAny(start[:1], "#%!") || isMissing(start) || s.isData != nil && s.isData(start)) {
			return line, true
		}
	}
	return scan.Word{}, false
}

// record returns the first count words of the next line. A remark may follow them, but not bare
// numbers, which show that an earlier count was wrong.
func (s *scanner) record(count int, what string) []scan.Word {
	line, ok := s.next()
	if !ok {
		s.Failf(len(s.Text), scan.CodeSyntax, "the file ends before %s; it may be cut off", what)
		return make([]scan.Word, count)
	}
	words := line.AppendFields(nil, count+4)
	surplus := len(words) > count
	for _, w := range words[min(count, len(words)):] {
		_, numeric := parseValue(w.Text, nil)
		surplus = surplus && numeric
	}
	if len(words) < count || surplus {
		s.Failf(words[0].At, scan.CodeSyntax, "expected %s, found %s", what, line.Trimmed())
		return make([]scan.Word, count)
	}
	return words[:count]
}

// finish fails if any data is left.
func (s *scanner) finish(after string) {
	if line, ok := s.next(); ok {
		line = line.Trimmed()
		s.Failf(line.At, scan.CodeSyntax, "%s stands after %s", line, after)
	}
}

// value reads a finite number.
func (s *scanner) value(w scan.Word) number.Number {
	v, ok := parseValue(w.Text, s.Exact)
	switch {
	case ok && v.Finite():
		return v
	case ok || isMissing(w.Text):
		s.Failf(w.At, scan.CodeInvalid, "%s is not a finite number", w)
	case isElision(w.Text):
		s.Failf(w.At, scan.CodeInvalid, "%s stands for entries that were left out; print or save the whole matrix", w)
	case strings.Contains(w.Text, ",") && looksNumeric(w.Text):
		s.Failf(w.At, scan.CodeSyntax, "the comma in %s could mark decimals or thousands: write 0.5 or 1000", w)
	default:
		s.Failf(w.At, scan.CodeSyntax, "expected a number, found %s", w)
	}
	return number.Of(0)
}

// count reads a whole number from least to limit.
func (s *scanner) count(w scan.Word, what string, least, limit int) int {
	n, err := strconv.Atoi(w.Text)
	switch {
	case n > limit:
		s.Failf(w.At, scan.CodeTooLarge, "%s is %s, above the limit of %d", what, w, limit)
	case err != nil || n < least:
		s.Failf(w.At, scan.CodeSyntax, "expected %s, a whole number from %d, found %s", what, least, w)
	default:
		return n
	}
	return 0
}

// index reads a position from 1 to n, and returns it counted from 0.
func (s *scanner) index(w scan.Word, what string, n int) int {
	i, err := strconv.Atoi(w.Text)
	if err != nil || i < 1 || i > n {
		s.Failf(w.At, scan.CodeInvalid, "expected a %s from 1 to %d, found %s", what, n, w)
		return 0
	}
	return i - 1
}

// parseValue reads a decimal number or a fraction. One that is too large is infinite.
func parseValue(text string, exact *number.Exact) (number.Number, bool) {
	if v, ok := number.Parse(text); ok {
		return number.Written(text, v, exact), true
	}
	slash := strings.IndexAny(text, "/／÷⁄∕")
	if slash < 0 {
		return number.Of(0), false
	}
	_, size := utf8.DecodeRuneInString(text[slash:])
	top, bottom := text[:slash], text[slash+size:]
	v, ok := number.Parse(top)
	if !ok {
		return number.Of(0), false
	}
	divisor, ok := number.Parse(bottom)
	if divisor == 0 || math.IsInf(divisor, 0) {
		return number.Inf(1), ok
	}
	return number.Written(top, v, exact).Div(number.Written(bottom, divisor, exact)), true
}

// looksNumeric reports whether text stands where a number would, whatever its decimal mark.
func looksNumeric(text string) bool {
	_, ok := parseValue(strings.Map(func(r rune) rune {
		if r == ',' || r == '.' || tableIsGrouping(r) {
			return -1
		}
		return r
	}, text), nil)
	return ok || isMissing(text) || isElision(text)
}

// isMissing knows what programs write in place of a finite number.
func isMissing(text string) bool {
	text = strings.ToLower(strings.TrimLeft(text[:min(len(text), scan.MaxQuoted)], "+-−"))
	switch strings.TrimPrefix(text, "np.") {
	case "nan", "inf", "infinity", "∞", "n/a":
		return true
	}
	for _, fault := range []string{"#n/a", "#div/0!", "#value!", "#ref!", "#num!", "#name?"} {
		if strings.HasPrefix(text, fault) {
			return true
		}
	}
	return false
}

func isElision(text string) bool {
	return text == "..." || text == ".." || text == "…" || text == "⋯" || text == "⋮" || text == "⋱"
}
