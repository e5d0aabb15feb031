package linkstate

import (
	"bytes"
	"strings"
	"testing"
)

// Links in the world hold states like this one, so it must stay readable and keep its spelling.
const first = `{"version":1,"view":"tree","options":{"speed":2},"pinned":{"a":[1.5,-2]},"selection":["1","a"],` +
	`"step":{"type":"rule_checked","clique":["a","b"],"rule":"burer","repeat":1}}`

func TestVersion1KeepsItsSpelling(t *testing.T) {
	if got, err := Canonical([]byte(first)); err != nil || string(got) != first {
		t.Errorf("%s, %v", got, err)
	}
}

func TestRefusalsNameTheCause(t *testing.T) {
	for state, cause := range map[string]string{
		``:                                      "cannot be read",
		`null`:                                  "version",
		`{"version":2,"new":1}`:                 "version is 2",
		`{"version":1}{}`:                       "after its end",
		`{"version":1,"seq":4}`:                 "seq",
		`{"version":1,"view":"a b"}`:            "view",
		`{"version":1,"selection":[1]}`:         "selection",
		`{"version":1,"step":{}}`:               "step",
		`{"version":1,"step":{"repeat":-1}}`:    "step.repeat",
		`{"version":1,"options":{"k":[]}}`:      `"k"`,
		`{"version":1,"pinned":{"a":[1]}}`:      `"a"`,
		`{"version":1,"pinned":{"a":[1,null]}}`: `"a"`,
		`{"version":1,"pinned":{"a":[1,1e10]}}`: `"a"`,
	} {
		if _, err := Canonical([]byte(state)); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%s: %v, want %s", state, err, cause)
		}
	}
}

func FuzzCanonical(f *testing.F) {
	f.Add([]byte(first))
	f.Fuzz(func(t *testing.T, data []byte) {
		once, err := Canonical(data)
		if err != nil {
			return
		}
		if twice, err := Canonical(once); err != nil || !bytes.Equal(once, twice) {
			t.Errorf("%s became %s, %v", once, twice, err)
		}
	})
}
