package server

import (
	_ "embed"
	"net/http"
	"strconv"
	"strings"

	"github.com/labstack/echo/v4"
)

//go:embed openapi.yaml
var openAPI string

// describeAPI serves the description of the routes, with the base URL as its server.
func (s *Server) describeAPI(c echo.Context) error {
	text := openAPI
	if root := s.base.link(""); root != "" {
		text = strings.Replace(text, "servers: [{url: /}]", "servers: [{url: "+strconv.Quote(root)+"}]", 1)
	}
	return c.Blob(http.StatusOK, "application/yaml", []byte(text))
}
