package exercise

import (
	"fmt"
	"slices"
	"strings"

	"cliquelab/solver/graph"
)

// blockCliqueLevels fixes the number of nodes, so that it says nothing of the verdict.
var blockCliqueLevels = [Levels]struct{ nodes, soundOneIn, changes, leastFill, mostFill int }{
	{6, 3, 1, 1, 2},
	{9, 4, 1, 2, 5},
	{12, 6, 2, 4, 7},
}

// damagedEdges toggles pairs of a block-clique graph until its mending has the level's size.
func damagedEdges(r *random, level int) [][2]int {
	l := blockCliqueLevels[level-1]
	// Diamonds come far more often by chance, so the class is drawn first.
	want := pick(r, graph.ChordalOnly, graph.NotChordal)
	for {
		edges := cliqueTreeEdges(r, l.nodes)
		for range l.changes {
			pair := pick(r, pairsOf(upTo(l.nodes))...)
			if i := slices.Index(edges, pair); i >= 0 {
				edges = slices.Delete(edges, i, i+1)
			} else {
				edges = append(edges, pair)
			}
		}
		g := graph.New(l.nodes, edges)
		class, _ := g.Classify()
		if fill := len(g.Fill()); class == want && fill >= l.leastFill && fill <= l.mostFill && connected(g) {
			return edges
		}
	}
}

// connected uses that blocks of sizes s cover sum(s - 1) nodes, and one more for each component.
func connected(g *graph.Graph) bool {
	covered := 1
	for _, block := range g.Blocks() {
		covered += len(block) - 1
	}
	return covered == g.N()
}

func blockCliqueVariant(r *random, level int) (Variant, error) {
	l := blockCliqueLevels[level-1]
	edges := cliqueTreeEdges(r, l.nodes)
	if !r.oneIn(l.soundOneIn) {
		edges = damagedEdges(r, level)
	}
	d := draw(r.names(l.nodes), edges)
	ifNot := &When{"verdict", "no"}
	return Variant{
		Asked: Question{
			Prompt: []string{
				"A graph is block-clique when each of its blocks, the largest parts that no single node cuts apart, is a clique.",
				"If this one is not, select a witness: the nodes of a chordless cycle of four or more, or of a diamond (four nodes with every edge but one). Then add the fewest edges that make the graph block-clique.",
			},
			Graph: d,
			Fields: []Field{
				{Name: "verdict", Type: Choice, Label: "Is the graph block-clique?", Options: []Option{{Value: "yes", Label: "Yes"}, {Value: "no", Label: "No"}}},
				{Name: "witness", Type: Nodes, Label: "Select the nodes of a witness", When: ifNot},
				{Name: "mend", Type: Edges, Label: "Add the fewest edges that mend it", When: ifNot},
			},
		},
		HintList: []string{
			"Find the nodes whose removal would cut the graph apart. They divide it into its blocks.",
			"In each block, look for two nodes that are not joined. A shortest cycle through both leads to a witness.",
			"Adding edges never splits a block, so every block has to become a clique. The largest here is " + setOf(d.labels(slices.MaxFunc(d.graph().Blocks(), func(a, b []int) int { return len(a) - len(b) }))) + ".",
		},
		Worked: blockCliqueSolution(d),
	}, nil
}

func blockCliqueSolution(d *Drawing) Solution {
	g := d.graph()
	blocks := mapped(g.Blocks(), func(b []int) string { return setOf(d.labels(b)) })
	s := Solution{Algebra: d.algebra(), Steps: []string{"The blocks are " + listOf(distinct(blocks)) + "."}}
	class, nodes := g.Classify()
	witness, fill := d.labels(nodes), distinct(mapped(g.Fill(), d.edgeName))
	switch class {
	case graph.BlockClique:
		s.Answer = Answer{"verdict": {"yes"}}
		s.Steps = append(s.Steps, "Within each of them every two nodes are joined, so the graph is block-clique.")
		return s
	case graph.ChordalOnly:
		s.Steps = append(s.Steps, fmt.Sprintf("The nodes %s have every edge but %s. They are a diamond, so the graph is not block-clique.", setOf(witness), d.edgeName([2]int(nodes[2:]))))
	case graph.NotChordal:
		s.Steps = append(s.Steps, fmt.Sprintf("The cycle %s-%s has no chord, so the graph is not block-clique.", strings.Join(witness, "-"), witness[0]))
	}
	s.Answer = Answer{"verdict": {"no"}, "witness": distinct(witness), "mend": fill}
	s.Steps = append(s.Steps, "Adding edges never splits a block, so each block must become a clique. That takes "+listOf(fill)+", and nothing more.")
	return s
}

func gradeBlockClique(d *Drawing, r *reading) *Verdict {
	g := d.graph()
	class, _ := g.Classify()
	if r.choice("verdict") == "yes" {
		if class != graph.BlockClique {
			return wrong("verdict", "missed-fault")
		}
		return nil
	}
	// The feedback is the same whether or not the graph has some other witness.
	if mistake := witnessMistake(g, mapped(r.values["witness"], d.index)); mistake != "" {
		return wrong("witness", mistake)
	}
	added := mapped(r.values["mend"], func(e string) [2]string { return [2]string(strings.Split(e, "-")) })
	switch mended, _ := d.graph(added...).Classify(); {
	case mended == graph.NotChordal:
		return wrong("mend", "mend-cycle")
	case mended == graph.ChordalOnly:
		return wrong("mend", "mend-chordal")
	case len(added) > len(g.Fill()):
		return wrong("mend", "mend-too-many")
	}
	return nil
}

// witnessMistake is empty if the nodes induce a chordless cycle or a diamond.
func witnessMistake(g *graph.Graph, nodes []int) string {
	edges := slices.DeleteFunc(pairsOf(upTo(len(nodes))), func(e [2]int) bool { return !g.HasEdge(nodes[e[0]], nodes[e[1]]) })
	induced := graph.New(len(nodes), edges)
	_, witness := induced.Classify()
	switch {
	case len(nodes) < 4:
		return "witness-small"
	case len(witness) == len(nodes):
		return ""
	case len(induced.Blocks()) > 1:
		return "witness-no-cycle"
	case witness == nil:
		return "witness-clique"
	}
	return "cycle-has-chord"
}
