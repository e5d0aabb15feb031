package certificate_test

import (
	"flag"
	"math/big"
	"os"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"cliquelab/solver/certificate"
	"cliquelab/solver/qop"
)

func TestMain(m *testing.M) {
	// Defaults, which the command line overrides.
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.checks": "1000", "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	os.Exit(m.Run())
}

// evaluate is x'Mx + a'x, straight from the definition.
func evaluate(matrix []qop.Entry, linear []qop.Term, x []*big.Rat) *big.Rat {
	sum := new(big.Rat)
	for _, e := range matrix {
		v := certificate.Exact(e.Value)
		if sum.Add(sum, v.Mul(v, x[e.I]).Mul(v, x[e.J])); e.I != e.J {
			sum.Add(sum, v)
		}
	}
	for _, term := range linear {
		v := certificate.Exact(term.Coef)
		sum.Add(sum, v.Mul(v, x[term.Index]))
	}
	return sum
}

func feasible(p *qop.Problem, x []*big.Rat) bool {
	for i, v := range x {
		if node := p.Node(i); v.Sign() < 0 && !node.Free || node.Integer && !v.IsInt() {
			return false
		}
	}
	return !slices.ContainsFunc(p.Constraints, func(c qop.Constraint) bool {
		sign := evaluate(c.Matrix, c.Linear, x).Sign()
		return sign > 0 || sign < 0 && !c.Inequality
	})
}

// gridMinimum is the least value over the feasible points with halves up to 4, or nil.
func gridMinimum(p *qop.Problem, x ...*big.Rat) (least *big.Rat) {
	switch len(x) {
	case 0:
		return gridMinimum(p, big.NewRat(1, 1))
	case p.N:
		if feasible(p, x) {
			return evaluate(p.Objective, nil, x)
		}
		return nil
	}
	for halves := int64(-8); halves <= 8; halves++ {
		if halves < 0 && !p.Node(len(x)).Free {
			continue
		}
		if v := gridMinimum(p, append(x, big.NewRat(halves, 2))...); v != nil && (least == nil || v.Cmp(least) < 0) {
			least = v
		}
	}
	return least
}

func expand(n int, point *certificate.Point) []*big.Rat {
	x := slices.Repeat([]*big.Rat{new(big.Rat)}, n)
	x[0] = big.NewRat(1, 1)
	for _, patch := range point.Patches {
		for _, term := range patch.Values {
			v, _ := term.Value.Rat()
			x[term.Node-1] = v.Mul(v, x[patch.Separator-1])
		}
	}
	return x
}

type tester interface{ Fatalf(string, ...any) }

// judge fails if the report claims what is false. least is the value of a feasible point, or nil.
func judge(t tester, p *qop.Problem, c *certificate.Certificate, r *certificate.Report, least *big.Rat) {
	lower, upper := r.Lower, r.Upper
	if p.Maximize() {
		lower, upper = upper, lower
	}
	minimised := func(end *certificate.End) *big.Rat {
		if p.Maximize() {
			return new(big.Rat).Neg(end.Exact)
		}
		return end.Exact
	}
	given := c.Point
	if c.Proof != nil {
		given = c.Proof.Point
	}
	if upper != nil && !r.Point.Boxed {
		x := expand(p.N, given)
		value := evaluate(p.Objective, nil, x)
		if !feasible(p, x) || value.Cmp(minimised(upper)) > 0 {
			t.Fatalf("the point %v does not prove %s", x, upper.Decimal)
		}
		if least == nil || value.Cmp(least) < 0 {
			least = value
		}
	}
	if least != nil && (r.Infeasible || lower != nil && minimised(lower).Cmp(least) > 0) {
		t.Fatalf("%+v is proved, with the lower end %v, but a point has the value %v", r, lower, least)
	}
}

func FuzzVerify(f *testing.F) {
	var problems []*qop.Problem
	var least []*big.Rat
	for i, e := range proofs {
		f.Add(uint8(i), whole(e.certificate))
		problems = append(problems, problem(f, e.problem))
		least = append(least, gridMinimum(problems[i]))
	}
	f.Fuzz(func(t *testing.T, which uint8, data []byte) {
		i := int(which) % len(problems)
		if c, err := certificate.Read(data); err == nil {
			if r, err := certificate.Verify(t.Context(), problems[i], c); err == nil {
				judge(t, problems[i], c, r, least[i])
			}
		}
	})
}

