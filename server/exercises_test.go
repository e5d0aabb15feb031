package server

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"cliquelab/server/internal/exercise"
)

func TestPracticeGradesTheVariantOfItsAddress(t *testing.T) {
	s := newSite(t)
	_, body := s.do("GET", "/api/exercises", "", 200)
	kinds := decode[struct{ Kinds []exercise.Kind }](t, body).Kinds
	if len(kinds) < 6 {
		t.Fatalf("kinds: %s", body)
	}
	for _, kind := range kinds {
		header, _ := s.do("GET", "/exercises/"+kind.Name+"/2", "", 302)
		path := header.Get("Location")
		_, page := s.do("GET", path, "", 200)
		_, question := s.do("GET", "/api"+path, "", 200)
		_, body = s.do("GET", "/api"+path+"/hints/1", "", 200)
		hint := decode[struct{ Hint string }](t, body).Hint
		_, body = s.do("GET", "/api"+path+"/solution", "", 200)
		solution := decode[struct{ Solution exercise.Solution }](t, body).Solution
		for _, secret := range append(solution.Steps, hint) {
			if strings.Contains(page+question, secret) {
				t.Errorf("%s gives away %q", path, secret)
			}
		}
		answer, err := json.Marshal(solution.Answer)
		if err != nil {
			t.Fatal(err)
		}
		_, body = s.do("POST", "/api"+path+"/answer", fmt.Sprintf(`{"answer": %s}`, answer), 200)
		if decode[struct{ Verdict exercise.Verdict }](t, body).Verdict.Status != exercise.Right {
			t.Errorf("%s: its own solution gets %s", path, body)
		}
	}
}

func TestPracticeNamesWhatItRefuses(t *testing.T) {
	s := newSite(t)
	for _, c := range []struct {
		method, path, body string
		status             int
		want               string
	}{
		{"GET", "/exercises/knots/1", "", 404, "knots"},
		{"GET", "/exercises/leaf/4/1", "", 404, "from 1 to 3"},
		{"GET", "/api/exercises/leaf/1/-1", "", 404, "variant"},
		{"GET", "/api/exercises/leaf/1/1000000/solution", "", 404, "from 0 to 999999"},
		{"GET", "/api/exercises/leaf/1/1/hints/0", "", 404, "hints 1 to"},
		{"POST", "/api/exercises/leaf/1/1/answer", `{"answer": {"eta": 1}}`, 400, "FIELD"},
		{"POST", "/api/exercises/leaf/1/1/answer", `{"answer": {"eta": ["` + strings.Repeat("1", longestAnswer) + `"]}}`, 400, "too large"},
		{"POST", "/api/exercises/leaf/1/1/answer", `{}`, 200, "unreadable"},
	} {
		if _, body := s.do(c.method, c.path, c.body, c.status); !strings.Contains(body, c.want) {
			t.Errorf("%s: %s lacks %q", c.path, body, c.want)
		}
	}
}
