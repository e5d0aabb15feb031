package server

import (
	"compress/gzip"
	"math"
	"slices"
	"strings"
	"testing"

	"cliquelab/server/internal/graphfile"
	"cliquelab/solver"
	"cliquelab/solver/format"
)

const (
	// On the simplex 2a^2 + 6b^2 is least at a = 3/4, and greatest at b = 1.
	diagonal = "2,0\n0,6\n"
	// A triangle with a tail: the clique number is 3 and the stability number 2.
	paw = "p edge 4 4\ne 1 2\ne 2 3\ne 1 3\ne 3 4\n"
	// The name xy draws a warning on line 2.
	warnedOf = "# products\nminimize x^2 + y^2 + 2xy\n"
)

func gzipped(t *testing.T, text string) string {
	t.Helper()
	var packed strings.Builder
	w := gzip.NewWriter(&packed)
	if _, err := w.Write([]byte(text)); err != nil || w.Close() != nil {
		t.Fatal("cannot compress")
	}
	return packed.String()
}

func (s site) refusal(path, body string, status int) apiError {
	s.Helper()
	_, answer := s.do("POST", path, body, status)
	return decode[map[string]apiError](s.T, answer)["error"]
}

func TestPoses(t *testing.T) {
	s := newSite(t)
	for _, c := range []struct {
		query, file string
		want        float64
	}{
		{"filename=q.csv&problem=simplex", diagonal, 1.5},
		{"filename=q.csv&problem=simplex&maximize=false", diagonal, 1.5},
		{"filename=q.csv&problem=simplex&maximize", diagonal, 6},
		{"filename=q.csv.gz&problem=box&maximize=1", gzipped(t, diagonal), 8},
		{"problem=max-clique", paw, 3},
		{"problem=max-cut", paw, 3},
		{"problem=stable-set", paw, 2},
	} {
		_, body := s.do("POST", "/api/solve?"+c.query, c.file, 200)
		if got := decode[solver.Result](t, body).Objective; !(math.Abs(float64(got)-c.want) < 1e-5) {
			t.Errorf("%s: %v, want %v", c.query, got, c.want)
		}
	}
	if e := s.refusal("/api/solve", paw, 400); e.Code != format.CodeChoice || !slices.Equal(e.Choices, []string{"max-clique", "stable-set", "max-cut"}) {
		t.Errorf("a graph without a problem: %+v", e)
	}
	if e := s.refusal("/api/solve?problem=box&maximize=perhaps", diagonal, 400); e.Code != "bad_request" {
		t.Errorf("a bad sense: %+v", e)
	}
}

func TestALinkKeepsItsPose(t *testing.T) {
	s := newSite(t)
	s.do("POST", "/api/instances?filename=q.csv.gz&problem=box", gzipped(t, diagonal), 201)
	header, _ := s.do("POST", "/api/instances?filename=q.csv.gz&problem=box&maximize=true", gzipped(t, diagonal), 201)
	_, body := s.do("GET", header.Get("Location")+"/source", "", 200)
	if got := decode[source](t, body); got != (source{"q.csv", "csv", diagonal, "box", true}) {
		t.Errorf("source %+v", got)
	}
}

func TestTheLimitHoldsAfterDecompression(t *testing.T) {
	s := newSite(t)
	padded := gzipped(t, problem+strings.Repeat("\n", 5000))
	for _, route := range []string{"solve", "instances", "text", "convert?to=qop", "sketch/graph"} {
		if e := s.refusal("/api/"+route, padded, 400); e.Code != format.CodeTooLarge {
			t.Errorf("%s: %+v", route, e)
		}
	}
}

func TestTextOfAFaultyFile(t *testing.T) {
	_, body := newSite(t).do("POST", "/api/text?filename=a.qop.GZ", gzipped(t, broken), 200)
	if got := decode[source](t, body); got != (source{Filename: "a.qop", Text: broken}) {
		t.Errorf("source %+v", got)
	}
}

