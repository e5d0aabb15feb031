package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"runtime"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"cliquelab/solver/format"
	"cliquelab/solver/qop"
)

// input is the part of a command line that names a problem.
type input struct {
	File     string `arg:"" help:"The problem's file, or - for standard input."`
	Format   string `placeholder:"NAME" help:"Read the file in this format, whatever its name and content suggest: ${readable}."`
	Problem  string `placeholder:"NAME" help:"What to ask of a graph (max-clique, stable-set, max-cut), or the feasible set of a bare matrix (simplex, box, binary)."`
	Maximize bool   `help:"Maximise x'Qx for a bare matrix Q; it is minimised otherwise."`
}

func (in input) name() string {
	if in.File == "-" {
		return "<stdin>"
	}
	return printable(in.File)
}

// load reads the problem and prints its warnings.
func (in input) load(ctx context.Context, streams console) (*qop.Problem, error) {
	file, _, err := in.loadWithin(ctx, streams, 0)
	if err != nil {
		return nil, err
	}
	return file.document.Problem, nil
}

// opened is a file with what was read from it, and how.
type opened struct {
	data     []byte
	options  format.Options
	document *format.Document
}

// readingGrace is how long reading may go on past a time limit, which then leaves the solve only its own grace.
const readingGrace = 500 * time.Millisecond

// unreadError says that the time limit ended during the reading.
type unreadError string

func (e unreadError) Error() string { return string(e) }

// loadWithin is load under a time limit, or none if that is 0, and returns what is left of it. The wait for
// a terminal or a pipe does not count.
func (in input) loadWithin(ctx context.Context, streams console, limit time.Duration) (*opened, time.Duration, error) {
	data, err := in.bytes(ctx, streams.in)
	if bad, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, 0, inputError(fmt.Sprintf("%s: %v", in.name(), bad.Err))
	}
	if err != nil {
		return nil, 0, err
	}
	options, start := format.Options{Format: in.Format, Problem: in.Problem, Maximize: in.Maximize}, time.Now()
	if in.File != "-" {
		options.Filename = in.File
	}
	if limit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeoutCause(ctx, limit+readingGrace, unreadError(fmt.Sprintf("the time limit of %v ended before %s was read", limit, in.name())))
		defer cancel()
	}
	document, err := aside(ctx, func() (*format.Document, error) { return format.Read(data, options) })
	if bad, ok := errors.AsType[*format.Error](err); ok {
		return nil, 0, in.explain(bad, data)
	}
	if err != nil {
		return nil, 0, err
	}
	if in.warn(streams, document.Warnings); limit > 0 {
		limit = max(limit-time.Since(start), time.Nanosecond)
	}
	return &opened{data, options, document}, limit, nil
}

func (in input) warn(streams console, warnings []format.Warning) {
	for _, warning := range warnings {
		fmt.Fprintf(streams.err, "%s: warning: %s\n", in.place(warning.Line, 0), printable(warning.Message))
	}
}

// explain words a fault of the file, with the flags that would settle it or the line that holds it.
func (in input) explain(bad *format.Error, data []byte) inputError {
	message := in.place(bad.Line, bad.Column) + ": " + printable(bad.Message)
	if len(bad.Choices) > 0 {
		return inputError(message + "\nAdd one of: --problem " + strings.Join(bad.Choices, ", --problem "))
	}
	if text, err := format.Text(data); err == nil {
		message += excerpt(string(text), bad.Line, bad.Column)
	}
	return inputError(message)
}

// read stops one byte past the limit, which is enough for format.Read to refuse the input.
func (in input) read(source io.Reader) ([]byte, error) {
	if in.File != "-" {
		file, err := os.Open(in.File)
		if err != nil {
			return nil, err
		}
		defer file.Close()
		if data, ok := readInPieces(file); ok {
			return data, nil
		}
		source = file
	}
	return io.ReadAll(io.LimitReader(source, format.MaxBytes+1))
}

// readInPieces reads a regular file on all processors. It reports false for any other, and for one
// whose size is not what it was said to be.
func readInPieces(file *os.File) ([]byte, bool) {
	info, err := file.Stat()
	if err != nil || !info.Mode().IsRegular() || info.Size() > format.MaxBytes {
		return nil, false
	}
	data := make([]byte, info.Size()+1) // The spare byte shows that the file ends.
	var total atomic.Int64
	var readers sync.WaitGroup
	piece := max(1<<20, len(data)/runtime.GOMAXPROCS(0)+1)
	read := func(from int) {
		n, _ := file.ReadAt(data[from:min(from+piece, len(data))], int64(from)) // A failure shows in the total.
		total.Add(int64(n))
	}
	for from := piece; from < len(data); from += piece {
		readers.Go(func() { read(from) })
	}
	read(0)
	readers.Wait()
	return data[:info.Size()], total.Load() == info.Size() && info.Size() > 0
}

// bytes reads aside, so that Ctrl-C also ends a wait for a terminal or a pipe.
func (in input) bytes(ctx context.Context, stdin io.Reader) ([]byte, error) {
	return aside(ctx, func() ([]byte, error) { return in.read(stdin) })
}

// aside gives up on work that cannot be cancelled once ctx ends. The process is then about to exit.
func aside[T any](ctx context.Context, work func() (T, error)) (T, error) {
	var value, none T
	done := make(chan error, 1)
	go func() {
		var err error
		value, err = work()
		done <- err
	}()
	select {
	case err := <-done:
		return value, err
	case <-ctx.Done():
		if errors.Is(ctx.Err(), context.DeadlineExceeded) {
			return none, context.Cause(ctx)
		}
		return none, ctx.Err()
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
