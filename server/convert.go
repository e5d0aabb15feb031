package server

import (
	"context"
	"encoding/json"
	"errors"
	"net/http"
	"slices"
	"strings"

	"github.com/labstack/echo/v4"

	"cliquelab/server/internal/filename"
	"cliquelab/server/internal/graphfile"
	"cliquelab/server/internal/queue"
	"cliquelab/solver"
	"cliquelab/solver/format"
)

// exportGrowth bounds an export as a multiple of MaxBytes: a relaxation can be far larger than its problem.
const exportGrowth = 8

func (s *Server) convertRoutes(e *echo.Echo) {
	e.GET("/api/formats", func(c echo.Context) error {
		return c.JSON(http.StatusOK, map[string][]format.Info{"formats": format.Formats()})
	})
	e.POST("/api/convert", s.convert)
	e.POST("/api/text", s.decodeText)
	e.POST("/api/solution", s.tabulate)
	e.POST("/api/sketch/graph", s.sketchGraph)
}

func (s *Server) convert(c echo.Context) error {
	formats := slices.DeleteFunc(format.Formats(), func(f format.Info) bool { return !f.Writes })
	to := slices.IndexFunc(formats, func(f format.Info) bool { return strings.EqualFold(f.Name, c.QueryParam("to")) })
	if to < 0 {
		refusal := failure(http.StatusBadRequest, format.CodeUnknownFormat, "")
		for _, f := range formats {
			refusal.Choices = append(refusal.Choices, f.Name)
		}
		refusal.Message = `"to" must be one of ` + strings.Join(refusal.Choices, ", ") + "."
		return refusal
	}
	instance, err := s.received(c)
	if err != nil {
		return err
	}
	ctx, file := c.Request().Context(), boundedFile{limit: exportGrowth * s.config.MaxBytes}
	document, err := asItGrows(instance.Data, s.readOptions(instance), bytesToAnalyse, func(limits format.Options, cost queue.Cost) (*format.Document, error) {
		cost.Growth += 2 * file.limit
		return queue.Get(ctx, cost, func(ctx context.Context) (*format.Document, error) {
			document, err := graphfile.Read(instance.Data, limits)
			if err != nil {
				return nil, err
			}
			document.Warnings = append(document.Warnings, format.WriteWarnings(document.Problem, formats[to].Name)...)
			file.data, file.cancelled = nil, ctx.Err
			return document, format.Write(&file, document.Problem, formats[to].Name)
		})
	})
	if err != nil {
		return err
	}
	return download(c, filename.WithEnding(nameOf(instance, document), formats[to].Extension), file.data, document.Warnings)
}

// boundedFile gathers an answer, so that a failure can still be told as one.
type boundedFile struct {
	data      []byte
	limit     int64
	cancelled func() error
}

func (f *boundedFile) Write(p []byte) (int, error) {
	if int64(len(f.data)+len(p)) > f.limit {
		return 0, failure(http.StatusRequestEntityTooLarge, "too_large", `The export is larger than this server sends. Use the command "cliquelab convert".`)
	}
	f.data = append(f.data, p...)
	return len(p), f.cancelled()
}

// decodeText unpacks and decodes a file for an editor, where a fault in its content can be mended.
func (s *Server) decodeText(c echo.Context) error {
	instance, err := s.received(c)
	if err != nil {
		return err
	}
	// Read holds a compressed file to this server's limit, which Text does not know.
	_, err = s.read(c.Request().Context(), instance)
	if bad, ok := errors.AsType[*format.Error](err); err != nil && (!ok || bad.Code == format.CodeTooLarge) {
		return err
	}
	return s.sendSource(c, instance)
}

// tabulate turns a result that the client already has into CSV, without solving again.
func (s *Server) tabulate(c echo.Context) error {
	data, err := s.jsonBody(c, valuesPerVariable*s.config.MaxVariables)
	if err != nil {
		return err
	}
	var result solver.Result
	err = queue.Do(c.Request().Context(), readingCost(len(data)), func(context.Context) error {
		if json.Unmarshal(data, &result) != nil || result.Status == "" {
			return failure(http.StatusBadRequest, "bad_request", "The body must be the JSON result of a solve.")
		}
		return nil
	})
	if err != nil {
		return err
	}
	return downloadCSV(c, cleanFilename(c.QueryParam("filename")), &result, nil)
}

func (s *Server) sketchGraph(c echo.Context) error {
	instance, err := s.received(c)
	if err != nil {
		return err
	}
	drawn, err := asItGrows(instance.Data, s.readOptions(instance), bytesToRead, func(limits format.Options, cost queue.Cost) (any, error) {
		return queue.Get(c.Request().Context(), cost, func(context.Context) (any, error) { return graphfile.Sketch(instance.Data, limits) })
	})
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, drawn)
}
