package solver

import (
	"io"
	"strings"
	"testing"
)

func TestAPanicInAWriterIsAnError(t *testing.T) {
	err := writeList(io.Discard, 20_000, func(b []byte, i int) []byte {
		if i == 3000 {
			panic("in a writer")
		}
		return b
	})
	if err == nil || !strings.Contains(err.Error(), "in a writer") {
		t.Errorf("error %v", err)
	}
}
