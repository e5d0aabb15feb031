package sketch

import (
	"errors"
	"slices"
	"sort"

	"cliquelab/solver/format"
)

var (
	signedLine = pattern(`(?m)^([ \t]*)([-+−–])`)
	signedText = pattern(`^[-+−–]`)
)

// readSpliced makes the splices and reads the result. A constraint that opens with a sign can be
// taken for the rest of the line above it, as after "1 <= c". Only then is a semicolon put between them.
func (s *sketch) readSpliced(splices []splice) error {
	plain, fenced := s.spliced(splices), s.spliced(s.fenced(splices))
	if fenced == plain {
		return s.read(plain)
	}
	if err := s.read(fenced); err != nil {
		// The plain text may fit a limit only because two constraints have run together.
		if bad, ok := errors.AsType[*format.Error](err); ok && bad.Code == format.CodeTooLarge {
			return err
		}
		return s.read(plain)
	}
	statements := len(s.Statements)
	if s.read(plain) == nil && len(s.Statements) == statements {
		return nil
	}
	return s.read(fenced)
}

// fenced adds a semicolon before each signed constraint that the splices write or come before.
func (s *sketch) fenced(splices []splice) []splice {
	objective := s.objective()
	splices = slices.Clone(splices)
	follows := map[int]bool{}
	for i, c := range splices {
		if c.Start < objective.Start || c.Start >= objective.End {
			splices[i].text = signedLine().ReplaceAllString(c.text, "$1; $2")
		}
		follows[sort.Search(len(s.Statements), func(k int) bool { return s.Statements[k].Start >= c.End })] = true
	}
	var fences []splice
	for k, st := range s.Statements {
		if follows[k] && signedText().MatchString(s.text(st.Span)) {
			fences = append(fences, insertion(st.Start, "; "))
		}
	}
	return append(fences, splices...)
}
