package store

import (
	"context"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
)

const (
	// channel carries the ids of assignments that have changed.
	channel = "cliquelab"
	// A connection that has been silent for quietFor is pinged, and has as long again to answer.
	quietFor     = 10 * time.Second
	shortestWait = 50 * time.Millisecond
	longestWait  = 2 * time.Second
)

// listener passes the changes that any replica announces to this one's hub.
type listener struct {
	config *pgx.ConnConfig
	hub    *hub
	quiet  time.Duration
	stop   context.CancelFunc
	done   chan struct{}
}

// listen returns once no announcement can be missed. ctx bounds only the first connection.
func listen(ctx context.Context, config *pgx.ConnConfig, to *hub, quiet time.Duration) (*listener, error) {
	l := &listener{config: config, hub: to, quiet: quiet, done: make(chan struct{})}
	conn, err := l.connect(ctx)
	if err != nil {
		return nil, err
	}
	ctx, l.stop = context.WithCancel(context.WithoutCancel(ctx))
	go func() {
		defer close(l.done)
		for ; conn != nil; conn = l.reconnect(ctx) {
			l.relay(ctx, conn)
		}
	}()
	return l, nil
}

func (l *listener) connect(ctx context.Context) (*pgx.Conn, error) {
	conn, err := pgx.ConnectConfig(ctx, l.config)
	if err != nil {
		return nil, err
	}
	if err := l.exec(ctx, conn, `LISTEN `+channel); err != nil {
		hangUp(conn)
		return nil, err
	}
	return conn, nil
}

func (l *listener) exec(ctx context.Context, conn *pgx.Conn, statement string) error {
	ctx, cancel := context.WithTimeout(ctx, l.quiet)
	defer cancel()
	_, err := conn.Exec(ctx, statement)
	return err
}

// relay runs until the connection is lost or ctx ends.
func (l *listener) relay(ctx context.Context, conn *pgx.Conn) {
	defer hangUp(conn)
	for ctx.Err() == nil {
		waiting, cancel := context.WithTimeout(ctx, l.quiet)
		notice, err := conn.WaitForNotification(waiting)
		cancel()
		if err == nil {
			l.hub.publish(notice.Payload)
		} else if !pgconn.Timeout(err) || l.exec(ctx, conn, `-- ping`) != nil {
			return
		}
	}
}

// reconnect returns nil once ctx ends. PostgreSQL keeps no announcements for an absent listener,
// so every subscriber is told to look again, after LISTEN has taken effect.
func (l *listener) reconnect(ctx context.Context) *pgx.Conn {
	for wait := shortestWait; ; wait = min(2*wait, longestWait) {
		select {
		case <-ctx.Done():
			return nil
		case <-time.After(wait):
		}
		if conn, err := l.connect(ctx); err == nil {
			l.hub.publishAll()
			return conn
		}
	}
}

func (l *listener) close() {
	l.stop()
	<-l.done
}

// hangUp does not wait long for a server that may be gone, nor leave pgx waiting for it.
func hangUp(conn *pgx.Conn) {
	ctx, cancel := context.WithTimeout(context.Background(), time.Second)
	defer cancel()
	_, _ = conn.Close(ctx), conn.PgConn().Conn().Close()
}
