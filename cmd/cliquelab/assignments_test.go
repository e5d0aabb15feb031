package main

import (
	"bytes"
	"log/slog"
	"net/http/httptest"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"cliquelab/server"
)

func TestAssignmentsCommand(t *testing.T) {
	database := filepath.Join(t.TempDir(), "class.db")
	want := func(code int, pattern string, args ...string) string {
		t.Helper()
		var out bytes.Buffer
		got := run(t.Context(), append([]string{"assignments", "--database", database}, args...), console{nil, &out, &out})
		match := regexp.MustCompile(pattern).FindStringSubmatch(out.String())
		if got != code || match == nil {
			t.Fatalf("%v: exit %d with %q, want %d and %s", args, got, &out, code, pattern)
		}
		return match[len(match)-1]
	}
	want(exitFailure, "class.db", "list") // It makes no database of a mistyped path.

	app, err := server.New(t.Context(), server.Config{Database: database, Logger: slog.New(slog.DiscardHandler)})
	if err != nil {
		t.Fatal(err)
	}
	defer app.Close()
	plan := `{"title": "Week 3", "items": [{"kind": "leaf", "level": 1}]}`
	app.ServeHTTP(httptest.NewRecorder(), httptest.NewRequest("POST", "/api/class/assignments", strings.NewReader(plan)))
	code := want(exitOK, `(\w{4}-\w{4}) +[\d-]{10} +[\d-]{10} +0 +Week 3\n$`)
	want(exitOK, `/teach#\w{26}\n`, "relink", code)
	want(exitOK, "Deleted", "delete", code)
	want(exitFailure, "no assignment has this code", "delete", code)
	want(exitOK, `TITLE\n$`, "list")
}
