package main

import (
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"
)

var shapes = []string{"tree", "path", "star"}

func (b *bench) scaling(ctx context.Context) (string, error) {
	least := b.sized(10_000)
	sizes := []int{least, 3 * least, 10 * least}
	from, to := count(least), count(10*least)
	t := newTable("Shape", "Time, "+from+" cliques", "Time, "+to, "Ratio", "Memory, "+from, "Memory, "+to, "Ratio")
	var curves [][]usage
	for _, shape := range shapes {
		var curve []usage
		for _, cliques := range sizes {
			problem, err := b.generate(ctx, "small", shape, cliques)
			if err != nil {
				return "", err
			}
			_, used, err := b.solve(ctx, problem, 3)
			if err != nil {
				return "", err
			}
			curve = append(curve, used)
		}
		first, last := curve[0], curve[len(curve)-1]
		t.row(shape, duration(first.wall), duration(last.wall), ratio(last.wall, first.wall),
			megabytes(first.peak), megabytes(last.peak), ratio(last.peak, first.peak))
		curves = append(curves, curve)
	}
	if err := os.MkdirAll(filepath.Dir(b.plot), 0o750); err != nil {
		return "", err
	}
	link := b.plot
	if link == pagePlot {
		link = "images/" + filepath.Base(pagePlot)
	}
	text := fmt.Sprintf("%s\n![Time and peak memory against the number of cliques, for trees, paths and stars](%s)\n", t, link)
	return text, os.WriteFile(b.plot, plot(sizes, curves), 0o600)
}

func (b *bench) million(ctx context.Context) (string, error) {
	cliques := b.sized(400_000)
	problem, err := b.generate(ctx, "small", "tree", cliques)
	if err != nil {
		return "", err
	}
	got, used, err := b.solve(ctx, problem, 1)
	t := newTable("Cliques", "Status, equivalence", "Time", "Peak memory")
	t.row(count(cliques), got.String(), duration(used.wall), megabytes(used.peak))
	return t.String(), err
}

func (b *bench) threads(ctx context.Context) (string, error) {
	t := newTable("Family", "Cliques", "Output", "One thread", "Two threads", "Times faster")
	if err := b.threadsRow(ctx, t, "small", b.sized(40_000)); err != nil {
		return "", err
	}
	err := b.threadsRow(ctx, t, "mixed", b.sized(20_000))
	return t.String(), err
}

// threadsRow alternates the two counts, so that a drift in the machine's speed falls on both.
func (b *bench) threadsRow(ctx context.Context, t *table, family string, cliques int) error {
	problem, err := b.generate(ctx, family, "tree", cliques)
	if err != nil {
		return err
	}
	var runs [2][]usage
	outputs := map[string]bool{}
	for k := range 2 * 5 {
		used, err := b.solveOnce(ctx, problem, "--threads="+strconv.Itoa(k%2+1))
		if err != nil {
			return err
		}
		sum, err := digest(b.path(resultFile))
		if err != nil {
			return err
		}
		runs[k%2], outputs[sum] = append(runs[k%2], used), true
	}
	output := "identical"
	if len(outputs) > 1 {
		output = "**differs**"
		b.fault("%s has %d different outputs", problem, len(outputs))
	}
	one, two := median(runs[0]).wall, median(runs[1]).wall
	t.row(family, count(cliques), output, duration(one), duration(two), ratio(one, two))
	_, err = b.checked(problem)
	return err
}

// digest hashes a result up to its last field, the timing.
func digest(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return "", err
	}
	tail := make([]byte, min(info.Size(), 256))
	start := info.Size() - int64(len(tail))
	if _, err := file.ReadAt(tail, start); err != nil {
		return "", err
	}
	timing := bytes.LastIndex(tail, []byte(`"timing"`))
	if timing < 0 {
		return "", errors.New("the result does not end with its timing")
	}
	hash := sha256.New()
	_, err = io.CopyN(hash, file, start+int64(timing))
	return string(hash.Sum(nil)), err
}
