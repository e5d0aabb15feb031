package server

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"time"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"cliquelab/server/internal/classroom"
	"cliquelab/server/internal/exercise"
	"cliquelab/solver/format"
	"cliquelab/templates"
)

// classBytes bounds the body of a classroom request, and planBytes one with problems or a roster.
const classBytes, planBytes = 16 << 10, 256 << 10

// classAPI serves the routes of docs/classroom-api.md.
type classAPI struct {
	*Server
	class *classroom.Service
}

func (s *Server) classRoutes(e *echo.Echo) {
	api := classAPI{s, classroom.New(s.store, s.storedProblem)}
	route := func(method, path string, handler echo.HandlerFunc) {
		e.Add(method, "/api/class"+path, handler, private, answerRefusals)
	}
	route(http.MethodPost, "/assignments", api.create)
	route(http.MethodGet, "/assignment", as(api.class.Teacher, api.getBoard))
	route(http.MethodPatch, "/assignment", as(api.class.Teacher, api.changeAssignment))
	route(http.MethodDelete, "/assignment", as(api.class.Teacher, deleteAssignment))
	route(http.MethodDelete, "/assignment/students/:number", as(api.class.Teacher, removeStudent))
	route(http.MethodGet, "/assignment/students/:number", as(api.class.Teacher, reviewStudent))
	route(http.MethodPatch, "/assignment/students/:number", as(api.class.Teacher, steer(amendStudent)))
	route(http.MethodPost, "/assignment/students/:number/merge", as(api.class.Teacher, steer(mergeStudents)))
	route(http.MethodPost, "/assignment/students/:number/reset", as(api.class.Teacher, steer(resetQuestion)))
	route(http.MethodPost, "/assignment/students/:number/link", as(api.class.Teacher, api.relinkStudent))
	route(http.MethodGet, "/assignment/plan", as(api.class.Teacher, getPlan))
	route(http.MethodPut, "/assignment/plan", as(api.class.Teacher, api.editPlan))
	route(http.MethodPost, "/assignment/copy", as(api.class.Teacher, api.copyAssignment))
	route(http.MethodGet, "/assignment/scorm.zip", as(api.class.Teacher, api.getPackage))
	route(http.MethodPost, "/preview", api.preview)
	route(http.MethodGet, "/assignment/worksheet", as(api.class.Teacher, api.getWorksheet))
	for _, name := range classroom.Tables() {
		route(http.MethodGet, "/assignment/"+name, as(api.class.Teacher, getTable(name)))
	}
	route(http.MethodPost, "/qr", privateQR)

	route(http.MethodPost, "/lookup", api.lookup)
	route(http.MethodPost, "/join", api.join)
	route(http.MethodGet, "/work", as(api.class.Student, getWork))
	route(http.MethodPost, "/work/:number/answer", as(api.class.Student, submitAnswer))
	route(http.MethodPost, "/work/:number/hint", as(api.class.Student, openHint))
	route(http.MethodPost, "/work/:number/solution", as(api.class.Student, openSolution))

	e.GET("/ws/class", api.streamBoard)

	for path, page := range map[string]func(templates.Page) templ.Component{
		"/join": templates.Student, "/work": templates.Student, courseRoute: templates.Course,
		"/teach": templates.Teacher, "/teach/worksheet": templates.Worksheet,
	} {
		e.Match([]string{http.MethodGet, http.MethodHead}, path, func(c echo.Context) error {
			return render(c, http.StatusOK, page(s.page()))
		}, private)
	}
}

// storedProblem gives an instance as algebra: as it was written if it has parameters, and else without its name, which may tell the answer.
func (s *Server) storedProblem(ctx context.Context, id string) (string, error) {
	instance, err := s.store.Get(ctx, id)
	if err != nil {
		return "", err
	}
	document, err := s.read(ctx, instance)
	if err != nil {
		return "", err
	}
	if len(document.Parameters) > 0 {
		text, err := format.Text(instance.Data)
		return string(text), err
	}
	return exercise.ModelText(*document.Problem.Model())
}

