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
)

// stopGrace is how long requests may go on after the signal to stop.
const stopGrace = 3 * time.Second

func (c *serveCommand) Run(ctx context.Context, streams console) error {
	listener, err := net.Listen("tcp", c.Addr)
	if err != nil {
		return fmt.Errorf("%w; choose another address with --addr or CLIQUELAB_ADDR", err)
	}
	defer listener.Close()
	logs := c.logHandler(streams.err)
	app, err := server.New(ctx, c.config(listener.Addr(), logs))
	if err != nil {
		return err
	}
	stopMetrics, err := serveMetrics(c.MetricsAddr, app.Metrics(), slog.New(logs))
	if err != nil {
		return errors.Join(err, app.Close())
	}
	defer stopMetrics()
	// The application moves the read deadline as a body arrives, and sets the write deadline.
	web := &http.Server{
		Handler:           app,
		ErrorLog:          slog.NewLogLogger(logs, slog.LevelError),
		ReadHeaderTimeout: 10 * time.Second,
		ReadTimeout:       time.Minute,
		IdleTimeout:       2 * time.Minute,
		MaxHeaderBytes:    64 << 10,
	}
	fmt.Fprintf(streams.out, "listening on http://%s\n", listener.Addr())

	failed := make(chan error, 1)
	go func() { failed <- web.Serve(listener) }()
	select {
	case err = <-failed:
	case <-ctx.Done():
		slog.New(logs).Info("stopping")
		app.Drain()
		time.Sleep(c.StopDelay)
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
