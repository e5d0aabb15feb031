package format

import (
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"cliquelab/solver/internal/lazy"
)

var lpLexicon = lexicon{comment: lpComment, scan: scanLP}

// lpComment measures a comment: from a backslash to the end of the line, or from \* to *\.
func lpComment(text string, _ bool) int {
	if text[0] != '\\' {
		return 0
	}
	if body, ok := strings.CutPrefix(text, `\*`); ok {
		if end := strings.IndexByte(body, '\\'); end > 0 && body[end-1] == '*' {
			return len(`\*`) + end + 1
		}
	}
	return lineLength(text)
}

func scanLP(text string) token {
	if r, _ := utf8.DecodeRuneInString(text); !isNameLetter(r) && !strings.ContainsRune("_!\"#$%&?@`'{|~", r) {
		return scanSymbol(text)
	}
	end := span(text, isLPNameCharacter)
	// Gurobi writes x[1,-2] or x[a:b]. A quadratic part can touch only a keyword, as in min[x*y].
	marks := "-+*:=<>"
	if end < len(text) && text[end] == '[' && lpWords[strings.ToLower(text[:end])] != lpNone {
		marks = "-+"
	}
	for end < len(text) && text[end] == '[' {
		inside := span(text[end+1:], func(r rune) bool { return isLPNameCharacter(r) || strings.ContainsRune(marks, r) })
		if !strings.HasPrefix(text[end+1+inside:], "]") {
			break
		}
		end += inside + len("[]")
		end += span(text[end:], isLPNameCharacter)
	}
	return token{kind: tokenName, text: text[:end], end: end}
}

func isLPNameCharacter(r rune) bool {
	return isNameLetter(r) || unicode.IsDigit(r) || unicode.IsMark(r) || strings.ContainsRune("_()!\"#$%&/,.;?@`'{}|~", r)
}

// lpSection is a section of an LP file.
type lpSection int

const (
	lpNone lpSection = iota
	lpObjective
	lpConstraints
	lpBounds
	lpBinaries
	lpGenerals
	lpSemiContinuous
	lpUnsupported
	lpEnd
)

var lpWords = wordTable(map[lpSection]string{
	lpObjective:      "minimize minimise minimum min maximize maximise maximum max",
	lpConstraints:    "st st. s.t. s.t subjectto suchthat",
	lpBounds:         "bounds bound",
	lpBinaries:       "binaries binary bin",
	lpGenerals:       "generals general gen integers integer int",
	lpSemiContinuous: "semicontinuous semis semi",
	lpUnsupported:    "sos sos1 sos2 pwlobj pwl gencons scenario",
	lpEnd:            "end",
})

// lpPhrases are the headings of more than one token.
var lpPhrases = []struct {
	pattern func() *regexp.Regexp
	section lpSection
}{
	{lazy.Regexp(`^(?i:subject[\s\pZ]+to|such[\s\pZ]+that|lazy +constraints( +[1-3] *(?m:$))?|user +cuts)\b`), lpConstraints},
	{lazy.Regexp(`^(?i:semi-continuous)\b`), lpSemiContinuous},
	{lazy.Regexp(`^(?i:general +constr(aint)?s?|semi-integers?)\b`), lpUnsupported},
}

// heading returns the section that the current token opens, if any, and where its heading ends.
// Keywords are not reserved, so a word that is used like a name is one.
func (r *lpReader) heading() (lpSection, int) {
	t := r.tok
	if t.kind != tokenName {
		return lpNone, 0
	}
	if strings.IndexByte("slug", t.text[0]|0x20) >= 0 {
		for _, phrase := range lpPhrases {
			if words := phrase.pattern().FindString(r.input[t.start:]); words != "" {
				return phrase.section, t.start + len(words)
			}
		}
	}
	section := lpWords[t.word()]
	if section == lpNone || !r.usedAsHeading(section) {
		return lpNone, 0
	}
	return section, t.end
}

func (r *lpReader) usedAsHeading(section lpSection) bool {
	t, next := r.tok, r.after(r.tok)
	switch {
	case section == lpEnd && next.kind == tokenEnd:
		return true
	case r.known(t.text):
		return t.opensLine && next.opensLine && section != r.section && section != lpEnd && r.column(t) <= r.margin
	case !t.opensLine:
		// On one line with other text, a word can only be a heading after a complete statement.
		return section != lpObjective && r.previous.kind != ':' && !r.inTerm &&
			(next.opensLine || next.kind == tokenName || next.kind == tokenNumber) && r.section < lpBinaries
	case next.opensLine:
		return true
	case next.kind == ':':
		return r.after(next).opensLine && r.column(t) <= r.margin || section == lpConstraints && r.section == lpObjective && r.previous.end > r.headingEnd
	case next.isSign():
		return section == lpConstraints && r.section == lpObjective || section == lpBounds && next.kind == '-' && r.atBound(next)
	}
	return next.kind == tokenName && next.word() != "free" || next.kind == tokenNumber || next.kind == '['
}

// atBound reports whether a sign is followed by a value and a relation.
func (r *lpReader) atBound(sign token) bool {
	value := r.after(sign)
	return (value.kind == tokenNumber || value.isInfinity()) && r.after(value).kind == tokenRelation
}

func (r *lpReader) atSectionEnd() bool {
	section, _ := r.heading()
	return section != lpNone || r.tok.kind == tokenEnd
}

// labelLength measures the "name:" at the current token, or is 0. A row's name may hold more
// than a variable's, as in "1-a:".
func (r *lpReader) labelLength() int {
	rest := r.input[r.tok.start:min(len(r.input), r.tok.start+maxNameLength)]
	name := 0
	if r.tok.kind == tokenName { // its indices may hold a colon or a relation
		name = min(len(r.tok.text), len(rest))
	}
	name += span(rest[name:], func(c rune) bool { return !isBlank(c) && !strings.ContainsRune(`:<=>\`, c) })
	colon := name + span(rest[name:], func(c rune) bool { return c == ' ' || c == '\t' })
	if name == 0 || !strings.HasPrefix(rest[colon:], ":") {
		return 0
	}
	return colon + 1
}

func (r *lpReader) label() string {
	start, size := r.tok.start, r.labelLength()
	if size == 0 {
		return ""
	}
	r.previous = token{kind: ':', text: r.input[start : start+size], start: start, end: start + size}
	r.seek(start + size)
	return strings.TrimSpace(r.input[start : start+size-1])
}
