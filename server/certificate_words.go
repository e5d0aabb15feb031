package server

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"strings"

	"cliquelab/solver"
	"cliquelab/solver/certificate"
)

// narrow is the relative width within which an interval gives the optimum, as in a Result.
const narrow = 1e-6

// proof says what a certificate proves. It has a Report only if the exact check has passed.
type proof struct {
	// Proves is "optimum", "interval", "bound", "infeasibility", "unboundedness" or "nothing".
	Proves string              `json:"proves"`
	Report *certificate.Report `json:"report,omitempty"`
	// Verdict is "equal" if the DNN, CPP and QOP values are proved to agree, "gap" if the DNN value is
	// proved to differ, and otherwise absent.
	Verdict    string      `json:"verdict,omitempty"`
	Inequality *inequality `json:"inequality,omitempty"`
	// Notes are sentences on what is left open, and why.
	Notes       []string        `json:"notes"`
	Certificate json.RawMessage `json:"certificate,omitempty"`
	warned
}

func unproved(what string, err error) proof {
	cause := strings.TrimSuffix(err.Error(), ".")
	if errors.Is(err, context.DeadlineExceeded) {
		cause = "the time limit was reached"
	}
	return proof{Proves: "nothing", Notes: []string{what + ": " + cause + "."}}
}

// proved words a report. The result, which may be nil, only explains it and never adds to it.
func proved(report *certificate.Report, maximize bool, result *solver.Result) proof {
	answer := proof{Proves: "bound", Report: report, Notes: []string{}}
	switch width, closed := report.Width(); {
	case report.Infeasible:
		answer.Proves = "infeasibility"
	case report.Unbounded:
		answer.Proves = "unboundedness"
	case closed && width <= narrow:
		answer.Proves = "optimum"
	case closed:
		answer.Proves = "interval"
	}
	switch {
	case report.Gap:
		answer.Verdict = "gap"
	case report.Unbounded, report.Relaxed && (report.Infeasible || answer.Proves == "optimum"):
		answer.Verdict = "equal"
	}
	note := func(sentence string) {
		if sentence != "" {
			answer.Notes = append(answer.Notes, sentence)
		}
	}
	if result != nil {
		note(compared(answer, maximize, result))
		switch {
		case answer.Verdict != "":
		case result.Equivalence == solver.ProvedGap:
			note("The gap to the DNN value is computed in floating point: the certificate has no matrix that shows it.")
		case result.Equivalence == solver.ByTheorem || result.Equivalence == solver.Observed:
			note("That the three values agree is computed in floating point: the certificate does not show it.")
		}
	}
	switch point := report.Point; {
	case report.Infeasible:
	case point == nil:
		note("The certificate has no feasible point, so it does not prove that any exists.")
	case !point.Feasible:
		note(fmt.Sprintf("Its point is feasible only within a relative residual of %.2g, at %s, so the value there is not proved.", point.Residual, point.Worst))
	case point.Boxed:
		note("A feasible point, which may be irrational, is proved to lie in a tiny box.")
	}
	if report.Lifted {
		note("The proof is about the matrix form, into which the model was expanded in floating point.")
	}
	return answer
}

// compared says where the solver claims more than the proof shows, or claims what it refutes.
func compared(answer proof, maximize bool, result *solver.Result) string {
	report := answer.Report
	lower, upper := endValue(report.Lower, -1), endValue(report.Upper, 1)
	objective, bound := float64(result.Objective), float64(result.Bound)
	if maximize {
		lower, upper, objective, bound = -upper, -lower, -objective, -bound
	}
	switch {
	case report.Infeasible && result.X.Found(), report.Unbounded && result.Status == solver.Optimal, exceeds(lower, objective), exceeds(bound, upper):
		return "The solver's floating-point answer contradicts this proof. Trust the proof."
	case answer.Proves == "optimum" || report.Infeasible || report.Unbounded:
		return ""
	case exceeds(bound, lower):
		return "The solver's tighter bound is computed in floating point (" + result.Methods.QOP + "), and the certificate does not reach it."
	case result.Status == solver.Gap:
		return "The solver has not closed the gap either."
	}
	return ""
}

// endValue is an end of the interval, or the infinity of the given sign if it is not proved.
func endValue(end *certificate.End, sign int) float64 {
	if end == nil {
		return math.Inf(sign)
	}
	v, _ := end.Exact.Float64()
	return v
}

// exceeds reports whether a lies above b by more than a Result's tolerance. NaN exceeds nothing.
func exceeds(a, b float64) bool {
	return a > b && (math.IsInf(a-b, 0) || a-b > narrow*max(1, math.Abs(a), math.Abs(b)))
}
