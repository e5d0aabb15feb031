// Package testdb gives tests empty databases. PostgreSQL is used only if TEST_POSTGRES_URL names a
// server, on which each test gets a schema of its own.
package testdb

import (
	"crypto/rand"
	"database/sql"
	"os"
	"path/filepath"
	"strings"
	"testing"

	_ "github.com/jackc/pgx/v5/stdlib" // The driver "pgx".
	_ "modernc.org/sqlite"             // The driver "sqlite".
)

const variable = "TEST_POSTGRES_URL"

// SQLite returns the path of a file that does not exist yet.
func SQLite(t *testing.T) string {
	t.Helper()
	return filepath.Join(t.TempDir(), "test.db")
}

// Postgres returns the URL of an empty schema, or skips the test. Connections through it have the
// schema's name as their application_name.
func Postgres(t *testing.T) string {
	t.Helper()
	server := os.Getenv(variable)
	if server == "" {
		t.Skip(variable + " names no PostgreSQL server; .ci/postgres starts one")
	}
	db, schema := Connect(t, server), "test_"+strings.ToLower(rand.Text())
	if _, err := db.Exec(`CREATE SCHEMA ` + schema); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if _, err := db.Exec(`DROP SCHEMA ` + schema + ` CASCADE`); err != nil {
			t.Error(err)
		}
	})
	joint := "?"
	if strings.Contains(server, "?") {
		joint = "&"
	}
	return server + joint + "search_path=" + schema + "&application_name=" + schema
}

// New is Postgres if a server is named, and otherwise SQLite.
func New(t *testing.T) string {
	t.Helper()
	if os.Getenv(variable) != "" {
		return Postgres(t)
	}
	return SQLite(t)
}

// Each runs a test on an empty database of each kind.
func Each(t *testing.T, test func(t *testing.T, database string)) {
	t.Helper()
	t.Run("sqlite", func(t *testing.T) { test(t, SQLite(t)) })
	t.Run("postgres", func(t *testing.T) { test(t, Postgres(t)) })
}

// IsPostgres tells a URL from a path.
func IsPostgres(database string) bool { return strings.Contains(database, "://") }

// Connect lets a test look into a database, until the test ends.
func Connect(t *testing.T, database string) *sql.DB {
	t.Helper()
	driver, source := "sqlite", database+"?_pragma=busy_timeout(10000)"
	if IsPostgres(database) {
		driver, source = "pgx", database
	}
	db, err := sql.Open(driver, source)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { db.Close() })
	return db
}
