package exercise

import (
	"fmt"
	"math/big"
	"slices"
	"strings"
)

func gapVariant(r *random, level int) (Variant, error) {
	return [Levels]func(*random) Variant{boundGap, leafGap, pentagonGap}[level-1](r), nil
}

// editable makes a term's coefficient a field.
func (v *Variant) editable(t term, name, label string) term {
	t.Field = name
	v.Asked.Fields = append(v.Asked.Fields, Field{Name: name, Type: Number, Label: label, Initial: t.Coef.RatString()})
	return t
}

// askGap states the task, whose worked solution sets one field to a value.
func (v *Variant) askGap(k *gapKey, limits, field string, value *big.Rat) {
	task := "All variables are nonnegative. The DNN relaxation of this problem has a lower value than the QOP. Close the gap."
	if k.Open {
		task = "All variables are nonnegative. This QOP and its DNN relaxation have the same value. Open a gap between them."
	}
	v.Asked.Prompt = []string{task, limits + " The solver judges your instance, so any change that works is right."}
	v.Key.Gap, v.Asked.Algebra = k, k.algebra(nil)
	v.Worked.Answer, v.Worked.Algebra = Answer{}, k.algebra(map[string]*big.Rat{field: value})
	for _, f := range v.Asked.Fields {
		v.Worked.Answer[f.Name] = []string{f.Initial}
	}
	v.Worked.Answer[field] = []string{value.RatString()}
}

// outside is the constraint (x - p k)(x - q k) >= 0, multiplied out.
func outside(x, k string, p, q int) gapRow {
	return gapRow{Text: sum(product(1, x, x), product(-p-q, x, k), product(p*q, k, k)) + " >= 0"}
}

// boundGap minimises a rising cost over x >= t outside (p, q). There is a gap exactly if p < t < q.
func boundGap(r *random) (v Variant) {
	x, p, slope := pick(r, letters[:]...), r.between(1, 9), r.between(0, 4)
	q := p + r.between(1, 3)
	start := pick(r, r.between(1, p), r.between(q, 14))
	side := v.editable(product(start, constant, constant), "bound", "The lower bound on "+x)
	t := ratio(p+q, 2)
	v.askGap(&gapKey{
		Open: true, Most: 15, Objective: [][]term{{product(1, x, x), linear(slope, x)}},
		Rows: []gapRow{outside(x, constant, p, q), {x + " >= ", &side}},
	}, "You may move the lower bound anywhere between 0 and 15.", "bound", t)
	square := sub(mul(whole(p+q), t), whole(p*q))
	v.HintList = []string{
		"Factor the quadratic constraint. Which values of " + x + " does it forbid?",
		"The relaxation may mix two points, and asks only that the constraints hold on average.",
		"Look for a bound that no feasible point lies on, but an average of two points does.",
	}
	v.Worked.Steps = []string{
		fmt.Sprintf("The quadratic constraint is (%s − %d)(%s − %d) ≥ 0, which forbids the values strictly between %d and %d.", x, p, x, q, p, q),
		fmt.Sprintf("Move the bound to %s. The QOP must go on to %s = %d, at the cost %d.", show(t), x, q, q*q+slope*q),
		fmt.Sprintf("Half of %s = %d and half of %s = %d meets both constraints on average, and costs only %s. Any bound strictly between %d and %d opens a gap.",
			x, p, x, q, show(add(square, mul(whole(slope), t))), p, q),
	}
	return v
}

