package classroom

import (
	"cmp"
	"context"
	"encoding/json"
	"math"
	"time"

	"cliquelab/server/internal/exercise"
	"cliquelab/server/internal/store"
)

// Review is one student's work as their teacher sees it.
type Review struct {
	Work
	ExtendedTo *time.Time `json:"extendedTo"`
	Tasks      []Reviewed `json:"tasks"`
}

// Reviewed is a task with its solution and history.
type Reviewed struct {
	Task
	Solution exercise.Solution `json:"solution"`
	Attempts []Attempt         `json:"attempts"`
	// Earlier holds the variants that were replaced after the student had read their solution.
	Earlier []Round `json:"earlier"`
}

// Round is an earlier variant with the attempts at it.
type Round struct {
	Question exercise.Question `json:"question"`
	Solution exercise.Solution `json:"solution"`
	Attempts []Attempt         `json:"attempts"`
}

// Attempt is an answer that counted.
type Attempt struct {
	Last
	At    *time.Time `json:"at"`
	Marks float64    `json:"marks"`
}

// student acts as the student with a number.
func (t Teacher) student(ctx context.Context, number int) (Student, error) {
	a, err := t.assignment(ctx)
	if err != nil {
		return Student{}, err
	}
	who, err := t.store.StudentByNumber(ctx, t.id, number)
	return Student{t.Service, who, a}, ifMissing(err, errNoStudent)
}

// Review returns a student's own questions, attempts and solutions.
func (t Teacher) Review(ctx context.Context, number int) (Review, error) {
	s, err := t.student(ctx, number)
	if err != nil {
		return Review{}, err
	}
	work, tasks, err := s.work(ctx)
	if err != nil {
		return Review{}, err
	}
	review := Review{Work: work, ExtendedTo: timeOf(s.who.ExtendedTo)}
	for i, task := range tasks {
		rounds, err := s.rounds(ctx, s.set.items[i], task)
		if err != nil {
			return Review{}, err
		}
		last := len(rounds) - 1
		review.Tasks = append(review.Tasks, Reviewed{work.Tasks[i], rounds[last].Solution, rounds[last].Attempts, rounds[:last]})
	}
	return review, nil
}

// rounds lists a task's variants, with the present one last.
func (s Student) rounds(ctx context.Context, item Item, task store.Task) (rounds []Round, err error) {
	variants, err := s.store.PastVariants(ctx, s.who, item.ID)
	if err != nil {
		return nil, err
	}
	variants[task.Round] = task.Variant
	for n := range task.Round + 1 {
		if variants[n] == "" {
			continue // It was reset.
		}
		v, err := variantOf(item, variants[n])
		if err != nil {
			return nil, err
		}
		round := Round{v.Question(), v.Solution(), []Attempt{}}
		for _, try := range task.Attempts {
			if try.Round == n {
				round.Attempts = append(round.Attempts, Attempt{Last{json.RawMessage(try.Answer), json.RawMessage(try.Verdict)}, timeOf(try.At), item.marks(try.Credit)})
			}
		}
		rounds = append(rounds, round)
	}
	return rounds, nil
}

// Amendment corrects a student's name or number, or gives them a closing time of their own. An absent field stays as it is.
type Amendment struct {
	Name      *string `json:"name"`
	StudentID *string `json:"studentId"`
	// ExtendedTo is a time, or null for none.
	ExtendedTo json.RawMessage `json:"extendedTo"`
}

// Amend applies an amendment.
func (t Teacher) Amend(ctx context.Context, number int, change Amendment) error {
	s, err := t.student(ctx, number)
	if err != nil {
		return err
	}
	who, m := s.who, Member{s.who.GivenID, s.who.Name}
	if change.Name != nil {
		m.Name = *change.Name
	}
	if change.StudentID != nil {
		m.StudentID = *change.StudentID
	}
	if m, err = m.tidy(); err != nil {
		return err
	}
	if who.Name, who.GivenID = m.Name, m.StudentID; who.Name == "" {
		return invalid("A student needs a name.")
	}
	if change.ExtendedTo != nil {
		if who.ExtendedTo, err = t.readDeadline(change.ExtendedTo); err != nil {
			return err
		}
		if err := t.store.UpdateAssignment(ctx, t.id, func(a *store.Assignment) error { outlast(a, who.ExtendedTo); return nil }); err != nil {
			return ifMissing(err, ErrBadSecret)
		}
	}
	return ifMissing(t.store.UpdateStudent(ctx, who), errNoStudent)
}

// Relink returns a new secret for a student. With revoke, their other links stop working.
func (t Teacher) Relink(ctx context.Context, number int, revoke bool) (string, error) {
	s, err := t.student(ctx, number)
	if err != nil {
		return "", err
	}
	secret := randomText(secretLength)
	return secret, ifMissing(t.store.LinkStudent(ctx, s.who, hash(secret), revoke), errNoStudent)
}

// Merge makes two students one, with the work that prevails on each question. The links of both lead to it.
func (t Teacher) Merge(ctx context.Context, number, twinNumber int) error {
	kept, err := t.student(ctx, number)
	if err != nil {
		return err
	}
	if number == twinNumber {
		return invalid("A student cannot be merged with themselves.")
	}
	twin, err := t.student(ctx, twinNumber)
	if err != nil {
		return err
	}
	var ids []int
	for _, item := range kept.set.items {
		ids = append(ids, item.ID)
	}
	return ifMissing(t.store.MergeStudents(ctx, kept.who, twin.who, ids, func(theirs, ours store.Task) bool {
		return prevails(effort{theirs, twin.who.JoinedAt}, effort{ours, kept.who.JoinedAt}, kept.set.Attempts)
	}), errNoStudent)
}

// effort is a task with the time at which its student joined.
type effort struct {
	store.Task
	joinedAt int64
}

// begun is the time of the first attempt. Giving up has no time of its own, so it takes that of joining.
func (w effort) begun() int64 {
	switch {
	case len(w.Attempts) > 0:
		return w.Attempts[0].At
	case w.Revealed:
		return w.joinedAt
	}
	return math.MaxInt64
}

// prevails reports whether a counts rather than b. The work begun first does, so that joining twice is
// no retry. The later one does only if it earns more within the attempts that the first had left.
func prevails(a, b effort, limit int) bool {
	continues := func(later, first effort) bool {
		return stateOf(first.Task, limit) == Trying && !first.Studied && creditOf(later.Task) > creditOf(first.Task) &&
			len(first.Attempts)+len(later.Attempts) <= cmp.Or(limit, storedAttempts)
	}
	if cmp.Or(cmp.Compare(a.begun(), b.begun()), b.Hints-a.Hints, cmp.Compare(a.joinedAt, b.joinedAt)) < 0 {
		return !continues(b, a)
	}
	return continues(a, b)
}

// Reset gives a student a new variant of a question, and deletes their attempts at it and its marks.
func (t Teacher) Reset(ctx context.Context, number, question int) error {
	s, err := t.student(ctx, number)
	if err != nil {
		return err
	}
	item, err := s.set.item(question)
	if err != nil {
		return err
	}
	task, _, err := s.task(ctx, item, true)
	if err != nil {
		return err
	}
	dealt, err := t.deal(ctx, s.set, hand{replaces: task.Variant}, item)
	if err == nil {
		err = t.store.ResetTask(ctx, s.who, item.ID, dealt[item.ID])
	}
	return ifMissing(err, errNoStudent)
}
