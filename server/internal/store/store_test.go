package store

import (
	"database/sql"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"go.uber.org/goleak"

	"cliquelab/server/internal/testdb"
)

var example = Instance{Filename: "a.qop", Format: "qop", Data: []byte("minimize x\r\n\x00\xff")}

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func open(t *testing.T, path string) *database {
	t.Helper()
	s, err := Open(t.Context(), path, Options{})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { s.Close() })
	return s.(*database)
}

// onBoth runs a test on an empty store of each kind.
func onBoth(t *testing.T, test func(*testing.T, *database)) {
	testdb.Each(t, func(t *testing.T, source string) { test(t, open(t, source)) })
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func execute(t *testing.T, db *sql.DB, statement string, args ...any) {
	t.Helper()
	_, err := db.Exec(statement, args...)
	must(t, err)
}

func failsWith(t *testing.T, err error, words string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), words) {
		t.Errorf("error %v, want one with %q", err, words)
	}
}

func put(t *testing.T, s Store, in Instance, wantCreated bool) string {
	t.Helper()
	id, created, err := s.Put(t.Context(), in)
	if err != nil || created != wantCreated {
		t.Errorf("Put(%q): created %v, error %v", in.Data, created, err)
	}
	return id
}

func expect(t *testing.T, s Store, id string, want Instance) {
	t.Helper()
	if got, err := s.Get(t.Context(), id); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("Get(%q) = %+v, %v; want %+v", id, got, err, want)
	}
}

func TestReopen(t *testing.T) {
	path := filepath.Join(t.TempDir(), "new folder", "odd?#%20.db")
	s := open(t, path)
	id := put(t, s, example, true)
	if err := s.Close(); err != nil {
		t.Fatal(err)
	}
	if _, err := os.Stat(path); err != nil {
		t.Fatal(err)
	}
	expect(t, open(t, path), id, example)
}

func TestIDFollowsContent(t *testing.T) {
	onBoth(t, func(t *testing.T, s *database) {
		id := put(t, s, example, true)
		// The value was computed apart from this package, with Python's hashlib and base64.
		if id != "4jcfqk6k74" {
			t.Errorf("id %s: the hash has changed", id)
		}
		if renamed := put(t, s, Instance{Filename: "b.txt", Format: "qop", Data: example.Data}, false); renamed != id {
			t.Errorf("another name gave %s, want %s", renamed, id)
		}
		if other := put(t, s, Instance{Filename: "a.qop", Format: "lp", Data: example.Data}, true); other == id {
			t.Error("another format gave the same id")
		}
		expect(t, s, id, example)
		for _, unknown := range []string{"' OR ''='", id + "\x00", "\xff"} {
			_, err := s.Get(t.Context(), unknown)
			_, errState := s.GetState(t.Context(), unknown)
			if !errors.Is(err, ErrNotFound) || !errors.Is(errState, ErrNotFound) {
				t.Errorf("id %q: %v, %v", unknown, err, errState)
			}
		}
	})
}

func TestCollisionLengthensTheID(t *testing.T) {
	onBoth(t, func(t *testing.T, s *database) {
		taken, earlier := example.digest()[:shortestID], Instance{Filename: "earlier.lp", Format: "lp", Data: []byte("other")}
		if _, err := s.insert(t.Context(), taken, taken+"differs", earlier); err != nil {
			t.Fatal(err)
		}
		id := put(t, s, example, true)
		if id != example.digest()[:shortestID+1] || put(t, s, example, false) != id {
			t.Errorf("id %s beside %s", id, taken)
		}
		expect(t, s, taken, earlier)
		expect(t, s, id, example)
	})
}

func TestConcurrentPutsCreateEachOnce(t *testing.T) {
	onBoth(t, func(t *testing.T, s *database) {
		var creations atomic.Int32
		var group sync.WaitGroup
		for i := range 40 {
			group.Go(func() {
				in := Instance{Filename: "a.qop", Format: "qop", Data: fmt.Append(nil, "minimize x + ", i%5)}
				id, created, err := s.Put(t.Context(), in)
				if err != nil || len(id) != shortestID {
					t.Errorf("id %q, error %v", id, err)
				}
				if created {
					creations.Add(1)
				}
				expect(t, s, id, in)
			})
		}
		group.Wait()
		if creations.Load() != 5 {
			t.Errorf("%d creations, want 5", creations.Load())
		}
	})
}

func TestCommitsReachTheDisk(t *testing.T) {
	s := open(t, testdb.SQLite(t))
	for pragma, want := range map[string]string{"journal_mode": "wal", "synchronous": "2"} {
		var got string
		if err := s.writer.QueryRow("PRAGMA " + pragma).Scan(&got); err != nil || got != want {
			t.Errorf("%s = %q, %v; want %q", pragma, got, err, want)
		}
	}
}

func TestOpenLeavesAForeignFileAlone(t *testing.T) {
	const text = "These are somebody's notes, not a database.\n"
	path := filepath.Join(t.TempDir(), "notes.txt")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	if _, err := Open(t.Context(), path, Options{}); err == nil {
		t.Error("a text file opened as a database")
	}
	if after, _ := os.ReadFile(path); string(after) != text {
		t.Errorf("the file now holds %q", after)
	}
}

func TestEachPoseHasItsOwnID(t *testing.T) {
	onBoth(t, func(t *testing.T, s *database) {
		in := example
		for _, in.Problem = range []string{"", "box", "simplex"} {
			for _, in.Maximize = range []bool{false, true} {
				expect(t, s, put(t, s, in, true), in)
			}
		}
	})
}

// withoutPoses is a database of version 2 that holds the example.
func withoutPoses(t *testing.T) string {
	t.Helper()
	path := testdb.SQLite(t)
	db := testdb.Connect(t, path)
	must(t, sqlite{}.migrate(t.Context(), db, 2))
	execute(t, db, `INSERT INTO instances (id, digest, filename, format, data) VALUES ('4jcfqk6k74', $1, 'a.qop', 'qop', $2)`,
		digest("qop", example.Data), example.Data)
	must(t, db.Close())
	return path
}

func TestDatabaseWithoutPosesKeepsItsLinks(t *testing.T) {
	s := open(t, withoutPoses(t))
	expect(t, s, "4jcfqk6k74", example)
	if id := put(t, s, example, false); id != "4jcfqk6k74" {
		t.Errorf("the same content now has the id %s", id)
	}
}
