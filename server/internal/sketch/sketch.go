// Package sketch edits a problem's text as if it were a drawing, and explains its graph.
//
// The text is the one source of truth. An edit replaces the spans that it must, and the text is
// read again before the next, so comments, order and spelling survive everywhere else.
package sketch

import (
	"cmp"
	"context"
	"fmt"
	"path"
	"slices"
	"strconv"
	"strings"

	"cliquelab/server/internal/graphfile"
	"cliquelab/solver/format"
	"cliquelab/solver/qop"
)

const (
	// one stands for the constant wherever a variable's index is expected.
	one = -1
	// mostBytesRead bounds the text that one request may have read again.
	mostBytesRead = 64 << 20
	mostNewEdges  = 20_000
	// codeWouldExpand refuses an edit that needs [Source.Expand].
	codeWouldExpand = "would_expand"
)

// Source is a problem as the editor holds it.
type Source struct {
	Filename string `json:"filename"`
	Text     string `json:"text"`
	// Problem and Maximize pose a graph or a bare matrix. An edit makes algebra, which needs neither.
	Problem  string `json:"problem,omitempty"`
	Maximize bool   `json:"maximize,omitempty"`
	// Expand allows an edit to write the text's sums, parameters, matrices and TeX out term by term.
	Expand bool `json:"expand,omitempty"`
	// MaxVariables is the [format.Options.MaxVariables] of every reading.
	MaxVariables int `json:"-"`
}

// Edited is the outcome of [Apply].
type Edited struct {
	Source
	Added []string `json:"added"`
	Notes []string `json:"notes"`
}

// sketch is an algebra text with what has been read from it.
type sketch struct {
	*format.Outline
	ctx   context.Context
	model *qop.Model
	// shown is the problem that the page draws. It differs from Problem for a converted file
	// that has not been edited yet.
	shown     *qop.Problem
	converted bool
	drawn     *drawing
	variables map[string]int
	bytesRead int
	limits    format.Options

	added, notes []string
}

func refuse(message string, args ...any) error {
	return &format.Error{Code: format.CodeInvalid, Message: fmt.Sprintf(message, args...)}
}

func tooLarge(message string, args ...any) error {
	return &format.Error{Code: format.CodeTooLarge, Message: fmt.Sprintf(message, args...)}
}

func open(ctx context.Context, src Source) (*sketch, error) {
	s := &sketch{ctx: ctx, limits: format.Options{MaxVariables: src.MaxVariables}, added: []string{}, notes: []string{}}
	document, err := graphfile.Read([]byte(src.Text), format.Options{
		Filename: src.Filename, Problem: src.Problem, Maximize: src.Maximize, MaxVariables: src.MaxVariables,
	})
	switch {
	case err != nil:
		// Blanks and comments alone are an empty sketch.
		if s.read(src.Text) != nil || len(s.model.Variables) > 0 {
			return nil, err
		}
		return s, nil
	case document.Format == "qop":
		return s, s.read(src.Text)
	}
	var text strings.Builder
	if err := format.Write(&text, document.Problem, "qop"); err != nil {
		return nil, err
	}
	if err := s.read(text.String()); err != nil {
		return nil, err
	}
	s.shown, s.converted = document.Problem, true
	s.note("The %s file was rewritten as algebra, so that it can be edited. Only the problem itself was carried over.", strings.ToUpper(document.Format))
	return s, nil
}

func (s *sketch) read(text string) error {
	if err := s.ctx.Err(); err != nil {
		return err
	}
	if s.bytesRead += len(text); s.bytesRead > mostBytesRead {
		return tooLarge("These are too many edits for a text of this size: send fewer at a time.")
	}
	outline, err := format.ReadOutline([]byte(text), s.limits)
	if err != nil {
		return err
	}
	s.Outline, s.model, s.shown, s.drawn = outline, outline.Problem.Model(), outline.Problem, nil
	s.variables = make(map[string]int, len(s.model.Variables))
	for v, variable := range s.model.Variables {
		s.variables[variable.Name] = v
	}
	return nil
}

