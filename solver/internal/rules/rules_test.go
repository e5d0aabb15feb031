package rules_test

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/rules"
	"cliquelab/solver/qop"
)

var shown = rules.Facts{Feasible: rules.Yes, NonnegativeAtZero: rules.Yes}

func label(i int) string { return "x" + strconv.Itoa(i+1) }

func e(i, j int, value float64) qop.Entry { return qop.Entry{I: i, J: j, Value: value} }

// draft builds a clique step by step.
type draft struct{ clique.Problem }

func on(n int, objective ...qop.Entry) *draft {
	d := &draft{clique.Problem{N: n, Q: make([]float64, n*n), Free: make([]bool, n), Integer: make([]bool, n)}}
	for _, e := range objective {
		d.Q[e.I*n+e.J], d.Q[e.J*n+e.I] = e.Value, e.Value
	}
	return d
}

func (d *draft) free(i int) *draft       { d.Free[i] = true; return d }
func (d *draft) integer(i int) *draft    { d.Integer[i] = true; return d }
func (d *draft) noSeparator() *draft     { d.Separator = clique.NoSeparator; return d }
func (d *draft) product(i, j int) *draft { d.Products = append(d.Products, [2]int{i, j}); return d }

// row adds the equality: the first node is the sum of the others.
func (d *draft) row(nodes ...int) *draft {
	terms := []qop.Term{{Index: nodes[0], Coef: -1}}
	for _, i := range nodes[1:] {
		terms = append(terms, qop.Term{Index: i, Coef: 1})
	}
	d.Linear = append(d.Linear, terms)
	return d
}

func (d *draft) quadratic(inequality bool, matrix ...qop.Entry) *draft {
	d.Quadratic = append(d.Quadratic, clique.Quadratic{Matrix: matrix, Inequality: inequality})
	return d
}

func TestHolding(t *testing.T) {
	for name, c := range map[string]struct {
		d    *draft
		want string
	}{
		"nothing":                   {on(1), "small burer convex lp sign"},
		"linear objective":          {on(2, e(0, 1, 1)), "small burer convex"},
		"no separator to leave out": {on(2, e(0, 1, 1)).noSeparator(), "small burer"},
		"concave":                   {on(2, e(1, 1, -1e-300)), "small burer lp sign"},
		"singular":                  {on(3, e(1, 1, 0.1*0.1), e(1, 2, 0.1*0.7), e(2, 2, 0.7*0.7)), "small burer convex"},
		"indefinite, odd units":     {on(3, e(1, 1, 1e-30), e(1, 2, 1.001), e(2, 2, 1e30)), "small burer"},
		"integer":                   {on(2).integer(1), "small"},
		"integer at zero":           {on(2).integer(1).product(1, 1), "small burer convex lp sign"},
		"five nodes":                {on(5).row(0, 1, 2, 3, 4), "burer convex"},
		"one of five free":          {on(5).row(0, 1, 2, 3, 4).free(4), "small burer convex"},
		"one of five at zero":       {on(5, e(4, 4, -1)).row(0, 1, 2, 3, 4).product(4, 4).product(3, 4), "small burer convex"},
		"two blocks":                {on(7).row(0, 1, 2, 3).row(3, 4, 5, 6), "small burer convex"},
		"free cut node":             {on(7).row(0, 1, 2, 3).row(3, 4, 5, 6).free(3), "burer convex"},
		"product closes a cycle":    {on(7).row(0, 1, 2, 3).row(3, 4, 5, 6).product(1, 6), "burer"},
		"ball":                      {on(2).quadratic(true, e(0, 0, -1), e(1, 1, 1)), "small convex lp sign"},
		"sphere":                    {on(2).quadratic(false, e(0, 0, -1), e(1, 1, 1)), "small lp sign"},
		"hyperbola":                 {on(3).quadratic(true, e(0, 0, 1), e(1, 2, -1)), "small sign"},
		"negated square":            {on(2).quadratic(false, e(0, 0, -1), e(0, 1, 1), e(1, 1, -1)), "small burer convex"},
		"product as a matrix":       {on(3).quadratic(false, e(1, 2, 1)), "small burer"},
		"free product":              {on(3).quadratic(false, e(1, 2, 1)).free(2), "small"},
	} {
		if got := strings.Join(rules.Holding(t.Context(), &c.d.Problem, shown).Names(), " "); got != c.want {
			t.Errorf("%s: %q, want %q", name, got, c.want)
		}
	}
}

