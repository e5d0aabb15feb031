package main

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"slices"

	"cliquelab/server"
	"cliquelab/solver"
)

const (
	// A page tells each clique's working for so many cliques, as the workbench does, and only the values of more.
	mostDetailed = 50
	// Up to these sizes a page gets a certificate unasked, as the workbench's answer does.
	mostProvedCliques, mostProvedNodes = 100, 20
)

// record has a solve keep its events for a page.
func record(options *solver.Options, file *opened) *server.Solved {
	page := &server.Solved{Data: file.data, Reading: file.options, Document: file.document}
	options.Detailed = func(_, cliques int) bool { return cliques <= mostDetailed }
	options.OnEvent = func(event solver.Event) {
		// A search's progress is no step.
		if event.Type != solver.EventProgress {
			page.Events = append(page.Events, event)
		}
	}
	return page
}

func sameFile(a, b string) bool {
	first, errFirst := os.Stat(a)
	second, errSecond := os.Stat(b)
	return errFirst == nil && errSecond == nil && os.SameFile(first, second)
}

func quicklyProved(result *solver.Result) bool {
	large := func(clique solver.CliqueResult) bool { return len(clique.Nodes) > mostProvedNodes }
	return !result.Stopped && len(result.Cliques) <= mostProvedCliques && !slices.ContainsFunc(result.Cliques, large)
}

// writePage writes the page to keep. It goes without a certificate if none can be made.
func (c *solveCommand) writePage(ctx context.Context, page server.Solved, result *solver.Result) error {
	if c.Certificate == "" && quicklyProved(result) {
		options := solver.Options{TimeLimit: c.TimeLimit, Stop: ctx.Done()}
		if proof, err := solver.Certify(context.WithoutCancel(ctx), page.Document.Problem, result, options); err == nil {
			page.Certificate = proof
		}
	}
	var html bytes.Buffer
	if err := server.WritePage(ctx, &html, page); err != nil {
		return err
	}
	if err := os.WriteFile(c.HTML, html.Bytes(), 0o666); err != nil { //nolint:gosec // The umask decides, as for any output.
		return fmt.Errorf("writing the page: %w", err)
	}
	return nil
}
