package server

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"cliquelab/server/internal/classroom"
	"cliquelab/server/internal/exercise"
	"cliquelab/server/internal/testdb"
)

// The fixture is a database as the first schema with assignments left it: each kind at each level,
// and an instance. A release that fails here would change work in progress, so mend the release.
func TestClassKeepsTheVariantsOfAnEarlierRelease(t *testing.T) {
	const teacher, student = "TEACHER0123456789ABCDEFGHJ", "PAPER0123456789ABCDEFGHJKM"
	path := filepath.Join(t.TempDir(), "old.db")
	dump, err := os.ReadFile("testdata/classroom.sql")
	if err == nil {
		_, err = testdb.Connect(t, path).Exec(string(dump))
	}
	if err != nil {
		t.Fatal(err)
	}
	s := schoolOn(t, path)

	// The stored JSON is read without the exercise package's types, which a release may change.
	tasks := decode[struct{ Tasks []struct{ Question any } }](t, s.call("GET", "/work", student, nil, 200)).Tasks
	s.same("questions", len(tasks), 19)
	for i, task := range tasks {
		var text string
		s.must(s.db.QueryRow(`SELECT variant FROM variants WHERE number = $1`, i+1).Scan(&text))
		given := decode[struct {
			Question any
			Solution struct{ Answer exercise.Answer }
		}](t, text)
		s.same(fmt.Sprint("question ", i+1), task.Question, given.Question)
		s.same(fmt.Sprint("state ", i+1), s.answer(pupil{Secret: student}, i+1, "new", given.Solution.Answer).Task.State, classroom.Right)
	}
	row := s.board(teacher).Students[0]
	s.same("marks, which the stored wrong attempt does not lower", row.Marks, 19.0)
	s.same("score, and attempts with the stored one", []int{row.Score, row.Attempts[0]}, []int{19, 2})
}
