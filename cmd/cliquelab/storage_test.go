package main

import (
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"cliquelab/internal/testdb"
	"cliquelab/server"
)

// storeProblem leaves a server running, and returns 201 if the problem was new to it.
func storeProblem(t *testing.T, database string) int {
	t.Helper()
	app, err := server.New(t.Context(), server.Config{Database: database})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { app.Close() })
	response := httptest.NewRecorder()
	app.ServeHTTP(response, httptest.NewRequest(http.MethodPost, "/api/instances", strings.NewReader(problem)))
	return response.Code
}

func TestBackupRestoreAndMove(t *testing.T) {
	live, backup, restored := testdb.SQLite(t), testdb.SQLite(t), testdb.SQLite(t)
	t.Setenv("CLIQUELAB_DATABASE", live)
	_, errs := invoke(t, "", exitFailure, "backup", backup)
	contains(t, errs, live)

	storeProblem(t, live)
	out, _ := invoke(t, "", exitOK, "backup", backup)
	contains(t, out, "Backed up and checked 1 problem, 0 link states")
	_, errs = invoke(t, "", exitFailure, "restore", backup)
	contains(t, errs, "already holds", "--replace")
	invoke(t, "", exitOK, "restore", backup, "--replace")
	invoke(t, "", exitOK, "restore", backup, "--database", restored)
	_, errs = invoke(t, "", exitFailure, "move", restored)
	contains(t, errs, "postgres://")

	t.Run("to PostgreSQL", func(t *testing.T) {
		target := testdb.Postgres(t)
		out, _ := invoke(t, "", exitOK, "move", restored, "--database", target)
		contains(t, out, "Moved and checked 1 problem")
		if status := storeProblem(t, target); status != http.StatusOK {
			t.Errorf("status %d for a problem that was moved", status)
		}
	})
}
