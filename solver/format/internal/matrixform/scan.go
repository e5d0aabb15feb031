package matrixform

import (
	"bytes"
	"encoding/json"
	"errors"
	"iter"
	"math"
	"strconv"
	"unicode/utf8"

	"cliquelab/solver/format/internal/number"
	"cliquelab/solver/format/internal/scan"
)

// scanner walks JSON in place. Unlike encoding/json it knows where each value stands, and
// allocates nothing for a number.
type scanner struct {
	scan.FirstError
	pos int
	// last is the latest number, as it was written, in an exact reading.
	last number.Number
}

// peek skips blanks and returns the next byte, or 0 at the end and after a failure.
func (s *scanner) peek() byte {
	for ; s.Err == nil && s.pos < len(s.Text); s.pos++ {
		if c := s.Text[s.pos]; c != ' ' && c != '\n' && c != '\t' {
			return c
		}
	}
	return 0
}

// here returns the offset of the next value.
func (s *scanner) here() int {
	s.peek()
	return s.pos
}

func (s *scanner) accept(c byte) bool {
	if s.peek() != c {
		return false
	}
	s.pos++
	return true
}

func (s *scanner) acceptWord(word string) bool {
	end := s.here() + len(word)
	if end > len(s.Text) || string(s.Text[s.pos:end]) != word {
		return false
	}
	s.pos = end
	return true
}

func (s *scanner) expect(c byte, what string) {
	if !s.accept(c) {
		s.expected(what)
	}
}

func (s *scanner) expected(what string) {
	if s.peek() == 0 {
		s.Failf(s.pos, scan.CodeSyntax, "expected %s, but the file ends: is it cut off?", what)
		return
	}
	if cause := s.likelyCause(); cause != "" {
		s.Failf(s.pos, scan.CodeSyntax, "expected %s, found %s", what, cause)
		return
	}
	_, size := utf8.DecodeRune(s.Text[s.pos:])
	s.Failf(s.pos, scan.CodeSyntax, "expected %s, found %s", what, scan.Quote(string(s.Text[s.pos:max(s.pos+size, s.wordEnd())])))
}

// likelyCause names the habits of JavaScript and Python that JSON forbids.
func (s *scanner) likelyCause() string {
	switch c := s.Text[s.pos]; {
	case c == '"':
		if end := bytes.IndexAny(s.Text[s.pos+1:], "\"\n"); end >= 0 {
			return "the text " + scan.Quote(string(s.Text[s.pos+1:][:end])) + " in quotes"
		}
	case c == '\'':
		return "a single quote: JSON has only double quotes"
	case c == '/' || c == '#':
		return `a comment: JSON has none, but a field "note" may hold it`
	case (c == ']' || c == '}') && bytes.HasSuffix(bytes.TrimSpace(s.Text[:s.pos]), []byte(",")):
		return scan.Quote(string(c)) + ": remove the comma before it"
	}
	return ""
}

// wordEnd returns the end of the run of characters that a number or a literal could hold.
func (s *scanner) wordEnd() int {
	end := s.pos
	for end < len(s.Text) {
		if c := s.Text[end]; !scan.IsDigit(c) && c != '.' && c != '-' && c != '+' && !scan.IsLetter(c) {
			break
		}
		end++
	}
	return end
}

// elements yields before each element of an array, which the caller then reads.
func (s *scanner) elements(what string) iter.Seq[int] {
	return func(yield func(int) bool) {
		s.expect('[', what)
		if s.accept(']') {
			return
		}
		for k := 0; s.Err == nil && yield(k); k++ {
			if !s.accept(',') {
				s.expect(']', `"," or "]"`)
				return
			}
		}
	}
}

// fields yields each key of an object with its offset; the caller then reads the value.
func (s *scanner) fields(what string) iter.Seq2[string, int] {
	return func(yield func(string, int) bool) {
		s.expect('{', what)
		if s.accept('}') {
			return
		}
		for s.Err == nil {
			at := s.here()
			key := s.string("a field name in double quotes")
			s.expect(':', `":"`)
			if s.Err != nil || !yield(key, at) {
				return
			}
			if !s.accept(',') {
				s.expect('}', `"," or "}"`)
				return
			}
		}
	}
}

func (s *scanner) string(what string) string {
	start := s.here()
	s.expect('"', what)
	escaped := false
	for ; s.Err == nil && s.pos < len(s.Text) && s.Text[s.pos] != '\n'; s.pos++ {
		switch s.Text[s.pos] {
		case '\\':
			escaped = true
			s.pos = min(s.pos+1, len(s.Text)-1)
		case '"':
			s.pos++
			if escaped {
				return s.unescape(start)
			}
			return interned(s.Text[start+1 : s.pos-1])
		}
	}
	s.Failf(start, scan.CodeSyntax, "this string has no closing quote")
	return ""
}

// interned spares an allocation for the words that every constraint repeats.
func interned(word []byte) string {
	for _, common := range [...]string{"linear", "matrix", "sense", "=", "<="} {
		if string(word) == common {
			return common
		}
	}
	return string(word)
}

func (s *scanner) unescape(start int) string {
	var value string
	if err := json.Unmarshal(s.Text[start:s.pos], &value); err != nil {
		s.Failf(start, scan.CodeSyntax, "this string is malformed: %v", err)
	}
	return value
}

func (s *scanner) number(what string) float64 {
	start := s.here()
	end := s.wordEnd()
	word := s.Text[start:end]
	if value, size := number.Short(word); size > 0 && size == len(word) && s.Exact == nil {
		s.pos = end
		return value
	}
	text := string(word)
	value, err := strconv.ParseFloat(text, 64)
	switch {
	case errors.Is(err, strconv.ErrRange), err == nil && (math.IsNaN(value) || math.IsInf(value, 0)):
		s.Failf(start, scan.CodeInvalid, "%s is not a finite number", scan.Quote(string(word)))
	case err != nil:
		s.expected(what)
	default:
		s.last = number.Written(text, value, s.Exact)
		s.Float(s.last.Add(s.last))
	}
	s.pos = end
	return value
}

// whole reads an integer, which may be written 3.0 as NumPy and MATLAB do.
func (s *scanner) whole(what string) int {
	at := s.here()
	value := s.number(what)
	if value != math.Trunc(value) {
		s.Failf(at, scan.CodeInvalid, "expected %s, but %v is not a whole number", what, value)
	}
	return int(max(-math.MaxInt32, min(value, math.MaxInt32)))
}

// skip passes over any value.
func (s *scanner) skip(depth int) {
	s.Within(s.here(), depth, scan.MaxNesting, "brackets are nested more than %d deep")
	switch s.peek() {
	case '{':
		for range s.fields("an object") {
			s.skip(depth + 1)
		}
	case '[':
		for range s.elements("a list") {
			s.skip(depth + 1)
		}
	case '"':
		s.string("a string")
	default:
		if !s.acceptWord("true") && !s.acceptWord("false") && !s.acceptWord("null") {
			s.number("a value")
		}
	}
}
