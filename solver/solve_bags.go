package solver

import (
	"math"
	"slices"
	"strconv"

	"cliquelab/solver/internal/bags"
	"cliquelab/solver/qop"
)

// alone is an ordinary.Alone: a whole Solve, gate and all, within this run's limits.
func (r *run) alone(part *qop.Model, tell func(bound float64)) (bags.Answer, error) {
	answer := bags.Answer{Lower: math.Inf(-1), Upper: math.Inf(1), Doubt: "a part of the model stays open"}
	m, index := *part, map[string]int{}
	m.Variables = slices.Clone(m.Variables)
	for v := range m.Variables {
		m.Variables[v].Name = "x" + strconv.Itoa(v)
		index[m.Variables[v].Name] = v
	}
	p, err := qop.Lift(&m)
	if err != nil {
		return answer, nil //nolint:nilerr // The cliques then take the whole, which was lifted.
	}
	result, err := Solve(r.caller, p, Options{
		Threads: r.Threads, Memo: r.Memo, Stop: r.limited.Done(),
		OnSearch: func(state Progress) {
			if state.Bound.Finite() {
				tell(float64(state.Bound))
			}
		},
	})
	switch {
	case err != nil:
		return answer, err
	case result.Status == Infeasible:
		return bags.Answer{Lower: math.Inf(1), Upper: math.Inf(1)}, nil
	case result.Status == Unbounded:
		return bags.Answer{Lower: math.Inf(-1), Upper: math.Inf(-1)}, nil
	case result.Status == Optimal:
		answer.Doubt = ""
	}
	if result.Bound.Finite() {
		answer.Lower = float64(result.Bound)
	}
	if result.Objective.Finite() {
		answer.Upper, answer.X = float64(result.Objective), make([]float64, len(m.Variables))
		for k, name := range result.X.Names {
			answer.X[index[name]] = result.X.Values[k]
		}
	}
	return answer, nil
}
