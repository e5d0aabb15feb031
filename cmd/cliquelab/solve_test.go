package main

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"cliquelab/solver"
)

// On a + b = 1 the objective is 3a^2 - 4a + 2, whose least value is 2/3.
const problem = "minimize a^2 + 2 b^2\nsubject to\n  a + b = 1\n"

func invoke(t *testing.T, stdin string, wantCode int, args ...string) (stdout, stderr string) {
	t.Helper()
	var out, errs strings.Builder
	if code := run(t.Context(), args, console{strings.NewReader(stdin), &out, &errs}); code != wantCode {
		t.Fatalf("%v: exit %d, want %d\n%s%s", args, code, wantCode, &out, &errs)
	}
	return out.String(), errs.String()
}

// contains ignores how much space stands between words.
func contains(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(strings.Join(strings.Fields(text), " "), part) {
			t.Errorf("no %q in\n%s", part, text)
		}
	}
}

func TestReport(t *testing.T) {
	out, errs := invoke(t, problem, exitOK, "solve", "-")
	contains(t, out, "Optimal.", "minimum is 0.666667", "equal by theorem", "QOP 0.666667", "CPP 0.666667", "DNN 0.666667", "cover every clique", "exactly 2/3", "a 2/3 (0.666667)", "b 1/3 (0.333333)", "small")
	if errs != "" {
		t.Errorf("standard error: %s", errs)
	}
	for text, want := range map[string]string{
		"maximize 2 a - a^2":                   "QOP 1 ",
		"minimize a\nsubject to\n  a + b = -1": "Infeasible",
		"minimize -a^2":                        "Unbounded",
	} {
		out, _ := invoke(t, text, exitOK, "solve", "-")
		contains(t, out, want)
	}
}

func TestReportOfALargeProblemIsCut(t *testing.T) {
	out, _ := invoke(t, "", exitOK, "solve", "../../solver/testdata/cases/mixed-tree-200-1.json")
	contains(t, out, "1025 nodes, 200 cliques", "The last 12 of 200", "Cliques under each rule")
	if lines := strings.Count(out, "\n"); lines > 70 {
		t.Errorf("%d lines:\n%s", lines, out)
	}
}

