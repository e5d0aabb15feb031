package certificate

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"cliquelab/solver/qop"
)

// Verify checks c against p and reports what it proves. An error means that nothing is proved: it
// names the step that fails, or is the context's.
func Verify(ctx context.Context, p *qop.Problem, c *Certificate) (report *Report, err error) {
	if c == nil {
		return nil, errors.New("there is no certificate")
	}
	if err := errors.Join(ctx.Err(), checkVersion(c.Version), p.Validate()); err != nil {
		return nil, err
	}
	if c.Version == Version {
		if p, err = p.Version1(); err != nil {
			return nil, err
		}
	}
	switch second := c.Version == Version2; {
	case second != (c.Proof != nil), second && (c.Lemmas != nil || c.Bound != nil || c.Point != nil):
		return nil, errors.New(`version 2 has its whole body in "proof", and version 1 has no such field`)
	case !second && c.Instance != "" && c.Instance != Digest(p):
		return nil, errors.New("it was made for another problem: the digests differ")
	}
	k := &checker{meter: meter{ctx: ctx}, p: p, zero: map[int]bool{}, vanishing: map[pair]bool{}}
	defer func() {
		switch r := recover().(type) {
		case nil:
		case refusal:
			report, err = nil, fmt.Errorf("%s: %w", k.place(), r.error)
		default:
			panic(r)
		}
	}()
	if c.Version == Version2 {
		return (&modelChecker{checker: k}).checkProof(p, c), nil
	}
	k.load()
	return k.check(c), nil
}

// refusal unwinds to Verify, so that no step can go on after a failed test.
type refusal struct{ error }

func refuse(format string, args ...any) { panic(refusal{fmt.Errorf(format, args...)}) }

// pair is the monomial x[i] x[j] with i <= j.
type pair struct{ i, j int }

func pairOf(i, j int) pair { return pair{min(i, j), max(i, j)} }

// monomial is c x[i] x[j]. Unlike an Entry it is never doubled.
type monomial struct {
	pair
	c *big.Rat
}

// constraint is sum(terms) = 0, or <= 0. A linear row is held as its product with x[1] = 1.
type constraint struct {
	terms              []monomial
	linear, inequality bool
}

// checker holds what is known to be true at every feasible point.
type checker struct {
	meter
	p           *qop.Problem
	objective   []monomial
	constraints []constraint
	zero        map[int]bool
	vanishing   map[pair]bool

	// part and block say where the checker is, for its errors.
	part  string
	block int
}

func (k *checker) place() string {
	if k.block > 0 {
		return fmt.Sprintf("%s, block %d", k.part, k.block)
	}
	return k.part
}

func (k *checker) check(c *Certificate) *Report {
	report := &Report{Lifted: k.p.Lifted() || k.p.Original().Variables != nil}
	for n, lemma := range c.Lemmas {
		if !k.zero[1] {
			k.part = fmt.Sprintf("lemma %d", n+1)
			k.lemma(lemma)
		}
	}
	report.Infeasible = k.zero[1]
	maximize := k.p.Maximize()
	if c.Bound != nil && !report.Infeasible {
		k.part = "the bound"
		report.Lower = newEnd(k.bound(*c.Bound), false, maximize)
	}
	if c.Point != nil && !report.Infeasible {
		k.part = "the point"
		x := k.readPoint(c.Point)
		report.Point = x.judge(k.constraints[:len(k.p.Constraints)], func(n int) string { return fmt.Sprint("constraint ", n+1) }, maximize)
		if report.Point.Feasible {
			report.Upper = &report.Point.Objective
		}
	}
	return k.conclude(report, maximize)
}

// conclude puts the ends in the user's sense, and refuses a report that says nothing.
func (k *checker) conclude(report *Report, maximize bool) *Report {
	if maximize {
		report.Lower, report.Upper = report.Upper, report.Lower
	}
	if !report.Infeasible && !report.Unbounded && report.Lower == nil && report.Upper == nil {
		k.part = "nothing is proved"
		refuse("there is no bound, no exactly feasible point and no contradiction")
	}
	return report
}

// load turns the problem into rationals, with nodes counted from 1.
func (k *checker) load() {
	k.part = "the problem"
	k.objective = k.loadMatrix(k.p.Objective)
	for _, c := range k.p.Constraints {
		row := constraint{terms: k.loadMatrix(c.Matrix), linear: len(c.Linear) > 0, inequality: c.Inequality}
		if len(row.terms) == 1 && !c.Inequality {
			k.vanish(row.terms[0].pair)
		}
		for _, t := range c.Linear {
			k.work -= workPerEntry
			if t.Coef != 0 {
				row.terms = append(row.terms, monomial{pair{1, t.Index + 1}, Exact(t.Coef)})
			}
		}
		k.constraints = append(k.constraints, row)
	}
}

func (k *checker) loadMatrix(entries []qop.Entry) (terms []monomial) {
	for _, e := range entries {
		k.work -= workPerEntry
		if e.Value != 0 {
			terms = append(terms, k.monomial(e.I+1, e.J+1, Exact(e.Value)))
		}
	}
	return terms
}

// monomial is what the symmetric entry (i, j, v) adds to x'Mx.
func (k *checker) monomial(i, j int, v *big.Rat) monomial {
	if i != j {
		v = k.add(v, v)
	}
	return monomial{pairOf(k.node(i), k.node(j)), v}
}

func (k *checker) node(i int) int {
	if i < 1 || i > k.p.N {
		refuse("node %d is outside 1 to %d", i, k.p.N)
	}
	return i
}

func (k *checker) constraint(n int) constraint {
	if n < 1 || n > len(k.constraints) {
		refuse("there is no constraint %d", n)
	}
	return k.constraints[n-1]
}

func (k *checker) free(i int) bool { return k.p.Nodes != nil && k.p.Nodes[i-1].Free }

// signed reports whether the monomial is nonnegative wherever the nodes have their signs.
func (k *checker) signed(at pair) bool { return at.i == at.j || !k.free(at.i) && !k.free(at.j) }

// vanish records x[i] x[j] = 0. Since x[1] = 1, a product with node 1 makes the other node zero.
func (k *checker) vanish(at pair) {
	k.vanishing[at] = true
	if at.i == at.j || at.i == 1 {
		k.zero[at.j] = true
	}
}
