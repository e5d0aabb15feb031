package classroom

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

const (
	longestName    = 80
	longestTitle   = 120
	longestID      = 255 // as in SCORM 1.2
	longestWording = 4000
)

// oneLine tidies a name or a title: single spaces, and no control or direction marks. The joiners
// that Persian, Indic scripts and emoji need are kept. A text with nothing to see becomes empty.
func oneLine(field, text string, longest int) (string, error) {
	text = strings.Map(func(r rune) rune {
		if unicode.IsGraphic(r) || unicode.IsSpace(r) || unicode.Is(unicode.Join_Control, r) {
			return r
		}
		return -1
	}, text)
	text = norm.NFC.String(strings.Join(strings.Fields(text), " "))
	if length := utf8.RuneCountInString(text); length > longest {
		return "", invalid("%s has %d characters, and may have %d.", field, length, longest)
	}
	if !strings.ContainsFunc(text, visible) {
		return "", nil
	}
	return text, nil
}

// paragraphs tidies each line as oneLine does, and keeps the breaks between them.
func paragraphs(field, text string, longest int) (string, error) {
	if length := utf8.RuneCountInString(text); length > longest {
		return "", invalid("%s has %d characters, and may have %d.", field, length, longest)
	}
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		var err error
		if lines[i], err = oneLine(field, line, longest); err != nil {
			return "", err
		}
	}
	return strings.TrimSpace(strings.Join(lines, "\n")), nil
}

func visible(r rune) bool {
	return unicode.In(r, unicode.L, unicode.N, unicode.P, unicode.S) && !unicode.Is(unicode.Other_Default_Ignorable_Code_Point, r)
}
