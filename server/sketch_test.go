package server

import (
	"encoding/json"
	"strings"
	"testing"
	"time"

	"cliquelab/server/internal/sketch"
	"cliquelab/solver"
)

// sketchBody is a request about a text, with further fields written as JSON.
func sketchBody(text string, fields ...string) string {
	quoted, _ := json.Marshal(text)
	return "{" + strings.Join(append(fields, `"text":`+string(quoted)), ",") + "}"
}

func (s site) sketch(route, text string, fields ...string) string {
	s.Helper()
	header, body := s.do("POST", "/api/sketch/"+route, sketchBody(text, fields...), 200)
	if kind := header.Get("Content-Type"); !strings.HasPrefix(kind, "application/json") {
		s.Errorf("%s answers with %s", route, kind)
	}
	return strings.TrimSpace(body)
}

func TestSketchFromNothingToSolution(t *testing.T) {
	s := newSite(t)
	body := s.sketch("edit", "", `"filename":"../x/mine.txt"`, `"edits":[
		{"op":"add_node"}, {"op":"add_node"},
		{"op":"set_coefficient","nodes":["$0","$0"],"value":1},
		{"op":"set_coefficient","nodes":["$1","$1"],"value":2},
		{"op":"add_constraint","text":"a + b = 1"}]`)
	edited := decode[sketch.Edited](t, body)
	if edited.Filename != "mine.qop" || strings.Join(edited.Added, " ") != "a b" || edited.Notes == nil {
		t.Errorf("edited %s", body)
	}
	_, body = s.do("POST", "/api/solve?filename="+edited.Filename, edited.Text, 200)
	checkResult(t, decode[*solver.Result](t, body))
}

func TestSketchAnalyse(t *testing.T) {
	s := newSite(t)
	for text, want := range map[string]string{
		"":                  `{"class":"block-clique","witness":[],"cutNodes":[],"fill":[],"merges":[]}`,
		"min a + a*b + b^2": `{"class":"block-clique","witness":[],"cutNodes":["a"],"fill":[],"merges":[]}`,
	} {
		if got := s.sketch("analyse", text); got != want {
			t.Errorf("%q:\n got %s\nwant %s", text, got, want)
		}
	}
	const square = "min a*b + b*c + c*d + d*a"
	a := decode[sketch.Analysis](t, s.sketch("analyse", square))
	if a.Class != "not-chordal" || len(a.Witness) != 4 || len(a.Fill) != 2 {
		t.Fatalf("a square: %+v", a)
	}
	for i, u := range a.Witness {
		if v := a.Witness[(i+1)%4]; !strings.Contains(square, u+"*"+v) && !strings.Contains(square, v+"*"+u) {
			t.Errorf("the cycle %v has no edge from %s to %s", a.Witness, u, v)
		}
	}
	extended := decode[sketch.Edited](t, s.sketch("edit", square, `"edits":[{"op":"extend"}]`))
	if a := decode[sketch.Analysis](t, s.sketch("analyse", extended.Text)); a.Class != "block-clique" {
		t.Errorf("%q is %s", extended.Text, a.Class)
	}
}

func TestSketchRemedyIsAnEdit(t *testing.T) {
	s := newSite(t)
	const text = "min a*b\n + 3 v\na + b = 2\nu + v = b\n"
	body := s.sketch("analyse", text)
	merges := decode[struct {
		Merges []struct {
			Line   int
			Remedy json.RawMessage
		}
	}](t, body).Merges
	if len(merges) != 1 || merges[0].Line != 2 {
		t.Fatalf("analysis %s", body)
	}
	mended := decode[sketch.Edited](t, s.sketch("edit", text, `"edits":[`+string(merges[0].Remedy)+`]`))
	if got, want := s.sketch("analyse", mended.Text), `{"class":"block-clique","witness":[],"cutNodes":["b"],"fill":[],"merges":[]}`; got != want {
		t.Errorf("%q: %s", mended.Text, got)
	}
}

func TestSketchInspect(t *testing.T) {
	got := newSite(t).sketch("inspect", "max 3 a*b - a^2 + c\nb + c = 1\n2 a + b <= 4", `"nodes":["1","b","a","gone"]`)
	want := strings.NewReplacer("\n", "", "\t", "").Replace(`{"variables":["a","b"],"maximize":true,"objective":[
		{"nodes":["a","a"],"value":-1},{"nodes":["a","b"],"value":3},{"nodes":["b","b"],"value":0},
		{"nodes":["1","a"],"value":0},{"nodes":["1","b"],"value":0}],
		"constraints":[{"index":1,"text":"2 a + b \u003c= 4",
		"terms":[{"nodes":["1","a"],"value":2},{"nodes":["1","b"],"value":1}],"lower":null,"upper":4}],"omitted":false}`)
	if got != want {
		t.Errorf("\n got %s\nwant %s", got, want)
	}
}

func TestSketchErrors(t *testing.T) {
	check := func(s site, method, route, body string, status int, code string, line int) {
		t.Helper()
		_, answer := s.do(method, "/api/sketch/"+route, body, status)
		if e := decode[errorEvent](t, answer).Error; e == nil || e.Message == "" || e.Code != code || e.Line != line {
			t.Errorf("%s with %.60q: %s", route, body, answer)
		}
	}
	s := newSite(t)
	hurried := newSite(t, func(app *Server) { app.config.TimeLimit = -time.Second })
	for _, route := range []string{"edit", "analyse", "inspect"} {
		check(s, "GET", route, "", 405, "method_not_allowed", 0)
		check(s, "POST", route, problem, 400, "bad_request", 0)
		check(s, "POST", route, `{"text":3}`, 400, "bad_request", 0)
		check(s, "POST", route, sketchBody(broken), 400, "syntax", 3)
		check(s, "POST", route, sketchBody(problem+strings.Repeat("#", 4096)), 413, "too_large", 0)
		check(hurried, "POST", route, sketchBody(problem), 413, "too_large", 0)
	}
	for _, edit := range []string{`{"op":"none"}`, `{"op":"delete_node","node":"z"}`, `{"op":"add_edge","nodes":["a","$1"]}`} {
		check(s, "POST", "edit", sketchBody(problem, `"edits":[{"op":"add_node"},`+edit+`]`), 400, "invalid", 0)
	}
}
