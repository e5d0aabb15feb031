package server

import (
	"cmp"
	"context"
	"errors"
	"net/http"
	"runtime"
	"time"

	"github.com/labstack/echo/v4"

	"cliquelab/server/internal/flight"
	"cliquelab/server/internal/queue"
	"cliquelab/solver/pause"
)

// logWindow bounds the events that a running solve keeps for its readers.
const logWindow = 16 << 20

var (
	errQueueFull = failure(http.StatusServiceUnavailable, "busy",
		"The server has as much work waiting as it takes. Nothing is lost: try again in a moment.")
	errQueueShare = failure(http.StatusTooManyRequests, "rate_limited",
		"Too much of your work is waiting already. Let some of it finish, then try again.")
	errBehind = failure(http.StatusServiceUnavailable, "too_slow",
		"This connection fell too far behind the solve. Connect again, and ask for less detail if you can.")
)

// solving is the way to the processors, which docs/hosting/load.md describes.
type solving struct {
	queue   *queue.Queue
	flights *flight.Group
	// maxMemory bounds the estimate of one solve.
	maxMemory int64
}

func newSolving(config Config) *solving {
	memory := cmp.Or(config.MaxMemory, 1<<30)
	return &solving{
		queue: queue.New(queue.Limits{
			Workers: cmp.Or(config.Workers, runtime.GOMAXPROCS(0)), Length: cmp.Or(config.QueueLength, 1024), Memory: memory,
		}),
		flights:   flight.New(flight.Limits{Cache: cmp.Or(config.CacheBytes, 64<<20), Window: logWindow, Unread: 8 * logWindow}),
		maxMemory: memory,
	}
}

// useQueue puts a request's heavy work on its client's account. Scripts of one kind at one address share one.
func (s *Server) useQueue(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		r := c.Request()
		who := s.callerOf(r)
		c.SetRequest(r.WithContext(s.solving.queue.For(r.Context(), cmp.Or(who.crowd, who.client))))
		err := next(c)
		if refusal := queueRefusal(err); refusal != nil {
			return retryAfter(c, 2*time.Second, refusal)
		}
		return err
	}
}

// queueRefusal words err if it is the queue's, and is nil otherwise.
func queueRefusal(err error) error {
	switch {
	case errors.Is(err, queue.ErrFull):
		return errQueueFull
	case errors.Is(err, queue.ErrShare):
		return errQueueShare
	case errors.Is(err, flight.ErrBehind):
		return errBehind
	}
	return nil
}

// within does work in its turn, and gives up once it has had the processor for limit.
func within[T any](ctx context.Context, cost queue.Cost, limit time.Duration, advice string, work func(context.Context) (T, error)) (T, error) {
	return queue.Get(ctx, cost, func(ctx context.Context) (T, error) {
		ctx, cancel := pause.WithTimeout(ctx, limit)
		defer cancel()
		answer, err := work(ctx)
		if err != nil && errors.Is(context.Cause(ctx), context.DeadlineExceeded) {
			err = failure(http.StatusRequestEntityTooLarge, "too_large", "This took longer than the server allows. "+advice)
		}
		return answer, err
	})
}
