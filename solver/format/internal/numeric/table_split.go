package numeric

import (
	"strings"

	"cliquelab/solver/format/internal/scan"
)

// tableSplit cuts a line at a delimiter, where ' ' stands for any run of blanks. It keeps the
// offset of each cell, which encoding/csv gives only for the one delimiter it is told.
func tableSplit(line scan.Word, delimiter rune) []scan.Word {
	parts := func(r rune) bool { return r == delimiter || delimiter == ' ' && scan.IsBlank(r) }
	if delimiter == ' ' || delimiter == '|' {
		line = line.Trimmed()
	}
	if delimiter == '|' && strings.HasPrefix(line.Text, "|") {
		line = line.From(1)
	}
	var cells []scan.Word
	for len(cells) <= tableMaxSide {
		line = line.From(scan.Prefix(line.Text, func(r rune) bool { return scan.IsBlank(r) && (delimiter == ' ' || r != delimiter) }))
		quoted := tableQuoted(line.Text)
		size := quoted + scan.Prefix(line.Text[quoted:], func(r rune) bool { return !parts(r) })
		cell := scan.Word{Text: line.Text[:size], At: line.At}.Trimmed()
		if quoted > 0 && quoted == len(cell.Text) {
			cell.Text = strings.TrimFunc(strings.ReplaceAll(cell.Text[1:quoted-1], `""`, `"`), scan.IsBlank)
		}
		if cells = append(cells, cell); size == len(line.Text) {
			break
		}
		if line = line.From(size); delimiter != ' ' {
			line = line.From(1)
		}
	}
	return cells
}

// tableQuoted measures the quoted text that opens a cell; it is 0 if there is none.
func tableQuoted(text string) int {
	if text == "" || text[0] != '"' && text[0] != '\'' {
		return 0
	}
	for i := 1; i < len(text); i++ {
		if text[i] == text[0] {
			if i++; i == len(text) || text[i] != text[0] {
				return i
			}
		}
	}
	return 0
}

// tableCount counts the cells that hold numbers, and those that hold other text.
func tableCount(cells []scan.Word) (numbers, texts int) {
	for _, c := range cells {
		if looksNumeric(c.Text) {
			numbers++
		} else if c.Text != "" {
			texts++
		}
	}
	return numbers, texts
}

// tableDelimiter picks the delimiter that cuts most of the first lines into numbers, after a label
// perhaps, and returns how many that is. In a tie the one least likely to be part of a cell wins.
func tableDelimiter(lines []scan.Word) (delimiter rune, best int) {
	delimiter, bestLoose := ' ', 0
	for _, d := range "\t;|, " {
		clean, loose := 0, 0
		for _, line := range lines[:min(len(lines), tableSampled)] {
			cells := tableSplit(line, d)
			for len(cells) > 2 && cells[0].Text == "" {
				cells = cells[1:]
			}
			numbers, texts := tableCount(cells[1:])
			if len(cells) > 1 && texts == 0 && (numbers > 0 || looksNumeric(cells[0].Text)) && !tableRunsOn(cells, d) {
				clean++
			}
			if len(cells) > 1 && d != ' ' {
				loose++
			}
		}
		if clean > best || best == 0 && loose > bestLoose {
			delimiter, best, bestLoose = d, clean, loose
		}
	}
	return delimiter, best
}

// tableRunsOn reports whether a cut at blanks has left the real delimiter on a cell, as in "1, 2".
func tableRunsOn(cells []scan.Word, delimiter rune) bool {
	return delimiter == ' ' && (strings.HasSuffix(cells[0].Text, ",") || strings.HasSuffix(cells[0].Text, ";"))
}
