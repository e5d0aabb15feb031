// Package mps reads and writes MPS and QPS files.
package mps

import (
	"slices"
	"strings"

	"cliquelab/solver/format/internal/scan"
	"cliquelab/solver/format/internal/written"
	"cliquelab/solver/internal/lazy"
	"cliquelab/solver/qop"
)

var (
	mpsFirstRow = lazy.Regexp(`(?im)^[\t\pZ]*ROWS[\t\pZ]*\n(?:[\t\pZ]*(?:\*.*)?\n)*[\t\pZ]*[NLGE][\t\pZ]+\S`)
	// mpsSenseComment is how PuLP records the sense.
	mpsSenseComment = lazy.Regexp(`(?i)^\* *SENSE *: *max`)
)

// Sniff looks for ROWS and the first row's type.
func Sniff(text []byte) bool { return mpsFirstRow().Match(scan.Head(text)) }

// reader reads MPS and QPS files in one of the two layouts.
type reader struct {
	written.Draft
	fixed   bool
	section mpsSection
	seen    [mpsEnd + 1]bool
	// hasSense is set once OBJSENSE has its word; senseComment is a comment that says "maximise".
	hasSense                    bool
	senseComment, objectiveName scan.Word
	// unsupported is the heading of a section that is refused unless it is empty.
	unsupported scan.Word

	rows     []mpsRow
	rowIndex map[string]int
	// objective is the index of the objective in rows, or -1.
	objective int

	columns []mpsColumn
	// column is the latest in COLUMNS, and inMarkers is set between INTORG and INTEND.
	column    int
	inMarkers bool
	// sets holds the first set's name in RHS, RANGES and BOUNDS.
	sets     map[mpsSection]string
	skipped  map[string]bool
	matrices []mpsMatrix
}

// Read tries the free layout, then the fixed one. A space in a name changes the number of
// fields, so the free reading of such a file fails. If both fail, the one that got further is right.
func Read(src *scan.Source) (*qop.Problem, error) {
	before := src.Fork()
	r := newReader(src, false)
	if reached := r.scanLines(); r.Err != nil {
		*src = *before
		fixed := newReader(src, true)
		if fixed.scanLines() <= reached {
			return nil, r.Err
		}
		r = fixed
	}
	return r.finish()
}

func newReader(src *scan.Source, fixed bool) *reader {
	return &reader{Draft: written.NewDraft(src, scan.Lexicon{Comment: func(string, bool) int { return 0 }, Scan: scan.Symbol}), fixed: fixed, objective: -1, column: -1,
		rowIndex: map[string]int{}, sets: map[mpsSection]string{}, skipped: map[string]bool{}}
}

// scanLines returns the offset of the line at which it stopped.
func (r *reader) scanLines() int {
	var fields []scan.Word
	offset := 0
	for line := range strings.Lines(r.Input) {
		if fields = (scan.Word{Text: line, At: offset}).AppendFields(fields[:0], maxFields); len(fields) > 0 {
			if !r.readLine(line, offset, fields) || r.Err != nil {
				break
			}
		}
		offset += len(line)
	}
	return offset
}

func (r *reader) finish() (*qop.Problem, error) {
	last := len(strings.TrimRightFunc(r.Input, scan.IsBlank))
	switch {
	case !r.seen[mpsRows]:
		r.Failf(0, scan.CodeSyntax, "an MPS file needs a ROWS section, and this has none: is it cut off?")
	case r.section != mpsEnd:
		r.Failf(last, scan.CodeSyntax, "the file stops without ENDATA: add that line unless the file is cut off")
	case !r.seen[mpsColumns]:
		r.Failf(last, scan.CodeSyntax, "the COLUMNS section is missing")
	}
	if r.Err != nil {
		return nil, r.Err
	}
	if r.senseComment.Text != "" && !r.hasSense {
		r.Model.Maximize = true
		r.Warnf(r.senseComment.At, "the objective is maximised, as this comment says; most solvers need OBJSENSE for that")
	}
	r.settleMatrices()
	r.settleRows()
	r.settleColumns()
	return r.Lift()
}

// readLine reports whether to go on.
func (r *reader) readLine(line string, offset int, f []scan.Word) bool {
	indented := f[0].At > offset
	if f[0].Text[0] == '*' && (!indented || f[0].Text == "*" || r.section < mpsRows) {
		if r.section < mpsRows && mpsSenseComment().MatchString(line) {
			r.senseComment = f[0]
		}
		return true
	}
	section := r.heading(f, indented)
	// Old QPS files append the quadratic part after a first ENDATA.
	if r.section == mpsEnd && section != mpsName && (section < mpsQuadObj || section == mpsEnd) {
		r.Warnf(f[0].At, "the text after ENDATA was ignored")
		return false
	}
	if section != mpsNone {
		r.enter(section, f[0], scan.Word{Text: line, At: offset}.From(f[0].End()-offset).Trimmed())
		return true
	}
	if r.fixed {
		f = joinNames(line, offset)
	}
	r.record(r.withoutComment(f), line, indented)
	return true
}

