package mps

import (
	"math"
	"strconv"
	"strings"

	"cliquelab/solver/format/internal/number"
	"cliquelab/solver/format/internal/scan"
)

// mpsField is a word of a line, with its offset in the file.
type mpsField struct {
	text  string
	start int
}

func (f mpsField) String() string { return scan.Quote(f.text) }
func (f mpsField) end() int       { return f.start + len(f.text) }
func (f mpsField) word() string   { return strings.ToUpper(strings.Trim(f.text, ":")) }

// mpsMaxFields is more than any record has, so a longer line need not be split further.
const mpsMaxFields = 8

// mpsWords appends the blank-separated words of a line that starts at offset.
func mpsWords(fields []mpsField, line string, offset int) []mpsField {
	for at := scan.Prefix(line, scan.IsBlank); at < len(line) && len(fields) < mpsMaxFields; at += scan.Prefix(line[at:], scan.IsBlank) {
		size := scan.Prefix(line[at:], func(r rune) bool { return !scan.IsBlank(r) })
		fields = append(fields, mpsField{line[at : at+size], offset + at})
		at += size
	}
	return fields
}

// mpsCard is the layout of the fixed format: fields stand in columns 2-3, 5-12, 15-22, 25-36,
// 40-47 and 50-61. An "n" marks a name, in which a space does not end the field.
const mpsCard = "    nnnnnnnn  nnnnnnnn                 nnnnnnnn"

// mpsJoinNames joins the words that share a name field of the fixed format.
func mpsJoinNames(line string, offset int) []mpsField {
	var fields []mpsField
	column, previous := 0, -1 // previous is the column of the last word's last character
	for at, r := range line {
		if !scan.IsBlank(r) {
			inName := previous >= 0 && column < len(mpsCard) && !strings.Contains(mpsCard[previous:column+1], " ")
			if previous < 0 || previous < column-1 && !inName {
				if len(fields) == mpsMaxFields {
					break
				}
				fields = append(fields, mpsField{start: offset + at})
			}
			last := &fields[len(fields)-1]
			last.text, previous = line[last.start-offset:at+len(string(r))], column
		}
		column++
	}
	return fields
}

// mpsNumber also takes the spellings of infinity.
func mpsNumber(text string) (float64, bool) {
	if value, ok := number.Parse(text); ok {
		return value + 0, true
	}
	value, err := strconv.ParseFloat(strings.NewReplacer("−", "-", "–", "-", "∞", "inf").Replace(text), 64)
	return value, err == nil && !number.Of(value).Finite()
}

func (r *mpsReader) number(f mpsField) number.Number {
	value, ok := mpsNumber(f.text)
	switch {
	case !ok && strings.Contains(f.text, ","):
		r.Failf(f.start, scan.CodeSyntax, "the comma in %v could mark decimals or thousands: write 0.5 or 1000", f)
	case !ok:
		r.Failf(f.start, scan.CodeSyntax, "expected a number, found %v", f)
	case math.IsNaN(value):
		r.Failf(f.start, scan.CodeInvalid, "%v is not a number", f)
	}
	return number.Written(f.text, value, r.Exact)
}

func (r *mpsReader) coefficient(f mpsField) number.Number {
	value := r.number(f)
	if !value.Finite() {
		r.Failf(f.start, scan.CodeInvalid, "the coefficient %v is not a finite number", f)
	}
	return value
}

// limit reads a bound, a side or a range, which may be infinite.
func (r *mpsReader) limit(f mpsField) number.Number {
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

var mpsHeadings = scan.WordTable(map[mpsSection]string{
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
func (r *mpsReader) heading(f []mpsField, indented bool) mpsSection {
	if indented && len(f) > 2 && r.section > mpsRows && r.section != mpsEnd {
		return mpsNone
	}
	section := mpsHeadings[f[0].word()]
	_, isRow := r.rowIndex[f[0].text]
	switch {
	case r.section == mpsObjectiveName && r.objectiveName.text == "" && indented:
		return mpsNone
	case len(f) == 1, r.section == mpsEnd, r.section < mpsRows && section <= mpsObjectiveName:
		return section
	case len(f) == 2 && (!isRow || !indented) && (section == mpsSense || section >= mpsQuadObj):
		return section
	case !indented && section >= mpsQSection && !r.Known(f[0].text) && (r.section != mpsColumns || !r.isRow(f[1].text)):
		return section
	}
	return mpsNone
}
