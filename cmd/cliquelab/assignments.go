package main

import (
	"context"
	"fmt"
	"text/tabwriter"
	"time"

	"cliquelab/server"
)

type assignmentsCommand struct {
	Database string `default:"cliquelab.db" env:"CLIQUELAB_DATABASE" help:"SQLite file or postgres:// URL. Its servers may be running."`

	List   listAssignments  `cmd:"" default:"1" help:"List the assignments, without names or answers."`
	Delete deleteAssignment `cmd:"" help:"Delete an assignment for good, with its students and their work."`
	Relink relinkAssignment `cmd:"" help:"Print a new teacher link for an assignment. The old one stops working."`
}

type listAssignments struct{}

func (listAssignments) Run(ctx context.Context, c *assignmentsCommand, streams console) error {
	all, err := server.Assignments(ctx, c.Database)
	if err != nil {
		return err
	}
	table := tabwriter.NewWriter(streams.out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "CODE\tCREATED\tEXPIRES\tSTUDENTS\tTITLE")
	for _, a := range all {
		fmt.Fprintf(table, "%s\t%s\t%s\t%d\t%s\n", a.Code, dateOrNever(a.CreatedAt), dateOrNever(a.ExpiresAt), a.Students, a.Title)
	}
	return table.Flush()
}

func dateOrNever(at *time.Time) string {
	if at == nil {
		return "never"
	}
	return at.Format(time.DateOnly)
}

type deleteAssignment struct {
	Code string `arg:"" help:"Its join code."`
}

func (d *deleteAssignment) Run(ctx context.Context, c *assignmentsCommand, streams console) error {
	err := server.DeleteAssignment(ctx, c.Database, d.Code)
	if err == nil {
		_, err = fmt.Fprintf(streams.out, "Deleted %s.\n", d.Code)
	}
	return err
}

type relinkAssignment struct {
	Code string `arg:"" help:"Its join code."`
}

func (r *relinkAssignment) Run(ctx context.Context, c *assignmentsCommand, streams console) error {
	secret, err := server.RelinkAssignment(ctx, c.Database, r.Code)
	if err == nil {
		_, err = fmt.Fprintf(streams.out, "The teacher link is the server's address, followed by /teach#%s\n", secret)
	}
	return err
}
