package certificate_test

import (
	"bytes"
	"encoding/json"
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"cliquelab/solver"
	"cliquelab/solver/certificate"
	"cliquelab/solver/qop"
)

// drawProblem joins two cliques of up to three nodes, with constraints of every kind.
func drawProblem(t *rapid.T) *qop.Problem {
	p := &qop.Problem{N: 4}
	small := func(low, high int) float64 { return float64(rapid.IntRange(low, high).Draw(t, "coefficient")) }
	for i := range p.N {
		p.Objective = append(p.Objective, qop.Entry{I: i, J: i, Value: small(-1, 4)})
	}
	forests := [][][]int{{{0, 1, 2}, {2, 3}}, {{0, 1}, {1, 2, 3}}, {{0, 1}, {2, 3}}, {{0, 1, 2, 3}}}
	for _, nodes := range rapid.SampledFrom(forests).Draw(t, "cliques") {
		row := qop.Constraint{Linear: []qop.Term{{Index: nodes[0], Coef: small(-3, 1)}}}
		ball := qop.Constraint{Matrix: []qop.Entry{{I: nodes[0], J: nodes[0], Value: small(-4, 1)}}, Inequality: true}
		for n, j := range nodes[1:] {
			row.Linear = append(row.Linear, qop.Term{Index: j, Coef: small(1, 2)})
			ball.Matrix = append(ball.Matrix, qop.Entry{I: j, J: j, Value: 1})
			for _, i := range nodes[:n+1] {
				p.Objective = append(p.Objective, qop.Entry{I: i, J: j, Value: small(-3, 3)})
			}
		}
		var square qop.Constraint
		for n, b := range row.Linear {
			for _, a := range row.Linear[:n+1] {
				square.Matrix = append(square.Matrix, qop.Entry{I: a.Index, J: b.Index, Value: a.Coef * b.Coef})
			}
		}
		product := qop.Constraint{Matrix: []qop.Entry{{I: nodes[len(nodes)-2], J: nodes[len(nodes)-1], Value: 1}}}
		kinds := [][]qop.Constraint{{row}, {ball}, {square}, {row, product}, {row, ball}, nil}
		p.Constraints = append(p.Constraints, rapid.SampledFrom(kinds).Draw(t, "constraints")...)
	}
	return p
}

type proved struct {
	problem *qop.Problem
	data    []byte
}

// solversCertificates proves so many seeded problems, and checks each proof against enumeration.
func solversCertificates(t testing.TB, problems int) (all []proved) {
	ctx := t.Context()
	for seed := range problems {
		p := rapid.Custom(drawProblem).Example(seed)
		result, err := solver.Solve(ctx, p, solver.Options{Threads: 1})
		if err != nil {
			t.Fatal(err)
		}
		c, err := solver.Certify(ctx, p, result, solver.Options{})
		if err != nil {
			continue // Some are unbounded along no straight ray.
		}
		r, err := certificate.Verify(ctx, p, c)
		if err != nil {
			t.Fatal(err)
		}
		judge(t, p, c, r, gridMinimum(p))
		// The digest would refuse every changed problem, and the point most of them.
		if c.Instance = ""; seed%2 == 0 && c.Proof.Bags != nil {
			c.Proof.Point, c.Proof.Box, c.Proof.Ray = nil, nil, nil
		}
		data, _ := json.Marshal(c)
		all = append(all, proved{p, data})
	}
	if len(all) < problems/2 {
		t.Fatalf("only %d of %d problems have a certificate", len(all), problems)
	}
	return all
}

func TestTamperingWithTheSolversCertificates(t *testing.T) {
	ctx, accepted, all := t.Context(), map[bool]int{}, solversCertificates(t, 80)
	rapid.Check(t, func(t *rapid.T) {
		e := all[rapid.IntRange(0, len(all)-1).Draw(t, "problem")]
		accepted[tamper(ctx, t, e.problem, e.data)]++
	})
	if min(accepted[true], accepted[false]) < 50 {
		t.Errorf("too few of one kind to show anything: %v", accepted)
	}
	t.Logf("%d certificates; accepted after tampering: %v", len(all), accepted)
}

// FuzzVersion2 starts from the solver's own proofs, and from one with each further kind of step.
func FuzzVersion2(f *testing.F) {
	all := solversCertificates(f, 16)
	const (
		pair  = `"n":3,"objective":[[1,2,-1],[1,3,-1]],"constraints":[{"matrix":[[2,3,1]]},{"linear":[[1,-1],[2,1],[3,1]]}],"integer":[2]`
		split = `{"split":{"form":[[2,"1"]],"fact":4,"other":[[3,"2"]]},"cases":[{"on":[5,-1]},{"on":[5,-1]}]}`
		whole = `{"split":{"form":[[1,"-1"],[2,"1"]],"whole":true},"cases":[{"on":[5]},{"on":[5]}]}`
		child = `{"owns":[2,3],"parent":2,"message":[{"ranges":[{"node":2,"lower":"0"}],"value":[[1,1,"-2"]],"proof":{"on":[5]}}]}`
		root  = `{"message":[{"value":[[1,1,"-2"]],"proof":{"pieces":[1]}}]}`
		root2 = `"n":2,"objective":[[1,2,1]],"constraints":[{"matrix":[[1,1,-2],[2,2,1]]}]`
	)
	for _, e := range [][2]string{
		{pair, lone("-2", split)},
		{pair, lone("-2", whole) + `,"matrix":{"mean":[[2,"1/2"],[3,"1/2"]],"covariance":[[2,2,"1/4"],[2,3,"-1/4"],[3,3,"1/4"]]}`},
		{pair, `"bags":[` + child + `,` + root + `]`},
		{root2, pointAt(`[2,"1.4"]`) + `,"box":[{"fact":3,"direction":[[2,"0.1"]]}]`},
		{`"n":2,"objective":[[1,2,-1]]`, `"point":{},"ray":[[2,"1"]]`},
	} {
		all = append(all, proved{problem(f, e[0]), second(e[1])})
	}
	var least []*big.Rat
	for i, e := range all {
		f.Add(uint8(i), e.data)
		least = append(least, gridMinimum(e.problem))
	}
	f.Fuzz(func(t *testing.T, which uint8, data []byte) {
		i := int(which) % len(all)
		c, err := certificate.Read(data)
		if err == nil {
			var r *certificate.Report
			if r, err = certificate.Verify(t.Context(), all[i].problem, c); err == nil {
				judge(t, all[i].problem, c, r, least[i])
			}
		}
		if err != nil && bytes.Equal(data, all[i].data) {
			t.Fatalf("the seed is refused: %v", err)
		}
	})
}
