package server

import (
	"context"
	"encoding/json"
	"errors"
	"io"
	"net/http"
	"slices"
	"sync"

	"github.com/labstack/echo/v4"

	"cliquelab/solver"
	"cliquelab/solver/certificate"
	"cliquelab/solver/format"
	"cliquelab/static"
	"cliquelab/templates"
)

// Solved is a problem with the whole of its solve, for [WritePage].
type Solved struct {
	// Data is the file, and Reading the options with which it gave Document.
	Data     []byte
	Reading  format.Options
	Document *format.Document
	// Events are those of the solve, from the structure to the result.
	Events []solver.Event
	// Certificate may be nil. It goes into the page only if it passes the exact check.
	Certificate *certificate.Certificate
}

// keptRun is KeptData of web/src/kept/data.ts.
type keptRun struct {
	Work     keptWork         `json:"work"`
	Signs    []format.Sign    `json:"signs,omitempty"`
	Warnings []format.Warning `json:"warnings,omitempty"`
	Drawn    description      `json:"drawn"`
	Events   []solver.Event   `json:"events"`
	Extras   map[string]any   `json:"extras"`
}

type keptWork struct {
	source
	State json.RawMessage `json:"state"`
}

var keptBundle = sync.OnceValues(func() (templates.Bundle, error) {
	var failures []error
	read := func(name string) string {
		data, err := static.Files.ReadFile("dist/" + name)
		failures = append(failures, err)
		return string(data)
	}
	bundle := templates.Bundle{Style: read("kept.css"), Theme: read("theme.js"), Script: read("kept.js"), Icon: read("icon.svg")}
	return bundle, errors.Join(failures...)
})

// WritePage writes one HTML file that shows the problem, steps through its solve and gives the answer,
// without a server. If ctx ends during the check of the certificate, the page says so and goes without it.
func WritePage(ctx context.Context, w io.Writer, solved Solved) error {
	bundle, err := keptBundle()
	if err != nil {
		return err
	}
	last := slices.IndexFunc(solved.Events, func(e solver.Event) bool { return e.Type == solver.EventResult })
	if last < 0 {
		return errors.New("the events of a page must end with a result")
	}
	text, err := format.Text(solved.Data)
	if err != nil {
		return err
	}
	file := source{Filename: cleanFilename(solved.Reading.Filename), Text: string(text), Problem: solved.Reading.Problem, Maximize: solved.Reading.Maximize}
	run := keptRun{
		Work: keptWork{file, json.RawMessage(`{"version":1}`)}, Signs: solved.Document.Signs, Warnings: solved.Document.Warnings,
		Drawn: describe(solved.Document, solved.Reading.Problem), Events: solved.Events, Extras: map[string]any{},
	}
	if run.Extras["typeset"], err = typesetOf(solved.Data, solved.Reading, solved.Document); err != nil {
		return err
	}
	if solved.Certificate != nil {
		run.Extras["proof"] = keptProof(ctx, solved, solved.Events[last].Result)
	}
	return templates.Kept(bundle, run).Render(context.WithoutCancel(ctx), w)
}

func keptProof(ctx context.Context, solved Solved, result *solver.Result) proof {
	problem := solved.Document.Problem
	report, err := certificate.Verify(ctx, problem, solved.Certificate)
	if err != nil {
		return unproved("A certificate was made but did not pass its check", err)
	}
	answer := proved(report, problem.Maximize(), result)
	answer.Inequality = brokenInequality(problem, report, result)
	if answer.Certificate, err = json.Marshal(solved.Certificate); err != nil {
		return unproved("The certificate could not be written", err)
	}
	return answer
}

// emptyPage sends a kept page without a run, for the browser to put its own into.
func emptyPage(c echo.Context) error {
	bundle, err := keptBundle()
	if err != nil {
		return err
	}
	return render(c, http.StatusOK, templates.Kept(bundle, nil))
}
