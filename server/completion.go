package server

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"net/http"

	"github.com/labstack/echo/v4"

	"cliquelab/server/internal/completion"
	"cliquelab/server/internal/queue"
	"cliquelab/server/internal/sketch"
	"cliquelab/server/internal/store"
	"cliquelab/solver"
)

// completionRequest is the body of every route of docs/completion.md.
type completionRequest struct {
	sketch.Source
	Entries []completion.Entry `json:"entries"`
	Rows    []int              `json:"rows"`
	Columns []int              `json:"columns"`
	Seed    int64              `json:"seed"`
	Nodes   []string           `json:"nodes"`
}

func (s *Server) completionRoutes(e *echo.Echo) {
	recent := new(recentCompletions)
	e.POST("/api/completion/solution", func(c echo.Context) error {
		var request completionRequest
		if _, err := s.sketchBody(c, &request, &request.Source); err != nil {
			return err
		}
		m, err := s.completeSolution(c.Request().Context(), request.Source, recent)
		if err != nil {
			return err
		}
		view, err := within(c.Request().Context(), queue.Cost{}, s.config.TimeLimit, completionAdvice,
			func(ctx context.Context) (any, error) { return m.View(ctx, request.Rows, request.Columns) })
		if err != nil {
			return err
		}
		return c.JSON(http.StatusOK, view)
	})
	e.POST("/api/completion/partial", s.completionHandler(func(ctx context.Context, r completionRequest) (any, error) {
		p, g, err := sketch.Graph(ctx, r.Source)
		if err != nil {
			return nil, err
		}
		m, err := completion.Partial(ctx, completion.Labels(p), g, r.Entries)
		if err != nil {
			return nil, err
		}
		return m.View(ctx, r.Rows, r.Columns)
	}))
	e.POST("/api/completion/example", s.completionHandler(func(ctx context.Context, r completionRequest) (any, error) {
		p, g, err := sketch.Graph(ctx, r.Source)
		if err != nil {
			return nil, err
		}
		return completion.Example(completion.Labels(p), g, r.Seed), nil
	}))
	e.POST("/api/counterexample/graph", s.completionHandler(func(ctx context.Context, r completionRequest) (any, error) {
		p, g, err := sketch.Graph(ctx, r.Source)
		if err != nil {
			return nil, err
		}
		return completion.Refute(ctx, completion.Labels(p), g)
	}))
	e.POST("/api/counterexample/gap", s.completionHandler(func(ctx context.Context, r completionRequest) (any, error) {
		return sketch.PlantGap(ctx, r.Source, r.Nodes)
	}))
}

func (s *Server) completionHandler(answer func(context.Context, completionRequest) (any, error)) echo.HandlerFunc {
	return func(c echo.Context) error {
		var request completionRequest
		return s.answerSketch(c, &request, &request.Source, completionAdvice, func(ctx context.Context) (any, error) { return answer(ctx, request) })
	}
}

const completionAdvice = "Try a smaller graph, or shorter numbers."

func (s *Server) completeSolution(ctx context.Context, src sketch.Source, recent *recentCompletions) (*completion.Matrix, error) {
	encoded, err := json.Marshal(src)
	if err != nil {
		return nil, err
	}
	key := sha256.Sum256(encoded)
	if m := recent.get(key); m != nil {
		return m, nil
	}
	instance := store.Instance{Filename: src.Filename, Data: []byte(src.Text), Problem: src.Problem, Maximize: src.Maximize}
	t, err := s.prepareInstance(ctx, instance, solver.Options{TimeLimit: s.config.TimeLimit})
	if err != nil {
		return nil, err
	}
	// A solve may use the whole limit, and its completion needs time after that.
	return within(ctx, t.cost, 2*s.config.TimeLimit, completionAdvice, func(ctx context.Context) (*completion.Matrix, error) {
		m, final, err := completion.Solution(ctx, s.solve, t.document.Problem, t.options)
		if final {
			recent.put(key, m)
		}
		return m, err
	})
}
