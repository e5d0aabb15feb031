package graphs

import (
	"bytes"
	"slices"
	"strconv"
	"strings"

	"cliquelab/solver/format/internal/numeric"
	"cliquelab/solver/internal/lazy"
)

// TableKind is what a square table of numbers is as a graph.
type TableKind int

// The kinds of table. TableEither is read as a matrix, but could be an edge list.
const (
	TableMatrix TableKind = iota
	TableEither
	TableEdges
)

// JudgeTable tells an adjacency matrix from two or three edges, in a text that has been read as m.
func JudgeTable(text []byte, m *numeric.Matrix) TableKind {
	const widest = 3 // two ends and a weight
	if m.N < 2 || m.N > widest || m.Labels != nil {
		return TableMatrix
	}
	if l := surveyEdges(string(text)); !l.numeric || l.rows != m.N || len(l.first.fields) != m.N {
		return TableMatrix
	}
	var rows [widest][widest]float64
	binary, symmetric := true, true
	for _, c := range m.Cells {
		rows[c.Row][c.Column], binary = c.Value.Float, binary && c.Value.Float == 1
	}
	loops, pairs := false, map[[2]float64]bool{}
	for i, row := range rows[:m.N] {
		loops, pairs[[2]float64{min(row[0], row[1]), max(row[0], row[1])}] = loops || row[0] == row[1], true
		for j := range i {
			symmetric = symmetric && row[j] == rows[j][i]
		}
	}
	adjacency, simple := binary || m.CouldBeWeights(), !loops && len(pairs) == m.N
	switch {
	case adjacency && !simple && (symmetric || binary):
		return TableMatrix
	case !adjacency && !loops && (simple || !symmetric || m.N == 2):
		return TableEdges
	}
	return TableEither
}

// IsTGF reports whether a text lists labelled nodes, a line "#", and then edges between those nodes.
// Without labels such a text is an edge list too.
func IsTGF(text []byte) bool {
	above, below, found := bytes.Cut(text, []byte("\n#\n"))
	if !found {
		return false
	}
	labels := map[string]string{}
	for line := range strings.Lines(string(above)) {
		fields := strings.Fields(line)
		if len(fields) == 0 {
			continue
		}
		if _, twice := labels[fields[0]]; twice || isMarked(fields[0]) {
			return false
		}
		labels[fields[0]] = strings.Join(fields[1:], " ")
	}
	isNode := func(name string) bool {
		_, ok := labels[name]
		return ok
	}
	edges := 0
	for line := range strings.Lines(string(below)) {
		if fields := strings.Fields(line); len(fields) > 1 && isNode(fields[0]) && isNode(fields[1]) {
			edges++
		} else if len(fields) > 0 {
			return false
		}
	}
	for node, label := range labels {
		if label == node || label != "" && !isNode(label) {
			return edges > 0 || len(labels) > 1 && isNode("1") && isNode(strconv.Itoa(len(labels))) && !edgeIsWeight(label)
		}
	}
	return false
}

// metisHeader is "n m", then perhaps the flags for sizes, node weights and edge weights, and the count of node weights.
var metisHeader = lazy.Regexp(`^(?:\s*%.*\n)*\s*(\d{1,9})[ \t]+(\d{1,9})(?:[ \t]+([01]{1,3})(?:[ \t]+(\d{1,3}))?)?[ \t]*\n`)

// IsMETIS reports whether a line "n m" stands above the neighbours of the nodes 1 to n, with each of
// m edges listed at both its ends.
func IsMETIS(text []byte) bool {
	const searched = 4 << 10
	header := metisHeader().FindSubmatch(text[:min(len(text), searched)])
	if header == nil {
		return false
	}
	count := func(field []byte) int {
		v, _ := strconv.Atoi(string(field)) // an absent field is 0
		return v
	}
	n, m, flags := count(header[1]), count(header[2]), count(header[3])
	skipped, stride := flags/100+flags/10%10*max(1, count(header[4])), 1+flags%10
	var forward, backward [][2]int
	node := 0
	for line := range bytes.Lines(text[len(header[0]):]) {
		if line[0] == '%' {
			continue
		}
		node++
		fields := bytes.Fields(line)
		for k := skipped; k < len(fields); k += stride {
			switch other := count(fields[k]); {
			case node > n || other < 1 || other > n || other == node || (len(fields)-skipped)%stride != 0:
				return false
			case node < other:
				forward = append(forward, [2]int{node, other})
			default:
				backward = append(backward, [2]int{other, node})
			}
		}
	}
	// A triangle is the same graph as an edge list under its counts.
	if m == 0 || len(forward) != m || len(backward) != m || n == 3 && m == 3 && len(header[3]) == 0 {
		return false
	}
	order := func(a, b [2]int) int { return slices.Compare(a[:], b[:]) }
	slices.SortFunc(forward, order)
	slices.SortFunc(backward, order)
	return slices.Equal(forward, backward)
}
