package certificate_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"go/build"
	"math"
	"math/big"
	"os"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"cliquelab/solver/certificate"
	"cliquelab/solver/format"
	"cliquelab/solver/qop"
)

// problem reads the fields of a matrix form or, after "qop:", a model.
func problem(t testing.TB, text string) *qop.Problem {
	t.Helper()
	name := "p.qop"
	text, model := strings.CutPrefix(text, "qop:")
	if !model {
		name, text = "p.json", `{"version":1,`+text+`}`
	}
	document, err := format.Read([]byte(text), format.Options{Filename: name})
	if err != nil {
		t.Fatal(err)
	}
	return document.Problem
}

func whole(fields string) []byte { return []byte(`{"version":1,` + fields + `}`) }

// outcome is the exact interval, "infeasible", or the error.
func outcome(t testing.TB, p *qop.Problem, data []byte) string {
	c, err := certificate.Read(data)
	if err != nil {
		return err.Error()
	}
	r, err := certificate.Verify(t.Context(), p, c)
	if err != nil {
		return err.Error()
	}
	if r.Infeasible {
		return "infeasible"
	}
	ends := [2]string{"-inf", "inf"}
	for i, end := range []*certificate.End{r.Lower, r.Upper} {
		if end != nil {
			ends[i] = end.Exact.RatString()
		}
	}
	return "[" + ends[0] + ", " + ends[1] + "]"
}

const (
	simplex = `"n":3,"objective":[[2,2,1],[3,3,1]],"constraints":[{"linear":[[1,-1],[2,1],[3,1]]}]`
	// Minimise -x3^2 with x2 = 2 x1 and x3 = 2 x2, stated as one PSD equality.
	squares = `"n":3,"objective":[[3,3,-1]],"constraints":[{"sense":"=","matrix":[[1,1,4],[1,2,-2],[2,2,5],[2,3,-2],[3,3,1]]}]`
	split   = `"lemmas":[{"multipliers":[{"constraint":1,"value":"1"}],"blocks":[
		{"nodes":[2,3],"shared":1,"pass":[[2,2,"-4"]],"implies":[[[2,"-2"],[3,"1"]]]},
		{"nodes":[1,2],"implies":[[[1,"-2"],[2,"1"]]]}]}]`
	child = `{"nodes":[2,3],"shared":1,"rows":[2],"pass":[[2,2,"-4"]]}`
	root  = `{"nodes":[1,2],"shared":1,"rows":[3],"pass":[[1,1,"-16"]]}`
	disc  = `"n":2,"objective":[[2,2,-1]],"constraints":[{"sense":"<=","matrix":[[1,1,-2],[2,2,1]]}]`
)

type example struct{ name, problem, certificate, want string }