func TestGapIsBracketedInEitherSense(t *testing.T) {
	for want, r := range map[string]solver.Result{
		"between 1 and 2": {Status: solver.Gap, Objective: 2, Bound: 1},
		"between 3 and 4": {Status: solver.Gap, Objective: 3, Bound: 4, Maximize: true},
		"at most 2":       {Status: solver.Gap, Objective: 2, Bound: solver.Value(math.Inf(-1))},
		"at least 1":      {Status: solver.Unknown, Objective: solver.Value(math.NaN()), Bound: 1},
	} {
		if got := span(qopInterval(&r)); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestJSON(t *testing.T) {
	solve := func(args ...string) (r solver.Result) {
		out, _ := invoke(t, problem, exitOK, append([]string{"solve", "--json"}, args...)...)
		if err := json.Unmarshal([]byte(out), &r); err != nil {
			t.Fatal(err)
		}
		return r
	}
	if r := solve("-", "--format", "qop", "--threads", "1"); r.Status != solver.Optimal || !(math.Abs(float64(r.Objective)-2.0/3) < 1e-6) {
		t.Errorf("result %+v", r)
	}
	if r := solve("../../solver/testdata/cases/mixed-tree-200-1.json", "--time-limit", "1ns"); !r.Stopped {
		t.Errorf("the time limit did not stop the run: %s", r.Message)
	}
}

func TestWarningsGoToStandardError(t *testing.T) {
	out, errs := invoke(t, "", exitOK, "solve", "--json", "../../solver/testdata/cases/formats/negative-upper.lp")
	contains(t, errs, "negative-upper.lp:", "warning:")
	if !json.Valid([]byte(out)) {
		t.Errorf("standard output: %s", out)
	}
}

func TestBadInputIsPointedAt(t *testing.T) {
	path := filepath.Join(t.TempDir(), "p.qop")
	if err := os.WriteFile(path, []byte("minimize a\r\nsubject to\r\n\tα + ? = 1\r\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	out, errs := invoke(t, "", exitBadInput, "solve", path)
	if out != "" || !strings.HasPrefix(errs, path+":3:6: ") || !strings.HasSuffix(errs, "\n      3 |  α + ? = 1\n        |      ^\n") {
		t.Errorf("output %q, error:\n%s", out, errs)
	}
}

func TestExcerptOfALongLine(t *testing.T) {
	for _, at := range []int{0, 50, 51, 500, 999} {
		text := strings.Repeat("a", at) + "?" + strings.Repeat("\x1b", 999-at)
		lines := strings.Split(excerpt(text, 1, at+1), "\n")
		if strings.Index(lines[1], "?") != strings.Index(lines[2], "^") || len(lines[1]) > 90 || strings.Contains(lines[1], "\x1b") {
			t.Errorf("column %d: %q", at+1, lines)
		}
	}
}

func TestUsage(t *testing.T) {
	out, _ := invoke(t, "", exitOK, "--help")
	contains(t, out, "serve", "solve")
	for _, line := range []string{
		"", "dance", "solve", "solve missing.qop", "solve .", "solve - --threads=-1", "solve - --time-limit soon",
		"solve - --format none", "serve --addr 8080", "serve --time-limit 0",
	} {
		if out, errs := invoke(t, problem, exitBadInput, strings.Fields(line)...); out != "" || errs == "" {
			t.Errorf("%q: output %q, error %q", line, out, errs)
		}
	}
}

func TestInterruptEndsAWaitForInput(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	stdin, writer := io.Pipe()
	defer writer.Close()
	var errs strings.Builder
	if code := run(ctx, []string{"solve", "-"}, console{stdin, io.Discard, &errs}); code != exitFailure {
		t.Errorf("exit %d", code)
	}
	contains(t, errs.String(), "interrupted")
}

func TestProgressShowsOnlyForLongWork(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		draw := func(work time.Duration) string {
			var screen strings.Builder
			line := startProgress(&screen, 80)
			line.solved(1, 3)
			time.Sleep(work)
			line.stop()
			return screen.String()
		}
		if short := draw(400 * time.Millisecond); short != "" {
			t.Errorf("short work drew %q", short)
		}
		want := fmt.Sprintf("\r[%s%s] 1/3 cliques  0.5 s\x1b[K\r\x1b[K", strings.Repeat("#", 10), strings.Repeat("-", 20))
		if long := draw(550 * time.Millisecond); long != want {
			t.Errorf("long work drew %q", long)
		}
	})
}

func TestProgressShowsTheClosingGap(t *testing.T) {
	var line progress
	line.solved(3, 3)
	line.searched(solver.Progress{Objective: 200, Bound: 203, Nodes: 41})
	if got, want := line.line(2*time.Second, 80), "gap 1.5%  best 200  bound 203  41 regions  2.0 s"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestReportOfAGapAndOfACrossCheck(t *testing.T) {
	out, _ := invoke(t, "", exitOK, "solve", "../../solver/testdata/cases/cycle-5.json")
	contains(t, out, "QOP 0.5 enumeration", "DNN 0.447214 interior point", "not completely positive", "gap opens burer")
	out, _ = invoke(t, problem, exitOK, "solve", "-", "--cross-check")
	contains(t, out, "CPP 0.666667 column generation", "by its own means")
}

// interrupter plays Ctrl-C at the first warning, which comes between reading and solving.
type interrupter context.CancelFunc

func (cancel interrupter) Write(text []byte) (int, error) {
	cancel()
	return len(text), nil
}

func TestInterruptPrintsTheBestSoFar(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var out strings.Builder
	args := []string{"solve", "../../solver/testdata/cases/formats/negative-upper.lp"}
	if code := run(ctx, args, console{nil, &out, interrupter(cancel)}); code != exitOK {
		t.Errorf("exit %d", code)
	}
	contains(t, out.String(), "cut short", "QOP")
}
