package graphs

import (
	"cmp"
	"html"
	"slices"
	"strings"

	"cliquelab/solver/format/internal/scan"
	"cliquelab/solver/internal/lazy"
)

var dotOpening = lazy.Regexp(`(?i)^(\s|(//|#).*\n|/\*(?s:.*?)\*/)*(strict\s+)?(di)?graph(\s*"(\\.|[^"\\])*"|\s+[^\s{]+)?(\s|//.*\n|/\*(?s:.*?)\*/)*\{`)

// SniffDOT reports whether text looks like a Graphviz graph.
func SniffDOT(text []byte) bool { return dotOpening().Match(scan.Head(text)) }

// dotReader reads Graphviz's language.
type dotReader struct {
	dotScanner
	// named lists each mention of a node, so that a subgraph is a stretch of it.
	named []int
	// subgraphs holds the stretches of each named subgraph, which may be opened again.
	subgraphs map[string][][2]int
	// ids holds each node's name, which outlasts a label.
	ids   []string
	depth int
	// gathered counts the mentions gone through for the ends of edges, and the bytes of labels.
	gathered int
	// usualWeight is the one that "edge [weight=2]" sets, up to the end of its block.
	usualWeight string
}

// ReadDOT reads a Graphviz graph.
func ReadDOT(src *scan.Source) (*Weighted, error) {
	r := &dotReader{subgraphs: map[string][][2]int{}}
	r.builder, r.input = newBuilder(src), string(src.Text)
	r.take()
	if r.next.is("strict") {
		r.take()
	}
	if r.next.is("digraph") {
		r.directed.add(r.next.offset)
	} else if !r.next.is("graph") {
		r.expected(`"graph" or "digraph"`)
	}
	if r.take(); r.next.isID() {
		r.graph.Name = r.id("a name")
	}
	r.block()
	if r.accept(';'); r.next.is("graph") || r.next.is("digraph") || r.next.is("strict") {
		r.Warnf(r.next.offset, secondGraph)
	} else if r.next.kind != dotEnd {
		r.expected("the end of the file")
	}
	return r.finish()
}

func (r *dotReader) block() {
	r.depth++
	r.Within(r.next.offset, r.depth, scan.MaxNesting, "braces are nested more than %d deep")
	if !r.accept('{') {
		r.expected(`"{"`)
	}
	outer := r.usualWeight
	for r.Err == nil && !r.accept('}') {
		if !r.accept(';') {
			r.statement()
		}
	}
	r.depth, r.usualWeight = r.depth-1, outer
}

func (r *dotReader) statement() {
	if r.next.is("graph") || r.next.is("node") || r.next.is("edge") {
		keyword := r.take()
		if r.next.kind != '[' {
			r.expected(`"[" after this keyword, which as a name needs quotes`)
		}
		if weight := r.attributes(nil); keyword.is("edge") {
			r.usualWeight = cmp.Or(weight, r.usualWeight)
		}
		return
	}
	left, subgraph := r.operand(`a node, an edge or "}"`)
	if r.next.kind != dotEdge {
		if subgraph {
			left = nil
		}
		at := r.next.offset
		if weight := r.attributes(r.members(left)); weight != "" {
			r.nodeWeight(at, weight)
		}
		return
	}
	// The weight of a chain of edges stands after it.
	chain, operators := [][]int{r.members(left)}, []int(nil)
	for r.Err == nil && r.next.kind == dotEdge {
		op := r.take()
		if op.text == "->" {
			r.directed.add(op.offset)
		}
		right, _ := r.operand("a node after " + scan.Quote(op.text))
		if right == nil {
			r.Failf(op.offset, scan.CodeSyntax, "this edge ends at an attribute, not at a node")
		}
		chain, operators = append(chain, r.members(right)), append(operators, op.offset)
	}
	weight := cmp.Or(r.attributes(nil), r.usualWeight)
	for k, at := range operators {
		r.joinAll(at, chain[k], chain[k+1], weight)
	}
}

