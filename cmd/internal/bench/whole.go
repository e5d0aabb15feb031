package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"time"
)

// wholeLimit is the patience for one undecomposed solve.
const wholeLimit = 10 * time.Second

// intoOneBlock adds -(x1 + ... + xn)² <= 0 to a problem in JSON. Every nonnegative X satisfies it, so
// no value changes, but it makes both graphs complete.
func intoOneBlock(problem []byte) (joined []byte, nodes int, err error) {
	var p struct {
		Version     int             `json:"version"`
		N           int             `json:"n"`
		Objective   json.RawMessage `json:"objective"`
		Constraints []any           `json:"constraints"`
	}
	if err := json.Unmarshal(problem, &p); err != nil {
		return nil, 0, err
	}
	var matrix [][3]int
	for i := 1; i <= p.N; i++ {
		for j := i; j <= p.N; j++ {
			matrix = append(matrix, [3]int{i, j, -1})
		}
	}
	p.Constraints = append(p.Constraints, map[string]any{"sense": "<=", "matrix": matrix})
	joined, err = json.Marshal(p)
	return joined, p.N, err
}

func (b *bench) whole(ctx context.Context) (string, error) {
	t := newTable("Cliques", "Nodes", "DNN value", "DNN value, one block", "By cliques", "One block", "Times faster")
	for cliques := 5; cliques <= max(5, b.sized(80)); cliques *= 2 {
		reached, err := b.wholeRow(ctx, t, cliques)
		if err != nil {
			return "", err
		}
		if !reached {
			break
		}
	}
	return t.String(), nil
}

func (b *bench) wholeRow(ctx context.Context, t *table, cliques int) (reached bool, err error) {
	problem, err := b.generate(ctx, "small", "tree", cliques)
	if err != nil {
		return false, err
	}
	want, split, err := b.solve(ctx, problem, 3)
	if err != nil {
		return false, err
	}
	data, err := os.ReadFile(b.path(problem))
	if err != nil {
		return false, err
	}
	data, nodes, err := intoOneBlock(data)
	if err != nil {
		return false, err
	}
	if err := os.WriteFile(b.path("whole.json"), data, 0o600); err != nil {
		return false, err
	}
	row := func(value, took, faster string) {
		t.row(count(cliques), count(nodes), fmt.Sprintf("%.9g", want.dnn), value, duration(split.wall), took, faster)
	}

	limit := min(b.limit, wholeLimit)
	used, err := b.execute(ctx, limit, resultFile, b.program, "solve", "whole.json", "--json", "--time-limit=0")
	if errors.Is(err, errTooSlow) {
		row("unknown", "over "+duration(limit), "unknown")
		return false, nil
	} else if err != nil {
		return false, err
	}
	dnn, err := b.oneBlockValue()
	switch {
	case err != nil:
		return false, err
	case dnn == nil:
		row("unknown", duration(used.wall), "unknown")
		return false, nil
	case !agree(*dnn, want.dnn):
		b.fault("%s has the DNN value %v by cliques and %v in one block", problem, want.dnn, *dnn)
		row(fmt.Sprintf("%.9g", *dnn), duration(used.wall), "the values differ")
		return false, nil
	}
	if used, err = repeat(used, 1, func() (usage, error) { return b.solveOnce(ctx, "whole.json") }); err != nil {
		return false, err
	}
	row(fmt.Sprintf("%.9g", *dnn), duration(used.wall), ratio(used.wall, split.wall))
	return true, nil
}

// oneBlockValue reads the DNN value of the last result, and makes sure that nothing was decomposed.
func (b *bench) oneBlockValue() (*float64, error) {
	data, err := os.ReadFile(b.path(resultFile))
	if err != nil {
		return nil, err
	}
	var result struct {
		DNN     *float64 `json:"dnn"`
		Cliques []struct {
			Method string `json:"method"`
		} `json:"cliques"`
	}
	if err := json.Unmarshal(data, &result); err != nil {
		return nil, err
	}
	if len(result.Cliques) != 1 || result.Cliques[0].Method == "coupled cliques" {
		return nil, errors.New("the solver decomposed the problem that was meant to be one block")
	}
	return result.DNN, nil
}
