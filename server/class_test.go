package server

import (
	"database/sql"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"net/http"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"cliquelab/server/internal/classroom"
	"cliquelab/server/internal/exercise"
	"cliquelab/server/internal/testdb"
)

// school talks to a server over HTTP, and may look into its database.
type school struct {
	site
	db *sql.DB
}

func newSchool(t *testing.T, changes ...func(*Server)) school {
	s := newSite(t, changes...)
	return school{s, testdb.Connect(t, s.app.config.Database)}
}

type object = map[string]any

// send may be called from any goroutine. A body that is a string is sent as it is.
func (s school) send(method, path, secret string, body any) (int, string) {
	text, raw := body.(string)
	if !raw && body != nil {
		data, _ := json.Marshal(body)
		text = string(data)
	}
	request, _ := http.NewRequest(method, s.url+"/api/class"+path, strings.NewReader(text))
	request.Close = true
	if secret != "" {
		request.Header.Set("Authorization", "Bearer "+secret)
	}
	response, err := new(http.Transport).RoundTrip(request)
	if err != nil {
		return 0, err.Error()
	}
	defer response.Body.Close()
	reply, _ := io.ReadAll(response.Body)
	return response.StatusCode, string(reply)
}

func (s school) call(method, path, secret string, body any, want int) string {
	s.Helper()
	status, reply := s.send(method, path, secret, body)
	if status != want {
		s.Fatalf("%s %s: status %d, want %d: %s", method, path, status, want, reply)
	}
	return reply
}

// refused expects an error whose code or message holds the words.
func (s school) refused(method, path, secret string, body any, status int, words string) {
	s.Helper()
	e := decode[struct{ Error apiError }](s.T, s.call(method, path, secret, body, status)).Error
	if e.Code != words && !strings.Contains(e.Message, words) {
		s.Errorf("%s %s: error %+v, want %q", method, path, e, words)
	}
}

func leaves(n int) []object { return slices.Repeat([]object{{"kind": "leaf", "level": 1}}, n) }

func (s school) create(attempts int, items []object) (teacher, code string) {
	s.Helper()
	made := decode[struct {
		Secret     string
		Assignment classroom.Assignment
	}](s.T, s.call("POST", "/assignments", "", object{"title": "Week 3", "attempts": attempts, "items": items}, 201))
	return made.Secret, made.Assignment.Code
}

type pupil struct {
	Secret string
	Work   classroom.Work
}

func (s school) join(code, name string) pupil {
	s.Helper()
	return decode[pupil](s.T, s.call("POST", "/join", "", object{"code": code, "name": name}, 201))
}

func (s school) work(p pupil) classroom.Work {
	s.Helper()
	return decode[classroom.Work](s.T, s.call("GET", "/work", p.Secret, nil, 200))
}

func (s school) board(teacher string) classroom.Board {
	s.Helper()
	return decode[classroom.Board](s.T, s.call("GET", "/assignment", teacher, nil, 200))
}

func (s school) answer(p pupil, number int, key string, answer exercise.Answer) classroom.Graded {
	s.Helper()
	return decode[classroom.Graded](s.T, s.call("POST", fmt.Sprintf("/work/%d/answer", number), p.Secret, object{"key": key, "answer": answer}, 200))
}

func (s school) table(teacher, name string) [][]string {
	s.Helper()
	text, marked := strings.CutPrefix(s.call("GET", "/assignment/"+name, teacher, nil, 200), "\uFEFF")
	rows, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	if err != nil || !marked || !strings.HasSuffix(text, "\r\n") {
		s.Fatalf("%s: byte order mark %v, error %v in %q", name, marked, err, text)
	}
	return rows
}

func (s school) variant(p pupil, number int) exercise.Variant {
	s.Helper()
	var text string
	s.must(s.db.QueryRow(`SELECT variant FROM variants v JOIN students s ON s.id = student_id JOIN assignments a ON a.id = assignment_id
		WHERE code = $1 AND s.number = $2 AND v.number = $3`, strings.ReplaceAll(p.Work.Code, "-", ""), p.Work.Number, number).Scan(&text))
	return decode[exercise.Variant](s.T, text)
}

func (s school) right(p pupil, number int) exercise.Answer {
	s.Helper()
	return s.variant(p, number).Solution().Answer
}

// wrong sets every number of the right answer to 9000 + n.
func (s school) wrong(p pupil, number, n int) exercise.Answer {
	s.Helper()
	v := s.variant(p, number)
	answer := maps.Clone(v.Solution().Answer)
	for _, field := range v.Question().Fields {
		if field.Type == exercise.Number {
			answer[field.Name] = []string{fmt.Sprint(9000 + n)}
		}
	}
	return answer
}

