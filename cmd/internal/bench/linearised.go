package main

import (
	"bytes"
	"context"
	"fmt"
	"math"
	"os"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"time"

	"cliquelab/solver"
	"cliquelab/solver/format"
	"cliquelab/solver/qop"
)

const linearisedFile = "linearised.lp"

var cbcOptimum = regexp.MustCompile(`Result - Optimal solution found\s+Objective value:\s*(\S+)`)

func cbcValue(log []byte, _ float64) float64 {
	if match := cbcOptimum.FindSubmatch(log); match != nil {
		if v, err := strconv.ParseFloat(string(match[1]), 64); err == nil {
			return v
		}
	}
	return math.NaN()
}

// linearise replaces each product xy in the objective of a binary model by a variable w in [0, 1],
// with those of McCormick's rows that a minimum can press on: w >= x + y - 1, or w <= x and w <= y.
func linearise(m *qop.Model) *qop.Model {
	out := &qop.Model{Variables: slices.Clone(m.Variables), Rows: slices.Clone(m.Rows)}
	var objective qop.Builder
	objective.Add(qop.Polynomial{Constant: m.Objective.Constant, Linear: m.Objective.Linear}, 1)
	atMost := func(limit float64, terms ...qop.Term) {
		out.Rows = append(out.Rows, qop.Row{Body: qop.Polynomial{Linear: terms}, Lower: math.Inf(-1), Upper: limit})
	}
	for _, p := range m.Objective.Quadratic {
		if p.I == p.J {
			objective.AddLinear(p.I, p.Coef)
			continue
		}
		w := len(out.Variables)
		out.Variables = append(out.Variables, qop.Variable{Name: fmt.Sprintf("product%d", w), Upper: 1})
		objective.AddLinear(w, p.Coef)
		if p.Coef > 0 {
			atMost(1, qop.Term{Index: p.I, Coef: 1}, qop.Term{Index: p.J, Coef: 1}, qop.Term{Index: w, Coef: -1})
			continue
		}
		for _, factor := range []int{p.I, p.J} {
			atMost(0, qop.Term{Index: factor, Coef: -1}, qop.Term{Index: w, Coef: 1})
		}
	}
	out.Objective = objective.Polynomial()
	return out
}

func (b *bench) writeLinearised(problem string) error {
	text, err := os.ReadFile(b.path(problem))
	if err != nil {
		return err
	}
	document, err := format.Read(text, format.Options{})
	if err != nil {
		return err
	}
	linear, err := qop.Lift(linearise(document.Problem.Model()))
	if err != nil {
		return err
	}
	var file bytes.Buffer
	if err := format.Write(&file, linear, "lp"); err != nil {
		return err
	}
	return os.WriteFile(b.path(linearisedFile), file.Bytes(), 0o600)
}

// timeToOptimum is the time until the solver reports a point and a bound that meet the optimum. It reads and
// solves the file in this process, and adds what the program takes to start and end.
func (b *bench) timeToOptimum(ctx context.Context, problem string, optimum float64) (time.Duration, error) {
	once := func() (usage, error) {
		runtime.GC()
		start := time.Now()
		text, err := os.ReadFile(b.path(problem))
		if err != nil {
			return usage{}, err
		}
		reached, err := untilOptimum(ctx, text, optimum)
		if err != nil {
			return usage{}, fmt.Errorf("%s: %w", problem, err)
		}
		idle, err := b.execute(ctx, b.limit, resultFile, b.program, "--version")
		return usage{wall: reached.Sub(start) + idle.wall}, err
	}
	used, err := once()
	if err == nil {
		used, err = repeat(used, 3, once)
	}
	return used.wall, err
}

// untilOptimum returns when a solve first showed the optimum, and spares it the verdict.
func untilOptimum(ctx context.Context, text []byte, optimum float64) (reached time.Time, _ error) {
	document, err := format.Read(text, format.Options{Filename: "model." + ordinaryFormat})
	if err != nil {
		return reached, err
	}
	stop := make(chan struct{})
	hear := func(state solver.Progress) {
		if reached.IsZero() && agree(float64(state.Objective), optimum) && agree(float64(state.Bound), optimum) {
			reached = time.Now()
			close(stop)
		}
	}
	result, err := solver.Solve(ctx, document.Problem, solver.Options{OnSearch: hear, Stop: stop})
	if err != nil {
		return reached, err
	}
	if hear(solver.Progress{Objective: result.Objective, Bound: result.Bound}); reached.IsZero() || result.Status != solver.Optimal {
		return reached, fmt.Errorf("the solve did not end at the optimum %v: %s", optimum, result.Message)
	}
	return reached, nil
}

// linearised times the family binary beside CBC.
func (b *bench) linearised(ctx context.Context) (string, error) {
	t := newTable("Shape", "Cliques", "Optimum", "To the optimum", "With the verdict", "CBC", "Times faster", "Times faster with the verdict")
	for _, cliques := range []int{b.sized(200), b.sized(2000)} {
		for _, shape := range shapes {
			problem, err := b.generateAs(ctx, ordinaryFormat, "binary", shape, cliques)
			if err != nil {
				return "", err
			}
			got, used, err := b.solve(ctx, problem, 3)
			if err != nil {
				return "", err
			}
			optimum, err := b.timeToOptimum(ctx, problem, got.objective)
			if err != nil {
				return "", err
			}
			if err := b.writeLinearised(problem); err != nil {
				return "", err
			}
			r := race{want: got.objective, read: cbcValue}
			cell, err := b.enter(ctx, &r, "cbc", linearisedFile, "solve")
			if err != nil {
				return "", err
			}
			faster, judged := "unknown", "unknown"
			if r.best > 0 {
				faster, judged = "**"+ratio(r.best, optimum)+"**", ratio(r.best, used.wall)
			} else if r.misses > 0 {
				b.fault("CBC did not confirm the optimum of %s", problem)
			}
			t.row(shape, count(cliques), fmt.Sprintf("%.9g", got.objective), duration(optimum), duration(used.wall), cell, faster, judged)
		}
	}
	return t.String(), nil
}
