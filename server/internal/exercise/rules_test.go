package exercise

import (
	"math/bits"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"cliquelab/solver/qop"
)

func isPSD(m mat.Symmetric) bool {
	var e mat.EigenSym
	return e.Factorize(m, false) && e.Values(nil)[0] > -1e-9
}

// conditionsOf tests the conditions of the rules from their definitions, after eliminating the leaf z.
func conditionsOf(t *testing.T, algebra string) (conditions map[string]map[string]bool, holding []string) {
	p, err := parse(algebra)
	if err != nil {
		t.Fatal(err)
	}
	dense := func(entries []qop.Entry) *mat.SymDense {
		m := mat.NewSymDense(p.N, nil)
		for _, e := range entries {
			m.SetSym(e.I, e.J, e.Value)
		}
		return m
	}
	objective, a := dense(p.Objective), make(adjacency, p.N)
	for z := range p.N {
		if p.Node(z).Label != "z" {
			continue
		}
		for k := range p.N {
			if k != z {
				objective.SetSym(k, k, objective.At(k, k)-objective.At(k, z)*objective.At(k, z)/objective.At(z, z))
				objective.SetSym(k, z, 0)
			}
		}
	}
	parts := map[string][]*mat.SymDense{"objective": {objective}}
	for _, c := range p.Constraints {
		m, part := dense(c.Matrix), "equalities"
		for _, u := range c.Linear {
			for _, v := range c.Linear {
				m.SetSym(u.Index, v.Index, u.Coef*v.Coef)
			}
		}
		if c.Inequality {
			part = "inequalities"
		}
		parts[part] = append(parts[part], m)
	}
	every := func(part string, test func(*mat.SymDense) bool) bool {
		return !slices.Contains(mapped(parts[part], test), false)
	}
	offDiagonal := func(test func(float64) bool) func(*mat.SymDense) bool {
		return func(m *mat.SymDense) bool {
			return !slices.ContainsFunc(pairsOf(upTo(p.N)), func(e [2]int) bool { return !test(m.At(e[0], e[1])) })
		}
	}
	diagonal, nonpositive := offDiagonal(func(x float64) bool { return x == 0 }), offDiagonal(func(x float64) bool { return x <= 0 })
	convex := func(m *mat.SymDense) bool { return isPSD(m.SliceSym(1, p.N)) }
	for _, e := range pairsOf(upTo(p.N)) {
		if slices.ContainsFunc(slices.Concat(parts["objective"], parts["equalities"], parts["inequalities"]), func(m *mat.SymDense) bool { return m.At(e[0], e[1]) != 0 }) {
			a = a.toggled(e)
		}
	}
	conditions = map[string]map[string]bool{
		"small": {"blocks": !a.some(func(set uint) bool {
			return bits.OnesCount(set) > 4 && !slices.ContainsFunc(members(set), func(v int) bool { return !a.connected(set &^ (1 << v)) })
		})},
		"burer": {"no inequality": parts["inequalities"] == nil, "feasible": true, "equalities": every("equalities", func(m *mat.SymDense) bool {
			return isPSD(m) || mat.Min(m) >= 0
		})},
		"convex": {"objective": convex(objective), "inequalities": every("inequalities", convex), "equalities": every("equalities", func(m *mat.SymDense) bool { return isPSD(m) })},
		"lp":     {"objective": diagonal(objective), "inequalities": every("inequalities", diagonal), "equalities": every("equalities", diagonal)},
		"sign":   {"objective": nonpositive(objective), "inequalities": every("inequalities", nonpositive), "equalities": every("equalities", diagonal)},
	}
	for name, list := range conditions {
		holds := true
		for _, met := range list {
			holds = holds && met
		}
		if holds {
			holding = append(holding, name)
		}
	}
	return conditions, holding
}

func TestRulesAgainstTheirDefinitions(t *testing.T) {
	for _, v := range variants(t, "rules", 1) {
		_, holding := conditionsOf(t, v.Asked.Algebra)
		for _, o := range v.Asked.Fields[0].Options {
			expect(t, v, Answer{"rule": {o.Value}}, rightIf(slices.Contains(holding, o.Value) || o.Value == "none" && len(holding) == 1))
		}
	}
	for _, v := range variants(t, "rules", 2) {
		conditions, _ := conditionsOf(t, v.Asked.Algebra)
		for name, title := range ruleTitles {
			if strings.HasPrefix(v.Asked.Prompt[1], capital(title)) {
				for _, o := range v.Asked.Fields[0].Options {
					expect(t, v, Answer{"condition": {o.Value}}, rightIf(!conditions[name][o.Value]))
				}
			}
		}
	}
	lost := 0
	for _, v := range variants(t, "rules", 3) {
		_, holding := conditionsOf(t, v.Asked.Algebra)
		expect(t, v, with(v, "rules", holding...), Right)
		if len(holding) > 0 {
			expect(t, v, with(v, "rules", holding[1:]...), "missed-rule")
		}
		if !slices.Contains(holding, "convex") && expect(t, v, with(v, "rules", "convex"), Wrong).Mistake == "before-child" {
			lost++
		}
	}
	if lost < seeds/10 {
		t.Errorf("only %d cliques lose convexity to their child", lost)
	}
}
