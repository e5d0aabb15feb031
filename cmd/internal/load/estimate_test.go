package main

import (
	"flag"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync"
	"testing"
	"time"

	"cliquelab/cmd/internal/family"
	"cliquelab/solver"
	"cliquelab/solver/format"
)

var peaks = flag.Duration("peaks", 0, "measure large problems too, with this time limit")

// peakOf is the most live heap that a collection finds during work, beyond what was there before.
func peakOf(work func()) (peak int64) {
	defer debug.SetGCPercent(debug.SetGCPercent(20))
	live := func() int64 {
		sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
		metrics.Read(sample)
		return int64(sample[0].Value.Uint64())
	}
	runtime.GC()
	before, done := live(), make(chan struct{})
	var watcher sync.WaitGroup
	watcher.Go(func() {
		for tick := time.Tick(2 * time.Millisecond); ; {
			select {
			case <-tick:
				peak = max(peak, live()-before)
			case <-done:
				return
			}
		}
	})
	work()
	close(done)
	watcher.Wait()
	return peak
}

func TestTheEstimateCoversThePeak(t *testing.T) {
	options := solver.Options{Threads: 1, TimeLimit: max(*peaks, 300*time.Millisecond)}
	files, scale := []file{boxQP(60), standardQP(150)}, 1
	if *peaks > 0 {
		files, scale = append(files, boxQP(150), boxQP(400), standardQP(500), standardQP(1400)), 50
	}
	for _, spec := range []family.Spec{{Family: "small", Cliques: 1000}, {Family: "mixed", Cliques: 400}, {Family: "large", Cliques: 100}, {Family: "coupled", Cliques: 200}} {
		spec.Cliques, spec.Shape = scale*spec.Cliques, "tree"
		f, err := generated(spec)
		if err != nil {
			t.Fatal(err)
		}
		files = append(files, f)
	}
	for _, f := range files {
		document, err := format.Read([]byte(f.Text), format.Options{Filename: f.Filename})
		if err != nil {
			t.Fatal(err)
		}
		e, err := solver.Estimate(document.Problem, options)
		if err != nil {
			t.Fatal(err)
		}
		var result *solver.Result
		peak := peakOf(func() { result, err = solver.Solve(t.Context(), document.Problem, options) })
		if err != nil {
			t.Fatal(err)
		}
		const mib = 1 << 20
		t.Logf("%s: %d cliques of up to %d nodes: peak %d MiB, estimate %d MiB and %d for a search; %.2f s, first pass estimated at %.2f s",
			f.Filename, e.Cliques, e.Largest, peak/mib, (e.Memory-e.Problem)/mib, e.Search/mib, result.Timing.Seconds, e.Time.Seconds())
		if peak > e.Memory-e.Problem+e.Search {
			t.Errorf("%s outgrew its estimate", f.Filename)
		}
	}
}
