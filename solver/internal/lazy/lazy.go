// Package lazy puts off work that would otherwise be done at every start of the program.
package lazy

import (
	"regexp"
	"sync"
)

// declared lists the patterns, so that this package's test can compile those that no other test reaches.
var declared []string

// Regexp is regexp.MustCompile on first use. Call it only to initialise a package's variables.
func Regexp(pattern string) func() *regexp.Regexp {
	declared = append(declared, pattern)
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
}
