package graphs

import (
	"bytes"
	"math/bits"
	"strings"

	"cliquelab/solver/format/internal/scan"
)

// sixBits is a string of graph6 characters, each 63 plus six bits, high bit first.
type sixBits string

func (s sixBits) bit(i int) int { return int(s[i/6]-63) >> (5 - i%6) & 1 }

func (s sixBits) number(from, width int) (value int) {
	for i := range width {
		value = value<<1 | s.bit(from+i)
	}
	return value
}

// graph6Line is one graph in McKay's graph6, sparse6 or digraph6.
type graph6Line struct {
	// kind is ':' for sparse6, '&' for digraph6, and otherwise 0.
	kind byte
	n    int
	body sixBits
}

// splitGraph6 reads the kind and size of a graph, and checks its length. fault is empty if all is well.
func splitGraph6(line string) (g graph6Line, fault string) {
	for _, header := range []string{">>graph6<<", ">>sparse6<<", ">>digraph6<<"} {
		line = strings.TrimPrefix(line, header)
	}
	if line != "" && (line[0] == ':' || line[0] == '&') {
		g.kind, line = line[0], line[1:]
	}
	for _, r := range line {
		if r < '?' || r > '~' {
			return g, scan.Quote(string(r)) + ` is not a graph6 character: those run from "?" to "~"`
		}
	}
	start, end := 0, 1
	if strings.HasPrefix(line, "~~") {
		start, end = 2, 8
	} else if strings.HasPrefix(line, "~") {
		start, end = 1, 4
	}
	if len(line) < end {
		return g, "the line ends within the number of nodes"
	}
	g.n, g.body = sixBits(line).number(6*start, 6*(end-start)), sixBits(line[end:])
	if g.kind == ':' || g.n > maxNodes {
		return g, ""
	}
	pairs := g.n * (g.n - 1) / 2
	if g.kind == '&' {
		pairs = g.n * g.n
	}
	switch want := (pairs + 5) / 6; {
	case len(g.body) < want:
		fault = "the line is too short for its number of nodes: it may be cut off"
	case len(g.body) > want || g.body.number(pairs, 6*want-pairs) != 0:
		fault = "the line goes on after the last pair of nodes"
	}
	return g, fault
}

// SniffGraph6 wants a header, or only lines of exactly the right length.
func SniffGraph6(text []byte) bool {
	text = bytes.TrimSpace(text)
	if bytes.HasPrefix(text, []byte(">>")) {
		return bytes.Contains(text[:min(len(text), 12)], []byte("6<<"))
	}
	read := 0
	for line := range bytes.Lines(text) {
		if read += len(line); len(bytes.TrimSpace(line)) == 0 {
			continue
		}
		if g, fault := splitGraph6(string(bytes.TrimSpace(line))); fault != "" || g.n < 2 || g.n > maxNodes {
			return false
		}
		if read > scan.MaxSniffed {
			break
		}
	}
	return read > 0
}

// ReadGraph6 reads graph6, sparse6 or digraph6.
func ReadGraph6(src *scan.Source) (*Weighted, error) {
	b := newBuilder(src)
	for at, line := range graphLines(string(src.Text)) {
		if len(b.graph.Nodes) > 0 {
			b.Warnf(at, secondGraph)
			break
		}
		if strings.HasPrefix(line, ">>") && strings.HasSuffix(line, "6<<") {
			continue
		}
		g, fault := splitGraph6(line)
		if fault != "" {
			b.Failf(at, scan.CodeSyntax, "%s", fault)
		}
		if b.numbered(at, g.n, 0); b.Err != nil || g.n == 0 {
			break
		}
		if g.kind == ':' {
			g.sparse(b, at)
		} else {
			g.dense(b, at)
		}
	}
	return b.finish()
}

// dense reads the upper triangle by columns or, for digraph6, the whole matrix.
func (g graph6Line) dense(b *builder, at int) {
	if g.kind == '&' {
		b.directed.add(at)
	}
	for v, i := 0, 0; v < g.n && b.Err == nil; v++ {
		end := v
		if g.kind == '&' {
			end = g.n
		}
		for u := range end {
			if g.body.bit(i+u) == 1 {
				b.edge(at, u, v, "")
			}
		}
		i += end
	}
}

// sparse reads pairs of a bit, which advances the current node v, and a node x. If x > v it becomes
// the current node, and otherwise xv is an edge.
func (g graph6Line) sparse(b *builder, at int) {
	width := max(1, bits.Len(uint(g.n-1))) //nolint:gosec // n is positive
	for i, v := 0, 0; i+width < 6*len(g.body) && b.Err == nil; i += 1 + width {
		v += g.body.bit(i)
		switch x := g.body.number(i+1, width); {
		case x >= g.n || v >= g.n:
			if 6*len(g.body)-i >= 6+width {
				b.Failf(at, scan.CodeSyntax, "the line goes on after its last node")
			}
			return
		case x > v:
			v = x
		default:
			b.edge(at, x, v, "")
		}
	}
}