// leafGap has a root that chooses between k = 1 and m = w, and below k a leaf with a gap: its QOP
// value is q², and its DNN value (p + q) t - p q. The whole has a gap exactly if the DNN prefers k.
// The margin between the two choices is such that only one of three coefficients can turn it.
func leafGap(r *random) (v Variant) {
	names, open, byBound := r.names(len(letters)), r.oneIn(2), r.oneIn(2)
	k, m, x := names[0], names[1], names[2]
	var p, q, t, w, alpha, beta int
	margin := func() int { return alpha + (p+q)*t - p*q - beta*w*w } // the DNN's cost of k, less that of m
	for {
		p, w, alpha, beta = r.between(1, 3), r.between(2, 4), r.between(2, 15), r.between(2, 15)
		q = p + r.between(4, 5)
		t = r.between(p+1, q-1)
		need := margin()
		if !open {
			need = -need
		}
		if min(p+q, w*w) < need && need < max(p+q, w*w) && t-1 > p && t+1 < q && byBound == (p+q > w*w) {
			break
		}
	}
	objective := []term{
		v.editable(product(alpha, k, k), "square-"+k, "The cost of "+k+"²"),
		v.editable(product(beta, m, m), "square-"+m, "The cost of "+m+"²"),
	}
	slices.SortFunc(v.Asked.Fields, func(a, b Field) int { return strings.Compare(a.Name, b.Name) })
	side := v.editable(linear(t, k), "bound", "The factor of "+k+" in the bound on "+x)
	instance := &gapKey{
		Open: open, Most: 20, Budget: 1, Objective: [][]term{objective, {product(1, x, x)}},
		Rows: []gapRow{
			{Text: fmt.Sprint(sum(sortedTerms([]term{linear(w, k), linear(1, m)})...), " = ", w)},
			{Text: sum(product(1, k, m)) + " = 0"}, outside(x, k, p, q), {x + " >= ", &side},
		},
	}
	costs := func() string {
		return fmt.Sprintf("%s = 1 costs %d in the DNN and %d in the QOP, and %s = %d costs %d in both", k, alpha+(p+q)*t-p*q, alpha+q*q, m, w, beta*w*w)
	}
	v.Worked.Steps = []string{
		fmt.Sprintf("At %s = 1 the leaf forbids %s between %d and %d. With the bound t between them its QOP value is %d, but the DNN mixes both ends and pays %d t − %d.", k, x, p, q, q*q, p+q, p*q),
		"The root has two choices: " + costs() + ". The leaf's gap reaches the whole only if the DNN strictly prefers " + k + " = 1.",
	}
	step := 1
	if open {
		step = -1
	}
	field, value, change := "bound", t+step, "the factor in the bound"
	if byBound {
		t = value
	} else {
		beta -= step
		field, value, change = "square-"+m, beta, "the cost of "+m+"²"
	}
	outcome := "Both now choose " + k + " = 0, and the leaf's gap does no harm."
	if open {
		outcome = "The DNN now chooses " + k + " = 1, at a cost that the QOP cannot meet."
	}
	v.Worked.Steps = append(v.Worked.Steps, fmt.Sprintf("Set %s to %d. Then %s. %s", change, value, costs(), outcome))
	v.askGap(instance, "You may change the three numbers below. The sizes of your changes may add up to 1 at most.", field, whole(value))
	v.HintList = []string{
		fmt.Sprintf("Solve the leaf of %s at %s = 1 twice: as a QOP, and as a relaxation that may mix the two roots of the quadratic constraint.", x, k),
		"The root has only two feasible points. A gap in a leaf does no harm where the leaf's separator is 0.",
		"Work out what each of the two points costs in the DNN, and how far a change of 1 in each number moves the difference.",
	}
	return v
}

// pentagonGap is the Motzkin-Straus problem of a perfect graph that is one pair away from a pentagon
// with a sixth node. On the unit simplex its value is 1/α and its DNN value 1/ϑ′; a perfect graph has
// α = ϑ′, and the pentagon has α = 2 and ϑ′ = √5.
func pentagonGap(r *random) (v Variant) {
	names, weight, total := r.names(6), r.between(1, 3), r.between(1, 3)
	// Node 5 is a twin of node 0 or is joined to all. Neither changes α or perfection.
	edges := [][2]int{{0, 1}, {1, 2}, {2, 3}, {3, 4}, {0, 4}, {0, 5}, {1, 5}, {4, 5}}
	if r.oneIn(3) {
		edges = append(edges, [2]int{2, 5}, [2]int{3, 5})
	}
	toggled, value := pick(r, pairsOf([]int{1, 2, 3, 4})...), 0
	if i := slices.Index(edges, toggled); i >= 0 {
		edges, value = slices.Delete(edges, i, i+1), 2*weight
	} else {
		edges = append(edges, toggled)
	}
	offered := slices.DeleteFunc(pairsOf(upTo(6)), func(e [2]int) bool { return e == toggled })
	shuffle(r, offered)
	offered = append(offered[:5], toggled)
	objective := mapped(names, func(u string) term { return product(weight, u, u) })
	fieldOf := func(e [2]int) string { return strings.Join(distinct([]string{names[e[0]], names[e[1]]}), "") }
	for _, e := range pairsOf(upTo(6)) {
		t := product(0, names[e[0]], names[e[1]])
		if slices.Contains(edges, e) {
			t.Coef = whole(2 * weight)
		}
		if slices.Contains(offered, e) {
			t = v.editable(t, fieldOf(e), "The cost of "+typeset(t.Of))
		}
		objective = append(objective, t)
	}
	slices.SortFunc(v.Asked.Fields, func(a, b Field) int { return strings.Compare(a.Name, b.Name) })
	v.askGap(&gapKey{
		Open: true, Most: 2 * weight, Changes: 1, Objective: [][]term{sortedTerms(objective)},
		Rows: []gapRow{{Text: fmt.Sprint(strings.Join(distinct(names), " + "), " = ", total)}},
	}, fmt.Sprintf("The graph shows the products in the objective. You may change one of the six costs below, to a value between 0 and %d.", 2*weight), fieldOf(toggled), whole(value))
	v.Asked.Graph = draw(names, edges)
	v.HintList = []string{
		"The best point spreads evenly over as many nodes as it can, no two of them joined.",
		"The DNN does better than that only on a graph that is not perfect. The gallery's pentagon is the smallest.",
		"Look for five nodes that are one edge away from a chordless cycle: one too many, or one too few.",
	}
	scale := weight * total * total
	v.Worked.Steps = []string{
		fmt.Sprintf("Set the cost of %s to %d. Then %s-%s is a cycle of five without a chord.", typeset(product(1, names[toggled[0]], names[toggled[1]]).Of), value, strings.Join(names[:5], "-"), names[0]),
		fmt.Sprintf("Among any three nodes two are joined, so the best point splits evenly between two that are not, and costs %s.", show(ratio(scale, 2))),
		fmt.Sprintf("On the pentagon the DNN reaches %d/√5, which is less, with a matrix that is not completely positive.", scale),
	}
	return v
}
