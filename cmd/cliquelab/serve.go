package main

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"time"

	"cliquelab/server"
	"cliquelab/solver/format"
)

// stopGrace is how long requests may go on after the signal to stop.
const stopGrace = 3 * time.Second

type serveCommand struct {
	Addr      string        `default:"127.0.0.1:8080" env:"CLIQUELAB_ADDR" help:"Address to listen on; port 0 takes a free port."`
	Database  string        `default:"cliquelab.db" env:"CLIQUELAB_DATABASE" help:"SQLite file that keeps the shared links."`
	TimeLimit time.Duration `default:"20s" env:"CLIQUELAB_TIME_LIMIT" help:"Time limit of each solve."`
	Threads   int           `env:"CLIQUELAB_THREADS" placeholder:"N" help:"Threads of each solve; by default one for each processor."`
	MaxBytes  int64         `default:"16777216" env:"CLIQUELAB_MAX_BYTES" help:"Size of the largest file accepted."`
}

func (c *serveCommand) Validate() error {
	if _, _, err := net.SplitHostPort(c.Addr); err != nil {
		return fmt.Errorf("--addr must be HOST:PORT, such as 127.0.0.1:8080, not %q", c.Addr)
	}
	switch {
	case c.TimeLimit <= 0:
		return errors.New("--time-limit must be positive")
	case c.MaxBytes <= 0 || c.MaxBytes > format.MaxBytes:
		return fmt.Errorf("--max-bytes must be between 1 and %d", format.MaxBytes)
	case c.Threads < 0:
		return errors.New("--threads cannot be negative")
	}
	return nil
}

func (c *serveCommand) Run(ctx context.Context, streams console) error {
	listener, err := net.Listen("tcp", c.Addr)
	if err != nil {
		return fmt.Errorf("%w; choose another address with --addr or CLIQUELAB_ADDR", err)
	}
	defer listener.Close()
	logs := slog.NewTextHandler(streams.err, nil)
	app, err := server.New(ctx, server.Config{
		Database: c.Database, TimeLimit: c.TimeLimit, Threads: c.Threads, MaxBytes: c.MaxBytes, Logger: slog.New(logs),
	})
	if err != nil {
		return err
	}
	web := &http.Server{
		Handler:           app,
		ErrorLog:          slog.NewLogLogger(logs, slog.LevelError),
		ReadHeaderTimeout: 10 * time.Second,
		ReadTimeout:       2 * time.Minute,
		WriteTimeout:      4*time.Minute + c.TimeLimit,
		IdleTimeout:       2 * time.Minute,
	}
	fmt.Fprintf(streams.out, "listening on http://%s\n", listener.Addr())

	failed := make(chan error, 1)
	go func() { failed <- web.Serve(listener) }()
	select {
	case err = <-failed:
	case <-ctx.Done():
	}
	return errors.Join(err, shutDown(web, app))
}

// shutDown lets short requests finish, then cancels the solves that remain, and last hangs up on
// clients that still have not taken their answer.
func shutDown(web *http.Server, app *server.Server) error {
	drain := func() error {
		ctx, cancel := context.WithTimeout(context.Background(), stopGrace)
		defer cancel()
		return web.Shutdown(ctx)
	}
	if drain() == nil {
		return app.Close()
	}
	closed := make(chan error, 1)
	go func() { closed <- app.Close() }()
	if drain() != nil {
		_ = web.Close() // Its only error is that of the listener, which is closed already.
	}
	return <-closed
}
