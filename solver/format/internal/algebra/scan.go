package algebra

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"cliquelab/solver/format/internal/scan"
	"cliquelab/solver/internal/lazy"
)

var lexicon = scan.Lexicon{Comment: comment, Scan: Scan}

var (
	subjectTo = lazy.Regexp(`^(?i:(subject[ \t\pZ_]+to|such[ \t\pZ]+that|s\.t)\b\.?|s\. t\.)`)
	// nameIndex is an index that belongs to the name before it: x[1], x[a,b], x(2) or x_{12}.
	nameIndex = lazy.Regexp(`^(\[\w+(, ?\w+)*\]|\(\d+(, ?\d+)*\)|\{\w+(, ?\w+)*\})`)

	fractions = map[rune]float64{'½': 0.5, '⅓': 1.0 / 3, '⅔': 2.0 / 3, '¼': 0.25, '¾': 0.75}
)

// comment takes "#" and "//" anywhere, and the comments of MATLAB and LP on a line of their own.
func comment(text string, opensLine bool) int {
	if text[0] == '#' || strings.HasPrefix(text, "//") || opensLine && (text[0] == '%' || strings.HasPrefix(text, `\ `)) {
		return scan.LineLength(text)
	}
	return 0
}

// Scan returns the token that text starts with.
func Scan(text string) scan.Token {
	r, size := utf8.DecodeRuneInString(text)
	switch {
	case r == '_' || scan.IsNameLetter(r):
		if size := SubjectTo(text); size > 0 {
			return scan.Token{Kind: scan.TokenSubjectTo, Text: text[:size], End: size}
		}
		return scanName(text)
	case r == '"':
		if name, size := unquote(text); size > 0 {
			return scan.Token{Kind: scan.TokenQuoted, Text: name, End: size}
		}
	case isSuperscript(r):
		size = scan.Prefix(text, isSuperscript)
		if value, err := strconv.Atoi(strings.Replace(norm.NFKC.String(text[:size]), "−", "-", 1)); err == nil {
			return scan.Token{Kind: scan.TokenSuperscript, Text: text[:size], Value: float64(value), End: size}
		}
	case r == '…' || r == '⋯' || strings.HasPrefix(text, "..."):
		return scan.Token{Kind: scan.TokenEllipsis, Text: text[:3], End: 3} // each is three bytes long
	case r >= utf8.RuneSelf && fractions[r] != 0:
		return scan.Token{Kind: scan.TokenNumber, Text: text[:size], Value: fractions[r], End: size}
	}
	return scan.Symbol(text)
}

// nameEscape is what a backslash escapes in a quoted name. Any other is itself, as in "\beta".
var nameEscape = lazy.Regexp(`^\\([\\"]|x[[:xdigit:]]{2}|u[[:xdigit:]]{4}|U[[:xdigit:]]{8}|[abfnrtv]\PL)`)

// unquote reads the quoted name that text starts with. The size is 0 if its line does not close it.
func unquote(text string) (name string, size int) {
	var b strings.Builder
	for rest := text[1:]; rest != "" && rest[0] != '\n'; {
		if rest[0] == '"' {
			return b.String(), len(text) - len(rest) + 1
		}
		if rest[0] == '\\' && nameEscape().MatchString(rest) {
			if r, wide, tail, err := strconv.UnquoteChar(rest, '"'); err == nil {
				if rest = tail; wide {
					b.WriteRune(r)
				} else {
					b.WriteByte(byte(r))
				}
				continue
			}
		}
		b.WriteByte(rest[0])
		rest = rest[1:]
	}
	return "", 0
}

// controlEscapes respells what [strconv.Quote] writes with a letter, which a letter after it would undo.
var controlEscapes = strings.NewReplacer(`\\`, `\\`, `\a`, `\x07`, `\b`, `\x08`, `\t`, `\x09`, `\n`, `\x0a`, `\v`, `\x0b`, `\f`, `\x0c`, `\r`, `\x0d`)

