package format_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"cliquelab/solver/format"
)

// pairQ is x'Qx for Q = [1 -2; -2 0.5].
const pairQ = "+1x1*x1 -4x1*x2 +0.5x2*x2"

// checkMatrices reads each text without being told its format, and compares the objective.
func checkMatrices(t *testing.T, name string, readings []reading) {
	t.Helper()
	for _, c := range readings {
		doc, err := format.Read([]byte(c.text), format.Options{Problem: "box"})
		if err != nil {
			t.Errorf("%q: %v", c.text, err)
			continue
		}
		if got, _, _ := strings.Cut(describe(doc.Problem.Model()), ";"); got != "min "+c.want || doc.Format != name {
			t.Errorf("%q\n got %s as %s\nwant min %s", c.text, got, doc.Format, c.want)
		}
		if (len(doc.Warnings) > 0) != (c.warning != "") || !strings.Contains(fmt.Sprint(doc.Warnings), c.warning) {
			t.Errorf("%q: warnings %v, want %q", c.text, doc.Warnings, c.warning)
		}
	}
}

func TestMatrixIsPosedOnEachSet(t *testing.T) {
	for opt, want := range map[format.Options]string{
		{Problem: "simplex"}:             "min " + pairQ + "; simplex: +1x1 +1x2 [1,1]",
		{Problem: "box", Maximize: true}: "max " + pairQ + "; x1 [0,1]; x2 [0,1]",
		{Problem: "binary"}:              "min " + pairQ + "; x1 [0,1] int; x2 [0,1] int",
	} {
		doc, err := format.Read([]byte("[1 -2; -2 0.5]"), opt)
		if err != nil || describe(doc.Problem.Model()) != want {
			t.Errorf("%+v: %+v, %v; want %s", opt, doc, err, want)
		}
	}
}

func TestEverySpellingOfAMatrixGivesOneProblem(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	for range 60 {
		n := 4 + rng.IntN(5)
		q, market := make([][]string, n), ""
		for i := range q {
			for range n {
				q[i] = append(q[i], fmt.Sprint(float64(rng.IntN(81)-40)/4))
			}
		}
		for k := range n * n {
			market += q[k%n][k/n] + "\n"
		}
		join := func(cell, row string) string {
			rows := make([]string, n)
			for i := range rows {
				rows[i] = strings.Join(q[i], cell)
			}
			return strings.Join(rows, row)
		}
		var want any
		for _, text := range []string{
			fmt.Sprintf("%%%%MatrixMarket matrix array real general\n%d %d\n%s", n, n, market),
			join(",", "\n"), join("\t", "\r\n"), join("  ", "\n\n"), strings.ReplaceAll(join(";", "\n"), ".", ","),
			"[" + join(" ", ";") + "]", "np.array([[" + join(", ", "],\n[") + "]])",
		} {
			doc, err := format.Read([]byte(text), format.Options{Problem: "simplex"})
			if err != nil {
				t.Fatalf("%q: %v", text, err)
			}
			if want == nil {
				want = doc.Problem
			} else if !reflect.DeepEqual(doc.Problem, want) {
				t.Fatalf("%q gives another problem", text)
			}
		}
	}
}

// fuzzNumeric checks that a reader gives a valid problem or a placed error, and never panics.
func fuzzNumeric(f *testing.F, name, problem string, samples ...string) {
	for _, sample := range samples {
		f.Add([]byte(sample))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		for _, opt := range []format.Options{{Format: name, Problem: problem}, {Problem: problem}} {
			doc, err := format.Read(data, opt)
			if err == nil {
				if err := doc.Problem.Validate(); err != nil {
					t.Fatal(err)
				}
			} else if e, ok := errors.AsType[*format.Error](err); !ok || e.Message == "" {
				t.Fatalf("%#v", err)
			}
		}
	})
}
