package main

import (
	"compress/gzip"
	"strings"
	"testing"
)

func TestConvertKeepsTheValue(t *testing.T) {
	for _, to := range []string{"qop", "json", "LP", "mps"} {
		file, _ := invoke(t, problem, exitOK, "convert", "-", "--to", to)
		out, _ := invoke(t, file, exitOK, "solve", "-", "--csv")
		contains(t, out, "result,status,optimal", "result,objective,0.66666")
	}
	_, errs := invoke(t, problem, exitBadInput, "convert", "-", "--to", "xls")
	contains(t, errs, "--to must be one of qop, json")
	invoke(t, problem, exitBadInput, "convert", "-")
	invoke(t, problem, exitBadInput, "solve", "-", "--csv", "--json")
}

func TestDataNeedsAProblem(t *testing.T) {
	const paw, diagonal = "p edge 4 4\ne 1 2\ne 2 3\ne 1 3\ne 3 4\n", "[2 0; 0 6]"
	_, errs := invoke(t, paw, exitBadInput, "solve", "-")
	contains(t, errs, "--problem max-clique, --problem stable-set")
	_, errs = invoke(t, diagonal, exitBadInput, "convert", "-", "--to", "qop")
	contains(t, errs, "--problem simplex, --problem box, --problem binary")

	out, _ := invoke(t, paw, exitOK, "solve", "-", "--problem", "max-clique")
	contains(t, out, "QOP 3")
	out, _ = invoke(t, diagonal, exitOK, "solve", "-", "--problem", "simplex")
	contains(t, out, "QOP 1.5")
	file, _ := invoke(t, diagonal, exitOK, "convert", "-", "--to", "qop", "--problem", "box", "--maximize")
	out, _ = invoke(t, file, exitOK, "solve", "-")
	contains(t, out, "QOP 8")
}

func TestExcerptOfAPackedWideFile(t *testing.T) {
	var packed strings.Builder
	w := gzip.NewWriter(&packed)
	wide := []byte{0xff, 0xfe}
	for _, b := range []byte("minimize a\r\nsubject to\r\n a + ? = 1\r\n") {
		wide = append(wide, b, 0)
	}
	if _, err := w.Write(wide); err != nil || w.Close() != nil {
		t.Fatal("cannot compress")
	}
	_, errs := invoke(t, packed.String(), exitBadInput, "solve", "-")
	contains(t, errs, "<stdin>:3:6:", "3 | a + ? = 1")
}
