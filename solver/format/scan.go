package format

import (
	"strconv"
	"strings"
	"unicode/utf8"

	"cliquelab/solver/internal/lazy"
)

// objectiveLine finds a line that opens an objective.
var objectiveLine = lazy.Regexp(`(?im)^[\s\pZ]*(min|max)(imi[sz]e|imum)?\b`)

// objectiveWords maps each word that opens an objective to whether it maximises.
var objectiveWords = map[string]bool{
	"min": false, "minimize": false, "minimise": false, "minimum": false,
	"max": true, "maximize": true, "maximise": true, "maximum": true,
}

// scanSymbol reads a number, a relation or any single character.
func scanSymbol(text string) token {
	if size := numberLength(text); size > 0 {
		value, _ := strconv.ParseFloat(text[:size], 64) // too large a number is infinite, and refused where it is used
		return token{kind: tokenNumber, text: text[:size], value: value, end: size}
	}
	r, size := utf8.DecodeRuneInString(text)
	kind := operatorKind(r)
	if kind == tokenOther {
		if rel, size := scanRelation(text); size > 0 {
			return token{kind: tokenRelation, text: text[:size], relation: rel, end: size}
		}
	}
	if strings.HasPrefix(text, "**") {
		kind, size = '^', 2
	}
	return token{kind: kind, text: text[:size], end: size}
}

// operatorKind maps typographic operators to plain ones.
func operatorKind(r rune) tokenKind {
	switch r {
	case '+', '-', '*', '/', '^', '(', ')', '[', ']', '{', '}', ',', ':', ';', '.', '∞', '∈':
		return tokenKind(r)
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
	return tokenOther
}

// numberLength measures an unsigned decimal number. An "e" is part of it only before digits, so
// "2e" and "2ex" are products.
func numberLength(text string) int {
	digits := func(at int) int {
		for at < len(text) && isDigit(text[at]) {
			at++
		}
		return at
	}
	end := digits(0)
	if end < len(text) && text[end] == '.' && (end > 0 || digits(1) > 1) {
		end = digits(end + 1)
	}
	if end == 0 || end == len(text) || text[end]|0x20 != 'e' {
		return end
	}
	exponent := end + 1
	if exponent < len(text) && (text[exponent] == '+' || text[exponent] == '-') {
		exponent++
	}
	if last := digits(exponent); last > exponent {
		return last
	}
	return end
}
