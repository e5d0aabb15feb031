package server

import (
	"bufio"
	"context"
	"fmt"
	"net"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/gorilla/websocket"
	"github.com/labstack/echo/v4"

	"cliquelab/server/internal/ratelimit"
	"cliquelab/solver"
	"cliquelab/solver/qop"
)

// turnstile is the rate limit at its defaults, before a handler that does nothing.
type turnstile struct{ http.Handler }

func newTurnstile() turnstile {
	config, _ := Config{}.withDefaults()
	s := &Server{config: config, rates: ratelimit.New(rateBurst), assets: &assets{}}
	e := echo.New()
	e.HTTPErrorHandler = s.answerError
	e.Any("/*", func(echo.Context) error { return nil }, s.limitRate)
	return turnstile{e}
}

func (h turnstile) ask(path, peer, agent, cookie string) *httptest.ResponseRecorder {
	r, _ := http.NewRequest("GET", path, nil)
	r.RemoteAddr, r.Header = peer, http.Header{"User-Agent": {agent}, "Cookie": {cookie}}
	w := httptest.NewRecorder()
	h.ServeHTTP(w, r)
	return w
}

func TestAHallGetsThroughBesideARunaway(t *testing.T) {
	const students, seconds, dragged, flood = 300, 5, 15, 6000
	hall := func(port int) string { return fmt.Sprint("192.0.2.1:", port) }
	for name, runaway := range map[string]struct {
		rate int
		ask  func(h turnstile, i int) int
	}{
		"a browser":          {100, func(h turnstile, i int) int { return h.ask("/api/x", hall(i), "Browser", clientCookie+"=one").Code }},
		"one connection":     {100, func(h turnstile, _ int) int { return h.ask("/api/x", hall(9999), "Browser", "").Code }},
		"a script in a loop": {1000, func(h turnstile, i int) int { return h.ask("/api/x", hall(i), "curl", "").Code }},
	} {
		synctest.Test(t, func(t *testing.T) {
			h, passed := newTurnstile(), 0
			var cookies [students]string
			for second := range seconds {
				for i := range flood {
					if runaway.ask(h, i) == 200 {
						passed++
					}
				}
				for i := range cookies {
					if second == 0 {
						cookies[i], _, _ = strings.Cut(h.ask("/", hall(i), "Browser", "").Header().Get("Set-Cookie"), ";")
					}
					for range dragged {
						if code := h.ask("/api/x", hall(i), "Browser", cookies[i]).Code; code != 200 || cookies[i] == "" {
							t.Fatalf("beside %s, student %d got %d in second %d", name, i, code, second)
						}
					}
				}
				time.Sleep(time.Second)
			}
			// A burst of four seconds, and then the rate.
			if want := runaway.rate * (4 + seconds - 1); passed != want {
				t.Errorf("%s got %d requests through, want %d", name, passed, want)
			}
		})
	}
}

func TestFreshCookiesAndAddressesStayUnderTheNetworksCeiling(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		h := newTurnstile()
		ask := func(network, i int) *httptest.ResponseRecorder {
			return h.ask("/api/x", fmt.Sprintf("[2001:db8:0:%x::%x]:1", network, i), "", fmt.Sprint(clientCookie, "=", i))
		}
		for i := range 20_000 {
			ask(1, i)
		}
		if w := ask(1, 20_000); w.Code != 429 || w.Header().Get("Retry-After") != "1" || !strings.Contains(w.Body.String(), `"rate_limited"`) {
			t.Errorf("past the ceiling: %d %v %s", w.Code, w.Header(), w.Body)
		}
		if w := ask(2, 1); w.Code != 200 {
			t.Errorf("another network: %d", w.Code)
		}
	})
}

func TestARefusedPageIsCalmAndWhole(t *testing.T) {
	s := newSite(t, func(s *Server) { s.rates = ratelimit.New(0) })
	if _, html := s.do("GET", "/", "", 429); !strings.Contains(html, "Nothing is lost") {
		t.Error(html)
	}
	s.do("GET", "/static/app.css", "", 200)
	s.do("GET", "/healthz", "", 200)
}

func TestSocketsAreCapped(t *testing.T) {
	s := newSite(t, func(s *Server) { s.config.MaxSockets = 1000 })
	status := func(s site, cookie string) int {
		conn, response, _ := websocket.DefaultDialer.Dial(s.socketURL("/ws/solve"), http.Header{"Cookie": {clientCookie + "=" + cookie}})
		if conn != nil {
			t.Cleanup(func() { conn.Close() })
		}
		return response.StatusCode
	}
	for range clientSockets {
		status(s, "a")
	}
	if a, b := status(s, "a"), status(s, "b"); a != 429 || b != 101 {
		t.Errorf("the client at its cap got %d, and its neighbour %d", a, b)
	}

	small := newSite(t, func(s *Server) { s.config.MaxSockets = 1 })
	first := small.dial("/ws/solve")
	if got := status(small, "a"); got != 503 {
		t.Errorf("a full server answered %d", got)
	}
	first.Close()
	for start := time.Now(); status(small, "a") != 101; time.Sleep(20 * time.Millisecond) {
		if time.Since(start) > patience {
			t.Fatal("the seat was not given back")
		}
	}
}

func TestAStalledUploadEndsButALongSolveDoesNot(t *testing.T) {
	const wait = 300 * time.Millisecond
	s := newSite(t, func(s *Server) {
		s.bodyWait = wait
		s.solve = func(ctx context.Context, p *qop.Problem, options solver.Options) (*solver.Result, error) {
			time.Sleep(2 * wait)
			return solver.Solve(ctx, p, options)
		}
	})
	for missing, want := range map[int]int{0: 200, 1: 408} {
		conn, err := net.Dial("tcp", strings.TrimPrefix(s.url, "http://"))
		s.must(err)
		s.must(conn.SetDeadline(time.Now().Add(patience)))
		fmt.Fprintf(conn, "POST /api/solve HTTP/1.1\r\nHost: localhost\r\nContent-Length: %d\r\n\r\n%s", len(problem)+missing, problem)
		response, err := http.ReadResponse(bufio.NewReader(conn), nil)
		s.must(err)
		if response.StatusCode != want {
			t.Errorf("%d bytes short: %s", missing, response.Status)
		}
		conn.Close()
	}
}

func TestLargeUploadsShareABoundedRoom(t *testing.T) {
	s := newSite(t, func(s *Server) { s.config.MaxBytes = 1 << 20 })
	large := problem + strings.Repeat(" ", 1<<19)
	s.app.uploading.Store(uploadRoom << 20)
	s.do("POST", "/api/text", large, 503)
	s.do("POST", "/api/text", problem, 200)
	s.app.uploading.Add(-uploadRoom << 20)
	s.do("POST", "/api/text", large, 200)
	if held := s.app.uploading.Load(); held != 0 {
		t.Errorf("%d bytes are still counted", held)
	}
}

func TestValuesInStringsAreNotCounted(t *testing.T) {
	data := []byte(`{"text": "a,b\",[{\\", "nodes": [1, 2]}`)
	if limitValues("request", data, 4) != nil || limitValues("request", data, 3) == nil {
		t.Error("the count is not 4")
	}
}
