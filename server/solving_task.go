package server

import (
	"context"
	"crypto/sha256"
	"fmt"
	"net/http"
	"time"

	"github.com/dustin/go-humanize"

	"cliquelab/server/internal/flight"
	"cliquelab/server/internal/graphfile"
	"cliquelab/server/internal/queue"
	"cliquelab/server/internal/store"
	"cliquelab/solver"
	"cliquelab/solver/format"
)

// leastRefused is the shortest estimate of time for which a problem is refused. Below it, a run that
// is cut short still tells something.
const leastRefused = time.Minute

// task is a solve that has been read, estimated and accepted.
type task struct {
	document *format.Document
	options  solver.Options
	cost     queue.Cost
	key      [sha256.Size]byte
}

// prepare reads a file in its turn, and refuses a problem that would take too much.
func (s *Server) prepare(ctx context.Context, data []byte, reading format.Options, options solver.Options) (task, error) {
	return asItGrows(data, reading, bytesToAnalyse, func(limits format.Options, cost queue.Cost) (task, error) {
		return queue.Get(ctx, cost, func(ctx context.Context) (task, error) { return s.newTask(ctx, data, limits, options) })
	})
}

func (s *Server) newTask(ctx context.Context, data []byte, reading format.Options, options solver.Options) (t task, err error) {
	if t.document, err = graphfile.Read(data, reading); err != nil {
		return t, err
	}
	if err := ctx.Err(); err != nil {
		return t, err
	}
	effort, err := solver.Estimate(t.document.Problem, options)
	if err != nil {
		return t, err
	}
	t.options, t.cost = options, s.costOf(effort)
	t.options.Threads = t.cost.Threads
	t.key = sha256.Sum256(fmt.Appendf(nil, "%x %q %q %q %t %t %d", sha256.Sum256(data),
		reading.Filename, t.document.Format, reading.Problem, reading.Maximize, options.CrossCheck, options.TimeLimit))
	return t, s.afford(effort)
}

func (s *Server) prepareInstance(ctx context.Context, instance store.Instance, options solver.Options) (task, error) {
	return s.prepare(ctx, instance.Data, s.readOptions(instance), options)
}

func (s *Server) afford(e solver.Effort) error {
	var need, limit string
	switch {
	case e.Memory > s.solving.maxMemory:
		need, limit = humanize.IBytes(uint64(e.Memory))+" of memory", humanize.IBytes(uint64(s.solving.maxMemory)) //nolint:gosec // Both are positive.
	case e.Time > max(s.config.MaxTimeLimit, leastRefused):
		need, limit = e.Time.Round(time.Second).String()+" for a first pass", s.config.MaxTimeLimit.String()
	default:
		return nil
	}
	return failure(http.StatusRequestEntityTooLarge, "too_large", fmt.Sprintf(
		`This problem would take about %s, and this server allows %s (cliques: %s; nodes in the largest: %s). The command "cliquelab solve" has no such limit.`,
		need, limit, humanize.Comma(int64(e.Cliques)), humanize.Comma(int64(e.Largest))))
}

// costOf gives a long solve as many threads as it has cliques, processors and memory for.
func (s *Server) costOf(e solver.Effort) queue.Cost {
	cost := queue.Cost{Time: e.Time, Held: e.Problem, Memory: e.Memory, Growth: e.Search + logWindow, Threads: 1}
	if cost.Short() {
		return cost
	}
	most := min(e.Cliques, s.solving.queue.Threads())
	if s.config.Threads > 0 {
		most = min(most, s.config.Threads)
	}
	for cost.Threads < most && cost.Memory+e.Thread+cost.Growth <= s.solving.maxMemory {
		cost.Threads, cost.Memory = cost.Threads+1, cost.Memory+e.Thread
	}
	return cost
}

// join follows the task's solve, which equal requests share. Without a feed it has no events.
func (s *Server) join(ctx context.Context, t task, feed *feedOptions) *flight.Reader {
	key := flight.Key{Problem: t.key}
	if feed != nil {
		key.Events = fmt.Sprint(feed.detail, feed.focus, feed.clique)
	}
	return s.solving.flights.Join(ctx, key, func(ctx context.Context, hooks flight.Hooks) (*solver.Result, error) {
		return queue.Get(queue.OnPlace(ctx, hooks.Place), t.cost, func(ctx context.Context) (*solver.Result, error) {
			options := t.options
			if feed != nil {
				options.OnEvent = func(event solver.Event) { hooks.Emit(ctx, event) }
				options.Detailed, options.Stop, options.Peek = feed.detailed, hooks.Stop, hooks.Peek
			}
			return s.solve(ctx, t.document.Problem, options)
		})
	})
}

// result is shared with other requests, and must not be changed.
func (s *Server) result(ctx context.Context, t task) (*solver.Result, error) {
	reader := s.join(ctx, t, nil)
	defer reader.Leave()
	return reader.Result(ctx)
}
