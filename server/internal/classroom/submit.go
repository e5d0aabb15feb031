package classroom

import (
	"context"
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
// first verdict again. The closing time is judged by when the answer arrived.
func (s Student) Submit(ctx context.Context, number int, key string, answer exercise.Answer) (Graded, error) {
	arrived := s.now()
	if key == "" || len(key) > longestKey || strings.ContainsFunc(key, unicode.IsControl) {
		return Graded{}, invalid("The key must have 1 to %d printable characters.", longestKey)
	}
	text, err := encode(answer)
	if err != nil {
		return Graded{}, err
	}
	try := store.Attempt{Key: key, Answer: text, At: arrived.UnixMilli()}
	task, err := s.store.Task(ctx, s.who, number)
	if err != nil {
		return Graded{}, ifMissing(err, errNoQuestion)
	}
	verdict, repeat, err := admit(s.set, task, try)
	if err != nil {
		return Graded{}, err
	}
	if !repeat {
		// Grading may run the solver, so it stays outside the transaction.
		v, err := decode[exercise.Variant](task.Variant)
		if err != nil {
			return Graded{}, err
		}
		err = queue.Do(ctx, queue.Cost{}, func(ctx context.Context) error {
			verdict = exercise.Grade(ctx, v, answer)
			return ctx.Err()
		})
		if err != nil {
			return Graded{}, err
		}
		if verdict.Counts() {
			return s.record(ctx, number, try, verdict)
		}
	}
	view, err := viewTask(s.set, number, task, s.now())
	return Graded{verdict, view}, err
}

// record admits the attempt again inside the transaction: of requests that race, those that lose
// store nothing and learn no verdict.
func (s Student) record(ctx context.Context, number int, try store.Attempt, verdict exercise.Verdict) (_ Graded, err error) {
	try.Right, try.Short, try.Mistake = verdict.Status == exercise.Right, verdict.Short, verdict.Mistake
	if try.Verdict, err = encode(verdict); err != nil {
		return Graded{}, err
	}
	view, err := s.update(ctx, number, func(a store.Assignment, task *store.Task) error {
		first, repeat, err := admit(a, *task, try)
		if repeat {
			verdict = first
		} else if err == nil {
			task.Attempts = append(task.Attempts, try)
		}
		return err
	})
	if err != nil {
		return Graded{}, err
	}
	return Graded{verdict, view}, nil
}

// admit refuses an attempt that comes too late. For a repeat it returns the first verdict, even
// if the question or the assignment has since ended.
func admit(a store.Assignment, task store.Task, try store.Attempt) (first exercise.Verdict, repeat bool, err error) {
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
	case isClosed(a, time.UnixMilli(try.At)):
		err = errClosed
	case stateOf(task, a.Attempts).final():
		err = errFinished
	}
	return first, false, err
}
