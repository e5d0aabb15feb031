package classroom

import (
	"cmp"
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
	a, err := readSet(s.store.AssignmentByHash(ctx, hash(secret)))
	return Teacher{s, a.ID}, ifMissing(err, ErrBadSecret)
}

func (t Teacher) assignment(ctx context.Context) (set, error) {
	a, err := readSet(t.store.AssignmentByID(ctx, t.id))
	return a, ifMissing(err, ErrBadSecret)
}

// Assignment returns the settings.
func (t Teacher) Assignment(ctx context.Context) (Assignment, error) {
	a, err := t.assignment(ctx)
	if err != nil {
		return Assignment{}, err
	}
	return t.describe(a), nil
}

// Change steers an assignment without touching its questions. An absent field stays as it is.
type Change struct {
	Closed *bool `json:"closed"`
	// ClosesAt is a time, or null for none.
	ClosesAt  json.RawMessage `json:"closesAt"`
	Solutions *string         `json:"solutions"`
	ExpiresAt *time.Time      `json:"expiresAt"`
}

// Update applies a change.
func (t Teacher) Update(ctx context.Context, change Change) (err error) {
	var class []store.Progress
	if change.ExpiresAt != nil {
		if class, err = t.store.Progress(ctx, t.id); err != nil {
			return err
		}
	}
	return ifMissing(t.store.UpdateAssignment(ctx, t.id, func(a *store.Assignment) (err error) {
		if change.Closed != nil {
			if a.Closed = *change.Closed; !a.Closed && isOverdue(*a, t.now()) {
				a.ClosesAt = 0
			}
		}
		if change.Solutions != nil {
			if a.Solutions, err = solutionsRule(*change.Solutions); err != nil {
				return err
			}
		}
		if change.ClosesAt != nil {
			if a.ClosesAt, err = t.readDeadline(change.ClosesAt); err != nil {
				return err
			}
			outlast(a, a.ClosesAt)
		}
		if change.ExpiresAt != nil {
			return cmp.Or(t.keepUntil(a, *change.ExpiresAt), checkExtensions(change.ExpiresAt.UnixMilli(), class))
		}
		return nil
	}), ErrBadSecret)
}

func (s *Service) readDeadline(text json.RawMessage) (int64, error) {
	at, err := decode[*time.Time](string(text))
	if err != nil {
		return 0, invalid("The closing time must be null, or look like 2030-01-31T12:00:00Z.")
	}
	return s.deadline(at)
}

// Delete removes the assignment with all its data.
func (t Teacher) Delete(ctx context.Context) error {
	return ifMissing(t.store.DeleteAssignment(ctx, t.id), ErrBadSecret)
}

// Remove deletes one student with their work.
func (t Teacher) Remove(ctx context.Context, number int) error {
	return ifMissing(t.store.DeleteStudent(ctx, t.id, number), errNoStudent)
}
