package graphs

import (
	"math"
	"strconv"
	"strings"

	"cliquelab/solver/format/internal/number"
	"cliquelab/solver/format/internal/numeric"
	"cliquelab/solver/format/internal/scan"
)

const (
	// maxNodes bounds both declared and counted nodes.
	maxNodes = 1_000_000
	// maxEdges bounds the edges that a file lists or stands for, repeats included.
	maxEdges = 10_000_000
)

// builder makes a simple undirected graph of whatever a file lists, and warns of each thing
// that such a graph cannot hold.
type builder struct {
	scan.FirstError
	graph Weighted
	// index finds a node by the file's own identifier, which its label may differ from.
	index  map[string]int
	listed map[[2]int32]listing
	groups []group
	// mentions counts the edges as the file lists them, with loops and repeats.
	mentions int
	// links holds the edges whose ends may be declared later in the file.
	links []link

	loops, repeats, parallel, reversed, directed, weights, positions tally
}

// tally counts a kind of oddity, so that a thousand of them make one warning.
type tally struct{ count, first int }

func (t *tally) add(offset int) {
	if t.count++; t.count == 1 {
		t.first = offset
	}
}

func newBuilder(src *scan.Source) *builder {
	return &builder{FirstError: scan.FirstError{Source: src}, index: map[string]int{}, listed: map[[2]int32]listing{}}
}

func (b *builder) fits(offset, nodes int) bool {
	return b.Within(offset, nodes, b.Most(maxNodes), "the graph has more than %d nodes")
}

func (b *builder) fitsEdges(offset, edges int) bool {
	return b.Within(max(offset, 0), edges, b.MostTerms(maxEdges), "the graph has more than %d edges")
}

// numbered makes n nodes, labelled upwards from first.
func (b *builder) numbered(offset, n, first int) {
	if !b.fits(offset, n) {
		return
	}
	b.graph.Nodes = make([]GraphNode, n)
	for i := range n {
		b.graph.Nodes[i].Label = strconv.Itoa(first + i)
	}
}

// node returns the node with an identifier, and adds it if it is new.
func (b *builder) node(offset int, id string) int {
	i, ok := b.index[id]
	if !ok {
		i, id = len(b.graph.Nodes), strings.Clone(id)
		b.fits(offset, i+1)
		b.index[id] = i
		b.graph.Nodes = append(b.graph.Nodes, GraphNode{Label: id})
	}
	return i
}

// declare is node for a format that lists each node once.
func (b *builder) declare(offset int, id string) int {
	if _, ok := b.index[id]; ok {
		b.Failf(offset, scan.CodeInvalid, "two nodes have the id %s", scan.Quote(id))
	}
	return b.node(offset, id)
}

// label renames a node, unless the new name is blank.
func (b *builder) label(node int, label string) {
	if strings.TrimSpace(label) != "" {
		b.graph.Nodes[node].Label = strings.Clone(label)
	}
}

// place sets a position from its two coordinates as written. up says that the file's y grows upwards.
func (b *builder) place(offset, node int, xText, yText string, up bool) {
	if xText == "" && yText == "" {
		return
	}
	x, okX := graphNumber(xText)
	y, okY := graphNumber(yText)
	if !okX || !okY {
		b.positions.add(offset)
		return
	}
	if up {
		y = 0 - y
	}
	n := &b.graph.Nodes[node]
	n.Placed, n.X, n.Y = true, x, y
}

// graphNumber reads a finite decimal number.
func graphNumber(text string) (float64, bool) {
	value, ok := number.Parse(strings.TrimSpace(text))
	return value, ok && !math.IsInf(value, 0) && !strings.ContainsAny(text, "dD") // 1d2 is a name
}

// graphCount reads a string of digits. One too large for an int reads as the largest.
func graphCount(text string) (int, bool) {
	n, _ := strconv.Atoi(text)
	return n, text != "" && scan.IsDigits(text)
}

func (b *builder) finish() (*Weighted, error) {
	if len(b.graph.Nodes) == 0 {
		b.Failf(0, scan.CodeInvalid, "the graph has no nodes")
	}
	if b.Err != nil {
		return nil, b.Err
	}
	b.report(b.directed, "the graph is directed; the directions of its edges were ignored")
	b.report(b.loops, "self-loops were left out (%d)", b.loops.count)
	b.report(b.reversed, "edges given in both directions count once (%d)", b.reversed.count)
	b.report(b.repeats, "repeated edges count once (%d)", b.repeats.count)
	b.report(b.parallel, "the weights of repeated edges were added (%d)", b.parallel.count)
	if b.Weighted {
		b.report(b.weights, "the weights of nodes were ignored: a cut counts those of its edges")
	} else {
		b.report(b.weights, "weights were ignored: every node and every listed edge counts the same")
	}
	b.report(b.positions, "positions that are not two finite numbers were ignored (%d)", b.positions.count)
	b.separateLabels()
	g := b.graph
	g.Name = strings.Clone(g.Name)
	return &g, nil
}

// report warns at the first of a tally. A negative offset stands for the whole file.
func (b *builder) report(t tally, format string, args ...any) {
	switch {
	case t.count == 0:
	case t.first >= 0:
		b.Warnf(t.first, format, args...)
	default:
		b.Notef(format, args...)
	}
}

// separateLabels puts each label on one line, and numbers those that repeat: a, a_2, a_3.
func (b *builder) separateLabels() {
	nodes := b.graph.Nodes
	// last holds every label in use, with the last number given to it: 0 until a node has taken it.
	last := make(map[string]int, len(nodes))
	for i := range nodes {
		label := strings.Join(strings.Fields(nodes[i].Label), " ")
		if label == "" {
			label = strconv.Itoa(i + 1)
		}
		nodes[i].Label, last[label] = label, 0
	}
	renamed, example := tally{}, ""
	for i, n := range nodes {
		if last[n.Label]++; last[n.Label] == 1 {
			continue
		}
		for ; ; last[n.Label]++ {
			nodes[i].Label = n.Label + "_" + strconv.Itoa(last[n.Label])
			if _, taken := last[nodes[i].Label]; !taken {
				break
			}
		}
		renamed.add(-1)
		example = nodes[i].Label
	}
	b.report(renamed, "nodes that share a label were numbered, as in %s (%d)", scan.Quote(example), renamed.count)
}

// OfMatrix reads an adjacency matrix: a nonzero entry in either triangle is an edge.
func OfMatrix(src *scan.Source, m *numeric.Matrix) (*Weighted, error) {
	b := newBuilder(src)
	b.numbered(0, m.N, 1)
	if b.Err != nil {
		return nil, b.Err
	}
	for i, label := range m.Labels {
		b.label(i, label)
	}
	for _, c := range m.Cells {
		if c.Value.Float != 1 && c.Row != c.Column && !b.Weighted {
			b.weights.add(-1)
		}
		b.join(-1, c.Row, c.Column, c.Value, true)
	}
	if oneWay := len(b.graph.Edges) - b.reversed.count; oneWay > 0 {
		b.report(tally{oneWay, -1}, "the matrix is not symmetric; an entry on either side of the diagonal was read as an edge")
	}
	b.reversed = tally{}
	return b.finish()
}
