package classroom

import (
	"cmp"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"math"

	"cliquelab/server/internal/exercise"
	"cliquelab/server/internal/store"
)

// State is how far a student is with a question.
type State string

// Right and Failed are final.
const (
	Untried State = "new"
	Trying  State = "trying"
	Right   State = "right"
	Failed  State = "failed" // the attempts are spent, or the student gave up
)

// storedAttempts bounds the rows of a question that has no limit of its own.
const storedAttempts = 200

func stateOf(task store.Task, limit int) State {
	switch used := len(task.Attempts); {
	case used > 0 && task.Attempts[used-1].Right:
		return Right
	case task.Revealed || used >= cmp.Or(limit, storedAttempts):
		return Failed
	case used > 0:
		return Trying
	}
	return Untried
}

func (s State) final() bool { return s == Right || s == Failed }

// creditOf is that of the best attempt. Each was stored when it was made, so no later rule changes it.
func creditOf(task store.Task) (best int) {
	for _, try := range task.Attempts {
		best = max(best, try.Credit)
	}
	return best
}

func (item Item) marks(credit int) float64 {
	return hundredths(item.Points * float64(credit) / store.FullCredit)
}

func hundredths(x float64) float64 { return math.Round(100*x) / 100 }

// solutionReady takes whether the assignment is closed for the task's student.
func solutionReady(a store.Assignment, task store.Task, closed bool) bool {
	return a.Solutions != never && (closed || a.Solutions == whenFinished && stateOf(task, a.Attempts).final())
}

// isSpoiled reports whether a student could answer a variant whose solution they have read.
func isSpoiled(a store.Assignment, task store.Task, closed bool) bool {
	return task.Studied && !closed && !stateOf(task, a.Attempts).final()
}

// editionOf changes whenever a position comes to hold another question or variant.
func editionOf(item Item, round int, v exercise.Variant) (string, error) {
	question := v.Question()
	question.Wording = nil
	text, err := encode([]any{item.ID, round, question})
	sum := sha256.Sum256([]byte(text))
	return fmt.Sprintf("%x", sum[:6]), err
}

// Task is a student's view of one question. It holds no more than they have earned.
type Task struct {
	Number        int               `json:"number"`
	Title         string            `json:"title"`
	Question      exercise.Question `json:"question"`
	State         State             `json:"state"`
	AttemptsUsed  int               `json:"attemptsUsed"`
	AttemptsLeft  *int              `json:"attemptsLeft"`
	Hints         []string          `json:"hints"`
	HintsLeft     int               `json:"hintsLeft"`
	SolutionReady bool              `json:"solutionReady"`
	Last          *Last             `json:"last"`
	Points        float64           `json:"points"`
	Marks         float64           `json:"marks"`
	Edition       string            `json:"edition"`
	// Renewed says that this variant has replaced another, and has no answer yet.
	Renewed bool `json:"renewed"`
}

// Last is the latest answer to this variant that counted.
type Last struct {
	Answer  json.RawMessage `json:"answer"`
	Verdict json.RawMessage `json:"verdict"`
}

func viewTask(a set, item Item, task store.Task, closed bool) (Task, error) {
	v, err := variantOf(item, task.Variant)
	if err != nil {
		return Task{}, err
	}
	used := len(task.Attempts)
	view := Task{
		Number: a.position(item.ID), Title: item.Title, Question: v.Question(), State: stateOf(task, a.Attempts), AttemptsUsed: used,
		Hints: []string{}, SolutionReady: solutionReady(a.Assignment, task, closed), Points: item.Points, Marks: item.marks(creditOf(task)),
	}
	view.showHints(v, task.Hints)
	if a.Attempts > 0 {
		view.AttemptsLeft = new(max(0, a.Attempts-used))
	}
	if used > 0 && task.Attempts[used-1].Round == task.Round {
		last := task.Attempts[used-1]
		view.Last = &Last{json.RawMessage(last.Answer), json.RawMessage(last.Verdict)}
	}
	view.Renewed = task.Round > 0 && view.Last == nil
	view.Edition, err = editionOf(item, task.Round, v)
	return view, err
}

// showHints extends the hints to the first n.
func (t *Task) showHints(v exercise.Variant, n int) {
	for len(t.Hints) < n {
		hint, _ := v.Hint(len(t.Hints) + 1)
		t.Hints = append(t.Hints, hint)
	}
	t.HintsLeft = v.Question().Hints - len(t.Hints)
}
