package server

import (
	"net/http"

	"github.com/labstack/echo/v4"

	"cliquelab/server/internal/classroom"
	"cliquelab/server/internal/scorm"
)

func (api classAPI) create(c echo.Context) error {
	plan, err := classBodyUpTo[classroom.Plan](c, planBytes)
	if err != nil {
		return err
	}
	secret, assignment, err := api.class.Create(c.Request().Context(), plan)
	if err != nil {
		return err
	}
	return api.created(c, secret, assignment)
}

func (api classAPI) copyAssignment(c echo.Context, teacher classroom.Teacher) error {
	secret, assignment, err := teacher.Copy(c.Request().Context())
	if err != nil {
		return err
	}
	return api.created(c, secret, assignment)
}

func (api classAPI) created(c echo.Context, secret string, assignment classroom.Assignment) error {
	api.locate(&assignment)
	return c.JSON(http.StatusCreated, echo.Map{"secret": secret, "url": api.base.link("/teach#" + secret), "assignment": assignment})
}

func getPlan(c echo.Context, teacher classroom.Teacher) error {
	plan, err := teacher.Plan(c.Request().Context())
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, plan)
}

func (api classAPI) editPlan(c echo.Context, teacher classroom.Teacher) error {
	plan, err := classBodyUpTo[classroom.Plan](c, planBytes)
	if err != nil {
		return err
	}
	if err := teacher.Edit(c.Request().Context(), plan, c.QueryParam("confirm") == "true"); err != nil {
		return err
	}
	return api.getBoard(c, teacher)
}

func (api classAPI) preview(c echo.Context) error {
	pick, err := classBodyUpTo[classroom.Pick](c, planBytes)
	if err != nil {
		return err
	}
	sample, err := api.class.Sample(c.Request().Context(), pick)
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, sample)
}

// getPackage needs the server's whole address. Without a base URL, the page says under which origin it sees the server.
func (api classAPI) getPackage(c echo.Context, teacher classroom.Teacher) error {
	public := api.base
	if public.origin == "" {
		origin := c.QueryParam("origin")
		if origin == "" {
			origin = "http://" + c.Request().Host
		}
		seen, err := parseBase(origin)
		if err != nil || seen.path != "" {
			return failure(http.StatusBadRequest, "invalid", "The origin must look like https://example.org.")
		}
		public.origin = seen.origin
	}
	a, err := teacher.Assignment(c.Request().Context())
	if err != nil {
		return err
	}
	data, err := scorm.Package(a.Title, a.Code, public.link(courseRoute))
	if err != nil {
		return err
	}
	c.Response().Header().Set(echo.HeaderContentType, "application/zip")
	return download(c, "scorm.zip", data, nil)
}
