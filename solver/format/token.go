package format

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// tokenKind is an operator's or a bracket's own ASCII character, or one of the constants.
type tokenKind rune

const (
	tokenEnd tokenKind = -iota
	tokenNumber
	tokenName
	tokenRelation
	tokenOther
	// The rest belong to the algebra form.
	tokenQuoted
	tokenSuperscript
	tokenSubjectTo
	tokenEllipsis
)

// token is a word of the algebra form or of an LP file.
type token struct {
	kind tokenKind
	// text is a name in its normal form, or else the token as it was written.
	text       string
	value      float64
	relation   relation
	start, end int
	// opensLine is set on the first token of a line, and at the end of the input.
	opensLine bool
}

func (t token) isSign() bool { return t.kind == '+' || t.kind == '-' }

// word is an unquoted name in lower case, for comparing with keywords.
func (t token) word() string {
	if t.kind != tokenName {
		return ""
	}
	return strings.ToLower(t.text)
}

func (t token) isInfinity() bool {
	word := t.word()
	return t.kind == '∞' || word == "inf" || word == "infinity"
}

// String describes the token in a message.
func (t token) String() string {
	if t.kind == tokenEnd {
		return "the end of the input"
	}
	return quote(t.text)
}

// lexicon is what differs between the scanners of two formats.
type lexicon struct {
	// comment returns the length of the comment that text starts with, or 0.
	comment func(text string, opensLine bool) int
	// scan returns the token that text starts with, its end counted from there.
	scan func(text string) token
}

// tokens is a stream of tokens. Scanning has no state, so a parser can look ahead from any token.
type tokens struct {
	firstError
	lexicon
	input    string
	tok      token
	previous token
}

func newTokens(src *source, l lexicon) tokens {
	s := tokens{firstError: firstError{source: src}, lexicon: l, input: string(src.text)}
	s.seek(0)
	return s
}

// after returns the token that follows t.
func (s *tokens) after(t token) token { return s.from(t.end) }

func (s *tokens) from(pos int) token {
	opensLine := pos == 0
	for s.err == nil && pos < len(s.input) {
		rest := s.input[pos:]
		if rest[0] == ' ' {
			pos++
		} else if r, size := utf8.DecodeRuneInString(rest); (r < ' ' || r >= utf8.RuneSelf) && isBlank(r) {
			opensLine = opensLine || r == '\n' || r == '\v' || r == '\u2028'
			pos += size
		} else if size := s.comment(rest, opensLine); size > 0 {
			pos += size
		} else {
			t := s.scan(rest)
			t.start, t.end, t.opensLine = pos, pos+t.end, opensLine
			return t
		}
	}
	return token{start: len(s.input), end: len(s.input), opensLine: true}
}

func (s *tokens) seek(pos int) { s.tok = s.from(pos) }

// take returns the current token and moves on.
func (s *tokens) take() token {
	s.previous, s.tok = s.tok, s.after(s.tok)
	return s.previous
}

func (s *tokens) accept(kind tokenKind) bool {
	if s.tok.kind != kind {
		return false
	}
	s.take()
	return true
}

// signs reads any run of signs and returns their product.
func (s *tokens) signs() float64 {
	sign := 1.0
	for s.tok.isSign() {
		if s.take().kind == '-' {
			sign = -sign
		}
	}
	return sign
}

// fail records an error at a token and ends the stream.
func (s *tokens) fail(t token, code, format string, args ...any) {
	s.failf(t.start, code, format, args...)
	s.seek(len(s.input))
}

// expected reports what is missing. If the line has ended, the place is its end and not the next.
func (s *tokens) expected(what string) {
	if s.tok.opensLine && s.previous.end > 0 {
		s.fail(token{start: s.previous.end}, CodeSyntax, "expected %s after %v", what, s.previous)
		return
	}
	s.fail(s.tok, CodeSyntax, "expected %s, found %v", what, s.tok)
}

// column counts the characters before t on its line, giving up beyond any indentation in use.
func (s *tokens) column(t token) int {
	before := s.input[max(0, t.start-256):t.start]
	return utf8.RuneCountInString(before[strings.LastIndexByte(before, '\n')+1:])
}

// skipTitle passes over the current line, with a warning, if it is prose above the objective.
func (s *tokens) skipTitle() bool {
	if !s.tok.opensLine || s.tok.start >= maxSniffed || len(s.warnings) >= maxWarnings {
		return false
	}
	rest := s.input[s.tok.start:min(len(s.input), maxSniffed)]
	line, below, _ := strings.Cut(rest, "\n")
	if strings.ContainsAny(line, "<=>≤≥≦≧⩽⩾∈^²") || !objectiveLine().MatchString(below) {
		return false
	}
	s.warnf(s.tok.start, "%s was taken for a title", quote(line))
	s.seek(s.tok.start + len(line))
	return true
}

func isBlank(r rune) bool {
	// Cf holds the invisible characters of pasted text: zero-width spaces, direction marks.
	return unicode.IsSpace(r) || r >= utf8.RuneSelf && unicode.Is(unicode.Cf, r)
}

func lineLength(text string) int {
	if end := strings.IndexByte(text, '\n'); end >= 0 {
		return end
	}
	return len(text)
}

// span returns the length of the longest prefix whose characters all pass the test.
func span(text string, test func(rune) bool) int {
	return len(text) - len(strings.TrimLeftFunc(text, test))
}
