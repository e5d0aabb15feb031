package graphs

import (
	"iter"
	"strings"

	"cliquelab/solver/format/internal/scan"
	"cliquelab/solver/internal/lazy"
)

// edgeRow is a line of an edge list, less its comment and its empty last fields.
type edgeRow struct {
	offset int
	fields []string
	// attributes is NetworkX's dictionary, braces included.
	attributes string
	// fault says why the line cannot be split.
	fault string
}

const (
	// edgeBlank as a separator stands for any run of spaces and tabs.
	edgeBlank = " "
	// maxEdgeFields bounds the columns of a row.
	maxEdgeFields = 1000
)

// edgeSeparators stand in order of preference.
var edgeSeparators = []string{"\t", ";", ",", "->", "--", "→", "–", " - ", edgeBlank, "-"}

// edgeBlankRow matches rows that blanks divide although they hold another separator: numbers among
// mixed tabs and spaces, and a weight with a decimal comma.
var edgeBlankRow = lazy.Regexp(`^\d+[ \t]+\d+([ \t]+[-+.,\deE]+)?$|^[^\s,;]+ +[^\s,;]+ +-?\d+,\d+$`)

// isMarked reports whether a line opens with the mark of a comment that could start a name, as in #ai.
func isMarked(line string) bool {
	return len(line) > 1 && (line[0] == '#' || line[0] == '%') && !strings.ContainsRune("#% \t", rune(line[1]))
}

// edgeLines yields the trimmed lines that are not blank or comments, with their offsets. isData may
// keep a marked line.
func edgeLines(text string, isData func(offset int, line string) bool) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		for offset, line := range graphLines(text) {
			comment := line[0] == '#' || line[0] == '%' || strings.HasPrefix(line, "//") || strings.HasPrefix(line, "sep=")
			if comment && isData != nil && isMarked(line) {
				comment = !isData(offset, line)
			}
			if !comment && !yield(offset, line) {
				return
			}
		}
	}
}

// edgeSeparator returns the separator that divides most of the first rows.
func edgeSeparator(text string) string {
	votes, rows := map[string]int{}, 0
	for _, line := range edgeLines(graphHead(text), nil) {
		if rows++; rows > 200 {
			break
		}
		line, _, _ = strings.Cut(line, "{")
		if line = strings.TrimSpace(line); strings.Contains(line, " ") && edgeBlankRow().MatchString(line) {
			votes[edgeBlank] += 3
			continue
		}
		for _, separator := range edgeSeparators {
			if row := splitEdgeRow(line, separator); len(row.fields) > 1 && row.fault == "" {
				votes[separator]++
			}
		}
	}
	best, most := edgeBlank, 0
	for _, separator := range edgeSeparators {
		// Names hold blanks and hyphens, so these must win by a wide margin.
		if wide := separator == edgeBlank || separator == "-"; votes[separator] > most && (!wide || votes[separator] > 2*most) {
			best, most = separator, votes[separator]
		}
	}
	return best
}

// each yields the rows of a text in this layout.
func (l *edgeLayout) each(text string) iter.Seq2[int, edgeRow] {
	return func(yield func(int, edgeRow) bool) {
		i := 0
		for offset, line := range edgeLines(text, l.isData) {
			row := splitEdgeRow(line, l.separator)
			if row.offset = offset; len(row.fields) == 0 && row.fault == "" && row.attributes == "" {
				continue
			}
			if !yield(i, row) {
				return
			}
			i++
		}
	}
}

// splitEdgeRow divides a line. A field may be quoted as in CSV, and a row may be a tuple: (a, b).
func splitEdgeRow(line, separator string) (row edgeRow) {
	tuple := strings.TrimSuffix(line, ",")
	if separator == "," && len(tuple) > 1 && tupleLength(tuple) == len(tuple) {
		line = tuple[1 : len(tuple)-1]
	}
	blanks, comment := " \t\u00a0", " # "
	if separator == "\t" {
		blanks = " \u00a0"
	}
	for line = strings.TrimLeft(line, blanks); line != ""; line = strings.TrimLeft(line, blanks) {
		if line[0] == '#' && (separator == edgeBlank || strings.HasPrefix(line, "# ")) {
			break
		}
		if line[0] == '{' && len(row.fields) >= 2 {
			end := strings.LastIndexByte(line, '}')
			if row.attributes = line[:end+1]; end < 0 {
				row.fault = `the "{" on this line is not closed`
			}
			break
		}
		if len(row.fields) == maxEdgeFields {
			row.fault = "this line has too many columns for an edge list"
			break
		}
		field, quoted := "", line[0] == '"'
		if quoted {
			end := edgeQuoteEnd(line)
			if end < 0 {
				row.fault = "a quotation mark on this line is not closed"
				break
			}
			field, line = strings.ReplaceAll(line[1:end], `""`, `"`), line[end+1:]
		}
		// NetworkX writes a node that is a tuple with its commas and spaces.
		if size := tupleLength(line); size > 0 && !quoted {
			field, line = line[:size], line[size:]
			if separator != edgeBlank && strings.HasPrefix(line, " (") {
				row.fault = "a separator is missing between two tuples"
			}
		}
		var rest string
		if separator != edgeBlank {
			rest, line, _ = strings.Cut(line, separator)
			if before, _, found := strings.Cut(rest, comment); found {
				rest, line = before, ""
			}
		} else if end := strings.IndexAny(line, blanks); end >= 0 {
			rest, line = line[:end], line[end:]
		} else {
			rest, line = line, ""
		}
		if quoted && strings.TrimSpace(rest) != "" {
			row.fault = "text follows a closing quotation mark"
		}
		row.fields = append(row.fields, strings.TrimSpace(field+rest))
	}
	for len(row.fields) > 0 && row.fields[len(row.fields)-1] == "" {
		row.fields = row.fields[:len(row.fields)-1]
	}
	return row
}

// tupleLength measures the brackets that open text, and is 0 if there are none or they stay open.
func tupleLength(text string) int {
	for i, depth := 0, 0; i < min(len(text), scan.MaxNameLength) && text[0] == '('; i++ {
		switch text[i] {
		case '(':
			depth++
		case ')':
			if depth--; depth == 0 {
				return i + 1
			}
		}
	}
	return 0
}

// edgeQuoteEnd finds the quotation mark that closes the one at the start of line, or returns -1.
func edgeQuoteEnd(line string) int {
	for i := 1; i < len(line); i++ {
		if strings.HasPrefix(line[i:], `""`) {
			i++
		} else if line[i] == '"' {
			return i
		}
	}
	return -1
}
