package server

import (
	"net/http"

	"github.com/labstack/echo/v4"

	"cliquelab/server/internal/exposition"
)

// Metrics answers GET /metrics in Prometheus's text format. It asks for no secret, so serve it on
// a private address.
func (s *Server) Metrics() http.Handler {
	mux := http.NewServeMux()
	mux.HandleFunc("GET /metrics", func(w http.ResponseWriter, _ *http.Request) {
		var page exposition.Page
		s.metrics.addTo(&page)
		s.solving.addTo(&page)
		w.Header().Set(echo.HeaderContentType, "text/plain; version=0.0.4; charset=utf-8")
		_, _ = page.WriteTo(w) // If this fails, the scraper has left.
	})
	return mux
}

func (s *solving) addTo(page *exposition.Page) {
	queue, flights := s.queue.Stats(), s.flights.Stats()
	page.Gauges("cliquelab_queue_running", "Jobs that have a processor.", "lane",
		map[string]int{"short": queue.RunningShort, "long": queue.RunningLong})
	page.Gauges("cliquelab_queue_waiting", "Jobs that wait for a turn.", "lane",
		map[string]int{"short": queue.WaitingShort, "long": queue.WaitingLong})
	page.Gauge("cliquelab_queue_reserved_bytes", "Estimated memory of the long jobs that have begun.", float64(queue.Reserved))
	page.Counter("cliquelab_queue_demoted_total", "Jobs moved from the short lane to the long one.", float64(queue.Demoted))
	page.Counter("cliquelab_queue_refused_total", "Jobs refused for lack of room.", float64(queue.Refused))
	page.Counter("cliquelab_cache_hits_total", "Requests answered by a finished solve.", float64(flights.Cached))
	page.Counter("cliquelab_cache_shared_total", "Requests that joined a solve under way.", float64(flights.Shared))
	page.Counter("cliquelab_cache_misses_total", "Requests that needed a solve of their own.", float64(flights.Started))
	page.Gauge("cliquelab_cache_bytes", "Memory of the finished solves that are kept.", float64(flights.CacheBytes))
}