var proofs = []example{
	{"constant", `"n":1,"objective":[[1,1,7]]`, `"bound":{},"point":{}`, "[7, 7]"},
	{"one tenth", `"n":1,"objective":[[1,1,0.1]]`, `"bound":{},"point":{}`, "[1/10, 1/10]"},
	{"split equality", squares, split + `,"bound":{"blocks":[` + child + `,` + root + `]},
		"point":{"patches":[{"separator":1,"values":[[2,"2"]]},{"separator":2,"values":[[3,"2"]]}]}`, "[-16, -16]"},
	{"complementarity", `"n":3,"objective":[[2,3,-1]],"constraints":[{"linear":[[1,-1],[2,1],[3,1]]},{"sense":"=","matrix":[[2,3,1]]}]`,
		`"bound":{},"point":{"patches":[{"separator":1,"values":[[3,"1"]]}]}`, "[0, 0]"},
	{"infeasible child", `"n":4,"objective":[[2,2,-5],[3,3,2]],"constraints":[{"linear":[[1,-1],[2,1],[3,1]]},{"linear":[[2,1],[4,1]]}]`,
		`"lemmas":[{"blocks":[{"nodes":[2,4],"shared":1,"rows":[2],"nonnegative":[[2,4,"1/2"]],"pass":[[2,2,"1"]]}]}],
		"bound":{"blocks":[{"nodes":[1,2,3],"shared":1,"rows":[1],"pass":[[1,1,"2"]]}]},
		"point":{"patches":[{"separator":1,"values":[[3,"1"]]}]}`, "[2, 2]"},
	{"unbounded child below a zero", `"n":4,"objective":[[3,3,3],[2,4,-1]],"constraints":[{"linear":[[1,-1],[2,1],[3,1]]},{"linear":[[1,-1],[3,1]]}]`,
		`"lemmas":[{"blocks":[{"nodes":[1,2,3],"rows":[1,2],"nonnegative":[[1,2,"1"]]}]}],
		"bound":{"blocks":[{"nodes":[2,4],"shared":1},{"nodes":[1,2,3],"shared":1,"rows":[1],"pass":[[1,1,"3"]]}]},
		"point":{"patches":[{"separator":1,"values":[[3,"1"]]},{"separator":2,"values":[[4,"9"]]}]}`, "[3, 3]"},
	{"weakly infeasible", `"n":3,"objective":[],"constraints":[{"sense":"=","matrix":[[2,2,1]]},{"sense":"<=","matrix":[[1,1,1],[2,3,-0.5]]}]`,
		`"lemmas":[{"multipliers":[{"constraint":2,"value":"1"}]}]`, "infeasible"},
	{"component with a ray of zero cost", `"n":3,"objective":[[1,1,-1],[2,2,1],[2,3,-1],[3,3,1]]`,
		`"bound":{"blocks":[{"nodes":[2,3]}]},"point":{}`, "[-1, -1]"},
	{"coupling constraint", `"n":3,"objective":[[1,2,-1],[2,3,-1]],"constraints":[{"sense":"<=","matrix":[[1,1,-2],[2,2,1],[3,3,1]]}]`,
		`"bound":{"multipliers":[{"constraint":1,"value":"3/2"}],"blocks":[
		{"nodes":[2,3],"shared":1,"pass":[[2,2,"-2/3"]]},{"nodes":[1,2],"shared":1,"pass":[[1,1,"-6/5"]]}]},
		"point":{"patches":[{"separator":1,"values":[[2,"1"]]},{"separator":2,"values":[[3,"1"]]}]}`, "[-21/5, -4]"},
	{"coupling row", simplex, `"bound":{"multipliers":[{"constraint":1,"value":"-1","times":1}],"blocks":[
		{"nodes":[1,2],"shared":1,"pass":[[1,1,"-1/4"]]},{"nodes":[1,3],"shared":1,"pass":[[1,1,"-1/4"]]}]}`, "[1/2, inf]"},
	{"separator of two nodes", `"n":3,"objective":[[1,3,-1],[2,3,-1],[3,3,1],[2,2,2]]`, `"bound":{"blocks":[
		{"nodes":[1,2,3],"shared":2,"pass":[[1,1,"-1"],[1,2,"-1"],[2,2,"-1"]]},{"nodes":[1,2],"shared":1,"pass":[[1,1,"-1"]]}]}`, "[-2, inf]"},
	{"point with a residual", disc, `"bound":{"blocks":[{"nodes":[1,2],"shared":1,"multipliers":[{"constraint":1,"value":"1"}],"pass":[[1,1,"-2"]]}]},
		"point":{"patches":[{"separator":1,"values":[[2,"1.4142135624"]]}]}`, "[-2, inf]"},
	{"free node, maximised", "qop:maximize 3 - t^2 - 2 t\nfree t", `"bound":{"blocks":[{"nodes":[1,2],"shared":1,"pass":[[1,1,"-2"]]}]},
		"point":{"patches":[{"separator":1,"values":[[2,"-1"]]}]}`, "[4, 5]"},
	{"integer node", "qop:minimize k\ninteger k", `"bound":{},"point":{"patches":[{"separator":1,"values":[[2,"6/2"]]}]}`, "[0, 3]"},
	{"nearly an integer", "qop:minimize k\ninteger k", `"bound":{},"point":{"patches":[{"separator":1,"values":[[2,"1e-400"]]}]}`, "[0, inf]"},
}

