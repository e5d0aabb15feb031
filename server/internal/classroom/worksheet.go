package classroom

import (
	"context"
	"errors"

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

// Worksheet stores a version when it is first asked for, so a key printed later fits the sheet.
func (t Teacher) Worksheet(ctx context.Context, version int) (Worksheet, error) {
	if version < 1 || version > maxSheets {
		return Worksheet{}, invalid("The version must be 1 to %d.", maxSheets)
	}
	a, err := t.store.AssignmentByID(ctx, t.id)
	if err != nil {
		return Worksheet{}, ifMissing(err, ErrBadSecret)
	}
	variants, err := t.sheet(ctx, a.ID, version)
	if errors.Is(err, store.ErrNotFound) {
		variants, err = t.newSheet(ctx, a, version)
	}
	if err != nil {
		return Worksheet{}, ifMissing(err, ErrBadSecret)
	}
	view, err := t.describe(a)
	sheet := Worksheet{Assignment: view, Version: version}
	for i, item := range view.Items {
		sheet.Questions = append(sheet.Questions, SheetQuestion{i + 1, item.Title, variants[i].Question(), variants[i].Solution()})
	}
	return sheet, err
}

func (s *Service) sheet(ctx context.Context, id string, version int) ([]exercise.Variant, error) {
	text, err := s.store.Sheet(ctx, id, version)
	if err != nil {
		return nil, err
	}
	return decode[[]exercise.Variant](text)
}

// newSheet reads back what was stored, as another request may have come first.
func (s *Service) newSheet(ctx context.Context, a store.Assignment, version int) ([]exercise.Variant, error) {
	variants, err := s.deal(ctx, a)
	if err != nil {
		return nil, err
	}
	text, err := encode(variants)
	if err != nil {
		return nil, err
	}
	if err := s.store.PutSheet(ctx, a.ID, version, text); err != nil {
		return nil, err
	}
	return s.sheet(ctx, a.ID, version)
}
