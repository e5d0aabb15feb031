package certificate

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"math"
	"math/big"
	"slices"

	"cliquelab/solver/internal/rational"
	"cliquelab/solver/qop"
)

// fact is sum(terms) >= 0, or = 0. A linear one has node 1 in every term.
type fact struct {
	terms            []monomial
	linear, equality bool
}

func newFact(terms []monomial, equality bool) fact {
	return fact{terms, !slices.ContainsFunc(terms, func(t monomial) bool { return t.i > 1 }), equality}
}

// interval has nil for an absent end.
type interval struct{ lower, upper *big.Rat }

// modelChecker checks version 2. Of its checker's problem only the nodes' number and kinds are set.
type modelChecker struct {
	*checker
	// facts hold at every feasible point. The model's come first, and have names.
	facts []fact
	names []string
	// assumed holds the facts of the piece and the cases that the checker is in.
	assumed []fact
	// box has, by node, the tightest bounds that any linear fact on that node alone gives.
	box   []interval
	trail []func()
	// beyond says that a step was used which the DNN relaxation does not share.
	beyond, semiContinuous bool
}

// loadModel states the model as facts. Together with integrality they say just what it says.
func (k *modelChecker) loadModel(m *rational.Model, named *qop.Model) {
	k.part = "the problem"
	k.p = &qop.Problem{N: len(m.Variables) + 1, Nodes: make([]qop.Node, len(m.Variables)+1)}
	k.box = make([]interval, k.p.N+1)
	if k.objective = k.polynomial(m.Objective); m.Maximize {
		k.objective = k.scaled(minusOne, k.objective)
	}
	k.state("the constant", newFact([]monomial{{pair{1, 1}, one}}, false))
	zeroOne := map[int]bool{}
	for _, r := range m.Rows {
		if b := r.Body; len(b.Linear) == 1 && len(b.Quadratic) == 1 && equal(r.Lower, r.Upper) && equal(r.Lower, b.Constant) {
			if t, q := b.Linear[0], b.Quadratic[0]; q.I == t.Index && q.J == t.Index && t.Coef.Sign() != 0 && equal(q.Coef, neg(t.Coef)) {
				zeroOne[t.Index] = true
			}
		}
	}
	for i, v := range m.Variables {
		if given := named.Variables[i]; unreachable(given.Lower, given.Upper) {
			v.Lower, v.Upper = one, nought
		}
		k.loadVariable(i+2, v, zeroOne[i], cmp.Or(named.Variables[i].Name, fmt.Sprint("variable ", i+1)))
	}
	for n, r := range m.Rows {
		if given := named.Rows[n]; unreachable(given.Lower, given.Upper) {
			r.Lower, r.Upper = one, nought
		}
		k.between(cmp.Or(named.Rows[n].Name, fmt.Sprint("constraint ", n+1)), k.polynomial(r.Body), interval{r.Lower, r.Upper})
	}
}

// unreachable reports an infinite end on the wrong side, which a rational model cannot tell from none.
func unreachable(lower, upper float64) bool { return math.IsInf(lower, 1) || math.IsInf(upper, -1) }

// loadVariable states a variable's bounds and kind. zeroOne says that a row x² = x confines it.
func (k *modelChecker) loadVariable(node int, v rational.Variable, zeroOne bool, name string) {
	k.work -= 2 * workPerEntry
	in, integer := interval{v.Lower, v.Upper}, v.Integer || zeroOne
	if zeroOne {
		in = in.meet(interval{nought, one})
	}
	if integer && in.lower != nil {
		in.lower = neg(floor(neg(in.lower)))
	}
	if integer && in.upper != nil {
		in.upper = floor(in.upper)
	}
	// near is the bound that parts a semi-continuous variable's range from 0.
	var near *big.Rat
	switch {
	case !v.SemiContinuous:
	case in.lower != nil && in.upper != nil && in.lower.Cmp(in.upper) > 0:
		in = interval{nought, nought}
	case in.lower != nil && in.lower.Sign() > 0:
		near, in.lower = in.lower, nought
	case in.upper != nil && in.upper.Sign() < 0:
		near, in.upper = in.upper, nought
	}
	k.p.Nodes[node-1] = qop.Node{Free: in.lower == nil || in.lower.Sign() < 0, Integer: integer}
	x := []monomial{{pair{1, node}, one}}
	k.between("the bounds of "+name, x, in)
	switch {
	case near != nil:
		k.beyond, k.semiContinuous = true, true
		k.state("the domain of "+name, newFact(k.product(x, less(x, near)), false))
	case integer && in.lower != nil && equal(k.add(in.lower, one), in.upper):
		k.state("the domain of "+name, newFact(k.product(less(x, in.lower), less(x, in.upper)), true))
	}
}

