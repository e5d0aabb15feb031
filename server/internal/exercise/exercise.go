// Package exercise makes seeded exercises and grades answers to them. docs/exercises.md describes
// the kinds and the JSON.
package exercise

import (
	"context"
	"errors"

	"cliquelab/solver/qop"
)

// Levels is the number of levels of each kind; they count from 1.
const Levels = 3

// InstanceKind is the kind of an exercise made by FromInstance. Its level is 0.
const InstanceKind = "instance"

// Kind describes a family of exercises.
type Kind struct {
	Name    string `json:"name"`
	Title   string `json:"title"`
	Summary string `json:"summary"`
	// Levels says in a line what each level asks.
	Levels [Levels]string `json:"levels"`
}

// Kinds lists what Generate makes, in the order of a course.
func Kinds() []Kind { return nil }

// Variant is one exercise with all that grading needs. It is stored whole as JSON, and never sent
// to a browser.
type Variant struct {
	Version  int      `json:"version"`
	Asked    Question `json:"question"`
	HintList []string `json:"hints"`
	Worked   Solution `json:"solution"`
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

var errPending = errors.New("no such kind of exercise")

// Generate makes the variant of a kind and level that belongs to a seed.
func Generate(string, int, uint64) (Variant, error) { return Variant{}, errPending }

// FromInstance solves a problem and asks for its value and verdict.
func FromInstance(context.Context, string, *qop.Problem) (Variant, error) {
	return Variant{}, errPending
}

// Vary returns a student's own variant of an exercise made by FromInstance.
func (v Variant) Vary(uint64) Variant { return v }

// Grade judges an answer.
func Grade(context.Context, Variant, Answer) Verdict { return Verdict{Status: Undecided} }

// MistakeTitle puts Verdict.Mistake in a few words.
func MistakeTitle(key string) string { return key }
