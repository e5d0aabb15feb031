package certificate_test

import (
	"context"
	"encoding/json"
	"maps"
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"cliquelab/solver/certificate"
	"cliquelab/solver/qop"
)

// places visits every value of a decoded JSON document, with its setter.
func places(v any, set func(any), visit func(any, func(any))) {
	visit(v, set)
	switch v := v.(type) {
	case []any:
		for i := range v {
			places(v[i], func(w any) { v[i] = w }, visit)
		}
	case map[string]any:
		for _, key := range slices.Sorted(maps.Keys(v)) {
			if key != "version" {
				places(v[key], func(w any) { v[key] = w }, visit)
			}
		}
	}
}

// damage changes a number or an index, or drops, repeats or moves an element of a list.
func damage(t *rapid.T, data []byte) []byte {
	var document any
	if err := json.Unmarshal(data, &document); err != nil {
		t.Fatal(err)
	}
	var changes []func()
	places(document, nil, func(v any, set func(any)) {
		switch v := v.(type) {
		case float64:
			changes = append(changes, func() { set(rapid.IntRange(0, 5).Draw(t, "index")) })
		case string:
			changes = append(changes, func() {
				r, _ := certificate.Number(v).Rat()
				by := big.NewRat(rapid.Int64Range(-2, 2).Draw(t, "top"), rapid.SampledFrom([]int64{1, 2, 1e6, 1e18}).Draw(t, "bottom"))
				if rapid.Bool().Draw(t, "scale") {
					set(r.Mul(r, by).RatString())
				} else {
					set(r.Add(r, by).RatString())
				}
			})
		case []any:
			if len(v) > 0 {
				changes = append(changes, func() {
					i := rapid.IntRange(0, len(v)-1).Draw(t, "element")
					without := slices.Delete(slices.Clone(v), i, i+1)
					set(rapid.SampledFrom([][]any{without, append(slices.Clone(v), v[i]), append(slices.Clone(without), v[i])}).Draw(t, "list"))
				})
			}
		}
	})
	if len(changes) > 0 {
		changes[rapid.IntRange(0, len(changes)-1).Draw(t, "place")]()
	}
	data, _ = json.Marshal(document)
	return data
}

// alter changes a coefficient, a sense or a node's kind, or drops a constraint.
func alter(t *rapid.T, original *qop.Problem) *qop.Problem {
	p := &qop.Problem{N: original.N, Objective: slices.Clone(original.Objective), Constraints: slices.Clone(original.Constraints)}
	var changes []func()
	coefficient := func(v *float64) {
		changes = append(changes, func() { *v += rapid.SampledFrom([]float64{-*v, -2 * *v, -1, 1, -1e-9, 1e-9}).Draw(t, "by") })
	}
	for i := range p.Objective {
		coefficient(&p.Objective[i].Value)
	}
	for k := range p.Constraints {
		c := &p.Constraints[k]
		c.Linear, c.Matrix = slices.Clone(c.Linear), slices.Clone(c.Matrix)
		for i := range c.Linear {
			coefficient(&c.Linear[i].Coef)
		}
		for i := range c.Matrix {
			coefficient(&c.Matrix[i].Value)
		}
		changes = append(changes, func() { *c = qop.Constraint{} }, func() { c.Inequality = !c.Inequality && c.Linear == nil })
	}
	for i := range p.N {
		p.Nodes = append(p.Nodes, original.Node(i))
		changes = append(changes, func() { p.Nodes[i].Free = i > 0 }, func() { p.Nodes[i].Integer = true })
	}
	changes[rapid.IntRange(0, len(changes)-1).Draw(t, "change")]()
	return p
}

// tamper spoils the certificate, the problem or both. It reports whether the checker accepted
// them, and fails if it then claims what enumeration refutes.
func tamper(ctx context.Context, t *rapid.T, p *qop.Problem, data []byte) bool {
	for range rapid.IntRange(1, 3).Draw(t, "faults") {
		switch {
		case rapid.Bool().Draw(t, "in the problem"):
			p = alter(t, p)
		case rapid.IntRange(0, 3).Draw(t, "in the tree") == 3:
			data = prune(t, data)
		default:
			data = damage(t, data)
		}
	}
	c, err := certificate.Read(data)
	if err != nil {
		return false
	}
	r, err := certificate.Verify(ctx, p, c)
	if err != nil {
		return false
	}
	judge(t, p, c, r, gridMinimum(p))
	return true
}

func TestTamperingProvesNothingFalse(t *testing.T) {
	ctx, accepted := t.Context(), map[bool]int{}
	var problems []*qop.Problem
	for _, e := range proofs {
		problems = append(problems, problem(t, e.problem))
	}
	rapid.Check(t, func(t *rapid.T) {
		i := rapid.IntRange(0, len(proofs)-1).Draw(t, "example")
		c, _ := certificate.Read(whole(proofs[i].certificate))
		// A point that no longer fits would hide the faults of the lower side.
		if rapid.Bool().Draw(t, "without the point") {
			c.Point = nil
		}
		data, _ := json.Marshal(c)
		accepted[tamper(ctx, t, problems[i], data)]++
	})
	if min(accepted[true], accepted[false]) < 50 {
		t.Errorf("too few of one kind to show anything: %v", accepted)
	}
}
