package scan

import (
	"strings"
	"unicode/utf8"

	"cliquelab/solver/format/internal/number"
	"cliquelab/solver/internal/lazy"
)

// ObjectiveLine finds a line that opens an objective.
var ObjectiveLine = lazy.Regexp(`(?im)^[\s\pZ]*(min|max)(imi[sz]e|imum)?\b`)

// ObjectiveWords maps each word that opens an objective to whether it maximises.
var ObjectiveWords = map[string]bool{
	"min": false, "minimize": false, "minimise": false, "minimum": false,
	"max": true, "maximize": true, "maximise": true, "maximum": true,
}

// Symbol reads a number, a relation or any single character.
func Symbol(text string) Token {
	if size := number.Length(text); size > 0 {
		value, _ := number.Parse(text[:size]) // too large a number is infinite, and refused where it is used
		return Token{Kind: TokenNumber, Text: text[:size], Value: value, End: size}
	}
	r, size := utf8.DecodeRuneInString(text)
	kind := OperatorKind(r)
	if kind == TokenOther {
		if rel, size := RelationAt(text); size > 0 {
			return Token{Kind: TokenRelation, Text: text[:size], Relation: rel, End: size}
		}
	}
	if strings.HasPrefix(text, "**") {
		kind, size = '^', 2
	}
	return Token{Kind: kind, Text: text[:size], End: size}
}

// OperatorKind maps typographic operators to plain ones.
func OperatorKind(r rune) TokenKind {
	switch r {
	case '+', '-', '*', '/', '^', '(', ')', '[', ']', '{', '}', ',', ':', ';', '.', '∞', '∈':
		return TokenKind(r)
	case '−', '–', '—', '‐', '‑', '‒', '－':
		return '-'
	case '＋':
		return '+'
	case '·', '⋅', '×', '∗', '∙':
		return '*'
	case '÷', '⁄', '∕':
		return '/'
	case 'ˆ':
		return '^'
	}
	return TokenOther
}
