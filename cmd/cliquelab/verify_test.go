package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

const halves = `{"version":1,"bound":{"blocks":[{"nodes":[1,2,3],"shared":1,"rows":[1],"pass":[[1,1,"1/3"]]}]},
	"point":{"patches":[{"separator":1,"values":[[2,"1/2"],[3,"1/2"]]}]}}`

func TestVerify(t *testing.T) {
	file := filepath.Join(t.TempDir(), "p.qop")
	if err := os.WriteFile(file, []byte("maximize -a^2 - b^2\nsubject to\na + b = 1\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	out, _ := invoke(t, halves, exitOK, "verify", file, "-")
	contains(t, out, "-0.5 <= maximum <= -0.333333333333333", "feasible exactly", "matrix form")
	out, _ = invoke(t, strings.Replace(halves, "1/3", "1/2", 1), exitOK, "verify", file, "-")
	contains(t, out, "the maximum is exactly -1/2")
	out, _ = invoke(t, halves, exitOK, "verify", "--json", file, "-")
	contains(t, out, `"upper":{"exact":"-1/3"`, `"lifted":true`)
	out, _ = invoke(t, strings.Replace(halves, "1/2", "0.500000001", 1), exitOK, "verify", file, "-")
	contains(t, out, "no lower end is proved", "residual of 5e-10, at constraint 1", "not a proved bound")

	_, problem := invoke(t, strings.Replace(halves, "1/3", "2/3", 1), exitFailure, "verify", file, "-")
	contains(t, problem, "does not hold", "the bound, block 1")
	_, problem = invoke(t, "{", exitFailure, "verify", file, "-")
	contains(t, problem, "not a certificate")
	invoke(t, "", exitBadInput, "verify", file, file+".absent")
	invoke(t, "", exitBadInput, "verify", "-", "-")
}
