package server

import (
	"bytes"
	"context"
	"net/http"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"cliquelab/templates"
)

func (s *Server) page() templates.Page {
	return templates.Page{Origin: s.base.origin, Base: s.base.path, Assets: s.assets.version}
}

func (s *Server) home(c echo.Context) error {
	return render(c, http.StatusOK, templates.Workbench(s.page()))
}

func (s *Server) instancePage(embed bool) echo.HandlerFunc {
	return func(c echo.Context) error {
		if _, err := s.stored(c); err != nil {
			return err
		}
		page := s.page()
		page.ID, page.Embed = c.Param("id"), embed
		return render(c, http.StatusOK, templates.Workbench(page))
	}
}

// render sends a page whole or not at all. It names the current assets, so it is never cached.
func render(c echo.Context, status int, page templ.Component) error {
	var html bytes.Buffer
	// An error page is rendered after its request's work has been cancelled.
	if err := page.Render(context.WithoutCancel(c.Request().Context()), &html); err != nil {
		return err
	}
	c.Response().Header().Set(echo.HeaderCacheControl, "no-cache")
	return c.HTMLBlob(status, html.Bytes())
}
