package store

import (
	"context"
	"database/sql"
)

func (s *database) CreateAssignment(ctx context.Context, a Assignment, sheet string) error {
	return s.write(ctx, a.ID, func(tx *sql.Tx) error {
		created, err := inserted(tx.ExecContext(ctx,
			`INSERT INTO assignments (id, hash, code, title, items, attempts, closes_at, created_at)
			VALUES ($1, $2, $3, $4, $5, $6, $7, $8) ON CONFLICT DO NOTHING`,
			a.ID, a.Hash, a.Code, a.Title, a.Items, a.Attempts, a.ClosesAt, a.CreatedAt))
		if err != nil {
			return err
		}
		if !created {
			return ErrTaken
		}
		return s.insertSheet(ctx, tx, a.ID, 1, sheet)
	})
}

func (s *database) AssignmentByID(ctx context.Context, id string) (Assignment, error) {
	return assignmentBy(ctx, s.readers, "id", id)
}

func (s *database) AssignmentByHash(ctx context.Context, hash string) (Assignment, error) {
	return assignmentBy(ctx, s.readers, "hash", hash)
}

func (s *database) AssignmentByCode(ctx context.Context, code string) (Assignment, error) {
	return assignmentBy(ctx, s.readers, "code", code)
}

func assignmentBy(ctx context.Context, q querier, column, value string) (a Assignment, err error) {
	err = q.QueryRowContext(ctx,
		`SELECT id, hash, code, title, items, attempts, closed, closes_at, created_at FROM assignments WHERE `+column+` = $1`, plain(value)).
		Scan(&a.ID, &a.Hash, &a.Code, &a.Title, &a.Items, &a.Attempts, &a.Closed, &a.ClosesAt, &a.CreatedAt)
	return a, found(err)
}

func holdAssignment(ctx context.Context, tx *sql.Tx, id string) (Assignment, error) {
	if _, err := tx.ExecContext(ctx, `UPDATE assignments SET closed = closed WHERE id = $1`, id); err != nil {
		return Assignment{}, err
	}
	return assignmentBy(ctx, tx, "id", id)
}

func (s *database) UpdateAssignment(ctx context.Context, id string, change func(*Assignment) error) error {
	return s.write(ctx, id, func(tx *sql.Tx) error {
		a, err := holdAssignment(ctx, tx, id)
		if err != nil {
			return err
		}
		if err := change(&a); err != nil {
			return err
		}
		_, err = tx.ExecContext(ctx, `UPDATE assignments SET closed = $1, closes_at = $2 WHERE id = $3`, bit(a.Closed), a.ClosesAt, id)
		return err
	})
}

func (s *database) DeleteAssignment(ctx context.Context, id string) error {
	return s.erase(ctx, id, `DELETE FROM assignments WHERE id = $1`, id)
}

// erase deletes one row and all that refers to it.
func (s *database) erase(ctx context.Context, assignmentID, statement string, args ...any) error {
	err := s.write(ctx, assignmentID, func(tx *sql.Tx) error { return touched(tx.ExecContext(ctx, statement, args...)) })
	if err != nil {
		return err
	}
	s.usage.forget()
	return s.engine.scrub(context.WithoutCancel(ctx), s.writer)
}

func (s *database) Sheet(ctx context.Context, assignmentID string, version int) (variants string, err error) {
	err = s.readers.QueryRowContext(ctx, `SELECT variants FROM sheets WHERE assignment_id = $1 AND version = $2`, assignmentID, version).
		Scan(&variants)
	return variants, found(err)
}

func (s *database) PutSheet(ctx context.Context, assignmentID string, version int, variants string) error {
	return s.write(ctx, assignmentID, func(tx *sql.Tx) error {
		if _, err := holdAssignment(ctx, tx, assignmentID); err != nil {
			return err
		}
		return s.insertSheet(ctx, tx, assignmentID, version, variants)
	})
}

func (s *database) insertSheet(ctx context.Context, tx *sql.Tx, assignmentID string, version int, variants string) error {
	if err := s.reserve(ctx, tx, len(variants), classShare); err != nil {
		return err
	}
	_, err := tx.ExecContext(ctx,
		`INSERT INTO sheets (assignment_id, version, variants) VALUES ($1, $2, $3) ON CONFLICT DO NOTHING`, assignmentID, version, variants)
	return err
}
