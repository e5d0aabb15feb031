package store

import (
	"context"
	"database/sql"
	"errors"
)

func (s *database) AddStudent(ctx context.Context, who Student, variants map[int]string, admit func(Assignment, int) error) (int, error) {
	err := s.write(ctx, who.AssignmentID, func(tx *sql.Tx) error {
		a, err := holdAssignment(ctx, tx, who.AssignmentID)
		if err != nil {
			return err
		}
		err = tx.QueryRowContext(ctx, `SELECT number FROM students WHERE hash = $1 AND assignment_id = $2`, who.Hash, a.ID).Scan(&who.Number)
		if !errors.Is(err, sql.ErrNoRows) {
			return err
		}
		var present int
		if err := tx.QueryRowContext(ctx, `SELECT COUNT(*) FROM students WHERE assignment_id = $1`, a.ID).Scan(&present); err != nil {
			return err
		}
		if err := admit(a, present); err != nil {
			return err
		}
		err = tx.QueryRowContext(ctx, `UPDATE assignments SET joined = joined + 1 WHERE id = $1 RETURNING joined`, a.ID).Scan(&who.Number)
		if err != nil {
			return err
		}
		return s.insertStudent(ctx, tx, who, variants)
	})
	return who.Number, err
}

func (s *database) insertStudent(ctx context.Context, tx *sql.Tx, who Student, variants map[int]string) error {
	_, err := tx.ExecContext(ctx, `INSERT INTO students (id, hash, assignment_id, number, name, joined_at, given_id) VALUES ($1, $2, $3, $4, $5, $6, $7)`,
		who.ID, who.Hash, who.AssignmentID, who.Number, who.Name, who.JoinedAt, who.GivenID)
	if err != nil {
		return err
	}
	for item, variant := range variants {
		if err := s.insertTask(ctx, tx, who.ID, item, variant); err != nil {
			return err
		}
	}
	return nil
}

const selectStudents = `SELECT id, hash, assignment_id, number, name, joined_at, given_id, extended_to FROM students WHERE `

func scanStudent(row scanner) (who Student, err error) {
	err = row.Scan(&who.ID, &who.Hash, &who.AssignmentID, &who.Number, &who.Name, &who.JoinedAt, &who.GivenID, &who.ExtendedTo)
	return who, found(err)
}

func (s *database) StudentByHash(ctx context.Context, hash string) (Student, error) {
	return scanStudent(s.readers.QueryRowContext(ctx,
		selectStudents+`id IN (SELECT id FROM students WHERE hash = $1 UNION ALL SELECT student_id FROM student_links WHERE hash = $1)`, hash))
}

func (s *database) StudentByNumber(ctx context.Context, assignmentID string, number int) (Student, error) {
	return scanStudent(s.readers.QueryRowContext(ctx, selectStudents+`assignment_id = $1 AND number = $2`, assignmentID, number))
}

func (s *database) GivenIDs(ctx context.Context, assignmentID string) ([]string, error) {
	return texts(ctx, s.readers, `SELECT given_id FROM students WHERE assignment_id = $1 AND given_id <> ''`, assignmentID)
}

func (s *database) DeleteStudent(ctx context.Context, assignmentID string, number int) error {
	return s.erase(ctx, assignmentID, `DELETE FROM students WHERE assignment_id = $1 AND number = $2`, assignmentID, number)
}

func (s *database) UpdateStudent(ctx context.Context, who Student) error {
	return s.write(ctx, who.AssignmentID, func(tx *sql.Tx) error {
		return touched(tx.ExecContext(ctx, `UPDATE students SET name = $1, given_id = $2, extended_to = $3 WHERE id = $4`,
			who.Name, who.GivenID, who.ExtendedTo, who.ID))
	})
}

func (s *database) LinkStudent(ctx context.Context, who Student, hash string, alone bool) error {
	return s.write(ctx, who.AssignmentID, func(tx *sql.Tx) error {
		if err := holdStudent(ctx, tx, who.ID); err != nil {
			return err
		}
		if alone {
			if _, err := tx.ExecContext(ctx, `DELETE FROM student_links WHERE student_id = $1`, who.ID); err != nil {
				return err
			}
			return touched(tx.ExecContext(ctx, `UPDATE students SET hash = $1 WHERE id = $2`, hash, who.ID))
		}
		if err := s.reserve(ctx, tx, len(hash), classShare); err != nil {
			return err
		}
		return touched(tx.ExecContext(ctx, `INSERT INTO student_links (hash, student_id) VALUES ($1, $2)`, hash, who.ID))
	})
}

func (s *database) MergeStudents(ctx context.Context, kept, twin Student, items []int, better func(twin, kept Task) bool) error {
	return s.write(ctx, kept.AssignmentID, func(tx *sql.Tx) error {
		// The assignment's row makes two merges take turns, whichever student each names first.
		if _, err := holdAssignment(ctx, tx, kept.AssignmentID); err != nil {
			return err
		}
		for _, id := range []string{kept.ID, twin.ID} {
			if err := holdStudent(ctx, tx, id); err != nil {
				return err
			}
		}
		for _, item := range items {
			if err := mergeTask(ctx, tx, kept.ID, twin.ID, item, better); err != nil {
				return err
			}
		}
		for _, statement := range []string{
			`UPDATE student_links SET student_id = $1 WHERE student_id = $2`,
			`INSERT INTO student_links (hash, student_id) SELECT twin.hash, kept.id FROM students kept, students twin WHERE kept.id = $1 AND twin.id = $2`,
			`UPDATE students SET given_id = (SELECT given_id FROM students WHERE id = $2) WHERE id = $1 AND given_id = ''`,
			`UPDATE students SET extended_to = (SELECT MAX(extended_to) FROM students WHERE id IN ($1, $2)) WHERE id = $1`,
		} {
			if _, err := tx.ExecContext(ctx, statement, kept.ID, twin.ID); err != nil {
				return err
			}
		}
		return touched(tx.ExecContext(ctx, `DELETE FROM students WHERE id = $1`, twin.ID))
	})
}

func mergeTask(ctx context.Context, tx *sql.Tx, keptID, twinID string, item int, better func(twin, kept Task) bool) error {
	twin, err := readTask(ctx, tx, twinID, item)
	if errors.Is(err, ErrNotFound) {
		return nil
	} else if err != nil {
		return err
	}
	kept, err := readTask(ctx, tx, keptID, item)
	if err != nil && !errors.Is(err, ErrNotFound) {
		return err
	}
	if err != nil || better(twin, kept) {
		if err := deleteTask(ctx, tx, keptID, item); err != nil {
			return err
		}
		for _, table := range taskTables {
			//nolint:gosec // The names are constants.
			if _, err := tx.ExecContext(ctx, `UPDATE `+table+` SET student_id = $1 WHERE student_id = $2 AND number = $3`, keptID, twinID, item); err != nil {
				return err
			}
		}
	}
	return nil
}
