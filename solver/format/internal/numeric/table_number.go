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
func tableNumbers(s *numericScanner, rows []matrixRow, delimiter rune) func(numericWord) number.Number {
	other := map[string]string{",": ".", ".": ","}
	proof, doubt := map[string]numericWord{}, map[string]numericWord{}
	note := func(notes map[string]numericWord, mark string, cell numericWord) {
		if _, ok := notes[mark]; !ok && numericLike(cell.text) && !numericElision(cell.text) {
			notes[mark] = cell
		}
	}
	for _, row := range rows {
		for _, cell := range row.cells {
			last := strings.LastIndexAny(cell.text, ".,")
			if last < 0 {
				continue
			}
			switch mark := cell.text[last : last+1]; {
			case !tableGrouped[mark]().MatchString(cell.text):
				note(proof, mark, cell)
			case strings.Count(cell.text, mark) > 1:
				note(proof, other[mark], cell)
			default:
				note(doubt, mark, cell)
			}
		}
	}
	decimal := "."
	switch comma, point := proof[","], proof["."]; {
	case comma.text != "" && point.text != "":
		s.Failf(max(comma.at, point.at), scan.CodeSyntax, "%s has a decimal comma but %s a decimal point; use one of them", scan.Quote(comma.text), scan.Quote(point.text))
	case comma.text != "":
		decimal = ","
	case point.text != "":
	case doubt[","].text != "" && (delimiter != ';' || doubt["."].text != ""):
		s.Failf(doubt[","].at, scan.CodeSyntax, "the comma in %s could mark decimals or thousands: write 0.5 or 1000", scan.Quote(doubt[","].text))
	case doubt[","].text != "":
		decimal = ","
		s.Warnf(doubt[","].at, "the comma in %s was read as a decimal comma, since semicolons part the cells", scan.Quote(doubt[","].text))
	case doubt["."].text != "" && delimiter == ';':
		s.Warnf(doubt["."].at, "the point in %s was read as a decimal point, not as a mark of thousands", scan.Quote(doubt["."].text))
	}
	thousands := other[decimal]
	if cell := doubt[thousands]; cell.text != "" {
		s.Warnf(cell.at, "%q in %s was read as a mark of thousands, since other cells have %q for decimals", thousands, scan.Quote(cell.text), decimal)
	}
	return func(cell numericWord) number.Number {
		text := cell.text
		if strings.ContainsFunc(text, tableIsGrouping) && tableGrouped["'"]().MatchString(text) {
			text = strings.Join(strings.FieldsFunc(text, tableIsGrouping), "")
		}
		if strings.Contains(text, thousands) && tableGrouped[thousands]().MatchString(text) {
			text = strings.ReplaceAll(text, thousands, "")
		}
		text = strings.Replace(text, decimal, ".", 1)
		if _, ok := numericValue(text, false); ok {
			cell.text = text
		}
		return s.value(cell)
	}
}
