package store

import (
	"context"
	"database/sql"
	"fmt"
	"net"
	"net/url"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"cliquelab/server/internal/testdb"
)

// longWait only ends a test that has failed.
const longWait = 30 * time.Second

func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for began := time.Now(); !holds(); time.Sleep(5 * time.Millisecond) {
		if time.Since(began) > longWait {
			t.Fatalf("never: %s", what)
		}
	}
}

func signalled(t *testing.T, what string, changed <-chan struct{}) {
	t.Helper()
	select {
	case <-changed:
	case <-time.After(longWait):
		t.Fatalf("no signal of %s", what)
	}
}

// backends counts this test's other connections that meet a condition.
func backends(t *testing.T, db *sql.DB, condition string) (n int) {
	t.Helper()
	//nolint:misspell // SQL's spelling. It keeps the condition off the connections of other tests.
	must(t, db.QueryRow(`WITH ours AS MATERIALIZED (SELECT * FROM pg_stat_activity
		WHERE application_name = current_setting('application_name') AND pid <> pg_backend_pid())
		SELECT COUNT(*) FROM ours WHERE `+condition).Scan(&n))
	return n
}

func TestReplicasStartTogether(t *testing.T) {
	source := testdb.Postgres(t)
	var group sync.WaitGroup
	for range 6 {
		group.Go(func() {
			s, err := Open(t.Context(), source, Options{})
			if is(t, "opening", err, nil); err == nil {
				_, _, err = s.Put(t.Context(), example)
				is(t, "writing", err, nil)
				is(t, "closing", s.Close(), nil)
			}
		})
	}
	group.Wait()
	var applied int
	must(t, testdb.Connect(t, source).QueryRow(`SELECT COUNT(*) FROM cliquelab_version WHERE version_id > 0`).Scan(&applied))
	same(t, "migrations applied", applied, schemaVersion)
}

func TestChangesCrossReplicas(t *testing.T) {
	source := testdb.Postgres(t)
	one, other, db := open(t, source), open(t, source), testdb.Connect(t, source)
	changed, cancel := other.Subscribe("crossing")
	defer cancel()
	unrelated, cancel := other.Subscribe("unrelated")
	defer cancel()
	a := assign(t, one, "crossing")
	signalled(t, "the new assignment", changed)
	same(t, "signals of another assignment", len(unrelated), 0)

	same(t, "listeners cut off", backends(t, db, `CASE WHEN query LIKE 'LISTEN%' THEN pg_terminate_backend(pid) END`), 2)
	signalled(t, "catching up", changed)
	signalled(t, "catching up", unrelated)
	enrol(t, one, a, "Ada")
	signalled(t, "a write after reconnecting", changed)
}

// muffled stands for a network that loses all that is sent, and closes nothing.
type muffled struct {
	net.Conn
	lost *atomic.Bool
}

func (c muffled) Write(data []byte) (int, error) {
	if c.lost.Load() {
		return len(data), nil
	}
	return c.Conn.Write(data)
}

func TestListenerNoticesASilentLoss(t *testing.T) {
	config, err := parsePostgres(testdb.Postgres(t))
	must(t, err)
	var lost atomic.Bool
	var first sync.Once
	dial := config.DialFunc
	config.DialFunc = func(ctx context.Context, network, address string) (net.Conn, error) {
		conn, err := dial(ctx, network, address)
		if err == nil {
			first.Do(func() { conn = muffled{conn, &lost} })
		}
		return conn, err
	}
	var subscribers hub
	changed, cancel := subscribers.Subscribe("silent")
	defer cancel()
	l, err := listen(t.Context(), config, &subscribers, 400*time.Millisecond)
	must(t, err)
	defer l.close()
	lost.Store(true)
	signalled(t, "catching up", changed)
}

func TestPostgresCommitsReachTheDisk(t *testing.T) {
	s := open(t, testdb.Postgres(t)+"&synchronous_commit=off")
	setting, err := texts(t.Context(), s.writer, `SHOW synchronous_commit`)
	same(t, "synchronous_commit", []any{setting, err}, []any{[]string{"on"}, nil})
}

func TestErrorsHoldNoPassword(t *testing.T) {
	t.Chdir(t.TempDir())
	// The only server named is a socket in an empty folder.
	nowhere := "host=" + url.QueryEscape(t.TempDir())
	backup := withoutPoses(t)
	for _, source := range []string{
		"postgres://ada:hunter2@/class?" + nowhere,
		"postgresql:///class?password=hunter2&" + nowhere,
		"postgres://ada:hunter2@/class?sslmode=perhaps&" + nowhere,
		"postgres://ada:hunter2%zz@/class?" + nowhere,
		"postgres://ada:12/hunter2@/class?" + nowhere,
		"postgres://ada:x@hunter2@/class?" + nowhere,
		"postgres://ada:x#hunter2@/class?" + nowhere,
		"postgres:/ada:hunter2@/class",
		"mysql://ada:hunter2@/class",
		"user=ada password=hunter2 " + nowhere,
	} {
		_, errOpen := Open(t.Context(), source, Options{})
		_, errBackup := Backup(t.Context(), source, "backup.db")
		_, errAsBackup := Backup(t.Context(), backup, source)
		_, errRestore := Restore(t.Context(), backup, source, false)
		_, errSwapped := Move(t.Context(), source, backup, false)
		for _, err := range []error{errOpen, errBackup, errAsBackup, errRestore, errSwapped} {
			if err == nil || strings.Contains(fmt.Sprintf("%+v", err), "hunter2") {
				t.Errorf("%s: %v", source, err)
			}
		}
	}
}
