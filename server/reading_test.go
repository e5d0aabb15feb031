package server

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"strings"
	"testing"

	"cliquelab/server/internal/queue"
	"cliquelab/solver/format"
)

func gzipOf(t *testing.T, text string) string {
	t.Helper()
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	if _, err := w.Write([]byte(text)); errors.Join(err, w.Close()) != nil {
		t.Fatal("gzip failed")
	}
	return packed.String()
}

func TestCostFollowsWhatAFileStandsFor(t *testing.T) {
	binaries := func(n int) string { return fmt.Sprintf("minimize x1\nbinary x1, ..., x%d\n", n) }
	for name, c := range map[string]struct {
		filename, text string
		short, refused bool
	}{
		"small":            {text: problem, short: true},
		"small, gzipped":   {text: gzipOf(t, problem), short: true},
		"ellipsis":         {text: binaries(30_000)},
		"misnamed":         {text: binaries(30_000), filename: "a.json"},
		"declared":         {text: "%%MatrixMarket matrix coordinate real symmetric\n30000 30000 1\n1 1 1\n"},
		"long, gzipped":    {text: gzipOf(t, problem+strings.Repeat("\n", 3<<20))},
		"too many":         {text: binaries(60_001), refused: true},
		"too long, packed": {text: gzipOf(t, problem+strings.Repeat("\n", 4<<20)), refused: true},
	} {
		t.Run(name, func(t *testing.T) {
			data, most := []byte(c.text), format.Options{Filename: c.filename, MaxVariables: 60_000, MaxBytes: 4 << 20}
			if name == "declared" {
				most.Problem = "simplex"
			}
			var last queue.Cost
			got, err := asItGrows(data, most, bytesToRead, func(limits format.Options, cost queue.Cost) (*format.Document, error) {
				last = cost
				return format.Read(data, limits)
			})
			want, wantErr := format.Read(data, most)
			if (err != nil) != c.refused || fmt.Sprint(err) != fmt.Sprint(wantErr) || err == nil && got.Problem.N != want.Problem.N {
				t.Fatalf("error %v, and %v when read at once", err, wantErr)
			}
			if last.Short() != c.short {
				t.Errorf("cost %+v, want short: %t", last, c.short)
			}
		})
	}
}

func TestOtherLimitsEndTheGrowth(t *testing.T) {
	attempts := 0
	_, err := asItGrows(nil, format.Options{}, bytesToRead, func(format.Options, queue.Cost) (any, error) {
		attempts++
		return nil, &format.Error{Code: format.CodeTooLarge, Message: "too many edits"}
	})
	if err == nil || attempts != 2 {
		t.Errorf("%d attempts, error %v", attempts, err)
	}
}
