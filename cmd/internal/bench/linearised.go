package main

import (
	"bytes"
	"context"
	"fmt"
	"math"
	"os"
	"regexp"
	"slices"
	"strconv"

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

// linearised times the family binary beside CBC.
func (b *bench) linearised(ctx context.Context) (string, error) {
	t := newTable("Shape", "Cliques", "Optimum", "cliquelab", "CBC", "Times faster")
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
			if err := b.writeLinearised(problem); err != nil {
				return "", err
			}
			r := race{want: got.objective, read: cbcValue}
			cell, err := b.enter(ctx, &r, "cbc", linearisedFile, "solve")
			if err != nil {
				return "", err
			}
			faster := "unknown"
			if r.best > 0 {
				faster = "**" + ratio(r.best, used.wall) + "**"
			} else if r.misses > 0 {
				b.fault("CBC did not confirm the optimum of %s", problem)
			}
			t.row(shape, count(cliques), fmt.Sprintf("%.9g", got.objective), duration(used.wall), cell, faster)
		}
	}
	return t.String(), nil
}
