package main

import (
	"context"
	"fmt"

	"cliquelab/server"
)

type backupCommand struct {
	File     string `arg:"" help:"New file to write."`
	Database string `default:"cliquelab.db" env:"CLIQUELAB_DATABASE" help:"SQLite file or postgres:// URL to back up."`
}

func (c *backupCommand) Run(ctx context.Context, streams console) error {
	contents, err := server.Backup(ctx, c.Database, c.File)
	return reportCopy(streams, "Backed up", contents, err)
}

type restoreCommand struct {
	File     string `arg:"" help:"Backup to restore."`
	Database string `default:"cliquelab.db" env:"CLIQUELAB_DATABASE" help:"SQLite file or postgres:// URL to restore into."`
	Replace  bool   `help:"Delete what the database holds; otherwise it must be new or empty."`
}

func (c *restoreCommand) Run(ctx context.Context, streams console) error {
	contents, err := server.Restore(ctx, c.File, c.Database, c.Replace)
	return reportCopy(streams, "Restored", contents, err)
}

type moveCommand struct {
	File     string `arg:"" help:"SQLite file of a stopped server. It is kept."`
	Database string `required:"" env:"CLIQUELAB_DATABASE" placeholder:"URL" help:"postgres:// URL to move to."`
	Replace  bool   `help:"Delete what the PostgreSQL database holds; otherwise it must be empty."`
}

func (c *moveCommand) Run(ctx context.Context, streams console) error {
	contents, err := server.Move(ctx, c.File, c.Database, c.Replace)
	return reportCopy(streams, "Moved", contents, err)
}

func reportCopy(streams console, verb, contents string, err error) error {
	if err == nil {
		_, err = fmt.Fprintf(streams.out, "%s and checked %s.\n", verb, contents)
	}
	return err
}
