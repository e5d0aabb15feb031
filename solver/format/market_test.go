package format_test

import (
	"fmt"
	"strings"
	"testing"

	"cliquelab/solver/format"
)

const marketMatrix = "%%MatrixMarket matrix "

func TestMarketReadings(t *testing.T) {
	checkMatrices(t, "mtx", []reading{
		{marketMatrix + "coordinate real symmetric\n% note\n\n2 2 3\n1 1 1\n2 1 -2\n2 2 .5", pairQ, ""},
		{marketMatrix + "COORDINATE Real General\n2 2 5\n1 1 1\n2 1 -2\n1 2 -1\n1 2 -1\n2 2 .5", pairQ, "added"},
		{marketMatrix + "array real symmetric\n2 2\n1\n-2\n0.5", pairQ, ""},
		{marketMatrix + "array integer general\n2 2\n0\n3\n1\n0", "+4x1*x2", "Q(2,1) is 3"},
		{marketMatrix + "coordinate pattern symmetric\n3 3 2\n2 1\n3 3", "+2x1*x2 +1x3*x3", ""},
	})
}

func TestSkewMatrixHasNoQuadraticForm(t *testing.T) {
	for _, rest := range []string{"array real skew-symmetric\n2 2\n3", "coordinate real skew-symmetric\n2 2 1\n2 1 3"} {
		doc, err := format.Read([]byte(marketMatrix+rest), format.Options{Problem: "box"})
		if err != nil || doc.Problem.Model().Objective.Degree() != 0 || !strings.Contains(fmt.Sprint(doc.Warnings), "Q(1,2) is -3") {
			t.Errorf("%q: %+v, %v", rest, doc, err)
		}
	}
}

func TestMarketRefusals(t *testing.T) {
	checkRefusals(t, "mtx", []refusal{
		{"2 2 0", "syntax 1:1", "banner"},
		{marketMatrix + "coordinate complex general\n1 1 0", "unsupported 1:34", "complex"},
		{marketMatrix + "coordinate real general\n2 3 0", "invalid 2:1", "not square"},
		{marketMatrix + "coordinate real general\n2 2 2\n1 1 1", "syntax 3:6", "cut off"},
		{marketMatrix + "coordinate real general\n2 2 1\n1 1 1\n2 2 1", "syntax 4:1", "declared"},
		{marketMatrix + "coordinate real general\n2 2 1\n0 1 1", "invalid 3:1", "from 1 to 2"},
		{marketMatrix + "coordinate real symmetric\n2 2 2\n1 2 1\n2 1 1", "invalid 4:1", "one triangle"},
		{marketMatrix + "coordinate real skew-symmetric\n2 2 1\n1 1 1", "invalid 3:1", "diagonal"},
		{marketMatrix + "array real general\n99999 99999", "too_large 2:1", "limit"},
	})
}

func FuzzMarket(f *testing.F) {
	fuzzNumeric(f, "mtx", "binary", marketMatrix+"coordinate real symmetric\n2 2 2\n1 1 1\n2 1 3", marketMatrix+"array real skew-symmetric\n2 2\n1")
}
