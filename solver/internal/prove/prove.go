// Package prove makes certificates. It restates the problem in rationals and goes from the leaves to
// the root; floating point only proposes multipliers and points, and each is confirmed exactly before
// it is used. docs/methods/proving.md describes the method.
package prove

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"cliquelab/solver/certificate"
	"cliquelab/solver/internal/dnn/lmi"
	"cliquelab/solver/qop"
)

// prover goes over the cliques of one problem.
type prover struct {
	*facts
	parts  []*part
	engine lmi.Solver
	guide  []float64
	// sharp asks for exact values where they are simple fractions.
	sharp bool
	// failure says why some clique has no bound.
	failure error
}

// Certificate proves the DNN bound of a valid problem, or its infeasibility, and adds a point near
// guide. guide is nil or has a value for each node, with NaN where that is not known.
func Certificate(ctx context.Context, p *qop.Problem, guide []float64) (*certificate.Certificate, error) {
	pr := &prover{facts: newFacts(ctx, p), guide: guide}
	pr.parts = pr.whole().decompose(readMatrix(p.Objective), pr.quadratics)
	pr.sharp = len(pr.parts) <= sharpCliques
	proved := pr.ascend()
	if !proved && !pr.sharp && !pr.infeasible() {
		pr.sharp = true
		proved = pr.ascend()
	}
	c := &certificate.Certificate{Version: certificate.Version, Instance: certificate.Digest(p), Lemmas: pr.lemmas}
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case pr.infeasible():
		return c, nil
	case !proved:
		return nil, pr.failure
	}
	c.Bound = new(certificate.Argument)
	write(c.Bound, pr.parts)
	c.Point = pr.descend()
	return c, ctx.Err()
}

func write(bound *certificate.Argument, parts []*part) {
	for _, c := range parts {
		if c.proof.pieces != nil {
			bound.Multipliers = append(bound.Multipliers, c.proof.coupling...)
			write(bound, c.proof.pieces)
			continue
		}
		step := c.proof.step(c, c.separator())
		if c.hangs {
			step.Shared = 1
		}
		bound.Blocks = append(bound.Blocks, step)
	}
}

// ascend bounds every clique, and reports whether it could.
func (pr *prover) ascend() bool {
	pr.failure = nil
	for _, c := range pr.parts {
		c.proof, c.hopeless = nil, false
		if len(c.nodes) <= maxNodes {
			c.reduce()
		}
	}
	proved := true
	for _, c := range pr.parts {
		if pr.infeasible() || pr.ctx.Err() != nil {
			return false
		}
		pr.visit(c)
		proved = proved && (c.parent != nil || c.proof != nil)
	}
	return proved
}

// visit bounds a clique whose children have been visited. A child without a bound does no harm if
// its separator is zero, which this clique may show now, or one above it later.
func (pr *prover) visit(c *part) {
	if len(c.nodes) > maxNodes {
		if slices.ContainsFunc(c.children, func(child *part) bool { return child.proof == nil }) || !pr.uncouple(c) {
			pr.fail(c, fmt.Sprintf("has %d nodes, and an exact check of a whole block is affordable up to %d", len(c.nodes), maxNodes))
		}
		return
	}
	c.reduce()
	open := false
	for _, child := range c.children {
		if child.proof == nil && !child.hopeless && pr.proveZero(c, child.attachment) {
			pr.visit(child)
		}
		open = open || child.proof == nil
	}
	settled := false
	if !open && !pr.infeasible() {
		settled = pr.bound(c)
	}
	if !settled && c.separator() != none && pr.proveZero(c, 0) && !pr.infeasible() {
		pr.visit(c)
	}
	c.hopeless = c.proof == nil && c.separator() == none
}

// bound sets the clique's proof if it finds one, and reports whether its separator can be positive.
func (pr *prover) bound(c *part) (settled bool) {
	c.reduce()
	q := c.ask(&pr.engine, c.loaded(), c.separator())
	if q.order() > maxOrder {
		if !pr.uncouple(c) {
			pr.fail(c, fmt.Sprintf("has a matrix of order %d, and an exact check of a whole block is affordable up to %d", q.order(), maxOrder))
		}
		return true
	}
	d, settled := q.bound(pr.sharp)
	if c.proof = d; d == nil {
		pr.fail(c, "has no dual point that holds in exact arithmetic, so its relaxation may be unbounded or on the edge of that")
		return false
	}
	if short := d.eta == nil || d.eta.Denom().BitLen() <= shortDenominator && bits(d.eta) <= sharpBits; !short && (!pr.sharp || bits(d.eta) > sharpBits) {
		d.eta = floorTo(d.eta, exponent(d.eta)-etaBits)
	}
	return settled
}

// proveZero reports whether the clique's constraints make a node zero, and records the lemma.
func (pr *prover) proveZero(c *part, node int) bool {
	if c.reduce(); c.isZero(node) {
		return true
	}
	if len(c.quadratics)+len(c.pairs) == 0 || pr.ctx.Err() != nil {
		return false // On a polyhedral cone, reduce has found every zero.
	}
	q := c.ask(&pr.engine, nil, node)
	if q.order() > maxOrder {
		return false
	}
	d := q.atLeast(one)
	if d == nil || sign(d.eta) <= 0 {
		return false
	}
	d.eta = floorTo(d.eta, exponent(d.eta)-2)
	pr.lemmas = append(pr.lemmas, certificate.Argument{Blocks: []certificate.Block{d.step(c, node)}})
	pr.zero[c.nodes[node]] = true
	return true
}

// fail keeps the last cause: an earlier one may have been mended by a zero separator.
func (pr *prover) fail(c *part, cause string) {
	const shown = 6
	var names []string
	for _, v := range c.nodes[:min(len(c.nodes), shown)] {
		names = append(names, strconv.Itoa(v+1))
	}
	if len(c.nodes) > shown {
		names = append(names, "...")
	}
	pr.failure = fmt.Errorf("the clique {%s} %s", strings.Join(names, ", "), cause)
}
