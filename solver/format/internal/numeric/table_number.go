package numeric

import (
	"regexp"
	"strings"

	"cliquelab/solver/format/internal/number"
	"cliquelab/solver/format/internal/scan"
	"cliquelab/solver/internal/lazy"
)

// tableGrouped matches a number whose thousands are set apart, under the mark that does it.
var tableGrouped = map[string]func() *regexp.Regexp{
	",": lazy.Regexp(`^[^\d.,]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$`),
	".": lazy.Regexp(`^[^\d.,]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?$`),
	"'": lazy.Regexp(`^[^\d.,]?[1-9]\d{0,2}(['’\x{a0}\x{202f}\x{2009}]\d{3})+([.,]\d*)?$`),
}

func tableIsGrouping(r rune) bool {
	return r == '\'' || r == '’' || r == '\u00a0' || r == '\u202f' || r == '\u2009'
}

// tableNumbers settles, for the whole table, whether "," or "." marks decimals, and returns the
// reader of its cells. A cell such as 1,234 proves neither.
func tableNumbers(s *scanner, rows []matrixRow, delimiter rune) func(scan.Word) number.Number {
	other := map[string]string{",": ".", ".": ","}
	proof, doubt := map[string]scan.Word{}, map[string]scan.Word{}
	note := func(notes map[string]scan.Word, mark string, cell scan.Word) {
		if _, ok := notes[mark]; !ok && looksNumeric(cell.Text) && !isElision(cell.Text) {
			notes[mark] = cell
		}
	}
	for _, row := range rows {
		for _, cell := range row.cells {
			last := strings.LastIndexAny(cell.Text, ".,")
			if last < 0 {
				continue
			}
			switch mark := cell.Text[last : last+1]; {
			case !tableGrouped[mark]().MatchString(cell.Text):
				note(proof, mark, cell)
			case strings.Count(cell.Text, mark) > 1:
				note(proof, other[mark], cell)
			default:
				note(doubt, mark, cell)
			}
		}
	}
	decimal := "."
	switch comma, point := proof[","], proof["."]; {
	case comma.Text != "" && point.Text != "":
		s.Failf(max(comma.At, point.At), scan.CodeSyntax, "%s has a decimal comma but %s a decimal point; use one of them", comma, point)
	case comma.Text != "":
		decimal = ","
	case point.Text != "":
	case doubt[","].Text != "" && (delimiter != ';' || doubt["."].Text != ""):
		s.Failf(doubt[","].At, scan.CodeSyntax, "the comma in %s could mark decimals or thousands: write 0.5 or 1000", doubt[","])
	case doubt[","].Text != "":
		decimal = ","
		s.Warnf(doubt[","].At, "the comma in %s was read as a decimal comma, since semicolons part the cells", doubt[","])
	case doubt["."].Text != "" && delimiter == ';':
		s.Warnf(doubt["."].At, "the point in %s was read as a decimal point, not as a mark of thousands", doubt["."])
	}
	thousands := other[decimal]
	if cell := doubt[thousands]; cell.Text != "" {
		s.Warnf(cell.At, "%q in %s was read as a mark of thousands, since other cells have %q for decimals", thousands, cell, decimal)
	}
	return func(cell scan.Word) number.Number {
		text := cell.Text
		if strings.ContainsFunc(text, tableIsGrouping) && tableGrouped["'"]().MatchString(text) {
			text = strings.Join(strings.FieldsFunc(text, tableIsGrouping), "")
		}
		if strings.Contains(text, thousands) && tableGrouped[thousands]().MatchString(text) {
			text = strings.ReplaceAll(text, thousands, "")
		}
		text = strings.Replace(text, decimal, ".", 1)
		if _, ok := parseValue(text, nil); ok {
			cell.Text = text
		}
		return s.value(cell)
	}
}
