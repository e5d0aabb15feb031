package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strings"

	"cliquelab/solver/certificate"
)

type verifyCommand struct {
	input
	Certificate string `arg:"" help:"The certificate's file, as solve --certificate writes it, or - for standard input."`
	JSON        bool   `help:"Print what is proved as JSON, with exact fractions."`
}

func (c *verifyCommand) Validate() error {
	if c.File == "-" && c.Certificate == "-" {
		return errors.New("the problem and the certificate cannot both come from standard input")
	}
	return nil
}

func (c *verifyCommand) Run(ctx context.Context, streams console) error {
	problem, err := c.load(ctx, streams)
	if err != nil {
		return err
	}
	source := input{File: c.Certificate}
	data, err := source.bytes(ctx, streams.in)
	if bad, ok := errors.AsType[*fs.PathError](err); ok {
		return inputError(fmt.Sprintf("%s: %v", source.name(), bad.Err))
	}
	if err != nil {
		return err
	}
	proof, err := certificate.Read(data)
	if err != nil {
		return fmt.Errorf("%s: %s", source.name(), printable(err.Error()))
	}
	proved, err := certificate.Verify(ctx, problem, proof)
	if err != nil {
		return fmt.Errorf("%s does not hold for %s: %w", source.name(), c.name(), err)
	}
	if c.JSON {
		return json.NewEncoder(streams.out).Encode(proved)
	}
	_, err = io.WriteString(streams.out, verdict(c.name(), problem.Maximize(), proved))
	return err
}

// verdict words what a certificate has proved.
func verdict(name string, maximize bool, r *certificate.Report) string {
	var b strings.Builder
	line := func(label, format string, args ...any) {
		fmt.Fprintf(&b, "  %-8s %s\n", label, fmt.Sprintf(format, args...))
	}
	fmt.Fprintf(&b, "%s: the certificate holds, in exact arithmetic.\n\n", name)
	value := "minimum"
	if maximize {
		value = "maximum"
	}
	width, closed := r.Width()
	switch {
	case r.Infeasible:
		line("Proved", "the problem is infeasible")
	case r.Unbounded && maximize:
		line("Proved", "the problem is unbounded above, along a ray")
	case r.Unbounded:
		line("Proved", "the problem is unbounded below, along a ray")
	case closed:
		line("Proved", "%s <= %s <= %s", r.Lower.Decimal, value, r.Upper.Decimal)
		if exact := r.Lower.Exact.RatString(); r.Lower.Exact.Cmp(r.Upper.Exact) == 0 && len(exact) <= 60 {
			line("Width", "0: the %s is exactly %s", value, exact)
		} else {
			line("Width", "%.2g, relative", width)
		}
	case r.Lower != nil:
		line("Proved", "%s >= %s; no upper end is proved", value, r.Lower.Decimal)
	default:
		line("Proved", "%s <= %s; no lower end is proved", value, r.Upper.Decimal)
	}
	switch {
	case r.Infeasible:
	case r.Point == nil:
		line("Point", "none is given, so the problem may be infeasible")
	case r.Point.Boxed:
		line("Point", "a feasible point lies in a tiny box; it may be irrational")
	case r.Point.Feasible:
		line("Point", "feasible exactly")
	default:
		line("Point", "feasible only within a residual of %.2g, at %s", r.Point.Residual, r.Point.Worst)
		line("", "its value, %s, is not a proved bound", r.Point.Objective.Decimal)
	}
	side := map[bool]string{false: "<=", true: ">="}[maximize]
	switch {
	case r.Gap:
		line("Gap", "the DNN value differs: a feasible matrix shows DNN %s %s", side, r.Matrix.Decimal)
	case r.Relaxed && r.Infeasible:
		line("DNN", "the DNN and CPP relaxations are infeasible too")
	case r.Relaxed:
		line("DNN", "the same holds for the DNN and CPP values")
	}
	if r.Lifted {
		b.WriteString("\nThis certificate has version 1, so the proof is about the model's matrix form.\n" +
			"Expanding the model and shifting its bounds is done in floating point, and is not part of the proof.\n")
	}
	return b.String()
}
