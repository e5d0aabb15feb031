package scan

import (
	"strings"
	"unicode/utf8"

	"cliquelab/solver/format/internal/number"
)

// TokenKind is an operator's or a bracket's own ASCII character, or one of the constants.
type TokenKind rune

// The kinds of token that are not one character.
const (
	TokenEnd TokenKind = -iota
	TokenNumber
	TokenName
	TokenRelation
	TokenOther
	// The rest belong to the algebra form.
	TokenQuoted
	TokenSuperscript
	TokenSubjectTo
	TokenEllipsis
)

// Token is a word of the algebra form or of an LP file.
type Token struct {
	Kind TokenKind
	// Text is a name in its normal form, or else the token as it was written.
	Text       string
	Value      float64
	Relation   Relation
	Start, End int
	// OpensLine is set on the first token of a line, and at the end of the input.
	OpensLine bool
}

// IsSign reports whether t is a plus or a minus.
func (t Token) IsSign() bool { return t.Kind == '+' || t.Kind == '-' }

// Word is an unquoted name in lower case, for comparing with keywords.
func (t Token) Word() string {
	if t.Kind != TokenName {
		return ""
	}
	return strings.ToLower(t.Text)
}

// IsObjective reports whether t is a word such as "minimize".
func (t Token) IsObjective() bool {
	_, ok := ObjectiveWords[t.Word()]
	return ok
}

// IsInfinity reports whether t spells infinity.
func (t Token) IsInfinity() bool {
	word := t.Word()
	return t.Kind == '∞' || word == "inf" || word == "infinity"
}

// String describes the token in a message.
func (t Token) String() string {
	if t.Kind == TokenEnd {
		return "the end of the input"
	}
	return Quote(t.Text)
}

// Lexicon is what differs between the scanners of two formats.
type Lexicon struct {
	// Comment returns the length of the comment that text starts with, or 0.
	Comment func(text string, opensLine bool) int
	// Scan returns the token that text starts with, its end counted from there.
	Scan func(text string) Token
}

// Tokens is a stream of tokens. Scanning has no state, so a parser can look ahead from any token.
type Tokens struct {
	FirstError
	Lexicon
	Input    string
	Tok      Token
	Previous Token
}

// NewTokens stands at the first token of src.
func NewTokens(src *Source, l Lexicon) Tokens {
	s := Tokens{FirstError: FirstError{Source: src}, Lexicon: l, Input: string(src.Text)}
	s.Seek(0)
	return s
}

// After returns the token that follows t.
func (s *Tokens) After(t Token) Token { return s.From(t.End) }

// From returns the first token at or after an offset.
func (s *Tokens) From(pos int) (t Token) {
	s.scan(&t, pos)
	return t
}

// scan is From in place, since copying a token costs as much as reading a short one.
func (s *Tokens) scan(t *Token, pos int) {
	opensLine := pos == 0
	for s.Err == nil && pos < len(s.Input) {
		rest := s.Input[pos:]
		if rest[0] == ' ' {
			pos++
		} else if r, size := utf8.DecodeRuneInString(rest); (r < ' ' || r >= utf8.RuneSelf) && IsBlank(r) {
			opensLine = opensLine || r == '\n' || r == '\v' || r == '\u2028'
			pos += size
		} else if size := s.Comment(rest, opensLine); size > 0 {
			pos += size
		} else {
			*t = s.Scan(rest)
			t.Start, t.End, t.OpensLine = pos, pos+t.End, opensLine
			return
		}
	}
	*t = Token{Start: len(s.Input), End: len(s.Input), OpensLine: true}
}

// Seek moves to the first token at or after an offset.
func (s *Tokens) Seek(pos int) { s.scan(&s.Tok, pos) }

// Take returns the current token and moves on.
func (s *Tokens) Take() Token {
	s.Previous = s.Tok
	s.Seek(s.Tok.End)
	return s.Previous
}

// Accept takes the current token if it is of that kind.
func (s *Tokens) Accept(kind TokenKind) bool {
	if s.Tok.Kind != kind {
		return false
	}
	s.Take()
	return true
}

// TakeSigns reads any run of signs and returns their product.
func (s *Tokens) TakeSigns() number.Number {
	sign := 1.0
	for s.Tok.IsSign() {
		if s.Take().Kind == '-' {
			sign = -sign
		}
	}
	return number.Of(sign)
}

// Fail records an error at a token and ends the stream. After any other failure it ends at the next token.
func (s *Tokens) Fail(t Token, code, format string, args ...any) {
	s.Failf(t.Start, code, format, args...)
	s.Seek(len(s.Input))
}

// Expected reports what is missing. If the line has ended, the place is its end and not the next.
func (s *Tokens) Expected(what string) {
	if s.Tok.OpensLine && s.Previous.End > 0 {
		s.Fail(Token{Start: s.Previous.End}, CodeSyntax, "expected %s after %v", what, s.Previous)
		return
	}
	s.Fail(s.Tok, CodeSyntax, "expected %s, found %v", what, s.Tok)
}

// SkipTitle passes over the current line, with a warning, if it is prose above the objective.
func (s *Tokens) SkipTitle() bool {
	if !s.Tok.OpensLine || s.Tok.Start >= MaxSniffed || len(s.Warnings) >= MaxWarnings {
		return false
	}
	rest := s.Input[s.Tok.Start:min(len(s.Input), MaxSniffed)]
	line, below, _ := strings.Cut(rest, "\n")
	if strings.ContainsAny(line, "<=>≤≥≦≧⩽⩾∈^²") || !ObjectiveLine().MatchString(below) {
		return false
	}
	s.Warnf(s.Tok.Start, "%s was taken for a title", Quote(line))
	s.Seek(s.Tok.Start + len(line))
	return true
}

// IsName reports whether t is a name, bare or quoted.
func (t Token) IsName() bool { return t.Kind == TokenName || t.Kind == TokenQuoted }

// EndsStatement reports whether t lies beyond the statement before it, continuation lines aside.
func (t Token) EndsStatement() bool {
	return t.OpensLine || t.Kind == ';' || t.Kind == TokenSubjectTo
}
