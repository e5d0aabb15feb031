package format_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"cliquelab/solver/format"
)

// checkSameModels compares each text with the model written out beside it.
func checkSameModels(t *testing.T, pairs [][2]string) {
	t.Helper()
	for _, pair := range pairs {
		doc, err := format.Read([]byte(pair[0]), format.Options{})
		if err != nil {
			t.Errorf("%s\n%v", pair[0], err)
			continue
		}
		if got, want := meaning(doc.Problem.Model()), meaning(mustRead(t, pair[1], "qop").Problem.Model()); got != want {
			t.Errorf("%s\n got %s\nwant %s", pair[0], got, want)
		}
		checkTypeset(t, pair[0])
	}
}

func TestNameBeforeEqualsKeepsItsSubscript(t *testing.T) {
	const sum, plain = "min sum_{t=1}^2 x_t\n", "min x1 + x2\n"
	checkSameModels(t, [][2]string{
		{"d = [3,4]\nmin sum_{t=1}^2 (2 x_t + I_t)\nI_0 = 0\nI_t = I_{t-1} + x_t - d_t for t = 1..2",
			"min 2 x1 + 2 x2 + I1 + I2; I0 = 0; I1 = I0 + x1 - 3; I2 = I1 + x2 - 4"},
		{sum + "subject to\nx_0 = 0\nx_t = 0.5 x_{t-1} + u_t for t = 1..2", plain + "x0 = 0; x1 = 0.5 x0 + u1; x2 = 0.5 x1 + u2"},
		{sum + "x_t = x_{t-1} + 1, t = 1,...,2", plain + "x1 = x0 + 1; x2 = x1 + 1"},
		{sum + "x_i = y_i + 1 for i = 1..2", plain + "x1 = y1 + 1; x2 = y2 + 1"},
		{sum + "x_t = y_t + 1", plain + "x1 = y1 + 1; x2 = y2 + 1"},
		{sum + "y_s = x_s, s = 1..2", plain + "y1 = x1; y2 = x2"},
		{sum + "for t in 1..1:\n  x_t = 4", plain + "x1 = 4"},
		{sum + "for t in 1..1: x_t = 4", plain + "x1 = 4"},
		{sum + "x_T = 5\nT = 2", plain + "x2 = 5"},
		{"T = 2\n" + sum + "x_T = 5", plain + "x2 = 5"},
		{sum + "x1 = 5", plain + "x1 = 5"},
		{"n = 2\n" + sum + "x(n) = 5", plain + "x2 = 5"},
		{sum + "y(s) >= s, s = 1..2", plain + "y1 >= 1; y2 >= 2"},
		{sum + "y(s) >= 1, s in 1..2", plain + "y1 >= 1; y2 >= 1"},
		{sum + "z_ij = x_i x_j for i in 1..1, j in 1..2", plain + "z11 = x1^2; z12 = x1 x2"},
		{"c_i = i^2 for i in 1..2\nmin sum_{i=1}^2 c_i x_i", "min x1 + 4 x2"},
		{"N_t = 2\nmin sum_{t=1}^{N_t} x_t", plain},
		{"min sum(t in 1..N_t) x_t\nN_t = 2", plain},
		{"c_p = 3\nx_L = 1\nmin sum_{t=1}^2 c_p x_t\nx_1 >= x_L", "min 3 x1 + 3 x2; x1 >= 1"},
		{sum + "x_1 = x0\nparam x0 = 7", plain + "x1 = 7"},
		{"min sum_{t=1}^2 (x_t^2 - 2x_t+1) + sum_{t=1}^2 (x_t-1) x_t", "min 2 x1^2 + 2 x2^2 - 3 x1 - 3 x2 + 2"},
		{"n = 2\nmin sum_i x_i\nx_i >= 1", plain + "x1 >= 1; x2 >= 1"},
		{"S = {1, a}\nmin sum(i in S) x_i\nx_a = 2", "min x1 + xa; xa = 2"},
		{"/* a remark */\nmin: x^2;\n-x <= 1;", "min x^2"},
		{"min sum_{i=1}^2 i xi\nvariables xi", "min 3 xi"},
	})
}

