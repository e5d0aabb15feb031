// Package classroom holds the rules of assignments: who may join, what an answer costs, when a
// solution may be seen, and what the teacher is shown. docs/classroom-api.md describes its JSON.
// All state is in the store, except the count of wrong join codes.
package classroom

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"time"

	"cliquelab/server/internal/store"
)

// Service is safe for concurrent use.
type Service struct {
	store store.Classroom
	load  Loader
	gate  *gate
	now   func() time.Time
}

// Loader reads a stored instance as algebra. It returns store.ErrNotFound for an unknown id.
type Loader func(ctx context.Context, id string) (string, error)

// New returns the classroom that lives in db.
func New(db store.Classroom, load Loader) *Service {
	return &Service{store: db, load: load, gate: newGate(), now: time.Now}
}

// Reason classifies a Refusal. It is the error's code in the API.
type Reason string

// The reasons for a refusal.
const (
	Invalid       Reason = "invalid"
	BadSecret     Reason = "unauthorized" //nolint:misspell // HTTP's spelling.
	NoSuchCode    Reason = "no_such_code"
	NotFound      Reason = "not_found"
	Closed        Reason = "closed"
	Finished      Reason = "finished"
	NotFinished   Reason = "not_finished"
	Full          Reason = "full"
	KeyReused     Reason = "key_reused"
	TooManyCodes  Reason = "too_many_codes"
	Changed       Reason = "changed"
	ChangesMarks  Reason = "changes_marks"
	DeletesWork   Reason = "deletes_work"
	EndsQuestions Reason = "ends_questions"
)

// Refusal is an error for the user to read. It never quotes a secret or a code.
type Refusal struct {
	Reason  Reason
	Message string
}

func (r *Refusal) Error() string { return r.Message }

func invalid(format string, args ...any) error {
	return &Refusal{Invalid, fmt.Sprintf(format, args...)}
}

// ErrBadSecret is the same for a wrong secret as for one whose rows were deleted.
var ErrBadSecret = &Refusal{BadSecret, "This link opens nothing. Check that it was copied whole; otherwise what it led to was deleted, or has expired."}

var (
	errNoSuchCode      = &Refusal{NoSuchCode, "No assignment has this code. Check it against the one that your teacher shows."}
	errTooManyCodes    = &Refusal{TooManyCodes, "Too many wrong codes have come from your network. Check the code, and try again in a few seconds."}
	errNoQuestion      = &Refusal{NotFound, "The assignment has no question with this number."}
	errNoStudent       = &Refusal{NotFound, "The assignment has no student with this number."}
	errClosed          = &Refusal{Closed, "This assignment is closed."}
	errFinished        = &Refusal{Finished, "This question is finished, so it takes no more answers."}
	errNotFinished     = &Refusal{NotFinished, "The solution opens once you have finished this question, or the assignment has closed."}
	errNotClosed       = &Refusal{NotFinished, "The solution opens once the assignment has closed."}
	errNoSolutions     = &Refusal{NotFinished, "Your teacher has not released the solutions."}
	errChanged         = &Refusal{Changed, "This question has changed since it was shown. No attempt was spent."}
	errEditedMeanwhile = &Refusal{Changed, "The assignment was edited elsewhere at the same moment. Open the editor again."}
	errFull            = &Refusal{Full, fmt.Sprintf("This assignment has %d students, and takes no more.", maxStudents)}
	errKeyReused       = &Refusal{KeyReused, "This key was sent with a different answer. Each answer needs a key of its own."}
)

// ifMissing puts a refusal in the place of store.ErrNotFound.
func ifMissing(err error, refusal *Refusal) error {
	if errors.Is(err, store.ErrNotFound) {
		return refusal
	}
	return err
}

func isClosed(a store.Assignment, now time.Time) bool { return a.Closed || isOverdue(a, now) }

func isOverdue(a store.Assignment, now time.Time) bool {
	return a.ClosesAt != 0 && now.UnixMilli() >= a.ClosesAt
}

// timeOf is nil for the stored time 0.
func timeOf(at int64) *time.Time {
	if at == 0 {
		return nil
	}
	return new(time.UnixMilli(at).UTC())
}

func encode(value any) (string, error) {
	text, err := json.Marshal(value)
	return string(text), err
}

func decode[T any](text string) (value T, err error) {
	err = json.Unmarshal([]byte(text), &value)
	return value, err
}
