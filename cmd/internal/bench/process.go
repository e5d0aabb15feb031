package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

var errTooSlow = errors.New("stopped at the time limit")

// A short run is repeated until its repeats have taken enough, or there are mostRuns of them.
const (
	enough   = 2 * time.Second
	mostRuns = 21
)

// usage is the cost of a whole process, from its start to its exit.
type usage struct {
	wall time.Duration
	// peak is the largest resident set in bytes, or 0 where the system does not tell.
	peak int64
}

// execute runs a command in the scratch directory, with its standard output in the file out.
func (b *bench) execute(ctx context.Context, limit time.Duration, out string, command ...string) (usage, error) {
	file, err := os.Create(b.path(out))
	if err != nil {
		return usage{}, err
	}
	defer file.Close()
	limited, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	var complaints strings.Builder
	process := exec.CommandContext(limited, command[0], command[1:]...)
	process.Dir, process.Stdout, process.Stderr = b.scratch, file, &complaints
	process.Env = append(os.Environ(), b.environment...)
	start := time.Now()
	err = process.Run()
	used := usage{time.Since(start), peakMemory(process.ProcessState)}
	switch {
	case err == nil:
		return used, nil
	case ctx.Err() != nil:
		return used, ctx.Err()
	case limited.Err() != nil:
		err = errTooSlow
	}
	return used, fmt.Errorf("%s %s: %w %s", filepath.Base(command[0]), strings.Join(command[1:], " "), err, strings.TrimSpace(complaints.String()))
}

// repeat adds runs to the first, at least to fewest and to an odd number, and returns the medians.
func repeat(first usage, fewest int, again func() (usage, error)) (usage, error) {
	runs, total := []usage{first}, first.wall
	for len(runs) < fewest || len(runs)%2 == 0 || total < enough && len(runs) < mostRuns {
		used, err := again()
		if err != nil {
			return usage{}, err
		}
		runs, total = append(runs, used), total+used.wall
	}
	return median(runs), nil
}

func median(runs []usage) usage {
	slices.SortFunc(runs, func(a, b usage) int { return cmp.Compare(a.wall, b.wall) })
	wall := runs[len(runs)/2].wall
	slices.SortFunc(runs, func(a, b usage) int { return cmp.Compare(a.peak, b.peak) })
	return usage{wall, runs[len(runs)/2].peak}
}
