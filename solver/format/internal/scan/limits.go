package scan

import "math"

// MaxBytes is the size of the largest input that is read, both before and after decompression.
const MaxBytes = 256 << 20

// The limits that several formats share.
const (
	// MaxVariables and MaxConstraints bound both declared and counted sizes.
	MaxVariables   = 5_000_000
	MaxConstraints = 5_000_000
	// MaxNesting bounds parentheses, and the brackets of JSON.
	MaxNesting = 200
	// MaxExpansion bounds the terms that multiplying out may add to those written in one file.
	MaxExpansion = 5_000_000
	// MaxNameLength is where a name stops taking indices, and a row name is no longer looked for.
	MaxNameLength = 255
	// MaxSniffed is how many bytes are searched for the start of a problem.
	MaxSniffed = 64 << 10
	// MaxWarnings is how many warnings are listed; the rest are counted.
	MaxWarnings = 50
	// MaxQuoted is how many characters of the input a message repeats.
	MaxQuoted = 40
)

// termsPerVariable is the ratio of the lowered limit on edges and terms to that on variables.
const termsPerVariable = 4

// Most lowers a limit on variables, nodes or constraints to the caller's.
func (s *Source) Most(limit int) int {
	if s.maxVariables > 0 {
		return min(limit, s.maxVariables)
	}
	return limit
}

// MostTerms lowers a limit on edges or terms to the caller's.
func (s *Source) MostTerms(limit int) int { return min(limit, termsPerVariable*s.Most(limit)) }

// MostOrder bounds the side of a matrix that is written out in full, whose every cell is a term.
func (s *Source) MostOrder() int {
	return s.Most(int(math.Sqrt(float64(s.MostTerms(MaxDenseOrder * MaxDenseOrder)))))
}

// Infinity is the size from which CPLEX and Gurobi take a bound to be absent.
const Infinity = 1e20

// MaxDenseOrder bounds the rows and the columns of a matrix that is written out in full.
const MaxDenseOrder = 3000

// Within reports whether there is no error so far and a count is at most its limit. If it is above,
// that is an error, whose message has a %d for the limit.
func (f *FirstError) Within(offset, count, most int, message string) bool {
	if count > most {
		f.Failf(offset, CodeTooLarge, message, most)
	}
	return f.Err == nil
}

// AdmitsVariables is Within for the number of variables.
func (f *FirstError) AdmitsVariables(offset, count int) bool {
	return f.Within(offset, count, f.Most(MaxVariables), "there are more than %d variables")
}

// AdmitsConstraints is Within for the number of constraints.
func (f *FirstError) AdmitsConstraints(offset, count int) bool {
	return f.Within(offset, count, f.Most(MaxConstraints), "there are more than %d constraints")
}
