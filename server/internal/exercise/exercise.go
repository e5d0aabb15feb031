// Package exercise makes seeded exercises and grades answers to them. docs/exercises.md describes
// the kinds and the JSON.
package exercise

import (
	"fmt"
	"slices"
)

// Levels is the number of levels of each kind; they count from 1.
const Levels = 3

// InstanceKind is the kind of an exercise made by FromInstance. Its level is 0.
const InstanceKind = "instance"

// version is that of a Variant's JSON. Grade must go on reading every earlier one.
const version = 1

// Kind describes a family of exercises.
type Kind struct {
	Name    string `json:"name"`
	Title   string `json:"title"`
	Summary string `json:"summary"`
	// Levels says in a line what each level asks.
	Levels [Levels]string `json:"levels"`
}

type family struct {
	Kind
	generate func(r *random, level int) (Variant, error)
}

var families = []family{
	{Kind{"block-clique", "Is it block-clique?", "Find a chordless cycle or a diamond, and mend the graph with the fewest edges.",
		[Levels]string{"Six nodes", "Nine nodes", "Twelve nodes, and faults that may span several cliques"}}, blockCliqueVariant},
	{Kind{"elimination", "Cut nodes and order", "Mark the cut nodes, and take the cliques off from the leaves to the root.",
		[Levels]string{"Seven nodes, with the cliques shaded", "Ten nodes in a tree that branches", "Thirteen nodes, and three cliques at one of them"}}, eliminationVariant},
	{Kind{"leaf", "Solve a leaf", "Solve a leaf clique by hand, and pass its value up to the parent's diagonal.",
		[Levels]string{"A leaf with one variable", "A leaf with two variables and constraints", "The whole tree"}}, leafVariant},
	{Kind{"rules", "Which rule applies?", "Say which rule makes a clique exact, or which condition fails.",
		[Levels]string{"Name a rule that makes it exact", "Find the condition that fails", "Test all five, after a child has changed the diagonal"}}, rulesVariant},
	{Kind{"completion", "Complete the matrix", "Fill in a partial matrix so that it is doubly nonnegative, or show that nothing fits.",
		[Levels]string{"Two cliques and a cut node", "A diamond", "A chordless cycle, with two entries missing"}}, completionVariant},
	{Kind{"gap", "Open or close a gap", "Change the data so that the QOP and its DNN relaxation part, or meet.",
		[Levels]string{"Move one bound", "A gap in a leaf, and a small budget for changes", "Find the product that makes a pentagon"}}, gapVariant},
	{Kind{"curve", "Pass a curve up", "With bounds and linear terms, a leaf's value is a function of its separator. Find it.",
		[Levels]string{"A binary separator passes a table", "A continuous one passes a curve in pieces", "A curve with a kink, and two local minima"}}, curveVariant},
}

// Kinds lists what Generate makes, in the order of a course.
func Kinds() []Kind {
	return mapped(families, func(f family) Kind { return f.Kind })
}

// Variant is one exercise with all that grading needs. It is stored whole as JSON, and never sent
// to a browser.
type Variant struct {
	Version  int      `json:"version"`
	Asked    Question `json:"question"`
	HintList []string `json:"hints"`
	Worked   Solution `json:"solution"`
	Key      key      `json:"key"`
	// Values are those of the parameters of a teacher's own question.
	Values map[string]string `json:"values,omitempty"`
	// Facts are kept by an instance that Vary may be asked to rescale.
	Facts *facts `json:"facts,omitempty"`
}

// key is what grading needs beyond the question.
type key struct {
	// Picks and Numbers give, by field, what is expected of it.
	Picks   map[string]pickKey   `json:"picks,omitempty"`
	Numbers map[string]numberKey `json:"numbers,omitempty"`
	Gap     *gapKey              `json:"gap,omitempty"`
}

// Question is the part that a student may see.
func (v Variant) Question() Question { return v.Asked }

// Hint returns hint n, counted from 1, if there is one.
func (v Variant) Hint(n int) (string, bool) {
	if n < 1 || n > len(v.HintList) {
		return "", false
	}
	return v.HintList[n-1], true
}

// Solution returns the worked solution.
func (v Variant) Solution() Solution { return v.Worked }

// Generate makes the variant of a kind and level that belongs to a seed.
func Generate(kind string, level int, seed uint64) (Variant, error) {
	i := slices.IndexFunc(families, func(f family) bool { return f.Name == kind })
	if i < 0 {
		return Variant{}, fmt.Errorf("there is no kind of exercise called %.40q", kind)
	}
	if level < 1 || level > Levels {
		return Variant{}, fmt.Errorf("there is no level %d: the levels are 1 to %d", level, Levels)
	}
	v, err := families[i].generate(newRandom(seed, fmt.Sprint(kind, "/", level)), level)
	if err != nil {
		return Variant{}, fmt.Errorf("making %s at level %d: %w", kind, level, err)
	}
	v.Asked.Kind, v.Asked.Level, v.Asked.Title = kind, level, families[i].Title
	return v.sealed(), nil
}

// sealed fills in what follows from the rest.
func (v Variant) sealed() Variant {
	v.Version, v.Asked.Hints = version, len(v.HintList)
	if r, refusal := read(v.Asked, v.Worked.Answer); refusal == nil {
		v.Worked.Short = r.short()
	}
	return v
}

func mapped[S, T any](list []S, f func(S) T) []T {
	out := make([]T, len(list))
	for i, s := range list {
		out[i] = f(s)
	}
	return out
}
