package store

import (
	"context"
	"database/sql"
)

func (s *database) Task(ctx context.Context, who Student, item int) (task Task, err error) {
	err = s.snapshot(ctx, func(tx *sql.Tx) error {
		task, err = readTask(ctx, tx, who.ID, item)
		return err
	})
	return task, err
}

func readTask(ctx context.Context, q querier, studentID string, item int) (task Task, err error) {
	err = q.QueryRowContext(ctx,
		`SELECT variant, hints, revealed, round, studied FROM tasks JOIN variants USING (student_id, number) WHERE student_id = $1 AND number = $2`,
		studentID, item).Scan(&task.Variant, &task.Hints, &task.Revealed, &task.Round, &task.Studied)
	if err != nil {
		return task, found(err)
	}
	err = eachRow(ctx, q, func(rows *sql.Rows) error {
		var a Attempt
		err := rows.Scan(&a.Key, &a.Answer, &a.Verdict, &a.Right, &a.Short, &a.Mistake, &a.At, &a.Round, &a.Credit)
		task.Attempts = append(task.Attempts, a)
		return err
	}, `SELECT client_key, answer, verdict, correct, short, mistake, submitted_at, round, credit FROM attempts
		WHERE student_id = $1 AND number = $2 ORDER BY attempt`, studentID, item)
	return task, err
}

func (s *database) PastVariants(ctx context.Context, who Student, item int) (map[int]string, error) {
	past := map[int]string{}
	return past, eachRow(ctx, s.readers, func(rows *sql.Rows) error {
		var round int
		var variant string
		err := rows.Scan(&round, &variant)
		past[round] = variant
		return err
	}, `SELECT round, variant FROM past_variants WHERE student_id = $1 AND number = $2`, who.ID, item)
}

func holdStudent(ctx context.Context, tx *sql.Tx, id string) error {
	return touched(tx.ExecContext(ctx, `UPDATE students SET joined_at = joined_at WHERE id = $1`, id))
}

func (s *database) AddTask(ctx context.Context, who Student, item int, variant string) error {
	return s.write(ctx, who.AssignmentID, func(tx *sql.Tx) error {
		if err := holdStudent(ctx, tx, who.ID); err != nil {
			return err
		}
		return s.insertTask(ctx, tx, who.ID, item, variant)
	})
}

func (s *database) insertTask(ctx context.Context, tx *sql.Tx, studentID string, item int, variant string) error {
	if err := s.reserve(ctx, tx, len(variant), classShare); err != nil {
		return err
	}
	created, err := inserted(tx.ExecContext(ctx, `INSERT INTO tasks (student_id, number) VALUES ($1, $2) ON CONFLICT DO NOTHING`, studentID, item))
	if created {
		_, err = tx.ExecContext(ctx, `INSERT INTO variants (student_id, number, variant) VALUES ($1, $2, $3)`, studentID, item, variant)
	}
	return err
}

// taskTables are those with rows for one student and item.
var taskTables = []string{"tasks", "variants", "attempts", "past_variants"}

func deleteTask(ctx context.Context, tx *sql.Tx, studentID string, item int) error {
	for _, table := range taskTables {
		//nolint:gosec // The names are constants.
		if _, err := tx.ExecContext(ctx, `DELETE FROM `+table+` WHERE student_id = $1 AND number = $2`, studentID, item); err != nil {
			return err
		}
	}
	return nil
}

func (s *database) ResetTask(ctx context.Context, who Student, item int, variant string) error {
	return s.write(ctx, who.AssignmentID, func(tx *sql.Tx) error {
		if err := holdStudent(ctx, tx, who.ID); err != nil {
			return err
		}
		old, err := readTask(ctx, tx, who.ID, item)
		if err != nil {
			return err
		}
		if err := deleteTask(ctx, tx, who.ID, item); err != nil {
			return err
		}
		if err := s.insertTask(ctx, tx, who.ID, item, variant); err != nil {
			return err
		}
		_, err = tx.ExecContext(ctx, `UPDATE tasks SET round = $1 WHERE student_id = $2 AND number = $3`, old.Round+1, who.ID, item)
		return err
	})
}

