package server

import (
	"context"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"net/http"
	"slices"
	"strconv"

	"github.com/labstack/echo/v4"

	"cliquelab/server/internal/exercise"
	"cliquelab/server/internal/queue"
	"cliquelab/templates"
)

const (
	// Practice shows solutions to anyone, so it takes only short seeds; an assignment's have 64 bits.
	largestPracticeSeed = 999_999
	longestAnswer       = 16 << 10
)

// exerciseRoutes serves practice. It keeps no state: the address names the variant.
func (s *Server) exerciseRoutes(e *echo.Echo) {
	read := []string{http.MethodGet, http.MethodHead}
	const variant = "/exercises/:kind/:level/:seed"
	e.Match(read, "/exercises", func(c echo.Context) error {
		return render(c, http.StatusOK, templates.Exercises(s.page()))
	})
	e.Match(read, "/exercises/:kind/:level", s.drawPractice)
	e.Match(read, variant, s.practicePage)

	e.Match(read, "/api/exercises", func(c echo.Context) error {
		return c.JSON(http.StatusOK, map[string]any{"kinds": exercise.Kinds()})
	})
	e.Match(read, "/api"+variant, withPractice(func(_ echo.Context, v exercise.Variant) (any, error) {
		return map[string]any{"question": v.Question()}, nil
	}))
	e.POST("/api"+variant+"/answer", withPractice(s.gradePractice))
	e.Match(read, "/api"+variant+"/hints/:n", withPractice(practiceHint))
	e.Match(read, "/api"+variant+"/solution", withPractice(func(_ echo.Context, v exercise.Variant) (any, error) {
		return map[string]any{"solution": v.Solution()}, nil
	}))
}

func noPractice(format string, args ...any) error {
	return failure(http.StatusNotFound, "not_found", fmt.Sprintf(format, args...))
}

func practiceKind(c echo.Context) (kind exercise.Kind, level int, err error) {
	kinds := exercise.Kinds()
	at := slices.IndexFunc(kinds, func(k exercise.Kind) bool { return k.Name == c.Param("kind") })
	if at < 0 {
		return kind, 0, noPractice("There is no kind of exercise called %.40q.", c.Param("kind"))
	}
	level, err = strconv.Atoi(c.Param("level"))
	if err != nil || level < 1 || level > exercise.Levels {
		return kind, 0, noPractice("The level must be a whole number from 1 to %d.", exercise.Levels)
	}
	return kinds[at], level, nil
}

func practiceSeed(c echo.Context) (uint64, error) {
	seed, err := strconv.ParseUint(c.Param("seed"), 10, 64)
	if err != nil || seed > largestPracticeSeed {
		return 0, noPractice("The variant must be a whole number from 0 to %d.", largestPracticeSeed)
	}
	return seed, nil
}

// drawPractice sends the browser to a random variant, whose address can then be shared.
func (s *Server) drawPractice(c echo.Context) error {
	kind, level, err := practiceKind(c)
	if err != nil {
		return err
	}
	seed := 1 + rand.IntN(largestPracticeSeed) //nolint:gosec // The seed is public.
	c.Response().Header().Set(echo.HeaderCacheControl, "no-store")
	return c.Redirect(http.StatusFound, fmt.Sprintf("%s/exercises/%s/%d/%d", s.page().Base, kind.Name, level, seed))
}

func practiceAddress(c echo.Context) (kind exercise.Kind, level int, seed uint64, err error) {
	if kind, level, err = practiceKind(c); err == nil {
		seed, err = practiceSeed(c)
	}
	return kind, level, seed, err
}

func (s *Server) practicePage(c echo.Context) error {
	kind, level, seed, err := practiceAddress(c)
	if err != nil {
		return err
	}
	return render(c, http.StatusOK, templates.Practice(s.page(), kind.Title, kind.Name, level, seed))
}

// withPractice makes the variant that the address names, and sends what reply takes from it.
func withPractice(reply func(echo.Context, exercise.Variant) (any, error)) echo.HandlerFunc {
	return func(c echo.Context) error {
		kind, level, seed, err := practiceAddress(c)
		if err != nil {
			return err
		}
		variant, err := queue.Get(c.Request().Context(), queue.Cost{}, func(context.Context) (exercise.Variant, error) {
			return exercise.Generate(kind.Name, level, seed)
		})
		if err != nil {
			return err
		}
		body, err := reply(c, variant)
		if err != nil {
			return err
		}
		return c.JSON(http.StatusOK, body)
	}
}

func (s *Server) gradePractice(c echo.Context, v exercise.Variant) (any, error) {
	var request struct {
		Answer exercise.Answer `json:"answer"`
	}
	body := http.MaxBytesReader(c.Response().Writer, c.Request().Body, longestAnswer)
	if err := json.NewDecoder(body).Decode(&request); err != nil {
		return nil, failure(http.StatusBadRequest, "bad_request", fmt.Sprintf(
			`The body must be {"answer": {FIELD: [TEXT, ...]}}, in at most %d bytes: %v.`, longestAnswer, err))
	}
	return queue.Get(c.Request().Context(), queue.Cost{}, func(ctx context.Context) (any, error) {
		return map[string]any{"verdict": exercise.Grade(ctx, v, request.Answer)}, nil
	})
}

func practiceHint(c echo.Context, v exercise.Variant) (any, error) {
	n, err := strconv.Atoi(c.Param("n"))
	hint, found := v.Hint(n)
	if err != nil || !found {
		return nil, noPractice("This exercise has hints 1 to %d.", v.Question().Hints)
	}
	return map[string]string{"hint": hint}, nil
}
