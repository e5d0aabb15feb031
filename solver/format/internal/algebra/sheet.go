package algebra

import (
	"math"

	"cliquelab/solver/format/internal/scan"
	"cliquelab/solver/format/internal/written"
	"cliquelab/solver/qop"
)

// Sheet builds a model by the rules of the algebra form, for a reader that has parsed the text itself.
type Sheet struct {
	*reader
	// HonoursNegativeBounds frees a variable whose negative lower bound is written, as on paper.
	HonoursNegativeBounds bool
	// Exported says that the text states every bound, so that no variable has a default. InDomain is
	// set while it gives those of a semi-continuous variable, which no other row may narrow.
	Exported, InDomain bool
	single             []singleRow
}

// singleRow is a chain in one variable, kept until it is known whether that is semi-continuous.
type singleRow struct {
	at        scan.Token
	variable  int
	sides     []side
	relations []scan.Relation
}

// Side is one side of a relation. Bare says that it is a variable written alone.
type Side struct {
	Value written.Polynomial
	Bare  bool
}

// NewSheet starts an empty model.
func NewSheet(src *scan.Source) *Sheet { return &Sheet{reader: newReader(src, nil, false)} }

// Relate states a chain of relations that starts at a token.
func (s *Sheet) Relate(at scan.Token, name string, sides []Side, relations []scan.Relation) {
	s.first, s.minusInfinity = at, false
	chain, variable := make([]side, len(sides)), -1
	for k, given := range sides {
		chain[k] = side{items: []written.Polynomial{given.Value}, bare: given.Bare}
		s.minusInfinity = s.minusInfinity || math.IsInf(given.Value.Constant.Float, -1)
		if p := given.Value; len(p.Linear) == 1 && p.Degree() == 1 {
			variable = p.Linear[0].Index
		}
	}
	if s.Exported && !s.InDomain && name == "" && variable >= 0 {
		s.single = append(s.single, singleRow{at, variable, chain, relations})
		return
	}
	s.state(name, name != "", chain, relations)
}

// Finish applies the defaults and lifts the model.
func (s *Sheet) Finish() (*qop.Problem, error) {
	for _, row := range s.single {
		s.first = row.at
		s.state("", s.factsOf(row.variable).declared&DeclaredSemiContinuous != 0, row.sides, row.relations)
	}
	for i := range s.Model.Variables {
		if f := s.factsOf(i); s.Exported || s.HonoursNegativeBounds && f.negativeAt >= 0 {
			f.declared |= DeclaredFree
		}
	}
	if s.Err == nil {
		s.settleBounds()
	}
	return s.Lift()
}