func (s *database) UpdateTask(ctx context.Context, who Student, item int, change func(Assignment, *Task) error) error {
	return s.write(ctx, who.AssignmentID, func(tx *sql.Tx) error {
		if err := holdStudent(ctx, tx, who.ID); err != nil {
			return err
		}
		task, err := readTask(ctx, tx, who.ID, item)
		if err != nil {
			return err
		}
		a, err := assignmentBy(ctx, tx, "id", who.AssignmentID)
		if err != nil {
			return err
		}
		old := task
		if err := change(a, &task); err != nil {
			return err
		}
		if task.Round != old.Round {
			if err := s.replaceVariant(ctx, tx, who.ID, item, old, task.Variant); err != nil {
				return err
			}
		}
		for i := len(old.Attempts); i < len(task.Attempts); i++ {
			try := task.Attempts[i]
			if err := s.reserve(ctx, tx, len(try.Answer)+len(try.Verdict), classShare); err != nil {
				return err
			}
			_, err := tx.ExecContext(ctx,
				`INSERT INTO attempts (student_id, number, attempt, client_key, correct, short, mistake, submitted_at, answer, verdict, round, credit)
				VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12)`,
				who.ID, item, i+1, try.Key, bit(try.Right), plain(try.Short), try.Mistake, try.At, try.Answer, try.Verdict, try.Round, try.Credit)
			if err != nil {
				return err
			}
		}
		_, err = tx.ExecContext(ctx, `UPDATE tasks SET hints = $1, revealed = $2, round = $3, studied = $4 WHERE student_id = $5 AND number = $6`,
			task.Hints, bit(task.Revealed), task.Round, bit(task.Studied), who.ID, item)
		return err
	})
}

func (s *database) replaceVariant(ctx context.Context, tx *sql.Tx, studentID string, item int, old Task, variant string) error {
	if err := s.reserve(ctx, tx, len(variant), classShare); err != nil {
		return err
	}
	_, err := tx.ExecContext(ctx, `INSERT INTO past_variants (student_id, number, round, variant) VALUES ($1, $2, $3, $4)`, studentID, item, old.Round, old.Variant)
	if err != nil {
		return err
	}
	_, err = tx.ExecContext(ctx, `UPDATE variants SET variant = $1 WHERE student_id = $2 AND number = $3`, variant, studentID, item)
	return err
}

func (s *database) Progress(ctx context.Context, assignmentID string) (class []Progress, err error) {
	tasks := map[int]map[int]Task{} // by the student's number, and then by item
	err = s.snapshot(ctx, func(tx *sql.Tx) error {
		err := eachRow(ctx, tx, func(rows *sql.Rows) error {
			who, err := scanStudent(rows)
			tasks[who.Number] = map[int]Task{}
			class = append(class, Progress{who, tasks[who.Number]})
			return err
		}, selectStudents+`assignment_id = $1 ORDER BY number`, assignmentID)
		if err != nil {
			return err
		}
		err = eachRow(ctx, tx, func(rows *sql.Rows) error {
			var student, item int
			var task Task
			if err := rows.Scan(&student, &item, &task.Hints, &task.Revealed); err != nil {
				return err
			}
			tasks[student][item] = task
			return nil
		}, `SELECT s.number, t.number, hints, revealed FROM students s JOIN tasks t ON t.student_id = s.id WHERE assignment_id = $1`, assignmentID)
		if err != nil {
			return err
		}
		return eachRow(ctx, tx, func(rows *sql.Rows) error {
			var student, item int
			var a Attempt
			if err := rows.Scan(&student, &item, &a.Right, &a.Short, &a.Mistake, &a.At, &a.Credit); err != nil {
				return err
			}
			task := tasks[student][item]
			task.Attempts = append(task.Attempts, a)
			tasks[student][item] = task
			return nil
		}, `SELECT s.number, a.number, correct, short, mistake, submitted_at, credit FROM students s JOIN attempts a ON a.student_id = s.id
			WHERE assignment_id = $1 ORDER BY s.number, a.number, attempt`, assignmentID)
	})
	return class, err
}
