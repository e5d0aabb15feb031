package format

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

// source is decoded text, UTF-8 with "\n" ending its lines, and the warnings about it. Readers
// keep byte offsets, which source turns into lines and columns.
type source struct {
	text     []byte
	warnings []Warning
	unlisted int
	// guessed says that the code page was not known.
	guessed bool
	// newlines counts the line ends before the offset cursor, so that asking for lines in order
	// takes linear time in all.
	cursor, newlines int
	// maxVariables is that of [Options].
	maxVariables int
}

func decode(data []byte) (*source, error) { return decodeWithin(data, MaxBytes) }

// decodeWithin undoes what archivers and editors do to text. It neither changes data nor copies it
// if it is clean.
func decodeWithin(data []byte, limit int) (*source, error) {
	data, err := unpack(data, limit)
	if err != nil {
		return nil, err
	}
	src := &source{text: bytes.TrimPrefix(data, []byte("\uFEFF"))}
	if enc := encodingOf(src.text); enc != nil {
		text, err := enc.NewDecoder().Bytes(src.text)
		if err != nil {
			return nil, &Error{Code: CodeSyntax, Message: "the text cannot be decoded: " + err.Error()}
		}
		src.text = text
	} else if !utf8.Valid(src.text) {
		src.text = fromWindows1252(src.text)
		src.warnings = []Warning{{Message: "bytes that are not UTF-8 were read as Windows-1252; if names look wrong, save the file as UTF-8"}}
		src.guessed = true
	}
	if bytes.IndexByte(src.text, '\r') >= 0 {
		src.text = bytes.ReplaceAll(src.text, []byte("\r\n"), []byte("\n"))
		src.text = bytes.ReplaceAll(src.text, []byte("\r"), []byte("\n"))
	}
	src.text = bytes.TrimRight(src.text, "\x1a") // the end-of-file mark of DOS
	src.text = unfence(src.text)
	if bytes.IndexByte(src.text, 0) >= 0 {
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

// line returns the line of a byte offset, from 1.
func (s *source) line(offset int) int {
	if offset >= s.cursor {
		s.newlines += bytes.Count(s.text[s.cursor:offset], []byte("\n"))
	} else {
		s.newlines -= bytes.Count(s.text[offset:s.cursor], []byte("\n"))
	}
	s.cursor = offset
	return s.newlines + 1
}

// errorf returns an [*Error] at a byte offset.
func (s *source) errorf(offset int, code, format string, args ...any) error {
	start := bytes.LastIndexByte(s.text[:offset], '\n') + 1
	message := fmt.Sprintf(format, args...)
	if line, _, _ := bytes.Cut(s.text[start:], []byte("\n")); s.guessed && utf8.RuneCount(line) < len(line) {
		message += " (the file's code page was guessed: save it as UTF-8)"
	}
	return &Error{Code: code, Message: message, Line: s.line(offset), Column: utf8.RuneCount(s.text[start:offset]) + 1}
}

// warnf adds a warning at a byte offset.
func (s *source) warnf(offset int, format string, args ...any) {
	if len(s.warnings) >= maxWarnings {
		s.unlisted++
		return
	}
	s.warnings = append(s.warnings, Warning{Line: s.line(offset), Message: fmt.Sprintf(format, args...)})
}

// notef adds a warning about the whole file.
func (s *source) notef(format string, args ...any) {
	s.warnings = append(s.warnings, Warning{Message: fmt.Sprintf(format, args...)})
}

func (s *source) allWarnings() []Warning {
	slices.SortStableFunc(s.warnings, func(a, b Warning) int { return cmp.Compare(a.Line, b.Line) })
	if s.unlisted == 0 {
		return s.warnings
	}
	return append(s.warnings, Warning{Message: fmt.Sprintf("%d more warnings are not listed", s.unlisted)})
}

// firstError lets a parser run without checking every call: after the first failure its scanner
// reports the end of the input, and later failures are ignored.
type firstError struct {
	*source
	err error
}

func (f *firstError) failf(offset int, code, format string, args ...any) {
	if f.err == nil {
		f.err = f.errorf(offset, code, format, args...)
	}
}
