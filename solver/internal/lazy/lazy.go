// Package lazy puts off work that would otherwise be done at every start of the program.
package lazy

import (
	"os"
	"regexp"
	"strings"
	"sync"
)

// inTest makes patterns compile at once, so that a faulty one fails every test of its package.
var inTest = len(os.Args) > 0 && strings.HasSuffix(strings.TrimSuffix(os.Args[0], ".exe"), ".test")

// Regexp is regexp.MustCompile on first use.
func Regexp(pattern string) func() *regexp.Regexp {
	compiled := sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
	if inTest {
		compiled()
	}
	return compiled
}
