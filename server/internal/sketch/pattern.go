package sketch

import (
	"regexp"
	"sync"
)

// pattern compiles on first use, which keeps the start of the program short.
func pattern(expression string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
}
