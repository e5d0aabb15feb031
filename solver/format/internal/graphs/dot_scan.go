package graphs

import (
	"html"
	"strings"
	"unicode"
	"unicode/utf8"

	"cliquelab/solver/format/internal/number"
	"cliquelab/solver/format/internal/scan"
	"cliquelab/solver/internal/lazy"
)

// dotToken is a token of Graphviz's language. Punctuation is its own kind.
type dotToken struct {
	kind   byte
	text   string
	offset int
}

const (
	dotEnd    = 0
	dotWord   = 'w' // a name, number or keyword
	dotString = '"'
	dotHTML   = '<'
	dotEdge   = '-' // "--" or "->"
)

func (t dotToken) is(keyword string) bool {
	return t.kind == dotWord && strings.EqualFold(t.text, keyword)
}
func (t dotToken) isID() bool { return t.kind == dotWord || t.kind == dotString || t.kind == dotHTML }

// dotScanner holds one token, which is dotEnd at the end and after a failure.
type dotScanner struct {
	*builder
	input string
	at    int
	next  dotToken
}

var (
	dotUnescape = strings.NewReplacer(`\\`, `\\`, `\"`, `"`, "\\\n", "")
	dotTag      = lazy.Regexp(`<[^<>]*>`)
	dotBreak    = lazy.Regexp(`(?i)<(br|/td)[^<>]*>`)
)

// take returns the current token and scans the next.
func (s *dotScanner) take() dotToken {
	taken := s.next
	s.skipBlanks()
	rest := s.input[s.at:]
	s.next = dotToken{offset: s.at}
	if rest == "" || s.Err != nil {
		return taken
	}
	kind, size := rest[0], 1
	switch {
	case strings.HasPrefix(rest, "--"), strings.HasPrefix(rest, "->"):
		size = 2
	case kind == dotString || kind == dotHTML:
		if size = dotQuotedLength(rest); size == 0 {
			s.Failf(s.at, scan.CodeSyntax, "this string is not closed: the file may be cut off")
			return taken
		}
	case strings.IndexByte("{}[];,=:+", kind) < 0:
		if kind, size = dotWord, dotWordLength(rest); size == 0 {
			r, _ := utf8.DecodeRuneInString(rest)
			s.Failf(s.at, scan.CodeSyntax, `unexpected %s: an edge is written "--", and a name with punctuation needs quotes`, scan.Quote(string(r)))
			return taken
		}
	}
	s.next.kind, s.next.text = kind, rest[:size]
	s.at += size
	return taken
}

func (s *dotScanner) skipBlanks() {
	for {
		rest := strings.TrimLeftFunc(s.input[s.at:], unicode.IsSpace)
		s.at = len(s.input) - len(rest)
		switch {
		case strings.HasPrefix(rest, "//"), strings.HasPrefix(rest, "#"):
			s.at += scan.LineLength(rest)
		case strings.HasPrefix(rest, "/*"):
			end := strings.Index(rest[2:], "*/")
			if end < 0 {
				s.Failf(s.at, scan.CodeSyntax, "this comment is not closed: the file may be cut off")
				return
			}
			s.at += end + 4
		default:
			return
		}
	}
}

// dotWordLength measures a name or a number. Typographic dashes and arrows are not letters, so that
// "a — b" is refused instead of being read as three nodes.
func dotWordLength(text string) int {
	start := 0
	if text[0] == '-' {
		if start = 1; number.Length(text[1:]) == 0 {
			return 0
		}
	}
	for i, r := range text[start:] {
		wide := r >= utf8.RuneSelf && !unicode.IsSpace(r) && !unicode.Is(unicode.Pd, r) && !strings.ContainsRune("−→←↔“”", r)
		if !wide && r != '_' && r != '.' && !unicode.IsLetter(r) && !unicode.IsDigit(r) {
			return start + i
		}
	}
	return len(text)
}

// dotQuotedLength measures a string in quotes or in angle brackets, and is 0 if it does not end.
func dotQuotedLength(text string) int {
	quoted, depth := text[0] == '"', 1
	for i := 1; i < len(text); i++ {
		switch c := text[i]; {
		case quoted && c == '\\':
			i++
		case !quoted && c == '<':
			depth++
		case quoted && c == '"', !quoted && c == '>':
			if depth--; depth == 0 {
				return i + 1
			}
		}
	}
	return 0
}

func (s *dotScanner) accept(kind byte) bool {
	if s.Err != nil || s.next.kind != kind {
		return false
	}
	s.take()
	return true
}

func (s *dotScanner) expected(what string) {
	if s.next.kind == dotEnd {
		s.Failf(s.next.offset, scan.CodeSyntax, "expected %s, but the file ends: it may be cut off", what)
	}
	s.Failf(s.next.offset, scan.CodeSyntax, "expected %s, found %s", what, scan.Quote(s.next.text))
}

// id reads a name or a value. Strings joined by "+" are one, and HTML loses its tags.
func (s *dotScanner) id(what string) string {
	if !s.next.isID() {
		s.expected(what)
		return ""
	}
	t := s.take()
	if t.kind == dotWord {
		return t.text
	}
	inside := t.text[1 : len(t.text)-1]
	if t.kind == dotHTML {
		return html.UnescapeString(dotTag().ReplaceAllString(dotBreak().ReplaceAllString(inside, " "), ""))
	}
	parts := []string{inside}
	for s.accept('+') {
		if s.next.kind != dotString {
			s.expected(`a string after "+"`)
			break
		}
		t = s.take()
		parts = append(parts, t.text[1:len(t.text)-1])
	}
	if inside = strings.Join(parts, ""); strings.Contains(inside, `\`) {
		return dotUnescape.Replace(inside)
	}
	return inside
}
