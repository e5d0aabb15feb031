package main

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"os"
	"strings"
	"sync"
	"time"

	"golang.org/x/term"

	"cliquelab/solver"
)

// terminalWidth is 0 unless w is a terminal that can redraw a line.
func terminalWidth(w io.Writer) int {
	file, ok := w.(*os.File)
	if !ok || os.Getenv("TERM") == "dumb" {
		return 0
	}
	width, _, err := term.GetSize(int(file.Fd()))
	if err != nil {
		return 0
	}
	return cmp.Or(width, 80)
}

// progress is a line that shows the cliques solved, and then the closing gap.
type progress struct {
	mutex       sync.Mutex
	done, total int
	search      *solver.Progress

	stopped chan struct{}
	drawing sync.WaitGroup
}

// startProgress draws the line once the work has lasted half a second. The clock redraws it, so
// that it moves during one long clique too.
func startProgress(w io.Writer, width int) *progress {
	const quiet, period = 500 * time.Millisecond, 100 * time.Millisecond
	p, start := &progress{stopped: make(chan struct{})}, time.Now()
	p.drawing.Go(func() {
		for wait := quiet; ; wait = period {
			select {
			case <-p.stopped:
				if wait != quiet {
					fmt.Fprint(w, "\r\x1b[K")
				}
				return
			case <-time.After(wait):
				fmt.Fprint(w, "\r", p.line(time.Since(start), width), "\x1b[K")
			}
		}
	})
	return p
}

func (p *progress) solved(done, total int) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.done, p.total = done, total
}

func (p *progress) searched(state solver.Progress) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.search = &state
}

// stop erases the line.
func (p *progress) stop() {
	close(p.stopped)
	p.drawing.Wait()
}

// line is narrower than width, as a line that wraps cannot be redrawn.
func (p *progress) line(elapsed time.Duration, width int) string {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	line := fmt.Sprintf("solving  %.1f s", elapsed.Seconds())
	switch {
	case p.search != nil:
		line = fmt.Sprintf("%s  %.1f s", searchLine(*p.search), elapsed.Seconds())
	case p.total > 0:
		line = fmt.Sprintf("%d/%s  %.1f s", p.done, count(p.total, "clique"), elapsed.Seconds())
		if cells := min(30, width-len(line)-4); cells >= 5 {
			full := cells * min(p.done, p.total) / p.total
			line = "[" + strings.Repeat("#", full) + strings.Repeat("-", cells-full) + "] " + line
		}
	}
	return line[:min(len(line), width-1)]
}

func searchLine(s solver.Progress) string {
	line := fmt.Sprintf("best %v  bound %v  %s", s.Objective, s.Bound, count(s.Nodes, "region"))
	if !s.Objective.Finite() || !s.Bound.Finite() {
		return line
	}
	gap := math.Abs(float64(s.Objective-s.Bound)) / max(1, math.Abs(float64(s.Objective)))
	return fmt.Sprintf("gap %.3g%%  %s", 100*gap, line)
}
