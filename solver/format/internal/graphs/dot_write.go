package graphs

import (
	"bufio"
	"context"
	"fmt"
	"strings"
	"unicode"

	"cliquelab/solver/format/internal/scan"
	"cliquelab/solver/internal/tree"
	"cliquelab/solver/qop"
)

// maxDOTEdges bounds the edges written: one long row makes a clique with quadratically many.
const maxDOTEdges = 2_000_000

// WriteDOT writes the block-clique graph on which p is solved. Nodes are numbered as in the matrix
// form. Cliques share nodes, which Graphviz's clusters may not, so each is a plain subgraph.
func WriteDOT(w *bufio.Writer, p *qop.Problem) error {
	t := tree.Build(context.Background(), p)
	aggregated, correlative, fill, omitted := t.Edges(maxDOTEdges)
	if omitted {
		return &scan.Error{Code: scan.CodeTooLarge, Message: fmt.Sprintf("the graph has more than %d edges, too many to write as DOT", maxDOTEdges)}
	}
	fmt.Fprintln(w, "// Solid edges are the aggregated sparsity pattern. Dashed edges join other nodes that share")
	fmt.Fprintln(w, "// a constraint, or an integer to the constant. Dotted edges complete a clique.")
	fmt.Fprintln(w, "// The square node is the constant.")
	fmt.Fprintf(w, "graph %s {\n  layout=neato;\n  overlap=false;\n", dotQuote(p.Name))
	for v := range p.N {
		shape := ""
		if v == 0 {
			shape = ", shape=square"
		}
		fmt.Fprintf(w, "  %d [label=%s%s];\n", v+1, dotQuote(strings.ReplaceAll(p.Node(v).Label, "&", "&amp;")), shape)
	}
	for c, clique := range t.Cliques {
		fmt.Fprintf(w, "  subgraph clique_%d {", c+1)
		for _, v := range clique.Nodes {
			fmt.Fprintf(w, " %d;", v+1)
		}
		fmt.Fprintln(w, " }")
	}
	styles := []string{"", " [style=dashed]", " [style=dotted]"}
	for kind, edges := range [][][2]int{aggregated, correlative, fill} {
		for _, e := range edges {
			fmt.Fprintf(w, "  %d -- %d%s;\n", e[0]+1, e[1]+1, styles[kind])
		}
	}
	fmt.Fprintln(w, "}")
	return nil
}

var dotEscape = strings.NewReplacer(`\`, `\\`, `"`, `\"`)

// dotQuote writes text as a string on one line.
func dotQuote(text string) string {
	return `"` + dotEscape.Replace(strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)) + `"`
}
