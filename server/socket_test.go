package server

import (
	"context"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/gorilla/websocket"

	"cliquelab/solver"
	"cliquelab/solver/qop"
)

// patience only keeps a broken test from hanging. The race detector makes a search ten times slower.
const patience = 2 * time.Minute

func (s site) socketURL(path string) string { return "ws" + strings.TrimPrefix(s.url, "http") + path }

func (s site) dial(path string) *websocket.Conn {
	s.Helper()
	conn, _, err := new(websocket.Dialer).Dial(s.socketURL(path), http.Header{"Origin": {s.url}})
	if err != nil {
		s.Fatal(err)
	}
	s.Cleanup(func() { conn.Close() })
	s.must(conn.SetReadDeadline(time.Now().Add(patience)))
	return conn
}

func (s site) must(err error) {
	s.Helper()
	if err != nil {
		s.Fatal(err)
	}
}

func (s site) submit(text string) *websocket.Conn {
	s.Helper()
	conn := s.dial("/ws/solve")
	s.must(conn.WriteJSON(source{Filename: "p.qop", Text: text}))
	return conn
}

// messages reads up to a normal close.
func (s site) messages(conn *websocket.Conn) (all []string) {
	s.Helper()
	for {
		_, message, err := conn.ReadMessage()
		if websocket.IsCloseError(err, websocket.CloseNormalClosure) && len(all) > 0 {
			return all
		}
		s.must(err)
		all = append(all, string(message))
	}
}

func (s site) lastError(conn *websocket.Conn) *apiError {
	s.Helper()
	all := s.messages(conn)
	event := decode[errorEvent](s.T, all[len(all)-1])
	if event.Type != "error" || event.Error == nil {
		s.Fatalf("no error ends %v", all)
	}
	return event.Error
}

func (s site) await(signal <-chan struct{}, what string) {
	s.Helper()
	select {
	case <-signal:
	case <-time.After(patience):
		s.Fatal("still waiting for ", what)
	}
}

func TestStreams(t *testing.T) {
	s := newSite(t)
	unsaved := s.messages(s.submit(problem))
	if unsaved[0] != `{"seq":-1,"type":"read","format":"qop","warnings":[],"timeLimit":20,"maxTimeLimit":180}` {
		t.Errorf("first message %s", unsaved[0])
	}
	// 201 shows that the unsaved run stored nothing.
	stored := s.messages(s.dial("/ws/solve/" + s.share("p.qop", problem, 201)))
	if len(unsaved) != len(stored)+1 {
		t.Fatalf("%d unsaved and %d stored messages", len(unsaved), len(stored))
	}
	first := decode[solver.Event](t, stored[0])
	if first.Type != solver.EventStructure {
		t.Errorf("first event %s", stored[0])
	}
	for i, message := range stored {
		switch event := decode[solver.Event](t, message); {
		case event.Seq != first.Seq+i:
			t.Errorf("event %d has seq %d", i, event.Seq)
		case i == len(stored)-1:
			checkResult(t, event.Result)
		case message != unsaved[i+1]:
			t.Errorf("the streams differ:\n%s\n%s", message, unsaved[i+1])
		}
	}
}

func TestSocketErrors(t *testing.T) {
	s := newSite(t)
	if e := s.lastError(s.submit(broken)); e.Line != 3 || e.Column != 7 {
		t.Errorf("syntax error: %+v", e)
	}
	for _, size := range []int{4097, 20000} {
		if e := s.lastError(s.submit(strings.Repeat("#", size))); e.Code != "too_large" {
			t.Errorf("%d bytes: %+v", size, e)
		}
	}
	conn := s.dial("/ws/solve")
	s.must(conn.WriteMessage(websocket.TextMessage, []byte(problem)))
	if e := s.lastError(conn); e.Code != "bad_request" {
		t.Errorf("bare text: %+v", e)
	}
}

func TestForeignOriginIsRefused(t *testing.T) {
	s := newSite(t)
	_, response, err := new(websocket.Dialer).Dial(s.socketURL("/ws/solve"), http.Header{"Origin": {"https://example.org"}})
	if err == nil || response == nil || response.StatusCode != http.StatusForbidden {
		t.Errorf("response %v, error %v", response, err)
	}
}

// endless starts a solve that emits nothing and ends only when it is cancelled.
func endless(t *testing.T, pingEvery time.Duration) (s site, conn *websocket.Conn, cancelled chan struct{}) {
	started, cancelled := make(chan struct{}), make(chan struct{})
	s = newSite(t, func(app *Server) {
		app.pingEvery = pingEvery
		app.solve = func(ctx context.Context, _ *qop.Problem, _ solver.Options) (*solver.Result, error) {
			close(started)
			<-ctx.Done()
			close(cancelled)
			return nil, ctx.Err()
		}
	})
	conn = s.dial("/ws/solve/" + s.share("p.qop", problem, 201))
	s.await(started, "the solve to start")
	return s, conn, cancelled
}

func TestLeavingCancelsTheSolve(t *testing.T) {
	t.Run("close frame", func(t *testing.T) {
		s, conn, cancelled := endless(t, time.Hour)
		s.must(conn.WriteMessage(websocket.CloseMessage, websocket.FormatCloseMessage(websocket.CloseGoingAway, "")))
		s.await(cancelled, "the cancellation")
	})
	t.Run("dropped connection", func(t *testing.T) {
		s, conn, cancelled := endless(t, time.Hour)
		s.must(conn.Close())
		s.await(cancelled, "the cancellation")
	})
	t.Run("no pongs", func(t *testing.T) {
		s, _, cancelled := endless(t, 10*time.Millisecond)
		s.await(cancelled, "the cancellation")
	})
}

func TestPongsKeepTheSolveAlive(t *testing.T) {
	s, conn, _ := endless(t, 300*time.Millisecond)
	pings, pong := 0, conn.PingHandler()
	conn.SetPingHandler(func(data string) error {
		if pings++; pings == 5 {
			go s.app.Close()
		}
		return pong(data)
	})
	if e := s.lastError(conn); pings < 5 || e.Code != "unavailable" {
		t.Errorf("after %d pings: %+v", pings, e)
	}
	s.do("GET", "/healthz", "", 503)
}
