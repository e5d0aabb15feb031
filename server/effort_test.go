package server

import (
	"context"
	"net/url"
	"testing"
	"time"

	"cliquelab/solver"
	"cliquelab/solver/qop"
)

func TestSolveOptionsReachTheSolver(t *testing.T) {
	seen := make(chan solver.Options, 1)
	s := newSite(t, func(app *Server) {
		app.solve = func(ctx context.Context, p *qop.Problem, options solver.Options) (*solver.Result, error) {
			seen <- options
			return solver.Solve(ctx, p, options)
		}
	})
	id := s.share("p.qop", problem, 201)
	for query, want := range map[string]solver.Options{
		"":                                   {TimeLimit: 20 * time.Second},
		"cross_check":                        {TimeLimit: 20 * time.Second, CrossCheck: true},
		"cross_check=false&time_limit=1.5":   {TimeLimit: 1500 * time.Millisecond},
		"cross_check=1&time_limit=2m":        {TimeLimit: 2 * time.Minute, CrossCheck: true},
		"time_limit=1e300":                   {TimeLimit: 3 * time.Minute},
		"time_limit=0.000000000000000000001": {TimeLimit: 1},
	} {
		s.do("POST", "/api/solve?filename=p.qop&"+query, problem, 200)
		posted := <-seen
		s.messages(s.dial("/ws/solve/" + id + "?" + query))
		for _, got := range []solver.Options{posted, <-seen} {
			if got.TimeLimit != want.TimeLimit || got.CrossCheck != want.CrossCheck {
				t.Errorf("%q: limit %v, cross-check %v", query, got.TimeLimit, got.CrossCheck)
			}
		}
	}
	for _, query := range []string{"time_limit=0", "time_limit=-1s", "time_limit=NaN", "time_limit=", "time_limit=soon", "cross_check=maybe"} {
		s.do("POST", "/api/solve?filename=p.qop&"+query, problem, 400)
		values, _ := url.ParseQuery(query)
		if _, err := s.app.solveOptions(values); err == nil {
			t.Errorf("%q was accepted", query)
		}
	}
}

// searching serves a solve that reports progress once and then waits to be stopped.
func searching(t *testing.T) site {
	return newSite(t, func(app *Server) {
		app.solve = func(ctx context.Context, _ *qop.Problem, options solver.Options) (*solver.Result, error) {
			options.OnEvent(solver.Event{Seq: 0, Type: solver.EventStructure})
			options.OnEvent(solver.Event{Seq: 1, Type: solver.EventProgress, Progress: &solver.Progress{Objective: 3, Bound: 1}})
			select {
			case <-options.Stop:
			case <-ctx.Done():
				return nil, ctx.Err()
			}
			result := &solver.Result{Objective: 3, Stopped: true}
			options.OnEvent(solver.Event{Seq: 2, Type: solver.EventResult, Result: result})
			return result, nil
		}
	})
}

func TestStopEndsWithAResult(t *testing.T) {
	s := searching(t)
	for _, path := range []string{"/ws/solve", "/ws/solve/" + s.share("p.qop", problem, 201)} {
		conn := s.dial(path)
		s.must(conn.WriteJSON(source{Filename: "p.qop", Text: problem}))
		for _, kind := range []string{"other", "stop", "stop"} {
			s.must(conn.WriteJSON(map[string]string{"type": kind}))
		}
		all := s.messages(conn)
		if last := decode[solver.Event](t, all[len(all)-1]); last.Result == nil || !last.Result.Stopped {
			t.Errorf("%s: %v", path, all)
		}
	}
}

func TestProgressIsABatchOfItsOwn(t *testing.T) {
	s := searching(t)
	path := "/ws/solve/" + s.share("p.qop", problem, 201) + "?batch=1"
	conn := s.dial(path)
	var before, progress, again batchEvent
	s.must(conn.ReadJSON(&before))
	s.must(conn.ReadJSON(&progress))
	if len(before.Events) != 1 || len(progress.Events) != 1 {
		t.Fatalf("batches of %d and %d events", len(before.Events), len(progress.Events))
	}
	s.must(s.dial(path + "&from=1&digest=" + before.Digest).ReadJSON(&again))
	if len(again.Events) != 1 || decode[solver.Event](t, string(again.Events[0])).Progress == nil {
		t.Errorf("resumed with %s", again.Events)
	}
}
