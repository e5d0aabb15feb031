package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
	"unicode"

	"cliquelab/solver/format"
	"cliquelab/solver/qop"
)

// input is the part of a command line that names a problem.
type input struct {
	File   string `arg:"" help:"The problem's file, or - for standard input."`
	Format string `placeholder:"NAME" help:"Read the file in this format, whatever its name and content suggest."`
}

func (in input) name() string {
	if in.File == "-" {
		return "<stdin>"
	}
	return printable(in.File)
}

// load reads the problem and prints its warnings.
func (in input) load(ctx context.Context, streams console) (*qop.Problem, error) {
	data, err := in.bytes(ctx, streams.in)
	if bad, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, inputError(fmt.Sprintf("%s: %v", in.name(), bad.Err))
	}
	if err != nil {
		return nil, err
	}
	options := format.Options{Format: in.Format}
	if in.File != "-" {
		options.Filename = in.File
	}
	document, err := format.Read(data, options)
	if bad, ok := errors.AsType[*format.Error](err); ok {
		return nil, inputError(in.place(bad.Line, bad.Column) + ": " + printable(bad.Message) + excerpt(string(data), bad.Line, bad.Column))
	}
	if err != nil {
		return nil, err
	}
	for _, warning := range document.Warnings {
		fmt.Fprintf(streams.err, "%s: warning: %s\n", in.place(warning.Line, 0), printable(warning.Message))
	}
	return document.Problem, nil
}

// bytes reads aside, so that Ctrl-C also ends a wait for a terminal or a pipe.
func (in input) bytes(ctx context.Context, stdin io.Reader) ([]byte, error) {
	var data []byte
	done := make(chan error, 1)
	go func() {
		var err error
		if in.File == "-" {
			data, err = io.ReadAll(stdin)
		} else {
			data, err = os.ReadFile(in.File)
		}
		done <- err
	}()
	select {
	case err := <-done:
		return data, err
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

// place is FILE:line:column, as far as those are known.
func (in input) place(line, column int) string {
	switch {
	case line <= 0:
		return in.name()
	case column <= 0:
		return fmt.Sprintf("%s:%d", in.name(), line)
	}
	return fmt.Sprintf("%s:%d:%d", in.name(), line, column)
}

// excerpt quotes a line, or of a long one the part near the column, with a caret under the column.
func excerpt(text string, line, column int) string {
	const before, width = 50, 72
	if strings.Contains(text, "\x00") {
		return "" // UTF-16, whose bytes would not line up with the column.
	}
	text = strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(strings.TrimPrefix(text, "\ufeff"))
	lines := strings.Split(text, "\n")
	if line < 1 || line > len(lines) || strings.TrimSpace(lines[line-1]) == "" {
		return ""
	}
	runes := []rune(printable(lines[line-1]))
	caret := min(max(column-1, 0), len(runes))
	if len(runes) > width && caret > before {
		runes, caret = append([]rune("..."), runes[caret-before:]...), before+3
	}
	if len(runes) > width {
		runes = append(runes[:width], []rune("...")...)
	}
	quote := fmt.Sprintf("\n%7d | %s", line, string(runes))
	if column > 0 {
		quote += fmt.Sprintf("\n%7s | %*s^", "", caret, "")
	}
	return quote
}

// printable puts a space for each character that would steer the terminal.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsGraphic(r) {
			return r
		}
		return ' '
	}, text)
}
