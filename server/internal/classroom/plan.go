package classroom

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"cliquelab/server/internal/exercise"
	"cliquelab/server/internal/queue"
	"cliquelab/server/internal/store"
)

const (
	maxItems    = 20
	maxAttempts = 20
	maxStudents = 1000
	// maxVariantBytes bounds an instance's exercise, of which each student gets a copy.
	maxVariantBytes = 128 << 10
)

// Plan is what a teacher asks for.
type Plan struct {
	Title string `json:"title"`
	// Attempts is for each question; 0 leaves it open.
	Attempts int        `json:"attempts"`
	ClosesAt *time.Time `json:"closesAt"`
	Items    []Pick     `json:"items"`
}

// Pick is an Item, or the id of a stored instance with an optional title.
type Pick struct {
	Item
	Instance string `json:"instance"`
}

// Item is one question of an assignment, of which each student gets a variant.
type Item struct {
	Kind  string `json:"kind"`
	Level int    `json:"level"`
	Title string `json:"title"`
}

// Create stores an assignment, and returns the teacher's secret, which cannot be had again.
func (s *Service) Create(ctx context.Context, plan Plan) (string, Assignment, error) {
	a, err := s.settings(plan)
	if err != nil {
		return "", Assignment{}, err
	}
	items, sheet := make([]Item, len(plan.Items)), make([]exercise.Variant, len(plan.Items))
	for i, pick := range plan.Items {
		items[i], sheet[i], err = s.prepare(ctx, pick)
		if refusal, ok := errors.AsType[*Refusal](err); ok {
			err = invalid("Question %d: %s", i+1, refusal.Message)
		}
		if err != nil {
			return "", Assignment{}, err
		}
	}
	if a.Items, err = encode(items); err != nil {
		return "", Assignment{}, err
	}
	variants, err := encode(sheet)
	if err != nil {
		return "", Assignment{}, err
	}
	secret := randomText(secretLength)
	a.ID, a.Hash = randomText(secretLength), hash(secret)
	for err = store.ErrTaken; errors.Is(err, store.ErrTaken); {
		a.Code = randomText(codeLength)
		err = s.store.CreateAssignment(ctx, a, variants)
	}
	if err != nil {
		return "", Assignment{}, err
	}
	view, err := s.describe(a)
	return secret, view, err
}

// settings checks all of a plan but its items.
func (s *Service) settings(plan Plan) (a store.Assignment, err error) {
	if n := len(plan.Items); n < 1 || n > maxItems {
		return a, invalid("An assignment has 1 to %d questions, not %d.", maxItems, n)
	}
	if plan.Attempts < 0 || plan.Attempts > maxAttempts {
		return a, invalid("The attempts must be 1 to %d, or 0 for no limit.", maxAttempts)
	}
	if a.Title, err = oneLine("The title", plan.Title, longestTitle); err != nil {
		return a, err
	}
	a.Title, a.Attempts, a.CreatedAt = cmp.Or(a.Title, "Assignment"), plan.Attempts, s.now().UnixMilli()
	a.ClosesAt, err = s.deadline(plan.ClosesAt)
	return a, err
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

// prepare makes an item's first variant.
func (s *Service) prepare(ctx context.Context, pick Pick) (_ Item, v exercise.Variant, err error) {
	title, err := oneLine("The title", pick.Title, longestTitle)
	switch {
	case err != nil:
	case pick.Instance == "":
		if err = checkKind(pick.Item); err == nil {
			v, err = queue.Get(ctx, queue.Cost{}, func(context.Context) (exercise.Variant, error) {
				return exercise.Generate(pick.Kind, pick.Level, randomSeed())
			})
		}
	case pick.Kind != "" && pick.Kind != exercise.InstanceKind:
		err = invalid("Give a kind or an instance, not both.")
	default:
		pick.Kind, pick.Level = exercise.InstanceKind, 0
		v, err = s.fromInstance(ctx, pick.Instance, title)
	}
	return Item{pick.Kind, pick.Level, cmp.Or(title, v.Question().Title)}, v, err
}

func checkKind(item Item) error {
	var names []string
	for _, kind := range exercise.Kinds() {
		names = append(names, kind.Name)
	}
	if !slices.Contains(names, item.Kind) {
		return invalid("The kind must be one of %s.", strings.Join(names, ", "))
	}
	if item.Level < 1 || item.Level > exercise.Levels {
		return invalid("The level must be 1 to %d.", exercise.Levels)
	}
	return nil
}

func (s *Service) fromInstance(ctx context.Context, id, title string) (v exercise.Variant, err error) {
	problem, err := s.load(ctx, id)
	if err != nil {
		return v, ifMissing(err, &Refusal{Invalid, "No instance is stored under this id."})
	}
	err = queue.Do(ctx, queue.Cost{}, func(ctx context.Context) (err error) {
		if v, err = exercise.FromInstance(ctx, title, problem); err != nil {
			return cmp.Or(ctx.Err(), invalid("%v", err))
		}
		return nil
	})
	if err != nil {
		return v, err
	}
	text, err := encode(v)
	if len(text) > maxVariantBytes {
		return v, invalid("This instance is too large for an exercise.")
	}
	return v, err
}

// deal makes a fresh variant of each item. Those of an instance derive from the first sheet.
func (s *Service) deal(ctx context.Context, a store.Assignment) ([]exercise.Variant, error) {
	items, err := decode[[]Item](a.Items)
	if err != nil {
		return nil, err
	}
	var first []exercise.Variant
	if slices.ContainsFunc(items, func(item Item) bool { return item.Kind == exercise.InstanceKind }) {
		if first, err = s.sheet(ctx, a.ID, 1); err != nil {
			return nil, err
		}
	}
	return queue.Get(ctx, queue.Cost{}, func(ctx context.Context) ([]exercise.Variant, error) { return vary(ctx, items, first) })
}

func vary(ctx context.Context, items []Item, first []exercise.Variant) (_ []exercise.Variant, err error) {
	variants := make([]exercise.Variant, len(items))
	for i, item := range items {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if item.Kind == exercise.InstanceKind {
			variants[i] = first[i].Vary(randomSeed())
		} else if variants[i], err = exercise.Generate(item.Kind, item.Level, randomSeed()); err != nil {
			return nil, fmt.Errorf("generating %s at level %d: %w", item.Kind, item.Level, err)
		}
	}
	return variants, nil
}

func encode(value any) (string, error) {
	text, err := json.Marshal(value)
	return string(text), err
}

func decode[T any](text string) (value T, err error) {
	err = json.Unmarshal([]byte(text), &value)
	return value, err
}
