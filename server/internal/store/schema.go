package store

import (
	"context"
	"database/sql"
	"embed"
	"fmt"
	"io/fs"
	"slices"

	"github.com/pressly/goose/v3"
)

// A migration serves both engines, unless it ends in .sqlite.sql or .postgres.sql.
//
//go:embed migrations
var migrations embed.FS

// schemaVersion is the number of the last migration.
const schemaVersion = 5

// dataTables has each table after those that it refers to.
var dataTables = []string{
	"instances", "link_states", "assignments", "sheets", "students", "tasks", "variants", "attempts", "past_variants", "student_links", "pools",
}

// versionOf is 0 for a database without cliquelab's tables. It writes nothing.
func versionOf(ctx context.Context, e engine, q querier) (version int64, err error) {
	tables, err := e.tables(ctx, q)
	if err != nil || !slices.Contains(tables, e.versionTable()) {
		return 0, err
	}
	if err := q.QueryRowContext(ctx, `SELECT COALESCE(MAX(version_id), 0) FROM `+e.versionTable()).Scan(&version); err != nil {
		return 0, err
	}
	if version > schemaVersion {
		return 0, fmt.Errorf("it was written by a newer cliquelab (its tables have version %d, and this program knows up to %d); "+
			"run the newer program, or restore a backup from before the upgrade into another database", version, schemaVersion)
	}
	return version, nil
}

// upgrade leaves out the other engine's files. It writes nothing to a database that is up to date.
func upgrade(ctx context.Context, e engine, db *sql.DB, version int64, dialect goose.Dialect, otherFiles string) error {
	if now, err := versionOf(ctx, e, db); err != nil || now >= version {
		return err
	}
	files, err := fs.Sub(migrations, "migrations")
	if err != nil {
		return err
	}
	others, err := fs.Glob(files, otherFiles)
	if err != nil {
		return err
	}
	provider, err := goose.NewProvider(dialect, db, files, goose.WithExcludeNames(others), goose.WithTableName(e.versionTable()))
	if err != nil {
		return err
	}
	_, err = provider.UpTo(ctx, version)
	return err
}

// texts runs a query for one column of text.
func texts(ctx context.Context, q querier, query string, args ...any) (all []string, err error) {
	err = eachRow(ctx, q, func(rows *sql.Rows) error {
		all = append(all, "")
		return rows.Scan(&all[len(all)-1])
	}, query, args...)
	return all, err
}