// private keeps an answer out of caches, referrers and search engines.
func private(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		c.Response().Before(func() {
			header := c.Response().Header()
			header.Set(echo.HeaderCacheControl, "no-store")
			header.Set(echo.HeaderReferrerPolicy, "no-referrer")
			header.Set("X-Robots-Tag", "noindex")
		})
		return next(c)
	}
}

// as runs a handler for the teacher or student whose secret is in the Authorization header.
func as[Role any](identify func(context.Context, string) (Role, error), handle func(echo.Context, Role) error) echo.HandlerFunc {
	return func(c echo.Context) error {
		scheme, secret, _ := strings.Cut(c.Request().Header.Get(echo.HeaderAuthorization), " ")
		if !strings.EqualFold(scheme, "Bearer") {
			return classroom.ErrBadSecret
		}
		role, err := identify(c.Request().Context(), secret)
		if err != nil {
			return err
		}
		return handle(c, role)
	}
}

func answerRefusals(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		err := next(c)
		refusal, ok := errors.AsType[*classroom.Refusal](err)
		if !ok {
			return err
		}
		switch header := c.Response().Header(); refusal.Reason {
		case classroom.BadSecret:
			header.Set(echo.HeaderWWWAuthenticate, "Bearer")
		case classroom.TooManyCodes:
			header.Set(echo.HeaderRetryAfter, fmt.Sprint(classroom.WrongCodeEvery.Seconds()))
		}
		return refusalError(refusal)
	}
}

func refusalError(refusal *classroom.Refusal) *apiError {
	status := http.StatusConflict
	switch refusal.Reason {
	case classroom.Invalid:
		status = http.StatusBadRequest
	case classroom.BadSecret:
		status = http.StatusUnauthorized
	case classroom.NoSuchCode, classroom.NotFound:
		status = http.StatusNotFound
	case classroom.TooManyCodes:
		status = http.StatusTooManyRequests
	}
	return failure(status, string(refusal.Reason), refusal.Message)
}

// classBody reads one JSON object, or none. A misspelt field is an error, not a default.
func classBody[T any](c echo.Context) (T, error) { return classBodyUpTo[T](c, classBytes) }

func classBodyUpTo[T any](c echo.Context, most int64) (body T, err error) {
	data, err := io.ReadAll(http.MaxBytesReader(c.Response().Writer, c.Request().Body, most))
	if _, ok := errors.AsType[*http.MaxBytesError](err); ok {
		return body, failure(http.StatusRequestEntityTooLarge, "too_large", fmt.Sprintf("The request is larger than %d bytes.", most))
	} else if err != nil {
		return body, uploadError(err)
	}
	if err := limitValues("request", data, classBytes); err != nil {
		return body, err
	}
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	if err = decoder.Decode(&body); err == nil {
		if _, err = decoder.Token(); err == nil {
			err = errors.New("more follows the first value")
		}
	}
	if errors.Is(err, io.EOF) {
		return body, nil
	}
	message := fmt.Sprintf("The request is not the JSON that this address takes: %s.", strings.TrimPrefix(err.Error(), "json: "))
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok && wrong.Field != "" {
		message = fmt.Sprintf("The field %q cannot hold this %s.", wrong.Field, wrong.Value)
	} else if _, ok := errors.AsType[*time.ParseError](err); ok {
		message = "A closing time or an expiry must look like 2030-01-31T12:00:00Z."
	}
	return body, failure(http.StatusBadRequest, "invalid", message)
}

// pathNumber is 0, which no question or student has, for anything but a small number.
func pathNumber(c echo.Context) int {
	number, err := strconv.ParseInt(c.Param("number"), 10, 32)
	if err != nil {
		return 0
	}
	return int(number)
}

// privateQR is getQR for an address in the body, where no proxy logs it.
func privateQR(c echo.Context) error {
	body, err := classBody[struct{ URL string }](c)
	if err != nil {
		return err
	}
	request := c.Request().Clone(c.Request().Context())
	request.URL.RawQuery = url.Values{"url": {body.URL}}.Encode()
	return getQR(c.Echo().NewContext(request, c.Response()))
}
