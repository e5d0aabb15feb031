package format

import (
	"bufio"
	"bytes"
	"context"
	"io"
	"slices"
	"strings"
	"sync/atomic"

	"cliquelab/solver/format/internal/algebra"
	"cliquelab/solver/format/internal/graphs"
	"cliquelab/solver/format/internal/latex"
	"cliquelab/solver/format/internal/lp"
	"cliquelab/solver/format/internal/matrixform"
	"cliquelab/solver/format/internal/mps"
	"cliquelab/solver/format/internal/notation"
	"cliquelab/solver/format/internal/number"
	"cliquelab/solver/format/internal/numeric"
	"cliquelab/solver/format/internal/scan"
	"cliquelab/solver/format/internal/sdpa"
	"cliquelab/solver/internal/rational"
	"cliquelab/solver/qop"
)

// MaxBytes is the size of the largest input that [Read] takes, both before and after decompression.
const MaxBytes = scan.MaxBytes

// Options tell [Read] what is known about a file. Every field may be empty.
type Options struct {
	// Filename is used for its extension alone. A final ".gz" is passed over.
	Filename string
	// Format is a name from [Formats]. It overrides the extension and the content.
	Format string
	// Problem says what to solve if the file holds only data: "simplex", "box" or "binary" for a
	// bare matrix, "max-clique", "stable-set" or "max-cut" for a graph or its adjacency matrix.
	Problem string
	// Maximize gives the sense for a bare matrix.
	Maximize bool
	// MaxBytes bounds the input both before and after it is decompressed. If it is 0 or above the
	// constant [MaxBytes], that applies.
	MaxBytes int
	// MaxVariables, if above 0, lowers the limits on what a file may declare or stand for: so many
	// variables, nodes and constraints, and four times as many edges, terms and cells of a matrix.
	// Each is checked before memory is taken for it.
	MaxVariables int
}

// Info describes a format.
type Info struct {
	Name string `json:"name"`
	// Extension is the usual one, with its dot.
	Extension string `json:"extension"`
	Title     string `json:"title"`
	Reads     bool   `json:"reads"`
	Writes    bool   `json:"writes"`
}

// Document is a file that has been read.
type Document struct {
	Format   string
	Problem  *qop.Problem
	Warnings []Warning
	// Signs lists the variables of an algebra, LP or MPS text that are nonnegative only by default.
	Signs []Sign
	// Parameters lists those of an algebra text whose value is one number.
	Parameters []Parameter
	// Graph is nil unless the problem was posed on a graph.
	Graph *PosedGraph
}

// Sign names a Variable that is nonnegative only by default. Its Code says whether that overrules a
// bound, which then stands at Line and Column.
type Sign = scan.Sign

// The values of Sign.Code.
const (
	SignDefault      = scan.SignDefault      // nothing else is said of the variable's sign
	SignBoundIgnored = scan.SignBoundIgnored // a negative lower bound has no effect
	SignBoundsCross  = scan.SignBoundsCross  // a negative upper bound cannot hold
)

// codec is one row of the table of formats. A format that is only read, or only written, leaves
// the other functions nil.
type codec struct {
	name string
	// title is its name for a person, and menu its place in [Formats].
	title      string
	menu       int
	extensions []string
	// sniff reports whether decoded text looks like this format.
	sniff func(text []byte) bool
	// A format has one of the three readers.
	read   func(src *scan.Source) (*qop.Problem, error)
	matrix func(src *scan.Source) (*numeric.Matrix, error)
	graph  func(src *scan.Source) (*graphs.Weighted, error)
	// write may ignore the errors of w, which keeps the first until it is flushed.
	write func(w *bufio.Writer, p *qop.Problem) error
}

// codecs is sniffed in order, so a format with a looser test stands later.
var codecs = []codec{
	{name: "mps", title: "MPS", menu: 4, extensions: []string{".mps", ".qps"}, sniff: mps.Sniff, read: mps.Read, write: mps.Write},
	{name: "graphml", title: "GraphML", menu: 17, extensions: []string{".graphml"}, sniff: graphs.SniffGraphML, graph: graphs.ReadGraphML},
	{name: "dot", title: "Graphviz DOT", menu: 14, extensions: []string{".dot", ".gv"}, sniff: graphs.SniffDOT, graph: graphs.ReadDOT, write: graphs.WriteDOT},
	{name: "gml", title: "GML", menu: 18, extensions: []string{".gml"}, sniff: graphs.SniffGML, graph: graphs.ReadGML},
	{name: "dimacs", title: "DIMACS graph", menu: 16, extensions: []string{".clq", ".col", ".dimacs"}, sniff: graphs.SniffDIMACS, graph: graphs.ReadDIMACS},
	{name: "graph6", title: "graph6", menu: 19, extensions: []string{".g6", ".s6", ".d6", ".graph6", ".sparse6"}, sniff: graphs.SniffGraph6, graph: graphs.ReadGraph6},
	{name: "adjlist", title: "Adjacency list", menu: 20, extensions: []string{".adjlist"}, sniff: graphs.SniffAdjacency, graph: graphs.ReadAdjacency},
	{name: "edges", title: "Edge list", menu: 15, extensions: []string{".edges", ".edgelist", ".el", ".ncol"}, sniff: graphs.SniffEdges, graph: graphs.ReadEdges},
	{name: "json", title: "Matrix form (JSON)", menu: 2, extensions: []string{".json"}, sniff: matrixform.Sniff, read: matrixform.Read, write: matrixform.Write},
	{name: "lp", title: "LP", menu: 3, extensions: []string{".lp"}, sniff: sniffLP, read: lp.Read, write: lp.Write},
	{name: "qop", title: "Algebra", menu: 1, extensions: []string{".qop", ".tex"}, sniff: notation.Sniff, read: notation.Read, write: algebra.Write},
	{name: "qplib", title: "QPLIB", menu: 5, extensions: []string{".qplib"}, sniff: numeric.SniffQPLIB, read: numeric.ReadQPLIB},
	{name: "mtx", title: "Matrix Market", menu: 9, extensions: []string{".mtx"}, sniff: numeric.SniffMarket, matrix: numeric.ReadMarket},
	{name: "boxqp", title: "BoxQP", menu: 6, extensions: []string{".in"}, sniff: numeric.SniffBoxQP, read: numeric.ReadBoxQP},
	{name: "qap", title: "QAPLIB", menu: 7, extensions: []string{".dat"}, sniff: numeric.SniffQAP, read: numeric.ReadQAP},
	{name: "matrix", title: "MATLAB or NumPy matrix", menu: 10, sniff: numeric.SniffLiteral, matrix: numeric.ReadLiteral},
	{name: "csv", title: "Matrix as a table", menu: 8, extensions: []string{".csv", ".tsv"}, sniff: numeric.SniffTable, matrix: numeric.ReadTable},
	{name: "sdpa", title: "DNN relaxation (SDPA)", menu: 11, extensions: []string{".dat-s"}, write: sdpa.WriteWhole},
	{name: "sdpa-cliques", title: "DNN relaxation by cliques (SDPA)", menu: 12, extensions: []string{".dat-s"}, write: sdpa.WriteCliques},
	{name: "latex", title: "LaTeX", menu: 13, extensions: []string{".tex"}, write: latex.Write},
}

