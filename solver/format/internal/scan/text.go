package scan

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// IsDigit reports whether c is an ASCII digit.
func IsDigit(c byte) bool { return '0' <= c && c <= '9' }

// IsLetter reports whether c is an ASCII letter.
func IsLetter(c byte) bool { return 'a' <= c|0x20 && c|0x20 <= 'z' }

// IsBlank reports whether r prints nothing.
func IsBlank(r rune) bool {
	// Cf holds the invisible characters of pasted text: zero-width spaces, direction marks.
	return unicode.IsSpace(r) || r >= utf8.RuneSelf && unicode.Is(unicode.Cf, r)
}

// LineLength counts the bytes before the first line end.
func LineLength(text string) int {
	if end := strings.IndexByte(text, '\n'); end >= 0 {
		return end
	}
	return len(text)
}

// Prefix returns the length of the longest prefix whose characters all pass the test.
func Prefix(text string, test func(rune) bool) int {
	return len(text) - len(strings.TrimLeftFunc(text, test))
}

// WordTable inverts lists of words.
func WordTable[T comparable](lists map[T]string) map[string]T {
	table := map[string]T{}
	for meaning, words := range lists {
		for word := range strings.FieldsSeq(words) {
			table[word] = meaning
		}
	}
	return table
}

// IsNameLetter leaves out the raised letters, such as the transpose in xᵀ.
func IsNameLetter(r rune) bool {
	return unicode.IsLetter(r) && (r < utf8.RuneSelf || !strings.ContainsRune("ᵀᵗⁿˆ", r))
}
