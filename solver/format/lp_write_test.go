package format_test

import (
	"errors"
	"io"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"cliquelab/solver/format"
	"cliquelab/solver/qop"
)

func lpWritten(t *testing.T, m *qop.Model, name string) string {
	t.Helper()
	p, err := qop.Lift(m)
	if err != nil {
		t.Fatal(err)
	}
	var file strings.Builder
	if err := format.Write(&file, p, name); err != nil {
		t.Fatal(err)
	}
	return file.String()
}

// lpMeaning is a model without names, and with a row for each finite side of an inequality.
func lpMeaning(m *qop.Model) qop.Model {
	plain := qop.Model{Maximize: m.Maximize, Objective: m.Objective, Variables: slices.Clone(m.Variables)}
	for i := range plain.Variables {
		plain.Variables[i].Name = ""
	}
	for _, r := range m.Rows {
		if !math.IsInf(r.Lower, -1) {
			plain.Rows = append(plain.Rows, qop.Row{Body: r.Body, Lower: r.Lower, Upper: math.Inf(1)})
		}
		if !math.IsInf(r.Upper, 1) {
			plain.Rows = append(plain.Rows, qop.Row{Body: r.Body, Lower: math.Inf(-1), Upper: r.Upper})
		}
	}
	return plain
}

func TestLPAndMPSReadBackAsTheSameModel(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	hostile := []string{"RHS", "BND", "MARKER", "'MARKER'", "ENDATA", "obj", "x(1)", "a_b", "_1", "x1", "c1", "*", "$", `\`, "nan", "semi", "S1", "Bounds"}
	writable := func(limits ...*float64) {
		for _, v := range limits {
			if math.Abs(*v) >= 1e20 {
				*v /= 1e10
			}
		}
	}
	for range 1500 {
		m := randomModel(rng)
		rename := func(name *string) {
			if rng.IntN(3) == 0 {
				*name = hostile[rng.IntN(len(hostile))]
			}
		}
		for i := range m.Variables {
			writable(&m.Variables[i].Lower, &m.Variables[i].Upper)
			rename(&m.Variables[i].Name)
		}
		for k := range m.Rows {
			writable(&m.Rows[k].Lower, &m.Rows[k].Upper)
			rename(&m.Rows[k].Name)
		}
		for _, name := range []string{"lp", "mps"} {
			file := lpWritten(t, m, name)
			doc := mustRead(t, file, "")
			if got, want := lpMeaning(doc.Problem.Model()), lpMeaning(m); doc.Format != name || !reflect.DeepEqual(got, want) {
				t.Fatalf("%s\n got %+v\nwant %+v", file, got, want)
			}
			for _, w := range doc.Warnings {
				if !strings.Contains(w.Message, "upper bound 0") && !strings.Contains(w.Message, "the constant") {
					t.Fatalf("%s\n%v", file, w)
				}
			}
		}
	}
}

func TestLPAndMPSText(t *testing.T) {
	m := mustRead(t, "max\n 3 x[1] + 0 x(1) - 2 e1 + [ 2 x[1]^2 + 6 x[1]*e1 ]/2 + 7\nst\n r: 1 <= x[1] + x(1) <= 4\n obj: [ e1 * x(1) ] >= 2\n"+
		"bounds\n 2 <= e1 <= 5\ngenerals\n x(1)\nsemis\n e1\nend", "lp").Problem.Model()
	for name, want := range map[string]string{"lp": `\ Problem name:
\ Renamed "x[1]" to x(1)_2
\ Renamed "e1" to _e1
Maximize
 obj_: 3 x(1)_2 + 0 x(1) - 2 _e1 + [ 2 x(1)_2 ^2 + 6 x(1)_2 * _e1 ] / 2 + 7
Subject To
 r_lo: x(1)_2 + x(1) >= 1
 r_hi: x(1)_2 + x(1) <= 4
 obj: [ x(1) * _e1 ] >= 2
Bounds
 2 <= _e1 <= 5
Generals
 x(1)
Semi-Continuous
 _e1
End
`, "mps": `NAME
OBJSENSE
    MAX
ROWS
 N  obj_
 G  r
 G  obj
COLUMNS
    x[1]      obj_      3
    x[1]      r         1
    MARKER    'MARKER'                 'INTORG'
    x(1)      r         1
    MARKER    'MARKER'                 'INTEND'
    e1        obj_      -2
RHS
    RHS       obj_      -7
    RHS       r         1
    RHS       obj       2
RANGES
    RNG       r         3
BOUNDS
 PL BND       x(1)
 LO BND       e1        2
 SC BND       e1        5
QUADOBJ
    x[1]      x[1]      2
    x[1]      e1        3
QCMATRIX      obj
    x(1)      e1        0.5
    e1        x(1)      0.5
ENDATA
`} {
		if got := lpWritten(t, m, name); got != want {
			t.Errorf("got\n%s\nwant\n%s", got, want)
		}
	}
}

func TestLPAndMPSRefuseABoundThatWouldReadAsInfinite(t *testing.T) {
	p, err := qop.Lift(&qop.Model{Variables: []qop.Variable{{Name: "x", Upper: 1e25}}})
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"lp", "mps"} {
		if e, ok := errors.AsType[*format.Error](format.Write(io.Discard, p, name)); !ok || e.Code != format.CodeUnsupported {
			t.Errorf("%s: got %v", name, e)
		}
	}
}
