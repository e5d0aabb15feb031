package server

import (
	"cmp"
	"errors"
	"io"
	"mime"
	"net/http"
	"strings"
	"unicode"

	"github.com/labstack/echo/v4"

	"cliquelab/server/internal/store"
	"cliquelab/solver/format"
)

// source is a file as the editor holds it.
type source struct {
	Filename string `json:"filename"`
	Format   string `json:"format"`
	Text     string `json:"text"`
}

func (s *Server) putInstance(c echo.Context) error {
	instance, _, err := s.upload(c)
	if err != nil {
		return err
	}
	id, created, err := s.store.Put(c.Request().Context(), instance)
	if err != nil {
		return err
	}
	return c.JSON(putStatus(c, created, "/api/instances/"+id), map[string]string{"id": id, "url": "/i/" + id})
}

// putStatus is 201, with a Location, for content that is new, and otherwise 200.
func putStatus(c echo.Context, created bool, location string) int {
	if !created {
		return http.StatusOK
	}
	c.Response().Header().Set(echo.HeaderLocation, location)
	return http.StatusCreated
}

// getInstance sends a user's bytes as a sandboxed plain-text download, which no browser runs.
func (s *Server) getInstance(c echo.Context) error {
	instance, err := s.stored(c)
	if err != nil {
		return err
	}
	header := c.Response().Header()
	header.Set(echo.HeaderContentDisposition, mime.FormatMediaType("attachment", map[string]string{"filename": instance.Filename}))
	header.Set(echo.HeaderContentSecurityPolicy, "default-src 'none'; sandbox")
	return c.Blob(http.StatusOK, echo.MIMETextPlain, instance.Data)
}

func (s *Server) getSource(c echo.Context) error {
	instance, err := s.stored(c)
	if err != nil {
		return err
	}
	text, err := editorText(instance.Data)
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, source{instance.Filename, instance.Format, text})
}

func (s *Server) solveBody(c echo.Context) error {
	_, document, err := s.upload(c)
	if err != nil {
		return err
	}
	result, err := s.run(c.Request().Context(), document.Problem, nil)
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, result)
}

func (s *Server) stored(c echo.Context) (store.Instance, error) {
	return s.store.Get(c.Request().Context(), c.Param("id"))
}

// upload reads the request's body as a problem, and settles its format and file name.
func (s *Server) upload(c echo.Context) (store.Instance, *format.Document, error) {
	data, err := s.body(c)
	if err != nil {
		return store.Instance{}, nil, err
	}
	instance := store.Instance{Filename: cleanFilename(c.QueryParam("filename")), Format: c.QueryParam("format"), Data: data}
	document, err := read(instance)
	if err != nil {
		return store.Instance{}, nil, err
	}
	instance.Format = document.Format
	instance.Filename = cmp.Or(instance.Filename, "problem."+document.Format)
	return instance, document, nil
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
		return nil, failure(http.StatusBadRequest, "bad_request", "The upload broke off before its end.")
	}
	return data, nil
}

func read(instance store.Instance) (*format.Document, error) {
	return format.Read(instance.Data, format.Options{Filename: instance.Filename, Format: instance.Format})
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
