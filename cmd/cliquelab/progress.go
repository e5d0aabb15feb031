package main

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"golang.org/x/term"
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

// startProgress draws a bar once the work has lasted half a second, and stop erases it. The clock
// redraws it, so that it moves during one long clique too.
func startProgress(w io.Writer, width int) (update func(done, total int), stop func()) {
	const quiet, period = 500 * time.Millisecond, 100 * time.Millisecond
	var (
		mutex       sync.Mutex
		done, total int
		drawing     sync.WaitGroup
	)
	start, stopped := time.Now(), make(chan struct{})
	drawing.Go(func() {
		for wait := quiet; ; wait = period {
			select {
			case <-stopped:
				if wait != quiet {
					fmt.Fprint(w, "\r\x1b[K")
				}
				return
			case <-time.After(wait):
				mutex.Lock()
				line := progressLine(done, total, time.Since(start), width)
				mutex.Unlock()
				fmt.Fprint(w, "\r", line, "\x1b[K")
			}
		}
	})
	update = func(d, t int) {
		mutex.Lock()
		defer mutex.Unlock()
		done, total = d, t
	}
	return update, func() {
		close(stopped)
		drawing.Wait()
	}
}

// progressLine is narrower than width, as a line that wraps cannot be redrawn.
func progressLine(done, total int, elapsed time.Duration, width int) string {
	line := fmt.Sprintf("solving  %.1f s", elapsed.Seconds())
	if total > 0 {
		line = fmt.Sprintf("%d/%s  %.1f s", done, count(total, "clique"), elapsed.Seconds())
		if cells := min(30, width-len(line)-4); cells >= 5 {
			full := cells * min(done, total) / total
			line = "[" + strings.Repeat("#", full) + strings.Repeat("-", cells-full) + "] " + line
		}
	}
	return line[:min(len(line), width-1)]
}
