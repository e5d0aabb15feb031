package main

import (
	"context"
	"crypto/rand"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"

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

// emptyPostgres returns the URL of a new schema, or skips the test.
func emptyPostgres(t *testing.T) string {
	t.Helper()
	address, err := url.Parse(os.Getenv("TEST_POSTGRES_URL"))
	if err != nil || address.Scheme == "" {
		t.Skip("TEST_POSTGRES_URL names no PostgreSQL server; .ci/postgres starts one")
	}
	ctx, schema := context.Background(), "test_"+strings.ToLower(rand.Text())
	db, err := pgx.Connect(ctx, address.String())
	if err == nil {
		_, err = db.Exec(ctx, "CREATE SCHEMA "+schema)
	}
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		defer db.Close(ctx)
		if _, err := db.Exec(ctx, "DROP SCHEMA "+schema+" CASCADE"); err != nil {
			t.Error(err)
		}
	})
	query := address.Query()
	query.Set("search_path", schema)
	address.RawQuery = query.Encode()
	return address.String()
}

func TestBackupRestoreAndMove(t *testing.T) {
	folder := t.TempDir()
	live, backup, restored := filepath.Join(folder, "live.db"), filepath.Join(folder, "backup.db"), filepath.Join(folder, "restored.db")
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
		target := emptyPostgres(t)
		out, _ := invoke(t, "", exitOK, "move", restored, "--database", target)
		contains(t, out, "Moved and checked 1 problem")
		if status := storeProblem(t, target); status != http.StatusOK {
			t.Errorf("status %d for a problem that was moved", status)
		}
	})
}