func TestAnswersCarryWarnings(t *testing.T) {
	s := newSite(t)
	for path, status := range map[string]int{"/api/solve": 200, "/api/instances": 201} {
		_, body := s.do("POST", path, warnedOf, status)
		if got := decode[warned](t, body).Warnings; len(got) != 1 || got[0].Line != 2 {
			t.Errorf("%s: %+v", path, got)
		}
	}
	for _, path := range []string{"/api/solve?to=csv", "/api/convert?to=json"} {
		if header, _ := s.do("POST", path, warnedOf, 200); !strings.HasPrefix(header.Get(warningHeader), `2 "xy was read`) {
			t.Errorf("%s: %v", path, header)
		}
	}
}

func TestConvertToEveryFormat(t *testing.T) {
	s := newSite(t)
	_, list := s.do("GET", "/api/formats", "", 200)
	for _, f := range decode[map[string][]format.Info](t, list)["formats"] {
		path := "/api/convert?filename=my.qop.gz&to=" + f.Name
		if !f.Writes {
			if e := s.refusal(path, problem, 400); !slices.Contains(e.Choices, "qop") {
				t.Errorf("%s: %+v", f.Name, e)
			}
			continue
		}
		header, file := s.do("POST", path, gzipped(t, problem), 200)
		if got := header.Get("Content-Disposition"); got != "attachment; filename=my"+f.Extension || file == "" {
			t.Errorf("%s: %s with %q", f.Name, got, file)
		}
		if slices.Contains([]string{"qop", "json", "lp", "mps"}, f.Name) {
			_, body := s.do("POST", "/api/solve", file, 200)
			if got := decode[solver.Result](t, body).Objective; !(math.Abs(float64(got)-2.0/3) < 1e-6) {
				t.Errorf("%s reads back with the value %v", f.Name, got)
			}
		}
	}
}

func TestSolutionAsCSV(t *testing.T) {
	s := newSite(t)
	_, direct := s.do("POST", "/api/solve?to=csv", problem, 200)
	_, result := s.do("POST", "/api/solve", problem, 200)
	_, later := s.do("POST", "/api/solution", result, 200)
	if direct != later || !strings.Contains(direct, "result,objective,0.66666") || !strings.Contains(direct, "variable,b,0.333") {
		t.Errorf("solved:\n%s\nfrom the result:\n%s", direct, later)
	}
	s.do("POST", "/api/solution", "{}", 400)
	s.do("POST", "/api/solve?to=xls", problem, 400)
}

func TestGraphBecomesASketch(t *testing.T) {
	s := newSite(t)
	const dot = `graph { 1 [pos="0,0"]; v1 [pos="2,0"]; "free" [pos="2,2"]; alone; 1 -- v1 -- "free" }`
	_, body := s.do("POST", "/api/sketch/graph?filename=g.dot", dot, 200)
	drawn := decode[graphfile.Drawn](t, body)
	document, err := format.Read([]byte(drawn.Text), format.Options{Filename: drawn.Filename})
	s.must(err)
	model := document.Problem.Model()
	var edges []string
	for _, q := range model.Objective.Quadratic {
		ends := []string{model.Variables[q.I].Name, model.Variables[q.J].Name}
		edges = append(edges, slices.Min(ends)+"-"+slices.Max(ends))
	}
	if slices.Sort(edges); len(model.Variables) != 4 || !slices.Equal(edges, []string{"free-v1", "v1-vv1"}) {
		t.Errorf("edges %v in\n%s", edges, drawn.Text)
	}
	// DOT's y points up, and the page's down.
	a, b, c := drawn.Positions["vv1"], drawn.Positions["v1"], drawn.Positions["free"]
	if side := b[0] - a[0]; side < 100 || a[1] != b[1] || b[0] != c[0] || math.Abs(b[1]-c[1]-side) > 1 || len(drawn.Positions) != 4 {
		t.Errorf("positions %v", drawn.Positions)
	}
	if e := s.refusal("/api/sketch/graph", problem, 400); e.Code != format.CodeUnsupported {
		t.Errorf("a problem as a graph: %+v", e)
	}
}
