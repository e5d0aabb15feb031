package server

import (
	"cmp"
	"context"
	"errors"
	"io"
	"net/http"
	"strings"
	"unicode"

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

// received is the request's body, with what its query says of it.
func (s *Server) received(c echo.Context) (store.Instance, error) {
	maximize, err := querySwitch(c.QueryParams(), "maximize")
	if err != nil {
		return store.Instance{}, err
	}
	data, err := s.body(c)
	return store.Instance{
		Filename: cleanFilename(c.QueryParam("filename")), Format: c.QueryParam("format"), Data: data,
		Problem: strings.ToLower(c.QueryParam("problem")), Maximize: maximize,
	}, err
}

// upload reads the request's body as a problem, and settles its format and file name.
func (s *Server) upload(c echo.Context) (store.Instance, *format.Document, error) {
	instance, err := s.received(c)
	if err != nil {
		return store.Instance{}, nil, err
	}
	document, err := s.read(c.Request().Context(), instance)
	if err != nil {
		return store.Instance{}, nil, err
	}
	instance.Format = document.Format
	instance.Filename = nameOf(instance, document)
	return instance, document, nil
}

// uploadTask reads the request's body as a problem to solve, and settles its file name.
func (s *Server) uploadTask(c echo.Context) (string, task, error) {
	options, err := s.solveOptions(c.QueryParams())
	if err != nil {
		return "", task{}, err
	}
	instance, err := s.received(c)
	if err != nil {
		return "", task{}, err
	}
	t, err := s.prepareInstance(c.Request().Context(), instance, options)
	if err != nil {
		return "", task{}, err
	}
	return nameOf(instance, t.document), t, nil
}

func nameOf(instance store.Instance, document *format.Document) string {
	return cmp.Or(instance.Filename, "problem."+document.Format)
}

func (s *Server) body(c echo.Context) ([]byte, error) {
	r := c.Request()
	if strings.HasPrefix(r.Header.Get(echo.HeaderContentType), echo.MIMEMultipartForm) {
		return nil, failure(http.StatusUnsupportedMediaType, "bad_request", "Send the file itself as the body, not a form: curl --data-binary @FILE.")
	}
	if r.ContentLength > s.config.MaxBytes {
		return nil, s.errTooLarge()
	}
	data, err := io.ReadAll(http.MaxBytesReader(c.Response().Writer, r.Body, s.config.MaxBytes))
	if _, ok := errors.AsType[*http.MaxBytesError](err); ok {
		return nil, s.errTooLarge()
	}
	if err != nil {
		return nil, uploadError(err)
	}
	return data, nil
}

// cleanFilename drops folders and invisible characters. Of a long name it keeps the end, which
// tells the format.
func cleanFilename(name string) string {
	const longest = 120
	var kept []rune
	for _, r := range name[strings.LastIndexAny(name, `/\`)+1:] {
		if unicode.IsGraphic(r) {
			kept = append(kept, r)
		}
	}
	return strings.TrimSpace(string(kept[max(0, len(kept)-longest):]))
}
