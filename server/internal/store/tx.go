package store

import (
	"context"
	"database/sql"
	"errors"
)

// querier is a database or a transaction.
type querier interface {
	QueryContext(ctx context.Context, query string, args ...any) (*sql.Rows, error)
	QueryRowContext(ctx context.Context, query string, args ...any) *sql.Row
}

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

// write commits work and tells the assignment's subscribers. Work begins with a write to the row
// that it depends on, which holds that row until the commit in any SQL database.
func (s *sqlite) write(ctx context.Context, assignmentID string, work func(*sql.Tx) error) error {
	if err := transact(ctx, s.writer, nil, work); err != nil {
		return err
	}
	s.publish(assignmentID)
	return nil
}

// snapshot lets several queries see one state.
func (s *sqlite) snapshot(ctx context.Context, work func(*sql.Tx) error) error {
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

// touched turns a statement that met no row into ErrNotFound.
func touched(result sql.Result, err error) error {
	one, err := inserted(result, err)
	if err == nil && !one {
		return ErrNotFound
	}
	return err
}

// bit stores a truth value as an integer, which every SQL database has.
func bit(b bool) int {
	if b {
		return 1
	}
	return 0
}
