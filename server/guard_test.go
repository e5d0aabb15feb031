package server

import (
	"bytes"
	"context"
	"fmt"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"net/netip"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/gorilla/websocket"

	"cliquelab/server/internal/store"
)

var pages = []string{"/", "/learn", "/exercises", "/exercises/leaf/1/5", "/join", "/work", "/teach", "/teach/worksheet", "/examples/pentagon"}

func under(address string) func(*Server) {
	return func(s *Server) {
		s.base, _ = parseBase(address)
		s.router = s.routes()
	}
}

func TestOnlyAnEmbedMayBeFramed(t *testing.T) {
	s := newSite(t)
	id := s.share("p.qop", problem, 201)
	statuses := map[string]int{"/embed/" + id: 200, "/i/" + id: 200, "/nowhere": 404}
	for _, path := range pages {
		statuses[path] = 200
	}
	for path, status := range statuses {
		header, _ := s.do("GET", path, "", status)
		policy, embed := header.Get("Content-Security-Policy"), strings.HasPrefix(path, "/embed/")
		if !strings.HasPrefix(policy, "default-src 'none'") || strings.Contains(policy, "unsafe") || header.Get("Referrer-Policy") == "" {
			t.Errorf("%s: headers %v", path, header)
		}
		if strings.Contains(policy, "frame-ancestors 'none'") == embed || (header.Get("X-Frame-Options") == "DENY") == embed {
			t.Errorf("%s: framing under %v", path, header)
		}
	}
}

func TestForeignPagesCannotWrite(t *testing.T) {
	s := newSite(t)
	const route = "/api/instances?filename=p.qop"
	s.do("POST", route, problem, 403, "Origin", "https://other.example")
	s.do("POST", route, problem, 403, "Origin", "null")
	s.do("POST", route, problem, 403, "Sec-Fetch-Site", "same-site")
	s.do("DELETE", "/api/class/assignment", "", 403, "Sec-Fetch-Site", "cross-site")
	s.do("POST", route, problem, 201)
	s.do("POST", route, problem, 200, "Origin", "http://example.com")
	s.do("GET", "/", "", 200, "Sec-Fetch-Site", "cross-site")
}

func TestLoopbackAnswersOnlyToItsOwnNames(t *testing.T) {
	local := func(s *Server) { s.config.LocalOnly = true }
	s := newSite(t, local)
	for host, status := range map[string]int{
		"localhost:8080": 200, "LOCALHOST.": 200, "lab.localhost": 200, "127.0.0.1:1": 200, "[::1]:8080": 200,
		"other.example": 403, "localhost.other.example:8080": 403, "127.0.0.1.other.example": 403,
	} {
		s.do("GET", "http://"+host+"/api/formats", "", status)
	}
	newSite(t, local, under("https://uni.example")).do("GET", "http://upstream/api/formats", "", 200)
}

func TestOnlyTrustedProxiesNameTheClient(t *testing.T) {
	s := newSite(t, func(s *Server) { s.config.TrustedProxies = []netip.Prefix{netip.MustParsePrefix("10.0.0.0/8")} })
	for _, c := range []struct{ peer, forwarded, want string }{
		{"192.0.2.1:5", "198.51.100.7", "192.0.2.1"},
		{"10.0.0.1:5", "", "10.0.0.1"},
		{"10.0.0.1:5", "203.0.113.9, 198.51.100.7", "198.51.100.7"},
		{"10.0.0.1:5", "203.0.113.9|198.51.100.7:80, 10.1.1.1", "198.51.100.7"},
		{"10.0.0.1:5", "203.0.113.9, unknown", "10.0.0.1"},
		{"[::ffff:10.0.0.1]:5", "[2001:db8::1]:80", "2001:db8::1"},
	} {
		r := httptest.NewRequest("GET", "/", nil)
		r.RemoteAddr, r.Header["X-Forwarded-For"] = c.peer, strings.Split(c.forwarded, "|")
		r.Header.Set("X-Real-Ip", "203.0.113.1")
		if got := peerAddress(s.app.router.NewContext(r, nil)).String(); got != c.want {
			t.Errorf("%+v: the client is %s", c, got)
		}
	}
}

