package classroom

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"cliquelab/server/internal/exercise"
	"cliquelab/server/internal/queue"
	"cliquelab/server/internal/store"
)

const (
	// maxVariantBytes bounds an instance's exercise, of which each student gets a copy.
	maxVariantBytes = 128 << 10
	// redeals is how often a variant is drawn again while it equals the one that it replaces.
	redeals = 50
)

// pool is a teacher's own problem with its variants. They are solved when the question is set, so
// no later solver changes an answer.
type pool struct {
	Text     string             `json:"text"`
	Variants []exercise.Variant `json:"variants"`
	// unsaved says that the store does not have this text yet.
	unsaved bool
}

func solvePool(ctx context.Context, title, text string, most int) (*pool, error) {
	if strings.TrimSpace(text) == "" {
		return nil, invalid("Write the problem, such as: minimize x^2 - x")
	}
	own := &pool{Text: text, unsaved: true}
	err := queue.Do(ctx, queue.Cost{}, func(ctx context.Context) (err error) {
		if own.Variants, err = exercise.Own(ctx, title, text, most, randomSeed()); err != nil {
			return cmp.Or(ctx.Err(), invalid("%v", err))
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	for _, v := range own.Variants {
		if stored, err := encode(v); err != nil || len(stored) > maxVariantBytes {
			return nil, cmp.Or(err, invalid("This instance is too large for an exercise."))
		}
	}
	return own, nil
}

// pool reads an item's pool. The first release kept the one solved variant on the first sheet.
func (s *Service) pool(ctx context.Context, a set, item Item) (*pool, error) {
	text, err := s.store.Pool(ctx, a.ID, item.ID)
	if err == nil {
		return decode[*pool](text)
	} else if !errors.Is(err, store.ErrNotFound) {
		return nil, err
	}
	_, first, err := s.sheet(ctx, a.ID, 1)
	if err != nil {
		return nil, err
	}
	if item.ID > len(first) || first[item.ID-1] == nil {
		return nil, store.ErrNotFound
	}
	v := *first[item.ID-1]
	return &pool{Text: v.Question().Algebra, Variants: []exercise.Variant{v}}, nil
}

// hand says whom a variant is for: a version of the worksheet, or else a student.
type hand struct {
	sheet int
	// replaces is the JSON of the student's present variant, if they have one.
	replaces string
}

// projectedSheet is the version that the projector shows.
const projectedSheet = maxSheets

// draw makes a fresh variant. A problem whose parameters do not vary is rescaled, unless it has a
// wording, which other numbers would contradict. The first of a pool is kept for the projector.
func draw(item Item, own *pool, to hand) (exercise.Variant, error) {
	switch {
	case own == nil:
		v, err := exercise.Generate(item.Kind, item.Level, randomSeed())
		if err != nil {
			err = fmt.Errorf("generating %s at level %d: %w", item.Kind, item.Level, err)
		}
		return v, err
	case to.sheet == projectedSheet || len(own.Variants) == 1 && item.Wording != "":
		return own.Variants[0], nil
	case len(own.Variants) == 1:
		return own.Variants[0].Vary(randomSeed()), nil
	}
	all := own.distinct()
	others := all[1:]
	switch {
	case to.sheet > 0:
		return others[(to.sheet-1)%len(others)], nil
	case to.replaces == "":
		return others[randomSeed()%uint64(len(others))], nil
	}
	// Going round the pool brings no variant back before all others have been had.
	old, err := decode[exercise.Variant](to.replaces)
	at := slices.IndexFunc(others, func(v exercise.Variant) bool { return v.Question().Algebra == old.Question().Algebra })
	if len(others) == 1 && at == 0 {
		return all[0], err
	}
	return others[(at+1)%len(others)], err
}

// distinct drops the variants whose problem an earlier one has, unless the parameters change the wording alone.
func (p *pool) distinct() []exercise.Variant {
	seen := map[string]bool{}
	kept := slices.DeleteFunc(slices.Clone(p.Variants), func(v exercise.Variant) bool {
		repeated := seen[v.Question().Algebra]
		seen[v.Question().Algebra] = true
		return repeated
	})
	if len(kept) == 1 {
		return p.Variants
	}
	return kept
}

// deal makes a variant of each item, as JSON by its id. If it can, it asks something other than what it replaces.
func (s *Service) deal(ctx context.Context, a set, to hand, items ...Item) (map[int]string, error) {
	pools := map[int]*pool{}
	for _, item := range items {
		if item.Kind != exercise.InstanceKind {
			continue
		}
		var err error
		if pools[item.ID], err = s.pool(ctx, a, item); err != nil {
			return nil, err
		}
	}
	return queue.Get(ctx, queue.Cost{}, func(ctx context.Context) (map[int]string, error) {
		dealt := map[int]string{}
		for _, item := range items {
			for try := 0; try == 0 || try < redeals && dealt[item.ID] == to.replaces; try++ {
				v, err := draw(item, pools[item.ID], to)
				if err = cmp.Or(ctx.Err(), err); err != nil {
					return nil, err
				}
				if dealt[item.ID], err = encode(v); err != nil {
					return nil, err
				}
			}
		}
		return dealt, nil
	})
}

// variantOf reads a stored variant, and gives it the item's present wording.
func variantOf(item Item, text string) (exercise.Variant, error) {
	v, err := decode[exercise.Variant](text)
	return v.Worded(item.Wording), err
}

// Sample shows a teacher one variant of a question that is not stored.
func (s *Service) Sample(ctx context.Context, pick Pick) (SheetQuestion, error) {
	item, own, err := s.prepare(ctx, set{}, pick, 2) // Two are enough to tell whether it varies.
	if err != nil {
		return SheetQuestion{}, err
	}
	v, err := queue.Get(ctx, queue.Cost{}, func(context.Context) (exercise.Variant, error) { return draw(item, own, hand{}) })
	return sheetQuestion(1, item, v), err
}
