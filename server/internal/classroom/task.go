package classroom

import (
	"cmp"
	"encoding/json"
	"time"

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
	Failed  State = "failed" // the attempts are spent, or the solution was seen first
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

func solutionReady(a store.Assignment, task store.Task, now time.Time) bool {
	return stateOf(task, a.Attempts).final() || isClosed(a, now)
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
}

// Last is the latest answer that counted.
type Last struct {
	Answer  json.RawMessage `json:"answer"`
	Verdict json.RawMessage `json:"verdict"`
}

func viewTask(a store.Assignment, number int, task store.Task, now time.Time) (Task, error) {
	items, err := decode[[]Item](a.Items)
	if err != nil {
		return Task{}, err
	}
	v, err := decode[exercise.Variant](task.Variant)
	if err != nil {
		return Task{}, err
	}
	state, used := stateOf(task, a.Attempts), len(task.Attempts)
	view := Task{
		Number: number, Title: items[number-1].Title, Question: v.Question(), State: state, AttemptsUsed: used,
		Hints: []string{}, SolutionReady: solutionReady(a, task, now),
	}
	view.showHints(v, task.Hints)
	if a.Attempts > 0 {
		view.AttemptsLeft = new(a.Attempts - used)
	}
	if used > 0 {
		last := task.Attempts[used-1]
		view.Last = &Last{json.RawMessage(last.Answer), json.RawMessage(last.Verdict)}
	}
	return view, nil
}

// showHints extends the hints to the first n.
func (t *Task) showHints(v exercise.Variant, n int) {
	for len(t.Hints) < n {
		hint, _ := v.Hint(len(t.Hints) + 1)
		t.Hints = append(t.Hints, hint)
	}
	t.HintsLeft = v.Question().Hints - len(t.Hints)
}