func (s school) same(what string, got, want any) {
	s.Helper()
	if !reflect.DeepEqual(got, want) {
		s.Errorf("%s:\n got %+v\nwant %+v", what, got, want)
	}
}

func TestClassFromPlanToCSV(t *testing.T) {
	s := newSchool(t)
	teacher, code := s.create(2, leaves(2))
	s.same("preview", s.call("POST", "/lookup", "", object{"code": " " + strings.ToLower(code)}, 200), `{"title":"Week 3","questions":2,"closed":false}`+"\n")
	ada, twin, idle := s.join(code, "Ada"), s.join(code, " Ada "), s.join(code, "Émile")

	s.same("first verdict", s.answer(ada, 1, "a", s.right(ada, 1)).Verdict.Status, exercise.Right)
	s.same("second verdict", s.answer(ada, 2, "a", s.wrong(ada, 2, 0)).Verdict.Status, exercise.Wrong)
	s.call("POST", "/work/2/hint", ada.Secret, object{"hint": 1}, 200)
	s.answer(ada, 2, "b", s.right(ada, 2))
	s.answer(twin, 1, "a", s.wrong(twin, 1, 0))
	spent := s.answer(twin, 1, "b", s.wrong(twin, 1, 0))
	s.same("state without attempts", spent.Task.State, classroom.Failed)
	s.refused("POST", "/work/1/answer", twin.Secret, object{"key": "c", "answer": s.right(twin, 1)}, 409, "finished")
	s.refused("POST", "/work/1/answer", ada.Secret, object{"key": "c", "answer": s.wrong(ada, 1, 0)}, 409, "finished")
	s.answer(twin, 2, "a", s.wrong(twin, 2, 0))

	twin.Secret = strings.ToLower(twin.Secret[:13] + "-" + twin.Secret[13:])
	s.same("task resumed from a typed link", s.work(twin).Tasks[0], spent.Task)
	s.same("untouched work", s.work(idle), idle.Work)
	s.same("score", s.work(ada).Score, 2)

	cut := func(name string, columns ...int) (lines []string) {
		for _, row := range s.table(teacher, name) {
			var cells []string
			for _, i := range columns {
				cells = append(cells, row[i])
			}
			lines = append(lines, strings.Join(cells, " "))
		}
		return lines
	}
	s.same("students.csv", cut("students.csv", 0, 1, 2, 3, 4, 5, 6, 7), []string{
		"student name score out_of q1 q2 attempts hints", "1 Ada 2 2 1 1 3 1", "2 Ada 0 2 0 0 3 0", "3 Émile 0 2 0 0 0 0"})
	s.same("questions.csv", cut("questions.csv", 0, 2, 6, 7, 8, 9), []string{
		"student question state score attempts hints",
		"1 1 right 1 1 0", "1 2 right 1 2 1", "2 1 failed 0 2 0", "2 2 trying 0 1 0", "3 1 new 0 0 0", "3 2 new 0 0 0"})
	s.same("summary.csv", cut("summary.csv", 0, 4, 5, 6, 7, 8, 9), []string{
		"question right first_try trying failed new hints", "1 1 1 0 1 1 0", "2 1 0 1 0 1 1"})
	column := s.board(teacher).Questions[0]
	s.same("one student's answer, given twice", column.WrongAnswers, []classroom.Tally{{Text: spent.Verdict.Short, Students: 1, Example: 2}})
	s.same("mistakes", column.Mistakes, []classroom.Tally{{Text: exercise.MistakeTitle(spent.Verdict.Mistake), Students: 1, Example: 2}})
}

func TestClassTakesEveryKindAndAnInstance(t *testing.T) {
	s := newSchool(t)
	for level := 1; level <= exercise.Levels; level++ {
		s.takesEveryKind(level)
	}
}

func (s school) takesEveryKind(level int) {
	items := []object{{"instance": s.share("p.qop", fmt.Sprint(problem, "\n# ", level), 201), "title": "Our example"}}
	for _, kind := range exercise.Kinds() {
		items = append(items, object{"kind": kind.Name, "level": level})
	}
	_, code := s.create(1, items)
	ada, bob := s.join(code, "Ada"), s.join(code, "Bob")
	s.same("title", ada.Work.Tasks[0].Title, "Our example")
	for i := range items {
		s.same(fmt.Sprint(items[i]), s.answer(ada, i+1, "k", s.right(ada, i+1)).Task.State, classroom.Right)
	}
	if reflect.DeepEqual(ada.Work.Tasks, bob.Work.Tasks) {
		s.Error("two students got the same variants")
	}
}

