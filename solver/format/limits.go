package format

// MaxBytes is the size of the largest input that [Read] takes.
const MaxBytes = 256 << 20

const (
	// maxVariables and maxConstraints bound both declared and counted sizes.
	maxVariables   = 5_000_000
	maxConstraints = 5_000_000
	// maxNesting bounds parentheses, and the brackets of JSON.
	maxNesting = 200
	// maxExpansion bounds the terms that multiplying out may add to those written in one file.
	maxExpansion = 5_000_000
	// maxWarnings is how many warnings are listed; the rest are counted.
	maxWarnings = 50
	// maxQuoted is how many characters of the input a message repeats.
	maxQuoted = 40
)
