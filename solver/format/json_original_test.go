package format_test

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"cliquelab/solver/format"
	"cliquelab/solver/qop"
)

func exported(t testing.TB, p *qop.Problem, name string) string {
	t.Helper()
	var file strings.Builder
	if err := format.Write(&file, p, name); err != nil {
		t.Fatal(err)
	}
	return file.String()
}

func TestJSONKeepsNamesSenseAndShifts(t *testing.T) {
	p := mustRead(t, "max a*b + c\nc1: a + b = 4\na >= 2\nb <= 5\nc = 7\nfree b", "qop").Problem
	back := mustRead(t, exported(t, p, "json"), "").Problem
	// The nodes are 1, a - 2 and 5 - b.
	got := back.Check([]float64{1, 1, 4})
	want := qop.Checked{Names: []string{"a", "b", "c"}, Values: []float64{3, 1, 7}, Objective: 10}
	if !back.Maximize() || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
	if got, want := describe(back.Model()), "max +1a*b +7; c1: +1a +1b [4,4]; a [2,Inf]; b [-Inf,5]; c [7,7]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestRandomModelsAnswerAlikeAfterJSON(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for range 500 {
		p, err := qop.Lift(randomModel(rng))
		if err != nil {
			t.Fatal(err)
		}
		file := exported(t, p, "json")
		back := mustRead(t, file, "").Problem
		x := []float64{1}
		for range p.N - 1 {
			x = append(x, rng.Float64())
		}
		got, want := back.Check(x), p.Check(x)
		size := 1.0
		for _, e := range p.Objective {
			size += math.Abs(e.Value)
		}
		if !slices.Equal(got.Names, want.Names) || !slices.Equal(got.Values, want.Values) ||
			math.Abs(got.Objective-want.Objective) > 1e-9*size || exported(t, back, "json") != file {
			t.Fatalf("%s\n got %+v\nwant %+v", file, got, want)
		}
	}
}

func TestLabelsNameTheAnswer(t *testing.T) {
	for fields, want := range map[string][]string{
		`"free": [2]`: {"x1", "x2", "x3"}, `"labels": ["1", "", "b"]`: {"1", "x2", "b"}, `"labels": ["a", "a", "a"]`: {"a", "a #2", "a #3"},
	} {
		p := mustRead(t, `{"n": 3, "objective": [], `+fields+"}", "").Problem
		if got := p.Check([]float64{1, 0, 0}).Names; !slices.Equal(got, want) {
			t.Errorf("%s: got %q, want %q", fields, got, want)
		}
	}
}

func TestJSONOriginalRefusals(t *testing.T) {
	const head = "{\"n\": 3, \"objective\": [], \"integer\": [3], \"original\":\n"
	checkRefusals(t, "json", []refusal{
		{head + `{"sense": "up"}}`, "invalid 2:11", "maximize"},
		{head + `{"variables": [{"node": 2}]}}`, "invalid 2:16", "no name"},
		{head + `{"variables": [{"name": "a", "node": 4}]}}`, "invalid 2:1", "outside 2 to 3"},
		{head + `{"variables": [{"name": "a", "node": 2, "sign": 3}]}}`, "invalid 2:1", "1 or -1"},
		{head + `{"variables": [{"name": "a", "node": 3, "offset": 0.5}]}}`, "invalid 2:1", "whole"},
		{head + `{"variables": [{"name": "a", "node": 2}, {"name": "b", "node": 2}]}}`, "invalid 2:1", "another"},
	})
}
