package graphs

import (
	"iter"
	"strings"
	"unicode"

	"cliquelab/solver/format/internal/scan"
)

// graphLines yields the lines that are not blank, trimmed, with their offsets.
func graphLines(text string) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		end := 0
		for line := range strings.Lines(text) {
			end += len(line)
			line = strings.TrimLeftFunc(line, unicode.IsSpace)
			if line != "" && !yield(end-len(line), strings.TrimSpace(line)) {
				return
			}
		}
	}
}

// graphFields returns at most limit words of a line.
func graphFields(line string, limit int) []string {
	fields := make([]string, 0, limit)
	for field := range strings.FieldsSeq(line) {
		if fields = append(fields, field); len(fields) == limit {
			break
		}
	}
	return fields
}

// graphHead returns the whole lines within the first scan.MaxSniffed bytes.
func graphHead(text string) string {
	if len(text) <= scan.MaxSniffed {
		return text
	}
	return text[:strings.LastIndexByte(text[:scan.MaxSniffed], '\n')+1]
}

// secondGraph is the warning for a file with several graphs.
const secondGraph = "another graph starts here; only the first was read"
