package server

import (
	"cmp"
	"context"
	"encoding/json"
	"net/http"

	"github.com/labstack/echo/v4"

	"cliquelab/server/internal/queue"
	"cliquelab/server/internal/store"
	"cliquelab/solver"
	"cliquelab/solver/format"
)

// readEvent precedes the solver's events when the client sent the text itself.
type readEvent struct {
	Seq      int              `json:"seq"`
	Type     string           `json:"type"`
	Format   string           `json:"format"`
	Warnings []format.Warning `json:"warnings"`
	// The description and Signs are sent only on request.
	description
	Signs []format.Sign `json:"signs,omitempty"`
	// TimeLimit is this solve's and MaxTimeLimit the longest on offer, both in seconds.
	TimeLimit    float64 `json:"timeLimit"`
	MaxTimeLimit float64 `json:"maxTimeLimit"`
}

// queuedEvent tells a client that has to wait its place, from 1, and 0 when its work goes on.
type queuedEvent struct {
	Seq   int    `json:"seq"`
	Type  string `json:"type"`
	Place int    `json:"place"`
}

// errorEvent ends a stream that has no result.
type errorEvent struct {
	Type  string    `json:"type"`
	Error *apiError `json:"error"`
}

func (s *Server) streamStored(c echo.Context) error {
	instance, err := s.stored(c)
	if err != nil {
		return err
	}
	return s.stream(c, func(ctx context.Context, _ *socket, options solver.Options) (task, error) {
		// A link outlives the limit under which it was stored.
		reading := s.readOptions(instance)
		reading.MaxBytes, reading.MaxVariables = 0, 0
		return s.prepare(ctx, instance.Data, reading, options)
	})
}

func (s *Server) streamUnsaved(c echo.Context) error {
	described := c.QueryParam("describe") == "1"
	return s.stream(c, func(ctx context.Context, ws *socket, options solver.Options) (task, error) {
		instance, err := s.receiveInstance(ctx, ws)
		if err != nil {
			return task{}, err
		}
		t, err := s.prepareInstance(ctx, instance, options)
		if err != nil {
			return task{}, err
		}
		warnings := append([]format.Warning{}, t.document.Warnings...) // Never null in JSON.
		read := readEvent{
			Seq: -1, Type: "read", Format: t.document.Format, Warnings: warnings,
			TimeLimit: options.TimeLimit.Seconds(), MaxTimeLimit: s.config.MaxTimeLimit.Seconds(),
		}
		if described {
			read.description, read.Signs = describe(t.document, instance.Problem), t.document.Signs
		}
		return t, ws.send(read)
	})
}

// messageLimit leaves room for JSON's escapes around a file of the largest size.
func (s *Server) messageLimit() int64 { return 2*s.config.MaxBytes + 4096 }

func (s *Server) receiveInstance(ctx context.Context, ws *socket) (none store.Instance, _ error) {
	message, err := ws.firstMessage(ctx)
	if err != nil {
		return none, err
	}
	if int64(len(message)) > s.messageLimit() {
		return none, s.errTooLarge()
	}
	var file source
	if json.Unmarshal(message, &file) != nil {
		return none, failure(http.StatusBadRequest, "bad_request", `The first message must be JSON of the form {"filename": "...", "text": "..."}.`)
	}
	if int64(len(file.Text)) > s.config.MaxBytes {
		return none, s.errTooLarge()
	}
	return store.Instance{
		Filename: cleanFilename(file.Filename), Format: file.Format, Data: []byte(file.Text), Problem: file.Problem, Maximize: file.Maximize,
	}, nil
}

// problemSource yields the problem that a socket is to solve.
type problemSource func(context.Context, *socket, solver.Options) (task, error)

// stream sends the events of one solve, or an error event, and closes the socket.
func (s *Server) stream(c echo.Context, load problemSource) error {
	delivery, err := readFeedOptions(c.QueryParams())
	if err != nil {
		return err
	}
	options, err := s.solveOptions(c.QueryParams())
	if err != nil {
		return err
	}
	ctx, cancel := context.WithCancel(c.Request().Context())
	defer cancel()
	ws, err := s.openSocket(c, s.messageLimit(), cancel)
	if ws == nil {
		return err
	}
	defer ws.close()
	if err := s.sendEvents(ctx, newFeed(ws, delivery), load, options); err != nil {
		_ = ws.send(errorEvent{"error", s.explain(c.Request(), cmp.Or(queueRefusal(err), err))}) // The client may have left.
	}
	return nil
}

func (s *Server) sendEvents(ctx context.Context, events *feed, load problemSource, options solver.Options) (err error) {
	defer recoverInto(&err)
	// A place that cannot be sent has cancelled ctx.
	t, err := load(queue.OnPlace(ctx, func(place int) { _ = events.place(place) }), events.ws, options)
	if err != nil {
		return err
	}
	defer func() { err = cmp.Or(events.flush(), err) }()
	reader := s.join(ctx, t, new(events.options))
	defer reader.Leave()
	defer context.AfterFunc(events.ws.stopped, reader.Stop)()
	return reader.Follow(ctx, events.add, events.place)
}
