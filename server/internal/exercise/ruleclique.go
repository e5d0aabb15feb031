package exercise

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"cliquelab/solver"
)

// ruleClique is one clique on the constant and some variables. Its first constraint holds them all,
// and keeps the feasible set bounded and not empty.
type ruleClique struct {
	names []string
	// objective starts with the squares, in the order of names.
	objective []term
	rows      []string
}

func newRuleClique(r *random, variables int, convex bool) ruleClique {
	c := ruleClique{names: r.names(variables)}
	for _, v := range c.names {
		square := r.nonzero(4)
		if convex {
			square = r.between(2, 6)
		}
		c.objective = append(c.objective, product(square, v, v))
	}
	// A few products keep the test for PSD within reach of a pencil.
	signs := pick(r, nil, nil, []int{-1}, []int{-1}, []int{-1, 1}, []int{-1, 1}, []int{1})
	pairs := pairsOf(upTo(variables + 1))
	shuffle(r, pairs)
	labels := append([]string{constant}, c.names...)
	for _, e := range pairs[:min(r.between(variables-1, variables+1), len(pairs))] {
		if signs != nil {
			c.objective = append(c.objective, product(pick(r, signs...)*pick(r, 2, 2, 4), labels[e[0]], labels[e[1]]))
		}
	}
	sorted := distinct(c.names)
	plane := sum(mapped(sorted, func(v string) term { return linear(pick(r, 1, 1, 2), v) })...)
	sphere := sum(mapped(sorted, func(v string) term { return product(pick(r, 1, 1, 2), v, v) })...)
	row := pick(r, plane+" = ", plane+" = ", sphere+" = ", sphere+" <= ", sphere+" <= ")
	c.rows = []string{fmt.Sprint(row, r.between(2, 6))}
	u, v := c.names[0], c.names[1] // either row below admits u = v = 0, or for two variables u = 0
	switch r.between(1, 7) {
	case 1:
		c.rows = append(c.rows, sum(product(1, u, v))+" = 0")
	case 2, 3:
		square := -1
		if variables > 2 {
			square = pick(r, -1, 2, 3)
		}
		c.rows = append(c.rows, sum(product(1, u, u), product(pick(r, -2, 1, 3), u, v), product(square, v, v))+" <= "+fmt.Sprint(r.between(1, 4)))
	}
	return c
}

func (c ruleClique) algebra() string { return problemText([][]term{c.objective}, c.rows) }

// checks returns the solver's checklist of each rule, and stops the solver there.
func (c ruleClique) checks() (checks ruleChecks, err error) {
	ctx, stop := context.WithCancel(context.Background())
	defer stop()
	_, err = solve(ctx, c.algebra(), solver.Options{OnEvent: func(e solver.Event) {
		if e.Rule != nil && len(checks) < len(ruleOptions) {
			if checks = append(checks, *e.Rule); len(checks) == len(ruleOptions) {
				stop()
			}
		}
	}})
	if len(checks) < len(ruleOptions) {
		return nil, errors.Join(errors.New("the solver did not test the rules"), err)
	}
	return checks, nil
}

type ruleChecks []solver.RuleCheck

func (checks ruleChecks) holding() []string {
	names := []string{}
	for _, c := range checks {
		if c.Holds {
			names = append(names, c.Name)
		}
	}
	return names
}

// gives is what the rules that hold prove together.
func (checks ruleChecks) gives() string {
	var upper, lower bool
	for _, c := range checks {
		upper = upper || c.Holds && strings.Contains(c.Gives, "qop = cpp")
		lower = lower || c.Holds && strings.Contains(c.Gives, "cpp = dnn")
	}
	switch {
	case upper && lower:
		return "qop = cpp = dnn"
	case upper:
		return "qop = cpp"
	case lower:
		return "cpp = dnn"
	}
	return "nothing"
}

func tellRule(c solver.RuleCheck) string {
	title := capital(ruleTitles[c.Name])
	if i := slices.IndexFunc(c.Conditions, func(c solver.Condition) bool { return !c.Holds }); i >= 0 {
		return fmt.Sprintf("%s fails at “%s”. %s", title, c.Conditions[i].Text, c.Conditions[i].Detail)
	}
	return title + " holds, and gives " + c.Gives + "."
}

func capital(text string) string { return strings.ToUpper(text[:1]) + text[1:] }
