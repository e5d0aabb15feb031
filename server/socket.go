package server

import (
	"context"
	"encoding/json"
	"errors"
	"io"
	"net/http"
	"sync"
	"time"

	"github.com/gorilla/websocket"
	"github.com/labstack/echo/v4"
)

const (
	// writeWait is how long a message may wait for a client that does not read.
	writeWait = 15 * time.Second
	// closeWait is how long a client has to read the last events and answer the close frame.
	closeWait = 5 * time.Second
	// commandBytes is how much is read of a message that cannot be the problem.
	commandBytes = 256
)

// socket is a WebSocket that takes one problem and one request to stop, and sends many messages.
type socket struct {
	conn *websocket.Conn
	// cancel stops the work that is being done for the client.
	cancel context.CancelFunc
	// received is closed once the first message is in, or has been refused.
	received chan struct{}
	first    []byte
	refusal  error
	// upload counts the first message among the bodies that the server holds.
	upload upload
	// stopped ends once the client asks for the best answer so far.
	stopped context.Context
	gone    chan struct{}
	workers sync.WaitGroup
}

// openSocket upgrades the request, and calls cancel once the client closes or falls silent. It
// keeps limit+1 bytes of the first message. Without a socket, the error is the answer still owed.
func (s *Server) openSocket(c echo.Context, limit int64, cancel context.CancelFunc) (*socket, error) {
	var refusal error
	// The upgrader's own check refuses an Origin that differs from the Host.
	upgrader := websocket.Upgrader{
		HandshakeTimeout: writeWait,
		Error: func(_ http.ResponseWriter, _ *http.Request, status int, _ error) {
			refusal = failure(status, "bad_request", "This address takes a WebSocket connection.")
			if status == http.StatusForbidden {
				refusal = failure(status, "forbidden_origin", "Only this server's own pages may open this socket.")
			}
		},
	}
	conn, err := upgrader.Upgrade(c.Response(), c.Request(), nil)
	if err != nil {
		return nil, refusal
	}
	// A message somewhat over the limit is drained, so that its sender can be told why it failed.
	conn.SetReadLimit(4 * limit)
	stopped, stop := context.WithCancel(context.Background())
	ws := &socket{conn: conn, cancel: cancel, received: make(chan struct{}), upload: upload{server: s}, stopped: stopped, gone: make(chan struct{})}
	ws.workers.Go(func() { ws.listen(limit, 3*s.pingEvery, stop) })
	ws.workers.Go(func() { ws.ping(s.pingEvery) })
	return ws, nil
}

// listen reads until the client is gone, as pongs and close frames are seen only by a reader.
func (ws *socket) listen(limit int64, patience time.Duration, stop func()) {
	defer close(ws.gone)
	defer ws.cancel()
	extend := func(string) error { return ws.conn.SetReadDeadline(time.Now().Add(patience)) }
	ws.conn.SetPongHandler(extend)
	if extend("") != nil {
		return
	}
	for first := true; ; first, limit = false, commandBytes {
		_, reader, err := ws.conn.NextReader()
		if err != nil {
			return
		}
		if reader = io.LimitReader(reader, limit+1); first {
			reader = io.TeeReader(reader, &ws.upload)
		}
		message, err := io.ReadAll(reader)
		if errors.Is(err, errNoRoom) {
			message, ws.refusal = nil, err
		} else if err != nil {
			return
		}
		if first {
			ws.first = message
			close(ws.received)
		}
		if asksToStop(message) {
			stop()
		}
	}
}

// upload charges what is written to it to the room for large bodies.
type upload struct {
	server        *Server
	read, charged int64
}

func (u *upload) Write(p []byte) (int, error) {
	u.read += int64(len(p))
	more := max(0, u.read-smallBody) - u.charged
	if u.charged += more; more > 0 && u.server.uploading.Add(more) > uploadRoom*u.server.config.MaxBytes {
		return 0, errNoRoom
	}
	return len(p), nil
}

func asksToStop(message []byte) bool {
	var command struct {
		Type string `json:"type"`
	}
	return len(message) <= commandBytes && json.Unmarshal(message, &command) == nil && command.Type == "stop"
}

func (ws *socket) ping(period time.Duration) {
	ticker := time.NewTicker(period)
	defer ticker.Stop()
	for {
		select {
		case <-ws.gone:
			return
		case <-ticker.C:
			// A ping that is lost shows as a missing pong.
			_ = ws.conn.WriteControl(websocket.PingMessage, nil, time.Now().Add(writeWait))
		}
	}
}

func (ws *socket) firstMessage(ctx context.Context) ([]byte, error) {
	select {
	case <-ws.received:
		message := ws.first
		ws.first = nil
		return message, ws.refusal
	case <-ctx.Done():
		return nil, ctx.Err()
	case <-time.After(2 * time.Minute):
		return nil, failure(http.StatusRequestTimeout, "timeout", "No problem arrived on this socket within two minutes.")
	}
}

// send writes one JSON message. A failure cancels the work; a lost client gives context.Canceled.
func (ws *socket) send(event any) error {
	message, err := json.Marshal(event)
	if err != nil {
		ws.cancel()
		return err
	}
	return ws.write(message)
}

func (ws *socket) write(message []byte) error {
	if ws.conn.SetWriteDeadline(time.Now().Add(writeWait)) != nil || ws.conn.WriteMessage(websocket.TextMessage, message) != nil {
		ws.cancel()
		return context.Canceled
	}
	return nil
}

// close waits for the client's own close frame: to hang up sooner can discard what it has not read.
func (ws *socket) close() {
	frame := websocket.FormatCloseMessage(websocket.CloseNormalClosure, "")
	if ws.conn.WriteControl(websocket.CloseMessage, frame, time.Now().Add(closeWait)) == nil {
		select {
		case <-ws.gone:
		case <-time.After(closeWait):
		}
	}
	_ = ws.conn.Close()
	ws.workers.Wait()
	ws.upload.server.uploading.Add(-ws.upload.charged)
}
