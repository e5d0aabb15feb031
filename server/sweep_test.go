package server

import (
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"cliquelab/server/internal/sweep"
	"cliquelab/solver"
)

const ring = "param a = 0.8 in [0, 1.5]\nminimize sum(i in 1..5) (x[i]^2 + 2 a x[i] x[i mod 5 + 1])\nsubject to\n sum(x) = 1\n"

func patient(s *Server) { s.config.TimeLimit = time.Hour }

// I + aA is positive semidefinite up to a = (√5 - 1)/2, and the centre is optimal. Beyond, the DNN stays
// at 1/theta, and the best point takes an edge and the node opposite, or from a = 1 two nodes apart.
func TestSweepFindsWhereTheGapOpens(t *testing.T) {
	_, body := newSite(t, patient).do("POST", "/api/sweep?parameter=a&points=7", ring, 200)
	got, golden := decode[sweep.Sweep](t, body), (math.Sqrt(5)-1)/2
	for _, p := range got.Points {
		qop, dnn := min((1+2*p.At)/5, (1+p.At)/(3+p.At), 0.5), min((1+2*p.At)/5, 1/math.Sqrt(5))
		if !(math.Abs(float64(p.QOP.Upper)-qop) < 2e-6 && math.Abs(float64(p.DNN.Lower)-dnn) < 2e-6) {
			t.Errorf("%+v, want %v and %v", p, qop, dnn)
		}
	}
	found := map[string]sweep.Change{}
	for _, c := range got.Changes {
		found[c.What] = c
	}
	for what, begins := range map[string]bool{sweep.Gap: true, "convex": false} {
		if c := found[what]; c.Begins != begins || c.From > golden+1e-4 || c.To < golden || c.To-c.From > 1e-3 {
			t.Errorf("%s: %+v", what, c)
		}
	}
}

func TestSweepSaysWhatItDoesNotKnow(t *testing.T) {
	s := newSite(t, patient)
	_, body := s.do("POST", "/api/sweep?parameter=a&from=-1&to=1&points=3", "param a = 1\nmaximize x\nsubject to\n x <= 1/a\n x + y = 5", 200)
	points := decode[sweep.Sweep](t, body).Points
	first, last := points[0], points[len(points)-1]
	if first.Status != solver.Infeasible || !math.IsInf(float64(first.QOP.Upper), -1) || math.Abs(float64(last.QOP.Lower)-1) > 1e-6 {
		t.Errorf("%+v and %+v", first, last)
	}
	for _, p := range points {
		if p.At == 0 && (p.QOP.Lower.Known() || p.Note == "") {
			t.Errorf("a division by 0 gave %+v", p)
		}
	}
	_, body = s.do("POST", "/api/sweep?parameter=a&points=2", "param a = 0 in [0, 7]\nminimize x\nsubject to\n x + y = 2\n 3 x >= a", 200)
	if !slices.ContainsFunc(decode[sweep.Sweep](t, body).Changes, func(c sweep.Change) bool {
		return c.What == "infeasible" && c.Begins && 5.999 < c.From && c.From <= 6 && 6 < c.To && c.To < 6.001
	}) {
		t.Errorf("the feasible set ends at a = 6: %s", body)
	}
	if _, body = s.do("POST", "/api/sweep?parameter=a&time_limit=1ns", ring, 200); !decode[sweep.Sweep](t, body).Stopped {
		t.Errorf("not stopped: %.200s", body)
	}
}

func TestSweepRefusesABadRequest(t *testing.T) {
	s := newSite(t)
	for query, cause := range map[string]string{
		"parameter=b": "must name", "parameter=a&from=2": "below", "parameter=a&to=NaN": "below", "parameter=a&to=1e300": "below",
		"parameter=a&points=1": "points", "parameter=a&points=9999": "points",
	} {
		if _, body := s.do("POST", "/api/sweep?"+query, ring, 400); !strings.Contains(body, cause) {
			t.Errorf("%s: %s", query, body)
		}
	}
}

func TestTypesetRoute(t *testing.T) {
	_, body := newSite(t).do("POST", "/api/typeset", ring, 200)
	got := decode[typesetProblem](t, body)
	if p := got.Parameters; len(p) != 1 || ring[p[0].Start:p[0].End] != "0.8" || !strings.Contains(got.MathML, "∑") {
		t.Errorf("%+v", got)
	}
}
