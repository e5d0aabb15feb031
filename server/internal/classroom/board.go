package classroom

import (
	"cmp"
	"context"
	"slices"
	"time"

	"cliquelab/server/internal/exercise"
	"cliquelab/server/internal/store"
)

const (
	commonest = 5
	// boardPause is the least time between two boards, however many students answer.
	boardPause = 400 * time.Millisecond
)

// Board is the state of a class. Only Students and Absent hold names.
type Board struct {
	Assignment Assignment `json:"assignment"`
	Students   []Row      `json:"students"`
	Questions  []Column   `json:"questions"`
	// Absent lists those on the roster who have not joined.
	Absent []Member `json:"absent"`
}

// Row is one student, with an entry for each question in States, Attempts and Earned. Score counts those that are right.
type Row struct {
	Number     int       `json:"number"`
	Name       string    `json:"name"`
	Score      int       `json:"score"`
	States     []State   `json:"states"`
	Attempts   []int     `json:"attempts"`
	Marks      float64   `json:"marks"`
	Earned     []float64 `json:"earned"`
	StudentID  string    `json:"studentId,omitempty"`
	RosterName string    `json:"rosterName,omitempty"`
	Unlisted   bool      `json:"unlisted,omitempty"`
	// Misnamed says that the roster has the student number for someone else. RosterID is then the number that it has for this name.
	Misnamed bool   `json:"misnamed,omitempty"`
	RosterID string `json:"rosterId,omitempty"`
	// Twin is an earlier student who seems to be the same person, and SharesID one who gave the same number and does not.
	Twin       int        `json:"twin,omitempty"`
	SharesID   int        `json:"sharesId,omitempty"`
	ExtendedTo *time.Time `json:"extendedTo,omitempty"`
}

// Column is one question. Hints counts the hints opened, and the other numbers count students.
type Column struct {
	Number       int     `json:"number"`
	Title        string  `json:"title"`
	Right        int     `json:"right"`
	Trying       int     `json:"trying"`
	Failed       int     `json:"failed"`
	Untried      int     `json:"new"`
	FirstTry     int     `json:"firstTry"`
	Hints        int     `json:"hints"`
	Mistakes     []Tally `json:"mistakes"`
	WrongAnswers []Tally `json:"wrongAnswers"`
}

// Tally says how many students made a mistake or gave an answer.
type Tally struct {
	Text     string `json:"text"`
	Students int    `json:"students"`
	// Example is the number of the first of them.
	Example int `json:"example"`
}

// Board returns the class as it stands.
func (t Teacher) Board(ctx context.Context) (Board, error) {
	board, _, err := t.class(ctx)
	return board, err
}

// class also returns the progress behind each row.
func (t Teacher) class(ctx context.Context) (Board, []store.Progress, error) {
	class, err := t.store.Progress(ctx, t.id)
	if err != nil {
		return Board{}, nil, err
	}
	// Read second, so that a deletion in between does not show as an empty class.
	a, err := t.assignment(ctx)
	if err != nil {
		return Board{}, nil, err
	}
	board := Board{Assignment: t.describe(a), Students: make([]Row, len(class))}
	for i, student := range class {
		board.Students[i] = rowOf(a, student)
	}
	for i := range a.items {
		board.Questions = append(board.Questions, columnOf(a, class, i))
	}
	board.Absent, err = callRoll(a.Assignment, class, board.Students)
	return board, class, err
}

func rowOf(a set, student store.Progress) Row {
	row := Row{Number: student.Number, Name: student.Name, StudentID: student.GivenID, ExtendedTo: timeOf(student.ExtendedTo)}
	for _, item := range a.items {
		task := student.Tasks[item.ID]
		state, marks := stateOf(task, a.Attempts), item.marks(creditOf(task))
		if state == Right {
			row.Score++
		}
		row.States, row.Attempts = append(row.States, state), append(row.Attempts, len(task.Attempts))
		row.Earned, row.Marks = append(row.Earned, marks), hundredths(row.Marks+marks)
	}
	return row
}

func columnOf(a set, class []store.Progress, i int) Column {
	column := Column{Number: i + 1, Title: a.items[i].Title}
	states, mistakes, answers := map[State]int{}, map[string][]int{}, map[string][]int{}
	for _, student := range class {
		task := student.Tasks[a.items[i].ID]
		states[stateOf(task, a.Attempts)]++
		column.Hints += task.Hints
		if len(task.Attempts) > 0 && task.Attempts[0].Right {
			column.FirstTry++
		}
		for _, text := range ofWrong(task, mistakeTitle) {
			mistakes[text] = append(mistakes[text], student.Number)
		}
		for _, text := range ofWrong(task, func(try store.Attempt) string { return try.Short }) {
			answers[text] = append(answers[text], student.Number)
		}
	}
	column.Right, column.Trying, column.Failed, column.Untried = states[Right], states[Trying], states[Failed], states[Untried]
	column.Mistakes, column.WrongAnswers = top(mistakes), top(answers)
	return column
}

func mistakeTitle(try store.Attempt) string { return exercise.MistakeTitle(try.Mistake) }

// ofWrong lists the distinct descriptions of a task's wrong attempts.
func ofWrong(task store.Task, describe func(store.Attempt) string) (texts []string) {
	for _, try := range task.Attempts {
		if text := describe(try); !try.Right && text != "" && !slices.Contains(texts, text) {
			texts = append(texts, text)
		}
	}
	return texts
}

func top(counts map[string][]int) []Tally {
	tallies := make([]Tally, 0, len(counts))
	for text, students := range counts {
		tallies = append(tallies, Tally{text, len(students), students[0]})
	}
	slices.SortFunc(tallies, func(a, b Tally) int { return cmp.Or(b.Students-a.Students, cmp.Compare(a.Text, b.Text)) })
	return tallies[:min(len(tallies), commonest)]
}

// Watch sends the board at once, after changes, and when the closing time comes. Changes within
// boardPause share one board. It ends with the error of ctx or send, or ErrBadSecret on deletion.
func (t Teacher) Watch(ctx context.Context, send func(Board) error) error {
	changed, cancel := t.store.Subscribe(t.id)
	defer cancel()
	for {
		board, err := t.Board(ctx)
		if err != nil {
			return cmp.Or(ctx.Err(), err)
		}
		if err := send(board); err != nil {
			return err
		}
		var closing <-chan time.Time
		if a := board.Assignment; a.ClosesAt != nil && !a.Closed {
			closing = time.After(a.ClosesAt.Sub(t.now()))
		}
		select {
		case <-ctx.Done():
		case <-time.After(boardPause):
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-changed:
		case <-closing:
		}
	}
}
