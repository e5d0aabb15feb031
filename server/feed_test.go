package server

import (
	"encoding/json"
	"fmt"
	"slices"
	"testing"

	"cliquelab/solver"
)

const twoCliques = "minimize a^2 - 3 a*b + b*c + c^2 - c*d\nsubject to\n a + b = 1\n c^2 + d^2 - b^2 <= 0"

type batchEvent struct {
	Events []json.RawMessage
	Digest string
}

func TestBatchesHoldThePlainStream(t *testing.T) {
	s := newSite(t)
	path := "/ws/solve/" + s.share("p.qop", twoCliques, 201)
	plain := s.messages(s.dial(path))
	var events []string
	for _, message := range s.messages(s.dial(path + "?batch=1")) {
		for _, event := range decode[batchEvent](t, message).Events {
			events = append(events, string(event))
		}
	}
	// The results differ in their timing.
	if last := len(plain) - 1; len(events) != len(plain) || !slices.Equal(events[:last], plain[:last]) {
		t.Errorf("batched:\n%v\nplain:\n%v", events, plain)
	}
}

func TestResuming(t *testing.T) {
	s := newSite(t)
	path := "/ws/solve/" + s.share("p.qop", twoCliques, 201)
	plain := s.messages(s.dial(path))
	seen := newFeed(nil, feedOptions{})
	for _, message := range plain[:3] {
		seen.hash.Write([]byte(message))
	}
	rest := s.messages(s.dial(path + "?from=3&digest=" + seen.digest()))
	if len(rest) != len(plain)-3 || rest[0] != plain[3] {
		t.Errorf("resumed with %v", rest)
	}
	for _, query := range []string{"?from=4&digest=" + seen.digest(), fmt.Sprint("?from=", len(plain))} {
		if e := s.lastError(s.dial(path + query)); e.Code != "cannot_resume" {
			t.Errorf("%s: %+v", query, e)
		}
	}
	s.do("GET", path+"?from=-1", "", 400)
}

func TestLevelsOfDetail(t *testing.T) {
	s := newSite(t)
	path := "/ws/solve/" + s.share("p.qop", twoCliques, 201)
	for _, message := range s.messages(s.dial(path + "?detail=0")) {
		e := decode[solver.Event](t, message)
		if e.Subproblem != nil || e.Iteration != nil || e.Rule != nil || e.Solution != nil && e.Solution.Matrix != nil {
			t.Errorf("a brief run has %s", message)
		}
	}
	rules := 0
	for _, message := range s.messages(s.dial(path + "?clique=1")) {
		e := decode[solver.Event](t, message)
		if e.Clique != 1 && e.Result == nil {
			t.Errorf("another clique's event: %s", message)
		}
		if e.Rule != nil {
			rules++
		}
	}
	if rules == 0 {
		t.Error("the chosen clique has no checklist")
	}
}

func TestABriefRunTellsItsFocusInFull(t *testing.T) {
	s := newSite(t)
	var started []int
	for _, message := range s.messages(s.dial("/ws/solve/" + s.share("p.qop", twoCliques, 201) + "?detail=0&focus=1")) {
		if e := decode[solver.Event](t, message); e.Subproblem != nil {
			started = append(started, e.Clique)
		}
	}
	if !slices.Equal(started, []int{1}) {
		t.Errorf("the cliques told in full are %v", started)
	}
}

func TestSocketsShareSolvedCliques(t *testing.T) {
	s := newSite(t)
	for want, root := range []string{"1", "2"} {
		text := "minimize a^2 + b^2 + c^2\nsubject to\n c - b = 0\n a + b = " + root
		messages := s.messages(s.dial("/ws/solve/" + s.share("p.qop", text, 201)))
		if result := decode[solver.Event](t, messages[len(messages)-1]).Result; result.Timing.Reused != want {
			t.Errorf("run %d reused %d of %d cliques", want, result.Timing.Reused, len(result.Cliques))
		}
	}
}
