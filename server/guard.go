package server

import (
	"cmp"
	"context"
	"fmt"
	"log/slog"
	"net/http"
	"runtime/debug"
	"strings"
	"time"

	"github.com/labstack/echo/v4"

	"cliquelab/server/internal/ratelimit"
)

const (
	// contentPolicy allows data: images for QR codes and for drawing a figure as a PNG.
	contentPolicy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; font-src 'self'; " +
		"connect-src 'self'; form-action 'self'; base-uri 'none'"
	embedRoute = "/embed/:id"
	// courseRoute is the student's view for a SCORM package. It opens only the work whose secret its parent sends.
	courseRoute = "/course"
)

// isFramable tells the pages that another site may show in a frame.
func isFramable(c echo.Context) bool { return c.Path() == embedRoute || c.Path() == courseRoute }

// protect puts every request through the checks of docs/hosting/security.md, outermost first.
func (s *Server) protect(e *echo.Echo) {
	e.IPExtractor = func(r *http.Request) string { return s.clientAddress(r).String() }
	e.Pre(s.base.strip)
	e.Use(s.logRequest, secureHeaders, s.checkOrigin, s.limitRate, s.limitSockets, s.pace, s.guard)
}

// guard ties a request to the server's lifetime, and turns its panic into an error.
func (s *Server) guard(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) (err error) {
		// Only Close makes this fail, and it may wait long for the requests before.
		if !s.open.TryRLock() {
			return errStopping
		}
		defer s.open.RUnlock()
		if s.lifetime.Err() != nil {
			return errStopping
		}
		ctx, cancel := context.WithCancel(c.Request().Context())
		defer cancel()
		defer context.AfterFunc(s.lifetime, cancel)()
		c.SetRequest(c.Request().WithContext(ctx))
		defer recoverInto(&err)
		return next(c)
	}
}

func recoverInto(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
	}
}

func secureHeaders(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		header := c.Response().Header()
		header.Set(echo.HeaderXContentTypeOptions, "nosniff")
		header.Set(echo.HeaderReferrerPolicy, "same-origin")
		header.Set("Permissions-Policy", "camera=(), microphone=(), geolocation=()")
		header.Set(echo.HeaderContentSecurityPolicy, contentPolicy)
		if !isFramable(c) {
			header.Set(echo.HeaderContentSecurityPolicy, contentPolicy+"; frame-ancestors 'none'")
			header.Set(echo.HeaderXFrameOptions, "DENY")
		}
		return next(c)
	}
}

// logRequest names the route and never the address asked for, whose path or query may be a private link.
func (s *Server) logRequest(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		start, route := time.Now(), cmp.Or(c.Path(), "unknown")
		c.Request().Pattern = route
		err := next(c)
		if err != nil {
			c.Error(err)
		}
		status, level := c.Response().Status, slog.LevelInfo
		if isSocket(c) && !c.Response().Committed {
			status = http.StatusSwitchingProtocols
		}
		// A runaway client must not fill the disk with its refusals.
		if isFree(c) || status == http.StatusTooManyRequests && s.rates.Take(ratelimit.Allowance{Key: "log", Rate: 1}) > 0 {
			level = slog.LevelDebug
		}
		s.config.Logger.LogAttrs(c.Request().Context(), level, "request",
			slog.String("method", fmt.Sprintf("%.16s", c.Request().Method)), slog.String("route", route), slog.Int("status", status),
			slog.Int64("bytes", c.Response().Size), slog.Float64("seconds", float64(time.Since(start).Microseconds())/1e6),
			slog.String("client", c.RealIP()))
		return nil
	}
}

func isSocket(c echo.Context) bool { return strings.HasPrefix(c.Path(), "/ws/") }

// isFree tells the routes that cost next to nothing, and that a page or a load balancer cannot do without.
func isFree(c echo.Context) bool { return c.Path() == "/static/*" || c.Path() == "/healthz" }

// isPage tells an address that people open from one that programs do.
func isPage(r *http.Request) bool {
	return !strings.HasPrefix(r.URL.Path, "/api/") && !strings.HasPrefix(r.URL.Path, "/ws/")
}
