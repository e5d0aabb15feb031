package main

import (
	"strings"
	"testing"
)

func TestGenerateTakesFlagsOrArguments(t *testing.T) {
	file := func(line string) string {
		out, _ := invoke(t, "", exitOK, strings.Fields("generate "+line)...)
		return out
	}
	want := file("mixed 6 --seed 0 --shape path")
	contains(t, want, `"mixed-path-6-0"`)
	for _, line := range []string{"mixed 6 0 path", "mixed 6 0 --shape path", "mixed 6 0 path --seed 0 --to JSON"} {
		if file(line) != want {
			t.Errorf("%q gives another problem", line)
		}
	}
	contains(t, file("small 6"), `"small-tree-6-1"`)
	for _, to := range []string{"json", "qop", "lp", "mps"} {
		out, _ := invoke(t, file("small 6 --to "+to), exitOK, "solve", "-", "--csv")
		contains(t, out, "result,status,optimal")
	}
}

func TestGenerateRefusesBadInput(t *testing.T) {
	for line, want := range map[string]string{
		"small":                       "<cliques>",
		"small 0":                     "from 1 to 1000000 cliques, not 0",
		"small -- -3":                 "not -3",
		"large 500001":                "from 1 to 500000",
		"small 2.5":                   "2.5",
		"tiny 5":                      `large, coupled, box, binary, budget, switch, ball or band, not "tiny"`,
		"small 5 --shape ring":        `tree, path or star, not "ring"`,
		"small 5 --seed=-1":           "--seed",
		"small 5 1 --seed 2":          "the seed is given twice",
		"small 5 1 path --shape star": "the shape is given twice",
		"small 5 --to xls":            "--to must be one of",
	} {
		out, errs := invoke(t, "", exitBadInput, strings.Fields("generate "+line)...)
		if out != "" || !strings.Contains(errs, want) {
			t.Errorf("%q printed %q and %q", line, out, errs)
		}
	}
}