// Formats lists the formats in an order fit for a menu.
func Formats() []Info {
	menu := slices.SortedFunc(slices.Values(codecs), func(a, b codec) int { return a.menu - b.menu })
	return convert(menu, func(c codec) Info {
		info := Info{Name: c.name, Extension: ".txt", Title: c.title, Reads: c.reads(), Writes: c.writes()}
		if len(c.extensions) > 0 {
			info.Extension = c.extensions[0]
		}
		return info
	})
}

// Read reads a problem, which may be gzipped. The format comes from opt.Format, else from the
// extension, else from the content. A graph or a bare matrix needs opt.Problem, and gives
// [CodeChoice] without it. Every failure is an [*Error].
func Read(data []byte, opt Options) (*Document, error) { return exported(read(data, opt, nil)) }

func read(data []byte, opt Options, exact *number.Exact) (*Document, error) {
	c, err := load(data, opt, exact)
	if err != nil {
		return nil, err
	}
	p, err := c.pose(opt)
	if err != nil {
		return nil, err
	}
	if c.src.Rounded && exact == nil {
		opt.Format = c.format
		p = p.WithRational(rereading(bytes.Clone(data), opt, p))
	}
	return &Document{c.format, p, exportedWarnings(c.src.AllWarnings()), c.src.Signs, c.src.Parameters, c.posed}, nil
}

// rereading returns the source of p's exact numbers, which reads the file again when first asked. It
// takes no lock, since a job may be suspended wherever it polls its context.
func rereading(data []byte, opt Options, p *qop.Problem) func(context.Context) (*rational.Model, error) {
	var kept atomic.Pointer[*rational.Model]
	return func(ctx context.Context) (*rational.Model, error) {
		if m := kept.Load(); m != nil {
			return *m, nil
		}
		var m *rational.Model
		err := number.Exactly(ctx, func(exact *number.Exact) {
			if again, err := read(data, opt, exact); err == nil {
				m = again.Problem.Rational()
			}
		})
		if err != nil {
			return nil, err
		}
		if floats := p.Model(); m != nil && (len(m.Variables) != len(floats.Variables) || len(m.Rows) != len(floats.Rows)) {
			m = nil
		}
		kept.Store(&m)
		return m, nil
	}
}

// Text returns what the readers see: data decompressed and decoded to UTF-8, with "\n" ending its
// lines. The result may share data's memory. Every failure is an [*Error].
func Text(data []byte) ([]byte, error) {
	src, err := scan.Decode(data, MaxBytes, 0)
	if err != nil {
		return nil, exportedError(err)
	}
	return src.Text, nil
}

// Write writes a problem in the named format. An error of w is returned as it is; every other
// failure is an [*Error].
func Write(w io.Writer, p *qop.Problem, format string) error {
	c, err := exported(named(format, "written", codec.writes))
	if err != nil {
		return err
	}
	if err := p.Validate(); err != nil {
		return &Error{Code: CodeInvalid, Message: err.Error()}
	}
	buffered := bufio.NewWriter(w)
	if err := c.write(buffered, p); err != nil {
		return exportedError(err)
	}
	return buffered.Flush()
}

// WriteWarnings tells what may go wrong with the file that [Write] makes of p in the named format.
func WriteWarnings(p *qop.Problem, format string) []Warning {
	if strings.EqualFold(format, "latex") {
		return exportedWarnings(latex.Warnings(p))
	}
	return nil
}

func (c codec) reads() bool  { return c.read != nil || c.matrix != nil || c.graph != nil }
func (c codec) writes() bool { return c.write != nil }

func named(name, verb string, able func(codec) bool) (codec, error) {
	for _, c := range codecs {
		if able(c) && strings.EqualFold(c.name, name) {
			return c, nil
		}
	}
	return codec{}, &scan.Error{Code: CodeUnknownFormat,
		Message: "the format " + scan.Quote(name) + " cannot be " + verb + "; choose from " + names(able)}
}

func names(able func(codec) bool) string {
	var list []string
	for _, c := range codecs {
		if able(c) {
			list = append(list, c.name)
		}
	}
	return strings.Join(list, ", ")
}
