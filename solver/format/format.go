package format

import (
	"bufio"
	"io"
	"slices"
	"strings"

	"cliquelab/solver/qop"
)

// Options tell [Read] what is known about a file. Every field may be empty.
type Options struct {
	// Filename is used for its extension alone. A final ".gz" is passed over.
	Filename string
	// Format is a name from [Formats]. It overrides the extension and the content.
	Format string
	// Problem says what to solve if the file holds only data: "simplex", "box" or "binary" for a
	// bare matrix, "max-clique" or "stable-set" for a graph or its adjacency matrix.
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
}

// Warning tells of a choice that the reader made. Line counts from 1, and is 0 for the whole file.
type Warning struct {
	Line    int    `json:"line"`
	Message string `json:"message"`
}

// codec is one row of the table of formats. A format that is only read, or only written, leaves
// the other functions nil.
type codec struct {
	name       string
	extensions []string
	// sniff reports whether decoded text looks like this format.
	sniff func(text []byte) bool
	// A format has one of the three readers.
	read   func(src *source) (*qop.Problem, error)
	matrix func(src *source) (*squareMatrix, error)
	graph  func(src *source) (*Graph, error)
	// write may ignore the errors of w, which keeps the first until it is flushed.
	write func(w *bufio.Writer, p *qop.Problem) error
}

// codecs is sniffed in order, so a format with a looser test stands later.
var codecs = slices.Concat(mpsCodecs, graphCodecs, []codec{
	{name: "json", extensions: []string{".json"}, sniff: sniffJSON, read: readJSON, write: writeJSON},
	{name: "lp", extensions: []string{".lp"}, sniff: sniffLP, read: readLP, write: writeLP},
	{name: "qop", extensions: []string{".qop"}, sniff: sniffAlgebra, read: readAlgebra, write: writeAlgebra},
}, numericCodecs, exportCodecs)

// titles holds each format's name for a person, in the order of [Formats].
var titles = [][2]string{
	{"qop", "Algebra"}, {"json", "Matrix form (JSON)"}, {"lp", "LP"}, {"mps", "MPS"}, {"qplib", "QPLIB"},
	{"boxqp", "BoxQP"}, {"qap", "QAPLIB"}, {"csv", "Matrix as a table"}, {"mtx", "Matrix Market"},
	{"matrix", "MATLAB or NumPy matrix"}, {"sdpa", "DNN relaxation (SDPA)"},
	{"sdpa-cliques", "DNN relaxation by cliques (SDPA)"}, {"latex", "LaTeX"}, {"dot", "Graphviz DOT"},
	{"edges", "Edge list"}, {"dimacs", "DIMACS graph"}, {"graphml", "GraphML"}, {"gml", "GML"}, {"graph6", "graph6"},
}

// Formats lists the formats in an order fit for a menu.
func Formats() []Info {
	list := make([]Info, 0, len(titles))
	for _, title := range titles {
		for _, c := range codecs {
			if c.name != title[0] {
				continue
			}
			info := Info{Name: c.name, Extension: ".txt", Title: title[1], Reads: c.reads(), Writes: c.writes()}
			if len(c.extensions) > 0 {
				info.Extension = c.extensions[0]
			}
			list = append(list, info)
		}
	}
	return list
}

// Read reads a problem, which may be gzipped. The format comes from opt.Format, else from the
// extension, else from the content. A graph or a bare matrix needs opt.Problem, and gives
// [CodeChoice] without it. Every failure is an [*Error].
func Read(data []byte, opt Options) (*Document, error) {
	c, err := load(data, opt)
	if err != nil {
		return nil, err
	}
	p, err := c.pose(opt)
	if err != nil {
		return nil, err
	}
	return &Document{Format: c.format, Problem: p, Warnings: c.src.allWarnings()}, nil
}

// ReadGraph reads a graph or an adjacency matrix. A file that states a problem gives
// [CodeUnsupported]. Every failure is an [*Error].
func ReadGraph(data []byte, opt Options) (*Graph, []Warning, error) {
	opt.Problem = graphChoices[0] // which tells detection to expect a graph
	c, err := load(data, opt)
	if err != nil {
		return nil, nil, err
	}
	g, err := c.asGraph()
	if err != nil {
		return nil, nil, err
	}
	return g, c.src.allWarnings(), nil
}

// Text returns what the readers see: data decompressed and decoded to UTF-8, with "\n" ending its
// lines. The result may share data's memory. Every failure is an [*Error].
func Text(data []byte) ([]byte, error) {
	src, err := decode(data)
	if err != nil {
		return nil, err
	}
	return src.text, nil
}

// Write writes a problem in the named format. An error of w is returned as it is; every other
// failure is an [*Error].
func Write(w io.Writer, p *qop.Problem, format string) error {
	c, err := named(format, "written", codec.writes)
	if err != nil {
		return err
	}
	if err := p.Validate(); err != nil {
		return &Error{Code: CodeInvalid, Message: err.Error()}
	}
	buffered := bufio.NewWriter(w)
	if err := c.write(buffered, p); err != nil {
		return err
	}
	return buffered.Flush()
}

func (c codec) reads() bool  { return c.read != nil || c.matrix != nil || c.graph != nil }
func (c codec) writes() bool { return c.write != nil }

func named(name, verb string, able func(codec) bool) (codec, error) {
	for _, c := range codecs {
		if able(c) && strings.EqualFold(c.name, name) {
			return c, nil
		}
	}
	return codec{}, &Error{Code: CodeUnknownFormat,
		Message: "the format " + quote(name) + " cannot be " + verb + "; choose from " + names(able)}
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
