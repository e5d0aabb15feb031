package exercise

import (
	"context"
	"maps"
	"slices"
)

// choiceWeight is the worth of a part that is picked from a list, where one that is worked out has 1.
const choiceWeight = 0.25

// parts judges each part of an answer alone, by putting it into the worked answer. It leaves out a
// part that hangs on a wrong choice, and a number that lacks digits. A changed instance has no parts.
func (v Variant) parts(ctx context.Context, answer Answer, r *reading, status Status) map[string]bool {
	if v.Key.Gap != nil {
		return nil
	}
	parts := map[string]bool{}
	for _, f := range r.fields {
		switch {
		case status == Right:
			parts[f.Name] = true
		case !v.asks(f):
		case slices.ContainsFunc(v.Asked.Fields, func(other Field) bool { return other.When != nil && other.When.Field == f.Name }):
			parts[f.Name] = slices.Equal(r.values[f.Name], v.Worked.Answer[f.Name])
		case v.Asked.Kind == "completion" && r.choice("fits") != "no":
			parts[f.Name] = false // The entries of a matrix fit together or not at all.
		default:
			alone := maps.Clone(v.Worked.Answer)
			alone[f.Name] = answer[f.Name]
			if verdict, _ := v.judge(ctx, alone); verdict.Counts() {
				parts[f.Name] = verdict.Status == Right
			}
		}
	}
	return parts
}

// asks reports whether a field is part of the right answer.
func (v Variant) asks(f Field) bool {
	return f.When == nil || slices.Contains(v.Worked.Answer[f.When.Field], f.When.Is)
}

// Credit is the share of a question's points that a verdict earns, after earlier ones on the same
// variant. A part with n options loses 1/(n - 1) of its worth for each miss, so the option that is
// left when all others have been tried earns nothing.
func (v Variant) Credit(verdict Verdict, earlier []Verdict) float64 {
	left := func(misses, options int) float64 {
		if options < 2 {
			return 1
		}
		return max(0, 1-float64(misses)/float64(options-1))
	}
	if v.Key.Gap != nil {
		if verdict.Status != Right {
			return 0
		}
		return left(len(earlier), len(v.Asked.Fields)) // The choice is which coefficient to change.
	}
	var earned, worth float64
	for _, f := range v.Asked.Fields {
		if !v.asks(f) {
			continue
		}
		weight, options, misses := 1.0, 0, 0
		switch f.Type {
		case Choice:
			weight, options = choiceWeight, len(f.Options)
		case Choices, Order:
			options = len(f.Options) + 1 // Feedback points to one option at a time.
		}
		for _, before := range earlier {
			if right, judged := before.Parts[f.Name]; judged && !right {
				misses++
			}
		}
		if worth += weight; verdict.Parts[f.Name] {
			earned += weight * left(misses, options)
		}
	}
	return earned / worth
}
