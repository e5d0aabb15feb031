package graphs

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"io"
	"strings"

	"cliquelab/solver/format/internal/scan"
	"cliquelab/solver/internal/lazy"
)

var graphmlOpening = lazy.Regexp(`(?is)^\s*(<[?!].*)?<(\w+:)?graphml[\s>]`)

// SniffGraphML reports whether text looks like GraphML.
func SniffGraphML(text []byte) bool { return graphmlOpening().Match(scan.Head(text)) }

// graphmlReader reads GraphML, with the labels and positions that yEd, Gephi, igraph and NetworkX add.
type graphmlReader struct {
	*builder
	decoder *xml.Decoder
	// at is the offset of the latest token.
	at, depth int
	// keys maps the id of a key to the attribute's name, in lower case.
	keys   map[string]string
	graphs int
	// usualWeight is the default that the key of the edges' weights declares.
	usualWeight string
}

// ReadGraphML reads GraphML.
func ReadGraphML(src *scan.Source) (*Weighted, error) {
	r := &graphmlReader{builder: newBuilder(src), keys: map[string]string{}}
	// The decoder resolves no entity that a file defines, and opens no DTD.
	r.decoder = xml.NewDecoder(bytes.NewReader(src.Text))
	r.decoder.Entity = xml.HTMLEntity
	r.decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	r.children(func(root xml.StartElement) {
		if graphmlName(root) != "graphml" {
			r.Failf(r.at, scan.CodeSyntax, "expected the element graphml, found %s", scan.Quote(root.Name.Local))
		}
		r.children(r.top)
	})
	if r.graphs == 0 {
		r.Failf(0, scan.CodeSyntax, "there is no graph element in the file")
	}
	return r.finishLinks()
}

func graphmlName(e xml.StartElement) string { return strings.ToLower(e.Name.Local) }

func graphmlAttribute(e xml.StartElement, name string) string {
	for _, a := range e.Attr {
		if strings.EqualFold(a.Name.Local, name) {
			return a.Value
		}
	}
	return ""
}

// children reads to the end of the current element, and returns its own text. visit, which may be
// nil, sees each child; a child that it does not read is skipped.
func (r *graphmlReader) children(visit func(xml.StartElement)) string {
	var text []byte
	for r.Err == nil {
		r.at = int(r.decoder.InputOffset())
		next, err := r.decoder.Token()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			r.malformed(err)
		}
		switch t := next.(type) {
		case xml.CharData:
			if visit == nil || len(text) < scan.MaxNameLength {
				text = append(text, t...)
			}
		case xml.EndElement:
			r.depth--
			return strings.TrimSpace(string(text))
		case xml.StartElement:
			r.depth++
			r.Within(r.at, r.depth, scan.MaxNesting, "elements are nested more than %d deep")
			depth := r.depth
			if visit != nil {
				visit(t)
			}
			if r.depth == depth {
				r.children(nil)
			}
		}
	}
	return ""
}

func (r *graphmlReader) malformed(err error) {
	cause := err.Error()
	if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
		cause = syntax.Msg
	}
	if strings.Contains(cause, "unexpected EOF") {
		r.Failf(len(r.Text), scan.CodeSyntax, "the file ends inside an element: it may be cut off")
	}
	r.Failf(r.at, scan.CodeSyntax, "the XML is malformed: %.200s", cause)
}

func (r *graphmlReader) top(e xml.StartElement) {
	switch graphmlName(e) {
	case "key":
		id := graphmlAttribute(e, "id")
		r.keys[id] = strings.ToLower(cmp.Or(graphmlAttribute(e, "attr.name"), id))
		if r.keys[id] == "weight" && graphmlAttribute(e, "for") != "node" {
			r.children(func(child xml.StartElement) {
				if graphmlName(child) == "default" {
					r.usualWeight = r.children(nil)
				}
			})
		}
	case "graph":
		if r.graphs++; r.graphs == 1 {
			r.body(e)
		} else if r.graphs == 2 {
			r.Warnf(r.at, secondGraph)
		}
	case "node", "edge":
		r.Failf(r.at, scan.CodeSyntax, "this %s stands outside the graph element", graphmlName(e))
	}
}