func TestClassUnreadableAnswersAreFree(t *testing.T) {
	s := newSchool(t)
	_, code := s.create(1, leaves(1))
	ada := s.join(code, "Ada")
	for _, answer := range []exercise.Answer{nil, {"nonsense": {"?"}}} {
		graded := s.answer(ada, 1, "k", answer)
		s.same("status", graded.Verdict.Status, exercise.Unreadable)
		s.same("task", graded.Task, ada.Work.Tasks[0])
	}
	s.same("state", s.answer(ada, 1, "k", s.right(ada, 1)).Task.State, classroom.Right)
}

func TestClassHintsAndSolutionsWaitTheirTurn(t *testing.T) {
	s := newSchool(t)
	teacher, code := s.create(0, leaves(3))
	ada := s.join(code, "Ada")
	v := s.variant(ada, 1)
	page := s.call("GET", "/work", ada.Secret, nil, 200)
	first, _ := v.Hint(1)
	for _, text := range append(v.Solution().Steps, first) {
		if quoted, _ := json.Marshal(text); strings.Contains(page, string(quoted)) {
			t.Errorf("%q was sent ahead of time", text)
		}
	}
	s.refused("POST", "/work/1/hint", ada.Secret, object{"hint": 2}, 400, "one at a time")
	s.refused("POST", "/work/1/hint", ada.Secret, object{"hint": 99}, 400, "no hint 99")
	for range 2 {
		task := decode[classroom.Task](t, s.call("POST", "/work/1/hint", ada.Secret, object{"hint": 1}, 200))
		s.same("hints", task.Hints, []string{first})
	}

	s.answer(ada, 1, "a", s.wrong(ada, 1, 0))
	s.refused("POST", "/work/1/solution", ada.Secret, nil, 409, "not_finished")
	shown := decode[struct{ Solution exercise.Solution }](t, s.call("POST", "/work/1/solution", ada.Secret, object{"giveUp": true}, 200))
	s.same("solution", shown.Solution, v.Solution())
	s.refused("POST", "/work/1/answer", ada.Secret, object{"key": "b", "answer": s.right(ada, 1)}, 409, "finished")

	s.call("PATCH", "/assignment", teacher, object{"closed": true}, 200)
	s.refused("POST", "/join", "", object{"code": code, "name": "Late"}, 409, "closed")
	s.refused("POST", "/work/3/answer", ada.Secret, object{"key": "a", "answer": s.right(ada, 3)}, 409, "closed")
	s.answer(ada, 1, "a", s.wrong(ada, 1, 0)) // A retry still gets its verdict.
	s.call("POST", "/work/2/solution", ada.Secret, nil, 200)
	late := decode[classroom.Task](t, s.call("POST", "/work/2/hint", ada.Secret, object{"hint": 2}, 200))
	s.same("hints shown, and counted, after closing", []int{len(late.Hints), s.board(teacher).Questions[1].Hints}, []int{2, 0})

	s.call("PATCH", "/assignment", teacher, object{"closed": false}, 200)
	s.refused("POST", "/work/2/answer", ada.Secret, object{"key": "a", "answer": s.right(ada, 2)}, 409, "changed")
	s.refused("POST", "/work/3/solution", ada.Secret, nil, 409, "not_finished")
	s.answer(ada, 3, "a", s.right(ada, 3))
	s.call("POST", "/work/3/solution", ada.Secret, nil, 200)
	s.same("states", s.board(teacher).Students[0].States, []classroom.State{classroom.Failed, classroom.Untried, classroom.Right})
}

