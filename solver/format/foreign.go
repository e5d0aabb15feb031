package format

import (
	"bytes"
	"regexp"
	"slices"

	"cliquelab/solver/format/internal/graphs"
	"cliquelab/solver/format/internal/lp"
	"cliquelab/solver/format/internal/matrixform"
	"cliquelab/solver/format/internal/numeric"
	"cliquelab/solver/format/internal/scan"
	"cliquelab/solver/internal/lazy"
	"cliquelab/solver/qop"
)

// foreignFormat is a format that is recognised and not read.
type foreignFormat struct {
	extensions []string
	// mark finds what no format that is read has. It is nil if a pattern cannot tell.
	mark func() *regexp.Regexp
	// advice names the format, and says what to export instead.
	advice string
}

var amplModel = lazy.Regexp(`(?m)^\s*(var|set|param)\s[^;]*;`)

var foreignFormats = []foreignFormat{
	{[]string{".nl"}, lazy.Regexp(`^[gb]\d+( +-?\d+){2,}.*\r?\n +\d+ +\d+ +\d+ +\d+`),
		`an AMPL .nl file: write LP or MPS instead, with model.write("model.lp") in Pyomo, write_to_file(model, "model.mps") in JuMP, or the solver option writeprob=model.lp in AMPL`},
	{[]string{".mod", ".ampl", ".run"}, lazy.Regexp(`(?m)^\s*(option solver \w+|(model|data) \S+\.(mod|dat));`),
		`an AMPL or MathProg model: write LP or MPS instead, with the solver option writeprob=model.lp in AMPL, or with glpsol --math model.mod --check --wlp model.lp`},
	{[]string{".gms"}, lazy.Regexp(`(?im)^\s*solve\s+\w+\s+(using\s+\w+\s+m(in|ax)imizing|m(in|ax)imizing\s+\w+\s+using)\s|^\s*\w+(\([\w, ]*\))?\s*\.\.\s[^;]*=[egl]=`),
		"a GAMS model: write LP or MPS instead, with the solver CONVERT and its option CplexLP or CplexMPS"},
	{[]string{".osil"}, lazy.Regexp(`(?s)^\s*(<[?!].*)?<(\w+:)?osil[\s>]`),
		`an OSiL file: write LP or MPS instead, for example with scip -c "read model.osil write problem model.lp quit"`},
	{[]string{".dat-s", ".sdpa"}, lazy.Regexp(`^\* The DNN relaxation|^([*"].*\n)*\s*\d+\s*=\s*mDIM`),
		"an SDPA file, which states a semidefinite program: give the quadratic problem itself, as LP, MPS or algebra"},
	pajek, tgf, metis,
}

// graphAdvice ends the refusal of a graph's format.
const graphAdvice = ": write GraphML, GML or an edge list instead, for example with "

var (
	pajek = foreignFormat{[]string{".net", ".paj"}, lazy.Regexp(`(?i)^(\s*(%|\*network\b).*\n)*\s*\*vertices[ \t]+\d+[ \t\d]*\n`),
		"a Pajek network" + graphAdvice + `write_graphml(read_pajek("graph.net"), "graph.graphml") in NetworkX`}
	tgf = foreignFormat{extensions: []string{".tgf"},
		advice: "a graph in the Trivial Graph Format (TGF)" + graphAdvice + `"Save As" in yEd; or keep only the lines below "#"`}
	metis = foreignFormat{extensions: []string{".metis"},
		advice: "a METIS graph" + graphAdvice + "NetworKit; or delete its first line, put each node's number before its neighbours, and give --format adjlist"}
	nodeLink = foreignFormat{mark: lazy.Regexp(`(?s)"nodes"\s*:\s*\[.*"(links|edges|adjacency)"\s*:|"(links|edges)"\s*:\s*\[.*"nodes"\s*:`),
		advice: "a graph as node-link JSON" + graphAdvice + `write_graphml(node_link_graph(data), "graph.graphml") in NetworkX`}
	lpSolve = foreignFormat{mark: lazy.Regexp(`(?i)^(\s|//.*|/\*(?s:.*?)\*/)*(min|max)(imi[sz]e|imum)?\s*:[^;<>=]*;`),
		advice: "a model in lp_solve's own LP format, which is not that of CPLEX: write MPS instead, with lp_solve -S3 -parse model.lp -wfmps model.mps"}
)

// isLPSolve reports whether a text opens with "max: ...;", and is marked as no algebra by its name or by a comment.
func isLPSolve(text []byte, extension string) bool {
	head := scan.Head(text)
	return (extension == ".lp" || bytes.Contains(head, []byte("/*"))) && lpSolve.mark().Match(text) && !lp.Ends(text) &&
		!writtenProduct().Match(lpSolveComment().ReplaceAll(head, nil))
}

var (
	lpSolveComment = lazy.Regexp(`//.*|/\*(?s:.*?)\*/`)
	// writtenProduct is a power, a bracket or a product of names, none of which a linear model needs.
	writtenProduct = lazy.Regexp(`[\^²(]|\pL\w*\s*\*`)
)

// differsInLPSolve reports whether lp_solve would read a text otherwise than the algebra form has: it
// honours a negative bound, and takes "3 x y" for a sum.
func differsInLPSolve(c *content) bool {
	m := c.problem.Model()
	return len(m.Objective.Quadratic) > 0 || slices.ContainsFunc(m.Rows, func(r qop.Row) bool { return len(r.Body.Quadratic) > 0 }) ||
		slices.ContainsFunc(c.src.Signs, func(s Sign) bool { return s.Code != SignDefault })
}

// sdpaBody is the counts, sizes, costs and first entries of a sparse SDPA file.
var sdpaBody = lazy.Regexp(`^([*"].*\n)*\s*\d+ *\n\s*\d+ *\n[-\d ,(){}]+\n[-+.\deE ,(){}]+\n( *\d+ +\d+ +\d+ +\d+ +\S+ *(\n|$)){2}`)

func (f foreignFormat) refusal() error {
	return &scan.Error{Code: CodeUnknownFormat, Message: "this format is not read; the input is " + f.advice}
}

// foreignByContent returns nil unless the text has the mark of a foreign format.
func foreignByContent(text []byte) error {
	const searched = 4 << 10 // every file pays for this search
	head := text[:min(len(text), searched)]
	if matrixform.Sniff(head) {
		return nil
	}
	for _, f := range foreignFormats {
		if f.mark != nil && f.mark().Match(head) {
			return f.refusal()
		}
	}
	if sdpaBody().Match(head) && !numeric.SniffQAP(text) && !numeric.SniffBoxQP(text) {
		return foreignByName(".sdpa")
	}
	switch {
	case graphs.IsTGF(text):
		return tgf.refusal()
	case graphs.IsMETIS(text):
		return metis.refusal()
	}
	return nil
}

// foreignAfterFailure names the format of a text that no reader took, if it can.
func foreignAfterFailure(text []byte, extension string) error {
	switch {
	case matrixform.Sniff(text) && !bytes.Contains(text, []byte(`"objective"`)) && nodeLink.mark().Match(text):
		return nodeLink.refusal()
	case isLPSolve(text, extension):
		return lpSolve.refusal()
	}
	return foreignByName(extension)
}

// foreignByName returns nil unless the extension is that of a foreign format.
func foreignByName(extension string) error {
	for _, f := range foreignFormats {
		if slices.Contains(f.extensions, extension) {
			return f.refusal()
		}
	}
	return nil
}
