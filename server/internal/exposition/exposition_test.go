package exposition

import (
	"slices"
	"sync"
	"testing"

	"github.com/prometheus/common/expfmt"
	"github.com/prometheus/common/model"
)

func TestPrometheusReadsWhatWasCounted(t *testing.T) {
	const awkward = "a\"b\\n\n,é}"
	counters := Counters{Name: "things_total", Help: "Things."}
	sizes := Histograms{Name: "size", Help: "Sizes.", Bounds: []float64{0.5, 2}}
	var writers sync.WaitGroup
	for _, value := range []float64{0, 0.5, 0.75, 2, 9} {
		writers.Go(func() {
			counters.Add(2, "kind", awkward, "other", "x")
			sizes.Observe(value, "kind", awkward)
			sizes.AddTo(new(Page))
		})
	}
	writers.Wait()
	var page Page
	counters.AddTo(&page)
	sizes.AddTo(&page)
	(&Counters{Name: "unused_total", Help: "Nothing."}).AddTo(&page)
	page.Gauge("level", "A level.", -1.5)
	page.Counter("bytes_total", "Bytes.", 1<<40)

	parser := expfmt.NewTextParser(model.LegacyValidation)
	read, err := parser.TextToMetricFamilies(&page)
	if err != nil {
		t.Fatal(err)
	}
	if things := read["things_total"].Metric[0]; things.Counter.GetValue() != 10 || things.Label[0].GetValue() != awkward {
		t.Errorf("counter %v", things)
	}
	size := read["size"].Metric[0].Histogram
	var cumulative []uint64
	for _, bucket := range size.Bucket {
		cumulative = append(cumulative, bucket.GetCumulativeCount())
	}
	if !slices.Equal(cumulative, []uint64{2, 4, 5}) || size.Bucket[1].GetUpperBound() != 2 || size.GetSampleSum() != 12.25 || size.GetSampleCount() != 5 {
		t.Errorf("histogram %v", size)
	}
	if read["level"].Metric[0].Gauge.GetValue() != -1.5 || read["bytes_total"].Metric[0].Counter.GetValue() != 1<<40 {
		t.Errorf("single values %v, %v", read["level"], read["bytes_total"])
	}
}
