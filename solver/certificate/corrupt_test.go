package certificate_test

import (
	"encoding/json"
	"maps"
	"math"
	"math/big"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"cliquelab/solver/certificate"
	"cliquelab/solver/internal/prove"
	"cliquelab/solver/qop"
)

// drawModel makes a model whose variables all lie on a small grid, so that enumeration solves it. A
// long one is a chain, whose proof passes tables.
func drawModel(t *rapid.T, n int) *qop.Model {
	small := func(low, high int) float64 { return float64(rapid.IntRange(low, high).Draw(t, "number")) }
	m := &qop.Model{Maximize: rapid.Bool().Draw(t, "maximize")}
	for i := range n {
		v := qop.Variable{Name: string(rune('a' + i)), Lower: small(-1, 1), Integer: true}
		if v.Upper = v.Lower + 1; n <= 4 {
			v.Upper, v.Integer, v.SemiContinuous = v.Lower+small(1, 2), i > 0, small(0, 9) == 9
		}
		m.Variables = append(m.Variables, v)
		m.Objective.Linear = append(m.Objective.Linear, qop.Term{Index: i, Coef: small(-3, 3) + 0.5})
		// The one continuous variable is linear, so it is optimal at an end of its range.
		for j := i + 1; j < min(n, i+3); j++ {
			m.Objective.Quadratic = append(m.Objective.Quadratic, qop.Product{I: i, J: j, Coef: small(-4, 3) + 0.5})
		}
	}
	for range rapid.IntRange(0, 2).Draw(t, "rows") {
		i, side := rapid.IntRange(1, n-1).Draw(t, "first"), small(0, 2)
		row := qop.Row{Lower: rapid.SampledFrom([]float64{math.Inf(-1), side}).Draw(t, "lower"), Upper: side}
		if j := min(i+1, n-1); rapid.Bool().Draw(t, "curved") || i == j {
			row.Body.Quadratic = []qop.Product{{I: i, J: j, Coef: 1}}
		} else {
			row.Body.Linear = []qop.Term{{Index: i, Coef: 2}, {Index: j, Coef: small(1, 3)}}
		}
		m.Rows = append(m.Rows, row)
	}
	return m
}

// optimum is the least value of the objective, negated if it is maximised, or +Inf. All its numbers are
// short binary fractions, so floating point is exact.
func optimum(m *qop.Model, x ...float64) (least float64, at []float64) {
	value := func(p qop.Polynomial) (sum float64) {
		for _, t := range p.Linear {
			sum += t.Coef * x[t.Index]
		}
		for _, t := range p.Quadratic {
			sum += t.Coef * x[t.I] * x[t.J]
		}
		return sum
	}
	if least = math.Inf(1); len(x) == len(m.Variables) {
		if slices.ContainsFunc(m.Rows, func(r qop.Row) bool { return value(r.Body) < r.Lower || value(r.Body) > r.Upper }) {
			return least, nil
		}
		if m.Maximize {
			return -value(m.Objective), slices.Clone(x)
		}
		return value(m.Objective), slices.Clone(x)
	}
	v := m.Variables[len(x)]
	for k := -4.0; k <= 5; k++ {
		if v.Lower <= k && k <= v.Upper || k == 0 && v.SemiContinuous {
			if found, point := optimum(m, append(x, k)...); found < least {
				least, at = found, point
			}
		}
	}
	return least, at
}

// alterModel changes a bound, a coefficient, a side, a kind or the sense, or drops a row.
func alterModel(t *rapid.T, original *qop.Model) *qop.Model {
	m := *original
	m.Variables, m.Rows = slices.Clone(m.Variables), slices.Clone(m.Rows)
	m.Objective.Linear, m.Objective.Quadratic = slices.Clone(m.Objective.Linear), slices.Clone(m.Objective.Quadratic)
	by := rapid.SampledFrom([]float64{-1, 1}).Draw(t, "by")
	changes := []func(){func() { m.Maximize = !m.Maximize }}
	for i := range m.Variables {
		v := &m.Variables[i]
		changes = append(changes, func() { v.Lower += by }, func() { v.Upper += by }, func() { v.SemiContinuous = !v.SemiContinuous },
			func() { m.Objective.Linear[i].Coef += by / 1024 }, func() { m.Objective.Quadratic[min(i, len(m.Objective.Quadratic)-1)].Coef += by })
	}
	for k := range m.Rows {
		changes = append(changes, func() { m.Rows[k].Upper += by }, func() { m.Rows[k].Lower += by }, func() { m.Rows = slices.Delete(m.Rows, k, k+1) })
	}
	changes[rapid.IntRange(0, len(changes)-1).Draw(t, "change")]()
	return &m
}