func TestBaseURL(t *testing.T) {
	const origin, public = "https://uni.example", "https://uni.example/maths/lab"
	s := newSite(t, under("https://Uni.example:443/maths/lab/"))
	links := regexp.MustCompile(`(?:href|src|action)="(/[^"]*)"`)
	for _, prefix := range []string{"/maths/lab", ""} {
		for _, path := range pages {
			_, html := s.do("GET", prefix+path, "", 200)
			for _, link := range links.FindAllStringSubmatch(html, -1) {
				if !strings.HasPrefix(link[1], "/maths/lab/") {
					t.Errorf("%s links to %s", path, link[1])
				}
			}
		}
		s.do("GET", prefix+"/static/app.css", "", 200)
		s.do("POST", prefix+"/api/solve", problem, 200, "Origin", origin)
		s.do("POST", prefix+"/api/solve", problem, 403, "Origin", "https://other.example")
		for from, want := range map[string]int{origin: 101, "https://other.example": 403} {
			conn, response, _ := websocket.DefaultDialer.Dial(s.socketURL(prefix+"/ws/solve"), http.Header{"Origin": {from}})
			if response.StatusCode != want {
				t.Errorf("a socket from %s: %s", from, response.Status)
			}
			if conn != nil {
				conn.Close()
			}
		}
	}
	s.do("GET", "/maths/laboratory", "", 404)
	if header, _ := s.do("GET", "/maths/lab?s=1", "", 307); header.Get("Location") != "/maths/lab/?s=1" {
		t.Errorf("redirected to %s", header.Get("Location"))
	}

	header, stored := s.do("POST", "/api/instances", problem, 201)
	_, made := s.do("POST", "/api/class/assignments", `{"title": "T", "items": [{"kind": "leaf", "level": 1}]}`, 201)
	class := decode[struct {
		Secret     string
		Assignment struct{ Code string }
	}](t, made)
	_, joined := s.do("POST", "/api/class/join", fmt.Sprintf(`{"code": %q, "name": "A"}`, class.Assignment.Code), 201)
	_, board := s.do("GET", "/api/class/assignment", "", 200, "Authorization", "Bearer "+class.Secret)
	_, sheet := s.do("GET", "/api/class/assignment/worksheet", "", 200, "Authorization", "Bearer "+class.Secret)
	_, examples := s.do("GET", "/api/examples", "", 200)
	for _, c := range [][2]string{
		{header.Get("Location"), "/api/instances/"}, {stored, "/i/"}, {made, "/teach#"}, {made, "/join#"},
		{joined, "/work#"}, {board, "/join#"}, {sheet, "/join#"}, {examples, "/examples/"},
	} {
		if !strings.Contains(c[0], public+c[1]) {
			t.Errorf("no %s in %.200s", public+c[1], c[0])
		}
	}
}

func TestBadBaseURLs(t *testing.T) {
	for _, address := range []string{
		"uni.example/lab", "/lab", "ftp://uni.example", "https://a:b@uni.example", "https://uni.example/?x",
		"https://uni.example//lab", "https://uni.example/a/../b", "https://uni.example/a b",
		"https://uni.example/teach", "https://uni.example/exercises/qop", "https://uni.example/static/lab",
	} {
		if _, err := New(t.Context(), Config{Database: filepath.Join(t.TempDir(), "x.db"), BaseURL: address}); err == nil || !strings.Contains(err.Error(), "base URL") {
			t.Errorf("%s: %v", address, err)
		}
	}
	if err := (base{path: "/teach/lab"}).checkRoutes(newSite(t).app.router.Routes()); err != nil {
		t.Error(err)
	}
}

func TestTheLogHoldsNoSecret(t *testing.T) {
	var log bytes.Buffer
	s := newSite(t, func(s *Server) { s.config.Logger = slog.New(slog.NewJSONHandler(&log, nil)) })
	id := s.share("p.qop", problem, 201)
	_, made := s.do("POST", "/api/class/assignments", `{"title": "T", "items": [{"kind": "leaf", "level": 1}]}`, 201)
	class := decode[struct {
		Secret     string
		Assignment struct{ Code string }
	}](t, made)
	code := class.Assignment.Code
	s.do("GET", "/api/class/assignment", "", 200, "Authorization", "Bearer "+class.Secret)
	s.do("GET", "/api/qr?url=http://uni.example/join%23"+code, "", 200)
	s.do("GET", "/teach/"+class.Secret, "", 404)
	s.do("GET", "/i/"+id, "", 200)
	for _, secret := range []string{id, code, class.Secret} {
		if strings.Contains(log.String(), secret) {
			t.Errorf("%s is in the log:\n%s", secret, &log)
		}
	}
	for _, want := range []string{`"route":"/i/:id","status":200`, `"status":404`, `"client":"192.0.2.1"`} {
		if !strings.Contains(log.String(), want) {
			t.Errorf("no %s in the log:\n%s", want, &log)
		}
	}
}

type fullStore struct{ store.Store }

func (fullStore) Put(context.Context, store.Instance) (string, bool, error) {
	return "", false, fmt.Errorf("writing: %w", store.ErrFull)
}

func TestFullStorageIsToldAndLinksStillOpen(t *testing.T) {
	s := newSite(t)
	id := s.share("p.qop", problem, 201)
	s.app.store = fullStore{s.app.store}
	if _, body := s.do("POST", "/api/instances", "minimize z", 507); !strings.Contains(body, "storage_full") {
		t.Error(body)
	}
	s.do("GET", "/i/"+id, "", 200)
}

func TestStopping(t *testing.T) {
	s := newSite(t)
	conn := s.dial("/ws/solve")
	s.app.Drain()
	s.do("GET", "/healthz", "", 503)
	s.do("POST", "/api/solve", problem, 200)
	closed := make(chan error, 1)
	go func() { closed <- s.app.Close() }()
	if e := s.lastError(conn); e.Code != "unavailable" {
		t.Errorf("the socket was told %+v", e)
	}
	s.must(<-closed)
}