func (s *sketch) note(sentence string, args ...any) {
	if text := fmt.Sprintf(sentence, args...); !slices.Contains(s.notes, text) {
		s.notes = append(s.notes, text)
	}
}

// Apply makes the edits in order. If one fails, none is made.
func Apply(ctx context.Context, src Source, edits []Edit) (*Edited, error) {
	if len(edits) == 0 {
		if _, err := open(ctx, src); err != nil {
			return nil, err
		}
		return &Edited{src, []string{}, []string{}}, nil
	}
	if len(edits) == 1 && edits[0].Op == "free" {
		if s, err := open(ctx, src); err == nil && s.Expanded {
			return s.freeAsWritten(src, edits[0])
		}
	}
	return rewrite(ctx, src, func(s *sketch) error {
		for _, edit := range edits {
			if err := s.apply(edit); err != nil {
				return err
			}
		}
		return nil
	})
}

// rewrite hands change a sketch that has an objective, and returns what it leaves.
func rewrite(ctx context.Context, src Source, change func(*sketch) error) (*Edited, error) {
	s, err := open(ctx, src)
	if err != nil {
		return nil, err
	}
	if s.Expanded {
		if !src.Expand {
			return nil, &format.Error{Code: codeWouldExpand, Message: "This edit would write the text's sums, parameters, matrices or TeX out term by term. To keep them, edit the text instead."}
		}
		s.note("The text was written out term by term. Undo brings it back.")
	}
	if s.objective() == nil {
		if err := s.read(strings.TrimLeft(strings.TrimRight(s.Text, "\n")+"\nminimize 0\n", "\n")); err != nil {
			return nil, err
		}
	}
	if err := change(s); err != nil {
		return nil, err
	}
	name := cmp.Or(strings.TrimSuffix(src.Filename, path.Ext(src.Filename)), "sketch") + ".qop"
	return &Edited{Source{Filename: name, Text: s.Text}, s.added, s.notes}, nil
}

func (s *sketch) name(v int) string {
	if v == one {
		return "1"
	}
	return s.model.Variables[v].Name
}

func (s *sketch) names() []string {
	names := make([]string, len(s.model.Variables))
	for v := range names {
		names[v] = s.name(v)
	}
	return names
}

// find returns the variable that a label, a name or "$k" stands for. slack is set for a node that
// lifting added.
func (s *sketch) find(label string) (v int, slack bool, err error) {
	if k, err := strconv.Atoi(strings.TrimPrefix(label, "$")); err == nil && label[0] == '$' && 0 <= k && k < len(s.added) {
		label = s.added[k]
	}
	if label == "1" {
		return one, false, nil
	}
	if v, ok := s.variables[label]; ok {
		return v, false, nil
	}
	for node := range s.shown.N {
		if s.shown.Node(node).Label == label {
			v := s.shown.VariableOf(node)
			return v, v < 0 && node > 0, nil
		}
	}
	return 0, false, refuse("There is no node called %q.", label)
}

// resolve finds the variables behind labels, and drops repeats. It passes over slacks or refuses them.
func (s *sketch) resolve(labels []string, skipSlacks bool) ([]int, error) {
	var found []int
	seen := map[int]bool{}
	for _, label := range labels {
		v, slack, err := s.find(label)
		switch {
		case err != nil:
			return nil, err
		case slack && !skipSlacks:
			return nil, refuse("%s is the slack of an inequality or a bound, not a variable of yours. Change that constraint instead.", label)
		case !slack && !seen[v]:
			found, seen[v] = append(found, v), true
		}
	}
	return found, nil
}

func (s *sketch) variable(label string) (int, error) {
	found, err := s.resolve([]string{label}, false)
	if err != nil {
		return 0, err
	}
	if found[0] == one {
		return 0, refuse("The constant 1 belongs to every problem: it cannot be changed or deleted.")
	}
	return found[0], nil
}