func TestBurerNeedsBothFacts(t *testing.T) {
	for _, f := range []rules.Facts{{}, {Feasible: rules.Yes}, {Feasible: rules.No, NonnegativeAtZero: rules.Yes}, {Feasible: rules.Yes, NonnegativeAtZero: rules.No}} {
		if rules.Holding(t.Context(), &on(2).Problem, f).Has(rules.Burer) {
			t.Errorf("burer holds with %+v", f)
		}
	}
}

func TestWhatRulesGive(t *testing.T) {
	checks := rules.Explain(t.Context(), &on(1).Problem, shown, label)
	for i, want := range []string{"cpp = dnn", "qop = cpp", "qop = cpp = dnn", "qop = cpp = dnn", "qop = cpp = dnn"} {
		s := rules.Set(1 << i)
		if checks[i].Gives != want || s.CPPIsDNN() != strings.Contains(want, "dnn") || s.QOPIsCPP() != strings.Contains(want, "qop") {
			t.Errorf("%v gives %s", s.Names(), checks[i].Gives)
		}
	}
	if none := rules.Set(0); none.Names() == nil || none.CPPIsDNN() || none.QOPIsCPP() {
		t.Error("the empty set has nil names or gives an equality")
	}
}

func TestDetails(t *testing.T) {
	d := on(5, e(1, 1, 1), e(1, 2, 3), e(2, 2, 1)).row(0, 1, 2, 3, 4).product(3, 4).quadratic(true, e(0, 0, 4), e(1, 1, -2))
	var details []string
	for _, check := range rules.Explain(t.Context(), &d.Problem, shown, label) {
		for _, c := range check.Conditions {
			details = append(details, c.Detail)
		}
	}
	for _, want := range []string{
		"One block has 5: x1, x2, x3, x4, x5.",
		"The clique has the inequality 4 x1² − 2 x2² ≤ 0.",
		"In the objective, the term x2·x3 outweighs the two squares: their 2 by 2 determinant is negative.",
		"In 4 x1² − 2 x2² ≤ 0, the square of x2 has the negative coefficient −2.",
		"The matrix of x4·x5 = 0 has both a positive and a negative eigenvalue.",
		"The equality −x1 + x2 + x3 + x4 + x5 = 0 is linear, so its matrix aa′ joins x1 and x2.",
		"In the objective, the term x2·x3 has the positive coefficient 6.",
	} {
		if !slices.Contains(details, want) {
			t.Errorf("no detail %q in %q", want, details)
		}
	}
}

func TestDetailsWriteTheConstantAsANumber(t *testing.T) {
	d := on(3, e(0, 1, 3)).row(0, 1, 2).quadratic(true, e(0, 0, -3), e(0, 1, 2), e(2, 2, 1))
	var details []string
	for _, check := range rules.Explain(t.Context(), &d.Problem, shown, func(i int) string { return []string{"1", "a", "b−2"}[i] }) {
		for _, c := range check.Conditions {
			details = append(details, c.Detail)
		}
	}
	for _, want := range []string{
		"The clique has the inequality −3 + 4 a + (b−2)² ≤ 0.",
		"The equality −1 + a + (b−2) = 0 is linear, so its matrix aa′ joins 1 and a.",
		"In the objective, the term a has the positive coefficient 6.",
	} {
		if !slices.Contains(details, want) {
			t.Errorf("no detail %q in %q", want, details)
		}
	}
}

func TestExplainAgreesWithHolding(t *testing.T) {
	r := rand.New(rand.NewPCG(13, 14))
	for range 2000 {
		n := 3 + r.IntN(5)
		random := func() qop.Entry { i := r.IntN(n); return e(r.IntN(i+1), i, float64(r.IntN(4)-1)) }
		pair := random()
		d := on(n, random(), random(), random()).product(pair.I, pair.J).quadratic(r.IntN(2) == 0, random()).row(r.Perm(n)[:1+r.IntN(n)]...)
		s := rules.Holding(t.Context(), &d.Problem, shown)
		for i, check := range rules.Explain(t.Context(), &d.Problem, shown, label) {
			if check.Holds != s.Has(1<<i) {
				t.Fatalf("%+v: %+v, but Holding gives %v", d, check, s.Names())
			}
			for _, c := range check.Conditions {
				if c.Holds != (c.Detail == "") || strings.Contains(c.Detail, "{") {
					t.Fatalf("%+v: %+v", d, c)
				}
			}
		}
	}
}

func BenchmarkHolding(b *testing.B) {
	d := on(6, e(1, 1, 2), e(1, 2, -1), e(2, 2, 2), e(0, 3, 1)).row(0, 1, 2, 3, 4, 5).product(4, 5)
	b.ReportAllocs()
	for b.Loop() {
		rules.Holding(b.Context(), &d.Problem, shown)
	}
}
