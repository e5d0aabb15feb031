package server

import (
	"archive/zip"
	"encoding/xml"
	"io"
	"io/fs"
	"strings"
	"testing"
	"time"

	"cliquelab/server/internal/classroom"
)

type made struct {
	Secret     string
	Assignment classroom.Assignment
}

func TestClassLinksAndMerging(t *testing.T) {
	s := newSchool(t)
	teacher, code := s.create(3, leaves(2))
	ada, twin, bob := s.join(code, "Ada Lovelace"), s.join(code, "lovelace, ADA"), s.join(code, "Bob")
	s.answer(ada, 1, "a", s.right(ada, 1))
	s.answer(twin, 1, "a", s.half(twin, 1))
	kept := s.answer(twin, 2, "a", s.half(twin, 2)).Task
	rows := s.board(teacher).Students
	s.same("twins", []int{rows[0].Twin, rows[1].Twin, rows[2].Twin}, []int{0, 1, 0})

	handed := decode[pupil](t, s.call("POST", "/assignment/students/2/link", teacher, nil, 201))
	s.same("the handed link's work", s.work(handed), s.work(twin))
	s.refused("POST", "/assignment/students/1/merge", teacher, object{"twin": 1}, 400, "themselves")
	s.refused("POST", "/assignment/students/1/merge", teacher, object{"twin": 9}, 404, "no student")
	s.call("POST", "/assignment/students/1/merge", teacher, object{"twin": 2}, 200)
	for _, p := range []pupil{ada, twin, handed} {
		work := s.work(p)
		s.same("merged work", []any{work.Number, work.Marks, work.Tasks[1]}, []any{1, 1.5, kept})
	}
	s.same("students", len(s.board(teacher).Students), 2)

	only := decode[pupil](t, s.call("POST", "/assignment/students/1/link", teacher, object{"revoke": true}, 201))
	for _, p := range []pupil{ada, twin, handed} {
		s.call("GET", "/work", p.Secret, nil, 401)
	}
	s.same("after the revoking", []any{s.work(only).Marks, s.work(bob)}, []any{1.5, bob.Work})
}

func TestClassRosterOpensNobodysWork(t *testing.T) {
	s := newSchool(t)
	roster := []object{{"studentId": "s-001", "name": "Ada Lovelace"}, {"studentId": "s-002", "name": "=Bob"}}
	a := decode[made](t, s.call("POST", "/assignments", "", object{"items": leaves(1), "roster": roster}, 201))
	code := a.Assignment.Code
	s.refused("POST", "/join", "", object{"code": code, "name": "Ada"}, 400, "Give your student number")
	s.refused("POST", "/join", "", object{"code": code, "name": "Ada", "studentId": "s-003"}, 400, "not on your teacher's list")
	joining := object{"code": code, "name": "Ada", "studentId": "S001"}
	ada := decode[pupil](t, s.call("POST", "/join", "", joining, 201))
	s.answer(ada, 1, "a", s.right(ada, 1))
	reply := s.call("POST", "/join", "", joining, 201)
	other := decode[pupil](t, reply)
	s.same("someone who knows both", []any{other.Secret == ada.Secret, other.Work.Marks, strings.Contains(reply, "Lovelace")}, []any{false, 0.0, false})

	var lines []string
	for _, row := range s.table(a.Secret, "students.csv") {
		lines = append(lines, strings.Join([]string{row[1], row[2], row[8], row[9]}, "|"))
	}
	s.same("table", lines, []string{"name|score|student_id|roster_name", "Ada|1|S001|Ada Lovelace", "Ada|0|S001|Ada Lovelace", "'=Bob||s-002|'=Bob"})
	for words, roster := range map[string][]object{
		"Lines 1 and 2": {{"name": "Zoë Lee"}, {"name": "lee zoe"}},
		"only one has":  {{"name": "Ada"}, {"name": "Bob", "studentId": "1"}},
		"is empty":      {{"name": " "}},
	} {
		s.refused("POST", "/assignments", "", object{"items": leaves(1), "roster": roster}, 400, words)
	}
}

func TestClassCopyHasThePlanAndNoStudents(t *testing.T) {
	s := newSchool(t)
	teacher, code := s.create(2, append(leaves(1), object{"text": problem, "wording": "Ours.", "points": 2}))
	s.join(code, "Ada")
	s.call("PATCH", "/assignment", teacher, object{"closed": true, "solutions": "closed", "closesAt": time.Now().Add(time.Hour)}, 200)
	copied := decode[made](t, s.call("POST", "/assignment/copy", teacher, nil, 201))
	want, got := s.plan(teacher), s.plan(copied.Secret)
	loaded := decode[made](t, s.call("POST", "/assignments", "", want, 201))
	s.same("a plan that was saved and loaded", s.plan(loaded.Secret), want)
	got["expiresAt"], want["title"], want["closesAt"] = want["expiresAt"], "Week 3 (copy)", nil
	s.same("plan", got, want)
	s.same("a copy's copy", decode[made](t, s.call("POST", "/assignment/copy", copied.Secret, nil, 201)).Assignment.Title, "Week 3 (copy 2)")
	s.call("DELETE", "/assignment", teacher, nil, 204)
	s.same("students", len(s.board(copied.Secret).Students), 0)
	s.same("the copy's question", s.join(copied.Assignment.Code, "Bob").Work.Tasks[1].Question.Wording, []string{"Ours."})
}

