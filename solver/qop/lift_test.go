package qop

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
)

var inf = math.Inf(1)

func mustLift(t *testing.T, m *Model) *Problem {
	t.Helper()
	p, err := Lift(m)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// smallModel has small whole data, so that arithmetic on a grid of halves is exact.
func smallModel(rng *rand.Rand) *Model {
	number := func() float64 { return float64(rng.IntN(5) - 2) }
	limits := func() (float64, float64) {
		lower := number()
		return []float64{-inf, -3e6, lower, lower}[rng.IntN(4)], []float64{inf, 3e6, lower + 1, number()}[rng.IntN(4)]
	}
	polynomial := func() Polynomial {
		var b Builder
		b.AddConstant(number())
		b.AddLinear(0, number())
		b.AddLinear(1, number())
		for range rng.IntN(3) {
			b.AddProduct(rng.IntN(2), rng.IntN(2), number())
		}
		return b.Polynomial()
	}
	m := &Model{Maximize: rng.IntN(2) == 0, Objective: polynomial()}
	for range 2 {
		lower, upper := limits()
		m.Variables = append(m.Variables, Variable{"v", lower, upper, rng.IntN(3) == 0, rng.IntN(3) == 0})
	}
	for range rng.IntN(3) {
		lower, upper := limits()
		m.Rows = append(m.Rows, Row{Body: polynomial(), Lower: lower, Upper: upper})
	}
	if rng.IntN(5) == 0 {
		m.Rows = append(m.Rows, Row{Body: Polynomial{Linear: []Term{{0, -2}}, Quadratic: []Product{{0, 0, 2}}}})
	}
	return m
}

func plainValue(p Polynomial, v []float64) float64 {
	total := p.Constant
	for _, t := range p.Linear {
		total += t.Coef * v[t.Index]
	}
	for _, t := range p.Quadratic {
		total += t.Coef * v[t.I] * v[t.J]
	}
	return total
}

func plainFeasible(m *Model, v []float64) bool {
	for i, x := range m.Variables {
		inside := x.Lower <= v[i] && v[i] <= x.Upper || x.SemiContinuous && v[i] == 0
		if !inside || x.Integer && v[i] != math.Round(v[i]) {
			return false
		}
	}
	return !slices.ContainsFunc(m.Rows, func(r Row) bool {
		return plainValue(r.Body, v) < r.Lower || plainValue(r.Body, v) > r.Upper
	})
}

// nodesAt returns the nodes for the values v, or nil if a fixed variable has another value. The
// bits of switches set the binary switches, and each other slack follows from its row.
func nodesAt(p *Problem, v []float64, switches int) []float64 {
	x := slices.Repeat([]float64{math.NaN()}, p.N)
	x[0] = 1
	for i, im := range p.origin.images {
		if im.sign != 0 {
			x[im.node] = (v[i] - im.offset) * im.sign
		} else if v[i] != im.offset {
			return nil
		}
	}
	for _, c := range p.Constraints {
		rest := 0.0
		for k, t := range c.Linear {
			switch {
			case !math.IsNaN(x[t.Index]):
			case k == len(c.Linear)-1:
				x[t.Index] = -rest / t.Coef
			default:
				x[t.Index], switches = float64(switches&1), switches>>1
			}
			rest += t.Coef * x[t.Index]
		}
	}
	return x
}

func TestLiftKeepsTheFeasibleSetAndTheObjective(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	feasible := 0
	for range 1500 {
		m := smallModel(rng)
		p := mustLift(t, m)
		matrix := &Problem{N: p.N, Objective: p.Objective, Constraints: p.Constraints, Nodes: p.Nodes}
		again := matrix.Model()
		for cell := range 121 {
			v := []float64{float64(cell%11-5) / 2, float64(cell/11-5) / 2}
			want, got := plainFeasible(m, v), false
			for switches := range 4 {
				x := nodesAt(p, v, switches)
				if x == nil {
					break
				}
				user, lifted := p.Check(x), matrix.Check(x)
				got = got || lifted.Residual == 0
				if plainFeasible(again, x[1:]) != (lifted.Residual == 0) || plainValue(again.Objective, x[1:]) != lifted.Objective {
					t.Fatalf("%+v: the model of the matrix form differs at %v", m, x)
				}
				if p.Maximize() {
					lifted.Objective *= -1
				}
				value := plainValue(m.Objective, v)
				if user.Objective != value || lifted.Objective != value || (user.Residual == 0) != want || !slices.Equal(user.Values, v) {
					t.Fatalf("%+v at %v: %+v and %+v, want %v, feasible %v", m, v, user, lifted, value, want)
				}
			}
			if got != want {
				t.Fatalf("%+v at %v: feasible when lifted %v, want %v", m, v, got, want)
			}
			if want {
				feasible++
			}
		}
	}
	if feasible < 10_000 {
		t.Errorf("only %d points were feasible", feasible)
	}
}

func TestLiftLaysOutNodes(t *testing.T) {
	p := mustLift(t, &Model{
		Variables: []Variable{
			{Name: "1", Upper: inf}, {Name: "fixed", Lower: 2, Upper: 2}, {Name: "a", Lower: -3, Upper: inf},
			{Name: "b", Lower: -inf, Upper: 5}, {Name: "far", Lower: -1e9, Upper: inf}, {Name: "z", Upper: 1, Integer: true},
			{Name: "k", Lower: 0.5, Upper: inf, Integer: true}, {Name: "s(cap)", Upper: inf},
		},
		Rows: []Row{{Name: "cap", Body: Polynomial{Linear: []Term{{0, 1}, {7, -1}}}, Lower: -inf, Line: 7}},
	})
	want := []Node{{Label: "1"}, {Label: "1 #2"}, {Label: "a+3"}, {Label: "5−b"}, {Label: "far", Free: true}, {Label: "z"},
		{Label: "k−1", Integer: true}, {Label: "s(cap)"},
		{Label: "s(cap) #2", Slack: true}, {Label: "far+1e+09", Slack: true}, {Label: "1−z", Slack: true}}
	if !slices.Equal(p.Nodes, want) {
		t.Errorf("got %v, want %v", p.Nodes, want)
	}
	if got := p.Constraints[0]; !reflect.DeepEqual(got, Constraint{Linear: []Term{{1, 1}, {7, -1}, {8, 1}}, Label: "cap", Line: 7}) {
		t.Errorf("a homogeneous row became %+v", got)
	}
	for node, want := range []int{-1, 0, 2, 3, 4, 5, 6, 7, -1, -1, -1, -1} {
		if got := p.VariableOf(node); got != want {
			t.Errorf("VariableOf(%d) = %d, want %d", node, got, want)
		}
	}
}

func TestRoundingDoesNotMakeAModelInfeasible(t *testing.T) {
	p := mustLift(t, &Model{
		Variables: []Variable{{Lower: 0.1, Upper: math.Nextafter(0.1, 0)}, {Lower: 0.2, Upper: 0.2}},
		Rows:      []Row{{Body: Polynomial{Linear: []Term{{0, 1}, {1, 1}}}, Lower: 0.3, Upper: 0.3}},
	})
	if p.N != 1 || len(p.Constraints) != 0 {
		t.Errorf("got %+v", p)
	}
}

func TestLiftRefusesMalformedModels(t *testing.T) {
	for _, m := range []*Model{
		nil,
		{Variables: []Variable{{Lower: math.NaN()}}},
		{Objective: Polynomial{Linear: []Term{{0, 1}}}},
		{Rows: []Row{{Body: Polynomial{Constant: inf}}}},
		{Variables: []Variable{{Lower: 1e200, Upper: inf}}, Objective: Polynomial{Quadratic: []Product{{0, 0, 1}}}},
	} {
		if _, err := Lift(m); err == nil {
			t.Errorf("%+v was lifted", m)
		}
	}
}

func ExampleLift() {
	// Maximise xy over x + y <= 4 with y >= 1.
	p, err := Lift(&Model{
		Maximize:  true,
		Variables: []Variable{{Name: "x", Upper: math.Inf(1)}, {Name: "y", Lower: 1, Upper: math.Inf(1)}},
		Objective: Polynomial{Quadratic: []Product{{I: 0, J: 1, Coef: 1}}},
		Rows: []Row{{Name: "cap", Lower: math.Inf(-1), Upper: 4,
			Body: Polynomial{Linear: []Term{{Index: 0, Coef: 1}, {Index: 1, Coef: 1}}}}},
	})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(p.Node(1).Label, p.Node(2).Label, p.Node(3).Label)
	fmt.Printf("%+v\n", p.Check([]float64{1, 2, 1, 0}))
	// Output:
	// x y−1 s(cap)
	// {Names:[x y] Values:[2 2] Objective:4 Residual:0 Worst:}
}
