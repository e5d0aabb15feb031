package classroom

import (
	"context"
	"time"

	"cliquelab/server/internal/exercise"
	"cliquelab/server/internal/store"
)

// Student acts on the work of the one student whose secret was shown.
type Student struct {
	*Service
	who store.Student
	// set is the assignment as it was when the secret was shown.
	set store.Assignment
}

// Student returns ErrBadSecret for anything but a student's secret.
func (s *Service) Student(ctx context.Context, secret string) (Student, error) {
	who, err := s.store.StudentByHash(ctx, hash(secret))
	if err != nil {
		return Student{}, ifMissing(err, ErrBadSecret)
	}
	a, err := s.store.AssignmentByID(ctx, who.AssignmentID)
	return Student{s, who, a}, ifMissing(err, ErrBadSecret)
}

// Work is all that a student's page shows.
type Work struct {
	Title    string     `json:"title"`
	Name     string     `json:"name"`
	Number   int        `json:"number"`
	Attempts int        `json:"attempts"`
	ClosesAt *time.Time `json:"closesAt"`
	Closed   bool       `json:"closed"`
	Score    int        `json:"score"`
	Tasks    []Task     `json:"tasks"`
}

// Work returns the student's questions as they stand.
func (s Student) Work(ctx context.Context) (Work, error) {
	a, err := s.describe(s.set)
	if err != nil {
		return Work{}, err
	}
	work := Work{Title: a.Title, Name: s.who.Name, Number: s.who.Number, Attempts: a.Attempts, ClosesAt: a.ClosesAt, Closed: a.Closed}
	for i := range a.Items {
		task, err := s.store.Task(ctx, s.who, i+1)
		if err != nil {
			return Work{}, ifMissing(err, ErrBadSecret)
		}
		view, err := viewTask(s.set, i+1, task, s.now())
		if err != nil {
			return Work{}, err
		}
		if view.State == Right {
			work.Score++
		}
		work.Tasks = append(work.Tasks, view)
	}
	return work, nil
}

// update changes one task in a transaction, and returns how it then looks.
func (s Student) update(ctx context.Context, number int, change func(store.Assignment, *store.Task) error) (view Task, err error) {
	err = s.store.UpdateTask(ctx, s.who, number, func(a store.Assignment, task *store.Task) error {
		if err := change(a, task); err != nil {
			return err
		}
		view, err = viewTask(a, number, *task, s.now())
		return err
	})
	return view, ifMissing(err, errNoQuestion)
}

// Hint opens hint n, which is the next one or one already seen. Once the solution is ready any hint
// is shown and none is counted, so that revision does not change the teacher's tables.
func (s Student) Hint(ctx context.Context, number, n int) (Task, error) {
	var v exercise.Variant
	view, err := s.update(ctx, number, func(a store.Assignment, task *store.Task) (err error) {
		if v, err = decode[exercise.Variant](task.Variant); err != nil {
			return err
		}
		switch _, exists := v.Hint(n); {
		case !exists:
			return invalid("This question has no hint %d.", n)
		case solutionReady(a, *task, s.now()):
		case n > task.Hints+1:
			return invalid("Hints come one at a time, and the next is hint %d.", task.Hints+1)
		default:
			task.Hints = max(task.Hints, n)
		}
		return nil
	})
	if err != nil {
		return Task{}, err
	}
	view.showHints(v, n)
	return view, nil
}

// Solution ends the question for good, so that a reopening cannot be used to copy it in.
func (s Student) Solution(ctx context.Context, number int, giveUp bool) (exercise.Solution, Task, error) {
	var v exercise.Variant
	view, err := s.update(ctx, number, func(a store.Assignment, task *store.Task) (err error) {
		if !giveUp && !solutionReady(a, *task, s.now()) {
			return errNotFinished
		}
		task.Revealed = true
		v, err = decode[exercise.Variant](task.Variant)
		return err
	})
	if err != nil {
		return exercise.Solution{}, Task{}, err
	}
	return v.Solution(), view, nil
}
