package server

import (
	"context"
	"encoding/json"
	"net/http"

	"github.com/labstack/echo/v4"

	"cliquelab/server/internal/queue"
	"cliquelab/server/internal/sketch"
	"cliquelab/solver/format"
)

// sketchRequest is the body of every route of docs/sketch-api.md.
type sketchRequest struct {
	sketch.Source
	Edits  []sketch.Edit  `json:"edits"`
	Nodes  []string       `json:"nodes"`
	Recent []sketch.Drawn `json:"recent"`
	Folded bool           `json:"folded"`
}

func (s *Server) sketchRoutes(e *echo.Echo) {
	e.POST("/api/sketch/edit", s.sketchHandler(func(ctx context.Context, r sketchRequest) (any, error) {
		return sketch.Apply(ctx, r.Source, r.Edits)
	}))
	e.POST("/api/sketch/analyse", s.sketchHandler(func(ctx context.Context, r sketchRequest) (any, error) {
		if r.Folded {
			return sketch.AnalyseFolded(ctx, r.Source)
		}
		return sketch.Analyse(ctx, r.Source, r.Recent...)
	}))
	e.POST("/api/sketch/inspect", s.sketchHandler(func(ctx context.Context, r sketchRequest) (any, error) {
		return sketch.Inspect(ctx, r.Source, r.Nodes)
	}))
}

func (s *Server) sketchHandler(answer func(context.Context, sketchRequest) (any, error)) echo.HandlerFunc {
	return func(c echo.Context) error {
		var request sketchRequest
		return s.answerSketch(c, &request, &request.Source, "Send fewer edits, or edit the text.",
			func(ctx context.Context) (any, error) { return answer(ctx, request) })
	}
}

// answerSketch decodes the body into request, of which src is a part, and sends what answer makes of it.
func (s *Server) answerSketch(c echo.Context, request any, src *sketch.Source, advice string, answer func(context.Context) (any, error)) error {
	data, err := s.sketchBody(c, request, src)
	if err != nil {
		return err
	}
	most := format.Options{MaxVariables: s.config.MaxVariables}
	body, err := asItGrows(data, most, bytesToAnalyse, func(limits format.Options, cost queue.Cost) (any, error) {
		src.MaxVariables = limits.MaxVariables
		return within(c.Request().Context(), cost, s.config.TimeLimit, advice, answer)
	})
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, body)
}

func (s *Server) sketchBody(c echo.Context, request any, src *sketch.Source) ([]byte, error) {
	data, err := s.jsonBody(c, s.config.MaxVariables)
	if err != nil {
		return nil, err
	}
	if err := json.Unmarshal(data, request); err != nil {
		return nil, failure(http.StatusBadRequest, "bad_request", "The body is not the JSON that this route takes: "+err.Error())
	}
	src.Filename = cleanFilename(src.Filename)
	return data, nil
}
