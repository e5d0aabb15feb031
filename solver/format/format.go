package format

import (
	"bufio"
	"bytes"
	"cmp"
	"io"
	"path"
	"slices"
	"strings"

	"cliquelab/solver/qop"
)

// Options tell [Read] what is known about a file. Both fields may be empty.
type Options struct {
	// Filename is used for its extension alone.
	Filename string
	// Format is a name such as "json", "qop" or "lp". It overrides the extension and the content.
	Format string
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
	{name: "lp", extensions: []string{".lp"}, sniff: sniffLP, read: readLP},
	{name: "qop", extensions: []string{".qop"}, sniff: sniffAlgebra, read: readAlgebra, write: writeAlgebra},
}, numericCodecs, exportCodecs)

// Read reads a problem. The format comes from opt.Format, else from the extension, else from the
// content. Every failure is an [*Error].
func Read(data []byte, opt Options) (*Document, error) {
	src, err := decode(data)
	if err != nil {
		return nil, err
	}
	if len(bytes.TrimSpace(src.text)) == 0 {
		return nil, &Error{Code: CodeSyntax, Message: "the input is empty", Line: 1, Column: 1}
	}
	c, err := choose(src.text, opt)
	if err != nil {
		return nil, err
	}
	p, err := c.read(src)
	if err != nil {
		return nil, err
	}
	slices.SortStableFunc(src.warnings, func(a, b Warning) int { return cmp.Compare(a.Line, b.Line) })
	return &Document{Format: c.name, Problem: p, Warnings: src.allWarnings()}, nil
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

func (c codec) reads() bool  { return c.read != nil }
func (c codec) writes() bool { return c.write != nil }

func choose(text []byte, opt Options) (codec, error) {
	if opt.Format != "" {
		return named(opt.Format, "read", codec.reads)
	}
	extension := strings.ToLower(path.Ext(opt.Filename))
	for _, c := range codecs {
		if c.reads() && slices.Contains(c.extensions, extension) {
			return c, nil
		}
	}
	for _, c := range codecs {
		if c.sniff != nil && c.sniff(text) {
			return c, nil
		}
	}
	return codec{}, &Error{Code: CodeUnknownFormat, Line: 1, Column: 1,
		Message: `the format is not recognised: a typed problem starts with "minimize" or "maximize", ` +
			"and a file can be " + names(codec.reads)}
}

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
