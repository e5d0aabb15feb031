package sketch

import (
	"cmp"
	"slices"
	"strings"
	"unicode/utf8"

	"cliquelab/solver/format"
)

// appendTerms writes terms after the objective's last, and leaves all that was there as it is.
// Several terms start a line of their own, unless the objective shares its line with what follows.
func (s *sketch) appendTerms(added terms, names speller) splice {
	summands := s.objective().Summands
	first, last := summands[0], summands[len(summands)-1]
	var pieces []string
	for _, p := range added.sorted() {
		pieces = append(pieces, names.term(p, added[p]))
	}
	indent := cmp.Or(strings.Repeat(" ", min(utf8.RuneCountInString(s.before(first.Start)), 10)), "  ")
	if i := slices.IndexFunc(summands[1:], func(later format.Summand) bool { return strings.TrimSpace(s.before(later.Start)) == "" }); i >= 0 {
		indent = s.indent(summands[i+1].Start)
	}
	rest, _, _ := strings.Cut(s.Text[last.End:], "\n")
	rest = strings.TrimRight(rest, "\r")
	gap := len(rest) - len(strings.TrimLeft(rest, " \t"))
	commented := gap < len(rest) && len(s.commentsIn(last.End+gap, last.End+gap+1)) > 0
	placeholder := len(summands) == 1 && s.text(last.Span) == "0"
	// A line that opens with a sign would be read as part of a constraint that follows on it, and a
	// "(2)" left at the end of a line as an equation's number.
	mayBreak := (gap == len(rest) || commented && !placeholder) && !endsInFactor().MatchString(s.text(last.Span))

	var text strings.Builder
	width := len(s.before(last.End))
	for i, piece := range pieces {
		ownLine := i == 0 && (commented || len(pieces) > 1)
		if mayBreak && (ownLine || width+len(piece) > lineWidth) && (i > 0 || !placeholder) {
			text.WriteString("\n" + indent + piece)
			width = len(indent) + len(piece)
		} else {
			text.WriteString(" " + piece)
			width += 1 + len(piece)
		}
	}
	switch {
	case placeholder:
		return s.replacement(last.Span, leading(text.String()[1:]))
	case commented && mayBreak:
		return insertion(last.End+len(rest), text.String())
	}
	end := s.replacement(format.Span{Start: last.End, End: last.End}, text.String())
	if strings.HasSuffix(end.text, text.String()+" ") {
		text.WriteString(" ")
	}
	return insertion(last.End, text.String())
}

// unlisted wraps an edit that only adds terms. A list of variables that the edit had to start is
// taken out again if the text names the same ones without it.
func unlisted(edit func(*sketch, Edit) error) func(*sketch, Edit) error {
	isList := func(st format.Statement) bool { return st.Declared["variables"] != nil }
	return func(s *sketch, e Edit) error {
		had := slices.ContainsFunc(s.Statements, isList)
		if err := edit(s, e); err != nil || had {
			return err
		}
		if i := slices.IndexFunc(s.Statements, isList); i >= 0 {
			return s.dropIfIdle(s.Statements[i])
		}
		return nil
	}
}

func (s *sketch) dropIfIdle(list format.Statement) error {
	text, names := s.Text, slices.Sorted(slices.Values(s.names()))
	if s.read(text[:list.Start]+strings.TrimPrefix(text[list.End:], "\n")) == nil && slices.Equal(slices.Sorted(slices.Values(s.names())), names) {
		return nil
	}
	return s.read(text)
}

// free lets variables be negative, by a last line that declares them so.
func (s *sketch) free(e Edit) error {
	line, err := s.freeLine(e, s.Text)
	if err != nil {
		return err
	}
	return s.commit([]splice{insertion(len(s.Text), line)}, s.names())
}

// freeLine is what to append to a text to free the nodes of an edit.
func (s *sketch) freeLine(e Edit, text string) (string, error) {
	var freed []int
	for _, label := range e.Nodes {
		v, err := s.variable(label)
		if err != nil {
			return "", err
		}
		freed = append(freed, v)
	}
	if len(freed) == 0 {
		return "", refuse("Name the variables to free in nodes.")
	}
	line := "free " + speller(s.names()).list(freed) + "\n"
	if !strings.HasSuffix(text, "\n") {
		line = "\n" + line
	}
	return line, nil
}

// freeAsWritten frees variables in a text with sums, which a new last line leaves as they are.
func (s *sketch) freeAsWritten(src Source, e Edit) (*Edited, error) {
	line, err := s.freeLine(e, src.Text)
	if err != nil {
		return nil, err
	}
	if err := s.read(src.Text + line); err != nil {
		return nil, err
	}
	return &Edited{Source{Filename: src.Filename, Text: src.Text + line}, s.added, s.notes}, nil
}