func TestProofs(t *testing.T) {
	for _, e := range proofs {
		if got := outcome(t, problem(t, e.problem), whole(e.certificate)); got != e.want {
			t.Errorf("%s: got %s, want %s", e.name, got, e.want)
		}
	}
}

func TestFaultsAreNamed(t *testing.T) {
	block := func(fields string) string { return `"bound":{"blocks":[{` + fields + `}]}` }
	patches := func(list string) string { return `"point":{"patches":[` + list + `]}` }
	const free = "qop:minimize t\nfree t"
	for _, e := range []example{
		{"a hair too high", simplex, block(`"nodes":[1,2,3],"shared":1,"rows":[1],"pass":[[1,1,"0.5` + strings.Repeat("0", 400) + `1"]]`), "the bound, block 1: its matrix is not positive"},
		{"parent first", squares, split + `,"bound":{"blocks":[` + root + `,` + child + `]}`, "leave a negative entry at (2, 2)"},
		{"missing clique", squares, split + `,"bound":{"blocks":[` + child + `]}`, "leave a negative entry at (2, 2)"},
		{"entry used twice", simplex, `"bound":{"blocks":[{"nodes":[1,2,3],"shared":1,"rows":[1],"pass":[[1,1,"1/2"]]},{"nodes":[1,2,3],"shared":1,"rows":[1],"pass":[[1,1,"1/2"]]}]}`, "block 2: its matrix is not"},
		{"zero pivot", `"n":2,"objective":[[1,2,-1]]`, block(`"nodes":[1,2]`), "not positive"},
		{"false row", squares, strings.Replace(split, `[3,"1"]`, `[3,"2"]`, 1), `lemma 1, block 1: row 1 of "implies" does not follow`},
		{"row before its lemma ends", squares, strings.Replace(split, `"nodes":[1,2]`, `"nodes":[1,2],"rows":[2]`, 1), "no constraint 2"},
		{"row from the objective", simplex, block(`"nodes":[2,3],"implies":[[[2,"1"]]]`), "only a lemma"},
		{"row cut short", simplex, block(`"nodes":[1,2],"rows":[1]`), "node 3, which is not among"},
		{"matrix as a row", disc, block(`"nodes":[1,2],"rows":[1]`), "not a linear row"},
		{"negative multiplier", disc, `"bound":{"multipliers":[{"constraint":1,"value":"-1"}]}`, "multiplier is negative"},
		{"row without a node", simplex, `"bound":{"multipliers":[{"constraint":1,"value":"1"}]}`, `needs "times"`},
		{"negative N", disc, block(`"nodes":[2],"nonnegative":[[2,2,"-1"]]`), "negative entry at (2, 2)"},
		{"inequality as a product", `"n":3,"objective":[[2,3,-1]],"constraints":[{"sense":"<=","matrix":[[2,3,-1]]}]`, `"bound":{}`, "negative entry at (2, 3)"},
		{"sign of a free node", free, `"bound":{}`, "a node is free"},
		{"N at a free node", free, block(`"nodes":[1,2],"nonnegative":[[1,2,"1/2"]]`), "a node is free"},
		{"free separator", free, patches(`{"separator":2,"values":[]}`), "cannot be a separator"},
		{"repeated node", simplex, block(`"nodes":[2,2]`), "twice"},
		{"no such node", simplex, block(`"nodes":[4]`), "outside 1 to 3"},
		{"large separator", simplex, block(`"nodes":[1],"shared":2`), "shares 2 of its 1"},
		{"negative point", simplex, patches(`{"separator":1,"values":[[2,"2"],[3,"-1"]]}`), "node 3 is negative"},
		{"constant moved", simplex, patches(`{"separator":1,"values":[[1,"0"]]}`), "set twice"},
		{"late separator", simplex, patches(`{"separator":2,"values":[[3,"1"]]},{"separator":1,"values":[[2,"1"]]}`), "after its use"},
		{"wrong point", simplex, patches(``), "breaks constraint 1"},
		{"fraction", "qop:minimize k\ninteger k", patches(`{"separator":1,"values":[[2,"1/2"]]}`), "integrality of node 2"},
		{"empty", simplex, `"lemmas":[{}]`, "nothing is proved"},
		{"other instance", simplex, `"instance":"sha256:00","bound":{}`, "another problem"},
		{"huge exponent", simplex, block(`"nodes":[1],"pass":[[1,1,"1e999999999"]]`), "exponent"},
		{"division by zero", simplex, block(`"nodes":[1],"pass":[[1,1,"1/0"]]`), "not an integer"},
		{"huge block", simplex, block(`"nodes":[1` + strings.Repeat(",1", 1000) + `]`), "more than 1000 nodes"},
		{"too many values", simplex, `"lemmas":[0` + strings.Repeat(",0", 8e6) + `]`, "values at most"},
		{"bare number", simplex, block(`"nodes":[1],"pass":[[1,1,0.5]]`), `expected [i, j, "value"]`},
		{"long entry", simplex, block(`"nodes":[1],"pass":[[1,1,"1",2]]`), `expected [i, j, "value"]`},
		{"unknown field", simplex, `"bonud":{}`, "bonud"},
		{"later version", simplex, `"version":3,"branches":[]`, "reads versions 1 and 2"},
		{"bad JSON", simplex, "\n\n]", "line 3"},
	} {
		if got := outcome(t, problem(t, e.problem), whole(e.certificate)); !strings.Contains(got, e.want) {
			t.Errorf("%s: got %s, want %s", e.name, got, e.want)
		}
	}
}

