package main

import (
	"fmt"
	"strings"
	"unicode"
)

// excerpt quotes a line, or of a long one the part near the column, with a caret under the column.
func excerpt(text string, line, column int) string {
	const before, width = 50, 72
	quoted := lineOf(text, line)
	if strings.TrimSpace(quoted) == "" {
		return ""
	}
	runes := []rune(printable(quoted))
	caret := min(max(column-1, 0), len(runes))
	if len(runes) > width && caret > before {
		runes, caret = append([]rune("..."), runes[caret-before:]...), before+3
	}
	if len(runes) > width {
		runes = append(runes[:width], []rune("...")...)
	}
	quote := fmt.Sprintf("\n%7d | %s", line, string(runes))
	if column > 0 {
		quote += fmt.Sprintf("\n%7s | %*s^", "", caret, "")
	}
	return quote
}

// lineOf counts from 1, and is empty for a line that the text does not have.
func lineOf(text string, number int) string {
	for line := range strings.SplitSeq(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text), "\n") {
		if number--; number == 0 {
			return line
		}
	}
	return ""
}

// printable puts a space for each character that would steer the terminal.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsGraphic(r) {
			return r
		}
		return ' '
	}, text)
}
