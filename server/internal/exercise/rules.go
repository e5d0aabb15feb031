package exercise

import (
	"fmt"
	"slices"
	"strings"

	"cliquelab/solver"
)

var ruleOptions = []Option{
	{Value: "small", Label: "Small: each block of the aggregated graph has at most 4 nodes"},
	{Value: "burer", Label: "Burer: no inequality, and only linear or complementarity equalities"},
	{Value: "convex", Label: "Convex: a convex objective, convex inequalities, linear equalities"},
	{Value: "lp", Label: "LP: every matrix is diagonal"},
	{Value: "sign", Label: "Sign: diagonal equalities, and no positive entry off any diagonal"},
}

var ruleTitles = map[string]string{"small": "the small rule", "burer": "Burer's rule", "convex": "the convex rule", "lp": "the LP rule", "sign": "the sign rule"}

const rulesSetting = "All variables are nonnegative. Node 1, the constant, is the clique's separator and counts as one of its nodes."

var rulesHints = []string{
	"Write each part as a matrix. A linear term is an entry in the row of node 1, and a linear equality a′x = 0 has the matrix aa′.",
	"Start with the constraints. An equality such as a² + b² = 1 is diagonal but not PSD; a linear one is PSD but not diagonal; a·b = 0 is neither, but it is nonnegative.",
	"A matrix is PSD when no principal minor is negative. Try the diagonal first, and then the 2 by 2 determinants; a product's coefficient is twice its entry.",
}

func rulesVariant(r *random, level int) (Variant, error) {
	return [Levels]func(*random) (Variant, error){whichRule, whichCondition, allRules}[level-1](r)
}

func whichRule(r *random) (Variant, error) {
	c := newRuleClique(r, r.between(2, 3), r.oneIn(2))
	checks, err := c.checks()
	if err != nil {
		return Variant{}, err
	}
	// By chance no rule would hold for two cliques in five.
	if checks.gives() != "qop = cpp = dnn" && !r.oneIn(3) {
		return whichRule(r)
	}
	// With at most four nodes the small rule holds, so Burer's completes it.
	want := pickKey{
		Right:    slices.DeleteFunc(checks.holding(), func(name string) bool { return name == "small" }),
		Mistakes: map[string]string{"none": "missed-rule"},
	}
	options := append(slices.Clone(ruleOptions[1:]), Option{Value: "none", Label: "None of them"})
	options[0].Label = "Small and Burer together: at most 4 nodes, no inequality, and only linear or complementarity equalities"
	for _, o := range ruleOptions {
		want.Mistakes[o.Value] = o.Value + "-fails"
	}
	last := "So the clique is exact."
	if len(want.Right) == 0 {
		want.Right, last = []string{"none"}, "So no rule gives qop = cpp. The rules are only sufficient, and the values may still agree."
	}
	return Variant{
		Asked: Question{
			Prompt:  []string{rulesSetting, "Which rule proves that the QOP, the CPP and the DNN of this clique have the same value? If several do, any one of them is right."},
			Algebra: c.algebra(),
			Fields:  []Field{{Name: "rule", Type: Choice, Label: "Which rule makes it exact?", Options: options}},
		},
		HintList: rulesHints,
		Worked:   Solution{Answer: Answer{"rule": want.Right[:1]}, Steps: append(mapped(checks, tellRule), last), Algebra: c.algebra()},
		Key:      key{Picks: map[string]pickKey{"rule": want}},
	}, nil
}

// conditionOptions are the conditions that a generated clique can fail, by a phrase of the solver's text.
var conditionOptions = map[string][]struct{ value, phrase string }{
	"burer":  {{"no inequality", "no quadratic inequality"}, {"equalities", "Every equality"}, {"feasible", "a feasible point"}},
	"convex": {{"objective", "the objective"}, {"inequalities", "every inequality"}, {"equalities", "Every equality"}},
	"lp":     {{"objective", "The objective"}, {"inequalities", "Every inequality"}, {"equalities", "Every equality"}},
	"sign":   {{"objective", "The objective"}, {"inequalities", "No inequality"}, {"equalities", "Every equality"}},
}

