package scan

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// IsDigit reports whether c is an ASCII digit.
func IsDigit(c byte) bool { return '0' <= c && c <= '9' }

// IsDigits reports whether text holds nothing but ASCII digits.
func IsDigits(text string) bool { return strings.Trim(text, "0123456789") == "" }

// IsLetter reports whether c is an ASCII letter.
func IsLetter(c byte) bool { return 'a' <= c|0x20 && c|0x20 <= 'z' }

// IsPlain reports whether c may stand in a name in every format.
func IsPlain(c byte) bool { return IsLetter(c) || IsDigit(c) || c == '_' }

// IsBlank reports whether r prints nothing.
func IsBlank(r rune) bool {
	if r < utf8.RuneSelf {
		return r == ' ' || '\t' <= r && r <= '\r'
	}
	return isWideBlank(r)
}

// Cf holds the invisible characters of pasted text: zero-width spaces, direction marks.
func isWideBlank(r rune) bool { return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) }

// LineLength counts the bytes before the first line end.
func LineLength(text string) int {
	if end := strings.IndexByte(text, '\n'); end >= 0 {
		return end
	}
	return len(text)
}

// Prefix returns the length of the longest prefix whose characters all pass the test.
func Prefix(text string, test func(rune) bool) int {
	for i, r := range text {
		if !test(r) {
			return i
		}
	}
	return len(text)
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

// Head is the part of a text in which the start of a problem is sought.
func Head[T string | []byte](text T) T { return text[:min(len(text), MaxSniffed)] }

// Push is append for the long lists of a reader. It doubles the storage, where append would add a
// quarter and so copy each item about five times.
func Push[T any](list []T, item T) []T {
	if len(list) == cap(list) {
		list = slices.Grow(list, len(list))
	}
	return append(list, item)
}
