package server

import (
	"cmp"
	"context"
	"net/http"

	"github.com/labstack/echo/v4"

	"cliquelab/server/internal/filename"
	"cliquelab/server/internal/queue"
	"cliquelab/server/internal/store"
	"cliquelab/solver"
	"cliquelab/solver/format"
)

// source is a file as the editor holds it.
type source struct {
	Filename string `json:"filename"`
	Format   string `json:"format"`
	Text     string `json:"text"`
	Problem  string `json:"problem,omitempty"`
	Maximize bool   `json:"maximize,omitempty"`
}

// sourceOf takes the instance's decoded text, to which a name in ".gz" no longer applies.
func sourceOf(instance store.Instance, text []byte) source {
	return source{filename.Unpacked(instance.Filename), instance.Format, string(text), instance.Problem, instance.Maximize}
}

// warned adds the reader's warnings to an answer.
type warned struct {
	Warnings []format.Warning `json:"warnings,omitempty"`
}

func (s *Server) putInstance(c echo.Context) error {
	instance, document, err := s.upload(c)
	if err != nil {
		return err
	}
	id, created, err := s.store.Put(c.Request().Context(), instance)
	if err != nil {
		return err
	}
	return c.JSON(putStatus(c, created, s.base.link("/api/instances/"+id)), struct {
		ID  string `json:"id"`
		URL string `json:"url"`
		warned
	}{id, s.base.link("/i/" + id), warned{document.Warnings}})
}

// putStatus is 201, with a Location, for content that is new, and otherwise 200.
func putStatus(c echo.Context, created bool, location string) int {
	if !created {
		return http.StatusOK
	}
	c.Response().Header().Set(echo.HeaderLocation, location)
	return http.StatusCreated
}

func (s *Server) getInstance(c echo.Context) error {
	instance, err := s.stored(c)
	if err != nil {
		return err
	}
	return download(c, instance.Filename, instance.Data, nil)
}

func (s *Server) getSource(c echo.Context) error {
	instance, err := s.stored(c)
	if err != nil {
		return err
	}
	return s.sendSource(c, instance)
}

func (s *Server) sendSource(c echo.Context, instance store.Instance) error {
	cost := readingCost(len(instance.Data))
	if isGzipped(instance.Data) {
		cost.Memory += 2 * s.config.MaxBytes // The text, unpacked and decoded.
	}
	text, err := queue.Get(c.Request().Context(), cost, func(context.Context) ([]byte, error) {
		return format.Text(instance.Data)
	})
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, sourceOf(instance, text))
}

func (s *Server) solveBody(c echo.Context) error {
	to := cmp.Or(c.QueryParam("to"), "json")
	if to != "json" && to != "csv" {
		return failure(http.StatusBadRequest, "bad_request", `"to" must be json or csv.`)
	}
	name, t, err := s.uploadTask(c)
	if err != nil {
		return err
	}
	result, err := s.result(c.Request().Context(), t)
	if err != nil {
		return err
	}
	if to == "csv" {
		return downloadCSV(c, name, result, t.document.Warnings)
	}
	return c.JSON(http.StatusOK, struct {
		*solver.Result
		warned
	}{result, warned{t.document.Warnings}})
}

func (s *Server) stored(c echo.Context) (store.Instance, error) {
	return s.store.Get(c.Request().Context(), c.Param("id"))
}
