package solver

import (
	"context"
	"encoding/json"
	"fmt"
	"runtime"
	"slices"
	"sync"
	"testing"

	"pgregory.net/rapid"

	"cliquelab/solver/qop"
)

const ampleMemo = 64 << 20

// story solves p, and returns its events and result as JSON without the timing, and the result.
func story(t failer, p *qop.Problem, options Options, listen bool) (lines []string, result *Result) {
	write := func(v any) {
		line, err := json.Marshal(v)
		if err != nil {
			t.Fatalf("%v", err)
		}
		lines = append(lines, string(line))
	}
	if listen {
		options.OnEvent = func(event Event) {
			if event.Result == nil {
				write(event)
			}
		}
	}
	result = solve(t, p, options)
	untimed := *result
	untimed.Timing = Timing{}
	write(untimed)
	return lines, result
}

// wantAsFresh solves p with and without the Memo of the options, and returns the first result.
func wantAsFresh(t failer, p *qop.Problem, options Options, listen bool) *Result {
	t.Helper()
	got, result := story(t, p, options, listen)
	options.Memo, options.Threads = nil, 1
	want, _ := story(t, p, options, listen)
	for i := range min(len(got), len(want)) {
		if got[i] != want[i] {
			t.Fatalf("with a memo, line %d is\n%s\nand without\n%s", i, got[i], want[i])
		}
	}
	return result
}

// edited returns p with one coefficient, one sense or nothing changed.
func edited(t *rapid.T, p *qop.Problem) *qop.Problem {
	q := *p
	q.Objective, q.Constraints = slices.Clone(p.Objective), slices.Clone(p.Constraints)
	value := rapid.SampledFrom([]float64{1, -1, 2, -3, 0.5, 1 + 1e-15}).Draw(t, "value")
	pick := func(n int) int { return rapid.IntRange(0, n-1).Draw(t, "place") }
	at := pick(len(q.Objective) + len(q.Constraints) + 1)
	if at < len(q.Objective) {
		q.Objective[at].Value = value
	} else if at -= len(q.Objective); at < len(q.Constraints) {
		c := &q.Constraints[at]
		c.Linear, c.Matrix = slices.Clone(c.Linear), slices.Clone(c.Matrix)
		switch {
		case c.Linear != nil:
			c.Linear[pick(len(c.Linear))].Coef = value
		case rapid.Bool().Draw(t, "sense"):
			c.Inequality = !c.Inequality
		default:
			c.Matrix[pick(len(c.Matrix))].Value = value
		}
	}
	return &q
}

func TestAMemoChangesNoEventAndNoResult(t *testing.T) {
	memo, reused := NewMemo(ampleMemo), 0
	rapid.Check(t, func(t *rapid.T) {
		p := wildProblem(t)
		if rapid.Bool().Draw(t, "bounded") {
			p = boundedTree(t, 12, 4)
		}
		options, listen := Options{Memo: memo, Threads: 3}, true
		for range 4 {
			switch rapid.IntRange(0, 15).Draw(t, "switch") {
			case 7:
				options.CrossCheck = !options.CrossCheck && p.N < 5
			case 8:
				listen = !listen
			case 9:
				options.Detailed = func(clique, _ int) bool { return clique%2 == 0 }
			}
			reused += wantAsFresh(t, p, options, listen).Timing.Reused
			p = edited(t, p)
		}
	})
	if reused < 100 {
		t.Errorf("only %d cliques were reused", reused)
	}
}

