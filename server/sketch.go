package server

import (
	"context"
	"encoding/json"
	"net/http"

	"github.com/labstack/echo/v4"

	"cliquelab/server/internal/sketch"
)

// sketchRequest is the body of every route of docs/sketch-api.md.
type sketchRequest struct {
	sketch.Source
	Edits []sketch.Edit `json:"edits"`
	Nodes []string      `json:"nodes"`
}

func (s *Server) sketchRoutes(e *echo.Echo) {
	e.POST("/api/sketch/edit", s.sketchHandler(func(ctx context.Context, r sketchRequest) (any, error) {
		return sketch.Apply(ctx, r.Source, r.Edits)
	}))
	e.POST("/api/sketch/analyse", s.sketchHandler(func(ctx context.Context, r sketchRequest) (any, error) {
		return sketch.Analyse(ctx, r.Source)
	}))
	e.POST("/api/sketch/inspect", s.sketchHandler(func(ctx context.Context, r sketchRequest) (any, error) {
		return sketch.Inspect(ctx, r.Source, r.Nodes)
	}))
}

func (s *Server) sketchHandler(answer func(context.Context, sketchRequest) (any, error)) echo.HandlerFunc {
	return func(c echo.Context) error {
		data, err := s.jsonBody(c, s.config.MaxVariables)
		if err != nil {
			return err
		}
		var request sketchRequest
		if err := json.Unmarshal(data, &request); err != nil {
			return failure(http.StatusBadRequest, "bad_request", "The body is not the JSON that this route takes: "+err.Error())
		}
		request.Filename, request.MaxVariables = cleanFilename(request.Filename), s.config.MaxVariables
		body, err := within(c.Request().Context(), readingCost(len(data)), s.config.TimeLimit, "Send fewer edits, or edit the text.",
			func(ctx context.Context) (any, error) { return answer(ctx, request) })
		if err != nil {
			return err
		}
		return c.JSON(http.StatusOK, body)
	}
}
