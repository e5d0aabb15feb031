package format

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"cliquelab/solver/internal/lazy"
)

var algebraLexicon = lexicon{comment: algebraComment, scan: scanAlgebra}

var (
	subjectTo = lazy.Regexp(`^(?i:(subject[ \t\pZ_]+to|such[ \t\pZ]+that|s\.t)\b\.?|s\. t\.)`)
	// nameIndex is an index that belongs to the name before it: x[1], x[a,b], x(2) or x_{12}.
	nameIndex = lazy.Regexp(`^(\[\w+(, ?\w+)*\]|\(\d+(, ?\d+)*\)|\{\w+(, ?\w+)*\})`)

	fractions = map[rune]float64{'½': 0.5, '⅓': 1.0 / 3, '⅔': 2.0 / 3, '¼': 0.25, '¾': 0.75}
)

// algebraComment takes "#" and "//" anywhere, and the comments of MATLAB and LP on a line of their own.
func algebraComment(text string, opensLine bool) int {
	if text[0] == '#' || strings.HasPrefix(text, "//") || opensLine && (text[0] == '%' || strings.HasPrefix(text, `\ `)) {
		return lineLength(text)
	}
	return 0
}

func scanAlgebra(text string) token {
	r, size := utf8.DecodeRuneInString(text)
	switch {
	case r == '_' || isNameLetter(r):
		if r|0x20 == 's' && len(text) > 1 && (text[1] == '.' || text[1]|0x20 == 'u') {
			if words := subjectTo().FindString(text); words != "" {
				return token{kind: tokenSubjectTo, text: words, end: len(words)}
			}
		}
		return scanName(text)
	case r == '"':
		quoted, _ := strconv.QuotedPrefix(text)
		if name, err := strconv.Unquote(quoted); err == nil {
			return token{kind: tokenQuoted, text: name, end: len(quoted)}
		}
	case isSuperscript(r):
		size = span(text, isSuperscript)
		if value, err := strconv.Atoi(strings.Replace(norm.NFKC.String(text[:size]), "−", "-", 1)); err == nil {
			return token{kind: tokenSuperscript, text: text[:size], value: float64(value), end: size}
		}
	case r == '…' || r == '⋯' || strings.HasPrefix(text, "..."):
		return token{kind: tokenEllipsis, text: text[:3], end: 3} // each is three bytes long
	case r >= utf8.RuneSelf && fractions[r] != 0:
		return token{kind: tokenNumber, text: text[:size], value: fractions[r], end: size}
	}
	return scanSymbol(text)
}

// scanName reads a name in its compatibility form, so that x₁ and an italic 𝑥1 are both x1.
func scanName(text string) token {
	if end := plainName(text); end > 0 {
		return token{kind: tokenName, text: text[:end], end: end}
	}
	end := span(text, func(r rune) bool {
		return r == '_' || isNameLetter(r) || unicode.IsDigit(r) || unicode.IsMark(r) || '₀' <= r && r <= '₉'
	})
	// A prime ends a name. Before a letter it is a transpose, which is left to be refused.
	primes := span(text[end:], func(r rune) bool { return r == '\'' || r == '′' })
	if r, _ := utf8.DecodeRuneInString(text[end+primes:]); !isNameLetter(r) {
		end += primes
	}
	name := norm.NFKC.String(text[:end])
	for end < len(text) && (text[end] == '[' || text[end] == '(' || text[end-1] == '_') && !isReserved(name) {
		index := nameIndex().FindString(text[end:])
		if index == "" || len(name) > maxNameLength {
			break
		}
		name += strings.ReplaceAll(strings.Trim(index, "{}"), " ", "")
		end += len(index)
	}
	return token{kind: tokenName, text: name, end: end}
}

// plainName is the length of an ASCII name that no prime or index can follow, and otherwise 0.
func plainName(text string) int {
	for end := range len(text) {
		switch c := text[end]; {
		case isLetter(c) || isDigit(c) || c == '_':
		case end == 0 || c >= utf8.RuneSelf || c == '\'' || c == '[' || c == '(' || text[end-1] == '_':
			return 0
		default:
			return end
		}
	}
	return len(text)
}

// isNameLetter leaves out the raised letters, such as the transpose in xᵀ.
func isNameLetter(r rune) bool {
	return unicode.IsLetter(r) && (r < utf8.RuneSelf || !strings.ContainsRune("ᵀᵗⁿˆ", r))
}

func isSuperscript(r rune) bool {
	return r >= utf8.RuneSelf && strings.ContainsRune("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", r)
}

// declaration is what a keyword says of the variables listed with it.
type declaration uint8

const (
	declaredName declaration = 1 << iota
	declaredBinary
	declaredInteger
	declaredFree
	declaredSemiContinuous
	declaredNonnegative
)

var declarationWords = wordTable(map[declaration]string{
	declaredName:           "variables variable vars var continuous",
	declaredBinary:         "binary binaries bin boolean bool",
	declaredInteger:        "integer integers int general generals gen",
	declaredFree:           "free unrestricted urs",
	declaredSemiContinuous: "semicontinuous semi semis",
	declaredNonnegative:    "nonnegative",
})

// role is the use of any other word that is not simply a name.
type role uint8

const (
	roleHeading role = iota + 1
	roleFunction
	roleProse
	roleNotFinite
)

var wordRoles = wordTable(map[role]string{
	roleHeading:   "st constraints constraint bounds where with end",
	roleFunction:  "sin cos tan exp log ln log2 log10 sqrt abs norm sum prod floor ceil min max",
	roleProse:     "and or for forall if in is are",
	roleNotFinite: "inf infinity nan",
})

// wordTable inverts lists of words.
func wordTable[T comparable](lists map[T]string) map[string]T {
	table := map[string]T{}
	for meaning, words := range lists {
		for word := range strings.FieldsSeq(words) {
			table[word] = meaning
		}
	}
	return table
}

// isReserved reports whether a name can, in some place, be read as a keyword.
func isReserved(name string) bool {
	word := strings.ToLower(name)
	_, objective := objectiveWords[word]
	return objective || declarationWords[word] != 0 || wordRoles[word] != 0
}

func (t token) isName() bool { return t.kind == tokenName || t.kind == tokenQuoted }

// endsStatement reports whether t lies beyond the statement before it, continuation lines aside.
func (t token) endsStatement() bool {
	return t.opensLine || t.kind == ';' || t.kind == tokenSubjectTo
}