// prune drops a branch, in one of three ways, or flips a flag or drops a field.
func prune(t *rapid.T, data []byte) []byte {
	var document any
	if err := json.Unmarshal(data, &document); err != nil {
		t.Fatal(err)
	}
	var branches, fields []func()
	places(document, nil, func(v any, set func(any)) {
		object, ok := v.(map[string]any)
		if !ok || set == nil {
			return
		}
		for _, key := range slices.Sorted(maps.Keys(object)) {
			fields = append(fields, func() { delete(object, key) })
		}
		if object["form"] != nil && object["weight"] == nil {
			fields = append(fields, func() { object["whole"] = true })
		}
		if object["value"] != nil || object["terms"] != nil {
			fields = append(fields, func() { object["empty"] = true })
		}
		if cases, _ := object["cases"].([]any); len(cases) == 2 {
			for k, kept := range cases {
				branches = append(branches, func() { set(kept) }, func() { cases[1-k] = kept }, func() { object["cases"] = []any{kept} })
			}
		}
	})
	if len(branches) > 0 && rapid.Bool().Draw(t, "a branch") {
		fields = branches
	}
	if len(fields) > 0 {
		fields[rapid.IntRange(0, len(fields)-1).Draw(t, "place")]()
	}
	data, _ = json.Marshal(document)
	return data
}

// holds fails unless every claim of a report is true of a model.
func holds(t tester, m *qop.Model, r *certificate.Report) {
	least, _ := optimum(m)
	lower, upper, sense := r.Lower, r.Upper, 1
	if m.Maximize {
		lower, upper, sense = upper, lower, -1
	}
	side := func(end *certificate.End) int {
		if math.IsInf(least, 1) {
			return -1
		}
		return sense * end.Exact.Cmp(new(big.Rat).SetFloat64(float64(sense)*least))
	}
	if r.Unbounded || r.Infeasible && !math.IsInf(least, 1) || lower != nil && side(lower) > 0 || upper != nil && side(upper) < 0 ||
		r.Gap && (r.Relaxed || side(r.Matrix) >= 0) {
		t.Fatalf("the optimum of %+v is %v, but the report is %+v with %+v and %+v", m, least, r, lower, upper)
	}
}

func TestCorruptionProvesNothingFalse(t *testing.T) {
	type proved struct {
		model *qop.Model
		data  []byte
	}
	var all []proved
	seen := map[string]int{}
	for seed := range 120 {
		n := 2 + min(seed%4, 2)
		if seed%40 == 0 {
			n = 11
		}
		m := rapid.Custom(func(t *rapid.T) *qop.Model { return drawModel(t, n) }).Example(seed)
		p, err := qop.Lift(m)
		if err != nil {
			t.Fatal(err)
		}
		least, x := optimum(m)
		c, r, err := prove.Checked(t.Context(), p, prove.Claim{X: x, Infeasible: x == nil, Gap: 1e-3}, prove.Effort{})
		if err != nil {
			t.Fatalf("%+v: %v", m, err)
		}
		if width, closed := r.Width(); !r.Infeasible && (!closed || width > 1e-6) {
			t.Errorf("%+v: the optimum %v is not proved", m, least)
		}
		holds(t, m, r)
		// The digest would refuse every changed problem, and the point most of them.
		if c.Instance = ""; seed%2 == 0 {
			c.Proof.Point = nil
		}
		data, _ := json.Marshal(c)
		for _, field := range []string{"cases", "ranges", "matrix", "lemmas", "empty"} {
			seen[field] += min(strings.Count(string(data), field), 1)
		}
		copies := 1 + 3*min(strings.Count(string(data), "cases"), 1)
		all = append(all, slices.Repeat([]proved{{m, data}}, copies)...)
	}
	accepted := map[bool]int{}
	rapid.Check(t, func(t *rapid.T) {
		e := all[rapid.IntRange(0, len(all)-1).Draw(t, "problem")]
		for range rapid.IntRange(1, 3).Draw(t, "faults") {
			switch rapid.IntRange(0, 2).Draw(t, "kind") {
			case 0:
				e.model = alterModel(t, e.model)
			case 1:
				e.data = prune(t, e.data)
			default:
				e.data = damage(t, e.data)
			}
		}
		p, err := qop.Lift(e.model)
		c, unread := certificate.Read(e.data)
		if err != nil || unread != nil {
			return
		}
		r, err := certificate.Verify(t.Context(), p, c)
		if accepted[err == nil]++; err == nil {
			holds(t, e.model, r)
		}
	})
	if min(accepted[true], accepted[false]) < 50 || slices.Min(slices.Collect(maps.Values(seen))) == 0 {
		t.Errorf("too few of one kind to show anything: %v, %v", accepted, seen)
	}
}
