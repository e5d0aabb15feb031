package format

import (
	"errors"
	"runtime"
	"strings"
	"testing"
)

func TestMaxVariablesIsExact(t *testing.T) {
	for _, file := range []struct {
		name, pose, text string
		size             int
	}{
		{"variables.qop", "", "minimize a + b + c", 3},
		{"constraints.qop", "", "minimize a\na + b = 1\na - b = 0\na*b = 0\n", 3},
		{"terms.qop", "", "minimize a + a + a + a + a + a + a + a + a + a", 3},
		{"p.lp", "", "Minimize\n obj: a + b + c\nEnd\n", 3},
		{"p.json", "", `{"version": 1, "n": 7, "objective": [[2, 2, 1]]}`, 7},
		{"p.mtx", "box", "%%MatrixMarket matrix coordinate real general\n9 9 1\n1 1 1\n", 9},
		{"p.csv", "simplex", "1,2,3\n2,1,0\n3,0,1\n", 3},
		{"nodes.clq", "stable-set", "p edge 5 1\ne 1 2\n", 5},
		{"pairs.clq", "max-clique", "p edge 5 1\ne 1 2\n", 9},
	} {
		opt := Options{Filename: file.name, Problem: file.pose, MaxVariables: file.size}
		if _, err := Read([]byte(file.text), opt); err != nil {
			t.Errorf("%s at the limit: %v", file.name, err)
		}
		opt.MaxVariables--
		_, err := Read([]byte(file.text), opt)
		if bad, ok := errors.AsType[*Error](err); !ok || bad.Code != CodeTooLarge {
			t.Errorf("%s past the limit: %v", file.name, err)
		}
	}
}

func TestNotationStopsAtItsLimitOnTokens(t *testing.T) {
	const variables, allowed = 5000, 8 << 20
	for name, text := range map[string]string{
		"a table":    strings.Repeat("1,", 200_000),
		"data":       "min sum(x)\nc = [" + strings.Repeat("1,", 200_000) + "1]",
		"subscripts": "param a = 1\nmin sum(x) + y" + strings.Repeat("_1", 100_000),
	} {
		data := []byte(text)
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := ReadOutline(data, Options{MaxVariables: variables})
		runtime.ReadMemStats(&after)
		if bad, ok := errors.AsType[*Error](err); !ok || name != "a table" && bad.Code != CodeTooLarge {
			t.Errorf("%s: %.200v", name, err)
		}
		if taken := after.TotalAlloc - before.TotalAlloc; taken > allowed+24*uint64(len(data)) {
			t.Errorf("%s took %d bytes", name, taken)
		}
	}
}
