package server

import (
	"net/http"
	"os"
	"path/filepath"
	"testing"
)

// The files are never made again. shifted has version 1, and the first release lifted it otherwise than today's.
func TestSecondReleaseCertificatesHold(t *testing.T) {
	s := newSite(t)
	for name, want := range map[string][2]string{
		"gap": {"optimum", "gap"}, "ray": {"unboundedness", "equal"}, "integers": {"infeasibility", "gap"},
		"box": {"optimum", "equal"}, "curves": {"optimum", ""}, "shifted": {"optimum", ""},
	} {
		read := func(extension string) string {
			data, err := os.ReadFile(filepath.Join("testdata/release-2/certificates", name+extension))
			if err != nil {
				t.Fatal(err)
			}
			return string(data)
		}
		got := wantProof(t, s.verify(http.StatusOK, "problem", read(".qop"), "certificate", read(".certificate.json")), want[0], "")
		if got.Verdict != want[1] || got.Report.Lifted != (name == "shifted") {
			t.Errorf("%s: the verdict is %q, with %+v", name, got.Verdict, got.Report)
		}
	}
}
