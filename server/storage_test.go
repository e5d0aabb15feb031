package server

import (
	"log/slog"
	"net/http/httptest"
	"os/exec"
	"runtime"
	"strings"
	"testing"

	"cliquelab/server/internal/classroom"
	"cliquelab/server/internal/testdb"
)

// schoolOn serves a database that may be in use already.
func schoolOn(t *testing.T, database string) school {
	t.Helper()
	app, err := New(t.Context(), Config{Database: database, Logger: slog.New(slog.DiscardHandler)})
	if err != nil {
		t.Fatal(err)
	}
	web := httptest.NewServer(app)
	t.Cleanup(func() {
		app.Close()
		web.Close()
	})
	return school{site{t, app, web.URL}, testdb.Connect(t, database)}
}

func TestClassCrossesReplicas(t *testing.T) {
	database := testdb.Postgres(t)
	one, other := schoolOn(t, database), schoolOn(t, database)
	_, text := other.do("GET", "/api/instances/"+one.share("a.qop", problem, 201), "", 200)
	one.same("link", text, problem)

	teacher, code := one.create(1, leaves(1))
	board := other.watch(teacher)
	other.until(board, func(e boardEvent) bool { return e.Type == "board" })
	ada := one.join(code, "Ada")
	graded := one.answer(ada, 1, "k", one.right(ada, 1))
	other.until(board, func(e boardEvent) bool { return e.Board.Questions[0].Right == 1 })

	one.must(one.app.Close())
	other.same("retry", other.answer(ada, 1, "k", other.right(ada, 1)), graded)
	other.same("state", other.work(ada).Tasks[0].State, classroom.Right)
}

func TestServerStartsAndLinksOpenWithoutRoomOnDisk(t *testing.T) {
	shell, err := exec.LookPath("sh")
	if err != nil || runtime.GOOS == "windows" {
		t.Skip("this needs a shell's ulimit")
	}
	database := testdb.SQLite(t)
	before := schoolOn(t, database)
	id := before.share("a.qop", problem, 201)
	teacher, code := before.create(0, leaves(1))
	before.must(before.app.Close())

	// No file of this process can take a single byte.
	s, _ := spawn(t, database, shell, "-c", `ulimit -f 0 && exec "$@"`, "sh")
	for _, path := range []string{"/healthz", "/i/" + id, "/api/instances/" + id, "/examples/" + strings.TrimSuffix(exampleInstances()[0].Filename, ".qop")} {
		status, _ := s.fetch("GET", path, "")
		s.same(path, status, 200)
	}
	s.same("board", s.board(teacher).Assignment.Code, code)
	status, _ := s.fetch("POST", "/api/instances", "# new\n"+problem)
	s.same("a new link", status, 507)
	s.call("POST", "/join", "", object{"code": code, "name": "Ada"}, 507)
}
