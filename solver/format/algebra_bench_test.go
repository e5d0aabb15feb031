package format_test

import (
	"bytes"
	"os"
	"testing"

	"cliquelab/solver/format"
)

// BenchmarkKeystroke reads what the editor sends after each change to a problem of 200 cliques.
func BenchmarkKeystroke(b *testing.B) {
	data, err := os.ReadFile("../testdata/cases/mixed-tree-200-1.json")
	if err != nil {
		b.Fatal(err)
	}
	doc, err := format.Read(data, format.Options{})
	if err != nil {
		b.Fatal(err)
	}
	var text bytes.Buffer
	if err := format.Write(&text, doc.Problem, "qop"); err != nil {
		b.Fatal(err)
	}
	b.SetBytes(int64(text.Len()))
	b.ReportAllocs()
	for b.Loop() {
		if _, err := format.Read(text.Bytes(), format.Options{Filename: "problem.qop"}); err != nil {
			b.Fatal(err)
		}
	}
}
