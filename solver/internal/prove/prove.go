// Package prove makes certificates. It restates the model in rationals and goes from the leaves to
// the root; floating point only proposes multipliers and points, and each is confirmed exactly before
// it is used. docs/methods/proving.md describes the method.
package prove

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"

	"cliquelab/solver/certificate"
	"cliquelab/solver/internal/dnn/lmi"
	"cliquelab/solver/internal/exact"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

// Claim is what a solver believes. It only steers the search: what holds is in the report.
type Claim struct {
	// X is nil, or a point with a value for each variable of the problem's Model.
	X                     []float64
	Infeasible, Unbounded bool
	// Gap, if positive, is how far the DNN value lies from the optimum. A matrix is then sought too.
	Gap float64
	// Within lists the variables among which that gap opens, if they are known.
	Within []int
}

// ModelValues takes a point over p's nodes, which may be nil, to the variables of its Model.
func ModelValues(p *qop.Problem, x []float64) (values []float64) {
	if x == nil {
		return nil
	}
	if !p.Lifted() {
		values = slices.Clone(x[1:])
	}
	for _, image := range p.Original().Variables {
		if v := image.Offset + image.Sign*x[image.Node]; p.Lifted() || image.Sign == 0 {
			values = append(values, v)
		} else {
			values[image.Node-1] = v
		}
	}
	return values
}

// Effort bounds the search. With the same effort the result is the same, unless time runs out.
type Effort struct {
	// Leaves bounds the conic programs after which no more cases are split. 0 is a generous default,
	// and a negative number forbids splits, so that the bound is the relaxation's.
	Leaves int
	// Hurry, if set, says when to stop splitting and make do with the bound so far.
	Hurry func() bool
	// CasesFirst splits on what is discrete before it relaxes. That is quicker on big-M rows, and proves
	// nothing of the DNN.
	CasesFirst bool
	// Frugal leaves out the relaxations that take seconds, those with more than fewTerms products.
	Frugal bool
}

// prover works on one model.
type prover struct {
	*model
	ctx    context.Context
	named  *qop.Model
	engine lmi.Solver
	// solves counts the conic programs.
	solves, maxSolves  int
	hurry              func() bool
	casesFirst, frugal bool
	// accepts asks the checker about a proof that the prover has not confirmed itself.
	accepts func(*certificate.Proof) bool

	// lemmas hold everywhere, and known counts the facts that do.
	lemmas []certificate.Lemma
	known  int
	whole  *region

	// guide is the best point known, feasible or nearly, and best the best one that is proved.
	guide point
	best  *located
	// width is the distance from the guide's value at which a bound is good enough.
	width float64
	// rootSize has log2 of each node's size before any split.
	rootSize map[int]int
	// failure says why some bag has no bound.
	failure error
}

func (pr *prover) spent() bool {
	return pr.solves >= pr.maxSolves || pr.ctx.Err() != nil || pr.hurry != nil && pr.hurry()
}

// Checked proves what it can of a valid problem, and returns the certificate with the checker's report.
func Checked(ctx context.Context, p *qop.Problem, claim Claim, effort Effort) (*certificate.Certificate, *certificate.Report, error) {
	written, err := p.RationalWithin(ctx)
	if err != nil {
		return nil, nil, err
	}
	pr := &prover{ctx: ctx, named: p.Model(), maxSolves: cmp.Or(effort.Leaves, defaultSolves), hurry: effort.Hurry, rootSize: map[int]int{}}
	pr.casesFirst, pr.frugal = effort.CasesFirst, effort.Frugal
	pr.accepts = func(proof *certificate.Proof) bool {
		_, err := certificate.Verify(ctx, p, &certificate.Certificate{Version: certificate.Version2, Proof: proof})
		return err == nil
	}
	if pr.model = newModel(written, pr.named); ctx.Err() != nil {
		return nil, nil, ctx.Err()
	}
	proof := pr.prove(claim)
	switch {
	case ctx.Err() != nil:
		return nil, nil, ctx.Err()
	case proof.Bags == nil && proof.Point == nil:
		return nil, nil, cmp.Or(pr.failure, errors.New("neither a bound nor a feasible point was found"))
	}
	c := &certificate.Certificate{Version: certificate.Version2, Instance: certificate.ModelDigest(p), Proof: proof}
	report, err := certificate.Verify(ctx, p, c)
	if err != nil && proof.Point != nil && pr.best == nil {
		proof.Point = nil // It was only near the feasible set, and the bound stands without it.
		if report, err = certificate.Verify(ctx, p, c); err != nil && proof.Bags == nil && pr.failure != nil {
			return nil, nil, pr.failure
		}
	}
	if err != nil {
		return nil, nil, fmt.Errorf("%w: %w", ErrRefused, err)
	}
	return c, report, nil
}

