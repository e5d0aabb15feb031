package store

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"

	"github.com/pressly/goose/v3"
	driver "modernc.org/sqlite"
	codes "modernc.org/sqlite/lib"
)

// The ways to open a file. With synchronous FULL a commit returns only after it has reached the disk.
// Deleting an assignment relies on foreign keys to reach its rows, and on secure_delete to overwrite them.
const (
	patient = "&_pragma=busy_timeout(10000)"
	// writing leaves a single file, as a backup must be.
	writing = patient + "&_pragma=synchronous(FULL)&_pragma=foreign_keys(1)&_pragma=secure_delete(1)&_txlock=immediate"
	serving = writing + "&_pragma=journal_mode(WAL)"
	reading = "&mode=rw&_pragma=query_only(1)"
	// alone shuts out every other connection, and so needs no shared-memory file.
	alone = "&_pragma=locking_mode(EXCLUSIVE)"
)

type sqlite struct{}

// connectSQLite gives one connection, for writes and reads alike.
func connectSQLite(path, way string) (*database, error) {
	db, err := sql.Open("sqlite", "file:"+url.PathEscape(filepath.ToSlash(path))+"?"+way[1:])
	if err != nil {
		return nil, err
	}
	db.SetMaxOpenConns(1)
	return &database{writer: db, readers: db, engine: sqlite{}, name: path}, nil
}

func openSQLite(ctx context.Context, path string) (*database, error) {
	if err := os.MkdirAll(filepath.Dir(path), 0o750); err != nil {
		return nil, err
	}
	s, err := prepareSQLite(ctx, path, serving)
	if errors.Is(err, ErrFull) {
		// There is no room for the shared-memory file. The file keeps its journal mode unasked.
		return prepareSQLite(ctx, path, writing+alone)
	}
	if err != nil {
		return nil, err
	}
	// SQLite has one writer at a time, so writes queue for one connection and reads pass them by.
	second, err := connectSQLite(path, serving)
	if err != nil {
		return nil, s.abandon(err)
	}
	s.readers = second.readers
	s.readers.SetMaxOpenConns(4)
	s.readers.SetMaxIdleConns(4)
	return s, nil
}

func prepareSQLite(ctx context.Context, path, way string) (*database, error) {
	s, err := connectSQLite(path, way)
	if err != nil {
		return nil, err
	}
	if err = s.engine.migrate(ctx, s.writer, schemaVersion); err == nil {
		// A backup that is served will change, so its checksum no longer holds.
		_, err = s.writer.ExecContext(ctx, `DROP TABLE IF EXISTS `+sealTable)
	}
	if err != nil {
		return nil, s.abandon(err)
	}
	return s, nil
}

func (e sqlite) migrate(ctx context.Context, db *sql.DB, version int64) error {
	return upgrade(ctx, e, db, version, goose.DialectSQLite3, "*.postgres.sql")
}

func (sqlite) versionTable() string { return goose.DefaultTablename }

func (sqlite) tables(ctx context.Context, q querier) ([]string, error) {
	return texts(ctx, q, `SELECT name FROM sqlite_schema WHERE type = 'table' AND name NOT LIKE 'sqlite%'`)
}

func (sqlite) check(ctx context.Context, q querier) error {
	var finding string
	if err := q.QueryRowContext(ctx, `PRAGMA integrity_check(1)`).Scan(&finding); err != nil || finding == "ok" {
		return err
	}
	return fmt.Errorf("the file is damaged: %s", finding)
}

// exclude has nothing to do, as a transaction takes the only write lock when it begins.
func (sqlite) exclude(context.Context, *sql.Tx) error { return nil }

func (sqlite) size(ctx context.Context, q querier) (size int64, err error) {
	err = q.QueryRowContext(ctx, `SELECT (page_count - freelist_count) * page_size
		FROM pragma_page_count, pragma_freelist_count, pragma_page_size`).Scan(&size)
	return size, err
}

// isFull counts a failed write too, which is all that SQLite tells of a file system's own quota.
func (sqlite) isFull(err error) bool {
	code := sqliteCode(err)
	return code == codes.SQLITE_FULL || code == codes.SQLITE_IOERR_WRITE || code == codes.SQLITE_IOERR_SHMSIZE || code == codes.SQLITE_IOERR_SHMOPEN
}

func isBusy(err error) bool { return sqliteCode(err)&0xff == codes.SQLITE_BUSY }

func sqliteCode(err error) int {
	if failure, ok := errors.AsType[*driver.Error](err); ok {
		return failure.Code()
	}
	return codes.SQLITE_OK
}

// scrub empties the log, which holds older copies of the deleted pages. On a full disk the deletion
// stands, and a later checkpoint does this.
func (e sqlite) scrub(ctx context.Context, db *sql.DB) error {
	if _, err := db.ExecContext(ctx, `PRAGMA wal_checkpoint(TRUNCATE)`); !e.isFull(err) {
		return err
	}
	return nil
}

func (sqlite) announce(context.Context, *sql.Tx, string) error { return nil }

func (sqlite) close() {}
