package main

import (
	"runtime"
	"runtime/metrics"
	"testing"
	"time"
)

func TestOnlyTheFirstCollectionIsDelayed(t *testing.T) {
	t.Setenv("GOGC", "")
	percent := func() uint64 {
		sample := []metrics.Sample{{Name: "/gc/gogc:percent"}}
		metrics.Read(sample)
		return sample[0].Value.Uint64()
	}
	runtime.GC()
	before := percent()
	defer delayCollection()()
	if percent() == before {
		t.Fatal("the collector was left as it was")
	}
	for deadline := time.Now().Add(time.Minute); percent() != before; runtime.GC() {
		if time.Now().After(deadline) {
			t.Fatalf("GOGC stays at %d", percent())
		}
	}
}
