// Package exposition keeps counters and histograms, and writes them in Prometheus's text format.
// It stands in for a client library, whose package initialisers every "cliquelab solve" would run.
package exposition

import (
	"bytes"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"sync"
)

// Page is one scrape.
type Page struct{ bytes.Buffer }

// Gauge writes a value that may fall.
func (p *Page) Gauge(name, help string, value float64) {
	p.family(name, "gauge", help)
	p.sample(name, "", value)
}

// Gauges writes a gauge for each value of one label.
func (p *Page) Gauges(name, help, label string, values map[string]int) {
	p.family(name, "gauge", help)
	for _, key := range slices.Sorted(maps.Keys(values)) {
		p.sample(name, spell([]string{label, key}), float64(values[key]))
	}
}

// Counter writes a total that is counted elsewhere.
func (p *Page) Counter(name, help string, value float64) {
	p.family(name, "counter", help)
	p.sample(name, "", value)
}

func (p *Page) family(name, kind, help string) {
	fmt.Fprintf(p, "# HELP %s %s\n# TYPE %s %s\n", name, help, name, kind)
}

func (p *Page) sample(name, labels string, value float64) {
	if labels != "" {
		name += "{" + strings.TrimSuffix(labels, ",") + "}"
	}
	fmt.Fprintln(p, name, number(value))
}

func number(value float64) string { return strconv.FormatFloat(value, 'f', -1, 64) }

// spell writes pairs of name and value, each followed by a comma.
func spell(labels []string) string {
	var text strings.Builder
	for pair := range slices.Chunk(labels, 2) {
		value := strings.ReplaceAll(pair[1], `\`, `\\`)
		value = strings.ReplaceAll(strings.ReplaceAll(value, `"`, `\"`), "\n", `\n`)
		text.WriteString(pair[0] + `="` + value + `",`)
	}
	return text.String()
}

// Counters is a counter for each set of labels. None is ever dropped, so labels must be few.
type Counters struct {
	Name, Help string

	mu     sync.Mutex
	counts map[string]uint64
}

// Add counts n under the labels, which are pairs of name and value.
func (c *Counters) Add(n uint64, labels ...string) {
	key := spell(labels)
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.counts == nil {
		c.counts = map[string]uint64{}
	}
	c.counts[key] += n
}

// AddTo writes the counters on a page.
func (c *Counters) AddTo(p *Page) {
	c.mu.Lock()
	defer c.mu.Unlock()
	p.family(c.Name, "counter", c.Help)
	for _, labels := range slices.Sorted(maps.Keys(c.counts)) {
		p.sample(c.Name, labels, float64(c.counts[labels]))
	}
}

// Histograms is a histogram for each set of labels.
type Histograms struct {
	Name, Help string
	// Bounds are the buckets' inclusive upper ends, rising. A last bucket takes the rest.
	Bounds []float64

	mu     sync.Mutex
	series map[string]*histogram
}

type histogram struct {
	buckets []uint64
	sum     float64
}

// Observe records a value under the labels, which are pairs of name and value.
func (h *Histograms) Observe(value float64, labels ...string) {
	key := spell(labels)
	bucket, _ := slices.BinarySearch(h.Bounds, value)
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.series == nil {
		h.series = map[string]*histogram{}
	}
	if h.series[key] == nil {
		h.series[key] = &histogram{buckets: make([]uint64, len(h.Bounds)+1)}
	}
	h.series[key].buckets[bucket]++
	h.series[key].sum += value
}

// AddTo writes the histograms on a page.
func (h *Histograms) AddTo(p *Page) {
	h.mu.Lock()
	defer h.mu.Unlock()
	p.family(h.Name, "histogram", h.Help)
	for _, labels := range slices.Sorted(maps.Keys(h.series)) {
		var count uint64
		for i, n := range h.series[labels].buckets {
			bound := "+Inf"
			if i < len(h.Bounds) {
				bound = number(h.Bounds[i])
			}
			count += n
			p.sample(h.Name+"_bucket", labels+`le="`+bound+`"`, float64(count))
		}
		p.sample(h.Name+"_sum", labels, h.series[labels].sum)
		p.sample(h.Name+"_count", labels, float64(count))
	}
}
