package ratelimit

import (
	"strconv"
	"testing"
	"testing/synctest"
	"time"
)

func admitted(l *Limiter, tries int, allowances ...Allowance) (n int) {
	for range tries {
		if l.Take(allowances...) == 0 {
			n++
		}
	}
	return n
}

func TestBurstThenRate(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		l, a := New(2*time.Second), Allowance{"a", 10}
		if n := admitted(l, 100, a); n != 20 {
			t.Errorf("a burst of %d, want 20", n)
		}
		if wait := l.Take(a); wait != 100*time.Millisecond {
			t.Errorf("told to wait %v, want 100ms", wait)
		}
		time.Sleep(time.Second)
		if n := admitted(l, 100, a); n != 10 {
			t.Errorf("%d after a second, want 10", n)
		}
		time.Sleep(time.Hour)
		if n := admitted(l, 100, a); n != 20 {
			t.Errorf("%d after an hour, want 20", n)
		}
	})
}

func TestRefusalsCostTheSharedAllowanceNothing(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		l, hall := New(time.Second), Allowance{"hall", 100}
		admitted(l, 10_000, Allowance{"runaway", 10}, hall)
		if n := admitted(l, 1000, hall); n != 90 {
			t.Errorf("%d left for the others, want 90", n)
		}
	})
}

func TestManyKeysNeitherGrowMemoryNorFreeARunaway(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		l, runaway := New(time.Second), Allowance{"runaway", 1}
		l.Take(runaway)
		for i := range 5 * generation {
			if l.Take(Allowance{strconv.Itoa(i), 1}) != 0 {
				t.Fatalf("new key %d was refused", i)
			}
			if i%1000 == 0 && l.Take(runaway) == 0 {
				t.Fatalf("the runaway was forgotten after %d keys", i)
			}
		}
		if kept := len(l.recent) + len(l.older); kept > 2*generation {
			t.Errorf("%d keys are kept", kept)
		}
	})
}

func TestSeats(t *testing.T) {
	var seats Seats
	a, b, all := Share{"a", 1}, Share{"b", 5}, Share{"all", 2}
	leaveA, _ := seats.Take(a, all)
	if leave, full := seats.Take(a, all); leave != nil || full != a {
		t.Errorf("a second seat for a: %v is full", full)
	}
	leaveB, _ := seats.Take(b, all)
	if leave, full := seats.Take(b, all); leave != nil || full != all {
		t.Errorf("a third seat: %v is full", full)
	}
	leaveA()
	leaveB()
	if len(seats.held) != 0 {
		t.Errorf("still held: %v", seats.held)
	}
}
