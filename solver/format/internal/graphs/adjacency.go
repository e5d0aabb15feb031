package graphs

import (
	"bytes"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"cliquelab/solver/format/internal/scan"
	"cliquelab/solver/internal/lazy"
)

// adjacencyTitle is a comment that names the format.
var adjacencyTitle = lazy.Regexp(`(?im)^#.*\badjacency[ _-]?list\b`)

// adjacencyRow returns a node and its neighbours. Blanks or commas divide them, after a colon perhaps.
func adjacencyRow(line string) (names []string, colon bool) {
	line, _, _ = strings.Cut(line, " #")
	divides := func(r rune) bool { return r == ',' || scan.IsBlank(r) }
	for line = strings.TrimLeftFunc(line, divides); line != ""; line = strings.TrimLeftFunc(line, divides) {
		size := tupleLength(line)
		if line[0] == '"' {
			size = edgeQuoteEnd(line) + 1
		}
		size += scan.Prefix(line[size:], func(r rune) bool { return !divides(r) })
		name := line[:size]
		if line = line[size:]; len(names) == 0 || len(names) == 1 && name == ":" {
			before, found := strings.CutSuffix(name, ":")
			if name, colon = before, colon || found; name == "" {
				continue
			}
		}
		names = append(names, norm.NFC.String(strings.Trim(name, `"`)))
	}
	return names, colon
}

// isAdjacencyList reports whether each line opens with a node of its own, and the rest cannot be
// weights: they are nodes too, in rows that an edge list does not have.
func isAdjacencyList(text string) bool {
	rows, lengths, colons := map[string][]string{}, map[int]bool{}, 0
	for _, line := range edgeLines(text, nil) {
		if strings.ContainsAny(line, "=<>{}[]^*+;") || len(rows) > maxNodes {
			return false
		}
		names, colon := adjacencyRow(line)
		if len(names) == 0 || rows[names[0]] != nil {
			return false
		}
		if rows[names[0]], lengths[min(len(names), 4)] = names, true; colon {
			colons++
		}
	}
	closed, mutual := true, true
	for node, names := range rows {
		for _, neighbour := range names[1:] {
			if neighbour == node || edgeIsWeight(neighbour) && strings.ContainsAny(neighbour, ".-") {
				return false
			}
			closed = closed && rows[neighbour] != nil
			mutual = mutual && closed && (len(rows[neighbour]) > maxEdgeFields || slices.Contains(rows[neighbour][1:], node))
		}
	}
	if len(rows) < 2 || !lengths[3] && !lengths[4] {
		return len(rows) > 1 && colons == len(rows) && closed
	}
	return colons == len(rows) && closed || adjacencyTitle().MatchString(graphHead(text)) || mutual || closed && len(lengths) > 1 && (lengths[1] || lengths[4])
}

// SniffAdjacency reports whether text looks like an adjacency list.
func SniffAdjacency(text []byte) bool {
	return !bytes.ContainsAny(text[:min(len(text), scan.MaxQuoted)], "={") && isAdjacencyList(string(text))
}

// ReadAdjacency reads lines that each hold a node and its neighbours.
func ReadAdjacency(src *scan.Source) (*Weighted, error) {
	b := newBuilder(src)
	text := string(src.Text)
	if !adjacencyTitle().MatchString(graphHead(text)) {
		src.Notef("each line was read as a node and its neighbours, not as an edge and its weight")
	}
	// The nodes keep the order of their lines.
	for at, line := range edgeLines(text, nil) {
		if names, _ := adjacencyRow(line); len(names) > 0 && b.Err == nil {
			b.node(at, names[0])
		}
	}
	for at, line := range edgeLines(text, nil) {
		names, _ := adjacencyRow(line)
		if strings.Contains(line, " {") {
			b.Failf(at, scan.CodeUnsupported, "an adjacency list with attributes is not read: write the graph with write_edgelist or write_graphml")
		}
		for k := 1; k < len(names) && b.Err == nil; k++ {
			b.edge(at, b.node(at, names[0]), b.node(at, names[k]), "")
		}
	}
	b.reversed = tally{} // Both ends may list an edge.
	return b.finish()
}
