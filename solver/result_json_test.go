package solver_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"math"
	"reflect"
	"strconv"
	"testing"

	"cliquelab/solver"
)

func longResult(n int) *solver.Result {
	texts := []string{"plain", `"x":null`, `"cliques":null`, "<a&b>", "é\u2028\\\n", "\xff", ""}
	values := []solver.Value{0, 1.5, -1e-7, 1e21, solver.Value(math.NaN()), solver.Value(math.Inf(-1)), 1.0 / 3}
	r := &solver.Result{Status: solver.Gap, Message: texts[2], Reason: texts[3], Exact: &solver.Exact{}, Cliques: []solver.CliqueResult{}}
	r.X.Values = []float64{}
	for i := range n {
		value := func(step int) solver.Value { return values[i/step%len(values)] }
		text := texts[i%len(texts)]
		r.X.Names, r.X.Values = append(r.X.Names, text+strconv.Itoa(i)), append(r.X.Values, float64(value(1)))
		c := solver.CliqueResult{
			Separator: i, Eta: value(1), Equivalence: solver.Observed, Method: text, Reason: texts[i/2%len(texts)],
			CPP: solver.Interval{Lower: value(2), Upper: value(3)}, QOP: solver.Interval{Lower: value(5), Upper: value(7)},
		}
		if i%3 > 0 {
			c.Nodes, c.Rules = []int{i, 2}[:i%4%3], texts[:i%5]
		}
		r.Cliques = append(r.Cliques, c)
	}
	return r
}

func TestWriteJSONMatchesTheEncoder(t *testing.T) {
	if fields := reflect.TypeFor[solver.CliqueResult]().NumField(); fields != 9 {
		t.Fatalf("CliqueResult has %d fields: bring appendJSON and longResult up to date", fields)
	}
	for _, r := range []*solver.Result{{Message: `"x":null`}, longResult(0), longResult(1), longResult(2048), longResult(11_000)} {
		var got, want bytes.Buffer
		encoder := json.NewEncoder(&want)
		encoder.SetEscapeHTML(false)
		if err := errors.Join(encoder.Encode(r), r.WriteJSON(&got)); err != nil {
			t.Fatal(err)
		}
		if !bytes.Equal(got.Bytes(), want.Bytes()) {
			t.Errorf("%d cliques:\n got %.600s\nwant %.600s", len(r.Cliques), &got, &want)
		}
	}
}

// fullDisk fails once, after so many writes.
type fullDisk struct{ writes int }

var errFull = errors.New("full")

func (d *fullDisk) Write(b []byte) (int, error) {
	if d.writes--; d.writes == -1 {
		return 0, errFull
	}
	return len(b), nil
}

func TestWriteJSONStopsAtAFailedWrite(t *testing.T) {
	r, all := longResult(9000), &fullDisk{writes: -1}
	if err := r.WriteJSON(all); err != nil {
		t.Fatal(err)
	}
	for writes := range -1 - all.writes {
		disk := &fullDisk{writes}
		if err := r.WriteJSON(disk); !errors.Is(err, errFull) || disk.writes != -1 {
			t.Errorf("failing write %d gives %v, and %d more writes", writes, err, -1-disk.writes)
		}
	}
}
