package server

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"log/slog"
	"net/http/httptest"
	"os"
	"strings"
	"sync"
	"testing"

	"cliquelab/server/internal/testdb"
)

// onDisk is an SQLite file with its log, or the text of PostgreSQL's rows.
func (s school) onDisk() (all []byte) {
	s.Helper()
	if testdb.IsPostgres(s.app.config.Database) {
		s.must(s.db.QueryRow(`SELECT schema_to_xml(current_schema(), true, false, '')::text`).Scan(&all))
		return all
	}
	for _, ending := range []string{"", "-wal"} {
		data, err := os.ReadFile(s.app.config.Database + ending)
		s.must(err)
		all = append(all, data...)
	}
	return all
}

// rowCounts covers every table, so that one added later is checked too.
func (s school) rowCounts() map[string]int {
	s.Helper()
	var names string
	query := `SELECT group_concat(name, ' ') FROM sqlite_schema WHERE type = 'table'`
	if testdb.IsPostgres(s.app.config.Database) {
		query = `SELECT string_agg(tablename, ' ') FROM pg_tables WHERE schemaname = current_schema()`
	}
	s.must(s.db.QueryRow(query).Scan(&names))
	counts := map[string]int{}
	for name := range strings.FieldsSeq(names) {
		var n int
		s.must(s.db.QueryRow(`SELECT COUNT(*) FROM ` + name).Scan(&n))
		counts[name] = n
	}
	return counts
}

// atOnce sends n requests together, and counts their statuses.
func atOnce(n int, request func(i int) int) map[int]int {
	statuses := make([]int, n)
	var group sync.WaitGroup
	for i := range n {
		group.Go(func() { statuses[i] = request(i) })
	}
	group.Wait()
	counts := map[int]int{}
	for _, status := range statuses {
		counts[status]++
	}
	return counts
}

func TestClassSecretsAreHashedAndNeverLogged(t *testing.T) {
	var log bytes.Buffer
	s := newSchool(t, func(app *Server) { app.config.Logger = slog.New(slog.NewTextHandler(&log, nil)) })
	teacher, code := s.create(0, leaves(1))
	ada := s.join(code, "Ada")
	disk := s.onDisk()

	// A broken table makes the server log both kinds of request.
	_, err := s.db.Exec(`DROP TABLE attempts`)
	s.must(err)
	for path, secret := range map[string]string{"/api/class/assignment": teacher, "/api/class/work": ada.Secret} {
		header, _ := s.do("GET", path, "", 500, "Authorization", "Bearer "+secret)
		s.same("headers", []string{header.Get("Cache-Control"), header.Get("Referrer-Policy")}, []string{"no-store", "no-referrer"})
		if len(secret) != 26 || bytes.Contains(disk, []byte(secret)) || !bytes.Contains(disk, fmt.Appendf(nil, "%x", sha256.Sum256([]byte(secret)))) {
			t.Errorf("the secret %s is short, or not stored as its hash alone", secret)
		}
		if !strings.Contains(log.String(), path) || strings.Contains(log.String(), secret) {
			t.Errorf("log: %s", &log)
		}
		s.do("GET", path+"?secret="+secret, "", 401)
	}
}

func TestClassRolesStayApart(t *testing.T) {
	s := newSchool(t)
	teacher, code := s.create(0, leaves(1))
	stranger, _ := s.create(0, leaves(1))
	ada, twin := s.join(code, "Ada"), s.join(code, "Ada")
	before := s.board(teacher)
	for _, route := range s.app.router.Routes() {
		path := strings.Replace(strings.TrimPrefix(route.Path, "/api/class"), ":number", "1", 1)
		other := ada.Secret
		switch {
		case path == "/assignment" || strings.HasPrefix(path, "/assignment/"):
		case strings.HasPrefix(route.Path, "/api/class/work"):
			other = teacher
		default:
			continue
		}
		for _, secret := range []string{"", code, other, teacher[:25], fmt.Sprintf("%x", sha256.Sum256([]byte(teacher)))} {
			s.refused(route.Method, path, secret, nil, 401, "opens nothing")
		}
	}
	s.call("DELETE", "/assignment/students/1", stranger, nil, 404)
	s.same("another teacher's students", len(s.board(stranger).Students), 0)
	s.call("DELETE", "/assignment", stranger, nil, 204)
	s.same("board", s.board(teacher), before)

	s.answer(twin, 1, "k", s.right(twin, 1))
	s.call("POST", "/work/1/hint", twin.Secret, object{"hint": 1}, 200)
	s.same("the namesake's work", s.work(ada), ada.Work)
	s.refused("POST", "/work/1/solution", ada.Secret, nil, 409, "not_finished")
}

