package server

import (
	"context"
	"errors"
	"fmt"
	"net/http"

	"github.com/dustin/go-humanize"
	"github.com/labstack/echo/v4"

	"cliquelab/server/internal/store"
	"cliquelab/solver/format"
	"cliquelab/templates"
)

// apiError is a failure as a client sees it. Line and Column count from 1; 0 means no place.
type apiError struct {
	status  int
	Code    string `json:"code"`
	Message string `json:"message"`
	Line    int    `json:"line"`
	Column  int    `json:"column"`
	// Choices are the values that would settle the request.
	Choices []string `json:"choices,omitempty"`
}

func (e *apiError) Error() string { return e.Message }

func failure(status int, code, message string) *apiError {
	return &apiError{status: status, Code: code, Message: message}
}

var (
	errNoInstance = failure(http.StatusNotFound, "not_found", "No problem is stored under this link. Check that it was copied whole, and that it came from this server.")
	errNoRoute    = failure(http.StatusNotFound, "not_found", "There is nothing at this address.")
	errMethod     = failure(http.StatusMethodNotAllowed, "method_not_allowed", "This address does not take that method.")
	errStopping   = failure(http.StatusServiceUnavailable, "unavailable", "The server is stopping. Try again in a moment.")
	errFull       = failure(http.StatusInsufficientStorage, "storage_full", "This server's storage is full, so nothing new can be saved. Solving and existing links still work. Please tell whoever runs the server.")
	errInternal   = failure(http.StatusInternalServerError, "internal", "The server failed on this request. The cause is in its log.")
)

func (s *Server) errTooLarge() error {
	return failure(http.StatusRequestEntityTooLarge, "too_large", fmt.Sprintf(
		"The file is larger than this server's limit of %s. The command \"cliquelab solve\" takes larger files.",
		humanize.IBytes(uint64(s.config.MaxBytes))))
}

// explain words err for the client. A fault of the server's own is logged and not shown.
func (s *Server) explain(r *http.Request, err error) *apiError {
	if known, ok := errors.AsType[*apiError](err); ok {
		return known
	}
	if bad, ok := errors.AsType[*format.Error](err); ok {
		return &apiError{http.StatusBadRequest, bad.Code, bad.Message, bad.Line, bad.Column, bad.Choices}
	}
	switch {
	case errors.Is(err, store.ErrNotFound):
		return errNoInstance
	case errors.Is(err, store.ErrFull):
		s.config.Logger.Warn("the storage is full", "route", r.Pattern, "error", err)
		return errFull
	case errors.Is(err, echo.ErrNotFound):
		return errNoRoute
	case errors.Is(err, echo.ErrMethodNotAllowed):
		return errMethod
	case errors.Is(err, context.Canceled):
		// Either the server is stopping, or the client has left and reads no answer.
		return errStopping
	}
	s.config.Logger.Error("request failed", "method", r.Method, "route", r.Pattern, "error", err)
	return errInternal
}

// answerError gives a program JSON and a person a page. If that fails, the client has left.
func (s *Server) answerError(err error, c echo.Context) {
	if c.Response().Committed {
		return
	}
	e := s.explain(c.Request(), err)
	if !isPage(c.Request()) {
		_ = c.JSON(e.status, map[string]*apiError{"error": e})
		return
	}
	_ = render(c, e.status, templates.Error(s.page(), e.status, e.Message))
}
