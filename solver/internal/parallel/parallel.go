// Package parallel spreads the linear passes over a large problem across the processors. Its callers
// write to disjoint places, so results do not depend on the number of processors.
package parallel

import (
	"fmt"
	"runtime"
	"runtime/debug"
	"sync"
	"sync/atomic"
)

// grain is the least number of items that repays waking a processor.
const grain = 4096

// Pays reports whether a pass over so many items is worth spreading.
func Pays(items int) bool { return items >= grain }

// Each calls do(0) to do(n-1), which start in that order, and waits for them. A panic reaches the caller.
func Each(n int, do func(k int)) {
	var (
		taken   atomic.Int64
		fault   atomic.Value
		helpers sync.WaitGroup
	)
	work := func() {
		for k := taken.Add(1); k <= int64(n); k = taken.Add(1) {
			do(int(k - 1))
		}
	}
	for range min(n, runtime.GOMAXPROCS(0)) - 1 {
		helpers.Go(func() {
			defer func() {
				if cause := recover(); cause != nil {
					fault.Store(fmt.Sprintf("%v\n%s", cause, debug.Stack()))
				}
			}()
			work()
		})
	}
	work()
	helpers.Wait()
	if cause := fault.Load(); cause != nil {
		panic(cause)
	}
}

// Ranges calls do on ranges that together cover 0 to n-1.
func Ranges(n int, do func(from, to int)) {
	Each((n+grain-1)/grain, func(k int) { do(k*grain, min((k+1)*grain, n)) })
}

// Do runs independent tasks on about size items each: side by side if that pays, and else in turn.
func Do(size int, tasks ...func()) {
	if Pays(size) {
		Each(len(tasks), func(k int) { tasks[k]() })
		return
	}
	for _, task := range tasks {
		task()
	}
}

// Contain turns a panic into an error. On a goroutine of the solver's own, no caller could.
func Contain(work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("internal fault in the solver: %v\n%s", cause, debug.Stack())
		}
	}()
	return work()
}
