package gallery

type entry struct{ slug, title, summary string }

var catalogue = []struct {
	name    string
	entries []entry
}{
	{"Start here", []entry{
		{"segment", "One clique", "Two variables and the constant: check the answer with a pencil."},
		{"budget", "A budget down a tree", "Each region tells the root one number, and the shares come back down."},
		{"four-cliques", "Four small cliques", "The paper’s Figure 1(a): nonconvex, yet exact by the small and Burer rules together."},
		{"three-classes", "Three kinds of clique", "The paper’s Figure 1(b): small, convex and LP cliques share one tree."},
	}},
	{"Reading the graph", []entry{
		{"two-sparsities", "Two kinds of sparsity", "The paper’s Example 2.7: a constraint adds the dashed edge that no term has."},
		{"linear-term", "One linear term", "It makes one block of the lifted graph, and leaves the chain of the variables as it was."},
		{"cycle", "A ring with no chord", "Four nodes in a ring are not block-clique until both dotted edges are added."},
		{"diamond", "The diamond", "Two triangles that share an edge are chordal, but not block-clique."},
		{"coupled", "Coupled cliques", "The paper’s Section 3: one constraint ties the edges of a path into one conic program."},
	}},
	{"The five rules", []entry{
		{"rule-small", "Small", "With at most four nodes, the DNN and CPP values are the same."},
		{"rule-burer", "Burer", "Linear equalities on a bounded set make the CPP as good as the QOP."},
		{"rule-convex", "Convex", "For a convex problem, x can be read from the first column of X."},
		{"rule-lp", "LP", "Where only squares appear, the problem is a linear program in disguise."},
		{"rule-sign", "Sign", "No product has a positive cost, so even this five-cycle is exact."},
	}},
	{"Gaps", []entry{
		{"pentagon", "The pentagon", "The DNN stops at 1/√5, while no point does better than 1/2."},
		{"gap-opens", "Where the gap opens", "Sweep a parameter: the values part just where convexity ends."},
		{"convexity-lost", "Convexity lost", "The root is convex only until its children’s values reach its diagonal."},
		{"cpp-gap", "Even the CPP falls short", "A mixture of two points keeps a constraint on average that one of them breaks."},
		{"hidden-ray", "The hidden ray", "The QOP has the value 0, while both relaxations fall without limit."},
	}},
	{"Ordinary models", []entry{
		{"battery", "A battery through the week", "A chain of decisions over time: each day passes a curve to the day before."},
		{"max-cut", "A maximum cut", "Binary separators pass up tables, and each triangle opens a gap."},
		{"curve-gap", "The parabola falls short", "At a continuous separator, the relaxation’s parabola parts from the true cost."},
	}},
	{"Awkward answers", []entry{
		{"forced-zero", "A forced zero", "A child that is infeasible at a = 1 tells its parent that a must be 0."},
		{"unbounded", "No bottom", "A child passes up −∞, and the root is able to reach it."},
		{"ties", "Ties", "Four points are optimal, and the DNN’s matrix is a blend of them."},
	}},
}
