package format_test

import (
	"bytes"
	"compress/gzip"
	"errors"
	"reflect"
	"strings"
	"testing"

	"cliquelab/solver/format"
)

func gzipped(t testing.TB, text string) string {
	t.Helper()
	var archive bytes.Buffer
	w := gzip.NewWriter(&archive)
	if _, err := w.Write([]byte(text)); errors.Join(err, w.Close()) != nil {
		t.Fatal("the text cannot be compressed")
	}
	return archive.String()
}

func errorCode(err error) string {
	if e, ok := errors.AsType[*format.Error](err); ok {
		return e.Code
	}
	return ""
}

func TestGzippedFilesReadLikePlainOnes(t *testing.T) {
	text := load(t, "formats/free-and-shifted.lp")
	want := mustRead(t, text, "lp")
	for name, archive := range map[string]string{
		"a.LP.GZ": gzipped(t, text), "": gzipped(t, text), "twice.gz": gzipped(t, gzipped(t, text)),
		"members.lp": gzipped(t, text[:20]) + gzipped(t, text[20:]), "unpacked.lp.gz": text,
	} {
		if got, err := format.Read([]byte(archive), format.Options{Filename: name}); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%q: %+v, %v", name, got, err)
		}
	}
	if got, err := format.Text([]byte(gzipped(t, "\xff\xfea\x00\r\x00\n\x00"))); err != nil || string(got) != "a\n" {
		t.Errorf("Text gave %q, %v", got, err)
	}
}

func TestBrokenArchivesAreRefused(t *testing.T) {
	archive := gzipped(t, "min x + y\nx + y >= 1\n")
	var refusals []refusal
	for size := 2; size < len(archive); size++ {
		refusals = append(refusals, refusal{archive[:size], "syntax 0:0", "cut off"})
	}
	checkRefusals(t, "", append(refusals,
		refusal{archive[:len(archive)-8] + "12345678", "syntax 0:0", "damaged"},
		refusal{gzipped(t, gzipped(t, archive)), "too_large 0:0", "more than twice"},
		refusal{"PK\x03\x04\x00", "unknown_format 0:0", "CSV"},
	))
}

func TestLimitCoversDecompressedBytes(t *testing.T) {
	text := "min x" + strings.Repeat(" ", 9995)
	for _, data := range []string{text, gzipped(t, text)} {
		for limit, want := range map[int]string{0: "", 10_000: "", 9_999: format.CodeTooLarge} {
			if _, err := format.Read([]byte(data), format.Options{MaxBytes: limit}); errorCode(err) != want {
				t.Errorf("%d bytes within %d: %v", len(data), limit, err)
			}
		}
	}
}
