package graphs

import (
	"cmp"
	"html"
	"iter"
	"strings"

	"cliquelab/solver/format/internal/scan"
	"cliquelab/solver/internal/lazy"
)

var gmlOpening = lazy.Regexp(`(?i)^(\s*(#.*\n|\w+[ \t]+("[^"]*"|[-\w.]+)\s))*\s*graph\s*\[`)

// SniffGML reports whether text looks like GML.
func SniffGML(text []byte) bool { return gmlOpening().Match(scan.Head(text)) }

// gmlReader reads the Graph Modelling Language: keys with values, where a value may be a list of
// more in brackets.
type gmlReader struct {
	*builder
	input     string
	at, depth int
}

// ReadGML reads GML.
func ReadGML(src *scan.Source) (*Weighted, error) {
	r := &gmlReader{builder: newBuilder(src), input: string(src.Text)}
	graphs := 0
	for key, at := range r.pairs() {
		if key != "graph" {
			continue
		}
		if graphs++; graphs == 1 {
			r.body()
		} else if graphs == 2 {
			r.Warnf(at, secondGraph)
		}
	}
	if graphs == 0 {
		r.Failf(0, scan.CodeSyntax, `there is no "graph [ ... ]" in the file`)
	}
	return r.finishLinks()
}

// peek skips blanks and comments and returns the next byte, or 0 at the end and after a failure.
func (r *gmlReader) peek() byte {
	for r.Err == nil {
		rest := strings.TrimLeft(r.input[r.at:], " \t\n\u00a0")
		if r.at = len(r.input) - len(rest); rest == "" {
			break
		}
		if rest[0] != '#' {
			return rest[0]
		}
		r.at += scan.LineLength(rest)
	}
	return 0
}

func (r *gmlReader) word() string {
	rest := r.input[r.at:]
	if end := strings.IndexAny(rest, " \t\n[]\""); end >= 0 {
		rest = rest[:end]
	}
	r.at += len(rest)
	return rest
}

// pairs yields each key up to the end of the current list, in lower case, with its offset. A value
// that the caller does not read is skipped.
func (r *gmlReader) pairs() iter.Seq2[string, int] {
	return func(yield func(string, int) bool) {
		for c := r.peek(); c != 0 && (c != ']' || r.depth == 0); c = r.peek() {
			at := r.at
			if c != '_' && !scan.IsLetter(c) {
				line, _, _ := strings.Cut(r.input[at:], "\n")
				r.Failf(at, scan.CodeSyntax, "expected a key such as node, edge or id, found %s", scan.Quote(line))
				return
			}
			key := strings.ToLower(r.word())
			r.peek()
			value := r.at
			if !yield(key, at) {
				return
			}
			if r.at == value {
				r.skip()
			}
		}
	}
}

// list is pairs for a value in brackets.
func (r *gmlReader) list() iter.Seq2[string, int] {
	return func(yield func(string, int) bool) {
		if r.peek() != '[' {
			r.Failf(r.at, scan.CodeSyntax, `expected "["`)
			return
		}
		open := r.at
		r.Within(open, r.depth+1, scan.MaxNesting, "brackets are nested more than %d deep")
		r.at, r.depth = r.at+1, r.depth+1
		r.pairs()(yield)
		if r.peek() != ']' {
			r.Failf(open, scan.CodeSyntax, `this "[" is not closed: the file may be cut off`)
			return
		}
		r.at, r.depth = r.at+1, r.depth-1
	}
}

func (r *gmlReader) skip() {
	if r.peek() == '[' {
		r.list()(func(string, int) bool { return true })
	} else {
		r.scalar()
	}
}

// scalar reads a number or a string.
func (r *gmlReader) scalar() string {
	switch r.peek() {
	case 0:
		r.Failf(r.at, scan.CodeSyntax, "the file ends before this value: it may be cut off")
	case '[', ']':
		r.Failf(r.at, scan.CodeSyntax, "expected a number or a string")
	case '"':
		text, _, closed := strings.Cut(r.input[r.at+1:], `"`)
		if closed {
			r.at += len(text) + 2
			return html.UnescapeString(text)
		}
		r.Failf(r.at, scan.CodeSyntax, "this string is not closed: the file may be cut off")
	default:
		return r.word()
	}
	return ""
}

func (r *gmlReader) body() {
	for key, at := range r.list() {
		switch key {
		case "node":
			r.readNode(at)
		case "edge":
			r.readEdge(at)
		case "directed":
			if r.scalar() != "0" {
				r.directed.add(at)
			}
		case "name", "label":
			r.graph.Name = r.scalar()
		case "graph":
			r.Failf(at, scan.CodeUnsupported, "a graph inside a graph cannot be read")
		}
	}
}

// record reads the values of a node or edge. Those of its graphics are keyed as "graphics.x".
func (r *gmlReader) record(keys ...string) map[string]string {
	values := map[string]string{}
	keep := func(key string, at int) {
		for _, wanted := range keys {
			if key != wanted || r.peek() == '[' {
				continue
			}
			if _, twice := values[key]; twice && (key == "id" || key == "source" || key == "target") {
				r.Failf(at, scan.CodeInvalid, "%s is given twice", key)
			}
			values[key] = r.scalar()
		}
	}
	for key, at := range r.list() {
		switch list := r.peek() == '['; {
		case list && (key == "graphics" || key == "labelgraphics"):
			for inner, at := range r.list() {
				keep(key+"."+inner, at)
			}
		case list && key == "graph":
			r.Failf(at, scan.CodeUnsupported, "a graph inside a graph cannot be read")
		default:
			keep(key, at)
		}
	}
	return values
}

func (r *gmlReader) readNode(at int) {
	values := r.record("id", "label", "name", "labelgraphics.text", "x", "y", "graphics.x", "graphics.y", "weight", "isgroup")
	id, ok := values["id"]
	if !ok {
		r.Failf(at, scan.CodeInvalid, "this node has no id")
	}
	if values["isgroup"] == "1" {
		r.groups = append(r.groups, group{at, id, cmp.Or(values["label"], values["labelgraphics.text"], values["name"])})
		return
	}
	node := r.declare(at, id)
	for _, key := range []string{"name", "labelgraphics.text", "label"} {
		r.label(node, values[key])
	}
	r.place(at, node, values["x"], values["y"], false)
	r.place(at, node, values["graphics.x"], values["graphics.y"], false)
	if weight, ok := values["weight"]; ok {
		r.nodeWeight(at, weight)
	}
}

func (r *gmlReader) readEdge(at int) {
	values := r.record("source", "target", "weight", "value")
	for _, key := range []string{"source", "target"} {
		if _, ok := values[key]; !ok {
			r.Failf(at, scan.CodeInvalid, "this edge has no %s", key)
		}
	}
	r.postpone(link{at, values["source"], values["target"], cmp.Or(values["weight"], values["value"])})
}
