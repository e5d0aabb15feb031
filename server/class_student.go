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
	body, err := classBody[struct{ Code string }](c)
	if err != nil {
		return err
	}
	preview, err := api.class.Lookup(c.Request().Context(), peerAddress(c), body.Code)
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, preview)
}

func (api classAPI) join(c echo.Context) error {
	ctx := c.Request().Context()
	body, err := classBody[struct{ Code, Name, Key string }](c)
	if err != nil {
		return err
	}
	secret, err := api.class.Join(ctx, peerAddress(c), body.Code, body.Name, body.Key)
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

func submitAnswer(c echo.Context, student classroom.Student) error {
	body, err := classBody[struct {
		Key    string          `json:"key"`
		Answer exercise.Answer `json:"answer"`
	}](c)
	if err != nil {
		return err
	}
	graded, err := student.Submit(c.Request().Context(), pathNumber(c), body.Key, body.Answer)
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, graded)
}

func openHint(c echo.Context, student classroom.Student) error {
	body, err := classBody[struct{ Hint int }](c)
	if err != nil {
		return err
	}
	task, err := student.Hint(c.Request().Context(), pathNumber(c), body.Hint)
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, task)
}

func openSolution(c echo.Context, student classroom.Student) error {
	body, err := classBody[struct{ GiveUp bool }](c)
	if err != nil {
		return err
	}
	solution, task, err := student.Solution(c.Request().Context(), pathNumber(c), body.GiveUp)
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, echo.Map{"solution": solution, "task": task})
}