// ErrRefused marks a certificate that the checker did not accept.
var ErrRefused = errors.New("the exact check refused it")

// hurried is a context that also ends, for those who poll it, once it is time to hurry.
type hurried struct {
	context.Context
	hurry func() bool
}

func (h hurried) Err() error {
	if h.hurry() {
		return context.DeadlineExceeded
	}
	return h.Context.Err()
}

// cancelled reports whether the caller's own context has ended, so that not even a point is wanted.
func (pr *prover) cancelled() bool {
	if h, ok := pr.ctx.(hurried); ok {
		return h.Context.Err() != nil
	}
	return pr.ctx.Err() != nil
}

// tree is a proof of a bound, or with empty of infeasibility.
type tree struct {
	bags  []certificate.Bag
	terms []weighted
	bound *big.Rat
	empty bool
}

func (t *tree) beats(other *tree) bool {
	return t != nil && (other == nil || !other.empty && (t.empty || exact.Cmp(t.bound, other.bound) > 0))
}

func (pr *prover) prove(claim Claim) *certificate.Proof {
	nodes := make([]int, len(pr.signs))
	for i := range nodes {
		nodes[i] = i
	}
	pr.known, pr.whole = len(pr.facts), pr.newRegion(0, nodes, pr.facts)
	pr.whole.splitQuadratics()
	if claim.X != nil {
		pr.guide = point{0: one}
		for i, v := range claim.X {
			pr.guide[i+1] = decimal(v)
		}
	}
	pr.width = tolerance.ProofWidth
	proof := new(certificate.Proof)
	if claim.Unbounded {
		if x, ray := pr.findRay(); x != nil {
			proof.Point, proof.Ray = written(x), writtenForm(ray)
		} else {
			pr.failure = errors.New("no straight ray was found along which the objective improves without limit")
		}
		return proof
	}
	if claim.Infeasible {
		objective := pr.objective
		pr.objective = nil
		t := pr.bound(claim)
		if pr.objective = objective; t != nil && t.empty {
			if proof.Lemmas, proof.Bags = pr.lemmas, t.bags; claim.Gap > 0 {
				proof.Matrix = pr.findMatrix(t, nil)
			}
		} else {
			pr.failure = errors.New("the search for an exact proof of infeasibility left a case open")
		}
		return proof
	}
	t := pr.bound(claim)
	if t != nil {
		proof.Terms, proof.Bags = writtenTerms(t.terms), t.bags
	}
	if t != nil && !t.empty && claim.Gap > 0 {
		proof.Matrix = pr.findMatrix(t, claim.Within)
	}
	switch proof.Lemmas = pr.lemmas; {
	case t != nil && t.empty:
	case pr.best != nil:
		proof.Point, proof.Box = pr.best.point, pr.best.box
	case pr.guide != nil:
		proof.Point = written(pr.guide)
	}
	return proof
}

