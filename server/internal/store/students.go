package store

import (
	"context"
	"database/sql"
	"errors"
)

func (s *database) AddStudent(ctx context.Context, who Student, variants []string, admit func(Assignment, int) error) (int, error) {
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

func (s *database) insertStudent(ctx context.Context, tx *sql.Tx, who Student, variants []string) error {
	_, err := tx.ExecContext(ctx, `INSERT INTO students (id, hash, assignment_id, number, name, joined_at) VALUES ($1, $2, $3, $4, $5, $6)`,
		who.ID, who.Hash, who.AssignmentID, who.Number, who.Name, who.JoinedAt)
	if err != nil {
		return err
	}
	for i, variant := range variants {
		if err := s.reserve(ctx, tx, len(variant), classShare); err != nil {
			return err
		}
		if _, err := tx.ExecContext(ctx, `INSERT INTO tasks (student_id, number) VALUES ($1, $2)`, who.ID, i+1); err != nil {
			return err
		}
		if _, err := tx.ExecContext(ctx, `INSERT INTO variants (student_id, number, variant) VALUES ($1, $2, $3)`, who.ID, i+1, variant); err != nil {
			return err
		}
	}
	return nil
}

func (s *database) StudentByHash(ctx context.Context, hash string) (who Student, err error) {
	err = s.readers.QueryRowContext(ctx, `SELECT id, hash, assignment_id, number, name, joined_at FROM students WHERE hash = $1`, hash).
		Scan(&who.ID, &who.Hash, &who.AssignmentID, &who.Number, &who.Name, &who.JoinedAt)
	return who, found(err)
}

func (s *database) DeleteStudent(ctx context.Context, assignmentID string, number int) error {
	return s.erase(ctx, assignmentID, `DELETE FROM students WHERE assignment_id = $1 AND number = $2`, assignmentID, number)
}

func (s *database) Task(ctx context.Context, who Student, number int) (task Task, err error) {
	err = s.snapshot(ctx, func(tx *sql.Tx) error {
		task, err = readTask(ctx, tx, who.ID, number)
		return err
	})
	return task, err
}

func readTask(ctx context.Context, q querier, studentID string, number int) (task Task, err error) {
	err = q.QueryRowContext(ctx,
		`SELECT variant, hints, revealed FROM tasks JOIN variants USING (student_id, number) WHERE student_id = $1 AND number = $2`,
		studentID, number).Scan(&task.Variant, &task.Hints, &task.Revealed)
	if err != nil {
		return task, found(err)
	}
	err = eachRow(ctx, q, func(rows *sql.Rows) error {
		var a Attempt
		err := rows.Scan(&a.Key, &a.Answer, &a.Verdict, &a.Right, &a.Short, &a.Mistake, &a.At)
		task.Attempts = append(task.Attempts, a)
		return err
	}, `SELECT client_key, answer, verdict, correct, short, mistake, submitted_at FROM attempts
		WHERE student_id = $1 AND number = $2 ORDER BY attempt`, studentID, number)
	return task, err
}

func (s *database) UpdateTask(ctx context.Context, who Student, number int, change func(Assignment, *Task) error) error {
	return s.write(ctx, who.AssignmentID, func(tx *sql.Tx) error {
		if _, err := tx.ExecContext(ctx, `UPDATE students SET joined_at = joined_at WHERE id = $1`, who.ID); err != nil {
			return err
		}
		task, err := readTask(ctx, tx, who.ID, number)
		if err != nil {
			return err
		}
		a, err := assignmentBy(ctx, tx, "id", who.AssignmentID)
		if err != nil {
			return err
		}
		stored := len(task.Attempts)
		if err := change(a, &task); err != nil {
			return err
		}
		for i := stored; i < len(task.Attempts); i++ {
			try := task.Attempts[i]
			if err := s.reserve(ctx, tx, len(try.Answer)+len(try.Verdict), classShare); err != nil {
				return err
			}
			_, err := tx.ExecContext(ctx,
				`INSERT INTO attempts (student_id, number, attempt, client_key, correct, short, mistake, submitted_at, answer, verdict)
				VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10)`,
				who.ID, number, i+1, try.Key, bit(try.Right), plain(try.Short), try.Mistake, try.At, try.Answer, try.Verdict)
			if err != nil {
				return err
			}
		}
		_, err = tx.ExecContext(ctx, `UPDATE tasks SET hints = $1, revealed = $2 WHERE student_id = $3 AND number = $4`,
			task.Hints, bit(task.Revealed), who.ID, number)
		return err
	})
}

func (s *database) Progress(ctx context.Context, assignmentID string) (class []Progress, err error) {
	place := map[int]int{} // from a student's number to the index in class
	err = s.snapshot(ctx, func(tx *sql.Tx) error {
		err := eachRow(ctx, tx, func(rows *sql.Rows) error {
			var who Student
			var task Task
			if err := rows.Scan(&who.Number, &who.Name, &who.JoinedAt, &task.Hints, &task.Revealed); err != nil {
				return err
			}
			if _, seen := place[who.Number]; !seen {
				place[who.Number] = len(class)
				class = append(class, Progress{Student: who})
			}
			last := &class[len(class)-1]
			last.Tasks = append(last.Tasks, task)
			return nil
		}, `SELECT s.number, name, joined_at, hints, revealed FROM students s JOIN tasks t ON t.student_id = s.id
			WHERE assignment_id = $1 ORDER BY s.number, t.number`, assignmentID)
		if err != nil {
			return err
		}
		return eachRow(ctx, tx, func(rows *sql.Rows) error {
			var student, number int
			var a Attempt
			if err := rows.Scan(&student, &number, &a.Right, &a.Short, &a.Mistake, &a.At); err != nil {
				return err
			}
			task := &class[place[student]].Tasks[number-1]
			task.Attempts = append(task.Attempts, a)
			return nil
		}, `SELECT s.number, a.number, correct, short, mistake, submitted_at FROM students s JOIN attempts a ON a.student_id = s.id
			WHERE assignment_id = $1 ORDER BY s.number, a.number, attempt`, assignmentID)
	})
	return class, err
}
