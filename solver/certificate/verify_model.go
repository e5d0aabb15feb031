package certificate

import (
	"fmt"
	"math/big"

	"cliquelab/solver/qop"
)

// checkProof checks a certificate of version 2.
func (k *modelChecker) checkProof(p *qop.Problem, c *Certificate) *Report {
	proof := c.Proof
	m, err := p.RationalWithin(k.ctx)
	if k.part = "the problem"; err != nil {
		refuse("%w", err)
	}
	if k.part = "it was made for another problem"; c.Instance != "" && c.Instance != modelDigest(m) {
		refuse("the digests differ")
	}
	k.loadModel(m, p.Model())
	for n, l := range proof.Lemmas {
		k.part = fmt.Sprintf("lemma %d", n+1)
		k.lemma(l, &k.facts)
	}
	report := new(Report)
	var bound *big.Rat
	if len(proof.Bags) > 0 {
		if bound = k.checkBags(proof); bound != nil {
			report.Lower = newEnd(bound, false, m.Maximize)
		}
		report.Infeasible, report.Relaxed = bound == nil, !k.beyond
	}
	if proof.Point != nil && !report.Infeasible {
		k.checkPoint(proof, report, m.Maximize)
	}
	if proof.Matrix != nil {
		k.part = "the matrix"
		value := k.checkMatrix(proof.Matrix)
		report.Matrix = newEnd(value, true, m.Maximize)
		report.Gap = report.Infeasible || bound != nil && value.Cmp(bound) < 0
	}
	return k.conclude(report, m.Maximize)
}

func (k *modelChecker) checkPoint(proof *Proof, report *Report, maximize bool) {
	k.part = "the point"
	x := k.readPoint(proof.Point)
	if len(proof.Box) > 0 {
		k.part = "the box"
		report.Point = &PointReport{Feasible: true, Boxed: true, Objective: *newEnd(k.checkBox(x, proof.Box), true, maximize)}
	} else {
		constraints := make([]constraint, len(k.names))
		for n, f := range k.facts[:len(k.names)] {
			constraints[n] = constraint{terms: k.scaled(minusOne, f.terms), inequality: !f.equality}
		}
		report.Point = x.judge(constraints, func(n int) string { return k.names[n] }, maximize)
	}
	if report.Point.Feasible {
		report.Upper = &report.Point.Objective
	}
	if len(proof.Ray) > 0 {
		if k.part = "the ray"; !report.Point.Feasible || report.Point.Boxed {
			refuse("it needs a point that is feasible as it stands")
		}
		k.checkRay(x, proof.Ray)
		report.Unbounded, report.Upper = true, nil
	}
}
