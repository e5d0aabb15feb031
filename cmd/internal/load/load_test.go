package main

import (
	"log/slog"
	"net/http/httptest"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"go.uber.org/goleak"

	"cliquelab/server"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func smallHall(t *testing.T, config server.Config) *hall {
	config.Database, config.Logger = filepath.Join(t.TempDir(), "load.db"), slog.New(slog.DiscardHandler)
	app, err := server.New(t.Context(), config)
	if err != nil {
		t.Fatal(err)
	}
	web := httptest.NewServer(app)
	t.Cleanup(func() {
		app.Close()
		web.Close()
	})
	return &hall{settings: settings{Students: 4, Rounds: len(kinds)}, url: web.URL, hardest: []file{boxQP(60)}}
}

func TestAHallRunsAndItsAnswersCount(t *testing.T) {
	h := smallHall(t, server.Config{})
	if err := h.run(t.Context()); err != nil {
		t.Fatal(err)
	}
	if table := h.times.table(); !strings.Contains(table, "| Solve over a socket | 20 |") || h.attempts.Load() < 16 {
		t.Errorf("%d attempts, and\n%s", h.attempts.Load(), table)
	}
}

func TestARefusalFailsTheRun(t *testing.T) {
	if err := smallHall(t, server.Config{MaxMemory: 4 << 20}).run(t.Context()); err == nil || !strings.Contains(err.Error(), "too_large") {
		t.Errorf("error %v", err)
	}
}

func TestPercentiles(t *testing.T) {
	var all times
	for s := range all.taken {
		for ms := 200; ms > 0; ms-- {
			all.taken[s] = append(all.taken[s], time.Duration(ms)*time.Millisecond)
		}
	}
	if table := all.table(); !strings.Contains(table, "| 200 | 100 ms | 190 ms | 198 ms | 200 ms |") {
		t.Error(table)
	}
}
