package classroom

import (
	"context"
	"errors"
	"net/netip"
	"slices"

	"cliquelab/server/internal/store"
)

// A join key yields the student's secret, so it must be too long to guess.
const shortestJoinKey = 20

// Preview is what a join code alone reveals.
type Preview struct {
	Title     string `json:"title"`
	Questions int    `json:"questions"`
	Closed    bool   `json:"closed"`
	AskID     bool   `json:"askId,omitempty"`
	// Joined says that the student number that was asked about is in use. It does not say by whom.
	Joined bool `json:"joined,omitempty"`
}

// Lookup tells which assignment has a code that was sent from an address. The student number is optional.
func (s *Service) Lookup(ctx context.Context, from netip.Addr, code, studentID string) (Preview, error) {
	a, err := s.byCode(ctx, from, code)
	if err != nil {
		return Preview{}, err
	}
	preview := Preview{Title: a.Title, Questions: len(a.items), Closed: isClosed(a.Assignment, s.now()), AskID: a.AskID}
	if number := folded(studentID); number != "" && a.AskID {
		var given []string
		given, err = s.store.GivenIDs(ctx, a.ID)
		preview.Joined = slices.ContainsFunc(given, func(id string) bool { return folded(id) == number })
	}
	return preview, err
}

func (s *Service) byCode(ctx context.Context, from netip.Addr, typed string) (a set, err error) {
	code := canonical(typed)
	if !isCode(code) {
		// What cannot be a code is no guess, and costs nothing.
		return a, &Refusal{NoSuchCode, "No assignment has this code. A code is 8 letters and digits, and has no U."}
	}
	err = s.gate.try(from, code, s.now(), func() error {
		a, err = readSet(s.store.AssignmentByCode(ctx, code))
		return err
	})
	return a, ifMissing(err, errNoSuchCode)
}

// Joining is what a student gives to join.
type Joining struct {
	Code string `json:"code"`
	Member
	Key string `json:"key"`
	// FromCourse says that a course system gave the name and number, which need not be the roster's.
	FromCourse bool `json:"fromCourse"`
}

// Join adds a student with variants of their own, and returns their secret. A name or a number identifies nobody.
// A request repeated with its key, which is optional, gets the same student, even after the closing.
func (s *Service) Join(ctx context.Context, from netip.Addr, joining Joining) (string, error) {
	arrived, key := s.now(), joining.Key
	m, err := joining.tidy()
	if err != nil {
		return "", err
	}
	if m.Name == "" {
		return "", invalid("Give a name, so that your teacher knows whose work this is.")
	}
	if key != "" && (len(key) < shortestJoinKey || len(key) > longestKey) {
		return "", invalid("The key must be random, and have %d to %d characters.", shortestJoinKey, longestKey)
	}
	a, err := s.byCode(ctx, from, joining.Code)
	if err != nil {
		return "", err
	}
	secret := randomText(secretLength)
	if key != "" {
		secret = keyedSecret(a.ID, m.Name, key)
		if _, err := s.store.StudentByHash(ctx, hash(secret)); !errors.Is(err, store.ErrNotFound) {
			return secret, err
		}
	}
	if isClosed(a.Assignment, arrived) {
		return "", errClosed
	}
	who := store.Student{ID: randomText(secretLength), Hash: hash(secret), AssignmentID: a.ID, Name: m.Name, GivenID: m.StudentID, JoinedAt: arrived.UnixMilli()}
	if !joining.FromCourse {
		if a.AskID && who.GivenID == "" {
			return "", invalid("Give your student number.")
		}
		if err := checkRoster(a.Assignment, who); err != nil {
			return "", err
		}
	}
	variants, err := s.deal(ctx, a, hand{}, a.items...)
	if err != nil {
		return "", ifMissing(err, errNoSuchCode)
	}
	_, err = s.store.AddStudent(ctx, who, variants, func(a store.Assignment, present int) error {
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
