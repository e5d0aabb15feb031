package classroom

import (
	"context"
	"encoding/json"
	"time"

	"cliquelab/server/internal/store"
)

// Teacher acts on the one assignment whose secret was shown.
type Teacher struct {
	*Service
	id string
}

// Teacher returns ErrBadSecret for anything but a teacher's secret.
func (s *Service) Teacher(ctx context.Context, secret string) (Teacher, error) {
	a, err := s.store.AssignmentByHash(ctx, hash(secret))
	return Teacher{s, a.ID}, ifMissing(err, ErrBadSecret)
}

// Assignment is the teacher's view of the settings.
type Assignment struct {
	Title    string     `json:"title"`
	Code     string     `json:"code"`
	JoinURL  string     `json:"joinUrl"`
	Attempts int        `json:"attempts"`
	ClosesAt *time.Time `json:"closesAt"`
	Closed   bool       `json:"closed"`
	Items    []Item     `json:"items"`
}

func (s *Service) describe(a store.Assignment) (Assignment, error) {
	items, err := decode[[]Item](a.Items)
	code := showCode(a.Code)
	return Assignment{a.Title, code, "/join#" + code, a.Attempts, closingTime(a), isClosed(a, s.now()), items}, err
}

// Change closes or reopens an assignment, or moves its closing time. An absent field stays as it is.
type Change struct {
	Closed *bool `json:"closed"`
	// ClosesAt is a time, or null for none.
	ClosesAt json.RawMessage `json:"closesAt"`
}

// Update applies a change.
func (t Teacher) Update(ctx context.Context, change Change) error {
	return ifMissing(t.store.UpdateAssignment(ctx, t.id, func(a *store.Assignment) error {
		if change.Closed != nil {
			if a.Closed = *change.Closed; !a.Closed && isOverdue(*a, t.now()) {
				a.ClosesAt = 0
			}
		}
		if change.ClosesAt == nil {
			return nil
		}
		at, err := decode[*time.Time](string(change.ClosesAt))
		if err != nil {
			return invalid("The closing time must be null, or look like 2030-01-31T12:00:00Z.")
		}
		a.ClosesAt, err = t.deadline(at)
		return err
	}), ErrBadSecret)
}

// Delete removes the assignment with all its data.
func (t Teacher) Delete(ctx context.Context) error {
	return ifMissing(t.store.DeleteAssignment(ctx, t.id), ErrBadSecret)
}

// Remove deletes one student with their work.
func (t Teacher) Remove(ctx context.Context, number int) error {
	return ifMissing(t.store.DeleteStudent(ctx, t.id, number), errNoStudent)
}
