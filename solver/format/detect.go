package format

import (
	"bytes"
	"cmp"
	"errors"
	"path"
	"slices"
	"strings"

	"cliquelab/solver/format/internal/graphs"
	"cliquelab/solver/format/internal/lp"
	"cliquelab/solver/format/internal/notation"
	"cliquelab/solver/format/internal/number"
	"cliquelab/solver/format/internal/numeric"
	"cliquelab/solver/format/internal/scan"
	"cliquelab/solver/internal/lazy"
)

// vagueExtensions are used for all kinds of data, so the content outranks them.
var vagueExtensions = []string{".dat", ".in"}

// sizeLine is the lone number that opens a BoxQP or QAPLIB file.
var sizeLine = lazy.Regexp(`^\s*\d+[ \t]*\n`)

// spelledObjective leaves out a bare "min" or "max", which are also names of people and so of nodes.
var spelledObjective = lazy.Regexp(`(?im)^\s*(min|max)(imi[sz]e\s|\s.*([+*^]|sum))`)

// load decodes a file, finds its format and parses it.
func load(data []byte, opt Options, exact *number.Exact) (*content, error) {
	extension := path.Ext(strings.TrimSuffix(strings.ToLower(opt.Filename), ".gz"))
	src, err := scan.Decode(data, opt.MaxBytes, opt.MaxVariables)
	if err != nil {
		return nil, cmp.Or(foreignByContent(data), err)
	}
	src.Exact, src.Weighted = exact, strings.EqualFold(opt.Problem, "max-cut")
	if len(bytes.TrimSpace(src.Text)) == 0 {
		return nil, &scan.Error{Code: CodeSyntax, Message: "the input is empty", Line: 1, Column: 1}
	}
	if opt.Format != "" {
		c, err := named(opt.Format, "read", codec.reads)
		if err != nil {
			return nil, err
		}
		return c.parse(src)
	}
	if err := foreignByContent(src.Text); err != nil {
		return nil, err
	}
	parsed, err := detect(src, extension, opt)
	if scan.TooLarge(err) {
		return nil, err
	} else if err != nil {
		return nil, cmp.Or(foreignAfterFailure(src.Text, extension), err)
	}
	if parsed.format == "qop" && isLPSolve(src.Text, extension) && differsInLPSolve(parsed) {
		return nil, lpSolve.refusal()
	}
	return settleTable(src, parsed, opt)
}

// settleTable decides whether a small square table is a matrix or an edge list, if a graph is wanted.
func settleTable(src *scan.Source, parsed *content, opt Options) (*content, error) {
	if parsed.format != "csv" {
		return parsed, nil
	}
	parsed.table = graphs.JudgeTable(src.Text, parsed.matrix)
	if !opt.wantsGraph() {
		return parsed, nil
	}
	switch parsed.table {
	case graphs.TableEdges:
		edges, err := codec{name: "edges", graph: graphs.ReadEdges}.parse(src)
		if err == nil {
			edges.src.Notef("this square table was read as an edge list, one edge a line; if it is an adjacency matrix, give --format csv")
		}
		return edges, err
	case graphs.TableEither:
		parsed.src.Notef("this square table was read as an adjacency matrix; if it is an edge list, give --format edges")
	case graphs.TableMatrix:
	}
	return parsed, nil
}

// detect parses a text in the format of its extension or of its content.
func detect(src *scan.Source, extension string, opt Options) (*content, error) {
	if i := slices.IndexFunc(codecs, func(c codec) bool { return c.reads() && slices.Contains(c.extensions, extension) }); i >= 0 {
		return loadNamed(src, codecs[i], extension, opt)
	}
	// The algebra form reads much of AMPL, but AMPL's variables are free and its data stand apart.
	if c, ok := sniffed(src.Text, opt); ok && (extension != ".mod" || !amplModel().Match(src.Text)) {
		parsed, err := c.parse(src)
		if e, ok := errors.AsType[*scan.Error](err); ok && c.name == "csv" && opt.wantsGraph() {
			e.Message += "; the file was read as an adjacency matrix: if it is an edge list, give --format edges"
		}
		return parsed, err
	}
	return nil, &scan.Error{Code: CodeUnknownFormat, Line: 1, Column: 1,
		Message: `the format is not recognised: a typed problem starts with "minimize" or "maximize", ` +
			"and a file can be " + names(codec.reads)}
}

// loadNamed tries the format of the extension, and then that of the content.
func loadNamed(src *scan.Source, byName codec, extension string, opt Options) (*content, error) {
	vague := slices.Contains(vagueExtensions, extension)
	fits := func() bool { return byName.sniff != nil && byName.sniff(src.Text) }
	sized := vague && sizeLine().Match(src.Text)
	if vague && !sized && !fits() {
		if c, ok := sniffed(src.Text, opt); ok {
			return c.parse(src)
		}
	}
	// An edge list saved as CSV may also read as a small matrix with labels.
	if byName.name == "csv" {
		if c, ok := sniffed(src.Text, opt); ok && c.name == "edges" {
			return c.parse(src)
		}
	}
	parsed, err := byName.parse(src)
	if err == nil || scan.TooLarge(err) || fits() {
		return parsed, err
	}
	// An LP file that has lost its end is often valid algebra, and must still be refused.
	c, ok := sniffed(src.Text, opt)
	if !ok || byName.name == "lp" && c.name == "qop" && !lp.AlgebraOnly().Match(scan.Head(src.Text)) {
		return nil, err
	}
	parsed, otherErr := c.parse(src)
	if scan.TooLarge(otherErr) {
		return nil, otherErr
	}
	if otherErr != nil {
		return nil, err
	}
	// Part of a BoxQP or QAPLIB file may have just as many numbers as a whole file of another kind.
	if sized && (parsed.problem == nil || len(parsed.src.Warnings) > len(src.Warnings)) {
		return nil, err
	}
	parsed.src.Notef("the name ends in %s, but the content is in the format %q and was read as that", extension, c.name)
	return parsed, nil
}

// sniffed returns the first format that fits. An edge list has no mark of its own, so it yields to
// algebra unless a graph is asked for, and to a table if a matrix is.
func sniffed(text []byte, opt Options) (codec, bool) {
	for _, c := range codecs {
		if c.sniff == nil || !c.sniff(text) {
			continue
		}
		if (c.name == "edges" || c.name == "adjlist") && !opt.wantsGraph() &&
			(notation.SniffForeign(text) || spelledObjective().Match(scan.Head(text)) || opt.wantsMatrix() && numeric.SniffTable(text)) {
			continue
		}
		return c, true
	}
	return codec{}, false
}

// sniffLP leaves TeX alone, whose commands look like the comments of an LP file.
func sniffLP(text []byte) bool {
	return lp.Sniff(text) && (lp.Ends(text) || !notation.SniffForeign(text))
}
