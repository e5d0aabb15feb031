package server

import (
	"cmp"
	"context"
	"encoding/json"
	"net/http"

	"github.com/labstack/echo/v4"

	"cliquelab/server/internal/graphfile"
	"cliquelab/server/internal/store"
	"cliquelab/solver"
	"cliquelab/solver/format"
	"cliquelab/solver/qop"
)

// readEvent precedes the solver's events when the client sent the text itself.
type readEvent struct {
	Seq      int              `json:"seq"`
	Type     string           `json:"type"`
	Format   string           `json:"format"`
	Warnings []format.Warning `json:"warnings"`
	// TimeLimit is this solve's and MaxTimeLimit the longest on offer, both in seconds.
	TimeLimit    float64 `json:"timeLimit"`
	MaxTimeLimit float64 `json:"maxTimeLimit"`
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
	return s.stream(c, func(context.Context, *socket, solver.Options) (*qop.Problem, error) {
		// A link outlives the limit under which it was stored.
		options := s.readOptions(instance)
		options.MaxBytes, options.MaxVariables = 0, 0
		document, err := graphfile.Read(instance.Data, options)
		if err != nil {
			return nil, err
		}
		return document.Problem, nil
	})
}

func (s *Server) streamUnsaved(c echo.Context) error {
	return s.stream(c, func(ctx context.Context, ws *socket, options solver.Options) (*qop.Problem, error) {
		document, err := s.receiveDocument(ctx, ws)
		if err != nil {
			return nil, err
		}
		warnings := append([]format.Warning{}, document.Warnings...) // Never null in JSON.
		return document.Problem, ws.send(readEvent{
			Seq: -1, Type: "read", Format: document.Format, Warnings: warnings,
			TimeLimit: options.TimeLimit.Seconds(), MaxTimeLimit: s.config.MaxTimeLimit.Seconds(),
		})
	})
}

// messageLimit leaves room for JSON's escapes around a file of the largest size.
func (s *Server) messageLimit() int64 { return 2*s.config.MaxBytes + 4096 }

func (s *Server) receiveDocument(ctx context.Context, ws *socket) (*format.Document, error) {
	message, err := ws.firstMessage(ctx)
	if err != nil {
		return nil, err
	}
	if int64(len(message)) > s.messageLimit() {
		return nil, s.errTooLarge()
	}
	var file source
	if json.Unmarshal(message, &file) != nil {
		return nil, failure(http.StatusBadRequest, "bad_request", `The first message must be JSON of the form {"filename": "...", "text": "..."}.`)
	}
	if int64(len(file.Text)) > s.config.MaxBytes {
		return nil, s.errTooLarge()
	}
	return s.read(store.Instance{
		Filename: cleanFilename(file.Filename), Format: file.Format, Data: []byte(file.Text), Problem: file.Problem, Maximize: file.Maximize,
	})
}

// problemSource yields the problem that a socket is to solve.
type problemSource func(context.Context, *socket, solver.Options) (*qop.Problem, error)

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
	ws, err := openSocket(c, s.messageLimit(), s.pingEvery, cancel)
	if ws == nil {
		return err
	}
	defer ws.close()
	if err := s.sendEvents(ctx, newFeed(ws, delivery), load, options); err != nil {
		_ = ws.send(errorEvent{"error", s.explain(c.Request(), err)}) // The client may have left.
	}
	return nil
}

func (s *Server) sendEvents(ctx context.Context, events *feed, load problemSource, options solver.Options) (err error) {
	defer recoverInto(&err)
	problem, err := load(ctx, events.ws, options)
	if err != nil {
		return err
	}
	defer func() { err = cmp.Or(events.flush(), err) }()
	options.OnEvent, options.Detailed, options.Stop = events.add, events.options.detailed, events.ws.stop
	_, err = s.solve(ctx, problem, options)
	return err
}
