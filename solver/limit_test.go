//go:build unix && !race

package solver

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"syscall"
	"testing"
	"time"

	"cliquelab/solver/qop"
)

// processorTime is what the process has used, which other work on the machine does not inflate.
func processorTime() time.Duration {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // It fails only on a bad argument.
	return time.Duration(usage.Utime.Nano())
}

// banded draws a model in the unit box whose objective joins each variable to so many others, near it or
// anywhere. Its rows hold at x = 0.
func banded(d dice, n, degree, rows int, near, convex, integer bool) *qop.Model {
	m := &qop.Model{}
	var b qop.Builder
	other := func(i, k int) int {
		if near {
			return (i + k + 1) % n
		}
		return (i + d(1, n-1)) % n
	}
	for i := range n {
		m.Variables = append(m.Variables, qop.Variable{Name: fmt.Sprint("v", i), Upper: 1, Integer: integer})
		if b.AddLinear(i, d.number(-9, 9)); convex {
			b.AddProduct(i, i, float64(20*degree))
		}
		for k := range degree {
			b.AddProduct(i, other(i, k), d.number(-4, 4))
		}
	}
	m.Objective = b.Polynomial()
	for range rows {
		i := d(0, n-1)
		for k := range 6 {
			b.AddLinear(other(i, k), d.number(1, 5))
		}
		m.Rows = append(m.Rows, qop.Row{Body: b.Polynomial(), Lower: math.Inf(-1), Upper: d.number(3, 9)})
	}
	return m
}

// termwiseBound is the obvious bound of a model in the unit box: each term at its worst.
func termwiseBound(m *qop.Model) (bound float64) {
	for _, t := range m.Objective.Linear {
		bound += min(0, t.Coef)
	}
	for _, t := range m.Objective.Quadratic {
		bound += min(0, t.Coef)
	}
	return bound
}

// stoppedAfter solves p, stops it after a wait, and returns the processor time that it took from then on.
func stoppedAfter(t *testing.T, p *qop.Problem, wait time.Duration) (*Result, time.Duration) {
	stop, stoppedAt := make(chan struct{}), make(chan time.Duration, 1)
	timer := time.AfterFunc(wait, func() {
		stoppedAt <- processorTime()
		close(stop)
	})
	result := solve(t, p, Options{Threads: 1, Stop: stop})
	if timer.Stop() {
		return result, 0
	}
	return result, processorTime() - <-stoppedAt
}

func TestEveryRouteStopsSoonWithAPointAndABound(t *testing.T) {
	random := rand.New(rand.NewPCG(14, 2))
	d := dice(func(low, high int) int { return low + random.IntN(high-low+1) })
	for _, c := range []struct {
		route string
		model *qop.Model
	}{
		{"interior point", banded(d, 22, 10, 4, false, false, false)},
		{"ADMM and branching", banded(d, 120, 40, 5, false, false, false)},
		{"dense", banded(d, 1000, 300, 0, false, false, false)},
		{"binary", banded(d, 400, 10, 100, false, false, true)},
		{"sparse", banded(d, 5000, 3, 0, false, false, false)},
		{"convex", banded(d, 4000, 3, 2000, false, true, false)},
		{"linear", banded(d, 6000, 0, 4000, false, false, false)},
		{"tables on bags", banded(d, 5000, 6, 0, true, false, true)},
		{"estimates on bags", banded(d, 5000, 2, 0, true, false, false)},
	} {
		t.Run(c.route, func(t *testing.T) {
			p, err := qop.Lift(c.model)
			if err != nil {
				t.Fatal(err)
			}
			for _, wait := range []time.Duration{0, time.Duration(d(1, 100)) * time.Millisecond, time.Duration(d(100, 1000)) * time.Millisecond} {
				result, after := stoppedAfter(t, p, wait)
				if after > time.Second {
					t.Errorf("stopped after %v, it went on for %v", wait, after)
				}
				if obvious := termwiseBound(c.model); !(result.Objective < 0 && float64(result.Bound) >= obvious-1e-6*math.Abs(obvious)) {
					t.Errorf("stopped after %v, it has the value %v and the bound %v, where 0 and %v are obvious", wait, result.Objective, result.Bound, obvious)
				}
			}
		})
	}
}

func TestAStoppedTreeOfCliquesEndsSoon(t *testing.T) {
	var objective, rows strings.Builder
	for i := range 30_000 {
		fmt.Fprintf(&objective, " - a%d*b%d", i+1, i+1)
		fmt.Fprintf(&rows, "a%d + b%d = a%d\n", i+1, i+1, i/2)
	}
	p := parse(t, "tree.qop", "minimize a0"+objective.String()+"\nsubject to\na0 = 1\n"+rows.String())
	for _, wait := range []time.Duration{0, 20 * time.Millisecond, 100 * time.Millisecond} {
		if _, after := stoppedAfter(t, p, wait); after > time.Second {
			t.Errorf("stopped after %v, it went on for %v", wait, after)
		}
	}
}
