package main

import (
	"bytes"
	"encoding/xml"
	"errors"
	"math"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
	"time"

	"cliquelab/cmd/internal/family"
	"cliquelab/solver"
	"cliquelab/solver/format"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func scratch(t *testing.T) *bench { return &bench{scratch: t.TempDir(), limit: time.Minute} }

func (b *bench) put(t *testing.T, name, text string) string {
	t.Helper()
	if err := os.WriteFile(b.path(name), []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return b.path(name)
}

func TestOnlyAPeerWithTheRightValueCounts(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("the mock peers need sh")
	}
	b := scratch(t)
	for script, want := range map[string]string{
		"echo 'objValPrimal = +2.50001e+00'": "ends at -2.50001",
		"echo 'objValPrimal = nan'":          "no value",
		"exit 1":                             "no value",
		"echo 'objValPrimal = +3'; echo 'objValDual   = +2.5e+00'": "",
		"echo 'Primal objective value: 2.5000001e+00 '; exit 3":    "",
	} {
		r := race{want: -2.5, read: sdpValue}
		cell := must(b.enter(t.Context(), &r, "sh", "-c", script))
		if (r.best > 0) != (want == "") || (r.misses > 0) != (want != "") || want != "" && cell != want {
			t.Errorf("%q gives %q, and the best time %v", script, cell, r.best)
		}
	}
	b.limit = 20 * time.Millisecond
	var r race
	if cell := must(b.enter(t.Context(), &r, "sleep", "60")); cell != "over 20.0 ms" || r.best != 0 {
		t.Errorf("a slow peer gives %q", cell)
	}
}

func TestRepeatTakesMedians(t *testing.T) {
	rest := []usage{{9 * time.Second, 20}, {time.Second / 2, 10}}
	got := must(repeat(usage{time.Second, 30}, 1, func() (usage, error) {
		next := rest[0]
		rest = rest[1:]
		return next, nil
	}))
	if got != (usage{time.Second, 20}) {
		t.Errorf("got %v", got)
	}
}

func TestAnswerIgnoresNestedFields(t *testing.T) {
	got := must(readAnswer(strings.NewReader(
		`{"message":"dnn","status":"gap","objective":1,"x":{"dnn":5,"equivalence":[1]},"dnn":-2.5,"cpp":{},"equivalence":"observed"}`)))
	if got != (answer{"gap", "observed", 1, -2.5}) {
		t.Errorf("got %#v", got)
	}
	b := scratch(t)
	b.put(t, resultFile, `{"status":"unknown","objective":null,"dnn":null,"equivalence":"unknown"}`)
	if got := must(b.checked("p")); !math.IsNaN(got.dnn) || agree(0, got.dnn) || len(b.faults) != 1 {
		t.Errorf("got %#v and the faults %v", got, b.faults)
	}
}

func TestDigestIgnoresOnlyTheTiming(t *testing.T) {
	b := scratch(t)
	sum := func(x, seconds string) string {
		return must(digest(b.put(t, resultFile, `{"x":`+x+strings.Repeat(" ", 500)+`,"timing":{"seconds":`+seconds+`}}`)))
	}
	if sum("1", "0.5") != sum("1", "0.25") || sum("1", "0.5") == sum("2", "0.5") {
		t.Error("the digest must follow x and not the timing")
	}
}

func TestOneBlockKeepsTheValueAndIsSolvedWhole(t *testing.T) {
	p := must(family.Generate(family.Spec{Family: "small", Cliques: 10, Seed: 1, Shape: "tree"}))
	var file bytes.Buffer
	written := format.Write(&file, p, "json")
	joined, nodes, err := intoOneBlock(file.Bytes())
	if err := errors.Join(written, err); err != nil {
		t.Fatal(err)
	}
	want := must(solver.Solve(t.Context(), p, solver.Options{}))
	got := must(solver.Solve(t.Context(), must(format.Read(joined, format.Options{})).Problem, solver.Options{}))
	if block := got.Cliques[0]; len(block.Nodes) != nodes || block.Method == "coupled cliques" || !agree(float64(got.DNN), float64(want.DNN)) {
		t.Errorf("%v by %q on %d of %d nodes, want %v", got.DNN, block.Method, len(block.Nodes), nodes, want.DNN)
	}
}

func TestPlotIsToScale(t *testing.T) {
	var svg struct {
		Lines []struct {
			Points string `xml:"points,attr"`
		} `xml:"g>polyline"`
	}
	if err := xml.Unmarshal(plot([]int{1, 2}, [][]usage{{{time.Second / 2, 2e6}, {time.Second, 10e6}}}), &svg); err != nil {
		t.Fatal(err)
	}
	got := strings.Fields(svg.Lines[0].Points + svg.Lines[1].Points)
	if !slices.Equal(got, []string{"200.0,142.5", "345.0,40.0", "580.0,204.0", "725.0,40.0"}) {
		t.Errorf("got %v", got)
	}
}

func TestThePageHasAPlaceForEachPart(t *testing.T) {
	path := scratch(t).put(t, "page.md", string(must(os.ReadFile("../../../"+page))))
	for _, text := range []string{"@old\n", "@new\n"} {
		for _, p := range parts {
			if err := refresh(path, p.name, text); err != nil {
				t.Fatal(err)
			}
		}
	}
	got := string(must(os.ReadFile(path)))
	if strings.Count(got, "@new") != len(parts) || strings.Contains(got, "@old") || !strings.Contains(got, "## Generated problems") {
		t.Errorf("got %s", got)
	}
	if refresh(path, "absent", "") == nil {
		t.Error("a part without a place was written")
	}
}
