package exercise

import (
	"context"
	"maps"
	"slices"
	"strings"
)

// divide splits the fields that an answer is asked into those that it gives and those that it leaves blank.
func (v Variant) divide(answer Answer) (given, blank []Field) {
	said := func(name string) string { return strings.TrimSpace(strings.Join(answer[name], "")) }
	for _, f := range v.Asked.Fields {
		switch {
		case f.When != nil && said(f.When.Field) != f.When.Is:
		case said(f.Name) != "":
			given = append(given, f)
		default:
			blank = append(blank, f)
		}
	}
	return given, blank
}

// IsPartial reports whether an answer leaves a part blank, and gives another that can be marked without it.
// An empty list of ticks is an answer, and the entries of a matrix or the changes to an instance are one part.
func (v Variant) IsPartial(answer Answer) bool {
	given, blank := v.divide(answer)
	entries := v.Asked.Kind == "completion" && !slices.Contains(answer["fits"], "no") &&
		slices.ContainsFunc(given, func(f Field) bool { return f.Type == Number })
	return v.Version == version && v.Key.Gap == nil && !entries && len(given) > 0 &&
		slices.ContainsFunc(blank, func(f Field) bool { return f.Type != Choices })
}

// GradePartial judges the given parts of an answer for which IsPartial holds. A blank part earns nothing, and is no miss.
func GradePartial(ctx context.Context, v Variant, answer Answer) Verdict {
	given, blank := v.divide(answer)
	rest := v.Asked
	rest.Fields = given
	r, refusal := read(rest, answer)
	if refusal != nil {
		return *refusal
	}
	filled := maps.Clone(v.Worked.Answer)
	for _, f := range given {
		filled[f.Name] = answer[f.Name]
	}
	position := func(name string) int {
		return slices.IndexFunc(v.Asked.Fields, func(f Field) bool { return f.Name == name })
	}
	parts := v.parts(ctx, answer, r, Wrong)
	verdict, _ := v.judge(ctx, filled)
	switch {
	case !verdict.Counts() && !slices.Contains(slices.Collect(maps.Values(parts)), false):
		return verdict
	case verdict.Status != Wrong || position(verdict.Field) > position(blank[0].Name):
		// Feedback on a later part may call the earlier ones right, which a blank one is not.
		verdict = *wrong(blank[0].Name, "left-blank")
	}
	r.question = v.Asked
	verdict.Short, verdict.Parts = r.short(), parts
	return verdict
}