// Every variable of this tree is positive at the optimum, so a change reaches every clique above it.
func TestAnEditSolvesOnlyThePathToTheRoot(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		cliques := rapid.IntRange(1, 14).Draw(t, "cliques")
		p, depth := &qop.Problem{N: 1 + 2*cliques}, []int{0}
		for c := range cliques {
			k, a, b := rapid.IntRange(0, 2*c).Draw(t, "separator"), 2*c+1, 2*c+2
			depth = append(depth, depth[k]+1, depth[k]+1)
			p.Objective = append(p.Objective, qop.Entry{I: a, J: a, Value: 1}, qop.Entry{I: b, J: b, Value: 2})
			p.Constraints = append(p.Constraints, qop.Constraint{Linear: []qop.Term{{Index: k, Coef: -2}, {Index: a, Coef: 1}, {Index: b, Coef: 1}}})
		}
		options := Options{Memo: NewMemo(ampleMemo), Threads: 2}
		if _, first := story(t, p, options, true); first.Timing.Reused != 0 {
			t.Fatalf("the first run reused %d cliques", first.Timing.Reused)
		}
		for range 2 {
			entry := &p.Objective[rapid.IntRange(0, 2*cliques-1).Draw(t, "entry")]
			entry.Value += 0.5
			if solved := cliques - wantAsFresh(t, p, options, true).Timing.Reused; solved != depth[entry.I] {
				t.Fatalf("%d cliques were solved for a path of %d", solved, depth[entry.I])
			}
		}
	})
}

func TestEveryRouteIsRecalledFaithfully(t *testing.T) {
	open, _ := forest(t)
	for name, c := range map[string]struct {
		problem *qop.Problem
		closed  bool
	}{
		"mixed":  {readCase(t, "mixed-tree-200-1.json"), true},
		"sparse": {coupledPath(40, 40), true},
		"open":   {open, false},
	} {
		options := Options{Memo: NewMemo(ampleMemo)}
		story(t, c.problem, options, true)
		again := wantAsFresh(t, c.problem, options, true)
		if all := again.Timing.Reused == len(again.Cliques); all != c.closed {
			t.Errorf("%s: %d of %d cliques were reused", name, again.Timing.Reused, len(again.Cliques))
		}
	}
}

func TestARenamedNodeIsToldByItsNewName(t *testing.T) {
	options := Options{Memo: NewMemo(ampleMemo)}
	for _, name := range []string{"b", "c"} {
		wantAsFresh(t, parse(t, "p.qop", fmt.Sprintf("minimize a^2 + %[1]s^2\nsubject to\n a + %[1]s = 1", name)), options, true)
	}
}

func TestACliqueCutShortIsNotKept(t *testing.T) {
	p, memo := readCase(t, "four-cliques.json"), NewMemo(ampleMemo)
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	_, err := Solve(ctx, p, Options{Memo: memo, Threads: 1, OnEvent: func(event Event) {
		if event.Type == EventCliqueStarted && event.Clique == 1 {
			cancel()
		}
	}})
	if reused := wantAsFresh(t, p, Options{Memo: memo}, true).Timing.Reused; err == nil || reused != 1 {
		t.Errorf("%d cliques were kept from a run that finished one, and ended with %v", reused, err)
	}
}

func TestAMemoKeepsToItsSizeUnderConcurrentRuns(t *testing.T) {
	heap := func() int {
		var stats runtime.MemStats
		runtime.GC()
		runtime.GC() // The second empties the engines' pools.
		runtime.ReadMemStats(&stats)
		return int(stats.HeapAlloc)
	}
	const capacity = 1 << 20
	memo := NewMemo(capacity)
	var runs sync.WaitGroup
	for _, name := range []string{"mixed-tree-200-1.json", "small-tree-200-1.json", "small-tree-200-1.json"} {
		p := readCase(t, name)
		runs.Go(func() {
			if _, err := Solve(context.Background(), p, Options{Memo: memo, OnEvent: func(Event) {}}); err != nil {
				t.Error(err)
			}
		})
	}
	runs.Wait()
	full := heap()
	runtime.KeepAlive(memo)
	if held := full - heap(); held < capacity/2 || held > capacity*5/4 {
		t.Errorf("a memo of %d bytes held %d", capacity, held)
	}
}

func BenchmarkEdit(b *testing.B) {
	for name, memo := range map[string]*Memo{"fresh": nil, "memo": NewMemo(ampleMemo)} {
		b.Run(name, func(b *testing.B) {
			p := readCase(b, "mixed-tree-200-1.json")
			for b.Loop() {
				p.Objective[len(p.Objective)-1].Value += 1e-3
				solve(b, p, Options{Threads: 1, Memo: memo, OnEvent: func(Event) {}})
			}
		})
	}
}