func TestTheManualsExample(t *testing.T) {
	page, err := os.ReadFile("../../docs/certificates-1.md")
	if err != nil {
		t.Fatal(err)
	}
	text := regexp.MustCompile("(?s)```json(.*?)```").FindSubmatch(page)[1]
	if got := outcome(t, problem(t, simplex), text); got != "[1/2, 1/2]" {
		t.Error(got)
	}
}

// path minimises -x[n]^2 with x[k+1] = top/bottom x[k]. Its etas are rounded down to 64 bits.
func path(cliques int, top, bottom int64) (*qop.Problem, *certificate.Certificate) {
	p := &qop.Problem{N: cliques + 1, Objective: []qop.Entry{{I: cliques, J: cliques, Value: -1}}}
	c := &certificate.Certificate{Version: 1, Bound: &certificate.Argument{}, Point: &certificate.Point{}}
	ratio, eta := big.NewRat(top, bottom), big.NewRat(-1, 1)
	for k := 1; k <= cliques; k++ {
		p.Constraints = append(p.Constraints, qop.Constraint{Linear: []qop.Term{{Index: k - 1, Coef: float64(-top)}, {Index: k, Coef: float64(bottom)}}})
		c.Point.Patches = append(c.Point.Patches, certificate.Patch{Separator: k, Values: []certificate.Term{{Node: k + 1, Value: certificate.Number(ratio.RatString())}}})
		eta, _ = new(big.Float).SetPrec(64).SetMode(big.ToNegativeInf).SetRat(eta.Mul(eta, ratio).Mul(eta, ratio)).Rat(nil)
		s := cliques + 1 - k
		c.Bound.Blocks = append(c.Bound.Blocks, certificate.Block{Nodes: []int{s, s + 1}, Shared: 1, Rows: []int{s},
			Pass: []certificate.Entry{{I: s, J: s, Value: certificate.Number(eta.RatString())}}})
	}
	return p, c
}

func TestLongPaths(t *testing.T) {
	for _, e := range []struct{ cliques, top, bottom int64 }{{700, 2, 1}, {2000, 1000003, 1000001}} {
		p, c := path(int(e.cliques), e.top, e.bottom)
		r, err := certificate.Verify(t.Context(), p, c)
		if err != nil {
			t.Fatal(err)
		}
		power := func(n int64) *big.Int { return new(big.Int).Exp(big.NewInt(n), big.NewInt(2*e.cliques), nil) }
		value := new(big.Rat).SetFrac(power(e.top), power(e.bottom))
		value.Neg(value)
		if width, _ := r.Width(); width > 1e-12 || r.Lower.Exact.Cmp(value) > 0 || r.Upper.Exact.Cmp(value) < 0 {
			t.Errorf("%v: [%s, %s]", e, r.Lower.Decimal, r.Upper.Decimal)
		}
		if size := r.Upper.Exact.Denom().BitLen(); size > 4096 {
			t.Errorf("%v: the upper end has grown to %d bits", e, size)
		}
	}
}

