package server

import (
	"errors"
	"fmt"
	"net/http"
	"net/url"

	"github.com/labstack/echo/v4"
	qr "github.com/piglig/go-qr"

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
// The code is black on white, with the quiet zone of four modules that scanners need.
func getQR(c echo.Context) error {
	text := c.QueryParam("url")
	address, err := url.Parse(text)
	if err != nil || len(text) > longestQR || address.Host == "" || (address.Scheme != "http" && address.Scheme != "https") {
		return failure(http.StatusBadRequest, "bad_request", fmt.Sprintf("The parameter url must be an http or https address of at most %d bytes.", longestQR))
	}
	code, err := qr.EncodeText(text, qr.Medium)
	if err != nil {
		return err
	}
	const module = 16
	image, err := code.ToSVGBytes(qr.NewQrCodeImgConfig(module, 4*module, qr.WithOptimalSVG()))
	if err != nil {
		return err
	}
	c.Response().Header().Set(echo.HeaderCacheControl, "public, max-age=86400")
	return c.Blob(http.StatusOK, "image/svg+xml", image)
}
