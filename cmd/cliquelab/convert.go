package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"cliquelab/solver/format"
)

type convertCommand struct {
	input
	To string `required:"" placeholder:"FORMAT" help:"The format to write: ${writable}."`
}

func (c *convertCommand) Validate() error {
	if c.To != "" && !slices.Contains(formatNames(writable), strings.ToLower(c.To)) {
		return fmt.Errorf("--to must be one of %s, not %q", strings.Join(formatNames(writable), ", "), c.To)
	}
	return nil
}

func (c *convertCommand) Run(ctx context.Context, streams console) error {
	problem, err := c.load(ctx, streams)
	if err != nil {
		return err
	}
	c.warn(streams, format.WriteWarnings(problem, c.To))
	err = format.Write(streams.out, problem, c.To)
	if bad, ok := errors.AsType[*format.Error](err); ok {
		return inputError(c.name() + ": " + printable(bad.Message))
	}
	return err
}

func readable(f format.Info) bool { return f.Reads }
func writable(f format.Info) bool { return f.Writes }

func formatNames(keep func(format.Info) bool) []string {
	var names []string
	for _, f := range format.Formats() {
		if keep(f) {
			names = append(names, f.Name)
		}
	}
	return names
}
