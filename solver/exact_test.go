package solver

import (
	"fmt"
	"math/big"
	"reflect"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"cliquelab/solver/format"
)

func TestExactAnswers(t *testing.T) {
	for _, c := range []struct{ name, text, objective, x string }{
		{"thirds", "minimize a^2 + 2 b^2\nsubject to\n a + b = 1", "2/3", "map[a:2/3 b:1/3]"},
		{"tenths", "maximize a*b\nsubject to\n 0.1 a + 0.2 b <= 0.3", "9/8", "map[a:3/2 b:3/4]"},
		{"typed fractions", "minimize a^2/3 + b^2/7\nsubject to\n a + b = 1/3", "1/90", "map[a:1/10 b:7/30]"},
		{"shifted bounds", "minimize b^2 - a\nsubject to\n 0.1 <= a <= 0.3\n b >= 0.7", "19/100", "map[a:3/10 b:7/10]"},
		{"free", "minimize 3 t^2 + 2 t\nfree t", "-1/3", "map[t:-1/3]"},
		{"complementarity", "minimize 3 a^2 + 3 b^2 - a - 2 b\nsubject to\n a*b = 0", "-1/3", "map[a:0 b:1/3]"},
		{"integers", "minimize 3 a^2 - 2 a*k + k^2 - 3 k\nsubject to\n k <= 5\ninteger k", "-10/3", "map[a:2/3 k:2]"},
		{"infeasible child", "minimize 3 a^2 - 2 a - b\nsubject to\n a + b <= 1\n b + u + v = 0", "-1/3", "map[a:1/3 b:0 u:0 v:0]"},
		{"slack quadratic", "minimize 3 a^2 - 2 a\nsubject to\n a^2 <= 2", "-1/3", "map[a:1/3]"},
	} {
		t.Run(c.name, func(t *testing.T) {
			p := parse(t, "a.qop", c.text)
			got := solve(t, p, Options{}).Exact
			if got == nil || got.Objective != c.objective || fmt.Sprint(got.X) != c.x {
				t.Fatalf("got %+v, want %s at %s", got, c.objective, c.x)
			}
		})
	}
}

// Below b the cost is b^2/2, so the top minimises a^2 + b^2/2 on a + b = 1.
func TestExactCostsTravelUp(t *testing.T) {
	got := solve(t, parse(t, "a.qop", "minimize a^2 + u^2 + v^2\nsubject to\n a + b = 1\n u + v = b"), Options{}).Exact
	want := &Exact{Objective: "1/3", X: map[string]string{"a": "1/3", "b": "2/3", "u": "1/3", "v": "1/3"}, Cliques: []string{"1/2", "1/3"}}
	if !reflect.DeepEqual(got, want) {
		t.Fatalf("got %+v, want %+v", got, want)
	}
}

func TestExactSurvivesTheMatrixForm(t *testing.T) {
	var saved strings.Builder
	if err := format.Write(&saved, parse(t, "a.qop", "maximize 7 a - 3 a^2 + b\nsubject to\n a >= 1\n b = 2"), "json"); err != nil {
		t.Fatal(err)
	}
	got := solve(t, parse(t, "a.json", saved.String()), Options{}).Exact
	if got == nil || got.Objective != "73/12" || fmt.Sprint(got.X) != "map[a:7/6 b:2]" {
		t.Fatalf("got %+v", got)
	}
}

func TestNoFractionIsGuessed(t *testing.T) {
	for name, text := range map[string]string{
		"irrational point":      "maximize a\nsubject to\n a^2 <= 2",
		"nearly a third":        "minimize a\nsubject to\n a >= 0.33333333333333",
		"one bit off":           "minimize 1.0000000000000002 a\nsubject to\n a >= 1",
		"feasible to tolerance": "minimize a^2 + b^2\nsubject to\n a + b = 1\n a + b = 1.0000000000001",
		"long":                  "minimize 1.2345678 a^2 + 7.6543219 b^2 + 3.1415927 c^2\nsubject to\n a + b + c = 1",
		"infeasible":            "minimize a\nsubject to\n a + b = -1",
	} {
		if got := solve(t, parse(t, "a.qop", text), Options{}).Exact; got != nil {
			t.Errorf("%s: got %+v", name, got)
		}
	}
}

// The enumeration rounds its exact optimum once, so the two must be the same float64.
func TestExactAgreesWithEnumeration(t *testing.T) {
	solved, spelt := 0, 0
	rapid.Check(t, func(t *rapid.T) {
		p := boundedTree(t, 8, 5)
		result := solve(t, p, Options{})
		if result.X.Found() {
			solved++
		}
		if result.Exact == nil {
			return
		}
		spelt++
		value, _ := new(big.Rat).SetString(result.Exact.Objective)
		if got, _ := value.Float64(); got != enumerate(p) {
			t.Fatalf("the value is %s = %v, want %v", value, got, enumerate(p))
		}
		for k, c := range p.Constraints {
			sum := new(big.Rat)
			for _, term := range c.Linear {
				x, _ := new(big.Rat).SetString(result.Exact.X[p.Node(term.Index).Label])
				sum.Add(sum, x.Mul(x, rational(term.Coef)))
			}
			if sum.Sign() != 0 {
				t.Fatalf("constraint %d is off by %v", k+1, sum)
			}
		}
	})
	if spelt < solved*9/10 || solved == 0 {
		t.Errorf("%d of %d points are given as fractions", spelt, solved)
	}
	t.Logf("%d of %d", spelt, solved)
}
