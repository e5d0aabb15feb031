package graphs

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"cliquelab/solver/format/internal/scan"
	"cliquelab/solver/internal/lazy"
)

var (
	edgeWeightKey = lazy.Regexp(`['"]weight['"]\s*:\s*(?:np\.\w+\()?([^,})]*)`)
	// edgeWeightTitles head a column of weights, unless one is called "weight".
	edgeWeightTitles = []string{"weights", "w", "value", "cost", "capacity"}
	// edgeTwoNumbers as one name shows a row with another separator than the rest.
	edgeTwoNumbers = lazy.Regexp(`^\d+[\s,;]+\d+$`)
)

// edgeReader reads an edge list.
type edgeReader struct {
	*builder
	*edgeLayout
	input string
	// lone counts rows with one name, columns those with data that is neither an end nor a weight.
	// marked counts the edges whose first name opens like a comment.
	lone, columns, marked tally
}

// ReadEdges reads an edge list.
func ReadEdges(src *scan.Source) (*Weighted, error) {
	text := string(src.Text)
	if isAdjacencyList(text) {
		return ReadAdjacency(src)
	}
	r := &edgeReader{builder: newBuilder(src), edgeLayout: surveyEdges(text), input: text}
	for i, row := range r.above {
		if r.header == nil || i < len(r.above)-1 {
			r.Warnf(row.offset, "%s was read as a heading, not as part of the graph", scan.Quote(strings.Join(row.fields, " ")))
		} else if title := strings.ToLower(r.header[r.from]); title != "source" && title != "from" {
			r.Warnf(row.offset, "this line was read as the names of the columns, not as an edge")
		}
	}
	skip := len(r.above)
	if r.sizeLine() {
		skip++
	}
	for i, row := range r.each(text) {
		if r.Err != nil {
			break
		}
		if i >= skip {
			r.row(row)
		}
	}
	r.report(r.marked, "lines that open like a comment were read as edges (%d); put a space after the mark if they are comments", r.marked.count)
	r.report(r.commented(), "this line looks like an edge, but was read as a comment; quote its first name if it is an edge")
	r.report(r.lone, "lines with one name were read as nodes, not edges (%d)", r.lone.count)
	r.report(r.columns, "data beside the two ends of an edge was ignored")
	if r.numeric && r.Err == nil {
		r.sortNodes()
	} else {
		r.noteLookalikes()
	}
	return r.finish()
}

// commented finds the lines below the first edge that look like edges and were left out.
func (r *edgeReader) commented() (found tally) {
	for at, line := range graphLines(r.input) {
		if at > r.first.offset && isMarked(line) && !r.isData(at, line) {
			if row := splitEdgeRow(line, r.separator); r.separator != edgeBlank && len(row.fields) > 1 && row.regular() {
				found.add(at)
			}
		}
	}
	return found
}

// sizeLine reports whether the first row is "n m", the counts of nodes and edges, and if so adds
// the n nodes. Where the row reads as well as an edge, it is one, with a warning.
func (r *edgeReader) sizeLine() bool {
	fields := r.first.fields
	if !r.numeric || r.header != nil || len(fields) != 2 || r.rows < 3 && !r.Weighted || r.first.attributes != "" {
		return false
	}
	n, _ := edgeInteger(fields[0])
	m, _ := edgeInteger(fields[1])
	least, most, weighted := 1, 0, true
	for i, row := range r.each(r.input) {
		if i <= len(r.above) {
			continue
		}
		weighted = weighted && len(row.fields) == 3
		for _, name := range r.ends(row) {
			v, _ := edgeInteger(name)
			least, most = min(least, v), max(most, v)
		}
	}
	at := r.first.offset
	switch {
	case most >= least+n:
		return false
	case m != r.rows-1:
		if weighted && m >= r.rows {
			r.Failf(at, scan.CodeSyntax, "this line has no weight, so it seems to declare %d nodes and %d edges; only %d follow: "+
				"the file may be cut off", n, m, r.rows-1)
		} else if weighted || m > max(n, most)+1 {
			r.Warnf(at, "this line was read as an edge; if it declares %d nodes and %d edges, the file is damaged, for %d follow", n, m, r.rows-1)
		}
		return false
	case !weighted && m <= most+1 && least == 1:
		r.Warnf(at, "this line was read as an edge; if it is the counts of nodes and edges, delete it")
		return false
	}
	r.Warnf(at, "this line was read as the counts of nodes and edges, not as an edge")
	if r.fits(at, n) {
		for v := range n {
			r.node(at, strconv.Itoa(least+v))
		}
	}
	return true
}

