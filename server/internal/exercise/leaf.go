package exercise

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"

	"cliquelab/solver"
)

// leafShapes lists, for each level, trees of cliques: leaves first, and each with its separator first.
var leafShapes = [Levels][][][]int{
	{{{1, 3}, {0, 1, 2}}},
	{{{1, 3, 4}, {0, 1, 2}}},
	{
		{{3, 6}, {1, 3}, {2, 4, 5}, {0, 1, 2}},
		{{3, 6}, {1, 3, 4}, {2, 5}, {0, 1, 2}},
		{{3, 5}, {4, 6}, {1, 3, 4}, {0, 1, 2}},
		{{4, 6}, {2, 4, 5}, {1, 3}, {0, 1, 2}},
	},
}

func leafVariant(r *random, level int) (Variant, error) {
	shape, n := pick(r, leafShapes[level-1]...), []int{4, 5, 7}[level-1]
	var t *handTree
	var steps []handStep
	// A value of 0 hides most mistakes, so it is rare. Half of the first leaves have their minimum inside.
	mayBeZero, inside := r.oneIn(6), r.oneIn(2)
	for steps == nil || !mayBeZero && slices.ContainsFunc(steps, func(s handStep) bool { return s.eta.Sign() == 0 }) ||
		inside && slices.ContainsFunc(steps[0].ends(), func(u *big.Rat) bool { return u.Cmp(steps[0].u) == 0 }) {
		t = newHandTree(r, r.rootedNames(n), shape...)
		steps = t.eliminate()
	}
	v := Variant{
		Asked:  Question{Graph: t.drawing()},
		Worked: Solution{Answer: Answer{}, Algebra: t.algebra()},
		Key:    key{Numbers: map[string]numberKey{}},
	}
	if level < Levels {
		v.askLeaf(t, steps[0])
	} else {
		v.askTree(t, steps)
	}
	return v, confirm(v.Worked.Algebra, steps)
}

// confirm checks the hand solution against the solver's, clique by clique.
func confirm(algebra string, steps []handStep) error {
	result, err := solve(context.Background(), algebra, solver.Options{})
	if err != nil {
		return err
	}
	for _, s := range steps {
		want := float(s.eta)
		if !slices.ContainsFunc(result.Cliques, func(c solver.CliqueResult) bool {
			return len(c.Nodes) == len(s.nodes) && math.Abs(float64(c.Eta)-want) <= 1e-5*max(1, math.Abs(want))
		}) {
			return fmt.Errorf("the solver finds no clique of value %s in:\n%s", s.eta.RatString(), algebra)
		}
	}
	return nil
}

// askNumber adds a field with its key and its worked answer.
func (v *Variant) askNumber(f Field, want numberKey) {
	f.Type = Number
	v.Asked.Fields = append(v.Asked.Fields, f)
	v.Key.Numbers[f.Name], v.Worked.Answer[f.Name] = want, []string{want.Value.RatString()}
}

func (v *Variant) askDiagonal(name, k string, s handStep) {
	slips := []slip{{s.eta, "replaced"}, {sub(s.before, s.eta), "subtracted"}, {s.before, "unchanged-diagonal"}}
	for _, earlier := range s.slips {
		slips = append(slips, slip{add(s.before, earlier.Value), earlier.Mistake})
	}
	v.askNumber(Field{Name: name, Label: fmt.Sprintf("The new entry Q(%s, %s)", k, k)}, exactly(s.after, "diagonal-value", slips...))
}

func (v *Variant) askLeaf(t *handTree, s handStep) {
	k, leaf := t.labels[s.nodes[0]], setOf(t.names(s.nodes))
	rows := "The leaf has no other constraint."
	if list := t.constraints(s.handClique); list != nil {
		rows = "The leaf must also satisfy " + typeset(listOf(list)) + "."
	}
	v.Asked.Prompt = []string{
		"The problem is to minimise x′Qx, with the matrix Q below. Node 1 is the constant 1, and all variables are nonnegative. " + rows,
		fmt.Sprintf("Solve the leaf %s: find η, the least value of its part of the objective at %s = 1, with the entry Q(%s, %s) left out. Then eliminate the leaf, and give the parent's new diagonal entry.", leaf, k, k, k),
	}
	v.Asked.Matrix = matrixOf(t.labels, func(i, j int) string { return strconv.Itoa(t.q[i][j]) })
	v.askNumber(Field{Name: "eta", Label: "The leaf's value η"},
		exactly(s.eta, "leaf-value", slices.Concat(s.slips, []slip{{s.after, "own-diagonal"}, {s.u, "gave-minimiser"}})...))
	v.askDiagonal("diagonal", k, s)
	method := "A parabola is least at its vertex if that is feasible, and otherwise at the end of the range."
	if len(s.nodes) == 3 {
		method = "Use the linear equality to remove one variable. Then compare the feasible ends of the range with the vertex, if that is feasible."
	}
	v.HintList = []string{
		fmt.Sprintf("Write out the leaf's terms with %s = 1. An entry off the diagonal stands twice in x′Qx.", k),
		method,
		fmt.Sprintf("Scaling the leaf's solution by %s scales its cost by %s², so η joins the coefficient of %s².", k, k, k),
	}
	v.Worked.Steps = t.tell(s)
}

func (v *Variant) askTree(t *handTree, steps []handStep) {
	v.Asked.Prompt = []string{
		"All variables are nonnegative. Solve the whole problem by eliminating its cliques from the leaves up.",
		"Give each cut node's diagonal entry, the coefficient of its square, once the clique below it has been eliminated. Then give the optimal value.",
	}
	v.Asked.Algebra = t.algebra()
	for i, s := range steps {
		if k := t.labels[s.nodes[0]]; k != constant {
			v.askDiagonal("diagonal"+strconv.Itoa(i+1), k, s)
		} else {
			v.askNumber(Field{Name: "value", Label: "The optimal value"}, exactly(s.after, "leaf-value", s.slips...))
		}
		v.Worked.Steps = append(v.Worked.Steps, t.tell(s)...)
	}
	v.HintList = []string{
		"Start with a clique that has nothing below it. Set its separator to 1, and leave the separator's square out.",
		"Add the clique's least value to the coefficient of its separator's square. Solve the parent with that new coefficient.",
		"Each clique comes down to a parabola in one variable. Compare the ends of its range with the vertex, if that is feasible.",
	}
}

// matrixOf lists the rows in the order of their labels.
func matrixOf(labels []string, cell func(i, j int) string) *Matrix {
	m := &Matrix{Labels: distinct(labels)}
	order := mapped(m.Labels, func(label string) int { return slices.Index(labels, label) })
	for _, i := range order {
		m.Cells = append(m.Cells, mapped(order, func(j int) string { return cell(i, j) }))
	}
	return m
}
