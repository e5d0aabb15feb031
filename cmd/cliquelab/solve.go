package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"time"

	"cliquelab/server"
	"cliquelab/solver"
	"cliquelab/solver/certificate"
	"cliquelab/solver/qop"
)

type solveCommand struct {
	input
	JSON        bool          `xor:"output" help:"Print the whole result as JSON, with every digit."`
	CSV         bool          `xor:"output" help:"Print the values and the point as CSV, with every digit."`
	TimeLimit   time.Duration `default:"20s" help:"Stop after this long with what is known; 0 for no limit."`
	Threads     int           `placeholder:"N" help:"Threads to use; by default one for each processor."`
	CrossCheck  bool          `help:"Compute the QOP, CPP and DNN values each by its own means, even where a theorem makes them equal."`
	Certificate string        `placeholder:"OUT" help:"Also write a proof that 'cliquelab verify' checks in exact arithmetic. Making it has a time limit of its own."`
	HTML        string        `placeholder:"OUT" help:"Also write one HTML file with the problem, its drawing, every step and the answer. It needs no server."`
}

func (c *solveCommand) Validate() error {
	if c.TimeLimit < 0 || c.Threads < 0 {
		return errors.New("--time-limit and --threads cannot be negative")
	}
	if c.HTML != "" && (c.HTML == c.Certificate || sameFile(c.HTML, c.File)) {
		return errors.New("--html needs a file of its own")
	}
	return nil
}

func (c *solveCommand) Run(ctx context.Context, streams console) error {
	defer tuneRuntime(c.Threads)()
	defer delayCollection()()
	file, left, err := c.loadWithin(ctx, streams, c.TimeLimit)
	if late, ok := errors.AsType[unreadError](err); ok {
		return errors.Join(c.clearCertificate(), c.printUnread(streams, late))
	}
	if err != nil {
		return err
	}
	if err := c.clearCertificate(); err != nil {
		return err
	}
	options := solver.Options{Threads: c.Threads, TimeLimit: left, CrossCheck: c.CrossCheck, Stop: ctx.Done()}
	problem := file.document.Problem
	var page *server.Solved
	if c.HTML != "" {
		page = record(&options, file)
	}
	stopBar := func() {}
	if width := terminalWidth(streams.err); width > 0 {
		line := startProgress(streams.err, width)
		options.OnProgress, options.OnSearch, stopBar = line.solved, line.searched, line.stop
	}
	// An interrupt asks for the best so far, so it must not cancel the run.
	result, err := solver.Solve(context.WithoutCancel(ctx), problem, options)
	stopBar()
	if err != nil {
		return err
	}
	if err := c.print(streams, problem, result); err != nil {
		return err
	}
	var proof *certificate.Certificate
	if c.Certificate != "" {
		if proof, err = c.certify(ctx, streams, problem, result); err != nil {
			return err
		}
	}
	if page == nil {
		return nil
	}
	page.Certificate = proof
	return c.writePage(ctx, *page, result)
}

// printUnread gives the result of a run that never began.
func (c *solveCommand) printUnread(streams console, cause unreadError) error {
	none := solver.Value(math.NaN())
	result := &solver.Result{
		Version: 1, Status: solver.Unknown, Equivalence: solver.Undecided, Stopped: true, Cliques: []solver.CliqueResult{},
		Objective: none, Bound: none, DNN: none, CPP: solver.Interval{Lower: none, Upper: none}, Residual: none,
		Message: fmt.Sprintf("The answer is unknown, because %v.", cause),
	}
	if c.JSON || c.CSV {
		return c.print(streams, nil, result)
	}
	_, err := fmt.Fprintln(streams.out, result.Message)
	return err
}

// clearCertificate removes an older certificate, so that a failed attempt cannot leave it looking new.
// A link is kept and its file emptied, and a device is left alone.
func (c *solveCommand) clearCertificate() error {
	old, err := os.Stat(c.Certificate)
	if err != nil || !old.Mode().IsRegular() {
		return nil //nolint:nilerr // There is nothing to remove, and writing will report any fault.
	}
	if source, err := os.Stat(c.File); err == nil && os.SameFile(source, old) {
		return inputError("--certificate names the problem's own file")
	}
	if link, _ := os.Lstat(c.Certificate); link != nil && link.Mode().IsRegular() && os.Remove(c.Certificate) == nil {
		return nil
	}
	if err := os.Truncate(c.Certificate, 0); err != nil {
		return fmt.Errorf("removing the older certificate: %w", err)
	}
	return nil
}

// certify writes the certificate, and returns it. That none can be made is no failure of the command.
func (c *solveCommand) certify(ctx context.Context, streams console, problem *qop.Problem, result *solver.Result) (*certificate.Certificate, error) {
	proof, err := solver.Certify(context.WithoutCancel(ctx), problem, result, solver.Options{TimeLimit: c.TimeLimit, Stop: ctx.Done()})
	if err != nil {
		_, err = fmt.Fprintf(streams.err, "No certificate was written to %s: %v.\n", c.Certificate, err)
		return nil, err
	}
	data, err := json.Marshal(proof)
	if err != nil {
		return nil, err
	}
	if err := os.WriteFile(c.Certificate, append(data, '\n'), 0o666); err != nil { //nolint:gosec // The umask decides, as for any output.
		return nil, fmt.Errorf("writing the certificate: %w", err)
	}
	return proof, nil
}

func (c *solveCommand) print(streams console, problem *qop.Problem, result *solver.Result) error {
	if c.CSV {
		return result.WriteCSV(streams.out)
	}
	if c.JSON {
		return result.WriteJSON(streams.out)
	}
	_, err := io.WriteString(streams.out, report(c.name(), problem, result))
	return err
}
