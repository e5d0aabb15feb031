package rules

import (
	"context"

	"cliquelab/solver/internal/clique"
)

// Check is one rule applied to one clique.
type Check struct {
	Name  string
	Holds bool
	// Gives is "cpp = dnn", "qop = cpp" or "qop = cpp = dnn".
	Gives      string
	Conditions []Condition
}

// Condition is one line of a rule's checklist. Detail says why it fails.
type Condition struct {
	Text   string
	Holds  bool
	Detail string
}

// Explain returns the checklists of all the rules; label names a local node.
func Explain(ctx context.Context, p *clique.Problem, f Facts, label func(local int) string) []Check {
	v := newView(ctx, p, f)
	defer v.release()
	checks := make([]Check, len(all))
	for i, r := range all {
		check := Check{Name: r.name, Holds: true, Gives: r.gives.String()}
		for _, c := range r.conditions {
			line := Condition{Text: c.text, Holds: true}
			if fault := c.test(v); fault.found() {
				check.Holds, line.Holds, line.Detail = false, false, fault.describe(v, label)
			}
			check.Conditions = append(check.Conditions, line)
		}
		checks[i] = check
	}
	return checks
}

// Checks returns the checklists of the rules in s, which are known to hold.
func (s Set) Checks() (checks []Check) {
	for i, r := range all {
		if !s.Has(1 << i) {
			continue
		}
		check := Check{Name: r.name, Holds: true, Gives: r.gives.String()}
		for _, c := range r.conditions {
			check.Conditions = append(check.Conditions, Condition{Text: c.text, Holds: true})
		}
		checks = append(checks, check)
	}
	return checks
}
