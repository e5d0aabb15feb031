package classroom

import (
	"cmp"
	"context"
	"errors"
	"fmt"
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
}

func solvePool(ctx context.Context, title, text string, most int) (*pool, error) {
	if strings.TrimSpace(text) == "" {
		return nil, invalid("Write the problem, such as: minimize x^2 - x")
	}
	own := &pool{Text: text}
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
	return &pool{v.Question().Algebra, []exercise.Variant{v}}, nil
}

// draw makes a fresh variant. A problem whose parameters do not vary is rescaled, unless it has a
// wording, which other numbers would contradict.
func draw(item Item, own *pool) (exercise.Variant, error) {
	if own == nil {
		v, err := exercise.Generate(item.Kind, item.Level, randomSeed())
		if err != nil {
			err = fmt.Errorf("generating %s at level %d: %w", item.Kind, item.Level, err)
		}
		return v, err
	}
	v := own.Variants[randomSeed()%uint64(len(own.Variants))]
	if len(own.Variants) == 1 && item.Wording == "" {
		v = v.Vary(randomSeed())
	}
	return v, nil
}

// deal makes a variant of each item, as JSON by its id. If it can, it asks something other than unlike does.
func (s *Service) deal(ctx context.Context, a set, unlike string, items ...Item) (map[int]string, error) {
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
			for try := 0; try == 0 || try < redeals && dealt[item.ID] == unlike; try++ {
				v, err := draw(item, pools[item.ID])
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
	v, err := queue.Get(ctx, queue.Cost{}, func(context.Context) (exercise.Variant, error) { return draw(item, own) })
	return sheetQuestion(1, item, v), err
}
