package store

import (
	"context"
	"database/sql"
	"errors"
	"strings"
	"unicode/utf8"
)

// querier is a database or a transaction.
type querier interface {
	QueryContext(ctx context.Context, query string, args ...any) (*sql.Rows, error)
	QueryRowContext(ctx context.Context, query string, args ...any) *sql.Row
}

// scanner is a row, or rows.
type scanner interface{ Scan(targets ...any) error }

func transact(ctx context.Context, db *sql.DB, options *sql.TxOptions, work func(*sql.Tx) error) error {
	tx, err := db.BeginTx(ctx, options)
	if err != nil {
		return err
	}
	defer func() { _ = tx.Rollback() }()
	if err = work(tx); err == nil {
		err = tx.Commit()
	}
	if err != nil && ctx.Err() != nil {
		// A cancelled transaction fails in many ways, none of them the database's fault.
		return ctx.Err()
	}
	return err
}

// commit runs work in a transaction that may write.
func (s *database) commit(ctx context.Context, work func(*sql.Tx) error) error {
	return s.explain(transact(ctx, s.writer, nil, work))
}

// write commits work and tells the assignment's subscribers. Work begins with a write to the row
// that it depends on, which holds that row until the commit in any SQL database. Rows are held in
// the order in which a deletion cascades, assignment before student, so writes cannot deadlock.
func (s *database) write(ctx context.Context, assignmentID string, work func(*sql.Tx) error) error {
	err := s.commit(ctx, func(tx *sql.Tx) error {
		if err := work(tx); err != nil {
			return err
		}
		return s.engine.announce(ctx, tx, assignmentID)
	})
	if err == nil {
		s.publish(assignmentID)
	}
	return err
}

// snapshot lets several queries see one state.
func (s *database) snapshot(ctx context.Context, work func(*sql.Tx) error) error {
	return transact(ctx, s.readers, &sql.TxOptions{ReadOnly: true, Isolation: sql.LevelRepeatableRead}, work)
}

func eachRow(ctx context.Context, q querier, scan func(*sql.Rows) error, query string, args ...any) error {
	rows, err := q.QueryContext(ctx, query, args...)
	if err != nil {
		return err
	}
	defer rows.Close()
	for rows.Next() {
		if err := scan(rows); err != nil {
			return err
		}
	}
	return rows.Err()
}

func found(err error) error {
	if errors.Is(err, sql.ErrNoRows) {
		return ErrNotFound
	}
	return err
}

func inserted(result sql.Result, err error) (bool, error) {
	if err != nil {
		return false, err
	}
	rows, err := result.RowsAffected()
	return rows == 1, err
}

// touched turns a statement that met no row into ErrNotFound.
func touched(result sql.Result, err error) error {
	one, err := inserted(result, err)
	if err == nil && !one {
		return ErrNotFound
	}
	return err
}

// plain replaces what PostgreSQL refuses in a text: NUL, and bytes that are not UTF-8.
func plain(text string) string {
	const mark = string(utf8.RuneError)
	return strings.ReplaceAll(strings.ToValidUTF8(text, mark), "\x00", mark)
}

// bit stores a truth value as an integer, which every SQL database has.
func bit(b bool) int {
	if b {
		return 1
	}
	return 0
}