func TestNameWithTwoReadingsIsRefused(t *testing.T) {
	checkRefusals(t, "qop", []refusal{
		{"min sum_{t=1}^3 x_t\nx_T = 0", "invalid 2:1", `"T" has no value`},
		{"min sum_{i=1}^3 (x_i+1 - x_i)^2", "syntax 1:18", "x_{i+1}"},
		{"min sum_{t=1}^3 s_t\ns_t = s_t-1 + 2 for t in 1..3", "syntax 2:7", "s_{t-1}"},
		{"min sum_{i=1}^3 (xi - i)^2", "syntax 1:18", "x_{i}"},
		{"T = 2\nmin sum_{i=1}^3 x_iT", "syntax 2:17", "x_{i,T}"},
		{"T = 2\nmin sum_{t=1}^T x_{t,T}\nx_1T = 1", "syntax 3:1", "x_{1,T}"},
		{"x0 = 1\nmin sum_{t=1}^3 (x_t - x_{t-1})^2", "invalid 1:1", "x_0"},
		{"T = 2\nc = [1, 2]\nmin c^T x", "syntax 3:6", "transpose"},
		{"min x\n0 <= x ⊥ y", "syntax 2:8", "one inequality on each side"},
	})
}

func TestPlainNameThatLooksIndexedGivesAWarning(t *testing.T) {
	checkReadings(t, "qop", []reading{{"min x_1 + x_n\nn = 2", "min +1x_1 +1x_n; n [2,2]", "param n"}})
}

func TestPlusMinusAndComplementarity(t *testing.T) {
	const spin, pair = "min x\nx in {-1, 1}", "min x + y; x >= 0; y >= 0; x*y = 0"
	checkSameModels(t, [][2]string{
		{`\min x \text{ s.t. } x \in \{\pm 1\}`, spin}, {"min x\nx in {±1}", spin}, {"min x\nx in {+-1}", spin}, {"min x\nx = \\pm 1", spin},
		{"min x\nx in {0, +/-1}", "min x; -1 <= x <= 1; free x; integer x"},
		{`\max \sum_{i=1}^{2} x_i x_{i+1} \text{ s.t. } x_3 = x_1, \; x_i \in \{\pm 1\} \ \forall i`, "max x1 x2 + x2 x3; x3 = x1; x1, x2, x3 in {-1, 1}"},
		{"min x + y\n0 <= x \\perp y >= 0", pair}, {"min x + y\nx >= 0 ⊥ y >= 0", pair}, {"min x + y\nx ⊥ y", pair},
		{"min x + y\n1 <= x ⊥ x + y <= 3", "min x + y; x >= 1; x + y <= 3; (x - 1)(3 - x - y) = 0"},
		{"min x_1\n0 <= x_i ⊥ y_i >= i for i in 1..2", "min x1; y1 >= 1; y2 >= 2; x1 (y1 - 1) = 0; x2 (y2 - 2) = 0"},
		{"M = [1 2; 3 4]\nmin sum(x)\n0 <= x ⊥ Mx >= 0", "min x1 + x2; x1 + 2 x2 >= 0; 3 x1 + 4 x2 >= 0; x1 (x1 + 2 x2) = 0; x2 (3 x1 + 4 x2) = 0"},
	})
}

func TestImpliedNegativeRangeGivesAWarning(t *testing.T) {
	for row, warns := range map[string]bool{
		"-x <= 1": true, "c: 2x + 3 >= 1": true, "|x| <= 0.1": true, "x^2 = 1": true, "1 - x^2 >= 0": true, "(x + 2)^2 <= 1": true,
		"2x in [-1, 1]": true, `|x| \le 1`: true,
		"-x <= 0": false, "-x >= -1": false, "x^2 = x": false, "|x - 2| <= 1": false, "x^2 >= 1": false, "x^2 + y <= 1": false,
		"x^2 = 1; x >= 0": false, "x^2 <= 1; binary x": false,
	} {
		doc := mustRead(t, "min x\n"+row, "qop")
		warned := slices.ContainsFunc(doc.Warnings, func(w format.Warning) bool { return strings.Contains(w.Message, `"free x"`) })
		listed := slices.ContainsFunc(doc.Signs, func(s format.Sign) bool { return s.Code == format.SignBoundIgnored && s.Line == 2 })
		if warned != warns || listed != warns || doc.Problem.Model().Variables[0].Lower != 0 {
			t.Errorf("%s: %v, %v", row, doc.Warnings, doc.Signs)
		}
	}
}

