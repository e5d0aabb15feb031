package scan

// The values of [Sign.Code], which package format explains.
const (
	SignDefault      = "default"
	SignBoundIgnored = "bound_ignored"
	SignBoundsCross  = "bounds_cross"
)

// Sign is a variable that is nonnegative only by default.
type Sign struct {
	Variable string `json:"variable"`
	Code     string `json:"code"`
	// Line and Column are those of a bound that the default overrules, and otherwise 0.
	Line   int `json:"line,omitempty"`
	Column int `json:"column,omitempty"`
}

// Parameter is a named number of an algebra text.
type Parameter struct {
	Name  string  `json:"name"`
	Value float64 `json:"value"`
	// The value stands in the bytes from Start up to End of the decoded text, on that Line.
	Start int `json:"start"`
	End   int `json:"end"`
	Line  int `json:"line"`
	// Min, Max and Step are nil unless they are written.
	Min  *float64 `json:"min,omitempty"`
	Max  *float64 `json:"max,omitempty"`
	Step *float64 `json:"step,omitempty"`
	// Integer is set if the parameter serves as an index or a size.
	Integer bool `json:"integer,omitempty"`
}

// NoteSign records a variable that is nonnegative by default. Unless that is all, offset is where
// the bound in question stands. Like warnings, only so many get their place.
func (s *Source) NoteSign(variable, code string, offset int) {
	sign := Sign{Variable: variable, Code: code}
	if code != SignDefault && len(s.Warnings) < MaxWarnings {
		sign.Line, sign.Column = s.place(offset)
	}
	s.Signs = Push(s.Signs, sign)
}
