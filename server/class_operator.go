package server

import (
	"context"
	"time"

	"cliquelab/server/internal/classroom"
	"cliquelab/server/internal/store"
)

// expiryPeriod is how long an expired assignment, which no longer opens, may stay in the database.
const expiryPeriod = time.Hour

// startExpiry deletes expired assignments now and then, until the server closes.
func (s *Server) startExpiry() {
	logger := s.config.Logger
	s.open.RLock()
	go func() {
		defer s.open.RUnlock()
		for {
			deleted, err := s.store.DeleteExpired(s.lifetime, time.Now().UnixMilli())
			if err != nil && s.lifetime.Err() == nil {
				logger.Error("deleting expired assignments", "error", err)
			} else if deleted > 0 {
				logger.Info("deleted expired assignments", "count", deleted)
			}
			select {
			case <-s.lifetime.Done():
				return
			case <-time.After(expiryPeriod):
			}
		}
	}()
}

// Assignment is what an operator sees of one: no names and no answers.
type Assignment struct {
	Code, Title string
	Students    int
	// ExpiresAt is nil for an assignment that is kept until it is deleted.
	CreatedAt, ExpiresAt *time.Time
}

// Assignments lists those in a database, named as in Config, oldest first. Like DeleteAssignment and
// RelinkAssignment, it may run beside the database's servers.
func Assignments(ctx context.Context, database string) (all []Assignment, err error) {
	err = operate(ctx, database, func(class *classroom.Service) error {
		listed, err := class.List(ctx)
		for _, a := range listed {
			all = append(all, Assignment(a))
		}
		return err
	})
	return all, err
}

// DeleteAssignment erases the assignment with a join code, with its students and their work.
func DeleteAssignment(ctx context.Context, database, code string) error {
	return operate(ctx, database, func(class *classroom.Service) error {
		teacher, err := class.Operate(ctx, code)
		if err != nil {
			return err
		}
		return teacher.Delete(ctx)
	})
}

// RelinkAssignment returns a new teacher's secret for the assignment with a join code. The old one stops working.
func RelinkAssignment(ctx context.Context, database, code string) (secret string, err error) {
	err = operate(ctx, database, func(class *classroom.Service) error {
		teacher, err := class.Operate(ctx, code)
		if err == nil {
			secret, err = teacher.Rekey(ctx)
		}
		return err
	})
	return secret, err
}

func operate(ctx context.Context, database string, work func(*classroom.Service) error) error {
	db, err := store.OpenExisting(ctx, database)
	if err != nil {
		return err
	}
	defer db.Close()
	return work(classroom.New(db, nil))
}
