package store

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"cliquelab/server/internal/testdb"
)

func contentsOf(t *testing.T, s *database) Contents {
	t.Helper()
	contents, err := walk(t.Context(), s.readers, dataTables, nil)
	must(t, err)
	return contents
}

// populate puts a row in every table.
func populate(t *testing.T, s *database) Student {
	t.Helper()
	put(t, s, example, true)
	_, _, err := s.PutState(t.Context(), []byte(`{"version":1}`))
	must(t, err)
	ada := enrol(t, s, assign(t, s, "a"), "Lovelace")
	must(t, attempt(t, s, ada, Attempt{Key: "k", Answer: "42", Right: true, At: 1 << 42}))
	return ada
}

func backUp(t *testing.T, source string) string {
	t.Helper()
	path := testdb.SQLite(t)
	_, err := Backup(t.Context(), source, path)
	must(t, err)
	return path
}

func TestCopiesCoverEveryTableAndMigration(t *testing.T) {
	onBoth(t, func(t *testing.T, s *database) {
		tables, err := s.engine.tables(t.Context(), s.readers)
		must(t, err)
		same(t, "tables", slices.Sorted(slices.Values(tables)), slices.Sorted(slices.Values(append([]string{s.engine.versionTable()}, dataTables...))))
	})
	files, err := migrations.ReadDir("migrations")
	must(t, err)
	same(t, "last migration", files[len(files)-1].Name()[:5], fmt.Sprintf("%05d", schemaVersion))
}

func TestBackupRestoresIntoEitherEngine(t *testing.T) {
	testdb.Each(t, func(t *testing.T, source string) {
		s := open(t, source)
		ada := populate(t, s)
		want, err := s.Task(t.Context(), ada, 1)
		must(t, err)
		path := backUp(t, source)
		files, err := os.ReadDir(filepath.Dir(path))
		same(t, "files left", []any{len(files), err}, []any{1, nil})
		testdb.Each(t, func(t *testing.T, target string) {
			contents, err := Restore(t.Context(), path, target, false)
			must(t, err)
			same(t, "summary", contents.String(), "1 problem, 1 link state, 1 assignment, 1 student and 1 answer")
			restored := open(t, target)
			same(t, "contents", contentsOf(t, restored), contentsOf(t, s))
			expect(t, restored, "4jcfqk6k74", example)
			task, err := restored.Task(t.Context(), ada, 1)
			same(t, "task", []any{task, err}, []any{want, nil})
			same(t, "next number", enrol(t, restored, Assignment{ID: "a"}, "Bob").Number, 2)
		})
	})
}

func TestBackupDuringWritesIsOneMoment(t *testing.T) {
	testdb.Each(t, func(t *testing.T, source string) {
		s := open(t, source)
		a, stop, done := assign(t, s, "a"), make(chan bool, 1), make(chan bool)
		enrol(t, s, a, "Ada")
		go func() {
			defer close(done)
			for i := 0; len(stop) == 0 && i < 500; i++ {
				enrol(t, s, a, fmt.Sprint(i))
			}
		}()
		path := backUp(t, source)
		stop <- true
		<-done
		copied := open(t, path)
		rows := contentsOf(t, copied).rows
		n := rows["students"]
		same(t, "tasks, variants and the next number", []int{rows["tasks"], rows["variants"], enrol(t, copied, a, "Bob").Number}, []int{2 * n, 2 * n, n + 1})
		// The backup has now been served and changed, which is no damage.
		backUp(t, path)
	})
}

func TestNothingIsOverwrittenUnasked(t *testing.T) {
	testdb.Each(t, func(t *testing.T, source string) {
		ctx, s := t.Context(), open(t, source)
		populate(t, s)
		path, before := backUp(t, source), contentsOf(t, s)
		later := put(t, s, large(0), true)
		_, err := Backup(ctx, source, path)
		failsWith(t, err, "exists")
		_, err = Restore(ctx, path, path, true)
		failsWith(t, err, "onto itself")
		_, err = Restore(ctx, path, source, false)
		failsWith(t, err, "already holds 2 problems")
		expect(t, s, later, large(0))
		_, err = Restore(ctx, path, source, true)
		must(t, err)
		same(t, "contents", contentsOf(t, s), before)
	})
}

