package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"

	"cliquelab/cmd/internal/family"
	"cliquelab/solver/format"
)

type generateCommand struct {
	Family   string  `arg:"" help:"small (indefinite cliques of 3 or 4 nodes), mixed (with convex and LP cliques of up to 10), large (indefinite, 5 to 10) or coupled (3 or 4, under one constraint over all), in the paper's form. Ordinary models, with linear terms and bounds: box, binary, budget (a limit on each clique's sum), switch (binaries that hold neighbours at 0), ball (a limit on each sum of squares) or band (triangles that meet in two variables)."`
	Cliques  int     `arg:"" help:"How many cliques."`
	SeedArg  *uint64 `arg:"" optional:"" name:"seed" help:"The same as --seed."`
	ShapeArg *string `arg:"" optional:"" name:"shape" help:"The same as --shape."`
	Seed     *uint64 `placeholder:"N" help:"A seed always gives the same problem; 1 by default."`
	Shape    *string `placeholder:"SHAPE" help:"How the cliques hang together: tree (the default), path or star."`
	To       string  `placeholder:"FORMAT" help:"The format to write, by default json or, for an ordinary model, lp: ${writable}."`
}

func (c *generateCommand) Validate() error {
	if differ(c.Seed, c.SeedArg) {
		return fmt.Errorf("the seed is given twice, as %d and as %d", *c.SeedArg, *c.Seed)
	}
	if differ(c.Shape, c.ShapeArg) {
		return fmt.Errorf("the shape is given twice, as %q and as %q", *c.ShapeArg, *c.Shape)
	}
	return (&convertCommand{To: cmp.Or(c.To, "json")}).Validate()
}

func differ[T comparable](a, b *T) bool { return a != nil && b != nil && *a != *b }

func (c *generateCommand) Run(ctx context.Context, streams console) error {
	problem, err := family.Generate(family.Spec{
		Family:  c.Family,
		Cliques: c.Cliques,
		Seed:    *cmp.Or(c.Seed, c.SeedArg, new(uint64(1))),
		Shape:   *cmp.Or(c.Shape, c.ShapeArg, new("tree")),
	})
	if err != nil {
		return inputError("cliquelab: generate: " + err.Error())
	}
	// JSON holds the lifted form, in which the slacks have become variables.
	if c.To == "" && problem.Lifted() {
		c.To = "lp"
	}
	out := &meteredWriter{to: streams.out, cancelled: ctx.Err}
	err = format.Write(out, problem, cmp.Or(c.To, "json"))
	if bad, ok := errors.AsType[*format.Error](err); ok {
		return inputError("cliquelab: generate: " + printable(bad.Message))
	}
	if out.written > format.MaxBytes {
		fmt.Fprintf(streams.err, "cliquelab: warning: the file has %d MiB, and cliquelab reads at most %d\n", out.written>>20, format.MaxBytes>>20)
	}
	return err
}

// meteredWriter counts bytes, and fails once the command is interrupted.
type meteredWriter struct {
	to        io.Writer
	cancelled func() error
	written   int64
}

func (w *meteredWriter) Write(data []byte) (int, error) {
	if err := w.cancelled(); err != nil {
		return 0, err
	}
	n, err := w.to.Write(data)
	w.written += int64(n)
	return n, err
}
