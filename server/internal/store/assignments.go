package store

import (
	"context"
	"database/sql"
	"errors"
)

func (s *database) CreateAssignment(ctx context.Context, a Assignment, pools ...Pool) error {
	return s.write(ctx, a.ID, func(tx *sql.Tx) error {
		created, err := inserted(tx.ExecContext(ctx,
			`INSERT INTO assignments (id, hash, code, title, items, attempts, closes_at, created_at, part_marks, solutions, ask_id, roster, last_item, expires_at)
			VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14) ON CONFLICT DO NOTHING`,
			a.ID, a.Hash, a.Code, a.Title, a.Items, a.Attempts, a.ClosesAt, a.CreatedAt, bit(a.PartMarks), a.Solutions, bit(a.AskID), a.Roster, a.LastItem, a.ExpiresAt))
		if err != nil {
			return err
		}
		if !created {
			return ErrTaken
		}
		if err := s.reserve(ctx, tx, len(a.Items)+len(a.Roster), classShare); err != nil {
			return err
		}
		return s.insertPools(ctx, tx, a.ID, pools)
	})
}

func (s *database) insertPools(ctx context.Context, tx *sql.Tx, assignmentID string, pools []Pool) error {
	for _, pool := range pools {
		if err := s.reserve(ctx, tx, len(pool.JSON), classShare); err != nil {
			return err
		}
		_, err := tx.ExecContext(ctx, `INSERT INTO pools (assignment_id, item, pool) VALUES ($1, $2, $3)
			ON CONFLICT (assignment_id, item) DO UPDATE SET pool = $3`, assignmentID, pool.Item, pool.JSON)
		if err != nil {
			return err
		}
	}
	return nil
}

func (s *database) Pool(ctx context.Context, assignmentID string, item int) (pool string, err error) {
	err = s.readers.QueryRowContext(ctx, `SELECT pool FROM pools WHERE assignment_id = $1 AND item = $2`, assignmentID, item).Scan(&pool)
	return pool, found(err)
}

func (s *database) Assignments(ctx context.Context) (all []Summary, err error) {
	err = eachRow(ctx, s.readers, func(rows *sql.Rows) error {
		var a Summary
		err := rows.Scan(&a.ID, &a.Code, &a.Title, &a.CreatedAt, &a.ExpiresAt, &a.Students)
		all = append(all, a)
		return err
	}, `SELECT id, code, title, created_at, expires_at, (SELECT COUNT(*) FROM students WHERE assignment_id = a.id) FROM assignments a ORDER BY created_at, code`)
	return all, err
}

func (s *database) DeleteExpired(ctx context.Context, now int64) (deleted int, err error) {
	const expired = ` FROM assignments WHERE expires_at > 0 AND expires_at <= $1`
	ids, err := texts(ctx, s.readers, `SELECT id`+expired, now)
	if err != nil {
		return 0, err
	}
	for _, id := range ids {
		// Another replica may have come first, or a teacher who extended the time.
		switch err := s.erase(ctx, id, `DELETE`+expired+` AND id = $2`, now, id); {
		case err == nil:
			deleted++
		case !errors.Is(err, ErrNotFound):
			return deleted, err
		}
	}
	return deleted, nil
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
		`SELECT id, hash, code, title, items, attempts, closed, closes_at, created_at, part_marks, solutions, ask_id, roster, last_item, expires_at
		FROM assignments WHERE `+column+` = $1`, plain(value)).
		Scan(&a.ID, &a.Hash, &a.Code, &a.Title, &a.Items, &a.Attempts, &a.Closed, &a.ClosesAt, &a.CreatedAt,
			&a.PartMarks, &a.Solutions, &a.AskID, &a.Roster, &a.LastItem, &a.ExpiresAt)
	return a, found(err)
}

func holdAssignment(ctx context.Context, tx *sql.Tx, id string) (Assignment, error) {
	if _, err := tx.ExecContext(ctx, `UPDATE assignments SET closed = closed WHERE id = $1`, id); err != nil {
		return Assignment{}, err
	}
	return assignmentBy(ctx, tx, "id", id)
}

func (s *database) UpdateAssignment(ctx context.Context, id string, change func(*Assignment) error, pools ...Pool) error {
	return s.write(ctx, id, func(tx *sql.Tx) error {
		a, err := holdAssignment(ctx, tx, id)
		if err != nil {
			return err
		}
		before := len(a.Items) + len(a.Roster)
		if err := change(&a); err != nil {
			return err
		}
		if grown := len(a.Items) + len(a.Roster) - before; grown > 0 {
			if err := s.reserve(ctx, tx, grown, classShare); err != nil {
				return err
			}
		}
		_, err = tx.ExecContext(ctx,
			`UPDATE assignments SET hash = $1, title = $2, items = $3, attempts = $4, closed = $5, closes_at = $6,
			solutions = $7, ask_id = $8, roster = $9, last_item = $10, expires_at = $11 WHERE id = $12`,
			a.Hash, a.Title, a.Items, a.Attempts, bit(a.Closed), a.ClosesAt, a.Solutions, bit(a.AskID), a.Roster, a.LastItem, a.ExpiresAt, id)
		if err != nil {
			return err
		}
		return s.insertPools(ctx, tx, id, pools)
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

func (s *database) PutSheet(ctx context.Context, assignmentID string, version int, old, variants string) error {
	return s.write(ctx, assignmentID, func(tx *sql.Tx) error {
		if _, err := holdAssignment(ctx, tx, assignmentID); err != nil {
			return err
		}
		if err := s.reserve(ctx, tx, len(variants)-len(old), classShare); err != nil {
			return err
		}
		_, err := tx.ExecContext(ctx, `INSERT INTO sheets (assignment_id, version, variants) VALUES ($1, $2, $3)
			ON CONFLICT (assignment_id, version) DO UPDATE SET variants = $3 WHERE sheets.variants = $4`, assignmentID, version, variants, old)
		return err
	})
}
