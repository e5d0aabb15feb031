package exercise

import (
	"context"
	"math/big"
	"slices"
)

// Grade judges an answer. It takes at most gradingTime.
func Grade(ctx context.Context, v Variant, answer Answer) Verdict {
	if v.Version != version {
		return Verdict{Status: Undecided, Feedback: "This exercise was made by another release, and this one cannot grade it."}
	}
	verdict, r := v.judge(ctx, answer)
	if verdict.Counts() {
		verdict.Short, verdict.Parts = r.short(), v.parts(ctx, answer, r, verdict.Status)
	}
	return verdict
}

// judge grades an answer as a whole.
func (v Variant) judge(ctx context.Context, answer Answer) (Verdict, *reading) {
	r, refusal := read(v.Asked, answer)
	if refusal != nil {
		return *refusal, nil
	}
	var fault *Verdict
	switch v.Asked.Kind {
	case "block-clique":
		fault = gradeBlockClique(v.Asked.Graph, r)
	case "elimination":
		fault = gradeElimination(v.Asked.Graph, r)
	case "completion":
		fault = gradeCompletion(ctx, v, r)
	case "gap":
		fault = v.Key.Gap.grade(ctx, r)
	default:
		fault = v.Key.grade(r)
	}
	if fault != nil {
		return *fault, r
	}
	return Verdict{Status: Right, Feedback: "That is right."}, r
}

// grade returns the first fault in the fields that the key covers. A wrong part outweighs one that
// lacks digits, so that a short decimal does not buy a free try at the others.
func (k key) grade(r *reading) *Verdict {
	var refusal *Verdict
	for _, f := range r.fields {
		var fault *Verdict
		if want, ok := k.Picks[f.Name]; ok {
			fault = want.grade(f, r.values[f.Name])
		} else if want, ok := k.Numbers[f.Name]; ok {
			fault = want.grade(f.Name, r.numbers[f.Name])
		}
		if fault != nil && fault.Counts() {
			return fault
		}
		if refusal == nil {
			refusal = fault
		}
	}
	return refusal
}

// pickKey grades options. A choice must be one of Right, and choices must be all of them.
type pickKey struct {
	Right []string `json:"right"`
	// Mistakes gives the mistake behind each other option.
	Mistakes map[string]string `json:"mistakes"`
}

func (k pickKey) grade(f Field, values []string) *Verdict {
	for _, value := range values {
		if !slices.Contains(k.Right, value) {
			return wrong(f.Name, k.Mistakes[value])
		}
	}
	if f.Type == Choices && len(values) < len(k.Right) {
		return wrong(f.Name, "missed-rule")
	}
	return nil
}

// numberKey grades a number.
type numberKey struct {
	Value *big.Rat `json:"value"`
	// Slack is how far Value may be from the truth.
	Slack  *big.Rat `json:"slack"`
	Digits int      `json:"digits"`
	// Slips are what the usual mistakes lead to, and Otherwise is the mistake of any other number.
	Slips     []slip `json:"slips,omitempty"`
	Otherwise string `json:"otherwise"`
}

type slip struct {
	Value   *big.Rat `json:"value"`
	Mistake string   `json:"mistake"`
}

func exactly(value *big.Rat, otherwise string, slips ...slip) numberKey {
	slips = slices.DeleteFunc(slips, func(s slip) bool { return s.Value.Cmp(value) == 0 })
	return numberKey{Value: value, Slack: floatSlack, Digits: enoughDigits, Slips: slips, Otherwise: otherwise}
}

func (k numberKey) grade(field string, t typed) *Verdict {
	how := t.against(k.Value, k.Slack, k.Digits)
	if how == near {
		return nil
	}
	for _, s := range k.Slips {
		if t.against(s.Value, k.Slack, k.Digits) == near {
			return wrong(field, s.Mistake)
		}
	}
	if how == coarse {
		return moreDigits(field)
	}
	if t.grouped && abs(sub(mul(t.value, whole(1000)), k.Value)).Cmp(whole(1)) < 0 {
		return unreadable(field, "A comma is read as the decimal point. Write thousands without a separator.")
	}
	return wrong(field, k.Otherwise)
}

func moreDigits(field string) *Verdict {
	return unreadable(field, "That has too few digits to judge. Give more digits, or a fraction.")
}

func undecided() *Verdict {
	return &Verdict{Status: Undecided, Feedback: "The solver could not decide this in its time, so it costs no attempt. Try again, or try rounder numbers."}
}