func TestClassDoubleSubmitCountsOnce(t *testing.T) {
	s := newSchool(t)
	_, code := s.create(3, leaves(2))
	ada := s.join(code, "Ada")
	wrong := s.wrong(ada, 1, 0)
	replies := make([]string, 20)
	s.same("one key", atOnce(len(replies), func(i int) (status int) {
		status, replies[i] = s.send("POST", "/work/1/answer", ada.Secret, object{"key": "k", "answer": wrong})
		return status
	}), map[int]int{200: 20})
	for _, reply := range replies {
		s.same("reply", reply, replies[0])
	}
	s.refused("POST", "/work/1/answer", ada.Secret, object{"key": "k", "answer": s.right(ada, 1)}, 409, "key_reused")

	wrong = s.wrong(ada, 2, 0)
	s.same("many keys", atOnce(20, func(i int) int {
		status, _ := s.send("POST", "/work/2/answer", ada.Secret, object{"key": fmt.Sprint(i), "answer": wrong})
		return status
	}), map[int]int{200: 3, 409: 17})
	tasks := s.work(ada).Tasks
	s.same("attempts", []int{tasks[0].AttemptsUsed, tasks[1].AttemptsUsed}, []int{1, 3})
}

// mistype returns a well-formed code, other than the right one, for each i below 1000.
func mistype(code string, i int) string {
	if code[0] == 'A' {
		return fmt.Sprintf("B%s%03d", code[1:6], i)
	}
	return fmt.Sprintf("A%s%03d", code[1:6], i)
}

func TestClassWrongCodesAreLimited(t *testing.T) {
	s := newSchool(t)
	_, code := s.create(0, leaves(1))
	try := func(path, code, forwarded string) *httptest.ResponseRecorder {
		body := `{"code": "` + code + `"}`
		if path == "join" {
			body = `{"name": "Ada", "code": "` + code + `"}`
		}
		request, response := httptest.NewRequest("POST", "/api/class/"+path, strings.NewReader(body)), httptest.NewRecorder()
		request.Header.Set("X-Forwarded-For", forwarded)
		s.app.ServeHTTP(response, request)
		return response
	}
	for i := range 1000 {
		response := try([]string{"lookup", "join"}[i%2], mistype(code, i), fmt.Sprintf("198.51.100.%d", i%256))
		if response.Code == 429 && i >= 100 && response.Header().Get("Retry-After") == "2" {
			return
		}
		s.same("status", response.Code, 404)
	}
	t.Error("1000 wrong codes were all answered")
}

func TestClassHallBehindOneAddressGetsIn(t *testing.T) {
	s := newSchool(t)
	teacher, code := s.create(0, leaves(1))
	s.join(code, "Early")
	s.same("joins, each after a slip", atOnce(10, func(row int) int {
		for seat := range 30 {
			s.send("POST", "/join", "", object{"code": mistype(code, 30*row+seat), "name": "Ada"})
			if status, _ := s.send("POST", "/join", "", object{"code": code, "name": "Ada"}); status != 201 {
				return status
			}
		}
		return 201
	}), map[int]int{201: 10})
	students := s.board(teacher).Students
	s.same("students, and the last number", []int{len(students), students[len(students)-1].Number}, []int{301, 301})
}

