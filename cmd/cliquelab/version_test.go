package main

import (
	"regexp"
	"strings"
	"testing"
)

func TestVersion(t *testing.T) {
	defer func() { version = "" }()
	for linked, want := range map[string]string{"": `\S+`, "v1.2.3": `v1\.2\.3`} {
		version = linked
		for _, args := range [][]string{{"--version"}, {"solve", "--version"}} {
			var out, errs strings.Builder
			code := run(t.Context(), args, console{nil, &out, &errs})
			if code != exitOK || errs.Len() > 0 || !regexp.MustCompile(`^cliquelab `+want+` \(go.+, \w+/\w+\)\n$`).MatchString(out.String()) {
				t.Errorf("%v: exit %d, output %q, errors %q", args, code, &out, &errs)
			}
		}
	}
}
