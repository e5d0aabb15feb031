package format

import (
	"errors"
	"fmt"
	"reflect"
	"strconv"
	"strings"
	"testing"

	"cliquelab/solver/qop"
)

const longRows = 12_000

// longJSON has an entry, and then a constraint, on each line. Remarks hold false openers.
func longJSON() (lines []string, want *qop.Problem) {
	want = &qop.Problem{N: longRows + 1}
	lines = []string{`{"objective": [`}
	for i := range longRows {
		value := float64(i-50) / 8
		spelling := []string{"[%d,%d,%v],", "[%d, %d, %v] ,", "[ %d.0 ,%d,%.9e ],"}[i%3]
		lines = append(lines, fmt.Sprintf(spelling, i+2, i+1, value))
		want.Objective = append(want.Objective, qop.Entry{I: i, J: i + 1, Value: value})
	}
	lines[longRows] = strings.TrimSuffix(lines[longRows], ",") + `], "constraints": [`
	const decoy = `{"linear":[[1,1]]},{"linear":[[1,1]]}`
	for i := range longRows {
		c, remark := qop.Constraint{Linear: []qop.Term{{Index: i, Coef: 2}}, Line: len(lines) + 1}, ""
		switch {
		case i > longRows/2 && i%2 == 0:
			remark = `"note":[` + decoy + `],`
		case i%3001 == 0:
			c.Label, remark = decoy, `"label":`+strconv.Quote(decoy)+","
		}
		lines = append(lines, fmt.Sprintf(`{%s"linear":[[%d,2]]},`, remark, i+1))
		want.Constraints = append(want.Constraints, c)
	}
	lines[2*longRows] = strings.TrimSuffix(lines[2*longRows], ",") + "],"
	return append(lines, `"note":[`+strings.Repeat(decoy+",", 5000)+`0], "n":`+strconv.Itoa(want.N)+"}"), want
}

func TestLongListsAreReadInPieces(t *testing.T) {
	lines, want := longJSON()
	warned := longRows + 4000
	lines[warned] = `{"colour":1,` + lines[warned][1:]
	got, err := Read([]byte(strings.Join(lines, "\n")), Options{Format: "json"})
	if err != nil {
		t.Fatal(err)
	}
	if !reflect.DeepEqual(got.Problem, want) {
		t.Error("the problem differs from the one that was written")
	}
	if len(got.Warnings) != 1 || got.Warnings[0].Line != warned+1 {
		t.Errorf("warnings %v, want one on line %d", got.Warnings, warned+1)
	}
}

func TestFaultsInLongListsKeepTheirPlace(t *testing.T) {
	for _, fault := range []struct {
		line, column int
		text         string
	}{
		{9000, 6, "[1,1,x],"},
		{9000, 2, "[0,1,1],"},
		{9000, 1, "[1,2,1],"},
		{longRows + 5000, 18, `{"linear":[[1,1],[1,2]]},`},
		{longRows + 5000, 20, `{"linear":[[1,1]]} {"linear":[[1,1]]},`},
	} {
		lines, _ := longJSON()
		lines[fault.line-1] = fault.text
		_, err := Read([]byte(strings.Join(lines, "\n")), Options{Format: "json"})
		if e, ok := errors.AsType[*Error](err); !ok || e.Line != fault.line || e.Column != fault.column {
			t.Errorf("%s: %v, want a fault at %d:%d", fault.text, err, fault.line, fault.column)
		}
	}
}