func TestClassNamesStayText(t *testing.T) {
	s := newSchool(t)
	teacher, code := s.create(0, leaves(1))
	cases := [][2]string{
		{"=1+1", "'=1+1"}, {"\t@SUM(A1)", "'@SUM(A1)"}, {"-2", "'-2"}, {"\u202e+1", "'+1"}, {"a;=1", "a;'=1"},
		{"a,\"b\"\r\nc", `a,"b" c`}, {"<b>Ann-Li</b>", "<b>Ann-Li</b>"}, {"O'Neil'); --", "O'Neil'); '--"}, {"李\x00雷", "李雷"},
	}
	for _, c := range cases {
		s.join(code, c[0])
	}
	for _, name := range []string{"students.csv", "questions.csv"} {
		rows := s.table(teacher, name)
		for i, c := range cases {
			s.same(name, rows[i+1][1], c[1])
		}
	}
	header, body := s.do("GET", "/api/class/assignment", "", 200, "Authorization", "Bearer "+teacher)
	if strings.Contains(body, "<b>") || header.Get("X-Content-Type-Options") != "nosniff" {
		t.Errorf("the board could be read as a page: %v %s", header, body)
	}
	header, _ = s.do("GET", "/api/class/assignment/students.csv", "", 200, "Authorization", "Bearer "+teacher)
	s.same("download", []string{header.Get("Content-Type"), header.Get("Content-Disposition")},
		[]string{"text/csv; charset=utf-8", "attachment; filename=students.csv"})
}

func TestClassDeletionLeavesNothing(t *testing.T) {
	s := newSchool(t)
	_, keptCode := s.create(0, leaves(1))
	kept := s.join(keptCode, "Kept")
	before := s.rowCounts()

	teacher, code := s.create(0, leaves(2))
	first, second := s.join(code, "Hypatia"), s.join(code, "Kovalevskaya")
	s.call("GET", "/assignment/worksheet?version=2", teacher, nil, 200)
	for _, step := range []struct {
		path string
		who  pupil
	}{{"/assignment/students/1", first}, {"/assignment", second}} {
		name, key := step.who.Work.Name, "key of "+step.who.Work.Name
		s.answer(step.who, 1, key, s.wrong(step.who, 1, 0))
		s.same("on disk before", bytes.Contains(s.onDisk(), []byte(key)), true)
		s.call("DELETE", step.path, teacher, nil, 204)
		s.same(name+" on disk after", bytes.Contains(s.onDisk(), []byte(name)), false)
		s.call("GET", "/work", step.who.Secret, nil, 401)
	}
	s.same("rows", s.rowCounts(), before)
	s.call("GET", "/assignment", teacher, nil, 401)
	s.refused("POST", "/join", "", object{"code": code, "name": "Late"}, 404, "no_such_code")
	s.same("other work", s.work(kept), kept.Work)
}

func TestClassJoinRetriedEnrolsOnce(t *testing.T) {
	s := newSchool(t)
	teacher, code := s.create(0, leaves(1))
	join := func(code, name, key string) string {
		return s.call("POST", "/join", "", object{"code": code, "name": name, "key": key}, 201)
	}
	key, replies := strings.Repeat("k", 32), make([]string, 8)
	s.same("statuses", atOnce(len(replies), func(i int) (status int) {
		status, replies[i] = s.send("POST", "/join", "", object{"code": code, "name": "Ada", "key": key})
		return status
	}), map[int]int{201: len(replies)})
	for _, reply := range replies {
		s.same("reply", reply, replies[0])
	}
	s.same("another key", decode[pupil](t, join(code, "Ada", key+"2")).Work.Number, 2)
	s.same("another name", decode[pupil](t, join(code, "Bob", key)).Work.Number, 3)
	_, otherCode := s.create(0, leaves(1))
	ada := decode[pupil](t, replies[0])
	s.same("shared with another class", decode[pupil](t, join(otherCode, "Ada", key)).Secret == ada.Secret, false)
	s.refused("POST", "/join", "", object{"code": code, "name": "Eve", "key": "1"}, 400, "20 to 64")

	s.call("PATCH", "/assignment", teacher, object{"closed": true}, 200)
	s.same("after the closing", decode[pupil](t, join(code, "Ada", key)).Secret, ada.Secret)
	s.same("students", len(s.board(teacher).Students), 3)
}

func TestClassPagesSendNoReferrer(t *testing.T) {
	s := newSchool(t)
	for _, path := range []string{"/join", "/work", "/teach", "/teach/worksheet"} {
		header, _ := s.do("GET", path, "", 200)
		s.same(path, header.Get("Referrer-Policy"), "no-referrer")
	}
}
