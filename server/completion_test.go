package server

import (
	"context"
	"encoding/json"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"
	"testing"

	"cliquelab/server/internal/completion"
	"cliquelab/server/internal/sketch"
	"cliquelab/solver"
	"cliquelab/solver/qop"
)

func completionView(s site, route, text string, fields ...string) completion.View {
	s.Helper()
	_, body := s.do("POST", "/api/completion/"+route, sketchBody(text, fields...), 200)
	return decode[completion.View](s.T, body)
}

func entriesField(entries []completion.Entry) string {
	encoded, _ := json.Marshal(entries)
	return `"entries":` + string(encoded)
}

func TestCompletionOfASolutionIsSolvedOnce(t *testing.T) {
	solves := 0
	s := newSite(t, func(app *Server) {
		app.solve = func(ctx context.Context, p *qop.Problem, o solver.Options) (*solver.Result, error) {
			solves++
			return solver.Solve(ctx, p, o)
		}
	})
	// a = 2/3, b = 1/3 and c = 2 b; d and f are a part of their own.
	const text = "min a^2 + 2 b^2 + d*f\na + b = 1\nc = 2 b\n"
	v := completionView(s, "solution", text)
	node := func(label string) int { return slices.Index(v.Labels, label) + 1 }
	w := completionView(s, "solution", text, fmt.Sprintf(`"rows":[%d],"columns":[%d,%d]`, node("a"), node("c"), node("d"))).Window
	if v.Rank != 1 || v.CP != "yes" || v.Order[0] != 1 || math.Abs(w.Values[0][0]-4.0/9) > 1e-9 || w.Values[0][1] != 0 || w.Given[0][0] || solves != 1 {
		t.Errorf("%d solves, %+v, %+v", solves, v.Completed, w)
	}
	s.do("POST", "/api/completion/solution", sketchBody(text, `"rows":[99]`), 400)
	s.do("POST", "/api/completion/solution", sketchBody(broken), 400)
	for text, want := range map[string]string{"max a": "unbounded", "max a\na + b = -1": "infeasible", "min -a": "unbounded"} {
		if v := completionView(s, "solution", text); v.Status != "unavailable" || !strings.Contains(v.Message, want) {
			t.Errorf("%q: %s", text, v.Message)
		}
	}
}

func TestExampleCompletesAndCounterexampleDoesNot(t *testing.T) {
	s := newSite(t)
	for text, kind := range map[string]string{
		"": "", "min a + a*b": "", "min a*b + b*c + c*d + d*a": "cycle", "min a + b + a*b + a*c + b*c": "diamond",
	} {
		_, body := s.do("POST", "/api/completion/example", sketchBody(text), 200)
		if v := completionView(s, "partial", text, entriesField(decode[completion.Sample](t, body).Entries)); v.Status != "completed" {
			t.Errorf("%q: %s", text, v.Message)
		}
		_, body = s.do("POST", "/api/counterexample/graph", sketchBody(text), 200)
		c := decode[completion.Counterexample](t, body)
		if c.Kind != kind || kind != "" && completionView(s, "partial", text, entriesField(c.Entries)).Status != "impossible" {
			t.Errorf("%q: %s", text, body)
		}
	}
}

func TestPlantedGapIsConfirmedByTheSolver(t *testing.T) {
	s := newSite(t)
	for _, c := range []struct {
		text, nodes string
		size        int
	}{
		{"min a\na + b + c + d = 1", "", 5},
		{"max a - z^2\na + b + c + d + f + g = 1\nz = 3 a", "", 7},
		{"min p + p*q + (q + a + b + c + d)^2 - 9 a*u + u*v + u*w + v*w + y*z\np = 3", `"a","b"`, 5},
		{"min (a + b + c + d + f)^2", "", 5},
		{"min a + a*b + b*c + c*d + d*f + f*a + f*g + g*h + h*i + i*f", `"b"`, 5},
		{"min (1 + a + b + c + d)^2 + (a + p + q + r + t)^2\nbinary b\nfree c", `"p"`, 5},
	} {
		_, body := s.do("POST", "/api/counterexample/gap", sketchBody(c.text, `"nodes":[`+c.nodes+`]`), 200)
		gap, product := decode[sketch.Gap](t, body), new(big.Rat)
		for i, row := range gap.Matrix {
			for j := range row {
				x, _ := new(big.Rat).SetString(row[j])
				m, _ := new(big.Rat).SetString(gap.Copositive[i][j])
				product.Add(product, x.Mul(x, m))
			}
		}
		_, body = s.do("POST", "/api/solve?filename="+gap.Filename, gap.Text, 200)
		r := decode[*solver.Result](t, body)
		dnn, bound := r.DNN, r.CPP.Lower
		if r.Maximize {
			dnn, bound = -r.DNN, -r.CPP.Upper
		}
		if len(gap.Nodes) != c.size || product.RatString() != gap.Product || r.Equivalence != solver.ProvedGap ||
			!(dnn <= -1 && bound > -1e-3 && math.Abs(float64(r.Objective)) < 1e-6) {
			t.Errorf("%s\n%s", gap.Text, body)
		}
		if v := completionView(s, "solution", gap.Text); v.Completed == nil || v.CP != "no" {
			t.Errorf("%s\n%+v", gap.Text, v.Outcome)
		}
	}
	s.do("POST", "/api/counterexample/gap", sketchBody("min a\na + b + c <= 1"), 400)
	s.do("POST", "/api/counterexample/gap", sketchBody("min a*z\na + b + c + d = 1", `"nodes":["b","z"]`), 400)
}
