package server

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"math"
	"time"

	"cliquelab/server/internal/graphfile"
	"cliquelab/server/internal/queue"
	"cliquelab/server/internal/store"
	"cliquelab/solver/format"
)

const (
	// The peak bytes per variable of reading a problem, and of going on to its graph. Binaries cost the most.
	bytesToRead, bytesToAnalyse = 1280, 2816
	// A file is first allowed so many variables, or one in bytesPerVariable, and so many bytes once unpacked.
	firstVariables, bytesPerVariable, firstUnpacked = 1024, 64, 64 << 10
	// allowanceGrowth is the factor from one attempt to the next, so the failed ones cost a third of the last.
	allowanceGrowth = 4
)

// readingCost is that of work in proportion to so many bytes of input.
func readingCost(size int) queue.Cost {
	return queue.Cost{Time: time.Duration(size) * 40, Held: int64(size), Memory: 1<<20 + 24*int64(size), Growth: 32 << 20}
}

func isGzipped(data []byte) bool { return bytes.HasPrefix(data, []byte{0x1f, 0x8b}) }

// asItGrows runs work on a file that may stand for far more than its length: "binary x1, ..., x99999".
// The work must read within the limits, and queue at the cost, that it is given. Both start small, and
// grow towards the limits of most for as long as those are what it fails on.
func asItGrows[T any](data []byte, most format.Options, perVariable int64, work func(format.Options, queue.Cost) (T, error)) (T, error) {
	mostVariables, mostBytes := cmp.Or(most.MaxVariables, math.MaxInt32), cmp.Or(most.MaxBytes, format.MaxBytes)
	variables, unpacked := max(firstVariables, len(data)/bytesPerVariable), max(firstUnpacked, len(data))
	for lastRefusal := ""; ; {
		limits, size := most, len(data)
		limits.MaxVariables = min(variables, mostVariables)
		if isGzipped(data) {
			size = min(unpacked, mostBytes)
			limits.MaxBytes = size
		}
		cost := readingCost(size)
		cost.Held, cost.Memory = int64(len(data)), cost.Memory+perVariable*int64(limits.MaxVariables)
		answer, err := work(limits, cost)

		// A refusal quotes its limit, so one that repeats is not about these.
		bad, ok := errors.AsType[*format.Error](err)
		if !ok || bad.Code != format.CodeTooLarge || bad.Message == lastRefusal ||
			variables >= mostVariables && (!isGzipped(data) || size == mostBytes) {
			return answer, err
		}
		lastRefusal = bad.Message
		variables, unpacked = allowanceGrowth*min(variables, mostVariables), allowanceGrowth*min(unpacked, mostBytes)
	}
}

func (s *Server) read(ctx context.Context, instance store.Instance) (*format.Document, error) {
	return asItGrows(instance.Data, s.readOptions(instance), bytesToRead, func(limits format.Options, cost queue.Cost) (*format.Document, error) {
		return queue.Get(ctx, cost, func(context.Context) (*format.Document, error) { return graphfile.Read(instance.Data, limits) })
	})
}

func (s *Server) readOptions(in store.Instance) format.Options {
	return format.Options{
		Filename: in.Filename, Format: in.Format, Problem: in.Problem, Maximize: in.Maximize,
		MaxBytes: int(s.config.MaxBytes), MaxVariables: s.config.MaxVariables,
	}
}
