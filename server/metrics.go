package server

import (
	"cmp"
	"context"
	"errors"
	"net/http"
	"runtime"
	runtimemetrics "runtime/metrics"
	"strconv"
	"sync/atomic"
	"time"

	"github.com/labstack/echo/v4"

	"cliquelab/server/internal/exposition"
	"cliquelab/solver"
	"cliquelab/solver/qop"
)

// metrics counts what docs/hosting/metrics.md lists. No label holds a client's text, so the series are few.
type metrics struct {
	started                   time.Time
	requests, solves, reused  exposition.Counters
	requestTimes, solveTimes  exposition.Histograms
	openRequests, openSockets atomic.Int64
}

func newMetrics() *metrics {
	seconds := []float64{0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60, 300}
	m := &metrics{
		started:      time.Now(),
		requests:     exposition.Counters{Name: "cliquelab_requests_total", Help: "Requests answered, and sockets closed."},
		requestTimes: exposition.Histograms{Name: "cliquelab_request_duration_seconds", Help: "Time to answer a request that is no socket.", Bounds: seconds},
		solves:       exposition.Counters{Name: "cliquelab_solves_total", Help: "Runs of the solver, by how they ended."},
		solveTimes:   exposition.Histograms{Name: "cliquelab_solve_duration_seconds", Help: "Time in the solver.", Bounds: seconds},
		reused:       exposition.Counters{Name: "cliquelab_cliques_reused_total", Help: "Cliques remembered from earlier solves."},
	}
	m.reused.Add(0)
	return m
}

// observe is the outermost middleware, so that it sees refusals too.
func (m *metrics) observe(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		start, route, open := time.Now(), cmp.Or(c.Path(), "unknown"), &m.openRequests
		if isSocket(c) {
			open = &m.openSockets
		}
		open.Add(1)
		defer open.Add(-1)
		if err := next(c); err != nil {
			c.Error(err)
		}
		status := c.Response().Status
		if !isSocket(c) {
			m.requestTimes.Observe(time.Since(start).Seconds(), "route", route)
		} else if !c.Response().Committed {
			status = http.StatusSwitchingProtocols
		}
		m.requests.Add(1, "method", methodLabel(c.Request().Method), "route", route, "status", strconv.Itoa(status))
		return nil
	}
}

func methodLabel(method string) string {
	switch method {
	case http.MethodGet, http.MethodHead, http.MethodPost, http.MethodPatch, http.MethodDelete:
		return method
	}
	return "other"
}

// solve is solver.Solve, counted.
func (m *metrics) solve(ctx context.Context, p *qop.Problem, options solver.Options) (*solver.Result, error) {
	// A panic leaves the outcome as it starts.
	start, outcome := time.Now(), "error"
	defer func() {
		m.solves.Add(1, "outcome", outcome)
		m.solveTimes.Observe(time.Since(start).Seconds())
	}()
	result, err := solver.Solve(ctx, p, options)
	if err == nil {
		outcome = string(result.Status)
		if result.Stopped {
			outcome = "stopped"
		}
		m.reused.Add(uint64(result.Timing.Reused))
	} else if errors.Is(err, context.Canceled) {
		outcome = "abandoned"
	}
	return result, err
}

func (m *metrics) addTo(page *exposition.Page) {
	m.requests.AddTo(page)
	m.requestTimes.AddTo(page)
	page.Gauge("cliquelab_open_requests", "Requests being answered, sockets aside.", float64(m.openRequests.Load()))
	page.Gauge("cliquelab_open_sockets", "Open WebSockets.", float64(m.openSockets.Load()))
	m.solves.AddTo(page)
	m.solveTimes.AddTo(page)
	m.reused.AddTo(page)

	memory := []runtimemetrics.Sample{
		{Name: "/memory/classes/heap/objects:bytes"}, {Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"},
	}
	runtimemetrics.Read(memory)
	page.Gauge("go_memstats_heap_alloc_bytes", "Bytes of heap objects.", float64(memory[0].Value.Uint64()))
	page.Gauge("go_memstats_sys_bytes", "Bytes obtained from the system.", float64(memory[1].Value.Uint64()))
	page.Gauge("go_memstats_heap_released_bytes", "Bytes given back to the system.", float64(memory[2].Value.Uint64()))
	page.Gauge("go_goroutines", "Goroutines.", float64(runtime.NumGoroutine()))
	page.Gauge("process_start_time_seconds", "When the server started, in Unix time.", float64(m.started.Unix()))
}
