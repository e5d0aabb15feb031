package format

import (
	"slices"
	"strings"

	"cliquelab/solver/qop"
)

// The values of [Options.Problem].
var (
	matrixChoices = []string{"simplex", "box", "binary"}
	graphChoices  = []string{"max-clique", "stable-set"}
)

// content is what a file holds: one of a problem, a bare matrix and a graph.
type content struct {
	format  string
	src     *source
	problem *qop.Problem
	matrix  *squareMatrix
	graph   *Graph
}

// parse works on a copy of the source, so that a failed attempt leaves no warnings behind.
func (c codec) parse(src source) (*content, error) {
	src.warnings = slices.Clone(src.warnings)
	parsed := &content{format: c.name, src: &src}
	var err error
	switch {
	case c.read != nil:
		parsed.problem, err = c.read(&src)
	case c.matrix != nil:
		parsed.matrix, err = c.matrix(&src)
	default:
		parsed.graph, err = c.graph(&src)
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
			c.src.notef("the file states its own problem, so the choice %s was not used", quote(opt.Problem))
		}
		if opt.Maximize && !c.problem.Maximize() {
			c.src.notef("the file states its own problem, which is minimised; only a bare matrix takes a sense")
		}
		return c.problem, nil
	case slices.Contains(graphChoices, choice):
		g, err := c.asGraph()
		if err != nil {
			return nil, err
		}
		return poseGraph(g, choice, c.src.most(maxGraphPairs))
	case c.matrix != nil && slices.Contains(matrixChoices, choice):
		return poseMatrix(c.src, c.matrix, choice, opt.Maximize)
	}
	return nil, c.askForChoice(opt.Problem)
}

func (c *content) askForChoice(given string) error {
	holds, choices := "a graph", graphChoices
	if c.matrix != nil {
		holds, choices = "a bare matrix", matrixChoices
		if c.matrix.couldBeAdjacency() {
			choices = slices.Concat(matrixChoices, graphChoices)
		}
	}
	cause := " and no problem"
	if given != "" {
		cause = ", which cannot be posed as " + quote(given)
	}
	return &Error{Code: CodeChoice, Choices: slices.Clone(choices),
		Message: "the file holds " + holds + cause + "; choose from " + strings.Join(choices, ", ")}
}

func (c *content) asGraph() (*Graph, error) {
	switch {
	case c.graph != nil:
		return c.graph, nil
	case c.matrix != nil:
		return graphOfMatrix(c.src, c.matrix)
	}
	return nil, &Error{Code: CodeUnsupported, Message: "the file holds a problem in the format " + quote(c.format) + ", not a graph"}
}

// couldBeAdjacency allows positive weights on the edges, and loops only in a matrix of 0 and 1.
func (m *squareMatrix) couldBeAdjacency() bool {
	weighted := slices.ContainsFunc(m.cells, func(c matrixCell) bool { return c.value != 1 })
	return !slices.ContainsFunc(m.cells, func(c matrixCell) bool { return c.value < 0 || weighted && c.row == c.column })
}
