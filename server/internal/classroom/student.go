package classroom

import (
	"context"
	"errors"
	"time"

	"cliquelab/server/internal/exercise"
	"cliquelab/server/internal/store"
)

// Student acts on the work of the one student whose secret was shown.
type Student struct {
	*Service
	who store.Student
	// set is the assignment as it was when the secret was shown.
	set set
}

// Student returns ErrBadSecret for anything but a student's secret.
func (s *Service) Student(ctx context.Context, secret string) (Student, error) {
	who, err := s.store.StudentByHash(ctx, hash(secret))
	if err != nil {
		return Student{}, ifMissing(err, ErrBadSecret)
	}
	a, err := readSet(s.store.AssignmentByID(ctx, who.AssignmentID))
	return Student{s, who, a}, ifMissing(err, ErrBadSecret)
}

// isShut reports whether the assignment is closed for this student, whose own time outlasts any closing.
func (s Student) isShut(a store.Assignment, now time.Time) bool {
	return isClosed(a, now) && now.UnixMilli() >= s.who.ExtendedTo
}

func (s Student) closingTime() *time.Time {
	if a := s.set; a.Closed && s.who.ExtendedTo > s.now().UnixMilli() {
		return timeOf(s.who.ExtendedTo)
	} else if a.ClosesAt == 0 {
		return nil
	}
	return timeOf(max(s.set.ClosesAt, s.who.ExtendedTo))
}

// Work is all that a student's page shows. Score counts the questions that are right.
type Work struct {
	Title     string     `json:"title"`
	Name      string     `json:"name"`
	Number    int        `json:"number"`
	Attempts  int        `json:"attempts"`
	ClosesAt  *time.Time `json:"closesAt"`
	Closed    bool       `json:"closed"`
	Score     int        `json:"score"`
	Tasks     []Task     `json:"tasks"`
	Code      string     `json:"code"`
	StudentID string     `json:"studentId"`
	Marks     float64    `json:"marks"`
	OutOf     float64    `json:"outOf"`
	PartMarks bool       `json:"partMarks"`
	Solutions string     `json:"solutions"`
	ExpiresAt *time.Time `json:"expiresAt"`
}

// Work returns the student's questions as they stand.
func (s Student) Work(ctx context.Context) (Work, error) {
	work, _, err := s.work(ctx)
	return work, err
}

// work also returns the stored tasks behind the views.
func (s Student) work(ctx context.Context) (Work, []store.Task, error) {
	a := s.set
	work := Work{
		Title: a.Title, Name: s.who.Name, Number: s.who.Number, Attempts: a.Attempts, ClosesAt: s.closingTime(), Closed: s.isShut(a.Assignment, s.now()),
		Code: showCode(a.Code), StudentID: s.who.GivenID, OutOf: a.points(), PartMarks: a.PartMarks, Solutions: a.Solutions, ExpiresAt: timeOf(a.ExpiresAt),
	}
	var tasks []store.Task
	for _, item := range a.items {
		task, _, err := s.task(ctx, item, work.Closed)
		if err != nil {
			return Work{}, nil, err
		}
		view, err := viewTask(a, item, task, work.Closed)
		if err != nil {
			return Work{}, nil, err
		}
		if view.State == Right {
			work.Score++
		}
		work.Marks, work.Tasks, tasks = hundredths(work.Marks+view.Marks), append(work.Tasks, view), append(tasks, task)
	}
	return work, tasks, nil
}

// task reads the student's work on an item. It deals a variant if the item came after they joined,
// and another if they can answer again after reading the solution, which it reports as renewed.
func (s Student) task(ctx context.Context, item Item, closed bool) (task store.Task, renewed bool, err error) {
	task, err = s.store.Task(ctx, s.who, item.ID)
	missing := errors.Is(err, store.ErrNotFound)
	if !missing && (err != nil || !isSpoiled(s.set.Assignment, task, closed)) {
		return task, false, err
	}
	dealt, err := s.deal(ctx, s.set, hand{replaces: task.Variant}, item)
	switch {
	case err != nil:
	case missing:
		err = s.store.AddTask(ctx, s.who, item.ID, dealt[item.ID])
	default:
		err = s.store.UpdateTask(ctx, s.who, item.ID, func(_ store.Assignment, now *store.Task) error {
			if now.Studied {
				now.Variant, now.Round, now.Studied = dealt[item.ID], now.Round+1, false
			}
			return nil
		})
	}
	if err == nil {
		task, err = s.store.Task(ctx, s.who, item.ID)
	}
	return task, !missing, ifMissing(err, ErrBadSecret)
}

// Place names a question as a page shows it. Edition is optional.
type Place struct {
	Number  int
	Edition string
}

// open finds the task at a place. It refuses one that is no longer what the student was shown.
func (s Student) open(ctx context.Context, at Place, now time.Time) (item Item, task store.Task, v exercise.Variant, err error) {
	if item, err = s.set.item(at.Number); err != nil {
		return item, task, v, err
	}
	task, renewed, err := s.task(ctx, item, s.isShut(s.set.Assignment, now))
	if err != nil {
		return item, task, v, err
	}
	if v, err = variantOf(item, task.Variant); err != nil {
		return item, task, v, err
	}
	edition, err := editionOf(item, task.Round, v)
	if renewed || at.Edition != "" && at.Edition != edition {
		err = errChanged
	}
	return item, task, v, err
}

// update changes a task in a transaction, if it still has the variant that was opened, and returns how it then looks.
func (s Student) update(ctx context.Context, item Item, opened store.Task, change func(store.Assignment, *store.Task) error) (view Task, err error) {
	err = s.store.UpdateTask(ctx, s.who, item.ID, func(a store.Assignment, task *store.Task) error {
		if task.Round != opened.Round || task.Variant != opened.Variant {
			return errChanged
		}
		if err := change(a, task); err != nil {
			return err
		}
		view, err = viewTask(set{a, s.set.items}, item, *task, s.isShut(a, s.now()))
		return err
	})
	return view, ifMissing(err, errNoQuestion)
}

// Hint opens hint n, which is the next one or one already seen. Once the question is over any hint
// is shown and none is counted, so that revision does not change the teacher's tables.
func (s Student) Hint(ctx context.Context, at Place, n int) (Task, error) {
	item, opened, v, err := s.open(ctx, at, s.now())
	if err != nil {
		return Task{}, err
	}
	view, err := s.update(ctx, item, opened, func(a store.Assignment, task *store.Task) error {
		switch _, exists := v.Hint(n); {
		case !exists:
			return invalid("This question has no hint %d.", n)
		case s.isShut(a, s.now()) || stateOf(*task, a.Attempts).final():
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

// Solution ends the question only for a student who gives up. Anyone else who can answer again
// later, after a reopening or with more attempts, gets a new variant.
func (s Student) Solution(ctx context.Context, at Place, giveUp bool) (exercise.Solution, Task, error) {
	item, opened, v, err := s.open(ctx, at, s.now())
	if err != nil {
		return exercise.Solution{}, Task{}, err
	}
	view, err := s.update(ctx, item, opened, func(a store.Assignment, task *store.Task) error {
		switch {
		case solutionReady(a, *task, s.isShut(a, s.now())):
			task.Studied = true
		case a.Solutions == whenClosed:
			return errNotClosed
		case a.Solutions == never:
			return errNoSolutions
		case !giveUp:
			return errNotFinished
		default:
			task.Revealed = true
		}
		return nil
	})
	if err != nil {
		return exercise.Solution{}, Task{}, err
	}
	return v.Solution(), view, nil
}
