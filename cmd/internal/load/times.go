package main

import (
	"fmt"
	"slices"
	"strings"
	"sync"
	"time"
)

type step int

const (
	pageStep step = iota
	joinStep
	solveStep
	answerStep
	boardStep
	steps
)

var stepNames = [steps]string{
	"Load the page and its files", "Join the class", "Solve over a socket", "Submit an answer", "The board shows the last answer",
}

// times collects how long each step took.
type times struct {
	mu    sync.Mutex
	taken [steps][]time.Duration
}

func (t *times) add(s step, start time.Time) {
	taken := time.Since(start)
	t.mu.Lock()
	defer t.mu.Unlock()
	t.taken[s] = append(t.taken[s], taken)
}

// table gives percentiles by nearest rank. Every step must have been taken.
func (t *times) table() string {
	var text strings.Builder
	text.WriteString("| Step | Count | Median | 95% | 99% | Longest |\n|---|--:|--:|--:|--:|--:|\n")
	for s, taken := range t.taken {
		slices.Sort(taken)
		fmt.Fprintf(&text, "| %s | %d |", stepNames[s], len(taken))
		for _, percent := range []int{50, 95, 99, 100} {
			fmt.Fprintf(&text, " %d ms |", taken[(percent*len(taken)+99)/100-1].Round(time.Millisecond).Milliseconds())
		}
		text.WriteByte('\n')
	}
	return text.String()
}
