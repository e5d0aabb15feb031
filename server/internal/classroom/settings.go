package classroom

import (
	"cmp"
	"slices"
	"time"

	"cliquelab/server/internal/store"
)

// When a student may read a solution.
const (
	whenFinished = "finished" // once the question is over for them, or the assignment is closed
	whenClosed   = "closed"
	never        = "never"
)

const (
	day = 24 * time.Hour
	// An assignment is kept for usualRetention after it is made or closes, and at most for longestRetention.
	usualRetention, longestRetention = 180 * day, 3 * 366 * day
	// shortestRetention leaves time to download the marks after a closing time that was moved.
	shortestRetention = 30 * day
)

// Item is one question of an assignment, of which each student gets a variant.
type Item struct {
	// ID stays with the question when the order changes.
	ID      int     `json:"id,omitempty"`
	Kind    string  `json:"kind"`
	Level   int     `json:"level"`
	Title   string  `json:"title"`
	Points  float64 `json:"points"`
	Wording string  `json:"wording,omitempty"`
}

// set is a stored assignment with its items read.
type set struct {
	store.Assignment
	items []Item
}

// readSet treats an assignment that has expired as deleted, which it is about to be. It passes on the
// error of the lookup. Items of the first release have one point each, and their position as their id.
func readSet(a store.Assignment, err error) (set, error) {
	if err != nil {
		return set{}, err
	}
	if a.ExpiresAt != 0 && a.ExpiresAt <= time.Now().UnixMilli() {
		return set{}, store.ErrNotFound
	}
	items, err := decode[[]Item](a.Items)
	if a.LastItem == 0 {
		a.LastItem = len(items)
		for i := range items {
			items[i].ID, items[i].Points = i+1, 1
		}
	}
	return set{a, items}, err
}

// item returns the question at a position, which counts from 1.
func (a set) item(number int) (Item, error) {
	if number < 1 || number > len(a.items) {
		return Item{}, errNoQuestion
	}
	return a.items[number-1], nil
}

// position is 0 for an id that no question has.
func (a set) position(id int) int {
	return 1 + slices.IndexFunc(a.items, func(item Item) bool { return item.ID == id })
}

func (a set) points() (sum float64) {
	for _, item := range a.items {
		sum += item.Points
	}
	return hundredths(sum)
}

// Assignment is the teacher's view of the settings.
type Assignment struct {
	Title     string     `json:"title"`
	Code      string     `json:"code"`
	JoinURL   string     `json:"joinUrl"`
	Attempts  int        `json:"attempts"`
	ClosesAt  *time.Time `json:"closesAt"`
	Closed    bool       `json:"closed"`
	Items     []Item     `json:"items"`
	OutOf     float64    `json:"outOf"`
	PartMarks bool       `json:"partMarks"`
	Solutions string     `json:"solutions"`
	AskID     bool       `json:"askId"`
	ExpiresAt *time.Time `json:"expiresAt"`
}

func (s *Service) describe(a set) Assignment {
	code := showCode(a.Code)
	return Assignment{
		Title: a.Title, Code: code, JoinURL: "/join#" + code, Attempts: a.Attempts, ClosesAt: timeOf(a.ClosesAt), Closed: isClosed(a.Assignment, s.now()),
		Items: a.items, OutOf: a.points(), PartMarks: a.PartMarks, Solutions: a.Solutions, AskID: a.AskID, ExpiresAt: timeOf(a.ExpiresAt),
	}
}

// settle checks all of a plan but its items, and writes it into a. A time that a has already may have passed.
func (s *Service) settle(a *store.Assignment, plan Plan) (err error) {
	if n := len(plan.Items); n < 1 || n > maxItems {
		return invalid("An assignment has 1 to %d questions, not %d.", maxItems, n)
	}
	if plan.Attempts < 0 || plan.Attempts > maxAttempts {
		return invalid("The attempts must be 1 to %d, or 0 for no limit.", maxAttempts)
	}
	if a.Title, err = oneLine("The title", plan.Title, longestTitle); err != nil {
		return err
	}
	a.Title, a.Attempts, a.AskID = cmp.Or(a.Title, "Assignment"), plan.Attempts, plan.AskID
	if a.Solutions, err = solutionsRule(cmp.Or(plan.Solutions, whenFinished)); err != nil {
		return err
	}
	if err = setRoster(a, plan.Roster, plan.RosterLines); err != nil {
		return err
	}
	if plan.ClosesAt == nil || plan.ClosesAt.UnixMilli() != a.ClosesAt {
		if a.ClosesAt, err = s.deadline(plan.ClosesAt); err != nil {
			return err
		}
	}
	if plan.ExpiresAt != nil && plan.ExpiresAt.UnixMilli() != a.ExpiresAt {
		return s.keepUntil(a, *plan.ExpiresAt)
	}
	if a.ID == "" {
		a.ExpiresAt = s.retention(*a, usualRetention)
	}
	outlast(a, a.ClosesAt)
	return nil
}

func solutionsRule(rule string) (string, error) {
	if rule != whenFinished && rule != whenClosed && rule != never {
		return "", invalid("The solutions must be %q, %q or %q.", whenFinished, whenClosed, never)
	}
	return rule, nil
}

func (s *Service) deadline(at *time.Time) (int64, error) {
	switch now := s.now(); {
	case at == nil:
		return 0, nil
	case !at.After(now):
		return 0, invalid("The closing time has already passed.")
	case at.After(now.AddDate(100, 0, 0)):
		return 0, invalid("The closing time is more than a century away. Check its year.")
	}
	return at.UnixMilli(), nil
}

// retention is the time that lies so long after now, or after a closing time that is still to come.
func (s *Service) retention(a store.Assignment, length time.Duration) int64 {
	return max(s.now().UnixMilli(), a.ClosesAt) + length.Milliseconds()
}

func (s *Service) keepUntil(a *store.Assignment, at time.Time) error {
	switch {
	case at.UnixMilli() <= s.retention(*a, 0):
		return invalid("The assignment must be kept until a time that is still to come, and later than its closing time.")
	case at.UnixMilli() > s.retention(*a, longestRetention):
		return invalid("An assignment can be kept for three years at most. You can extend that later.")
	}
	a.ExpiresAt = at.UnixMilli()
	return nil
}

// checkExtensions refuses a deletion that would come while a student may still work.
func checkExtensions(expiresAt int64, class []store.Progress) error {
	for _, student := range class {
		if student.ExtendedTo != 0 && student.ExtendedTo >= expiresAt {
			return invalid("Student %d has more time, until %s. Keep the assignment beyond that, or end the extension first.",
				student.Number, timeOf(student.ExtendedTo).Format("2 January 2006 at 15:04 UTC"))
		}
	}
	return nil
}

// outlast keeps an assignment from expiring before work on it ends.
func outlast(a *store.Assignment, closing int64) {
	if a.ExpiresAt != 0 && a.ExpiresAt <= closing {
		a.ExpiresAt = closing + shortestRetention.Milliseconds()
	}
}
