package format

import "math"

// MaxBytes is the size of the largest input that [Read] takes, both before and after decompression.
const MaxBytes = 256 << 20

const (
	// maxVariables and maxConstraints bound both declared and counted sizes.
	maxVariables   = 5_000_000
	maxConstraints = 5_000_000
	// maxNesting bounds parentheses, and the brackets of JSON.
	maxNesting = 200
	// maxExpansion bounds the terms that multiplying out may add to those written in one file.
	maxExpansion = 5_000_000
	// maxEllipsis bounds the names that "x1, ..., xn" stands for.
	maxEllipsis = 100_000
	// maxNameLength is where a name stops taking indices, and a row name is no longer looked for.
	maxNameLength = 255
	// maxSDPAOrder bounds the nodes of one block of an exported relaxation, maxSDPATerms its terms.
	maxSDPAOrder = 2000
	maxSDPATerms = 10_000_000
	// maxSniffed is how many bytes are searched for the start of a problem.
	maxSniffed = 64 << 10
	// maxWarnings is how many warnings are listed; the rest are counted.
	maxWarnings = 50
	// maxQuoted is how many characters of the input a message repeats.
	maxQuoted = 40
)

// termsPerVariable is the ratio of the lowered limit on edges and terms to that on variables.
const termsPerVariable = 4

// most lowers a limit on variables, nodes or constraints to the caller's.
func (s *source) most(limit int) int {
	if s.maxVariables > 0 {
		return min(limit, s.maxVariables)
	}
	return limit
}

// mostTerms lowers a limit on edges or terms to the caller's.
func (s *source) mostTerms(limit int) int { return min(limit, termsPerVariable*s.most(limit)) }

// mostOrder bounds the side of a matrix that is written out in full, whose every cell is a term.
func (s *source) mostOrder() int {
	return s.most(int(math.Sqrt(float64(s.mostTerms(maxDenseOrder * maxDenseOrder)))))
}
