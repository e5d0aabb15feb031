package classroom

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"cliquelab/server/internal/exercise"
	"cliquelab/server/internal/store"
)

const (
	maxItems    = 20
	maxAttempts = 20
	maxStudents = 1000
	maxPoints   = 1000
)

// Plan is what a teacher asks for.
type Plan struct {
	Title string `json:"title"`
	// Attempts is for each question; 0 leaves it open.
	Attempts  int        `json:"attempts"`
	ClosesAt  *time.Time `json:"closesAt"`
	Items     []Pick     `json:"items"`
	Solutions string     `json:"solutions,omitempty"`
	AskID     bool       `json:"askId"`
	Roster    []Member   `json:"roster,omitempty"`
	// RosterLines gives each member's line in the text that it was read from, for errors to name.
	RosterLines []int      `json:"rosterLines,omitempty"`
	ExpiresAt   *time.Time `json:"expiresAt,omitempty"`
}

// Pick is an Item. A teacher's own has its problem as Text, or as the id of a stored Instance.
type Pick struct {
	Item
	// Points is 1 if it is left out.
	Points   *float64 `json:"points,omitempty"`
	Instance string   `json:"instance,omitempty"`
	Text     string   `json:"text,omitempty"`
}

// Create stores an assignment, and returns the teacher's secret, which cannot be had again.
func (s *Service) Create(ctx context.Context, plan Plan) (string, Assignment, error) {
	var a set
	if err := s.settle(&a.Assignment, plan); err != nil {
		return "", Assignment{}, err
	}
	pools, err := s.arrange(ctx, &a, plan.Items)
	if err != nil {
		return "", Assignment{}, err
	}
	// A trial deal lets the teacher, and not the first student, hear of a question that cannot be made or of a full queue.
	generated := slices.DeleteFunc(slices.Clone(a.items), func(item Item) bool { return item.Kind == exercise.InstanceKind })
	if _, err := s.deal(ctx, a, hand{}, generated...); err != nil {
		return "", Assignment{}, err
	}
	return s.publish(ctx, a, pools)
}

// publish stores an assignment under a new id, code and secret.
func (s *Service) publish(ctx context.Context, a set, pools []store.Pool) (_ string, _ Assignment, err error) {
	if a.Items, err = encode(a.items); err != nil {
		return "", Assignment{}, err
	}
	secret := randomText(secretLength)
	a.ID, a.Hash, a.CreatedAt, a.PartMarks = randomText(secretLength), hash(secret), s.now().UnixMilli(), true
	for err = store.ErrTaken; errors.Is(err, store.ErrTaken); {
		a.Code = randomText(codeLength)
		err = s.store.CreateAssignment(ctx, a.Assignment, pools...)
	}
	return secret, s.describe(a), err
}

// arrange makes the picks the items of a, and returns the pools to store. A pick that has an
// item's id and asks the same question is that item. Any other gets an id that was never used.
func (s *Service) arrange(ctx context.Context, a *set, picks []Pick) (pools []store.Pool, err error) {
	var items []Item
	for i, pick := range picks {
		if slices.ContainsFunc(items, func(item Item) bool { return item.ID == pick.ID }) {
			pick.ID = 0
		}
		item, own, err := s.prepare(ctx, *a, pick, exercise.MostVariants)
		if refusal, ok := errors.AsType[*Refusal](err); ok {
			err = invalid("Question %d: %s", i+1, refusal.Message)
		}
		if err != nil {
			return nil, err
		}
		if item.ID == 0 {
			a.LastItem++
			item.ID = a.LastItem
		}
		if own != nil && own.unsaved {
			text, err := encode(own)
			if err != nil {
				return nil, err
			}
			pools = append(pools, store.Pool{Item: item.ID, JSON: text})
		}
		items = append(items, item)
	}
	a.items = items
	return pools, nil
}

// prepare checks a pick, and solves up to most variants if it is the teacher's own. The item has an id only if a has it already.
func (s *Service) prepare(ctx context.Context, a set, pick Pick, most int) (item Item, own *pool, err error) {
	if item, err = tidy(pick); err != nil {
		return item, nil, err
	}
	old, missing := a.item(a.position(pick.ID))
	if missing == nil && old.Kind == item.Kind && old.Level == item.Level {
		item.ID = old.ID
	}
	if item.Kind != exercise.InstanceKind {
		return item, nil, nil
	}
	text := pick.Text
	if pick.Instance != "" {
		if text, err = s.load(ctx, pick.Instance); err != nil {
			return item, nil, ifMissing(err, &Refusal{Invalid, "No instance is stored under this id."})
		}
	}
	if item.ID != 0 {
		if own, err = s.pool(ctx, a, item); err != nil {
			return item, nil, err
		}
	}
	switch {
	case own != nil && (text == "" || strings.TrimSpace(text) == strings.TrimSpace(own.Text)):
	case own != nil && exercise.SameProblem(own.Text, text, own.Variants):
		own.Text, own.unsaved = text, true
	default:
		item.ID = 0
		if own, err = solvePool(ctx, item.Title, text, most); err != nil {
			return item, nil, err
		}
	}
	item.Title = cmp.Or(item.Title, own.Variants[0].Question().Title)
	if err := own.Variants[0].CheckWording(item.Wording); err != nil {
		return item, nil, invalid("%v", err)
	}
	return item, own, nil
}

