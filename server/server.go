// Package server is the cliquelab web application: its pages, its JSON API, and the sockets that
// stream a solve. docs/api.md describes the routes.
package server

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"sync"
	"sync/atomic"
	"time"

	"github.com/labstack/echo/v4"

	"cliquelab/server/internal/ratelimit"
	"cliquelab/server/internal/store"
	"cliquelab/solver"
	"cliquelab/solver/certificate"
	"cliquelab/solver/qop"
	"cliquelab/static"
)

// Server is the application as an http.Handler.
type Server struct {
	config  Config
	store   store.Store
	assets  *assets
	router  *echo.Echo
	memo    *solver.Memo
	solving *solving
	metrics *metrics
	solve   func(context.Context, *qop.Problem, solver.Options) (*solver.Result, error)
	certify func(context.Context, *qop.Problem, *solver.Result, solver.Options) (*certificate.Certificate, error)
	// pingEvery is the period of a socket's pings. A peer that is silent for three periods is gone.
	pingEvery time.Duration

	base    base
	rates   *ratelimit.Limiter
	sockets ratelimit.Seats
	// bodyWait is how long an upload may stall, and uploading counts the bytes of the large ones.
	bodyWait  time.Duration
	uploading atomic.Int64
	draining  atomic.Bool

	// Every request holds open for reading, so that Close can wait for sockets too.
	open     sync.RWMutex
	lifetime context.Context
	stop     context.CancelFunc
}

// New opens the database and returns a server, which the caller must close. ctx bounds only the opening.
func New(ctx context.Context, config Config) (*Server, error) {
	config, err := config.withDefaults()
	if err != nil {
		return nil, err
	}
	public, err := parseBase(config.BaseURL)
	if err != nil {
		return nil, err
	}
	bundle, err := loadAssets(static.Files, "dist")
	if err != nil {
		return nil, fmt.Errorf("loading the page's files: %w", err)
	}
	instances, err := store.Open(ctx, config.Database, store.Options{Quota: config.Quota, Builtin: exampleInstances})
	if err != nil {
		return nil, fmt.Errorf("opening the database: %w", err)
	}
	counts := newMetrics()
	s := &Server{config: config, store: instances, assets: bundle, metrics: counts, solve: counts.solve, certify: solver.Certify, pingEvery: 20 * time.Second}
	s.lifetime, s.stop = context.WithCancel(context.Background())
	s.memo, s.solving = solver.NewMemo(memoBytes), newSolving(config)
	s.base, s.rates, s.bodyWait = public, ratelimit.New(rateBurst), 30*time.Second
	s.router = s.routes()
	if err := public.checkRoutes(s.router.Routes()); err != nil {
		return nil, errors.Join(err, s.Close())
	}
	s.startExpiry()
	return s, nil
}

func (s *Server) routes() *echo.Echo {
	e := echo.New()
	e.HTTPErrorHandler = s.answerError
	e.Use(s.metrics.observe)
	s.protect(e)
	e.Use(s.useQueue)
	read := []string{http.MethodGet, http.MethodHead}

	e.Match(read, "/", s.home)
	e.Match(read, "/i/:id", s.instancePage(false))
	e.Match(read, "/embed/:id", s.instancePage(true))
	e.Match(read, "/static/*", s.assets.serve)
	e.Match(read, "/healthz", s.health)
	e.Match(read, "/api/openapi.yaml", s.describeAPI)

	e.POST("/api/instances", s.putInstance)
	e.Match(read, "/api/instances/:id", s.getInstance)
	e.Match(read, "/api/instances/:id/source", s.getSource)
	e.POST("/api/solve", s.solveBody)

	e.GET("/ws/solve", s.streamUnsaved)
	e.GET("/ws/solve/:id", s.streamStored)

	s.convertRoutes(e)
	s.certificateRoutes(e)
	s.sketchRoutes(e)
	s.sweepRoutes(e)
	s.galleryRoutes(e)
	s.shareRoutes(e)
	s.exerciseRoutes(e)
	s.classRoutes(e)
	s.completionRoutes(e)
	return e
}

// ServeHTTP answers one request.
func (s *Server) ServeHTTP(w http.ResponseWriter, r *http.Request) { s.router.ServeHTTP(w, r) }

// Drain makes /healthz fail, so that a load balancer sends no more requests. All else goes on.
func (s *Server) Drain() { s.draining.Store(true) }

// Close cancels the solves that are running, waits for their requests, and closes the database.
func (s *Server) Close() error {
	s.stop()
	s.open.Lock()
	defer s.open.Unlock()
	return s.store.Close()
}

func (s *Server) health(c echo.Context) error {
	c.Response().Header().Set(echo.HeaderCacheControl, "no-store")
	if s.draining.Load() {
		return c.String(http.StatusServiceUnavailable, "stopping\n")
	}
	if err := s.store.Ping(c.Request().Context()); err != nil {
		return c.String(http.StatusServiceUnavailable, "the database does not answer\n")
	}
	return c.String(http.StatusOK, "ok\n")
}
