package exercise

import (
	"context"
	"math/big"
	"time"

	"cliquelab/solver"
)

const (
	gradingTime = 5 * time.Second
	// finestStep bounds a coefficient's denominator, which keeps it clear of the solver's tolerances.
	finestStep = 1000
)

// gapKey is an instance with editable coefficients, and the limits on changing them.
type gapKey struct {
	Open      bool     `json:"open"`
	Objective [][]term `json:"objective"`
	Rows      []gapRow `json:"rows"`
	// Every editable coefficient lies between 0 and Most.
	Most int `json:"most"`
	// Budget bounds the sum of the changes' sizes, and Changes their number; 0 is no bound.
	Budget  int `json:"budget,omitempty"`
	Changes int `json:"changes,omitempty"`
}

// gapRow is a constraint: Text, followed by Side if that is editable.
type gapRow struct {
	Text string `json:"text"`
	Side *term  `json:"side,omitempty"`
}

// algebra writes the instance with the given coefficients, by field, in place of its own.
func (k *gapKey) algebra(values map[string]*big.Rat) string {
	edit := func(t term) term {
		if value, ok := values[t.Field]; ok {
			t.Coef = value
		}
		return t
	}
	return problemText(mapped(k.Objective, func(group []term) []term { return mapped(group, edit) }), mapped(k.Rows, func(row gapRow) string {
		if row.Side == nil {
			return row.Text
		}
		return row.Text + sum(edit(*row.Side))
	}))
}

// coefficients returns the student's values, if they keep to the limits.
func (k *gapKey) coefficients(r *reading) (map[string]*big.Rat, *Verdict) {
	values, spent, changes := map[string]*big.Rat{}, whole(0), 0
	for _, f := range r.fields {
		value := r.numbers[f.Name].value
		if value.Denom().Cmp(big.NewInt(finestStep)) > 0 {
			value, _ = r.numbers[f.Name].simplest()
		}
		switch {
		case value.Sign() < 0 || value.Cmp(whole(k.Most)) > 0:
			return nil, unreadable(f.Name, "%s must lie between 0 and %d.", f.Label, k.Most)
		case value.Denom().Cmp(big.NewInt(finestStep)) > 0:
			return nil, unreadable(f.Name, "Give at most three decimals, or a simple fraction.")
		}
		initial, _ := new(big.Rat).SetString(f.Initial)
		if value.Cmp(initial) != 0 {
			changes++
		}
		values[f.Name], spent = value, add(spent, abs(sub(value, initial)))
	}
	switch {
	case changes == 0:
		return nil, unreadable("", "Nothing has been changed yet.")
	case k.Changes > 0 && changes > k.Changes:
		return nil, unreadable("", "You changed %d coefficients, and may change %d.", changes, k.Changes)
	case k.Budget > 0 && spent.Cmp(whole(k.Budget)) > 0:
		return nil, unreadable("", "Your changes add up to %s, and may add up to %d.", show(spent), k.Budget)
	}
	return values, nil
}

func (k *gapKey) grade(ctx context.Context, r *reading) *Verdict {
	values, refusal := k.coefficients(r)
	if refusal != nil {
		return refusal
	}
	result, err := solve(ctx, k.algebra(values), solver.Options{TimeLimit: gradingTime})
	switch {
	case err != nil || result.Equivalence == solver.Undecided:
		return undecided()
	case k.Open == (result.Equivalence == solver.ProvedGap):
		return nil
	case k.Open:
		return wrong("", "no-gap")
	}
	return wrong("", "still-gap")
}
