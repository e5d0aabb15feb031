package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"sync"
)

// tuneRuntime makes the number of threads hold for reading, writing and collecting too. It returns
// the function that undoes this.
func tuneRuntime(threads int) (restore func()) {
	if threads == 0 || threads >= runtime.GOMAXPROCS(0) {
		return func() {}
	}
	before := runtime.GOMAXPROCS(threads)
	return func() { runtime.GOMAXPROCS(before) }
}

// delayCollection puts off the first garbage collection until the heap holds 64 MB, since what a run
// allocates first is nearly all kept. It yields to GOGC, and returns the function that undoes it.
func delayCollection() (restore func()) {
	if os.Getenv("GOGC") != "" {
		return func() {}
	}
	before := debug.SetGCPercent(1600) // The first goal is 4 MB for each 100.
	restore = sync.OnceFunc(func() { debug.SetGCPercent(before) })
	runtime.AddCleanup(new(*int), func(f func()) { f() }, restore)
	return restore
}
