package store

import (
	"bytes"
	"fmt"
	"strings"
	"testing"

	"cliquelab/server/internal/testdb"
)

func large(i int) Instance {
	return Instance{Filename: "a.qop", Format: "qop", Data: fmt.Append(bytes.Repeat([]byte("#"), 20_000), i)}
}

// fill writes until the store is full, and returns how many writes it took.
func fill(t *testing.T, write func(i int) error) int {
	t.Helper()
	for i := range 100 {
		if err := write(i); err != nil {
			is(t, "filling", err, ErrFull)
			return i
		}
	}
	t.Fatal("the store never filled")
	return 0
}

func TestQuotaStopsLinksFirstAndDeletionMakesRoom(t *testing.T) {
	testdb.Each(t, func(t *testing.T, source string) {
		ctx, s := t.Context(), open(t, source)
		s.options.Quota = 1_000_000
		a := assign(t, s, "a")
		ada, id := enrol(t, s, a, "Ada"), put(t, s, example, true)
		links := fill(t, func(i int) error { _, _, err := s.Put(ctx, large(i)); return err })
		if links < 36 || links > 44 {
			t.Errorf("%d links of 20 kB went into nine tenths of 1 MB", links)
		}
		answers := fill(t, func(i int) error {
			return attempt(t, s, ada, Attempt{Key: fmt.Sprint(i), Answer: strings.Repeat("7", 20_000)})
		})
		if answers < 4 || answers > 6 {
			t.Errorf("%d answers of 20 kB went into the last tenth", answers)
		}

		s = open(t, source)
		s.options.Quota = 1_000_000
		_, _, err := s.PutState(ctx, []byte("{}"))
		is(t, "a state after a restart", err, ErrFull)
		expect(t, s, id, example)
		same(t, "known content", put(t, s, example, false), id)
		must(t, s.UpdateAssignment(ctx, a.ID, func(a *Assignment) error { a.Closed = true; return nil }))
		must(t, s.DeleteStudent(ctx, a.ID, ada.Number))
		must(t, s.PutSheet(ctx, a.ID, 2, "", strings.Repeat("7", 50_000)))
	})
}

func TestFullDiskRefusesWritesAndKeepsLinks(t *testing.T) {
	onBoth(t, func(t *testing.T, s *database) {
		id := put(t, s, example, true)
		// Each engine is made to raise its own error for a full disk.
		full, free := `PRAGMA max_page_count = 1`, `PRAGMA max_page_count = 1000`
		if _, remote := s.engine.(*postgres); remote {
			full, free = `CREATE FUNCTION refuse() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RAISE disk_full; END';
				CREATE TRIGGER refuse BEFORE INSERT ON instances EXECUTE FUNCTION refuse()`, `DROP FUNCTION refuse CASCADE`
		}
		execute(t, s.writer, full)
		_, _, err := s.Put(t.Context(), large(1))
		is(t, "a new link", err, ErrFull)
		expect(t, s, id, example)
		must(t, s.Ping(t.Context()))

		s.options.Builtin = func() []Instance { return []Instance{large(2)} }
		builtin := put(t, s, large(2), false)
		expect(t, s, builtin, large(2))

		execute(t, s.writer, free)
		same(t, "id once it is stored", put(t, s, large(2), true), builtin)
	})
}
