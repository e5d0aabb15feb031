package classroom

import (
	"fmt"
	"net/netip"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"cliquelab/server/internal/exercise"
	"cliquelab/server/internal/store"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func newClass(t testing.TB, plan Plan, questions int) (Teacher, Assignment) {
	db, err := store.Open(t.Context(), filepath.Join(t.TempDir(), "test.db"), store.Options{})
	must(t, err)
	t.Cleanup(func() { db.Close() })
	s := New(db, nil)
	plan.Items = slices.Repeat([]Pick{{Item: Item{Kind: "leaf", Level: 1}}}, questions)
	secret, a, err := s.Create(t.Context(), plan)
	must(t, err)
	teacher, err := s.Teacher(t.Context(), secret)
	must(t, err)
	return teacher, a
}

func enrol(t testing.TB, s *Service, code string) Student {
	secret, err := s.Join(t.Context(), netip.Addr{}, Joining{Code: code, Member: Member{Name: "Ada"}})
	must(t, err)
	student, err := s.Student(t.Context(), secret)
	must(t, err)
	return student
}

func TestAnAnswerIsJudgedByItsArrival(t *testing.T) {
	closing := time.Now().Add(time.Hour).Truncate(time.Second)
	teacher, a := newClass(t, Plan{ClosesAt: &closing}, 2)
	student := enrol(t, teacher.Service, a.Code)
	now := closing.Add(-time.Millisecond)
	teacher.now = func() time.Time {
		defer func() { now = closing }()
		return now
	}
	for i, want := range []error{nil, errClosed} {
		task, err := teacher.store.Task(t.Context(), student.who, i+1)
		must(t, err)
		v, err := decode[exercise.Variant](task.Variant)
		must(t, err)
		_, err = student.Submit(t.Context(), Place{Number: i + 1}, "k", v.Solution().Answer, false)
		expectError(t, fmt.Sprint("answer ", i+1), err, want)
	}
}

// BenchmarkBoard has 300 students with three attempts at each of ten questions.
func BenchmarkBoard(b *testing.B) {
	teacher, a := newClass(b, Plan{}, 10)
	for i := range 300 {
		student := enrol(b, teacher.Service, a.Code)
		for number := range 10 {
			must(b, teacher.store.UpdateTask(b.Context(), student.who, number+1, func(_ store.Assignment, task *store.Task) error {
				for try := range 3 {
					task.Attempts = append(task.Attempts, store.Attempt{Key: fmt.Sprint(try), Short: fmt.Sprint(i % (7 + try))})
				}
				return nil
			}))
		}
	}
	for b.Loop() {
		_, err := teacher.Board(b.Context())
		must(b, err)
	}
}