func BenchmarkPath(b *testing.B) {
	for _, cliques := range []int{1000, 10000} {
		b.Run(fmt.Sprint(cliques), func(b *testing.B) {
			p, c := path(cliques, 1000003, 1000001)
			for b.Loop() {
				if _, err := certificate.Verify(b.Context(), p, c); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func TestGrowingNumbersAreRefused(t *testing.T) {
	p, c := path(20, 1, 1)
	p.Objective[0].Value = 1
	for _, patch := range c.Point.Patches {
		patch.Values[0].Value = "1e9999"
	}
	p.Constraints, c.Bound = nil, nil
	if _, err := certificate.Verify(t.Context(), p, c); err == nil || !strings.Contains(err.Error(), "grows beyond") {
		t.Error(err)
	}
}

func TestCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	p, c := path(3, 2, 1)
	if _, err := certificate.Verify(ctx, p, c); !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
}

func TestNumbers(t *testing.T) {
	for text, want := range map[certificate.Number]string{"010/3": "10/3", "010": "10", "-0.10": "-1/10", "25E-2": "1/4",
		"": "", "0x10": "", "1_0": "", "1/03": "", "1p3": "", "1\n": "", "Inf": "", "1.5/2": ""} {
		got := ""
		if r, err := text.Rat(); err == nil {
			got = r.RatString()
		}
		if got != want {
			t.Errorf("%q is %q, want %q", text, got, want)
		}
	}
	if got := certificate.Exact(1e23).RatString(); got != "1"+strings.Repeat("0", 23) {
		t.Error(got)
	}
}

func TestDigest(t *testing.T) {
	// printf 'n 1\n1 1 0000000000000000\n' | sha256sum
	const want = "sha256:3604f56a969cf8632d48ffacd0f5103bbb48938ba219f8c3ed0c8834850b4ea6"
	if got := certificate.Digest(&qop.Problem{N: 1, Objective: []qop.Entry{{Value: math.Copysign(0, -1)}}}); got != want {
		t.Error(got)
	}
	if certificate.Digest(problem(t, disc)) == certificate.Digest(problem(t, strings.Replace(disc, "<=", "=", 1))) {
		t.Error("the sense of a constraint does not count")
	}
}

func TestImportsNoEngine(t *testing.T) {
	// What each package may import besides the standard library. decimal serves lifting alone.
	for directory, allowed := range map[string][]string{
		".":                   {"cliquelab/solver/qop", "cliquelab/solver/internal/lazy", "cliquelab/solver/internal/rational"},
		"../qop":              {"cliquelab/solver/internal/decimal", "cliquelab/solver/internal/parallel", "cliquelab/solver/internal/rational", "cliquelab/solver/internal/tolerance"},
		"../internal/decimal": {"cliquelab/solver/internal/tolerance"},
		"../internal/lazy":    nil, "../internal/parallel": nil, "../internal/rational": nil, "../internal/tolerance": nil,
	} {
		pkg, err := build.ImportDir(directory, 0)
		if err != nil {
			t.Fatal(err)
		}
		for _, name := range pkg.Imports {
			first, _, _ := strings.Cut(name, "/")
			if !slices.Contains(allowed, name) && (first == "cliquelab" || strings.Contains(first, ".")) {
				t.Errorf("%s imports %s", pkg.Name, name)
			}
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, e := range proofs {
		f.Add(whole(e.certificate))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		c, err := certificate.Read(data)
		if err != nil {
			return
		}
		first, _ := json.Marshal(c)
		again, err := certificate.Read(first)
		if second, _ := json.Marshal(again); err != nil || !reflect.DeepEqual(first, second) {
			t.Fatalf("%s reads back as %s: %v", first, second, err)
		}
	})
}