// key returns the name of the attribute that a data element gives.
func (r *graphmlReader) key(e xml.StartElement) string {
	id := graphmlAttribute(e, "key")
	return cmp.Or(r.keys[id], strings.ToLower(id))
}

func (r *graphmlReader) body(graph xml.StartElement) {
	directed, outermost := strings.EqualFold(graphmlAttribute(graph, "edgedefault"), "directed"), r.depth == 2
	r.children(func(e xml.StartElement) {
		switch graphmlName(e) {
		case "node":
			r.readNode(e)
		case "edge":
			r.readEdge(e, directed)
		case "data":
			if outermost && r.key(e) == "name" {
				r.graph.Name = r.children(nil)
			}
		case "hyperedge", "locator", "graph":
			r.Failf(r.at, scan.CodeUnsupported, "a %s inside a graph cannot be read", graphmlName(e))
		}
	})
}

func (r *graphmlReader) readNode(e xml.StartElement) {
	at, id := r.at, graphmlAttribute(e, "id")
	if id == "" {
		r.Failf(at, scan.CodeInvalid, "this node has no id")
	}
	values, isGroup := map[string]string{}, false
	r.children(func(child xml.StartElement) {
		switch graphmlName(child) {
		case "graph":
			isGroup = true
			r.body(child)
		case "data":
			values[r.key(child)] = r.children(func(e xml.StartElement) { r.graphics(e, values) })
		}
	})
	label := cmp.Or(values["yed label"], values["label"], values["name"])
	if isGroup {
		r.groups = append(r.groups, group{at, id, label})
		return
	}
	node := r.declare(at, id)
	r.label(node, label)
	if x, ok := values["yed x"]; ok {
		r.place(at, node, x, values["yed y"], false)
		// yEd gives the corner of a node's box.
		n := &r.graph.Nodes[node]
		n.X, n.Y = graphmlCentre(n.X, values["yed width"]), graphmlCentre(n.Y, values["yed height"])
	} else {
		r.place(at, node, values["x"], values["y"], true)
	}
	if weight, ok := values["weight"]; ok {
		r.nodeWeight(at, weight)
	}
}

func graphmlCentre(corner float64, size string) float64 {
	if value, ok := graphNumber(size); ok && value > 0 && max(corner, value) < 1e300 {
		return corner + value/2
	}
	return corner
}

// graphics finds the box and the first label in the elements that yEd and yEd Live write.
func (r *graphmlReader) graphics(e xml.StartElement, values map[string]string) {
	switch graphmlName(e) {
	case "geometry", "rectd":
		for _, name := range []string{"x", "y", "width", "height"} {
			values["yed "+name] = graphmlAttribute(e, name)
		}
	case "nodelabel", "label.text":
		values["yed label"] = cmp.Or(values["yed label"], r.children(nil))
	default:
		if graphmlName(e) == "label" {
			values["yed label"] = cmp.Or(values["yed label"], graphmlAttribute(e, "text"))
		}
		r.children(func(e xml.StartElement) { r.graphics(e, values) })
	}
}

func (r *graphmlReader) readEdge(e xml.StartElement, directed bool) {
	link := link{r.at, graphmlAttribute(e, "source"), graphmlAttribute(e, "target"), r.usualWeight}
	if link.source == "" || link.target == "" {
		r.Failf(link.offset, scan.CodeInvalid, "this edge needs a source and a target")
	}
	if own := strings.ToLower(graphmlAttribute(e, "directed")); own == "true" || own == "1" || own == "" && directed {
		r.directed.add(link.offset)
	}
	r.children(func(child xml.StartElement) {
		if graphmlName(child) == "graph" {
			r.Failf(r.at, scan.CodeUnsupported, "a graph inside an edge cannot be read")
		} else if r.key(child) == "weight" {
			link.weight = r.children(nil)
		}
	})
	r.postpone(link)
}
