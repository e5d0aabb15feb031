package graphs

import (
	"strings"

	"cliquelab/solver/format/internal/scan"
	"cliquelab/solver/internal/lazy"
)

var dimacsProblemLine = lazy.Regexp(`(?im)^[ \t]*p[ \t]+(edges?|col|clq|clique)[ \t]+\d+[ \t]+\d+[ \t]*$`)

// SniffDIMACS reports whether text looks like a DIMACS graph.
func SniffDIMACS(text []byte) bool { return dimacsProblemLine().Match(scan.Head(text)) }

// dimacsReader reads the format of the second DIMACS challenge.
type dimacsReader struct {
	*builder
	// header is the offset of the "p" line, or -1 before it, and declared its count of edges.
	header, declared int
	// vertices counts the "v" lines.
	vertices int
}

// ReadDIMACS reads a DIMACS graph.
func ReadDIMACS(src *scan.Source) (*Weighted, error) {
	r := &dimacsReader{builder: newBuilder(src), header: -1}
	titled := SniffDIMACS(src.Text)
	for at, line := range graphLines(string(src.Text)) {
		if r.Err != nil {
			break
		}
		if strings.IndexByte("cC#%", line[0]) >= 0 {
			continue
		}
		fields := graphFields(line, 6)
		switch kind := strings.ToLower(fields[0]); {
		case kind == "p":
			r.problem(at, fields)
		case r.header < 0 && titled && len(kind) > 1:
			r.Warnf(at, "%s was read as a heading", scan.Quote(line))
		case r.header < 0:
			r.Failf(at, scan.CodeSyntax, `expected "p edge NODES EDGES" before this line`)
		case kind == "e" && (len(fields) == 3 || len(fields) == 4 && edgeIsWeight(fields[3])):
			r.edge(at, r.vertex(at, fields[1]), r.vertex(at, fields[2]), strings.Replace(strings.Join(fields[3:], ""), ",", ".", 1))
		case kind == "n" && len(fields) == 3:
			r.vertex(at, fields[1])
			r.nodeWeight(at, fields[2])
		case kind == "d" || kind == "v" || kind == "x":
			r.parameter(at, kind, fields)
		default:
			r.Failf(at, scan.CodeSyntax, `expected an edge as "e NODE NODE", found %s`, scan.Quote(line))
		}
	}
	r.checkCount()
	return r.finish()
}

func (r *dimacsReader) problem(at int, fields []string) {
	if r.header >= 0 {
		r.Failf(at, scan.CodeUnsupported, `a second "p" line starts another graph; keep one graph in a file`)
	}
	if !dimacsProblemLine().MatchString(strings.Join(fields, " ")) {
		r.Failf(at, scan.CodeSyntax, `expected "p edge NODES EDGES", found %s`, scan.Quote(strings.Join(fields, " ")))
		return
	}
	n, _ := graphCount(fields[2])
	r.header = at
	r.declared, _ = graphCount(fields[3])
	r.numbered(at, n, 1)
}

// parameter reads the lines that tell how a geometric graph was made. "v x y" places the next node.
func (r *dimacsReader) parameter(at int, kind string, fields []string) {
	if kind != "v" {
		r.Warnf(at, "the generator's parameter %s was ignored", scan.Quote(strings.Join(fields, " ")))
		return
	}
	if r.vertices++; len(fields) != 3 || r.vertices > len(r.graph.Nodes) {
		r.positions.add(at)
		return
	}
	r.place(at, r.vertices-1, fields[1], fields[2], true)
}

func (r *dimacsReader) vertex(at int, field string) int {
	v, ok := graphCount(field)
	if !ok || v < 1 || v > len(r.graph.Nodes) {
		r.Failf(at, scan.CodeInvalid, "%s is not a node: they are numbered from 1 to %d", scan.Quote(field), len(r.graph.Nodes))
	}
	return v - 1
}

// checkCount compares the declared edges with those listed. Some published files declare each edge
// twice and list it once, which a file cut off at its middle would look like too.
func (r *dimacsReader) checkCount() {
	switch {
	case r.Err != nil || r.header < 0 || r.declared == r.mentions:
	case r.declared == 2*r.mentions:
		r.Warnf(r.header, "%d edges are declared and %d listed: either each was counted in both directions, "+
			"as was assumed, or half of the file is missing", r.declared, r.mentions)
	case r.declared > r.mentions:
		r.Failf(len(r.Text), scan.CodeSyntax, "the file ends after %d of the %d edges declared on line %d: it may be cut off",
			r.mentions, r.declared, r.Line(r.header))
	default:
		r.Warnf(r.header, "%d edges are declared but %d listed; all were read", r.declared, r.mentions)
	}
}