// bound tries the routes from the cheapest on, until one meets the best point.
func (pr *prover) bound(claim Claim) (best *tree) {
	cliques := pr.decompose(pr.objective, pr.whole.all())
	variables, homogeneous := len(pr.whole.nodes), false
	largest := 0
	for _, c := range cliques {
		largest, homogeneous = max(largest, len(c.nodes)), homogeneous || c.parent != nil
	}
	byClique := variables > smallModel && homogeneous && largest <= maxOrder
	if pr.guide != nil && !byClique {
		pr.offer(pr.whole.locate(pr.objective, pr.guide.floats(), true))
	}
	if pr.ctx.Err() != nil {
		return nil
	}
	value := func() *big.Rat {
		if pr.best != nil {
			return pr.best.value
		}
		return pr.guide.value(pr.objective)
	}
	pr.width = tolerance.ProofWidth * min(max(1, math.Abs(float(value(), 0))), math.MaxFloat64)
	if claim.Gap > 0 {
		pr.width = min(pr.width, claim.Gap/4)
	}
	try := func(t *tree) bool {
		if t.beats(best) {
			best = t
		}
		if byClique && t != nil && !t.empty && pr.best == nil {
			pr.offer(pr.descend(cliques))
		}
		if _, already := pr.ctx.(hurried); best != nil && pr.hurry != nil && !already {
			pr.ctx = hurried{pr.ctx, pr.hurry} // Nothing from here on is worth losing this bound for.
		}
		if best == nil || best.empty || pr.ctx.Err() != nil {
			return best != nil || pr.ctx.Err() != nil
		}
		scale := new(big.Rat).Abs(exact.OrZero(value()))
		if scale.Cmp(one) < 0 {
			scale = one
		}
		width := sub(value(), best.bound)
		return (pr.guide != nil || pr.best != nil) && float(quo(width, scale), 0) <= tolerance.Agreement &&
			(claim.Gap == 0 || float(width, 0) <= claim.Gap/2)
	}
	// The relaxation goes first where it is cheap, since its proof also shows that the three values agree.
	splits, ordinary := pr.maxSolves > 0, largest > tinyModel
	switch {
	case claim.Gap == 0 && try(pr.byKKT()):
	case (largest <= wideConstraint && (claim.Gap == 0 || !ordinary) || byClique || !splits) && try(pr.ascend(cliques, len(cliques) == 1 && !ordinary)):
	case ordinary && splits && try(pr.byMessages()):
	case largest > maxOrder && try(pr.uncoupled()):
	case largest > maxOrder && try(pr.byLagrangian(value())):
	case (len(cliques) > 1 || ordinary) && splits && try(pr.ascend(cliques, true)):
	case len(cliques) > 1 && variables <= smallModel:
		try(pr.ascend([]*clique{{region: pr.whole, owns: pr.whole.nodes, cost: withoutConstant(pr.objective)}}, true))
	}
	if pr.best == nil && pr.guide != nil && byClique && variables <= maxNodes {
		pr.offer(pr.whole.locate(pr.objective, pr.guide.floats(), true))
	}
	return best
}

// offer keeps a feasible point, which may be nil, if it is the best so far.
func (pr *prover) offer(x *located) {
	if x == nil || pr.best != nil && exact.Cmp(x.value, pr.best.value) >= 0 {
		return
	}
	if pr.best = x; x.x != nil {
		pr.guide = x.x
	}
}

// fail keeps the last cause: an earlier one may have been mended by a zero separator.
func (pr *prover) fail(r *region) {
	const shown = 6
	var names []string
	for _, node := range append([]int{r.unit}, r.nodes...) {
		if node > 0 && len(names) < shown {
			names = append(names, cmp.Or(pr.named.Variables[node-1].Name, fmt.Sprint("x", node+1)))
		} else if node > 0 {
			names = append(names, "...")
			break
		}
	}
	cause := "has no bound that holds in exact arithmetic: its relaxation may be unbounded, or on the edge of that"
	if len(r.nodes) > maxOrder {
		cause = fmt.Sprintf("has %d variables, and an exact check of a whole block is affordable up to %d", len(r.nodes), maxOrder)
	}
	pr.failure = fmt.Errorf("the clique {%s} %s", strings.Join(names, ", "), cause)
}
