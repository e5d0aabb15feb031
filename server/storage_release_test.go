package server

import (
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"testing"

	"cliquelab/server/internal/classroom"
	"cliquelab/server/internal/testdb"
)

// The fixtures are what the first release wrote, and are never made again. A release that fails
// here would break what people hold, so mend the release.
func (s site) released(name string) string {
	s.Helper()
	data, err := os.ReadFile(filepath.Join("testdata/release-1", name))
	s.must(err)
	return string(data)
}

func TestFirstReleaseDatabaseOpens(t *testing.T) {
	copyOf := func(t *testing.T, name string) string {
		s, path := site{T: t}, testdb.SQLite(t)
		s.must(os.WriteFile(path, []byte(s.released(name)), 0o600))
		return path
	}
	t.Run("in place", func(t *testing.T) { schoolOn(t, copyOf(t, "database.sqlite")).holdsFirstRelease() })
	t.Run("moved", func(t *testing.T) {
		database := testdb.Postgres(t)
		_, err := Move(t.Context(), copyOf(t, "database.sqlite"), database, false)
		site{T: t}.must(err)
		schoolOn(t, database).holdsFirstRelease()
	})
	t.Run("restored", func(t *testing.T) {
		testdb.Each(t, func(t *testing.T, database string) {
			_, err := Restore(t.Context(), copyOf(t, "backup.sqlite"), database, false)
			site{T: t}.must(err)
			schoolOn(t, database).holdsFirstRelease()
		})
	})
}

func (s school) holdsFirstRelease() {
	links := decode[struct {
		Instances                      map[string]string
		Stored, Code, Teacher, JoinKey string
		State                          any
		Students                       []string
	}](s.T, s.released("links.json"))
	s.same("instances", len(links.Instances), 2)
	for id, name := range links.Instances {
		_, text := s.do("GET", "/api/instances/"+id, "", 200)
		s.same(name, text, s.released(name))
		s.same("id of "+name, s.share(name, text, 200), id)
		s.do("GET", "/embed/"+id, "", 200)
	}
	s.do("GET", links.Stored, "", 200)
	stored, err := url.Parse(links.Stored)
	s.must(err)
	_, state := s.do("GET", "/api/states/"+stored.Query().Get("s"), "", 200)
	s.same("state", decode[any](s.T, state), links.State)

	board := s.board(links.Teacher)
	var rows []any
	for _, r := range board.Students {
		rows = append(rows, []any{r.Number, r.Name, r.Score, r.Marks, r.States, r.Attempts})
	}
	s.same("board", fmt.Sprint(rows), "[[1 Élève 1 2 2 [right right new] [2 1 0]] [2 Student 2 1 1 [trying new right] [1 0 1]]]")
	s.same("rules", []any{board.Assignment.PartMarks, board.Assignment.ExpiresAt == nil, board.Assignment.OutOf}, []any{false, true, 3.0})
	s.call("PUT", "/assignment/plan", links.Teacher, s.plan(links.Teacher), 200)
	s.same("the board after an edit that changes nothing", s.board(links.Teacher), board)
	copied := decode[made](s.T, s.call("POST", "/assignment/copy", links.Teacher, nil, 201))
	s.same("questions of a copy", len(s.join(copied.Assignment.Code, "New").Work.Tasks), 3)
	s.same("rows of the table", len(s.table(links.Teacher, "questions.csv")), 1+2*3)
	s.call("GET", "/assignment/worksheet?version=2", links.Teacher, nil, 200)
	first := decode[pupil](s.T, s.call("POST", "/join", "", object{"code": links.Code, "name": "Élève 1", "key": links.JoinKey}, 201))
	s.same("repeated join", []any{first.Secret, len(first.Work.Tasks[0].Hints)}, []any{links.Students[0], 1})

	second := pupil{Secret: links.Students[1]}
	second.Work = s.work(second)
	task := s.answer(second, 1, "b", s.right(second, 1)).Task
	s.same("work goes on", []any{task.State, task.AttemptsUsed}, []any{classroom.Right, 2})
	s.same("a latecomer's number", s.join(links.Code, "Late").Work.Number, 3)
}

func TestFirstReleaseCertificatesHold(t *testing.T) {
	s := newSite(t)
	for _, c := range []struct{ instance, certificate, minimum string }{
		{"instance.json", "instance.certificate.json", "1/2"}, {"problem.qop", "problem.certificate.json", "3"},
	} {
		report := wantProof(t, s.verify(200, "problem", s.released(c.instance), "certificate", s.released(c.certificate)), "optimum", "").Report
		if report.Lower.Exact.RatString() != c.minimum || report.Upper.Exact.RatString() != c.minimum {
			t.Errorf("%s: from %v to %v, want %s", c.instance, report.Lower.Exact, report.Upper.Exact, c.minimum)
		}
	}
}

// The second release's class has part marks, a reordering, a roster, a merge, an extension, a
// replaced variant and a question with parameters.
func TestSecondReleaseDatabaseOpens(t *testing.T) {
	read := func(t *testing.T, name string) []byte {
		data, err := os.ReadFile(filepath.Join("testdata/release-2", name))
		site{T: t}.must(err)
		return data
	}
	copyOf := func(t *testing.T, name string) string {
		path := testdb.SQLite(t)
		site{T: t}.must(os.WriteFile(path, read(t, name), 0o600))
		return path
	}
	holds := func(s school) {
		want := decode[struct {
			Teacher string
			Links   []string
			Plan    classroom.Plan
			Board   classroom.Board
			Review  classroom.Review
		}](s.T, string(read(s.T, "class.json")))
		s.same("plan", decode[classroom.Plan](s.T, s.call("GET", "/assignment/plan", want.Teacher, nil, 200)), want.Plan)
		s.same("students", s.board(want.Teacher).Students, want.Board.Students)
		s.same("review", s.review(want.Teacher, 1), want.Review)
		for _, secret := range want.Links {
			s.same("the marks behind a link", s.work(pupil{Secret: secret}).Marks, want.Review.Marks)
		}
		for _, task := range want.Review.Tasks {
			if task.State != classroom.Right {
				graded := s.answer(pupil{Secret: want.Links[0]}, task.Number, "later", task.Solution.Answer)
				s.same(task.Title, graded.Task.Marks, task.Points)
			}
		}
	}
	t.Run("in place", func(t *testing.T) { holds(schoolOn(t, copyOf(t, "database.sqlite"))) })
	testdb.Each(t, func(t *testing.T, database string) {
		_, err := Restore(t.Context(), copyOf(t, "backup.sqlite"), database, false)
		site{T: t}.must(err)
		holds(schoolOn(t, database))
	})
}
