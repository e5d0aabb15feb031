package server

import (
	"errors"
	"fmt"
	"image"
	"image/color"
	"net/http"
	"net/url"

	"github.com/boombuler/barcode/qr"
	"github.com/labstack/echo/v4"

	"cliquelab/server/internal/linkstate"
	"cliquelab/server/internal/store"
)

// longestQR bounds the address in a QR code; a denser code cannot be scanned across a room.
const longestQR = 512

var errNoState = failure(http.StatusNotFound, "not_found", "No drawing or step is stored under this link. Check that it was copied whole.")

func (s *Server) shareRoutes(e *echo.Echo) {
	read := []string{http.MethodGet, http.MethodHead}
	e.POST("/api/states", s.putState)
	e.Match(read, "/api/states/:id", s.getState)
	e.Match(read, "/api/qr", getQR)
}

func (s *Server) putState(c echo.Context) error {
	data, err := s.jsonBody(c, valuesPerVariable*s.config.MaxVariables)
	if err != nil {
		return err
	}
	state, err := linkstate.Canonical(data)
	if err != nil {
		return failure(http.StatusBadRequest, "invalid", fmt.Sprintf("The link state is refused: %v.", err))
	}
	id, created, err := s.store.PutState(c.Request().Context(), state)
	if err != nil {
		return err
	}
	return c.JSON(putStatus(c, created, s.base.link("/api/states/"+id)), map[string]string{"id": id})
}

func (s *Server) getState(c echo.Context) error {
	state, err := s.store.GetState(c.Request().Context(), c.Param("id"))
	if errors.Is(err, store.ErrNotFound) {
		return errNoState
	}
	if err != nil {
		return err
	}
	return c.JSONBlob(http.StatusOK, state)
}

// getQR draws the address it is given, since the server need not know its public name.
func getQR(c echo.Context) error {
	text := c.QueryParam("url")
	address, err := url.Parse(text)
	if err != nil || len(text) > longestQR || address.Host == "" || (address.Scheme != "http" && address.Scheme != "https") {
		return failure(http.StatusBadRequest, "bad_request", fmt.Sprintf("The parameter url must be an http or https address of at most %d bytes.", longestQR))
	}
	code, err := qr.Encode(text, qr.M, qr.Unicode)
	if err != nil {
		return err
	}
	c.Response().Header().Set(echo.HeaderCacheControl, "public, max-age=86400")
	return c.Blob(http.StatusOK, "image/svg+xml", drawQR(code))
}

// drawQR draws a module for each pixel: black on white, with the quiet zone that scanners need.
func drawQR(code image.Image) []byte {
	const module, quiet = 16, 4
	size := code.Bounds().Dx()
	svg := fmt.Appendf(nil, `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 %[1]d %[1]d" shape-rendering="crispEdges">`+
		`<rect width="%[1]d" height="%[1]d" fill="#fff"/><path fill="#000" d="`, (size+2*quiet)*module)
	for y := range size {
		for x := range size {
			if color.GrayModel.Convert(code.At(x, y)) == (color.Gray{}) {
				svg = fmt.Appendf(svg, "M%d %dh%[3]dv%[3]dh-%[3]dz", (x+quiet)*module, (y+quiet)*module, module)
			}
		}
	}
	return append(svg, `"/></svg>`...)
}
