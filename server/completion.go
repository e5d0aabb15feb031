package server

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"net/http"
	"slices"
	"sync"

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
		request, _, err := s.completionBody(c)
		if err != nil {
			return err
		}
		m, err := s.completeSolution(c.Request().Context(), request.Source, recent)
		if err != nil {
			return err
		}
		return s.answerCompletion(c, queue.Cost{}, func(ctx context.Context) (any, error) { return m.View(ctx, request.Rows, request.Columns) })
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
		request, bytes, err := s.completionBody(c)
		if err != nil {
			return err
		}
		return s.answerCompletion(c, readingCost(bytes), func(ctx context.Context) (any, error) { return answer(ctx, request) })
	}
}

func (s *Server) completionBody(c echo.Context) (request completionRequest, bytes int, err error) {
	data, err := s.jsonBody(c, s.config.MaxVariables)
	if err != nil {
		return request, 0, err
	}
	if err := json.Unmarshal(data, &request); err != nil {
		return request, 0, failure(http.StatusBadRequest, "bad_request", "The body is not the JSON that this route takes: "+err.Error())
	}
	request.Filename, request.MaxVariables = cleanFilename(request.Filename), s.config.MaxVariables
	return request, len(data), nil
}

const completionAdvice = "Try a smaller graph, or shorter numbers."

func (s *Server) answerCompletion(c echo.Context, cost queue.Cost, answer func(context.Context) (any, error)) error {
	body, err := within(c.Request().Context(), cost, s.config.TimeLimit, completionAdvice, answer)
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, body)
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