func TestClassClosingTime(t *testing.T) {
	s := newSchool(t)
	teacher, code := s.create(0, leaves(1))
	ada := s.join(code, "Ada")
	at := time.Now().Add(time.Hour).Truncate(time.Second)
	s.call("PATCH", "/assignment", teacher, object{"closesAt": at.In(time.FixedZone("", 9*3600))}, 200)
	s.call("PATCH", "/assignment", teacher, object{"closed": false}, 200)
	s.same("closing time", *s.work(ada).ClosesAt, at.UTC())
	s.refused("PATCH", "/assignment", teacher, object{"closed": true, "closesAt": "noon"}, 400, "closing time")
	s.answer(ada, 1, "a", s.wrong(ada, 1, 0))

	_, err := s.db.Exec(`UPDATE assignments SET closes_at = closes_at - 3600000`)
	s.must(err)
	s.refused("POST", "/work/1/answer", ada.Secret, object{"key": "b", "answer": s.right(ada, 1)}, 409, "closed")
	s.same("solution ready", s.work(ada).Tasks[0].SolutionReady, true)
	s.call("PATCH", "/assignment", teacher, object{"closed": false}, 200)
	s.answer(ada, 1, "b", s.right(ada, 1))

	s.call("PATCH", "/assignment", teacher, object{"closesAt": at}, 200)
	s.call("PATCH", "/assignment", teacher, `{"closesAt": null}`, 200)
	s.same("closing time removed", s.work(ada).ClosesAt, (*time.Time)(nil))
}

func TestClassWorksheetKeepsItsKey(t *testing.T) {
	s := newSchool(t)
	teacher, _ := s.create(0, leaves(6))
	sheet := func(version string) []classroom.SheetQuestion {
		return decode[classroom.Worksheet](t, s.call("GET", "/assignment/worksheet?version="+version, teacher, nil, 200)).Questions
	}
	first, second := sheet(""), sheet("2")
	s.same("version 1", sheet("1"), first)
	s.same("version 2", sheet("2"), second)
	if len(second) != 6 || reflect.DeepEqual(first, second) || second[5].Solution.Short == "" {
		t.Errorf("versions %+v and %+v", first, second)
	}
	for _, version := range []string{"0", "27", "x"} {
		s.refused("GET", "/assignment/worksheet?version="+version, teacher, nil, 400, "1 to 26")
	}
}

func TestClassNamesTheCauseOfBadInput(t *testing.T) {
	s := newSchool(t)
	const leaf = `{"kind": "leaf", "level": 1}`
	for plan, words := range map[string]string{
		``: "1 to 20 questions",
		`{"items": [` + strings.Repeat(leaf+",", 20) + leaf + `]}`:      "not 21",
		`{"items": [` + leaf + `, {"kind": "leaf", "level": 4}]}`:       "Question 2: The level",
		`{"items": [{"kind": "essay", "level": 1}]}`:                    "Question 1: The kind",
		`{"items": [{"instance": "none"}]}`:                             "Question 1: No instance",
		`{"items": [{"instance": "none", "kind": "leaf"}]}`:             "not both",
		`{"attempts": -1, "items": [` + leaf + `]}`:                     "attempts must",
		`{"closesAt": "2001-01-01T00:00:00Z", "items": [` + leaf + `]}`: "already passed",
		`{"closesAt": "noon"}`:                                          "closing time",
		`{"attempts": "3"}`:                                             `"attempts"`,
		`{"tries": 3}`:                                                  `"tries"`,
		`{} {}`:                                                         "more follows",
		`{"title": `:                                                    "not the JSON",
	} {
		s.refused("POST", "/assignments", "", plan, 400, words)
	}
	s.refused("POST", "/assignments", "", object{"title": strings.Repeat("x", planBytes)}, 413, "too_large")
	teacher, code := s.create(0, leaves(1))
	s.refused("POST", "/join", "", object{"code": code, "name": " \u200b\u3164"}, 400, "Give a name")
	s.refused("POST", "/join", "", object{"code": code, "name": strings.Repeat("é", 81)}, 400, "81 characters")
	ada := s.join(code, "Ada")
	s.refused("POST", "/work/1/answer", ada.Secret, object{"answer": s.right(ada, 1)}, 400, "The key")
	for _, number := range []string{"0", "2", "-1", "x", "99999999999999999999"} {
		s.refused("POST", "/work/"+number+"/answer", ada.Secret, object{"key": "k"}, 404, "no question")
		s.refused("POST", "/work/"+number+"/hint", ada.Secret, object{"hint": 1}, 404, "no question")
		s.refused("DELETE", "/assignment/students/"+number, teacher, nil, 404, "no student")
	}
}

func TestClassQRCode(t *testing.T) {
	s := newSchool(t)
	_, public := s.do("GET", "/api/qr?url=https://example.org/join%237K3M-Q9XD", "", 200)
	header, image := s.do("POST", "/api/class/qr", `{"url": "https://example.org/join#7K3M-Q9XD"}`, 200)
	s.same("image", image, public)
	s.same("caching", header.Get("Cache-Control"), "no-store")
	s.call("POST", "/qr", "", object{"url": "javascript:1"}, 400)
}
