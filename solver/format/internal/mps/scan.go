package mps

import (
	"math"
	"strconv"
	"strings"

	"cliquelab/solver/format/internal/number"
	"cliquelab/solver/format/internal/scan"
)

// keyword is a field in the spelling of the tables.
func keyword(f scan.Word) string { return strings.ToUpper(strings.Trim(f.Text, ":")) }

// maxFields is more than any record has, so a longer line need not be split further.
const maxFields = 8

// mpsCard is the layout of the fixed format: fields stand in columns 2-3, 5-12, 15-22, 25-36,
// 40-47 and 50-61. An "n" marks a name, in which a space does not end the field.
const mpsCard = "    nnnnnnnn  nnnnnnnn                 nnnnnnnn"

// joinNames joins the words that share a name field of the fixed format.
func joinNames(line string, offset int) []scan.Word {
	var fields []scan.Word
	column, previous := 0, -1 // previous is the column of the last word's last character
	for at, r := range line {
		if !scan.IsBlank(r) {
			inName := previous >= 0 && column < len(mpsCard) && !strings.Contains(mpsCard[previous:column+1], " ")
			if previous < 0 || previous < column-1 && !inName {
				if len(fields) == maxFields {
					break
				}
				fields = append(fields, scan.Word{At: offset + at})
			}
			last := &fields[len(fields)-1]
			last.Text, previous = line[last.At-offset:at+len(string(r))], column
		}
		column++
	}
	return fields
}

// parseNumber also takes the spellings of infinity.
func parseNumber(text string) (float64, bool) {
	if value, ok := number.Parse(text); ok {
		return value + 0, true
	}
	value, err := strconv.ParseFloat(strings.NewReplacer("−", "-", "–", "-", "∞", "inf").Replace(text), 64)
	return value, err == nil && !number.Of(value).Finite()
}

func (r *reader) number(f scan.Word) number.Number {
	value, ok := parseNumber(f.Text)
	switch {
	case !ok && strings.Contains(f.Text, ","):
		r.Failf(f.At, scan.CodeSyntax, "the comma in %v could mark decimals or thousands: write 0.5 or 1000", f)
	case !ok:
		r.Failf(f.At, scan.CodeSyntax, "expected a number, found %v", f)
	case math.IsNaN(value):
		r.Failf(f.At, scan.CodeInvalid, "%v is not a number", f)
	}
	return number.Written(f.Text, value, r.Exact)
}

func (r *reader) coefficient(f scan.Word) number.Number {
	value := r.number(f)
	if !value.Finite() {
		r.Failf(f.At, scan.CodeInvalid, "the coefficient %v is not a finite number", f)
	}
	return value
}

// limit reads a bound, a side or a range, which may be infinite.
func (r *reader) limit(f scan.Word) number.Number {
	value := r.number(f)
	if math.Abs(value.Float) >= scan.Infinity {
		return number.Of(math.Copysign(math.Inf(1), value.Float))
	}
	return value
}

// mpsSection is a section of an MPS file.
type mpsSection int

const (
	mpsNone mpsSection = iota
	mpsName
	mpsSense
	mpsObjectiveName
	mpsRows
	mpsMoreRows
	mpsColumns
	mpsRHS
	mpsRanges
	mpsBounds
	mpsQuadObj
	mpsQMatrix
	mpsQSection
	mpsQCMatrix
	mpsUnsupported
	mpsEnd
)

var headings = scan.WordTable(map[mpsSection]string{
	mpsName:          "NAME",
	mpsSense:         "OBJSENSE OBJSENS OBJSEN OBJSENCE",
	mpsObjectiveName: "OBJNAME",
	mpsRows:          "ROWS",
	mpsMoreRows:      "LAZYCONS USERCUTS",
	mpsColumns:       "COLUMNS",
	mpsRHS:           "RHS",
	mpsRanges:        "RANGES",
	mpsBounds:        "BOUNDS",
	mpsQuadObj:       "QUADOBJ QUADS HESSIAN QUADRATIC",
	mpsQMatrix:       "QMATRIX",
	mpsQSection:      "QSECTION",
	mpsQCMatrix:      "QCMATRIX",
	mpsUnsupported:   "SOS SETS INDICATORS GENCONS PWLOBJ PWLNAM PWLCON CSECTION DMATRIX SCENARIOS REFROW BRANCH",
	mpsEnd:           "ENDATA ENDDATA",
})

// heading returns the section that a line opens, if any. Pasting changes indentation and a column
// may be called RHS, so the number of fields decides: no record of a matrix has only one.
func (r *reader) heading(f []scan.Word, indented bool) mpsSection {
	if indented && len(f) > 2 && r.section > mpsRows && r.section != mpsEnd {
		return mpsNone
	}
	section := headings[keyword(f[0])]
	_, isRow := r.rowIndex[f[0].Text]
	switch {
	case r.section == mpsObjectiveName && r.objectiveName.Text == "" && indented:
		return mpsNone
	case len(f) == 1, r.section == mpsEnd, r.section < mpsRows && section <= mpsObjectiveName:
		return section
	case len(f) == 2 && (!isRow || !indented) && (section == mpsSense || section >= mpsQuadObj):
		return section
	case !indented && section >= mpsQSection && !r.Known(f[0].Text) && (r.section != mpsColumns || !r.isRow(f[1].Text)):
		return section
	}
	return mpsNone
}
