// Package scan decodes a file, cuts it into tokens and numbers, and places its errors and warnings.
package scan

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"cliquelab/solver/format/internal/number"
)

// Source is decoded text, UTF-8 with "\n" ending its lines, and the warnings about it. Readers
// keep byte offsets, which Source turns into lines and columns.
type Source struct {
	Text     []byte
	Warnings []Warning
	unlisted int
	// guessed says that the code page was not known.
	guessed bool
	// newlines counts the line ends before the offset cursor, so that asking for lines in order
	// takes linear time in all.
	cursor, Newlines int
	// maxVariables is that of format.Options.
	maxVariables int
	// Exact, unless it is nil, asks for the numbers as rationals.
	Exact *number.Exact
	// Rounded says that a reading without Exact has lost something.
	Rounded bool
	// Weighted says that a graph's weights will be used.
	Weighted bool
	// Signs and Parameters are what a reader finds beside the problem.
	Signs      []Sign
	Parameters []Parameter
}

// Decode undoes what archivers and editors do to text. It neither changes data nor copies it
// if it is clean.
func Decode(data []byte, limit, variables int) (*Source, error) {
	data, err := unpack(data, limit)
	if err != nil {
		return nil, err
	}
	src := &Source{maxVariables: variables, Text: bytes.TrimPrefix(data, []byte("\uFEFF"))}
	if enc := encodingOf(src.Text); enc != nil {
		text, err := enc.NewDecoder().Bytes(src.Text)
		if err != nil {
			return nil, &Error{Code: CodeSyntax, Message: "the text cannot be decoded: " + err.Error()}
		}
		src.Text = text
	} else if !utf8.Valid(src.Text) {
		src.Text = fromWindows1252(src.Text)
		src.Warnings = []Warning{{Message: "bytes that are not UTF-8 were read as Windows-1252; if names look wrong, save the file as UTF-8"}}
		src.guessed = true
	}
	if bytes.IndexByte(src.Text, '\r') >= 0 {
		src.Text = bytes.ReplaceAll(src.Text, []byte("\r\n"), []byte("\n"))
		src.Text = bytes.ReplaceAll(src.Text, []byte("\r"), []byte("\n"))
	}
	src.Text = bytes.TrimRight(src.Text, "\x1a") // the end-of-file mark of DOS
	src.Text = unfence(src.Text)
	if bytes.IndexByte(src.Text, 0) >= 0 {
		return nil, &Error{Code: CodeUnknownFormat, Message: "the input is binary data, not text"}
	}
	return src, nil
}

// encodingOf returns nil unless the text is UTF-16. Without a byte-order mark, that shows in the
// zero bytes of its first two characters.
func encodingOf(data []byte) encoding.Encoding {
	zeros := func(at int) bool { return len(data) >= 4 && data[at] == 0 && data[at+2] == 0 }
	switch {
	case bytes.HasPrefix(data, []byte{0xFF, 0xFE}), zeros(1):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case bytes.HasPrefix(data, []byte{0xFE, 0xFF}), zeros(0):
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return nil
}

// fromWindows1252 converts only the bytes that are not UTF-8, so a stray one spoils nothing else.
func fromWindows1252(data []byte) []byte {
	text := make([]byte, 0, len(data))
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if size == 1 {
			r = charmap.Windows1252.DecodeByte(data[0])
		}
		text, data = utf8.AppendRune(text, r), data[size:]
	}
	return text
}

// unfence drops the Markdown fence around pasted text, and keeps the numbers of its lines.
func unfence(text []byte) []byte {
	const fence = "```"
	inside, ok := bytes.CutSuffix(bytes.TrimRight(text, " \t\n"), []byte("\n"+fence))
	if start := bytes.IndexByte(inside, '\n'); ok && start >= 0 && bytes.HasPrefix(inside, []byte(fence)) {
		return inside[start:]
	}
	return text
}

// Line returns the line of a byte offset, from 1.
func (s *Source) Line(offset int) int {
	if offset >= s.cursor {
		s.Newlines += bytes.Count(s.Text[s.cursor:offset], []byte("\n"))
	} else {
		s.Newlines -= bytes.Count(s.Text[offset:s.cursor], []byte("\n"))
	}
	s.cursor = offset
	return s.Newlines + 1
}

// Errorf returns an [*Error] at a byte offset.
func (s *Source) Errorf(offset int, code, format string, args ...any) error {
	start := bytes.LastIndexByte(s.Text[:offset], '\n') + 1
	message := fmt.Sprintf(format, args...)
	if line, _, _ := bytes.Cut(s.Text[start:], []byte("\n")); s.guessed && utf8.RuneCount(line) < len(line) {
		message += " (the file's code page was guessed: save it as UTF-8)"
	}
	line, column := s.place(offset)
	return &Error{Code: code, Message: message, Line: line, Column: column}
}

func (s *Source) place(offset int) (line, column int) {
	return s.Line(offset), utf8.RuneCount(s.Text[bytes.LastIndexByte(s.Text[:offset], '\n')+1:offset]) + 1
}

// Column counts the characters before an offset on its line, giving up beyond any indentation in use.
func (s *Source) Column(offset int) int {
	before := s.Text[max(0, offset-MaxNameLength):offset]
	return utf8.RuneCount(before[bytes.LastIndexByte(before, '\n')+1:])
}

// Fork returns a copy for an attempt that may fail, and must then leave nothing behind.
func (s *Source) Fork() *Source {
	fork := *s
	fork.Warnings = slices.Clone(s.Warnings)
	return &fork
}

// With returns a source for another text, under the same limits.
func (s *Source) With(text []byte) *Source { return &Source{Text: text, maxVariables: s.maxVariables} }

// Float rounds a number of the finished model.
func (s *Source) Float(n number.Number) float64 {
	s.Rounded = s.Rounded || !n.Plain()
	return n.Float
}

// Warnf adds a warning at a byte offset.
func (s *Source) Warnf(offset int, format string, args ...any) {
	if len(s.Warnings) >= MaxWarnings {
		s.unlisted++
		return
	}
	s.Warnings = append(s.Warnings, Warning{Line: s.Line(offset), Message: fmt.Sprintf(format, args...)})
}

// Notef adds a warning about the whole file.
func (s *Source) Notef(format string, args ...any) {
	s.Warnings = append(s.Warnings, Warning{Message: fmt.Sprintf(format, args...)})
}

// AllWarnings lists the warnings by line, and counts those beyond the limit.
func (s *Source) AllWarnings() []Warning {
	slices.SortStableFunc(s.Warnings, func(a, b Warning) int { return cmp.Compare(a.Line, b.Line) })
	if s.unlisted == 0 {
		return s.Warnings
	}
	return append(s.Warnings, Warning{Message: fmt.Sprintf("%d more warnings are not listed", s.unlisted)})
}

// FirstError lets a parser run without checking every call: after the first failure its scanner
// reports the end of the input, and later failures are ignored.
type FirstError struct {
	*Source
	Err error
}

// Failf records an error at a byte offset, unless there is one already.
func (f *FirstError) Failf(offset int, code, format string, args ...any) {
	if f.Err == nil {
		f.Err = f.Errorf(offset, code, format, args...)
	}
}

// RefuseDecimalComma fails if a number runs on as in 0,5 or 1,000.
func (f *FirstError) RefuseDecimalComma(t Token) {
	if rest := f.Text[t.End:]; len(rest) > 1 && rest[0] == ',' && t.Kind == TokenNumber && IsDigit(rest[1]) {
		f.Failf(t.Start, CodeSyntax, "a comma in a number could mark decimals or thousands: write 0.5 or 1000")
	}
}