// tidy checks what needs no solving.
func tidy(pick Pick) (item Item, err error) {
	item = Item{Kind: pick.Kind, Level: pick.Level, Points: 1}
	if pick.Points != nil {
		item.Points = hundredths(*pick.Points)
	}
	if item.Points < 0 || item.Points > maxPoints {
		return item, invalid("The points must be 0 to %d.", maxPoints)
	}
	if item.Title, err = oneLine("The title", pick.Title, longestTitle); err != nil {
		return item, err
	}
	if item.Wording, err = paragraphs("The wording", pick.Wording, longestWording); err != nil {
		return item, err
	}
	switch own := pick.Instance != "" || pick.Text != ""; {
	case pick.Instance != "" && pick.Text != "":
		return item, invalid("Give an instance or a text, not both.")
	case own && pick.Kind != "" && pick.Kind != exercise.InstanceKind:
		return item, invalid("Give a kind or an instance, not both.")
	case own || pick.Kind == exercise.InstanceKind:
		item.Kind, item.Level = exercise.InstanceKind, 0
		return item, nil
	}
	if err := (exercise.Variant{}).CheckWording(item.Wording); err != nil {
		return item, invalid("Only a problem of your own has parameters for its wording.")
	}
	var names []string
	for _, kind := range exercise.Kinds() {
		if names = append(names, kind.Name); kind.Name != item.Kind {
			continue
		}
		if item.Level < 1 || item.Level > exercise.Levels {
			return item, invalid("The level must be 1 to %d.", exercise.Levels)
		}
		item.Title = cmp.Or(item.Title, kind.Title)
		return item, nil
	}
	return item, invalid("The kind must be one of %s.", strings.Join(names, ", "))
}

// Plan returns what makes this assignment again, on any server.
func (t Teacher) Plan(ctx context.Context) (Plan, error) {
	a, err := t.assignment(ctx)
	if err != nil {
		return Plan{}, err
	}
	plan := Plan{Title: a.Title, Attempts: a.Attempts, ClosesAt: timeOf(a.ClosesAt), Solutions: a.Solutions, AskID: a.AskID, ExpiresAt: timeOf(a.ExpiresAt)}
	for _, item := range a.items {
		pick := Pick{Item: item, Points: &item.Points}
		if item.Kind == exercise.InstanceKind {
			own, err := t.pool(ctx, a, item)
			if err != nil {
				return Plan{}, err
			}
			pick.Text = own.Text
		}
		plan.Items = append(plan.Items, pick)
	}
	plan.Roster, err = rosterOf(a.Assignment)
	return plan, err
}

// Copy makes an open assignment with the same plan and no students. Its title says that it is a copy, and it has no closing time.
func (t Teacher) Copy(ctx context.Context) (string, Assignment, error) {
	a, err := t.assignment(ctx)
	if err != nil {
		return "", Assignment{}, err
	}
	var pools []store.Pool
	for _, item := range a.items {
		if item.Kind != exercise.InstanceKind {
			continue
		}
		own, err := t.pool(ctx, a, item)
		if err != nil {
			return "", Assignment{}, err
		}
		text, err := encode(own)
		if err != nil {
			return "", Assignment{}, err
		}
		pools = append(pools, store.Pool{Item: item.ID, JSON: text})
	}
	a.Title, a.Closed, a.ClosesAt = copyTitle(a.Title), false, 0
	a.ExpiresAt = t.retention(a.Assignment, usualRetention)
	return t.publish(ctx, a, pools)
}

var copyMark = regexp.MustCompile(` \(copy(?: (\d{1,6}))?\)$`)

// copyTitle ends in "(copy)", and for a copy of a copy in "(copy 2)" and so on.
func copyTitle(title string) string {
	mark := " (copy)"
	if m := copyMark.FindStringSubmatch(title); m != nil {
		count, _ := strconv.Atoi(m[1]) // A mark without a number is the first.
		title, mark = strings.TrimSuffix(title, m[0]), fmt.Sprintf(" (copy %d)", max(count, 1)+1)
	}
	stem := []rune(title)
	return strings.TrimSpace(string(stem[:min(len(stem), longestTitle-len(mark))])) + mark
}