func TestSquareTableIsAMatrixOrAnEdgeList(t *testing.T) {
	for _, c := range []struct{ text, edges, hint string }{
		{"1 2 5\n2 3 7\n3 4 2\n", "[[0 1] [1 2] [2 3]]", "--format csv"},
		{"1,2,1\n2,3,1\n1,3,1\n", "[[0 1] [0 2] [1 2]]", "--format csv"},
		{"1.0e+00 2.0e+00\n2.0e+00 3.0e+00\n", "[[0 1] [1 2]]", "--format csv"},
		{"1.0e+00 2.0e+00\n2.0e+00 3.0e+00\n3.0e+00 4.0e+00\n", "[[0 1] [1 2] [2 3]]", ""},
		{"0 1 1\n1 0 1\n1 1 0\n", "[[0 1] [0 2] [1 2]]", ""},
		{"0 2 0\n2 0 3\n0 3 0\n", "[[0 1] [1 2]]", ""},
		{"0 1 1\n2 0 1\n1 2 0\n", "[[0 1] [0 2] [1 2]]", "--format edges"},
		{"2 1 0\n1 2 1\n0 1 2\n", "[[0 1] [1 2]]", "--format edges"},
	} {
		g, warnings, err := format.ReadGraph([]byte(c.text), format.Options{Filename: "g.txt"})
		if err != nil {
			t.Errorf("%q: %v", c.text, err)
			continue
		}
		slices.SortFunc(g.Edges, func(a, b [2]int) int { return slices.Compare(a[:], b[:]) })
		if said := fmt.Sprint(warnings); fmt.Sprint(g.Edges) != c.edges || !strings.Contains(said, c.hint) || c.hint == "" && strings.Contains(said, "--format") {
			t.Errorf("%q: %v, %v", c.text, g.Edges, warnings)
		}
	}
	table := []byte("1 2 5\n2 3 7\n3 4 2\n")
	_, err := format.Read(table, format.Options{})
	if e, ok := errors.AsType[*format.Error](err); !ok || !slices.Contains(e.Choices, "max-clique") || !slices.Contains(e.Choices, "box") || !strings.Contains(e.Message, "--format") {
		t.Errorf("without a problem: %#v", err)
	}
	for _, opt := range []format.Options{{Problem: "box"}, {Problem: "max-clique", Format: "csv"}} {
		if doc, err := format.Read(table, opt); err != nil || doc.Format != "csv" {
			t.Errorf("%+v: %+v, %v", opt, doc, err)
		}
	}
}

func TestLookalikeFormatsAreNamed(t *testing.T) {
	for _, c := range []struct{ name, text, want string }{
		{"", "1 a\n2 b\n3 c\n#\n1 2\n2 3\n", "TGF"},
		{"", "1 First node\n2 Second node\n#\n1 2 an edge\n", "TGF"},
		{"", "% a remark\n4 4\n2 3\n1 3\n1 2 4\n3\n", "METIS"},
		{"", "6 6\n2 6\n1 3\n2 4\n3 5\n4 6\n1 5\n", "METIS"},
		{"", "4 2 011\n5 2 7\n5 1 7 4 9\n5\n5 2 9\n", "METIS"},
		{"", "*Vertices 3\n1 \"a\"\n2 \"b\"\n3 \"c\"\n*Edges\n1 2 2\n2 3 3\n", "Pajek"},
		{"g.json", `{"directed":false,"nodes":[{"id":0},{"id":1}],"links":[{"source":0,"target":1}]}`, "node-link"},
		{"", "/* a model */\nmax: 3x + 2y;\nc1: x + y <= 4;\ny >= -1;\nint x;\n", "lp_solve"},
		{"a.lp", "max: 3x + 2y;\nc1: x + y <= 4;\n", "lp_solve"},
		{"a.lp", "min: x + y;\nc1: x + y >= -4;\nx >= -5;\nint x, y;\n", "lp_solve"},
	} {
		for _, problem := range []string{"", "max-clique"} {
			_, err := format.Read([]byte(c.text), format.Options{Filename: c.name, Problem: problem})
			if errorCode(err) != format.CodeUnknownFormat || !strings.Contains(err.Error(), c.want) || !strings.Contains(err.Error(), "instead") {
				t.Errorf("%q: %v, want %s", c.text, err, c.want)
			}
		}
	}
	for _, text := range []string{"1 2\n2 3\n3 1\n#\n1 3\n", "a\nb\nc\n#\na b\nb c\na c\n", "3 3\n2 3\n1 3\n1 2\n", "4 3\n1 2\n2 3\n1 3\n"} {
		if g, _, err := format.ReadGraph([]byte(text), format.Options{}); err != nil || len(g.Edges) < 3 {
			t.Errorf("%q: %+v, %v", text, g, err)
		}
	}
}

func TestGLPKConstantGivesAWarning(t *testing.T) {
	checkReadings(t, "lp", []reading{{"Minimize\n o: + x\n\\* constant term = 10 *\\\n\nEnd\n", "min +1x", `constant "10"`}})
}

func TestIndentedLinesContinueAConstraint(t *testing.T) {
	checkSameModels(t, [][2]string{
		{"min x\n1 <= x + y\n     + z <= 3\nx <= 2 y\n     + z", "min x; 1 <= x + y + z <= 3; x <= 2 y + z"},
		{"min x\nx + y <= 1\n    - z <= 3", "min x; x + y <= 1; -z <= 3"},
	})
}
