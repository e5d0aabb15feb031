package server

import (
	"net/http/httptest"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/gorilla/websocket"
	"github.com/prometheus/common/expfmt"
	"github.com/prometheus/common/model"
)

// scrape returns the metrics, once Prometheus's own parser has accepted them.
func (s site) scrape() string {
	s.Helper()
	response := httptest.NewRecorder()
	s.app.Metrics().ServeHTTP(response, httptest.NewRequest("GET", "/metrics", nil))
	text, parser := response.Body.String(), expfmt.NewTextParser(model.LegacyValidation)
	if _, err := parser.TextToMetricFamilies(response.Body); err != nil || expfmt.ResponseFormat(response.Header()).FormatType() != expfmt.TypeTextPlain {
		s.Fatalf("%v, with %v in %s", err, response.Header(), text)
	}
	return text
}

func (s site) awaitSamples(samples ...string) {
	s.Helper()
	deadline := time.Now().Add(10 * time.Second)
	for _, sample := range samples {
		for !strings.Contains(s.scrape(), "\ncliquelab_"+sample+"\n") {
			if time.Now().After(deadline) {
				s.Fatalf("no %s in\n%s", sample, s.scrape())
			}
			time.Sleep(time.Millisecond)
		}
	}
}

func TestMetricsCountRequestsAndSolves(t *testing.T) {
	s := newSite(t)
	s.do("POST", "/api/solve", problem, 200)
	s.do("POST", "/api/solve", problem, 200)
	s.do("POST", "/api/solve", broken, 400)
	s.do("POST", "/api/solve", "minimize a\nsubject to\n a + b = -1\n", 200)
	s.do("GET", "/metrics", "", 404)
	s.awaitSamples(
		`requests_total{method="POST",route="/api/solve",status="200"} 3`,
		`requests_total{method="POST",route="/api/solve",status="400"} 1`,
		`request_duration_seconds_count{route="/api/solve"} 4`,
		`solves_total{outcome="optimal"} 1`, `solves_total{outcome="infeasible"} 1`, `solve_duration_seconds_count 2`,
		`cache_hits_total 1`, `cache_misses_total 2`, `queue_waiting{lane="short"} 0`, `open_requests 0`,
	)
}

func TestMetricsCountSockets(t *testing.T) {
	s := newSite(t)
	ws, _, err := websocket.DefaultDialer.Dial("ws"+strings.TrimPrefix(s.url, "http")+"/ws/solve", nil)
	if err != nil {
		t.Fatal(err)
	}
	s.awaitSamples("open_sockets 1", "open_requests 0")
	ws.Close()
	s.awaitSamples("open_sockets 0", `requests_total{method="GET",route="/ws/solve",status="101"} 1`)
}

func TestMetricsHoldNoTextOfAClient(t *testing.T) {
	s := newSite(t)
	s.do("GET", "/i/private?s=private", "", 404)
	s.do("GET", "/private", "", 404)
	s.do("GET", "/api/class/private", "", 404)
	s.do("PRIVATE", "/healthz", "", 405)
	s.awaitSamples(`requests_total{method="GET",route="/i/:id",status="404"} 1`, `requests_total{method="other",route="/healthz",status="405"} 1`)
	if text := s.scrape(); strings.Contains(strings.ToLower(text), "private") {
		t.Error(text)
	}
}

func TestEveryMetricIsDocumented(t *testing.T) {
	manual, err := os.ReadFile("../docs/hosting/metrics.md")
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(newSite(t).scrape()) {
		if family, ok := strings.CutPrefix(line, "# TYPE "); ok {
			if name := strings.TrimPrefix(strings.Fields(family)[0], "cliquelab_"); !strings.Contains(string(manual), "`"+name+"`") {
				t.Errorf("%s is not in the manual", name)
			}
		}
	}
}