func TestDamagedBackupChangesNothing(t *testing.T) {
	testdb.Each(t, func(t *testing.T, source string) {
		s := open(t, source)
		populate(t, s)
		path := backUp(t, source)
		put(t, s, large(0), true)
		before := contentsOf(t, s)
		whole, err := os.ReadFile(path)
		must(t, err)
		for words, data := range map[string][]byte{
			"checksum":       bytes.ReplaceAll(whole, []byte("minimize x"), []byte("maximize x")),
			"malformed":      whole[:len(whole)/2],
			"holds no data":  nil,
			"not a database": []byte(strings.Repeat("Somebody's notes.\n", 10)),
		} {
			must(t, os.WriteFile(path, data, 0o600))
			_, err := Restore(t.Context(), path, source, true)
			failsWith(t, err, words)
			same(t, "contents", contentsOf(t, s), before)
		}
	})
}

func TestOlderDatabaseIsBackedUpAsItIs(t *testing.T) {
	old := withoutPoses(t)
	path := backUp(t, old)
	_, err := Restore(t.Context(), path, old, false)
	failsWith(t, err, "already holds")
	for _, file := range []string{old, path} {
		version, err := versionOf(t.Context(), sqlite{}, testdb.Connect(t, file))
		same(t, "version", []any{version, err}, []any{int64(2), nil})
	}
	testdb.Each(t, func(t *testing.T, target string) {
		_, err := Restore(t.Context(), path, target, false)
		must(t, err)
		expect(t, open(t, target), "4jcfqk6k74", example)
	})
}

func TestNewerDatabaseIsRefused(t *testing.T) {
	testdb.Each(t, func(t *testing.T, source string) {
		s := open(t, source)
		path := backUp(t, source)
		execute(t, s.writer, `INSERT INTO `+s.engine.versionTable()+` (version_id, is_applied) VALUES ($1, true)`, schemaVersion+1)
		_, err := Open(t.Context(), source, Options{})
		failsWith(t, err, "newer cliquelab")
		_, err = Backup(t.Context(), source, testdb.SQLite(t))
		failsWith(t, err, "newer cliquelab")
		_, err = Restore(t.Context(), path, source, true)
		failsWith(t, err, "newer cliquelab")
	})
}

func TestMoveWaitsForTheServerToStop(t *testing.T) {
	path, target := testdb.SQLite(t), testdb.Postgres(t)
	s := open(t, path)
	populate(t, s)
	want := contentsOf(t, s)
	_, err := Move(t.Context(), path, target, false)
	failsWith(t, err, "stop its server")
	must(t, s.Close())
	_, err = Move(t.Context(), path, target, false)
	must(t, err)
	same(t, "moved", contentsOf(t, open(t, target)), want)
	same(t, "left behind", contentsOf(t, open(t, path)), want)
}

func TestCopyThatDiffersIsUndone(t *testing.T) {
	testdb.Each(t, func(t *testing.T, target string) {
		s := open(t, target)
		meddle := `CREATE TRIGGER meddle AFTER INSERT ON instances BEGIN UPDATE instances SET filename = 'b'; END`
		if testdb.IsPostgres(target) {
			meddle = `CREATE RULE meddle AS ON INSERT TO instances DO ALSO UPDATE instances SET filename = 'b'`
		}
		execute(t, s.writer, meddle)
		_, err := Restore(t.Context(), withoutPoses(t), target, false)
		failsWith(t, err, "differs")
		same(t, "rows", contentsOf(t, s).rows, map[string]int{})
	})
}
