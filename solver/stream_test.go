package solver

import (
	"context"
	"encoding/json"
	"errors"
	"regexp"
	"slices"
	"strings"
	"testing"

	"cliquelab/solver/qop"
)

func transcript(t *testing.T, p *qop.Problem, threads int) (lines []string) {
	solve(t, p, Options{Threads: threads, OnEvent: func(event Event) {
		if event.Result != nil {
			event.Result.Timing = Timing{}
		}
		line, err := json.Marshal(event)
		if err != nil {
			t.Error(err)
		}
		lines = append(lines, string(line))
	}})
	return lines
}

func TestEventsDoNotDependOnThreads(t *testing.T) {
	p := readCase(t, "mixed-tree-200-1.json")
	want := transcript(t, p, 1)
	for _, threads := range []int{2, 7} {
		if got := transcript(t, p, threads); !slices.Equal(got, want) {
			t.Errorf("%d threads give %d events that differ from the %d of one thread", threads, len(got), len(want))
		}
	}
}

func TestEventsComeInTheDocumentedOrder(t *testing.T) {
	var types []string
	var ups []*PassedUp
	result := solve(t, readCase(t, "four-cliques.json"), Options{OnEvent: func(event Event) {
		if event.Seq != len(types) {
			t.Errorf("event %d has the number %d", len(types), event.Seq)
		}
		types = append(types, string(event.Type))
		if event.Up != nil {
			ups = append(ups, event.Up)
		}
	}})
	order := regexp.MustCompile(`^structure (clique_started (iteration )*clique_solved (rule_checked ){5}value_passed_up ){4}(solution_passed_down ){4}result$`)
	if got := strings.Join(types, " "); !order.MatchString(got) {
		t.Errorf("the events are %s", got)
	}
	wantNear(t, "the total at the root", ups[3].After, 5240.0/2019, 1e-12)
	wantNear(t, "the objective", result.Objective, 5240.0/2019, 1e-12)
}

func TestCancellingReturnsTheContextsError(t *testing.T) {
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	started := 0
	_, err := Solve(ctx, readCase(t, "small-path-500-1.json"), Options{OnEvent: func(event Event) {
		if event.Type == EventCliqueStarted {
			started++
			cancel()
		}
	}})
	if !errors.Is(err, context.Canceled) || started != 1 {
		t.Errorf("got %v after starting %d cliques", err, started)
	}
}

func TestProgressReachesTheTotal(t *testing.T) {
	last := -1
	solve(t, readCase(t, "small-tree-200-1.json"), Options{Threads: 3, OnProgress: func(done, total int) {
		if done <= last || total != 200 {
			t.Errorf("%d of %d follows %d", done, total, last)
		}
		last = done
	}})
	if last != 200 {
		t.Errorf("progress ended at %d", last)
	}
}

func TestResultSurvivesJSON(t *testing.T) {
	for _, name := range []string{"hidden-ray.json", "infeasible-root.json", "four-cliques.json"} {
		written, err := json.Marshal(solve(t, readCase(t, name), Options{}))
		if err != nil {
			t.Fatal(err)
		}
		var read Result
		if err := json.Unmarshal(written, &read); err != nil {
			t.Fatal(err)
		}
		if again, _ := json.Marshal(read); string(again) != string(written) {
			t.Errorf("%s became %s", written, again)
		}
	}
}
