package lazy_test

import (
	"regexp"
	"testing"

	_ "cliquelab/solver" // These two link every package that declares a pattern.
	_ "cliquelab/solver/format"
	"cliquelab/solver/internal/lazy"
)

func TestEveryPatternCompiles(t *testing.T) {
	if len(lazy.Declared()) == 0 {
		t.Fatal("no pattern is declared")
	}
	for _, pattern := range lazy.Declared() {
		if _, err := regexp.Compile(pattern); err != nil {
			t.Error(err)
		}
	}
}
