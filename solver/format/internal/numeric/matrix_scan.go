package numeric

import (
	"iter"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"cliquelab/solver/format/internal/number"
	"cliquelab/solver/format/internal/scan"
)

// numericWord is a piece of the text and its byte offset.
type numericWord struct {
	text string
	at   int
}

func (w numericWord) from(i int) numericWord { return numericWord{w.text[i:], w.at + i} }

func (w numericWord) trimmed() numericWord {
	w = w.from(scan.Prefix(w.text, scan.IsBlank))
	return numericWord{strings.TrimRightFunc(w.text, scan.IsBlank), w.at}
}

// words yields what stands between blanks.
func (w numericWord) words() iter.Seq[numericWord] {
	return func(yield func(numericWord) bool) {
		for rest := w.trimmed(); rest.text != ""; {
			size := scan.Prefix(rest.text, func(r rune) bool { return !scan.IsBlank(r) })
			if !yield(numericWord{rest.text[:size], rest.at}) {
				return
			}
			rest = rest.from(size)
			rest = rest.from(scan.Prefix(rest.text, scan.IsBlank))
		}
	}
}

// first returns up to limit words.
func (w numericWord) first(limit int) []numericWord {
	var words []numericWord
	for word := range w.words() {
		if words = append(words, word); len(words) == limit {
			break
		}
	}
	return words
}

// numericScanner reads the formats that are lines of numbers.
type numericScanner struct {
	scan.FirstError
	rest numericWord
	// isData, if set, overrules the mark of a comment at the start of a line.
	isData func(line string) bool
}

func newNumericScanner(src *scan.Source) *numericScanner {
	return &numericScanner{FirstError: scan.FirstError{Source: src}, rest: numericWord{text: string(src.Text)}}
}

// numericHead scans the start of a text, for a sniffer.
func numericHead(text []byte) *numericScanner {
	return newNumericScanner(&scan.Source{Text: text[:min(len(text), scan.MaxSniffed)]})
}

// next returns the next line that is neither blank nor a comment.
func (s *numericScanner) next() (numericWord, bool) {
	for s.Err == nil && s.rest.text != "" {
		text, _, _ := strings.Cut(s.rest.text, "\n")
		line := numericWord{text, s.rest.at}
		s.rest = s.rest.from(min(len(text)+1, len(s.rest.text)))
		if start := line.trimmed().text; start != "" && (!strings.ContainsAny(start[:1], "#%!") || numericMissing(start) || s.isData != nil && s.isData(start)) {
			return line, true
		}
	}
	return numericWord{}, false
}

// record returns the first count words of the next line. A remark may follow them, but not bare
// numbers, which show that an earlier count was wrong.
func (s *numericScanner) record(count int, what string) []numericWord {
	line, ok := s.next()
	if !ok {
		s.Failf(len(s.Text), scan.CodeSyntax, "the file ends before %s; it may be cut off", what)
		return make([]numericWord, count)
	}
	words := line.first(count + 4)
	surplus := len(words) > count
	for _, w := range words[min(count, len(words)):] {
		_, numeric := numericValue(w.text, false)
		surplus = surplus && numeric
	}
	if len(words) < count || surplus {
		s.Failf(words[0].at, scan.CodeSyntax, "expected %s, found %s", what, scan.Quote(line.trimmed().text))
		return make([]numericWord, count)
	}
	return words[:count]
}

// finish fails if any data is left.
func (s *numericScanner) finish(after string) {
	if line, ok := s.next(); ok {
		line = line.trimmed()
		s.Failf(line.at, scan.CodeSyntax, "%s stands after %s", scan.Quote(line.text), after)
	}
}

// value reads a finite number.
func (s *numericScanner) value(w numericWord) number.Number {
	v, ok := numericValue(w.text, s.Exact)
	switch {
	case ok && v.Finite():
		return v
	case ok || numericMissing(w.text):
		s.Failf(w.at, scan.CodeInvalid, "%s is not a finite number", scan.Quote(w.text))
	case numericElision(w.text):
		s.Failf(w.at, scan.CodeInvalid, "%s stands for entries that were left out; print or save the whole matrix", scan.Quote(w.text))
	case strings.Contains(w.text, ",") && numericLike(w.text):
		s.Failf(w.at, scan.CodeSyntax, "the comma in %s could mark decimals or thousands: write 0.5 or 1000", scan.Quote(w.text))
	default:
		s.Failf(w.at, scan.CodeSyntax, "expected a number, found %s", scan.Quote(w.text))
	}
	return number.Of(0)
}

// count reads a whole number from least to limit.
func (s *numericScanner) count(w numericWord, what string, least, limit int) int {
	n, err := strconv.Atoi(w.text)
	switch {
	case n > limit:
		s.Failf(w.at, scan.CodeTooLarge, "%s is %s, above the limit of %d", what, scan.Quote(w.text), limit)
	case err != nil || n < least:
		s.Failf(w.at, scan.CodeSyntax, "expected %s, a whole number from %d, found %s", what, least, scan.Quote(w.text))
	default:
		return n
	}
	return 0
}

// index reads a position from 1 to n, and returns it counted from 0.
func (s *numericScanner) index(w numericWord, what string, n int) int {
	i, err := strconv.Atoi(w.text)
	if err != nil || i < 1 || i > n {
		s.Failf(w.at, scan.CodeInvalid, "expected a %s from 1 to %d, found %s", what, n, scan.Quote(w.text))
		return 0
	}
	return i - 1
}

// numericValue reads a decimal number or a fraction. One that is too large is infinite.
func numericValue(text string, exact bool) (number.Number, bool) {
	top, bottom := text, ""
	slash := strings.IndexAny(text, "/／÷⁄∕")
	if slash >= 0 {
		_, size := utf8.DecodeRuneInString(text[slash:])
		top, bottom = text[:slash], text[slash+size:]
	}
	v, ok := number.Parse(top)
	if !ok || slash < 0 {
		return number.Written(top, v, exact && ok), ok
	}
	divisor, ok := number.Parse(bottom)
	if divisor == 0 || math.IsInf(divisor, 0) {
		return number.Inf(1), ok
	}
	return number.Written(top, v, exact).Div(number.Written(bottom, divisor, exact)), true
}

// numericLike reports whether text stands where a number would, whatever its decimal mark.
func numericLike(text string) bool {
	_, ok := numericValue(strings.Map(func(r rune) rune {
		if r == ',' || r == '.' || tableIsGrouping(r) {
			return -1
		}
		return r
	}, text), false)
	return ok || numericMissing(text) || numericElision(text)
}

// numericMissing knows what programs write in place of a finite number.
func numericMissing(text string) bool {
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

func numericElision(text string) bool {
	return text == "..." || text == ".." || text == "…" || text == "⋯" || text == "⋮" || text == "⋱"
}
