package classroom

import (
	"errors"
	"fmt"
	"hash/maphash"
	"net/netip"
	"sync"
	"testing"
	"time"

	"cliquelab/server/internal/store"
)

var (
	hall = netip.MustParseAddr("192.0.2.1")
	noon = time.Date(2030, 1, 31, 12, 0, 0, 0, time.UTC)
)

func exists() error  { return nil }
func missing() error { return store.ErrNotFound }

func expectError(t *testing.T, what string, got, want error) {
	t.Helper()
	if !errors.Is(got, want) {
		t.Errorf("%s: %v, want %v", what, got, want)
	}
}

// guess sends 300 wrong codes in parallel, and counts those that were looked up.
func guess(g *gate, from func(int) netip.Addr, now time.Time) (looked int) {
	var group sync.WaitGroup
	for i := range 300 {
		group.Go(func() { _ = g.try(from(i), fmt.Sprint(i), now, func() error { looked++; return missing() }) })
	}
	group.Wait()
	return looked
}

func TestGateAllowsABurstAndThenATrickle(t *testing.T) {
	for name, from := range map[string]func(int) netip.Addr{
		"one address": func(int) netip.Addr { return hall },
		"one /64":     func(i int) netip.Addr { return netip.MustParseAddr(fmt.Sprintf("2001:db8::%x", i)) },
		"mapped":      func(i int) netip.Addr { return []netip.Addr{hall, netip.AddrFrom16(hall.As16())}[i%2] },
	} {
		g := newGate()
		got := [3]int{guess(g, from, noon), guess(g, from, noon.Add(time.Minute)), guess(g, from, noon.Add(24*time.Hour))}
		if got != [3]int{100, 30, 100} {
			t.Errorf("%s: %v guesses at once, a minute later and a day later", name, got)
		}
	}
}

func TestGateOverItsLimitPassesOnlyCodesInUse(t *testing.T) {
	g := newGate()
	fromHall := func(int) netip.Addr { return hall }
	elsewhere := hall
	for maphash.Comparable(g.seed, elsewhere)%gateSlots == maphash.Comparable(g.seed, hall)%gateSlots {
		elsewhere = elsewhere.Next()
	}
	expectError(t, "first student", g.try(hall, "OURS", noon, exists), nil)
	guess(g, fromHall, noon)
	expectError(t, "next student", g.try(hall, "OURS", noon, exists), nil)
	expectError(t, "another network", g.try(elsewhere, "THEIRS", noon, exists), nil)
	expectError(t, "a lucky guess", g.try(hall, "THEIRS", noon, exists), errTooManyCodes)

	later := noon.Add(passLife + time.Second)
	guess(g, fromHall, later)
	expectError(t, "after the lesson", g.try(hall, "OURS", later, exists), errTooManyCodes)
}

func TestGateMemoryIsBounded(t *testing.T) {
	g, from := newGate(), hall
	for range 3 * gateSlots * passesPerSlot {
		from = from.Next()
		expectError(t, "a right code", g.try(from, "OURS", noon, exists), nil)
	}
	for i := range g.slots {
		if n := len(g.slots[i].passes); n > passesPerSlot {
			t.Fatalf("slot %d holds %d passes", i, n)
		}
	}
}
