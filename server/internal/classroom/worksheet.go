package classroom

import (
	"context"
	"errors"
	"slices"

	"cliquelab/server/internal/exercise"
	"cliquelab/server/internal/store"
)

// maxSheets gives each version a letter.
const maxSheets = 26

// Worksheet is one printable version of an assignment, with its key.
type Worksheet struct {
	Assignment Assignment      `json:"assignment"`
	Version    int             `json:"version"`
	Questions  []SheetQuestion `json:"questions"`
}

// SheetQuestion is a question of a worksheet.
type SheetQuestion struct {
	Number   int               `json:"number"`
	Title    string            `json:"title"`
	Question exercise.Question `json:"question"`
	Solution exercise.Solution `json:"solution"`
}

func sheetQuestion(number int, item Item, v exercise.Variant) SheetQuestion {
	return SheetQuestion{number, item.Title, v.Worded(item.Wording).Question(), v.Solution()}
}

// Worksheet stores a version's question when it is first asked for, so a key printed later fits the sheet.
func (t Teacher) Worksheet(ctx context.Context, version int) (Worksheet, error) {
	if version < 1 || version > maxSheets {
		return Worksheet{}, invalid("The version must be 1 to %d.", maxSheets)
	}
	a, err := t.assignment(ctx)
	if err != nil {
		return Worksheet{}, err
	}
	variants, err := t.wholeSheet(ctx, a, version)
	if err != nil {
		return Worksheet{}, ifMissing(err, ErrBadSecret)
	}
	sheet := Worksheet{Assignment: t.describe(a), Version: version}
	for i, item := range a.items {
		sheet.Questions = append(sheet.Questions, sheetQuestion(i+1, item, *variants[item.ID-1]))
	}
	return sheet, nil
}

// sheet has the variant of the item with id i at i - 1, or nil. A sheet that is not stored is empty.
func (s *Service) sheet(ctx context.Context, id string, version int) (text string, variants []*exercise.Variant, err error) {
	if text, err = s.store.Sheet(ctx, id, version); errors.Is(err, store.ErrNotFound) {
		return "", nil, nil
	} else if err != nil {
		return "", nil, err
	}
	variants, err = decode[[]*exercise.Variant](text)
	return text, variants, err
}

// wholeSheet deals what a sheet lacks. It reads back what was stored, as another request may have come first.
func (s *Service) wholeSheet(ctx context.Context, a set, version int) ([]*exercise.Variant, error) {
	for {
		old, variants, err := s.sheet(ctx, a.ID, version)
		if err != nil {
			return nil, err
		}
		variants = append(variants, make([]*exercise.Variant, max(0, a.LastItem-len(variants)))...)
		missing := slices.DeleteFunc(slices.Clone(a.items), func(item Item) bool { return variants[item.ID-1] != nil })
		if len(missing) == 0 {
			return variants, nil
		}
		dealt, err := s.deal(ctx, a, hand{sheet: version}, missing...)
		if err != nil {
			return nil, err
		}
		for id, text := range dealt {
			if variants[id-1], err = decode[*exercise.Variant](text); err != nil {
				return nil, err
			}
		}
		text, err := encode(variants)
		if err != nil {
			return nil, err
		}
		if err := s.store.PutSheet(ctx, a.ID, version, old, text); err != nil {
			return nil, err
		}
	}
}
