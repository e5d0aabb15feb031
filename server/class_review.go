package server

import (
	"net/http"

	"github.com/labstack/echo/v4"

	"cliquelab/server/internal/classroom"
)

func reviewStudent(c echo.Context, teacher classroom.Teacher) error {
	review, err := teacher.Review(c.Request().Context(), pathNumber(c))
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, review)
}

// steer applies a request's body to one student, and answers with their review.
func steer[Body any](apply func(echo.Context, classroom.Teacher, Body) error) func(echo.Context, classroom.Teacher) error {
	return func(c echo.Context, teacher classroom.Teacher) error {
		body, err := classBody[Body](c)
		if err != nil {
			return err
		}
		if err := apply(c, teacher, body); err != nil {
			return err
		}
		return reviewStudent(c, teacher)
	}
}

func amendStudent(c echo.Context, teacher classroom.Teacher, change classroom.Amendment) error {
	return teacher.Amend(c.Request().Context(), pathNumber(c), change)
}

func mergeStudents(c echo.Context, teacher classroom.Teacher, body struct{ Twin int32 }) error {
	return teacher.Merge(c.Request().Context(), pathNumber(c), int(body.Twin))
}

func resetQuestion(c echo.Context, teacher classroom.Teacher, body struct{ Question int }) error {
	return teacher.Reset(c.Request().Context(), pathNumber(c), body.Question)
}

func (api classAPI) relinkStudent(c echo.Context, teacher classroom.Teacher) error {
	body, err := classBody[struct{ Revoke bool }](c)
	if err != nil {
		return err
	}
	secret, err := teacher.Relink(c.Request().Context(), pathNumber(c), body.Revoke)
	if err != nil {
		return err
	}
	return c.JSON(http.StatusCreated, echo.Map{"secret": secret, "url": api.base.link("/work#" + secret)})
}
