package format

import (
	"slices"
	"strings"

	"cliquelab/solver/format/internal/graphs"
	"cliquelab/solver/format/internal/numeric"
	"cliquelab/solver/format/internal/scan"
	"cliquelab/solver/qop"
)

// The values of [Options.Problem].
var (
	matrixChoices = []string{"simplex", "box", "binary"}
	graphChoices  = []string{"max-clique", "stable-set", "max-cut"}
)

func (o Options) wantsGraph() bool { return slices.Contains(graphChoices, strings.ToLower(o.Problem)) }
func (o Options) wantsMatrix() bool {
	return slices.Contains(matrixChoices, strings.ToLower(o.Problem))
}

// content is what a file holds: one of a problem, a bare matrix and a graph.
type content struct {
	format  string
	src     *scan.Source
	problem *qop.Problem
	matrix  *numeric.Matrix
	graph   *graphs.Weighted
	posed   *PosedGraph
	// table says whether the matrix could also be an edge list.
	table graphs.TableKind
}

// parse works on a copy of the source, so that a failed attempt leaves no warnings behind.
func (c codec) parse(whole *scan.Source) (*content, error) {
	src := whole.Fork()
	parsed := &content{format: c.name, src: src}
	var err error
	switch {
	case c.read != nil:
		parsed.problem, err = c.read(src)
	case c.matrix != nil:
		parsed.matrix, err = c.matrix(src)
	default:
		parsed.graph, err = c.graph(src)
	}
	if err != nil {
		return nil, err
	}
	return parsed, nil
}

// pose returns the file's problem, or makes the chosen one of its data.
func (c *content) pose(opt Options) (*qop.Problem, error) {
	choice := strings.ToLower(opt.Problem)
	switch {
	case c.problem != nil:
		if choice != "" {
			c.src.Notef("the file states its own problem, so the choice %s was not used", scan.Quote(opt.Problem))
		}
		if opt.Maximize && !c.problem.Maximize() {
			c.src.Notef("the file states its own problem, which is minimised; only a bare matrix takes a sense")
		}
		return c.problem, nil
	case opt.wantsGraph():
		g, err := c.asGraph()
		if err != nil {
			return nil, err
		}
		c.posed = &PosedGraph{Problem: choice, Graph: exportedGraph(g)}
		for _, w := range g.Weights {
			c.posed.Weights = append(c.posed.Weights, w.Float)
		}
		return graphs.Pose(c.src, g, choice)
	case c.matrix != nil && opt.wantsMatrix():
		return numeric.Pose(c.src, c.matrix, choice, opt.Maximize)
	}
	return nil, c.askForChoice(opt.Problem)
}

func (c *content) askForChoice(given string) error {
	holds, choices := "a graph", graphChoices
	if c.matrix != nil {
		holds, choices = "a bare matrix", matrixChoices
		if c.table == graphs.TableEdges {
			holds = "a bare matrix or an edge list (--format csv or --format edges says which)"
		}
		if c.matrix.CouldBeAdjacency() || c.table == graphs.TableEdges {
			choices = slices.Concat(matrixChoices, graphChoices)
		} else if c.matrix.CouldBeWeights() {
			choices = append(slices.Clone(matrixChoices), "max-cut")
		}
	}
	cause := " and no problem"
	if given != "" {
		cause = ", which cannot be posed as " + scan.Quote(given)
	}
	return &scan.Error{Code: CodeChoice, Choices: slices.Clone(choices),
		Message: "the file holds " + holds + cause + "; choose from " + strings.Join(choices, ", ")}
}

func (c *content) asGraph() (*graphs.Weighted, error) {
	switch {
	case c.graph != nil:
		return c.graph, nil
	case c.matrix != nil:
		return graphs.OfMatrix(c.src, c.matrix)
	}
	return nil, &scan.Error{Code: CodeUnsupported, Message: "the file holds a problem in the format " + scan.Quote(c.format) + ", not a graph"}
}
