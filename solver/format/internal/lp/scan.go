package lp

import (
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"cliquelab/solver/format/internal/scan"
	"cliquelab/solver/internal/lazy"
)

var lexicon = scan.Lexicon{Comment: comment, Scan: scanToken}

// comment measures a comment: from a backslash to the end of the line, or from \* to *\.
func comment(text string, _ bool) int {
	if text[0] != '\\' {
		return 0
	}
	if body, ok := strings.CutPrefix(text, `\*`); ok {
		if end := strings.IndexByte(body, '\\'); end > 0 && body[end-1] == '*' {
			return len(`\*`) + end + 1
		}
	}
	return scan.LineLength(text)
}

func scanToken(text string) scan.Token {
	// HiGHS keeps the names of netlib, some of which start with a dot.
	dotted := text[0] == '.' && len(text) > 1 && !scan.IsDigit(text[1]) && isNameCharacter(rune(text[1]))
	if r, _ := utf8.DecodeRuneInString(text); !dotted && !scan.IsNameLetter(r) && !strings.ContainsRune("_!\"#$%&?@`'{|~", r) {
		return scan.Symbol(text)
	}
	end := scan.Prefix(text, isNameCharacter)
	// Gurobi writes x[1,-2] or x[a:b]. A quadratic part can touch only a keyword, as in min[x*y].
	marks := "-+*:=<>"
	if end < len(text) && text[end] == '[' && headings[strings.ToLower(text[:end])] != lpNone {
		marks = "-+"
	}
	for end < len(text) && text[end] == '[' {
		inside := scan.Prefix(text[end+1:], func(r rune) bool { return isNameCharacter(r) || strings.ContainsRune(marks, r) })
		if !strings.HasPrefix(text[end+1+inside:], "]") {
			break
		}
		end += inside + len("[]")
		end += scan.Prefix(text[end:], isNameCharacter)
	}
	return scan.Token{Kind: scan.TokenName, Text: text[:end], End: end}
}

func isNameCharacter(r rune) bool {
	if r < utf8.RuneSelf {
		return scan.IsPlain(byte(r)) || r > ' ' && strings.ContainsRune("()!\"#$%&/,.;?@`'{}|~", r)
	}
	return scan.IsNameLetter(r) || unicode.IsDigit(r) || unicode.IsMark(r)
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

var headings = scan.WordTable(map[lpSection]string{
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
func (r *reader) heading() (lpSection, int) {
	t := r.Tok
	if t.Kind != scan.TokenName {
		return lpNone, 0
	}
	word := t.Word()
	switch word {
	case "subject", "such", "lazy", "user", "semi", "general":
		for _, phrase := range lpPhrases {
			if words := phrase.pattern().FindString(r.Input[t.Start:]); words != "" {
				return phrase.section, t.Start + len(words)
			}
		}
	}
	section := headings[word]
	if section == lpNone || !r.usedAsHeading(section) {
		return lpNone, 0
	}
	return section, t.End
}

func (r *reader) usedAsHeading(section lpSection) bool {
	t, next := r.Tok, r.After(r.Tok)
	switch {
	case section == lpEnd && next.Kind == scan.TokenEnd:
		return true
	case r.Known(t.Text):
		return t.OpensLine && next.OpensLine && section != r.section && section != lpEnd && r.Column(t.Start) <= r.margin
	case !t.OpensLine:
		// On one line with other text, a word can only be a heading after a complete statement.
		return section != lpObjective && r.Previous.Kind != ':' && !r.inTerm &&
			(next.OpensLine || next.Kind == scan.TokenName || next.Kind == scan.TokenNumber) && r.section < lpBinaries
	case next.OpensLine:
		return true
	case next.Kind == ':':
		return r.After(next).OpensLine && r.Column(t.Start) <= r.margin || section == lpConstraints && r.section == lpObjective && r.Previous.End > r.headingEnd
	case next.IsSign():
		return section == lpConstraints && r.section == lpObjective || section == lpBounds && next.Kind == '-' && r.atBound(next)
	}
	return next.Kind == scan.TokenName && next.Word() != "free" || next.Kind == scan.TokenNumber || next.Kind == '['
}

// atBound reports whether a sign is followed by a value and a relation.
func (r *reader) atBound(sign scan.Token) bool {
	value := r.After(sign)
	return (value.Kind == scan.TokenNumber || value.IsInfinity()) && r.After(value).Kind == scan.TokenRelation
}

func (r *reader) atSectionEnd() bool {
	section, _ := r.heading()
	return section != lpNone || r.Tok.Kind == scan.TokenEnd
}

// labelLength measures the "name:" at the current token, or is 0. A row's name may hold more
// than a variable's, as in "1-a:".
func (r *reader) labelLength() int {
	rest := r.Input[r.Tok.Start:min(len(r.Input), r.Tok.Start+scan.MaxNameLength)]
	name := 0
	if r.Tok.Kind == scan.TokenName { // its indices may hold a colon or a relation
		name = min(len(r.Tok.Text), len(rest))
	}
	name += scan.Prefix(rest[name:], func(c rune) bool { return !scan.IsBlank(c) && !strings.ContainsRune(`:<=>\`, c) })
	colon := name + scan.Prefix(rest[name:], func(c rune) bool { return c == ' ' || c == '\t' })
	if name == 0 || !strings.HasPrefix(rest[colon:], ":") {
		return 0
	}
	return colon + 1
}

func (r *reader) label() string {
	start, size := r.Tok.Start, r.labelLength()
	if size == 0 {
		return ""
	}
	r.Previous = scan.Token{Kind: ':', Text: r.Input[start : start+size], Start: start, End: start + size}
	r.Seek(start + size)
	return strings.TrimSpace(r.Input[start : start+size-1])
}