func TestPointsAgreeWithDirectEvaluation(t *testing.T) {
	ctx := t.Context()
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(2, 6).Draw(t, "n")
		p, point := &qop.Problem{N: n, Nodes: make([]qop.Node, n)}, &certificate.Point{}
		for i := 1; i < n; i++ {
			p.Nodes[i].Free = rapid.Bool().Draw(t, "free")
			separator := rapid.IntRange(0, i-1).Draw(t, "separator")
			if p.Nodes[separator].Free {
				separator = 0
			}
			v := big.NewRat(rapid.Int64Range(-3, 3).Draw(t, "top"), rapid.Int64Range(1, 3).Draw(t, "bottom"))
			if !p.Nodes[i].Free {
				v.Abs(v)
			}
			point.Patches = append(point.Patches, certificate.Patch{Separator: separator + 1,
				Values: []certificate.Term{{Node: i + 1, Value: certificate.Number(v.RatString())}}})
		}
		p.Objective = drawMatrix(t, n)
		p.Constraints = []qop.Constraint{{Matrix: drawMatrix(t, n), Inequality: rapid.Bool().Draw(t, "inequality")}}
		x := expand(n, point)
		r, err := certificate.Verify(ctx, p, &certificate.Certificate{Version: 1, Point: point})
		accepted := err == nil && !r.Infeasible
		if accepted != feasible(p, x) || accepted && r.Upper.Exact.Cmp(evaluate(p.Objective, nil, x)) != 0 {
			t.Fatalf("%v at %v: %+v, %v", p, x, r, err)
		}
	})
}

func drawMatrix(t *rapid.T, n int) (entries []qop.Entry) {
	for j := range n {
		for i := range j + 1 {
			if rapid.Bool().Draw(t, "present") {
				entries = append(entries, qop.Entry{I: i, J: j, Value: float64(rapid.IntRange(-3, 3).Draw(t, "entry"))})
			}
		}
	}
	return entries
}

// B'B + (a c' + c a') is PSD on a'x = 0, and often singular. With x = (1, ..., 1) in the null space
// of both B and a, lowering any diagonal entry makes it indefinite there.
func TestSemidefiniteOnTheNullSpace(t *testing.T) {
	ctx := t.Context()
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(2, 6).Draw(t, "n")
		vector := func() []float64 {
			v := make([]float64, n)
			for i := 1; i < n; i++ {
				v[i] = float64(rapid.IntRange(-3, 3).Draw(t, "v"))
				v[0] -= v[i]
			}
			return v
		}
		p, block := &qop.Problem{N: n}, certificate.Block{}
		for j := range n {
			block.Nodes = append(block.Nodes, j+1)
			for i := range j + 1 {
				p.Objective = append(p.Objective, qop.Entry{I: i, J: j})
			}
		}
		block.Nodes = rapid.Permutation(block.Nodes).Draw(t, "order")
		for range rapid.IntRange(0, n+2).Draw(t, "terms") {
			a := vector()
			c := a
			if rapid.Bool().Draw(t, "row") {
				c = vector()
				var row qop.Constraint
				for i, v := range a {
					row.Linear = append(row.Linear, qop.Term{Index: i, Coef: v})
				}
				p.Constraints = append(p.Constraints, row)
				block.Rows = append(block.Rows, len(p.Constraints))
			}
			for k, e := range p.Objective {
				p.Objective[k].Value += (a[e.I]*c[e.J] + c[e.I]*a[e.J]) / 8
			}
		}
		verify := func() error {
			_, err := certificate.Verify(ctx, p, &certificate.Certificate{Version: 1, Bound: &certificate.Argument{Blocks: []certificate.Block{block}}})
			return err
		}
		if err := verify(); err != nil {
			t.Fatal(err)
		}
		i := rapid.IntRange(1, n).Draw(t, "lowered")
		block.Pass = []certificate.Entry{{I: i, J: i, Value: "1e-60"}}
		if verify() == nil {
			t.Fatal("an indefinite matrix passes")
		}
	})
}

func TestDecimalsAreRoundedOutward(t *testing.T) {
	ctx := t.Context()
	rapid.Check(t, func(t *rapid.T) {
		v := rapid.Float64().Draw(t, "value")
		r, err := certificate.Verify(ctx, &qop.Problem{N: 1, Objective: []qop.Entry{{Value: v}}},
			&certificate.Certificate{Version: 1, Bound: &certificate.Argument{}, Point: &certificate.Point{}})
		if err != nil {
			t.Fatal(err)
		}
		exact := certificate.Exact(v)
		lower, _ := certificate.Number(r.Lower.Decimal).Rat()
		upper, _ := certificate.Number(r.Upper.Decimal).Rat()
		width := new(big.Rat).Sub(upper, lower)
		if lower.Cmp(exact) > 0 || upper.Cmp(exact) < 0 || width.Mul(width, big.NewRat(1e14, 1)).Cmp(exact.Abs(exact)) > 0 {
			t.Fatalf("%v is given as [%s, %s]", v, r.Lower.Decimal, r.Upper.Decimal)
		}
	})
}
