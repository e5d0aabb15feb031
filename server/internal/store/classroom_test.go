package store

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"sync"
	"testing"

	"cliquelab/server/internal/testdb"
)

func admitAll(Assignment, int) error { return nil }

func assign(t *testing.T, s Store, id string) Assignment {
	t.Helper()
	a := Assignment{ID: id, Hash: "hash of " + id, Code: "code of " + id, Title: "Übung 三", Items: "[]", Attempts: 2, ClosesAt: 1 << 41, CreatedAt: 1 << 40}
	must(t, s.CreateAssignment(t.Context(), a))
	must(t, s.PutSheet(t.Context(), a.ID, 1, "", "sheet 1"))
	return a
}

func pupil(a Assignment, name string) Student {
	return Student{ID: a.ID + name, Hash: "hash of " + a.ID + name, AssignmentID: a.ID, Name: name, JoinedAt: 1 << 40}
}

func enrol(t *testing.T, s Store, a Assignment, name string) Student {
	t.Helper()
	who := pupil(a, name)
	number, err := s.AddStudent(t.Context(), who, map[int]string{1: "first", 2: "second"}, admitAll)
	must(t, err)
	who.Number = number
	return who
}

func attempt(t *testing.T, s Store, who Student, try Attempt) error {
	return s.UpdateTask(t.Context(), who, 1, func(_ Assignment, task *Task) error {
		task.Attempts = append(task.Attempts, try)
		return nil
	})
}

func same(t *testing.T, what string, got, want any) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("%s:\n got %+v\nwant %+v", what, got, want)
	}
}

func is(t *testing.T, what string, err, want error) {
	t.Helper()
	if !errors.Is(err, want) {
		t.Errorf("%s: error %v, want %v", what, err, want)
	}
}

func TestClassReadsBackAsWritten(t *testing.T) {
	onBoth(t, func(t *testing.T, s *database) {
		ctx, a := t.Context(), assign(t, s, "a")
		is(t, "same code", s.CreateAssignment(ctx, Assignment{ID: "b", Hash: "b", Code: a.Code}), ErrTaken)
		must(t, s.UpdateAssignment(ctx, a.ID, func(a *Assignment) error { a.Closed = true; return nil }))
		a.Closed = true
		got, err := s.AssignmentByCode(ctx, a.Code)
		same(t, "assignment", []any{got, err}, []any{a, nil})
		must(t, s.PutSheet(ctx, a.ID, 1, "", "another"))
		sheet, err := s.Sheet(ctx, a.ID, 1)
		same(t, "sheet", []any{sheet, err}, []any{"sheet 1", nil})

		ada := enrol(t, s, a, "Ada")
		try := Attempt{Key: "k", Answer: "{}", Verdict: "[]", Right: true, Short: "a\x00b\xff", Mistake: "sign", At: 1 << 42}
		must(t, attempt(t, s, ada, try))
		try.Short = "a\uFFFDb\uFFFD"
		task, err := s.Task(ctx, ada, 1)
		same(t, "task", []any{task, err}, []any{Task{Variant: "first", Attempts: []Attempt{try}}, nil})

		refusal := errors.New("refused")
		_, err = s.AddStudent(ctx, pupil(a, "Eve"), nil, func(Assignment, int) error { return refusal })
		is(t, "refused student", err, refusal)
		must(t, s.DeleteStudent(ctx, a.ID, 1))
		is(t, "removed student", attempt(t, s, ada, try), ErrNotFound)
		same(t, "next number", enrol(t, s, a, "Bob").Number, 2)

		must(t, s.DeleteAssignment(ctx, a.ID))
		same(t, "rows left", contentsOf(t, s).rows, map[string]int{})
	})
}

func TestRacingWritesTakeTurns(t *testing.T) {
	onBoth(t, func(t *testing.T, s *database) {
		a, numbers := assign(t, s, "a"), make([]int, 20)
		var group sync.WaitGroup
		for i := range numbers {
			// Each student is sent twice.
			group.Go(func() { numbers[i] = enrol(t, s, a, fmt.Sprint(i/2)).Number })
		}
		group.Wait()
		slices.Sort(numbers)
		for i, number := range numbers {
			same(t, "number", number, i/2+1)
		}
		ada := enrol(t, s, a, "Ada")
		for range 20 {
			group.Go(func() {
				is(t, "hint", s.UpdateTask(t.Context(), ada, 2, func(_ Assignment, task *Task) error { task.Hints++; return nil }), nil)
			})
		}
		group.Wait()
		task, err := s.Task(t.Context(), ada, 2)
		same(t, "hints", []any{task.Hints, err}, []any{20, nil})
	})
}

func TestDeletionWaitsForAnAnswerUnderWay(t *testing.T) {
	source := testdb.Postgres(t)
	s, db := open(t, source), testdb.Connect(t, source)
	ada := enrol(t, s, assign(t, s, "a"), "Ada")
	deleted := make(chan error, 1)
	must(t, s.UpdateTask(t.Context(), ada, 1, func(_ Assignment, task *Task) error {
		go func() { deleted <- s.DeleteAssignment(t.Context(), "a") }()
		eventually(t, "the deletion waits", func() bool { return backends(t, db, `wait_event_type = 'Lock'`) == 1 })
		task.Attempts = []Attempt{{Key: "k"}}
		return nil
	}))
	must(t, <-deleted)
	same(t, "rows left", contentsOf(t, s).rows, map[string]int{})
}