// withoutComment cuts a record at a "$" that starts no name.
func (r *reader) withoutComment(f []scan.Word) []scan.Word {
	for k := 2; k < len(f); k++ {
		if f[k].Text[0] == '$' && !r.isRow(f[k].Text) && !r.Known(f[k].Text) {
			return f[:k]
		}
	}
	return f
}

func (r *reader) enter(section mpsSection, heading, argument scan.Word) {
	switch {
	case r.section == mpsSense && !r.hasSense:
		r.Failf(heading.At, scan.CodeSyntax, "expected MIN or MAX after OBJSENSE, found %v", heading)
	case section == mpsRows && r.seen[mpsRows]:
		r.Failf(heading.At, scan.CodeUnsupported, "this is a second ROWS section, and a file holds one problem")
	case section > mpsRows && !r.seen[mpsRows]:
		r.Failf(heading.At, scan.CodeSyntax, "ROWS is missing before %v", heading)
	case section == mpsObjectiveName && r.seen[mpsRows]:
		r.Failf(heading.At, scan.CodeSyntax, "OBJNAME must stand before ROWS")
	}
	r.section, r.seen[section] = section, true
	switch {
	case section == mpsName && !r.seen[mpsRows]:
		r.Model.Name = strings.Clone(argument.Text)
	case section == mpsSense && argument.Text != "":
		r.sense(argument)
	case section == mpsObjectiveName:
		r.objectiveName = argument
	case section >= mpsQuadObj && section <= mpsQCMatrix:
		r.openMatrix(heading, argument)
	case section == mpsUnsupported:
		r.unsupported = heading
	}
}

func (r *reader) sense(f scan.Word) {
	maximize, ok := scan.ObjectiveWords[strings.ToLower(f.Text)]
	if !ok {
		r.Failf(f.At, scan.CodeSyntax, "expected MIN or MAX after OBJSENSE, found %v", f)
	} else if r.hasSense && maximize != r.Model.Maximize {
		r.Failf(f.At, scan.CodeInvalid, "%v contradicts the sense given above", f)
	}
	r.Model.Maximize, r.hasSense = maximize, true
}

func (r *reader) record(f []scan.Word, line string, indented bool) {
	if r.section >= mpsRows && r.section != mpsUnsupported && len(f) == 1 && !indented && f[0].End() < len(r.Input) {
		r.Failf(f[0].At, scan.CodeUnsupported, "the section %v is not known", f[0])
		return
	}
	switch r.section {
	case mpsNone, mpsName:
		text := strings.TrimSpace(line)
		if _, isSense := scan.ObjectiveWords[strings.ToLower(text)]; isSense {
			r.sense(f[0])
		} else if r.seen[mpsRows] {
			r.Failf(f[0].At, scan.CodeSyntax, "expected a section, found %v", f[0])
		} else {
			r.Warnf(f[0].At, "%s was taken for a title", scan.Quote(text))
		}
	case mpsSense:
		r.sense(scan.Word{Text: strings.TrimFunc(line, scan.IsBlank), At: f[0].At})
	case mpsObjectiveName:
		if r.has(f, "the objective's name", 1) {
			r.objectiveName = f[0]
		}
	case mpsRows, mpsMoreRows:
		r.declareRow(f)
	case mpsColumns:
		r.columnEntries(f, line)
	case mpsRHS, mpsRanges:
		r.sides(f)
	case mpsBounds:
		r.bound(f)
	case mpsUnsupported:
		r.Failf(r.unsupported.At, scan.CodeUnsupported, "the section %v is not supported", r.unsupported)
	default:
		r.matrixEntries(f)
	}
}

// has fails unless the record has one of the given numbers of fields.
func (r *reader) has(f []scan.Word, what string, counts ...int) bool {
	if slices.Contains(counts, len(f)) {
		return true
	}
	if strings.TrimSpace(r.Input[f[len(f)-1].End():]) == "" {
		r.Failf(f[0].At, scan.CodeSyntax, "expected %s, but the file ends: is it cut off?", what)
	}
	r.Failf(f[0].At, scan.CodeSyntax, "expected %s on this line", what)
	return false
}
