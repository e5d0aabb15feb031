package qop

import (
	"math"
	"slices"
	"testing"
)

func ball(lower, radius2 float64) *Model {
	return &Model{
		Variables: []Variable{{Name: "x", Lower: lower, Upper: math.Inf(1)}},
		Rows:      []Row{{Body: Polynomial{Quadratic: []Product{{0, 0, 1}}}, Lower: math.Inf(-1), Upper: radius2}},
	}
}

func TestFarBoundsStayRows(t *testing.T) {
	for _, c := range []struct {
		lower, radius2, constant float64
		free                     bool
	}{{-1e6, 1, -1, true}, {-10, 1e-8, -1e-8, true}, {-0.1, 0.01000001, -1e-8, false}, {1e6, 1000000000000.1, -0.1, false}} {
		p, err := Lift(ball(c.lower, c.radius2))
		if err != nil {
			t.Fatal(err)
		}
		if got := p.Constraints[0].Matrix[0]; p.Nodes[1].Free != c.free || got != (Entry{0, 0, c.constant}) {
			t.Errorf("%+v: the node is %+v and the constant %v", c, p.Nodes[1], got)
		}
	}
}

func TestVersion1ShiftsByFarBounds(t *testing.T) {
	p, err := Lift(ball(-1e6, 1))
	if err == nil {
		p, err = p.Version1()
	}
	if want := []Entry{{0, 0, 1e12 - 1}, {0, 1, -1e6}, {1, 1, 1}}; err != nil || p.N != 2 || !slices.Equal(p.Constraints[0].Matrix, want) {
		t.Errorf("%+v, %v", p, err)
	}
}

func TestPointFillsTheSlacks(t *testing.T) {
	p, err := Lift(&Model{
		Variables: []Variable{
			{Lower: -1e6, Upper: 1e6}, {Lower: 2, Upper: 2}, {Lower: math.Inf(-1), Upper: 5},
			{Upper: 1, Integer: true}, {Lower: 2, Upper: 4, SemiContinuous: true},
		},
		Rows: []Row{{Body: Polynomial{Linear: []Term{{0, 1}, {1, 1}, {2, 3}}}, Lower: -7, Upper: 20}},
	})
	if err != nil {
		t.Fatal(err)
	}
	values := []float64{-3, 2, 4, 1, 3}
	x := p.Point(values)
	if got := p.Check(x); !slices.Equal(got.Values, values) || p.checkMatrixForm(x).Residual != 0 {
		t.Errorf("the nodes %v give %+v", x, got)
	}
}
