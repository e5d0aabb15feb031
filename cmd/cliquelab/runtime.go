package main

import "runtime"

// tuneRuntime makes the number of threads hold for reading, writing and collecting too. It returns
// the function that undoes this.
func tuneRuntime(threads int) (restore func()) {
	if threads == 0 || threads >= runtime.GOMAXPROCS(0) {
		return func() {}
	}
	before := runtime.GOMAXPROCS(threads)
	return func() { runtime.GOMAXPROCS(before) }
}
