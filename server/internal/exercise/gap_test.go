package exercise

import (
	"context"
	"math/bits"
	"slices"
	"strconv"
	"testing"

	"cliquelab/solver"
)

// changed is the answer that alters one coefficient.
func changed(v Variant, field, value string) Answer {
	a := Answer{}
	for _, f := range v.Asked.Fields {
		a[f.Name] = []string{f.Initial}
	}
	a[field] = []string{value}
	return a
}

// toggle switches the product of a field on or off, and says whether the graph then has a pentagon.
// On six nodes a graph without one is perfect.
func toggle(v Variant, f Field) (a Answer, pentagon bool) {
	d := v.Asked.Graph
	g := adjacencyOf(d).toggled([2]int{d.index(f.Name[:1]), d.index(f.Name[1:])})
	return changed(v, f.Name, sub(whole(v.Key.Gap.Most), rat(f.Initial)).RatString()),
		g.some(func(set uint) bool { return bits.OnesCount(set) == 5 && g.isWitness(set) })
}

func spoiledGap(v Variant) Answer {
	for _, f := range v.Asked.Fields {
		switch worked := v.Worked.Answer[f.Name][0]; {
		case v.Asked.Level == 1:
			return changed(v, f.Name, "15")
		case v.Asked.Level == 2 && worked != f.Initial:
			return changed(v, f.Name, sub(mul(whole(2), rat(f.Initial)), rat(worked)).RatString())
		case v.Asked.Level == 3:
			if a, pentagon := toggle(v, f); !pentagon {
				return a
			}
		}
	}
	return nil
}

func TestInstancesStartOnTheOtherSide(t *testing.T) {
	for level := 1; level <= Levels; level++ {
		for _, v := range variants(t, "gap", level) {
			result, err := solve(context.Background(), v.Asked.Algebra, solver.Options{})
			if err != nil || result.Equivalence == solver.Undecided || (result.Equivalence == solver.ProvedGap) == v.Key.Gap.Open {
				t.Fatalf("%v, %+v:\n%s", err, result, v.Asked.Algebra)
			}
		}
	}
}

// There is a gap exactly if the bound itself breaks the quadratic constraint.
func TestEveryBound(t *testing.T) {
	for _, v := range variants(t, "gap", 1)[:12] {
		p, err := parse(v.Asked.Algebra)
		if err != nil {
			t.Fatal(err)
		}
		row := p.Model().Rows[0]
		for step := range 31 {
			for _, x := range []float64{float64(step) / 2, float64(step)/2 - 0.001, float64(step)/2 + 0.001} {
				want := rightIf(x*x+row.Body.Linear[0].Coef*x+row.Body.Constant < row.Lower)
				if x < 0 || x > 15 || x == float(rat(v.Asked.Fields[0].Initial)) {
					want = Unreadable
				}
				expect(t, v, Answer{"bound": {strconv.FormatFloat(x, 'f', 3, 64)}}, want)
			}
		}
	}
}

func TestOnlyOneLeverTurnsTheLeaf(t *testing.T) {
	for _, v := range variants(t, "gap", 2)[:30] {
		for _, f := range v.Asked.Fields {
			for _, step := range []int{-1, 1} {
				value := add(rat(f.Initial), whole(step)).RatString()
				expect(t, v, changed(v, f.Name, value), rightIf(value == v.Worked.Answer[f.Name][0]))
			}
			expect(t, v, changed(v, f.Name, add(rat(f.Initial), ratio(11, 10)).RatString()), Unreadable)
		}
	}
}

func TestEveryProduct(t *testing.T) {
	for _, v := range variants(t, "gap", 3)[:30] {
		for _, f := range v.Asked.Fields {
			a, pentagon := toggle(v, f)
			if got := Grade(context.Background(), v, a); !got.Counts() || !pentagon && got.Status == Right {
				t.Fatalf("%v is graded %+v", a, got)
			}
		}
		other := v.Asked.Fields[slices.IndexFunc(v.Asked.Fields, func(f Field) bool { return v.Worked.Answer[f.Name][0] == f.Initial })]
		expect(t, v, with(v, other.Name, "1/2"), Unreadable)
	}
}

func TestNoProofCostsNoAttempt(t *testing.T) {
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	v := variants(t, "gap", 3)[0]
	if got := Grade(ctx, v, v.Worked.Answer); got.Status != Undecided || got.Counts() {
		t.Errorf("the verdict is %+v", got)
	}
}
