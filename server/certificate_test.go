package server

import (
	"context"
	"errors"
	"math"
	"math/big"
	"mime/multipart"
	"net/http"
	"strings"
	"testing"

	"cliquelab/solver"
	"cliquelab/solver/certificate"
	"cliquelab/solver/qop"
)

const (
	// The minimum is 1/2, and the DNN value 1/sqrt(5).
	pentagon = "minimize (a+b+c+d+e)^2 - 2 (a*c + a*d + b*d + b*e + c*e)\nsubject to\n a + b + c + d + e = 1"
	// halves is a matrix form with the minimum 1/2, and halvesProof its certificate.
	halves      = `{"version":1,"n":3,"objective":[[2,2,1],[3,3,1]],"constraints":[{"linear":[[1,-1],[2,1],[3,1]]}]}`
	halvesProof = `{"version":1,"bound":{"blocks":[{"nodes":[1,2,3],"shared":1,"rows":[1],"pass":[[1,1,"1/2"]]}]},
		"point":{"patches":[{"separator":1,"values":[[2,"0.5"],[3,"0.5"]]}]}}`
)

// verify posts a form, given as pairs of field and content.
func (s site) verify(status int, fields ...string) string {
	s.Helper()
	var body strings.Builder
	form := multipart.NewWriter(&body)
	for i := 0; i < len(fields); i += 2 {
		if err := form.WriteField(fields[i], fields[i+1]); err != nil {
			s.Fatal(err)
		}
	}
	form.Close()
	_, text := s.do("POST", "/api/verify", body.String(), status, "Content-Type", form.FormDataContentType())
	return text
}

func wantProof(t *testing.T, text, proves, note string) proof {
	t.Helper()
	got := decode[proof](t, text)
	if got.Proves != proves || !strings.Contains(strings.Join(got.Notes, " "), note) || (got.Report == nil) != (proves == "nothing") {
		t.Fatalf("got %s, want %s and the note %q", text, proves, note)
	}
	return got
}

func TestCertificateRoute(t *testing.T) {
	s := newSite(t)
	for _, c := range []struct {
		text, proves, note string
		optimum            *big.Rat
	}{
		{problem, "optimum", "", big.NewRat(2, 3)},
		{"maximize a*b\nsubject to\n a + b = 3", "optimum", "", big.NewRat(9, 4)},
		{pentagon, "optimum", "", big.NewRat(1, 2)},
		{"minimize a\nsubject to\n a^2 = 2", "optimum", "tiny box", nil},
		{"maximize a*b", "unboundedness", "", nil},
		{"minimize a\nsubject to\n a + b = -1", "infeasibility", "", nil},
	} {
		_, text := s.do("POST", "/api/certificate", c.text, http.StatusOK)
		got := wantProof(t, text, c.proves, c.note)
		if c.optimum != nil && (got.Report.Lower.Exact.Cmp(c.optimum) > 0 || got.Report.Upper.Exact.Cmp(c.optimum) < 0) {
			t.Errorf("%v is outside the interval of %s", c.optimum, text)
		}
		wantProof(t, s.verify(http.StatusOK, "problem", c.text, "certificate", string(got.Certificate)), c.proves, "")
	}
	header, file := s.do("POST", "/api/certificate?download&filename=my.qop", problem, http.StatusOK)
	if got := header.Get("Content-Disposition"); got != "attachment; filename=my.certificate.json" {
		t.Errorf("the download is %q", got)
	}
	wantProof(t, s.verify(http.StatusOK, "certificate", file, "problem", problem), "optimum", "")
	s.do("POST", "/api/certificate", broken, http.StatusBadRequest)
}

