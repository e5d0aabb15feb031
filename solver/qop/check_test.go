package qop

import (
	"math"
	"slices"
	"strings"
	"testing"
)

func TestCheckNamesTheWorstConstraint(t *testing.T) {
	p := &Problem{N: 4, Nodes: []Node{{}, {Label: "a"}, {Integer: true}, {Free: true}}, Constraints: []Constraint{
		{Matrix: []Entry{{0, 0, -4}, {1, 1, 1}}, Inequality: true},
		{Linear: []Term{{0, 1}, {3, 1}}, Label: "pin"},
	}}
	for _, c := range []struct {
		x        []float64
		residual float64
		worst    string
	}{
		{[]float64{1, 2, 7, -1}, 0, ""},
		{[]float64{1, 3, 7, -1}, 5 / 13.001, "constraint 1"},
		{[]float64{1, 2, 7, -3}, 2 / 4.001, "pin"},
		{[]float64{2, 2, 7, -2}, 1 / 3.001, "x1 = 1"},
		{[]float64{1, -1, 7, -1}, 1 / 1.001, "the lower bound of a"},
		{[]float64{1, 2, 1e9 + 0.5, -1}, 0.5 / 1.001, "x3 is an integer"},
		{[]float64{1, 2, 7, math.NaN()}, inf, "x4 is finite"},
		{[]float64{1}, inf, "the point has 1 values for 4 nodes"},
	} {
		got := p.Check(c.x)
		if got.Worst != c.worst || got.Residual != c.residual && !(math.Abs(got.Residual-c.residual) < 1e-15) {
			t.Errorf("%v: got %+v, want %v at %q", c.x, got, c.residual, c.worst)
		}
	}
}

func TestCheckKeepsDigitsThatCancel(t *testing.T) {
	// (a - b)^2 at a = b + 1, where a^2 needs more digits than a float64 has.
	p := &Problem{N: 3, Objective: []Entry{{1, 1, 1}, {1, 2, -1}, {2, 2, 1}}}
	if got := p.Check([]float64{1, 1e10 + 1, 1e10}); got.Objective != 1 || !slices.Equal(got.Names, []string{"x1", "x2", "x3"}) {
		t.Errorf("got %+v", got)
	}
}

func TestValidate(t *testing.T) {
	shared := []Entry{{1, 1, 1}, {0, 1, 1}, {0, 0, 1}}
	if err := (&Problem{N: 2, Objective: shared, Constraints: []Constraint{{Matrix: shared}, {}}}).Validate(); err != nil {
		t.Error(err)
	}
	for want, p := range map[string]Problem{
		"at least 1":            {},
		"described":             {N: 2, Nodes: []Node{{}}},
		"cannot be free":        {N: 1, Nodes: []Node{{Free: true}}},
		"outside":               {N: 2, Objective: []Entry{{0, 2, 1}}},
		"below the diagonal":    {N: 2, Objective: []Entry{{1, 0, 1}}},
		"finite":                {N: 2, Objective: []Entry{{0, 1, inf}}},
		"(1, 2) is given twice": {N: 2, Objective: []Entry{{0, 1, 1}, {1, 1, 1}, {0, 0, 1}, {0, 1, 2}}},
		"node 2 is given twice": {N: 2, Constraints: []Constraint{{Linear: []Term{{1, 1}, {0, 1}, {1, 1}}}}},
		"is an equality":        {N: 2, Constraints: []Constraint{{Linear: []Term{{1, 1}}, Inequality: true}}},
	} {
		if err := p.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