func (r *dotReader) joinAll(at int, from, to []int, weight string) {
	r.fitsEdges(at, r.mentions+len(from)*len(to))
	for _, u := range from {
		for _, v := range to {
			if r.Err != nil {
				return
			}
			r.edge(at, u, v, weight)
		}
	}
}

// operand reads a subgraph or a list of nodes, and returns its stretches of named. For a graph's
// attribute, "name = value", it returns nil.
func (r *dotReader) operand(what string) (stretches [][2]int, subgraph bool) {
	start := len(r.named)
	if r.next.kind == '{' || r.next.is("subgraph") {
		name := ""
		if r.next.kind != '{' {
			if r.take(); r.next.isID() {
				name = r.id("a name")
			}
		}
		if name == "" || r.next.kind == '{' {
			r.block()
		}
		if name == "" {
			return [][2]int{{start, len(r.named)}}, true
		}
		r.subgraphs[name] = append(r.subgraphs[name], [2]int{start, len(r.named)})
		return r.subgraphs[name], true
	}
	for more := true; more; more = r.accept(',') {
		at, id := r.next.offset, r.id(what)
		if len(r.named) == start && r.accept('=') {
			r.id("a value")
			r.accept(',')
			return nil, false
		}
		for r.accept(':') {
			r.id("a port")
		}
		r.named = append(r.named, r.node(at, id))
		if len(r.ids) < len(r.graph.Nodes) {
			r.ids = append(r.ids, id)
		}
		r.gather(1)
	}
	return [][2]int{{start, len(r.named)}}, false
}

// gather bounds the work on subgraphs, which a short file could name again and again.
func (r *dotReader) gather(mentions int) {
	r.gathered += mentions
	r.Within(r.next.offset, r.gathered, 8*r.MostTerms(maxEdges), "the subgraphs and labels expand to more than %d items")
}

// members returns the distinct nodes in stretches of named.
func (r *dotReader) members(stretches [][2]int) (nodes []int) {
	for _, s := range stretches {
		if r.gather(1 + s[1] - s[0]); r.Err != nil {
			return nil
		}
		nodes = append(nodes, r.named[s[0]:s[1]]...)
	}
	slices.Sort(nodes)
	return slices.Compact(nodes)
}

// attributes reads any lists in brackets, and gives their label and position to nodes, and returns their weight.
func (r *dotReader) attributes(nodes []int) (weight string) {
	var label, position string
	at := r.next.offset
	for r.accept('[') {
		for r.Err == nil && !r.accept(']') {
			key, value := r.id(`an attribute or "]"`), "true"
			if r.accept('=') {
				value = r.id("a value")
			}
			switch strings.ToLower(key) {
			case "label":
				label = value
			case "pos":
				position = value
			case "weight":
				weight = value
			}
			_ = r.accept(',') || r.accept(';')
		}
	}
	x, y, _ := strings.Cut(strings.TrimSuffix(position, "!"), ",")
	y, _, _ = strings.Cut(y, ",")
	for _, node := range nodes {
		if r.gather(len(label) + len(position)); r.Err == nil {
			r.label(node, r.expand(label, r.ids[node]))
			r.place(at, node, x, y, true)
		}
	}
	return weight
}

// expand resolves the escapes and entities of a label: \N is the node's name, and \n, \l and \r end lines.
func (r *dotReader) expand(label, name string) string {
	var text strings.Builder
	for r.Err == nil {
		before, after, _ := strings.Cut(label, `\`)
		if text.WriteString(before); after == "" {
			break
		}
		switch label = after[1:]; after[0] {
		case 'N':
			r.gather(len(name))
			text.WriteString(name)
		case 'n', 'l', 'r':
			text.WriteByte(' ')
		default:
			text.WriteByte(after[0])
		}
	}
	return html.UnescapeString(text.String())
}
