package classroom

import (
	"context"
	"errors"
	"net/netip"

	"cliquelab/server/internal/store"
)

// A join key yields the student's secret, so it must be too long to guess.
const shortestJoinKey = 20

// Preview is what a join code alone reveals.
type Preview struct {
	Title     string `json:"title"`
	Questions int    `json:"questions"`
	Closed    bool   `json:"closed"`
}

// Lookup tells which assignment has a code that was sent from an address.
func (s *Service) Lookup(ctx context.Context, from netip.Addr, code string) (Preview, error) {
	a, err := s.byCode(ctx, from, code)
	if err != nil {
		return Preview{}, err
	}
	view, err := s.describe(a)
	return Preview{view.Title, len(view.Items), view.Closed}, err
}

func (s *Service) byCode(ctx context.Context, from netip.Addr, typed string) (a store.Assignment, err error) {
	code := canonical(typed)
	if !isCode(code) {
		// What cannot be a code is no guess, and costs nothing.
		return a, &Refusal{NoSuchCode, "No assignment has this code. A code is 8 letters and digits, and has no U."}
	}
	err = s.gate.try(from, code, s.now(), func() error {
		a, err = s.store.AssignmentByCode(ctx, code)
		return err
	})
	return a, ifMissing(err, errNoSuchCode)
}

// Join adds a student with variants of their own, and returns their secret. A name identifies nobody.
// A request repeated with its key, which is optional, gets the same student, even after the closing.
func (s *Service) Join(ctx context.Context, from netip.Addr, code, name, key string) (string, error) {
	arrived := s.now()
	name, err := oneLine("The name", name, longestName)
	if err != nil {
		return "", err
	}
	if name == "" {
		return "", invalid("Give a name, so that your teacher knows whose work this is.")
	}
	if key != "" && (len(key) < shortestJoinKey || len(key) > longestKey) {
		return "", invalid("The key must be random, and have %d to %d characters.", shortestJoinKey, longestKey)
	}
	a, err := s.byCode(ctx, from, code)
	if err != nil {
		return "", err
	}
	secret := randomText(secretLength)
	if key != "" {
		secret = keyedSecret(a.ID, name, key)
		if _, err := s.store.StudentByHash(ctx, hash(secret)); !errors.Is(err, store.ErrNotFound) {
			return secret, err
		}
	}
	if isClosed(a, arrived) {
		return "", errClosed
	}
	variants, err := s.deal(ctx, a)
	if err != nil {
		return "", ifMissing(err, errNoSuchCode)
	}
	texts := make([]string, len(variants))
	for i, v := range variants {
		if texts[i], err = encode(v); err != nil {
			return "", err
		}
	}
	who := store.Student{ID: randomText(secretLength), Hash: hash(secret), AssignmentID: a.ID, Name: name, JoinedAt: arrived.UnixMilli()}
	_, err = s.store.AddStudent(ctx, who, texts, func(a store.Assignment, present int) error {
		switch {
		case isClosed(a, arrived):
			return errClosed
		case present >= maxStudents:
			return errFull
		}
		return nil
	})
	return secret, ifMissing(err, errNoSuchCode)
}