// between states that a polynomial lies in an interval: one equality, or a fact for each end.
func (k *modelChecker) between(name string, body []monomial, in interval) {
	if in.lower != nil {
		k.state(name, newFact(less(body, in.lower), equal(in.lower, in.upper)))
	}
	if in.upper != nil && !equal(in.lower, in.upper) {
		k.state(name, newFact(k.scaled(minusOne, less(body, in.upper)), false))
	}
}

func (k *modelChecker) state(name string, f fact) {
	k.names = append(k.names, name)
	k.learn(&k.facts, f)
}

// learn adds a fact to a list, and tightens the box if it is linear in one node.
func (k *modelChecker) learn(list *[]fact, f fact) {
	*list = append(*list, f)
	node, slope, constant := 0, nought, nought
	for _, t := range f.terms {
		switch {
		case t.j == 1:
			constant = k.add(constant, t.c)
		case t.i > 1 || node != 0:
			return
		default:
			node, slope = t.j, t.c
		}
	}
	if slope.Sign() == 0 {
		return
	}
	end, old := neg(k.quo(constant, slope)), k.box[node]
	k.trail = append(k.trail, func() { k.box[node] = old })
	if f.equality || slope.Sign() > 0 {
		k.box[node] = k.box[node].meet(interval{lower: end})
	}
	if f.equality || slope.Sign() < 0 {
		k.box[node] = k.box[node].meet(interval{upper: end})
	}
}

// assuming runs a check under more facts, and then forgets all that was learnt under them.
func (k *modelChecker) assuming(facts []fact, check func()) {
	assumed, trail := len(k.assumed), len(k.trail)
	for _, f := range facts {
		k.learn(&k.assumed, f)
	}
	check()
	for _, undo := range slices.Backward(k.trail[trail:]) {
		undo()
	}
	k.assumed, k.trail = k.assumed[:assumed], k.trail[:trail]
}

func (k *modelChecker) fact(n int) fact {
	switch {
	case 0 < n && n <= len(k.facts):
		return k.facts[n-1]
	case n >= 0 || n < -len(k.assumed):
		refuse("there is no fact %d", n)
	}
	return k.assumed[-n-1]
}

func (a interval) meet(b interval) interval {
	if b.lower != nil && (a.lower == nil || b.lower.Cmp(a.lower) > 0) {
		a.lower = b.lower
	}
	if b.upper != nil && (a.upper == nil || b.upper.Cmp(a.upper) < 0) {
		a.upper = b.upper
	}
	return a
}

func (a interval) within(b interval) bool { return a.meet(b) == a }

// equal is false if either number is absent.
func equal(a, b *big.Rat) bool { return a != nil && b != nil && a.Cmp(b) == 0 }

func floor(a *big.Rat) *big.Rat { return new(big.Rat).SetInt(new(big.Int).Div(a.Num(), a.Denom())) }

// ModelDigest identifies a model by its exact numbers, whatever its names and its file's layout.
func ModelDigest(p *qop.Problem) string { return modelDigest(p.Rational()) }

func modelDigest(m *rational.Model) string {
	h := sha256.New()
	text := func(v *big.Rat) string {
		if v == nil {
			return "none"
		}
		return v.RatString()
	}
	polynomial := func(p rational.Polynomial) {
		fmt.Fprintln(h, 1, 1, text(p.Constant))
		for _, t := range p.Linear {
			fmt.Fprintln(h, 1, t.Index+2, text(t.Coef))
		}
		for _, t := range p.Quadratic {
			fmt.Fprintln(h, t.I+2, t.J+2, text(t.Coef))
		}
	}
	fmt.Fprintln(h, "maximize", m.Maximize)
	polynomial(m.Objective)
	for _, v := range m.Variables {
		fmt.Fprintln(h, "variable", text(v.Lower), text(v.Upper), v.Integer, v.SemiContinuous)
	}
	for _, r := range m.Rows {
		fmt.Fprintln(h, "row", text(r.Lower), text(r.Upper))
		polynomial(r.Body)
	}
	return fmt.Sprintf("sha256:%x", h.Sum(nil))
}
