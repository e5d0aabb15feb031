// Package notation reads a problem as it is written on paper: with parameters, sums, rows for all
// indices, matrices and TeX. It parses the text into a tree, and expands that through package algebra.
package notation

import (
	"bufio"
	"bytes"
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strings"

	"cliquelab/solver/format/internal/algebra"
	"cliquelab/solver/format/internal/number"
	"cliquelab/solver/format/internal/scan"
	"cliquelab/solver/internal/lazy"
	"cliquelab/solver/qop"
)

var (
	// ownLine is a line that the plain form would take for a product or a title.
	ownLine = lazy.Regexp(`(?im)^[ \t]*(?:(param(?:eter)?s?|let|const)[ \t]+\pL\w*[ \t]*:?=|(var)[ \t]+\pL\w*[ \t]*[<>]=|(?:var|free|binary|integer)[ \t]+\w+[ \t]*[[{(][^\n#]*(?:\.\.|:| in ))`)
	// bareSum is sum_i before a term, with the two subscripts.
	bareSum = lazy.Regexp(`(?m)^[^#"\n]*\bsum_(\pL)[ \t]+\(?[\d. *]*\pL+[_[](\pL)\b`)
	ownSign = lazy.Regexp(`\\|∑|sum|for|param|\[`)
	opening = lazy.Regexp(`\\(min|max)(imize)?([^a-z]|$)|\{ *(?i:(min|max)(imi[sz]e)?)[.:~\\ ]*\}|(?m:^\s*(min|max)(imi[sz]e)?_)|@objective\(|\$ *(?i:min|max)`)
)

// Sniff reports whether text looks like the algebra form, in any spelling.
func Sniff(text []byte) bool { return algebra.Sniff(text) || SniffForeign(text) }

// SniffForeign reports whether text has an objective in the spelling of TeX or JuMP.
func SniffForeign(text []byte) bool {
	head := scan.Head(text)
	return (bytes.Contains(head, []byte("m")) || bytes.Contains(head, []byte("M"))) && opening().Match(head)
}

// Read reads the algebra form. A text that can be read term by term is, and keeps that meaning.
func Read(src *scan.Source) (*qop.Problem, error) {
	p, _, err := read(src, algebra.Read)
	return p, err
}

// read also returns the tree, unless plain has read the text.
func read(src *scan.Source, plain func(*scan.Source) (*qop.Problem, error)) (*qop.Problem, *problem, error) {
	first := src.Fork()
	p, plainErr := plain(first)
	if scan.TooLarge(plainErr) || plainErr == nil && !misread(first, p) {
		*src = *first
		return p, nil, plainErr
	}
	failure := &scan.FirstError{Source: src}
	tree := parse(failure)
	err := failure.Err
	if err == nil {
		p, err = expand(src, tree)
	}
	if plainErr != nil && !tree.used && (!scan.TooLarge(err) || !ownSign().Match(src.Text)) {
		return nil, nil, plainErr
	}
	return p, tree, err
}

// misread reports whether the plain form took "param a = 2" or "sum_i x_i" for a product, or a
// declaration with a range for a title. A word that is a variable elsewhere too is no keyword.
func misread(src *scan.Source, p *qop.Problem) bool {
	if bytes.Contains(src.Text, []byte("sum_")) && slices.ContainsFunc(bareSum().FindAllSubmatch(src.Text, -1), func(m [][]byte) bool { return bytes.Equal(m[1], m[2]) }) {
		return true
	}
	suspect := slices.ContainsFunc(src.Warnings, func(w scan.Warning) bool { return strings.HasSuffix(w.Message, "for a title") }) ||
		slices.ContainsFunc(p.Model().Variables, func(v qop.Variable) bool {
			return v.Name == "var" || len(v.Name) > 2 && keywords[strings.ToLower(v.Name)] == wordDefine
		})
	if !suspect {
		return false
	}
	lines := ownLine().FindAllSubmatch(src.Text, 1)
	if lines == nil {
		return false
	}
	keyword := string(lines[0][1]) + string(lines[0][2])
	if keyword == "" {
		return true
	}
	elsewhere := regexp.MustCompile(`(?m)^[ \t]*[^#\s][^#;\n]*\b` + keyword + `\b`)
	return !elsewhere.Match(src.Text)
}

// ReadOutline reads a text for editing. One that is not plain is first written out term by term.
func ReadOutline(src *scan.Source) (outline *algebra.Outline, err error) {
	p, tree, err := read(src, func(src *scan.Source) (*qop.Problem, error) {
		if outline, err = algebra.ReadOutline(src); err != nil {
			return nil, err
		}
		return outline.Problem, nil
	})
	if err != nil || tree == nil {
		return outline, err
	}
	var text bytes.Buffer
	w := bufio.NewWriter(&text)
	if err := cmp.Or(algebra.Write(w, p), w.Flush()); err != nil {
		return nil, err
	}
	if outline, err = algebra.ReadOutline(src.With(text.Bytes())); err == nil {
		outline.Expanded = true
	}
	return outline, err
}

// WithParameters replaces the values of parameters in the text. It expands nothing.
func WithParameters(src *scan.Source, values map[string]string) ([]byte, error) {
	failure := &scan.FirstError{Source: src}
	tree := parse(failure)
	if failure.Err != nil {
		return nil, failure.Err
	}
	definitions := tree.findDefinitions()
	var changed []*statement
	for _, name := range slices.Sorted(maps.Keys(values)) {
		top, bottom, isFraction := strings.Cut(values[name], "/")
		_, isNumber := number.Parse(top)
		if isFraction && isNumber {
			_, isNumber = number.Parse(bottom)
		}
		switch list := definitions[name]; {
		case len(list) != 1 || !list[0].body.args[0].isSymbol() || !list[0].body.args[1].isNumeric() || list[0].body.args[1].op >= opList:
			return nil, &scan.Error{Code: scan.CodeInvalid, Message: scan.Quote(name) + " is not a parameter whose value is one number"}
		case !isNumber || strings.Trim(values[name], "0123456789+-./eE") != "":
			return nil, &scan.Error{Code: scan.CodeInvalid, Message: "the value " + scan.Quote(values[name]) + " is not a decimal or a fraction"}
		default:
			changed = append(changed, list[0])
		}
	}
	slices.SortFunc(changed, func(a, b *statement) int { return a.valueStart - b.valueStart })
	var text []byte
	done := 0
	for _, s := range changed {
		text, done = append(append(text, src.Text[done:s.valueStart]...), values[s.body.args[0].at.Text]...), s.valueEnd
	}
	return append(text, src.Text[done:]...), nil
}
