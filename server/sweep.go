package server

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"time"

	"github.com/labstack/echo/v4"

	"cliquelab/server/internal/graphfile"
	"cliquelab/server/internal/queue"
	"cliquelab/server/internal/store"
	"cliquelab/server/internal/sweep"
	"cliquelab/solver"
	"cliquelab/solver/format"
	"cliquelab/solver/pause"
)

const (
	sweepPoints = 41
	// One point may take the time limit over pointShare, so that a hard one leaves time for the others.
	pointShare = 8
	// farthestSweep keeps whole numbers exact, and widths finite.
	farthestSweep = 1e15
)

func (s *Server) sweepRoutes(e *echo.Echo) {
	e.POST("/api/typeset", s.typeset)
	e.POST("/api/sweep", s.sweepParameter)
}

// typesetProblem is a problem as it was read. Only the algebra form has MathML and parameters.
type typesetProblem struct {
	MathML     string             `json:"mathml"`
	Parameters []format.Parameter `json:"parameters"`
}

func typesetOf(data []byte, reading format.Options, document *format.Document) (t typesetProblem, err error) {
	t.Parameters = append([]format.Parameter{}, document.Parameters...)
	if document.Format == "qop" {
		t.MathML, err = format.Typeset(data, reading)
	}
	return t, err
}

func (s *Server) typeset(c echo.Context) error {
	instance, err := s.received(c)
	if err != nil {
		return err
	}
	answer, err := asItGrows(instance.Data, s.readOptions(instance), 2*bytesToRead, func(limits format.Options, cost queue.Cost) (typesetProblem, error) {
		return queue.Get(c.Request().Context(), cost, func(context.Context) (typesetProblem, error) {
			document, err := graphfile.Read(instance.Data, limits)
			if err != nil {
				return typesetProblem{}, err
			}
			return typesetOf(instance.Data, limits, document)
		})
	})
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, answer)
}

// sweepRange reads from, to and points. The ends default to the range that the text gives.
func sweepRange(query url.Values, p format.Parameter) (sweep.Range, error) {
	end := func(name string, written *float64) float64 {
		if !query.Has(name) && written != nil {
			return *written
		}
		if x, err := strconv.ParseFloat(query.Get(name), 64); err == nil {
			return x
		}
		return math.NaN()
	}
	r := sweep.Range{From: end("from", p.Min), To: end("to", p.Max), Integer: p.Integer}
	if r.Integer {
		r.From, r.To = math.Ceil(r.From)+0, math.Floor(r.To)
	}
	if !(-farthestSweep <= r.From && r.From < r.To && r.To <= farthestSweep) {
		return r, failure(http.StatusBadRequest, "bad_request",
			`"from" must be a number below "to", both within ±1e15. A parameter that is an index or a size needs two whole numbers in that range.`)
	}
	var err error
	if r.Points, err = strconv.Atoi(cmp.Or(query.Get("points"), strconv.Itoa(sweepPoints))); err != nil || r.Points < 2 || r.Points > sweep.MostPoints {
		return r, failure(http.StatusBadRequest, "bad_request", fmt.Sprintf(`"points" must be a whole number from 2 to %d.`, sweep.MostPoints))
	}
	return r, nil
}

func (s *Server) sweepParameter(c echo.Context) error {
	options, err := s.solveOptions(c.QueryParams())
	if err != nil {
		return err
	}
	instance, err := s.received(c)
	if err != nil {
		return err
	}
	ctx, name := c.Request().Context(), c.QueryParam("parameter")
	written, err := s.prepareInstance(ctx, instance, options)
	if err != nil {
		return err
	}
	parameters := written.document.Parameters
	which := slices.IndexFunc(parameters, func(p format.Parameter) bool { return p.Name == name })
	if which < 0 {
		refusal := failure(http.StatusBadRequest, "bad_request", `"parameter" must name a parameter of the problem, such as the a of "param a = 1".`)
		for _, p := range parameters {
			refusal.Choices = append(refusal.Choices, p.Name)
		}
		return refusal
	}
	span, err := sweepRange(c.QueryParams(), parameters[which])
	if err != nil {
		return err
	}
	job := sweepJob{server: s, instance: instance, name: name, options: options, cost: written.cost}
	job.reserve(ctx, span)
	answer, err := queue.Get(ctx, job.cost, func(ctx context.Context) (sweep.Sweep, error) {
		now := pause.Clock(ctx)
		end := now().Add(options.TimeLimit)
		solve := func(at float64) sweep.Point {
			return job.solve(ctx, c.Request(), at, max(1, min(options.TimeLimit/pointShare, end.Sub(now()))))
		}
		answer := sweep.Run(span, solve, func() bool { return ctx.Err() != nil || !now().Before(end) })
		return answer, ctx.Err()
	})
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, struct {
		Parameter string `json:"parameter"`
		sweep.Sweep
	}{name, answer})
}

// sweepJob solves one problem at many values of a parameter, one at a time and within one cost.
type sweepJob struct {
	server   *Server
	instance store.Instance
	name     string
	options  solver.Options
	cost     queue.Cost
}

func (j *sweepJob) prepare(ctx context.Context, at float64) (task, error) {
	text, err := format.WithParameters(j.instance.Data, map[string]string{j.name: strconv.FormatFloat(at, 'g', -1, 64)})
	if err != nil {
		return task{}, err
	}
	return j.server.prepare(ctx, text, j.server.readOptions(j.instance), j.options)
}

// reserve raises the cost to that of the dearer end, with room for a point between that is dearer still.
// An end that cannot be read is left to fail as a point.
func (j *sweepJob) reserve(ctx context.Context, span sweep.Range) {
	c := &j.cost
	for _, at := range []float64{span.From, span.To} {
		// WithParameters parses the text, which is work for the queue too.
		t, err := queue.Get(ctx, *c, func(ctx context.Context) (task, error) { return j.prepare(ctx, at) })
		if err == nil {
			c.Time, c.Memory, c.Growth = max(c.Time, t.cost.Time), max(c.Memory, t.cost.Memory), max(c.Growth, t.cost.Growth)
		}
	}
	c.Time, c.Memory, c.Threads = c.Time*time.Duration(span.Points), min(2*c.Memory, j.server.solving.maxMemory), 1
}

func (j *sweepJob) solve(ctx context.Context, r *http.Request, at float64, limit time.Duration) sweep.Point {
	t, err := j.prepare(ctx, at)
	if err != nil {
		return sweep.Unknown(at, j.server.explain(r, err).Message)
	}
	if t.cost.Memory > j.cost.Memory {
		return sweep.Unknown(at, "The problem is much larger here than at the ends of the range. Open this point to solve it alone.")
	}
	t.options.Threads, t.options.TimeLimit = 1, limit
	result, err := j.server.solve(ctx, t.document.Problem, t.options)
	if err != nil {
		return sweep.Unknown(at, j.server.explain(r, err).Message)
	}
	return sweep.Solved(at, result)
}
