package server

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"net/http"
	"slices"
	"sync"
	"time"

	"github.com/labstack/echo/v4"

	"cliquelab/server/internal/completion"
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
	recent, limit := new(recentCompletions), s.config.TimeLimit
	// A solve may use the whole limit, and its completion needs time after that.
	e.POST("/api/completion/solution", s.completionHandler(2*limit, func(ctx context.Context, r completionRequest) (any, error) {
		m, err := s.completeSolution(ctx, r.Source, recent)
		if err != nil {
			return nil, err
		}
		return m.View(ctx, r.Rows, r.Columns)
	}))
	e.POST("/api/completion/partial", s.completionHandler(limit, func(ctx context.Context, r completionRequest) (any, error) {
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
	e.POST("/api/completion/example", s.completionHandler(limit, func(ctx context.Context, r completionRequest) (any, error) {
		p, g, err := sketch.Graph(ctx, r.Source)
		if err != nil {
			return nil, err
		}
		return completion.Example(completion.Labels(p), g, r.Seed), nil
	}))
	e.POST("/api/counterexample/graph", s.completionHandler(limit, func(ctx context.Context, r completionRequest) (any, error) {
		p, g, err := sketch.Graph(ctx, r.Source)
		if err != nil {
			return nil, err
		}
		return completion.Refute(ctx, completion.Labels(p), g)
	}))
	e.POST("/api/counterexample/gap", s.completionHandler(limit, func(ctx context.Context, r completionRequest) (any, error) {
		return sketch.PlantGap(ctx, r.Source, r.Nodes)
	}))
}

func (s *Server) completionHandler(limit time.Duration, answer func(context.Context, completionRequest) (any, error)) echo.HandlerFunc {
	return func(c echo.Context) error {
		data, err := s.jsonBody(c, s.config.MaxVariables)
		if err != nil {
			return err
		}
		var request completionRequest
		if err := json.Unmarshal(data, &request); err != nil {
			return failure(http.StatusBadRequest, "bad_request", "The body is not the JSON that this route takes: "+err.Error())
		}
		request.Filename, request.MaxVariables = cleanFilename(request.Filename), s.config.MaxVariables
		ctx, cancel := context.WithTimeout(c.Request().Context(), limit)
		defer cancel()
		body, err := answer(ctx, request)
		if err != nil && errors.Is(ctx.Err(), context.DeadlineExceeded) {
			return failure(http.StatusRequestEntityTooLarge, "too_large", "This took longer than the server allows. Try a smaller graph, or shorter numbers.")
		} else if err != nil {
			return err
		}
		return c.JSON(http.StatusOK, body)
	}
}

func (s *Server) completeSolution(ctx context.Context, src sketch.Source, recent *recentCompletions) (*completion.Matrix, error) {
	encoded, err := json.Marshal(src)
	if err != nil {
		return nil, err
	}
	key := sha256.Sum256(encoded)
	if m := recent.get(key); m != nil {
		return m, nil
	}
	document, err := s.read(store.Instance{Filename: src.Filename, Data: []byte(src.Text), Problem: src.Problem, Maximize: src.Maximize})
	if err != nil {
		return nil, err
	}
	m, final, err := completion.Solution(ctx, s.solve, document.Problem, solver.Options{Threads: s.config.Threads, TimeLimit: s.config.TimeLimit})
	if final {
		recent.put(key, m)
	}
	return m, err
}

// recentCompletions keeps the last few solved problems, so that moving a window costs no solve.
type recentCompletions struct {
	mu   sync.Mutex
	kept []keptCompletion
}

type keptCompletion struct {
	key    [sha256.Size]byte
	matrix *completion.Matrix
}

func (r *recentCompletions) get(key [sha256.Size]byte) *completion.Matrix {
	r.mu.Lock()
	defer r.mu.Unlock()
	i := slices.IndexFunc(r.kept, func(k keptCompletion) bool { return k.key == key })
	if i < 0 {
		return nil
	}
	found := r.kept[i]
	r.kept = append(slices.Delete(r.kept, i, i+1), found)
	return found.matrix
}

func (r *recentCompletions) put(key [sha256.Size]byte, m *completion.Matrix) {
	const most = 8
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.kept = append(r.kept, keptCompletion{key, m}); len(r.kept) > most {
		r.kept = slices.Delete(r.kept, 0, 1)
	}
}
