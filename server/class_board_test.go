package server

import (
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/gorilla/websocket"

	"cliquelab/server/internal/classroom"
)

type boardEvent struct {
	Type  string
	Board classroom.Board
}

func (s school) watch(secret string) *websocket.Conn {
	s.Helper()
	conn := s.dial("/ws/class")
	s.must(conn.WriteJSON(object{"secret": secret}))
	return conn
}

// until reads up to the first event that is wanted, and returns how many it read.
func (s school) until(conn *websocket.Conn, wanted func(boardEvent) bool) int {
	s.Helper()
	for n := 1; ; n++ {
		var event boardEvent
		s.must(conn.ReadJSON(&event))
		if wanted(event) {
			return n
		}
	}
}

func TestClassBoardFollowsTheClass(t *testing.T) {
	s := newSchool(t)
	teacher, code := s.create(0, leaves(1))
	conn := s.watch(teacher)
	s.same("first board", s.until(conn, func(e boardEvent) bool { return e.Board.Assignment.Code == code }), 1)

	began := time.Now()
	for i := range 30 {
		p := s.join(code, "Ada")
		s.answer(p, 1, "k", s.wrong(p, 1, max(0, i-19)))
	}
	var column classroom.Column
	boards := s.until(conn, func(e boardEvent) bool {
		column = e.Board.Questions[0]
		return column.Trying == 30
	})
	// A slow machine only loosens this bound.
	if most := 1 + int(time.Since(began)/(400*time.Millisecond)); boards > most {
		t.Errorf("60 changes gave %d boards, want at most %d", boards, most)
	}
	if top := column.WrongAnswers; len(top) != 5 || top[0].Students != 20 || !strings.Contains(top[0].Text, "9000") || top[1].Students != 1 {
		t.Errorf("wrong answers %+v", top)
	}

	s.call("DELETE", "/assignment", teacher, nil, 204)
	s.until(conn, func(e boardEvent) bool { return e.Type == "deleted" })
}

func TestClassBoardShowsTheClosingTimeCome(t *testing.T) {
	s := newSchool(t)
	teacher, _ := s.create(0, leaves(1))
	_, err := s.db.Exec(`UPDATE assignments SET closes_at = $1`, time.Now().Add(300*time.Millisecond).UnixMilli())
	s.must(err)
	s.until(s.watch(teacher), func(e boardEvent) bool { return e.Board.Assignment.Closed })
}

func TestClassBoardIsForTheTeacherAlone(t *testing.T) {
	s := newSchool(t)
	teacher, code := s.create(0, leaves(1))
	for _, secret := range []string{"", code, s.join(code, "Ada").Secret, teacher + strings.Repeat(" ", commandBytes)} {
		all := s.messages(s.watch(secret))
		if len(all) != 1 || !strings.Contains(all[0], "opens nothing") {
			t.Errorf("secret %q got %s", secret, all)
		}
	}
	_, response, err := new(websocket.Dialer).Dial(s.socketURL("/ws/class"), http.Header{"Origin": {"https://example.org"}})
	if err == nil || response.StatusCode != http.StatusForbidden {
		t.Errorf("another origin: %v", err)
	}
}

func TestClassBoardDropsAFloodAndPings(t *testing.T) {
	s := newSchool(t)
	teacher, _ := s.create(0, leaves(1))
	conn := s.watch(teacher)
	s.until(conn, func(boardEvent) bool { return true })
	s.must(conn.WriteMessage(websocket.TextMessage, make([]byte, 8*commandBytes)))
	if _, _, err := conn.ReadMessage(); !websocket.IsCloseError(err, websocket.CloseMessageTooBig) {
		t.Errorf("after a long message: %v", err)
	}

	s = newSchool(t, func(app *Server) { app.pingEvery = 100 * time.Millisecond })
	teacher, _ = s.create(0, leaves(1))
	conn = s.watch(teacher)
	pings := 0
	conn.SetPingHandler(func(string) error { pings++; return nil })
	s.messages(conn) // Without pongs, the server hangs up.
	if pings == 0 {
		t.Error("no ping came")
	}
}
