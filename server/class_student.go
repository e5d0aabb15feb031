package server

import (
	"net/http"
	"net/netip"

	"github.com/labstack/echo/v4"

	"cliquelab/server/internal/classroom"
	"cliquelab/server/internal/exercise"
)

// peerAddress is the client's address, as far as trusted proxies vouch for it.
func peerAddress(c echo.Context) netip.Addr { return parseHop(c.RealIP()) }

func (api classAPI) lookup(c echo.Context) error {
	body, err := classBody[struct{ Code, StudentID string }](c)
	if err != nil {
		return err
	}
	preview, err := api.class.Lookup(c.Request().Context(), peerAddress(c), body.Code, body.StudentID)
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, preview)
}

func (api classAPI) join(c echo.Context) error {
	ctx := c.Request().Context()
	body, err := classBody[classroom.Joining](c)
	if err != nil {
		return err
	}
	secret, err := api.class.Join(ctx, peerAddress(c), body)
	if err != nil {
		return err
	}
	student, err := api.class.Student(ctx, secret)
	if err != nil {
		return err
	}
	work, err := student.Work(ctx)
	if err != nil {
		return err
	}
	return c.JSON(http.StatusCreated, echo.Map{"secret": secret, "url": api.base.link("/work#" + secret), "work": work})
}

func getWork(c echo.Context, student classroom.Student) error {
	work, err := student.Work(c.Request().Context())
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, work)
}

func placeOf(c echo.Context, edition string) classroom.Place {
	return classroom.Place{Number: pathNumber(c), Edition: edition}
}

func submitAnswer(c echo.Context, student classroom.Student) error {
	body, err := classBody[struct {
		Key     string          `json:"key"`
		Answer  exercise.Answer `json:"answer"`
		Edition string          `json:"edition"`
		Partial bool            `json:"partial"`
	}](c)
	if err != nil {
		return err
	}
	graded, err := student.Submit(c.Request().Context(), placeOf(c, body.Edition), body.Key, body.Answer, body.Partial)
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, graded)
}

func openHint(c echo.Context, student classroom.Student) error {
	body, err := classBody[struct {
		Hint    int
		Edition string
	}](c)
	if err != nil {
		return err
	}
	task, err := student.Hint(c.Request().Context(), placeOf(c, body.Edition), body.Hint)
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, task)
}

func openSolution(c echo.Context, student classroom.Student) error {
	body, err := classBody[struct {
		GiveUp  bool
		Edition string
	}](c)
	if err != nil {
		return err
	}
	solution, task, err := student.Solution(c.Request().Context(), placeOf(c, body.Edition), body.GiveUp)
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, echo.Map{"solution": solution, "task": task})
}
