package server

import (
	"compress/gzip"
	"context"
	"encoding/json"
	"io"
	"log/slog"
	"math"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"go.uber.org/goleak"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"cliquelab/server/internal/testdb"
	"cliquelab/solver"
	"cliquelab/solver/qop"
)

// On a + b = 1 the objective is 3a^2 - 4a + 2, whose least value is 2/3, at a = 2/3.
const (
	problem = "minimize a^2 + 2 b^2\nsubject to\n  a + b = 1\n"
	broken  = "minimize a^2\nsubject to\n  a + ? = 1\n"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

type site struct {
	*testing.T
	app *Server
	url string
}

func newSite(t *testing.T, changes ...func(*Server)) site {
	t.Helper()
	app, err := New(t.Context(), Config{
		Database: testdb.New(t), MaxBytes: 4096, Logger: slog.New(slog.DiscardHandler),
	})
	if err != nil {
		t.Fatal(err)
	}
	for _, change := range changes {
		change(app)
	}
	web := httptest.NewServer(app)
	t.Cleanup(func() {
		app.Close()
		web.Close()
	})
	return site{t, app, web.URL}
}

// do sends a request, with headers as pairs of name and value, and checks the status.
func (s site) do(method, path, body string, status int, headers ...string) (http.Header, string) {
	s.Helper()
	// The wrapper hides the body's length, so that the limit must hold while reading.
	request := httptest.NewRequest(method, path, io.NopCloser(strings.NewReader(body)))
	for i := 0; i < len(headers); i += 2 {
		request.Header.Set(headers[i], headers[i+1])
	}
	response := httptest.NewRecorder()
	s.app.ServeHTTP(response, request)
	if response.Code != status {
		s.Fatalf("%s %s: status %d, want %d: %s", method, path, response.Code, status, response.Body)
	}
	return response.Header(), response.Body.String()
}

func decode[T any](t *testing.T, text string) (value T) {
	t.Helper()
	if err := json.Unmarshal([]byte(text), &value); err != nil {
		t.Fatalf("%v in %s", err, text)
	}
	return value
}

func (s site) share(filename, text string, status int) string {
	s.Helper()
	_, body := s.do("POST", "/api/instances?filename="+url.QueryEscape(filename), text, status)
	link := decode[struct{ ID, URL string }](s.T, body)
	if link.ID == "" || link.URL != "/i/"+link.ID {
		s.Fatalf("link %s", body)
	}
	return link.ID
}

func checkResult(t *testing.T, r *solver.Result) {
	t.Helper()
	if r == nil || r.Status != solver.Optimal || !(math.Abs(float64(r.Objective)-2.0/3) < 1e-6) || !(math.Abs(r.X.Get("a")-2.0/3) < 1e-3) {
		t.Errorf("result %+v, want 2/3 at a = 2/3", r)
	}
}

func TestShareAndOpen(t *testing.T) {
	s := newSite(t)
	text := "# <script>alert(1)</script>\r\n" + problem
	id := s.share("../x/\"é\r\n\".qop", text, 201)
	if again := s.share("", text, 200); again != id {
		t.Errorf("the same bytes gave %s and %s", id, again)
	}
	header, body := s.do("GET", "/api/instances/"+id, "", 200)
	if body != text {
		t.Errorf("stored %q", body)
	}
	for name, want := range map[string]string{
		"Content-Type": "text/plain", "X-Content-Type-Options": "nosniff", "Content-Security-Policy": "sandbox",
		"Content-Disposition": "attachment; filename*=utf-8''%22%C3%A9%22.qop",
	} {
		if !strings.Contains(header.Get(name), want) {
			t.Errorf("%s: %q lacks %q", name, header.Get(name), want)
		}
	}
	_, body = s.do("GET", "/api/instances/"+id+"/source", "", 200)
	if got := decode[source](t, body); got != (source{Filename: `"é".qop`, Format: "qop", Text: strings.ReplaceAll(text, "\r", "")}) {
		t.Errorf("source %+v", got)
	}
	for _, path := range []string{"/i/" + id, "/embed/" + id} {
		if _, page := s.do("GET", path, "", 200); !strings.Contains(page, id) {
			t.Errorf("%s does not name its instance", path)
		}
	}
}

func TestSourceIsDecoded(t *testing.T) {
	s := newSite(t)
	text := "# café\n" + problem
	for i, enc := range []encoding.Encoding{
		unicode.UTF8BOM, charmap.Windows1252,
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		unicode.UTF16(unicode.BigEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
	} {
		file, err := enc.NewEncoder().String(text)
		s.must(err)
		_, body := s.do("GET", "/api/instances/"+s.share("p.qop", file, 201)+"/source", "", 200)
		if got := decode[source](t, body).Text; got != text {
			t.Errorf("encoding %d: %q", i, got)
		}
	}
}

func TestSolveRoute(t *testing.T) {
	// curl --data-binary calls every body a form.
	_, body := newSite(t).do("POST", "/api/solve?filename=p.qop", problem, 200, "Content-Type", "application/x-www-form-urlencoded")
	checkResult(t, decode[*solver.Result](t, body))
}

func TestAPIErrors(t *testing.T) {
	s := newSite(t)
	long := problem + "#" + strings.Repeat("-", 4096-len(problem))
	s.share("p.qop", long[:4096], 201)
	for _, c := range []struct {
		method, path, body string
		status             int
		code               string
		line, column       int
	}{
		{"POST", "/api/solve?filename=p.qop", broken, 400, "syntax", 3, 7},
		{"POST", "/api/instances?filename=p.qop", broken, 400, "syntax", 3, 7},
		{"POST", "/api/instances", long, 413, "too_large", 0, 0},
		{"POST", "/api/solve", long, 413, "too_large", 0, 0},
		{"GET", "/api/solve", "", 405, "method_not_allowed", 0, 0},
		{"GET", "/api/instances/none", "", 404, "not_found", 0, 0},
		{"GET", "/api/instances/none/source", "", 404, "not_found", 0, 0},
		{"GET", "/api/none", "", 404, "not_found", 0, 0},
		{"GET", "/ws/solve/none", "", 404, "not_found", 0, 0},
		{"GET", "/ws/solve", "", 400, "bad_request", 0, 0},
	} {
		_, body := s.do(c.method, c.path, c.body, c.status)
		e := decode[errorEvent](t, body).Error
		if e == nil || e.Message == "" || e.Code != c.code || e.Line != c.line || e.Column != c.column {
			t.Errorf("%s %s: %s", c.method, c.path, body)
		}
	}
	s.do("POST", "/api/instances", "", 400)
	s.do("POST", "/api/solve?format=none", problem, 400)
	s.do("POST", "/api/solve", problem, 415, "Content-Type", "multipart/form-data; boundary=x")
}

func TestPages(t *testing.T) {
	s := newSite(t)
	s.do("GET", "/healthz", "", 200)
	s.do("GET", "/static/app.js", "", 200)
	for path, status := range map[string]int{"/": 200, "/none": 404, "/i/none": 404, "/embed/none": 404, "/static/../static.go": 404} {
		if header, _ := s.do("GET", path, "", status); !strings.HasPrefix(header.Get("Content-Type"), "text/html") {
			t.Errorf("%s is %s", path, header.Get("Content-Type"))
		}
	}
	s.app.store.Close()
	s.do("GET", "/healthz", "", 503)
	s.do("POST", "/api/instances", problem, 500)
}

func TestAssets(t *testing.T) {
	load := func(text string) *assets {
		a, err := loadAssets(fstest.MapFS{"dist/app.css": {Data: []byte(text)}}, "dist")
		if err != nil {
			t.Fatal(err)
		}
		return a
	}
	text := strings.Repeat("p { margin: 0 }\n", 100)
	s := newSite(t, func(app *Server) { *app.assets = *load(text) })
	if load(text+" ").version == s.app.assets.version {
		t.Error("the version ignores the content")
	}
	header, body := s.do("GET", "/static/app.css?v="+s.app.assets.version, "", 200, "Accept-Encoding", "br, gzip")
	reader, err := gzip.NewReader(strings.NewReader(body))
	if err != nil {
		t.Fatal(err)
	}
	if plain, _ := io.ReadAll(reader); string(plain) != text || header.Get("Content-Encoding") != "gzip" ||
		!strings.Contains(header.Get("Cache-Control"), "immutable") || !strings.HasPrefix(header.Get("Content-Type"), "text/css") {
		t.Errorf("current version: %v", header)
	}
	header, body = s.do("GET", "/static/app.css?v=old", "", 200, "Accept-Encoding", "gzip;q=0")
	if body != text || header.Get("Cache-Control") != "no-cache" {
		t.Errorf("old version: %v", header)
	}
	s.do("GET", "/static/app.css", "", 304, "If-None-Match", header.Get("ETag"))
}

func TestPanicFailsOneRequest(t *testing.T) {
	var log strings.Builder
	s := newSite(t, func(app *Server) {
		app.config.Logger = slog.New(slog.NewTextHandler(&log, nil))
		app.solve = func(context.Context, *qop.Problem, solver.Options) (*solver.Result, error) { panic("inner detail") }
	})
	if _, body := s.do("POST", "/api/solve", problem, 500); strings.Contains(body, "inner detail") || !strings.Contains(log.String(), "inner detail") {
		t.Errorf("answer %s, log %s", body, &log)
	}
	if e := s.lastError(s.submit(problem)); e.Code != "internal" {
		t.Errorf("socket error %+v", e)
	}
	s.do("GET", "/healthz", "", 200)
}

func TestDefaultTimeLimit(t *testing.T) {
	var limit time.Duration
	s := newSite(t, func(app *Server) {
		app.solve = func(_ context.Context, _ *qop.Problem, options solver.Options) (*solver.Result, error) {
			limit = options.TimeLimit
			return &solver.Result{}, nil
		}
	})
	if s.do("POST", "/api/solve", problem, 200); limit != 20*time.Second {
		t.Errorf("time limit %v", limit)
	}
}