func (r *edgeReader) row(row edgeRow) {
	at, ends := row.offset, r.ends(row)
	switch {
	case row.fault != "":
		r.Failf(at, scan.CodeSyntax, "%s", row.fault)
	case len(ends) == 0 || slices.Contains(ends, ""):
		r.Failf(at, scan.CodeSyntax, "an end of this edge is missing")
	case r.header == nil && !row.regular():
		r.Failf(at, scan.CodeSyntax, "expected two nodes and perhaps a weight, found %s after them; "+
			"quote names that hold spaces, or name the columns in a first line such as source,target,kind", scan.Quote(strings.Join(row.fields[2:], " ")))
	case slices.ContainsFunc(ends, edgeTwoNumbers().MatchString) && (len(ends) == 1 || r.separator == edgeBlank):
		r.Failf(at, scan.CodeSyntax, "this line separates its nodes in another way than the rest of the file")
	}
	if r.Err != nil {
		return
	}
	if isMarked(r.input[at:]) {
		r.marked.add(at)
	}
	var nodes [2]int
	for i, name := range ends {
		if r.numeric {
			v, _ := edgeInteger(name)
			name = strconv.Itoa(v)
		}
		nodes[i] = r.node(at, norm.NFC.String(name))
	}
	if len(ends) == 1 {
		r.lone.add(at)
		return
	}
	r.edge(at, nodes[0], nodes[1], r.extras(row))
	if r.separator == "->" || r.separator == "→" {
		r.directed.add(at)
	}
}

// extras notes what a row holds beside its ends, and returns its weight.
func (r *edgeReader) extras(row edgeRow) (weight string) {
	at := row.offset
	if match := edgeWeightKey().FindStringSubmatch(row.attributes); match != nil {
		weight = match[1]
	} else if strings.Trim(row.attributes, "{ }") != "" {
		r.columns.add(at)
	}
	for i, field := range row.fields {
		title := "weight"
		if i < len(r.header) {
			title = strings.ToLower(r.header[i])
		}
		switch {
		case i == r.from || i == r.to || field == "" || title == "id":
		case title == "weight", weight == "" && slices.Contains(edgeWeightTitles, title):
			weight = strings.Replace(field, ",", ".", 1)
		case strings.EqualFold(field, "directed"):
			r.directed.add(at)
		case !strings.EqualFold(field, "undirected"):
			r.columns.add(at)
		}
	}
	return weight
}

// noteLookalikes warns of the first two names that may be one node spelled in two ways.
func (r *edgeReader) noteLookalikes() {
	spelled := map[string]string{}
	for _, n := range r.graph.Nodes {
		key := strings.ToLower(strings.TrimRight(norm.NFKC.String(n.Label), ".,;"))
		if value, ok := edgeInteger(key); ok {
			key = strconv.Itoa(value)
		}
		if other, ok := spelled[key]; ok {
			r.Notef("%s and %s were read as different nodes", scan.Quote(other), scan.Quote(n.Label))
			return
		}
		spelled[key] = n.Label
	}
}

// sortNodes puts numbered nodes in increasing order.
func (r *edgeReader) sortNodes() {
	nodes := r.graph.Nodes
	slices.SortFunc(nodes, func(a, b GraphNode) int {
		return cmp.Or(cmp.Compare(len(a.Label), len(b.Label)), cmp.Compare(a.Label, b.Label))
	})
	moved := make([]int, len(nodes))
	for i, n := range nodes {
		moved[r.index[n.Label]] = i
	}
	for i, e := range r.graph.Edges {
		u, v := moved[e[0]], moved[e[1]]
		r.graph.Edges[i] = [2]int{min(u, v), max(u, v)}
	}
	for i := 1; i < len(nodes); i++ {
		if v, _ := edgeInteger(nodes[i-1].Label); nodes[i].Label != strconv.Itoa(v+1) {
			r.Notef("numbers that no line names, such as %d, are not nodes; an isolated node needs a line of its own", v+1)
			break
		}
	}
}
