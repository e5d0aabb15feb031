package store

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"io/fs"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/stdlib"
	"github.com/pressly/goose/v3"
)

// poolSize lets eight replicas, each with its listener, fit PostgreSQL's default of 100 connections.
const poolSize = 10

// Whatever the server's defaults, a commit waits for the disk, and a statement that has waited for a
// row sees its new state.
const sessionSettings = `SET default_transaction_isolation = 'read committed';
	SELECT set_config('synchronous_commit', 'on', false) WHERE current_setting('synchronous_commit') = 'off';`

// replicaSettings free the rows held by a replica that has frozen or lost its network.
const replicaSettings = sessionSettings + `SET idle_in_transaction_session_timeout = '20s';`

type postgres struct {
	config   *pgx.ConnConfig
	listener *listener
}

// parsePostgres quotes no part of the URL: in one that is malformed, any part may be the password.
func parsePostgres(source string) (*pgx.ConnConfig, error) {
	malformed := errors.New("the PostgreSQL URL cannot be read; write postgres://USER:PASSWORD@HOST:PORT/NAME?sslmode=MODE, " +
		"with any of @ / ? # % & in a password percent-encoded, or give the password in PGPASSWORD")
	_, rest, _ := strings.Cut(source, "://")
	if user, host, ok := strings.Cut(rest, "@"); ok && (strings.ContainsAny(user, "/?#") || strings.Contains(host, "@")) {
		return nil, malformed
	}
	config, err := pgx.ParseConfig(source)
	if file, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, fmt.Errorf("the PostgreSQL URL names a file that cannot be read: %w", file)
	}
	if err != nil {
		return nil, malformed
	}
	config.ConnectTimeout = cmp.Or(config.ConnectTimeout, 10*time.Second)
	config.RuntimeParams["application_name"] = cmp.Or(config.RuntimeParams["application_name"], "cliquelab")
	config.RuntimeParams["client_encoding"] = "UTF8"
	return config, nil
}

func connectPostgres(source, settings string) (*database, *postgres, error) {
	config, err := parsePostgres(source)
	if err != nil {
		return nil, nil, err
	}
	db := stdlib.OpenDB(*config, stdlib.OptionAfterConnect(func(ctx context.Context, conn *pgx.Conn) error {
		_, err := conn.Exec(ctx, settings)
		return err
	}))
	db.SetMaxOpenConns(poolSize)
	db.SetMaxIdleConns(poolSize)
	db.SetConnMaxIdleTime(time.Minute)
	e := &postgres{config: config}
	name := fmt.Sprintf("the PostgreSQL database %q on %s", cmp.Or(config.Database, config.User), config.Host)
	return &database{writer: db, readers: db, engine: e, name: name}, e, nil
}

func openPostgres(ctx context.Context, source string) (*database, error) {
	s, e, err := connectPostgres(source, replicaSettings)
	if err != nil {
		return nil, err
	}
	if err = e.migrate(ctx, s.writer, schemaVersion); err == nil {
		e.listener, err = listen(ctx, e.config, &s.hub, quietFor)
	}
	if err != nil {
		return nil, s.abandon(err)
	}
	return s, nil
}

// migrate lets replicas that start together take turns. The lock ends with its connection.
func (e *postgres) migrate(ctx context.Context, db *sql.DB, version int64) error {
	conn, err := pgx.ConnectConfig(ctx, e.config)
	if err != nil {
		return err
	}
	defer hangUp(conn)
	if encoding := conn.PgConn().ParameterStatus("server_encoding"); encoding != "UTF8" && encoding != "SQL_ASCII" {
		return fmt.Errorf("its encoding is %s, which cannot hold every name; create the database with ENCODING 'UTF8'", encoding)
	}
	if _, err := conn.Exec(ctx, `SELECT pg_advisory_lock(hashtext('cliquelab ' || current_schema()))`); err != nil {
		return err
	}
	return upgrade(ctx, e, db, version, goose.DialectPostgres, "*.sqlite.sql")
}

// versionTable is not goose's default, which another program in the same schema may have.
func (*postgres) versionTable() string { return "cliquelab_version" }

func (*postgres) tables(ctx context.Context, q querier) ([]string, error) {
	return texts(ctx, q, `SELECT tablename::text FROM pg_tables WHERE schemaname = current_schema()`)
}

// check leaves the pages to PostgreSQL, which checks them as it reads.
func (*postgres) check(context.Context, querier) error { return nil }

func (*postgres) exclude(ctx context.Context, tx *sql.Tx) error {
	_, err := tx.ExecContext(ctx, `LOCK TABLE `+strings.Join(dataTables, ", ")+` IN EXCLUSIVE MODE`)
	return err
}

// size adds up the live rows, since PostgreSQL's files do not shrink on deletion. octet_length
// does not fetch a large value.
func (*postgres) size(ctx context.Context, q querier) (size int64, err error) {
	err = q.QueryRowContext(ctx, `SELECT COALESCE(SUM(bytes + $1), 0) FROM (
		SELECT octet_length(data) AS bytes FROM instances
		UNION ALL SELECT octet_length(state) FROM link_states
		UNION ALL SELECT octet_length(variants) FROM sheets
		UNION ALL SELECT octet_length(variant) FROM variants
		UNION ALL SELECT octet_length(variant) FROM past_variants
		UNION ALL SELECT octet_length(pool) FROM pools
		UNION ALL SELECT octet_length(hash) FROM student_links
		UNION ALL SELECT octet_length(items) + octet_length(roster) FROM assignments
		UNION ALL SELECT octet_length(answer) + octet_length(verdict) FROM attempts) AS contents`, rowBytes).Scan(&size)
	return size, err
}

func (*postgres) isFull(err error) bool {
	const diskFull = "53100"
	failure, ok := errors.AsType[*pgconn.PgError](err)
	return ok && failure.Code == diskFull
}

// scrub leaves deleted rows to autovacuum.
func (*postgres) scrub(context.Context, *sql.DB) error { return nil }

func (*postgres) announce(ctx context.Context, tx *sql.Tx, assignmentID string) error {
	_, err := tx.ExecContext(ctx, `SELECT pg_notify($1, $2)`, channel, assignmentID)
	return err
}

func (e *postgres) close() {
	if e.listener != nil {
		e.listener.close()
	}
}