func TestVerdictAndInequality(t *testing.T) {
	s := newSite(t)
	for _, c := range []struct {
		text, verdict, form string
		orthant             bool
	}{
		{problem, "equal", "", false},
		{pentagon, "gap", "a² + 2 a·b + 2 a·e + b² + 2 b·c + c² + 2 c·d + d² + 2 d·e + e² − 0.499999 (a + b + c + d + e)²", true},
		{strings.Replace(pentagon, "minimize", "maximize a - a + 1 - 2 (a+b+c+d+e)^2 + 4 (a*c + a*d + b*d + b*e + c*e) +", 1), "gap", "e² − 1 + 0.500001", false},
		// The CPP value is the DNN's here, so no copositive inequality cuts the matrix off.
		{"minimize x^2\nsubject to\n (x - 1) (x - 2) >= 0\n x >= 1.5", "gap", "", false},
	} {
		_, text := s.do("POST", "/api/certificate", c.text, http.StatusOK)
		got := wantProof(t, text, "optimum", "")
		if got.Verdict != c.verdict || (got.Inequality == nil) != (c.form == "") {
			t.Fatalf("%q: the verdict is %q, with %+v", c.text, got.Verdict, got.Inequality)
		}
		if q := got.Inequality; q != nil && (!strings.HasSuffix(strings.ReplaceAll(q.Form, "\u202f", " "), c.form) || q.Orthant != c.orthant || math.Abs(q.AtMatrix+0.0528) > 1e-4) {
			t.Errorf("%q: the inequality is %+v", c.text, q)
		}
	}
}

func TestOnlyACheckedCertificateIsHandedOut(t *testing.T) {
	for note, file := range map[string]string{
		"did not pass its check": strings.Replace(halvesProof, "1/2", "0.50000000000000000001", 1),
		"too large":              `{"version":1,"instance":"` + strings.Repeat("a", 8*4096) + `"}`,
		"could be made: no luck": "",
	} {
		s := newSite(t, func(s *Server) {
			s.certify = func(context.Context, *qop.Problem, *solver.Result, solver.Options) (*certificate.Certificate, error) {
				if file == "" {
					return nil, errors.New("no luck")
				}
				return certificate.Read([]byte(file))
			}
		})
		_, text := s.do("POST", "/api/certificate", halves, http.StatusOK)
		if got := wantProof(t, text, "nothing", note); got.Certificate != nil {
			t.Errorf("%s: the certificate was sent", note)
		}
		s.do("POST", "/api/certificate?download", halves, http.StatusUnprocessableEntity)
	}
}

func TestVerifyRoute(t *testing.T) {
	s := newSite(t)
	for _, c := range []struct{ problem, proof, proves, note string }{
		{halves, halvesProof, "optimum", ""},
		{halves, strings.Replace(halvesProof, "1/2", "1/4", 1), "interval", ""},
		{halves, strings.Replace(halvesProof, "0.5", "0.500000001", 1), "bound", "residual of 5e-10"},
		{strings.Replace(halves, "[3,3,1]", "[3,3,0.9]", 1), halvesProof, "nothing", "block 1"},
		{halves, "{", "nothing", "did not pass"},
	} {
		wantProof(t, s.verify(http.StatusOK, "problem", c.problem, "certificate", c.proof), c.proves, c.note)
	}
	s.verify(http.StatusBadRequest, "problem", halves)
	s.verify(http.StatusBadRequest, "problem", halves, "problem", halves, "certificate", halvesProof)
	s.verify(http.StatusBadRequest, "problem", broken, "certificate", halvesProof)
	s.verify(http.StatusRequestEntityTooLarge, "problem", halves, "certificate", strings.Repeat(" ", 8*4096+1))
	s.do("POST", "/api/verify", halvesProof, http.StatusBadRequest)
}

func TestProofOutranksTheSolver(t *testing.T) {
	end := func(v int64) *certificate.End { return &certificate.End{Exact: big.NewRat(v, 1)} }
	report := &certificate.Report{Lower: end(1), Upper: end(3), Point: &certificate.PointReport{Feasible: true}}
	for _, c := range []struct {
		maximize         bool
		objective, bound solver.Value
		note             string
	}{
		{false, 3, 3, "branch and bound"}, {true, 1, 1, "branch and bound"},
		{false, 0, 0, "contradicts"}, {true, 4, 4, "contradicts"}, {false, 4, 4, "contradicts"},
		{false, 3, 1, "not closed the gap"}, {true, 1, 3, "not closed the gap"},
	} {
		result := &solver.Result{Status: solver.Gap, Objective: c.objective, Bound: c.bound, Methods: solver.Methods{QOP: "branch and bound"}}
		if notes := proved(report, c.maximize, result).Notes; len(notes) != 1 || !strings.Contains(notes[0], c.note) {
			t.Errorf("%+v: the notes are %q", c, notes)
		}
	}
}
