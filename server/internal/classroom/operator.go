package classroom

import (
	"context"
	"time"

	"cliquelab/server/internal/store"
)

// Listed is an assignment as an operator sees it, without names or answers. ExpiresAt is nil for never.
type Listed struct {
	Code, Title          string
	Students             int
	CreatedAt, ExpiresAt *time.Time
}

// List returns every assignment, oldest first.
func (s *Service) List(ctx context.Context) (all []Listed, err error) {
	stored, err := s.store.Assignments(ctx)
	for _, a := range stored {
		all = append(all, Listed{showCode(a.Code), a.Title, a.Students, timeOf(a.CreatedAt), timeOf(a.ExpiresAt)})
	}
	return all, err
}

// Operate acts as the teacher of the assignment with a join code. It is for those who hold the database, and no route may call it.
func (s *Service) Operate(ctx context.Context, code string) (Teacher, error) {
	a, err := s.store.AssignmentByCode(ctx, canonical(code))
	return Teacher{s, a.ID}, ifMissing(err, &Refusal{NoSuchCode, "no assignment has this code"})
}

// Rekey returns a new secret for the teacher. The old one stops working.
func (t Teacher) Rekey(ctx context.Context) (string, error) {
	secret := randomText(secretLength)
	return secret, t.store.UpdateAssignment(ctx, t.id, func(a *store.Assignment) error {
		a.Hash = hash(secret)
		return nil
	})
}
