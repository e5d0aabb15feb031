package format_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"cliquelab/solver/format"
	"cliquelab/solver/qop"
)

var awkwardNames = []string{"x", "y", "xy", "X", "e", "e1", "free", "min", "st", "s.t.", "inf", "name", "and", "subject", "to",
	"a b", "1", "x[1]", "x(2)", "α", "x₁", "x'", `"`, "#", "a\nb", "non", "negative", "end", strings.Repeat("long", 30)}

func randomModel(rng *rand.Rand) *qop.Model {
	number := func() float64 {
		if rng.IntN(2) == 0 {
			return float64(rng.IntN(7) - 3)
		}
		return rng.NormFloat64() * math.Pow(10, float64(rng.IntN(50)-25))
	}
	limit := func(sign int) float64 { return []float64{math.Inf(sign), 0, number()}[rng.IntN(3)] }
	name := func() string { return []string{"", awkwardNames[rng.IntN(len(awkwardNames))]}[rng.IntN(2)] }
	m := &qop.Model{Name: name(), Maximize: rng.IntN(2) == 0}
	n := 1 + rng.IntN(12)
	for _, k := range rng.Perm(len(awkwardNames))[:n] {
		m.Variables = append(m.Variables, qop.Variable{Name: awkwardNames[k], Lower: limit(-1), Upper: limit(1),
			Integer: rng.IntN(4) == 0, SemiContinuous: rng.IntN(6) == 0})
	}
	polynomial := func(constant float64) qop.Polynomial {
		var b qop.Builder
		b.AddConstant(constant)
		for range rng.IntN(6) {
			b.AddLinear(rng.IntN(n), number())
		}
		for range rng.IntN(2) * rng.IntN(6) {
			b.AddProduct(rng.IntN(n), rng.IntN(n), number())
		}
		return b.Polynomial()
	}
	m.Objective = polynomial(number())
	for range rng.IntN(5) {
		m.Rows = append(m.Rows, qop.Row{Name: name(), Body: polynomial(0), Lower: limit(-1), Upper: limit(1)})
	}
	return m
}

// withoutLines returns what a file in the named format keeps of a problem.
func withoutLines(p *qop.Problem, name string) any {
	if name == "qop" {
		m := *p.Model()
		m.Rows = slices.Clone(m.Rows)
		for k := range m.Rows {
			m.Rows[k].Line = 0
		}
		return m
	}
	plain := qop.Problem{Name: p.Name, N: p.N, Objective: p.Objective, Nodes: p.Nodes, Constraints: slices.Clone(p.Constraints)}
	for k := range plain.Constraints {
		plain.Constraints[k].Line = 0
	}
	return plain
}

func checkRoundTrip(t *testing.T, p *qop.Problem, name string) {
	t.Helper()
	var file strings.Builder
	if err := format.Write(&file, p, name); err != nil {
		t.Fatal(err)
	}
	back := mustRead(t, file.String(), "").Problem
	if got, want := withoutLines(back, name), withoutLines(p, name); !reflect.DeepEqual(got, want) {
		t.Fatalf("%s\n got %+v\nwant %+v", &file, got, want)
	}
}

func TestRandomModelsReadBackExactly(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		p, err := qop.Lift(randomModel(rng))
		if err != nil {
			t.Fatal(err)
		}
		checkRoundTrip(t, p, "qop")
		checkRoundTrip(t, p, "json")
	}
}

func TestMatrixFilesReadBackExactly(t *testing.T) {
	paths, _ := filepath.Glob(filepath.Join(cases, "*.json"))
	for _, path := range paths {
		p := mustRead(t, load(t, filepath.Base(path)), "json").Problem
		checkRoundTrip(t, p, "qop")
		checkRoundTrip(t, p, "json")
	}
}

// fuzzReader requires an *Error, or a valid problem that survives writing in the format back.
func fuzzReader(f *testing.F, name, back string, samples ...string) {
	for _, sample := range samples {
		f.Add([]byte(sample))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		doc, err := format.Read(data, format.Options{Format: name})
		if err != nil {
			if e, ok := errors.AsType[*format.Error](err); !ok || e.Code == "" || strings.Contains(e.Message, "%!(") && !strings.Contains(string(data), "%") {
				t.Fatalf("%#v", err)
			}
			return
		}
		if doc.Problem.N < 1000 {
			checkRoundTrip(t, doc.Problem, back)
		}
	})
}

func FuzzJSON(f *testing.F) {
	fuzzReader(f, "json", "json", load(f, "ties.json"), `{"n":2,"objective":[],"labels":["1","\n"],"free":[2],"a":{"b":[null]}}`)
}

func FuzzAlgebra(f *testing.F) {
	fuzzReader(f, "qop", "qop", load(f, "formats/pasted-from-slides.qop"),
		"Title\nvariables x1, ..., x3\nmax z = 2xy + x/2 + y^2 (1)\nc: -1 <= x, y <= inf; \"t\" in {0,1}\nsemi-continuous x\nx, y free")
}

func FuzzLP(f *testing.F) {
	fuzzReader(f, "lp", "qop", load(f, "formats/free-and-shifted.lp"), load(f, "formats/binary-pairs.lp"))
}