func TestClassExpires(t *testing.T) {
	s := newSchool(t)
	lasting, _ := s.create(0, leaves(1))
	before := s.rowCounts()
	teacher, code := s.create(0, leaves(1))
	ada := s.join(code, "Ada")
	const day = 24 * time.Hour
	days := func() time.Duration { return time.Until(*s.board(teacher).Assignment.ExpiresAt).Round(day) / day }
	s.same("days at first", int(days()), 180)
	s.call("PATCH", "/assignment", teacher, object{"expiresAt": time.Now().Add(400 * day)}, 200)
	s.same("days as extended", int(days()), 400)
	s.call("PATCH", "/assignment", teacher, object{"closesAt": time.Now().Add(500 * day)}, 200)
	s.same("days after a later closing", int(days()), 530)
	s.refused("PATCH", "/assignment", teacher, object{"expiresAt": time.Now().Add(day)}, 400, "later than its closing time")
	s.refused("PATCH", "/assignment", teacher, object{"expiresAt": time.Now().Add(9000 * day)}, 400, "three years")

	_, err := s.db.Exec(`UPDATE assignments SET expires_at = 1 WHERE closes_at > 0`)
	s.must(err)
	s.call("GET", "/assignment", teacher, nil, 401)
	s.call("GET", "/work", ada.Secret, nil, 401)
	s.refused("POST", "/lookup", "", object{"code": code}, 404, "no_such_code")
	schoolOn(t, s.app.config.Database) // A server deletes what has expired when it starts.
	for deadline := time.Now().Add(time.Minute); s.rowCounts()["assignments"] > 1 && time.Now().Before(deadline); {
		time.Sleep(10 * time.Millisecond)
	}
	s.same("rows", s.rowCounts(), before)
	s.board(lasting)
}

func TestClassOperatorListsRelinksAndDeletes(t *testing.T) {
	s := newSchool(t)
	lost, code := s.create(0, leaves(1))
	ada, database := s.join(code, "Ada"), s.app.config.Database
	all, err := Assignments(t.Context(), database)
	s.must(err)
	s.same("list", []any{len(all), all[0].Code, all[0].Title, all[0].Students}, []any{1, code, "Week 3", 1})
	found, err := RelinkAssignment(t.Context(), database, strings.ToLower(code))
	s.must(err)
	s.call("GET", "/assignment", lost, nil, 401)
	s.same("students", len(s.board(found).Students), 1)
	s.must(DeleteAssignment(t.Context(), database, code))
	s.call("GET", "/work", ada.Secret, nil, 401)
	s.same("rows of students", s.rowCounts()["students"], 0)
	s.same("a second deletion fails", DeleteAssignment(t.Context(), database, code) != nil, true)
}

func TestClassPackageHoldsNoSecret(t *testing.T) {
	s := newSchool(t)
	const title = `Week <3> & "{{code}}"`
	a := decode[made](t, s.call("POST", "/assignments", "", object{"title": title, "items": leaves(1)}, 201))
	data := s.call("GET", "/assignment/scorm.zip", a.Secret, nil, 200)
	archive, err := zip.NewReader(strings.NewReader(data), int64(len(data)))
	s.must(err)
	texts := map[string]string{}
	for _, file := range archive.File {
		r, err := file.Open()
		s.must(err)
		text, err := io.ReadAll(r)
		s.must(err)
		texts[file.Name] = string(text)
		s.same("the secret in "+file.Name, strings.Contains(string(text), a.Secret), false)
	}
	var manifest struct {
		Version string `xml:"metadata>schemaversion"`
		Title   string `xml:"organizations>organization>item>title"` //nolint:misspell // SCORM's spelling.
		Files   []struct {
			Name string `xml:"href,attr"`
		} `xml:"resources>resource>file"`
	}
	s.must(xml.Unmarshal([]byte(texts["imsmanifest.xml"]), &manifest))
	s.same("manifest", []any{manifest.Version, manifest.Title, len(manifest.Files)}, []any{"1.2", title, len(texts) - 1})
	for _, file := range manifest.Files {
		_, err := fs.Stat(archive, file.Name)
		s.must(err)
	}
	s.same("address", strings.Contains(texts["index.html"], `"`+s.url+`/course"`), true)
	s.refused("GET", "/assignment/scorm.zip?origin=javascript:1", a.Secret, nil, 400, "The origin")

	for path, framable := range map[string]bool{"/course": true, "/work": false, "/join": false, "/teach": false, "/exercises": false} {
		header, _ := s.do("GET", path, "", 200)
		s.same(path+" may be framed", []bool{header.Get("X-Frame-Options") == "", !strings.Contains(header.Get("Content-Security-Policy"), "frame-ancestors")},
			[]bool{framable, framable})
	}
}