func quote(name string) string { return controlEscapes.Replace(strconv.Quote(name)) }

// SubjectTo measures the "subject to" or "s.t." that text starts with, or is 0.
func SubjectTo(text string) int {
	if len(text) > 1 && text[0]|0x20 == 's' && (text[1] == '.' || text[1]|0x20 == 'u') {
		return len(subjectTo().FindString(text))
	}
	return 0
}

// Keyword returns what a word in lower case declares, or 0.
func Keyword(word string) Declaration { return declarationWords[word] }

// scanName reads a name in its compatibility form, so that x₁ and an italic 𝑥1 are both x1.
func scanName(text string) scan.Token {
	if end := plainName(text); end > 0 {
		return scan.Token{Kind: scan.TokenName, Text: text[:end], End: end}
	}
	end := scan.Prefix(text, func(r rune) bool {
		return r == '_' || scan.IsNameLetter(r) || unicode.IsDigit(r) || unicode.IsMark(r) || '₀' <= r && r <= '₉'
	})
	// A prime ends a name. Before a letter it is a transpose, which is left to be refused.
	primes := scan.Prefix(text[end:], func(r rune) bool { return r == '\'' || r == '′' })
	if r, _ := utf8.DecodeRuneInString(text[end+primes:]); !scan.IsNameLetter(r) {
		end += primes
	}
	name := norm.NFKC.String(text[:end])
	for end < len(text) && (text[end] == '[' || text[end] == '(' || text[end-1] == '_') && !isReserved(name) {
		index := nameIndex().FindString(text[end:])
		if index == "" || len(name) > scan.MaxNameLength {
			break
		}
		name += strings.ReplaceAll(strings.Trim(index, "{}"), " ", "")
		end += len(index)
	}
	return scan.Token{Kind: scan.TokenName, Text: name, End: end}
}

// plainName is the length of an ASCII name that no prime or index can follow, and otherwise 0.
func plainName(text string) int {
	for end := range len(text) {
		switch c := text[end]; {
		case scan.IsPlain(c):
		case end == 0 || c >= utf8.RuneSelf || c == '\'' || c == '[' || c == '(' || text[end-1] == '_':
			return 0
		default:
			return end
		}
	}
	return len(text)
}

func isSuperscript(r rune) bool {
	return r >= utf8.RuneSelf && strings.ContainsRune("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", r)
}

// Declaration is what a keyword says of the variables listed with it.
type Declaration uint8

// The declarations, which may be combined.
const (
	DeclaredName Declaration = 1 << iota
	DeclaredBinary
	DeclaredInteger
	DeclaredFree
	DeclaredSemiContinuous
	DeclaredNonnegative
)

var declarationWords = scan.WordTable(map[Declaration]string{
	DeclaredName:           "variables variable vars var continuous",
	DeclaredBinary:         "binary binaries bin boolean bool",
	DeclaredInteger:        "integer integers int general generals gen",
	DeclaredFree:           "free unrestricted urs",
	DeclaredSemiContinuous: "semicontinuous semi semis",
	DeclaredNonnegative:    "nonnegative",
})

// role is the use of any other word that is not simply a name.
type role uint8

const (
	roleHeading role = iota + 1
	roleFunction
	roleProse
	roleNotFinite
)

var wordRoles = scan.WordTable(map[role]string{
	roleHeading:   "st constraints constraint bounds where with end",
	roleFunction:  "sin cos tan exp log ln log2 log10 sqrt abs norm sum prod floor ceil min max",
	roleProse:     "and or for forall if in is are",
	roleNotFinite: "inf infinity nan",
})

// isReserved reports whether a name can, in some place, be read as a keyword.
func isReserved(name string) bool {
	word := strings.ToLower(name)
	_, objective := scan.ObjectiveWords[word]
	return objective || declarationWords[word] != 0 || wordRoles[word] != 0
}
