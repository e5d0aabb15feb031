package format_test

import "testing"

func TestBoxQP(t *testing.T) {
	const want = "max +1x1*x1 -3x1*x2 +2x2*x2 +5x1 -6x2; x1 [0,1]; x2 [0,1]"
	checkReadings(t, "", []reading{{"2\n5 -6\n2 -3\n-3 4\n", want, ""}})
	checkReadings(t, "boxqp", []reading{
		{"Small instance\n2 # n\n\n5 −6 2\n-3 -3 4\n", want, ""},
		{"2\n5 -6\n2 -6\n0 4\n", want, "not symmetric"},
	})
	checkRefusals(t, "boxqp", []refusal{
		{"2\n5 -6\n2 -3\n-3", "syntax 4:3", "5 of the 6"},
		{"1\n5\n2\n7", "syntax 4:1", "after"},
		{"1\n5\nNaN", "invalid 3:1", "finite"},
		{"99999999999999999999\n1", "too_large 1:1", "limit"},
	})
}

func TestListsOfNumbersAreToldApart(t *testing.T) {
	const rows = "1 2 3 4\n2 1 2 3\n3 2 1 2\n4 3 2 1\n"
	for text, want := range map[string]string{"4\n9 9 9 9\n" + rows: "boxqp", "4\n" + rows + rows: "qap", "4 60\n" + rows + rows: "qap"} {
		if got := mustRead(t, text, "").Format; got != want {
			t.Errorf("%q was read as %s", text, got)
		}
	}
	// This triangle has as many numbers as a BoxQP with n = 4.
	checkMatrices(t, "csv", []reading{{"4\n0 0\n0 0 0\n0 0 0 0\n0 0 0 0 0\n1 0 0 0 0 0", "+4x1*x1 +2x1*x6", "mirrored"}})
}

func FuzzBoxQP(f *testing.F) { fuzzNumeric(f, "boxqp", "", "2\n5 -6\n2 -3\n-3 4\n") }