func whichCondition(r *random) (Variant, error) {
	name := pick(r, "burer", "convex", "convex", "lp", "sign", "sign")
	for {
		c := newRuleClique(r, 3, r.oneIn(2))
		checks, err := c.checks()
		if err != nil {
			return Variant{}, err
		}
		check := checks[slices.IndexFunc(checks, func(c solver.RuleCheck) bool { return c.Name == name })]
		field := Field{Name: "condition", Type: Choice, Label: "Which condition fails?"}
		want := pickKey{Mistakes: map[string]string{}}
		var steps []string
		for _, o := range conditionOptions[name] {
			i := slices.IndexFunc(check.Conditions, func(c solver.Condition) bool { return strings.Contains(c.Text, o.phrase) })
			if i < 0 {
				return Variant{}, fmt.Errorf("%s has no condition on %q", ruleTitles[name], o.phrase)
			}
			condition := check.Conditions[i]
			field.Options = append(field.Options, Option{Value: o.value, Label: condition.Text})
			if condition.Holds {
				want.Mistakes[o.value], steps = "condition-holds", append(steps, "“"+condition.Text+"” holds.")
			} else {
				want.Right, steps = append(want.Right, o.value), append(steps, "“"+condition.Text+"” fails. "+condition.Detail)
			}
		}
		// Every clique is feasible, so a doubt of the solver's must not become the key.
		if len(want.Right) != 1 || want.Right[0] == "feasible" {
			continue
		}
		return Variant{
			Asked: Question{
				Prompt:  []string{rulesSetting, capital(ruleTitles[name]) + " does not apply to this clique. Which of its conditions fails?"},
				Algebra: c.algebra(), Fields: []Field{field},
			},
			HintList: rulesHints,
			Worked:   Solution{Answer: Answer{"condition": want.Right}, Steps: steps, Algebra: c.algebra()},
			Key:      key{Picks: map[string]pickKey{"condition": want}},
		}, nil
	}
}

// allRules hangs a leaf a z² - 2 a m k z, of value -a m², below a clique.
func allRules(r *random) (Variant, error) {
	written := newRuleClique(r, pick(r, 3, 4, 4), !r.oneIn(5))
	a, m, k := r.between(1, 3), pick(r, 1, 1, 2), written.names[0]
	leaf := []term{product(a, "z", "z"), product(-2*a*m, k, "z")}
	reduced := written
	reduced.objective = slices.Clone(written.objective)
	reduced.objective[0].Coef = sub(written.objective[0].Coef, whole(a*m*m))
	before, err := written.checks()
	if err != nil {
		return Variant{}, err
	}
	checks, err := reduced.checks()
	if err != nil {
		return Variant{}, err
	}
	rules := pickKey{Right: checks.holding(), Mistakes: map[string]string{}}
	for _, c := range before {
		if rules.Mistakes[c.Name] = c.Name + "-fails"; c.Holds {
			rules.Mistakes[c.Name] = "before-child"
		}
	}
	follows := Field{Name: "follows", Type: Choice, Label: "What do the rules prove of the clique?"}
	gives := pickKey{Right: []string{checks.gives()}, Mistakes: map[string]string{}}
	for _, value := range []string{"qop = cpp = dnn", "qop = cpp", "cpp = dnn", "nothing"} {
		label := "Only " + value
		if strings.Count(value, "=") != 1 {
			label = strings.Replace(value, "nothing", "Nothing", 1)
		}
		follows.Options, gives.Mistakes[value] = append(follows.Options, Option{Value: value, Label: label}), "what-follows"
	}
	algebra := problemText([][]term{written.objective, leaf}, written.rows)
	steps := []string{fmt.Sprintf("At %s = 1 the leaf costs %s, which is least at z = %d, so η = −%d. The coefficient of %s² goes from %s to %s.",
		k, typeset(sum(leaf[0], linear(-2*a*m, "z"))), m, a*m*m, k, show(written.objective[0].Coef), show(reduced.objective[0].Coef))}
	return Variant{
		Asked: Question{
			Prompt: []string{
				fmt.Sprintf("The leaf %s hangs below the clique %s. %s", setOf([]string{k, "z"}), setOf(append([]string{constant}, written.names...)), rulesSetting),
				"Tick every rule that holds for the clique when its turn comes in the recursion; there may be none. Then say what they prove together.",
			},
			Algebra: algebra,
			Fields:  []Field{{Name: "rules", Type: Choices, Label: "Which rules hold?", Options: ruleOptions}, follows},
		},
		HintList: append([]string{"Solve the leaf first, and add its value to the diagonal entry of " + k + "."}, rulesHints...),
		Worked: Solution{
			Answer: Answer{"rules": rules.Right, "follows": gives.Right}, Algebra: algebra,
			Steps: slices.Concat(steps, mapped(checks, tellRule), []string{"Together they prove " + checks.gives() + "."}),
		},
		Key: key{Picks: map[string]pickKey{"rules": rules, "follows": gives}},
	}, nil
}
