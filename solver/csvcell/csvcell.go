// Package csvcell keeps a user's text from running as a formula in a spreadsheet.
package csvcell

import (
	"strings"
	"unicode"
)

// Text puts an apostrophe wherever a spreadsheet would start a formula: at the start of the
// cell, and after the semicolon or tab at which some locales split a row.
func Text(text string) string {
	var cell strings.Builder
	atStart := true
	for _, r := range text {
		if atStart && strings.ContainsRune("=+-@＝＋－＠", r) {
			cell.WriteByte('\'')
		}
		cell.WriteRune(r)
		atStart = strings.ContainsRune(";\t\r\n", r) || atStart && (unicode.IsSpace(r) || r == '"')
	}
	return cell.String()
}
