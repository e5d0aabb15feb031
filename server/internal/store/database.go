package store

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"strings"
)

// database is the Store. Its two pools may be the same.
type database struct {
	writer, readers *sql.DB
	engine          engine
	// name is for messages, and never holds a password.
	name    string
	options Options
	usage   usage
	hub
}

// engine is what SQLite and PostgreSQL do differently.
type engine interface {
	// migrate brings the tables up to a version, and refuses a database that is newer than the program.
	migrate(ctx context.Context, db *sql.DB, version int64) error
	// tables lists the tables that exist.
	tables(ctx context.Context, q querier) ([]string, error)
	// versionTable is where goose records the migrations.
	versionTable() string
	// check looks for damage to the database's structure.
	check(ctx context.Context, q querier) error
	// exclude keeps other writers out until the transaction ends.
	exclude(ctx context.Context, tx *sql.Tx) error
	// size is the bytes in use, which fall when rows are deleted.
	size(ctx context.Context, q querier) (int64, error)
	// isFull recognises the error of a disk without room.
	isFull(err error) bool
	// scrub removes what a deletion has left behind.
	scrub(ctx context.Context, db *sql.DB) error
	// announce tells other replicas of a change to an assignment, if the transaction commits.
	announce(ctx context.Context, tx *sql.Tx, assignmentID string) error
	// close ends what the engine runs in the background.
	close()
}

// Open opens the path of an SQLite file or a postgres:// URL, creating the tables or bringing them
// up to date as needed.
func Open(ctx context.Context, source string, options Options) (Store, error) {
	remote, err := isPostgres(source)
	if err != nil {
		return nil, err
	}
	open := openSQLite
	if remote {
		open = openPostgres
	}
	s, err := open(ctx, source)
	if err != nil {
		return nil, err
	}
	s.options = options
	return s, nil
}

// OpenExisting is for a command that runs beside a database's servers. It neither creates nor upgrades tables.
func OpenExisting(ctx context.Context, source string) (Store, error) {
	s, err := connectExisting(source, writing)
	if err != nil {
		return nil, err
	}
	switch version, err := versionOf(ctx, s.engine, s.readers); {
	case err != nil:
		return nil, s.abandon(err)
	case version == 0:
		return nil, s.abandon(errForeign)
	case version < schemaVersion:
		return nil, s.abandon(errors.New("its tables are those of an earlier release; start this release's server on it first, which upgrades them"))
	}
	return s, nil
}

// isPostgres does not quote a source that it refuses, since that may hold a password.
func isPostgres(source string) (bool, error) {
	switch lower := strings.ToLower(strings.TrimSpace(source)); {
	case strings.HasPrefix(source, "postgres://"), strings.HasPrefix(source, "postgresql://"):
		return true, nil
	case lower == "":
		return false, errors.New("the path of the database is empty")
	case strings.Contains(lower, "://"), strings.HasPrefix(lower, "postgres:"), strings.HasPrefix(lower, "postgresql:"),
		strings.Contains(lower, "password="), strings.Contains(lower, "dbname="), strings.HasPrefix(lower, "host="):
		return false, errors.New("the database must be the path of an SQLite file, or a URL such as postgres://USER@HOST/NAME")
	}
	return false, nil
}

// explain marks the error of a full disk as ErrFull.
func (s *database) explain(err error) error {
	if err != nil && s.engine.isFull(err) {
		return fmt.Errorf("%w: %w", ErrFull, err)
	}
	return err
}

// abandon closes a database that could not be made ready, and names it in the error.
func (s *database) abandon(err error) error {
	_ = s.Close() // The first error is the cause.
	return fmt.Errorf("%s: %w", s.name, s.explain(err))
}

func (s *database) Ping(ctx context.Context) error { return s.readers.PingContext(ctx) }

func (s *database) Close() error {
	s.engine.close()
	return errors.Join(s.readers.Close(), s.writer.Close())
}
