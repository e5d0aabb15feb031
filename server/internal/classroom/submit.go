package classroom

import (
	"context"
	"math"
	"strings"
	"time"
	"unicode"

	"cliquelab/server/internal/exercise"
	"cliquelab/server/internal/queue"
	"cliquelab/server/internal/store"
)

const longestKey = 64

// Graded is the reply to an answer.
type Graded struct {
	Verdict exercise.Verdict `json:"verdict"`
	Task    Task             `json:"task"`
}

// Submit grades an answer, and returns once it is on disk. A key that was seen before gets its
// first verdict again. The closing time is judged by when the answer arrived. With partial, parts may
// be left blank where each part has marks of its own.
func (s Student) Submit(ctx context.Context, at Place, key string, answer exercise.Answer, partial bool) (Graded, error) {
	arrived := s.now()
	if key == "" || len(key) > longestKey || strings.ContainsFunc(key, unicode.IsControl) {
		return Graded{}, invalid("The key must have 1 to %d printable characters.", longestKey)
	}
	text, err := encode(answer)
	if err != nil {
		return Graded{}, err
	}
	try := store.Attempt{Key: key, Answer: text, At: arrived.UnixMilli()}
	item, task, v, err := s.open(ctx, at, arrived)
	if err != nil {
		return Graded{}, err
	}
	verdict, repeat, err := s.admit(s.set.Assignment, task, try)
	if err != nil {
		return Graded{}, err
	}
	if !repeat {
		// Grading may run the solver, so it stays outside the transaction.
		err = queue.Do(ctx, queue.Cost{}, func(ctx context.Context) error {
			if divisible := s.set.PartMarks && v.IsPartial(answer); divisible && partial {
				verdict = exercise.GradePartial(ctx, v, answer)
			} else {
				verdict = exercise.Grade(ctx, v, answer)
				verdict.Partial = divisible
			}
			return ctx.Err()
		})
		if err != nil {
			return Graded{}, err
		}
		if verdict.Counts() {
			return s.record(ctx, item, task, v, try, verdict)
		}
	}
	view, err := viewTask(s.set, item, task, s.isShut(s.set.Assignment, s.now()))
	return Graded{verdict, view}, err
}

// record admits the attempt again inside the transaction: of requests that race, those that lose
// store nothing and learn no verdict.
func (s Student) record(ctx context.Context, item Item, opened store.Task, v exercise.Variant, try store.Attempt, verdict exercise.Verdict) (_ Graded, err error) {
	try.Right, try.Short, try.Mistake = verdict.Status == exercise.Right, verdict.Short, verdict.Mistake
	if try.Round = opened.Round; !s.set.PartMarks {
		verdict.Parts = nil
	}
	if try.Verdict, err = encode(verdict); err != nil {
		return Graded{}, err
	}
	view, err := s.update(ctx, item, opened, func(a store.Assignment, task *store.Task) error {
		first, repeat, err := s.admit(a, *task, try)
		if repeat {
			verdict = first
		} else if err == nil {
			try.Credit, err = credit(a, *task, v, verdict)
			task.Attempts = append(task.Attempts, try)
		}
		return err
	})
	if err != nil {
		return Graded{}, err
	}
	return Graded{verdict, view}, nil
}

// credit is what a verdict earns after the task's attempts so far.
func credit(a store.Assignment, task store.Task, v exercise.Variant, verdict exercise.Verdict) (int, error) {
	if !a.PartMarks {
		if verdict.Status == exercise.Right {
			return store.FullCredit, nil
		}
		return 0, nil
	}
	var earlier []exercise.Verdict
	for _, try := range task.Attempts {
		before, err := decode[exercise.Verdict](try.Verdict)
		if err != nil {
			return 0, err
		}
		if try.Round == task.Round {
			earlier = append(earlier, before)
		}
	}
	return int(math.Round(store.FullCredit * v.Credit(verdict, earlier))), nil
}

// admit refuses an attempt that comes too late. For a repeat it returns the first verdict, even
// if the question or the assignment has since ended.
func (s Student) admit(a store.Assignment, task store.Task, try store.Attempt) (first exercise.Verdict, repeat bool, err error) {
	for _, earlier := range task.Attempts {
		if earlier.Key != try.Key {
			continue
		}
		if earlier.Answer != try.Answer {
			return first, false, errKeyReused
		}
		first, err = decode[exercise.Verdict](earlier.Verdict)
		return first, true, err
	}
	switch {
	case s.isShut(a, time.UnixMilli(try.At)):
		err = errClosed
	case stateOf(task, a.Attempts).final():
		err = errFinished
	case task.Studied:
		err = errChanged
	}
	return first, false, err
}
