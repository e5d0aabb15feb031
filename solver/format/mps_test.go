package format_test

import (
	"fmt"
	"strings"
	"testing"

	"cliquelab/solver/format"
)

// mpsFile is "minimise x + 2 y subject to c: x + y <= 4" with more sections, from line 9.
func mpsFile(sections string) string {
	return "ROWS\n N obj\n L c\nCOLUMNS\n x obj 1 c 1\n y obj 2 c 1\nRHS\n rhs c 4\n" + sections + "\nENDATA\n"
}

const mpsPlain = "min +1x +2y; c: +1x +1y [-Inf,4]"

const mpsFixed = `NAME          TWO WORDS
ROWS
 N  NET COST
 G  ROW 1
 E  ROW  2
COLUMNS
    MARK 1    'MARKER'                 'INTORG'
    X 1       NET COST           1.5   ROW 1               1.
    MARK 2    'MARKER'                 'INTEND'
    X 2       ROW 1               2.   $ a comment
              ROW  2             -1.
RHS
              ROW 1               3.   ROW  2             -1.
BOUNDS
 UP BND 1     X 1                 4.
 MI BND 1     X 2
QCMATRIX      ROW 1
    X 1       X 1                 1.
ENDATA
`

func TestMPSSamples(t *testing.T) {
	const saddle = "min +1X*X -4X*Y +1Y*Y +1Y; SUM: +1X +1Y [2,2]"
	checkReadings(t, "", []reading{
		{load(t, "formats/maximise-constant.mps"), "max +3X +2; CAP: +1X [-Inf,4]", "constant 2"},
		{load(t, "formats/negative-upper.mps"), "min +1X; FLOOR: +1X [-7,Inf]; X [-Inf,-3]", "free below"},
		{load(t, "formats/qmatrix.mps"), saddle, ""},
		{load(t, "formats/quadobj.mps"), saddle, ""},
		{mpsFixed, "min +1.5X 1; ROW 1: +1X 1*X 1 +1X 1 +2X 2 [3,Inf]; ROW  2: -1X 2 [-1,-1]; X 1 [0,4] int; X 2 [-Inf,Inf]", ""},
	})
}

func TestMPSLayouts(t *testing.T) {
	plain := mpsFile("")
	checkReadings(t, "", []reading{
		{strings.ToLower(plain), mpsPlain, ""},
		{strings.ReplaceAll(plain, " ", "\t"), mpsPlain, ""},
		{strings.ReplaceAll(plain, "\n ", "\n"), mpsPlain, ""},
		{"  " + strings.ReplaceAll(plain, "\n", "\n\n* note\n  "), mpsPlain, ""},
		{"My model\n" + plain, mpsPlain, "title"},
		{plain + "more", mpsPlain, "after ENDATA"},
		{plain + "NAME q\nQMATRIX\n x x 2\nENDATA", "min +1x*x +1x +2y; c: +1x +1y [-Inf,4]", ""},
		{mpsFile("SOS\nRANGES"), mpsPlain, ""},
		{mpsFile(" other c 9"), mpsPlain, `"other" was ignored`},
		{mpsFile(" c 0.5D+1 obj −3"), "min +1x +2y +3; c: +1x +1y [-Inf,5]", "replaces"},
		{mpsFile("LAZYCONS\n G d"), mpsPlain + "; d: [0,Inf]", ""},
		{"ROWS\n N RHS\n E ROWS\nCOLUMNS\n RHS RHS 1\nBOUNDS ROWS 2\n 1e3 ROWS 1\nRHS\nRHS ROWS 2\nBOUNDS\n UP 1e3 7\nENDATA",
			"min +1RHS; ROWS: +2BOUNDS +11e3 [2,2]; 1e3 [0,7]", ""},
		{"ROWS\n N a\n N b\nCOLUMNS\n x a 1 b 2\nRHS\n r b 5\nENDATA", "min +1x", `"b" was left out`},
		{"OBJNAME\n b\nROWS\n N a\n N b\nCOLUMNS\n x a 1 b 2\nENDATA", "min +2x", `"a" was left out`},
		{"ROWS\n G a\nCOLUMNS\n x a 1\nENDATA", "min; a: +1x [0,Inf]", "no N row"},
		{"ROWS\n N a\nCOLUMNS\n x a 1 a 2\nENDATA", "min +3x", "added"},
		{"ROWS\n N a\nCOLUMNS\n x a 1\n y a 1\n x a 2\nENDATA", "min +3x +1y", "continues"},
	})
}

func TestMPSSense(t *testing.T) {
	want := strings.Replace(mpsPlain, "min", "max", 1)
	readings := []reading{
		{mpsFile("OBJSENSE\n MAX"), want, ""},
		{"*SENSE:Maximize\n" + mpsFile(""), want, "comment"},
		{"*SENSE:Maximize\nOBJSENSE MIN\n" + mpsFile(""), mpsPlain, ""},
	}
	for _, sense := range []string{"OBJSENSE MAX", "OBJSENSE\nMAX", "OBJSENSE\n    MAXIMIZE", "objsense: Maximise", " OBJSENS\n max", "MAXIMIZE"} {
		readings = append(readings, reading{"NAME\n" + sense + "\n" + mpsFile(""), want, ""})
	}
	checkReadings(t, "", readings)
}

func TestMPSRanges(t *testing.T) {
	for c, want := range map[[2]string]string{
		{"L", "3"}: "[1,4]", {"L", "-3"}: "[1,4]", {"G", "3"}: "[4,7]", {"G", "-3"}: "[4,7]",
		{"E", "3"}: "[4,7]", {"E", "-3"}: "[1,4]", {"L", "0"}: "[4,4]", {"E", "-1e30"}: "[-Inf,4]",
	} {
		text := fmt.Sprintf("ROWS\n N o\n %s c\nCOLUMNS\n x c 1\nRANGES\n c %s\nRHS\n c 4\nENDATA", c[0], c[1])
		checkReadings(t, "mps", []reading{{text, "min; c: +1x " + want, ""}})
	}
}

func TestMPSBounds(t *testing.T) {
	for _, c := range []reading{
		{"UP b x 3", "x [0,3]", ""}, {"UP x 0", "x [0,0]", ""}, {"LO x -3", "x [-3,Inf]", ""}, {"FX b x -2", "x [-2,-2]", ""},
		{"FR x", "x [-Inf,Inf]", ""}, {"FR b x 0", "x [-Inf,Inf]", ""}, {"UP b x 3\n MI b x", "x [-Inf,3]", ""},
		{"FX b x 3\n PL b x", "x [3,Inf]", ""}, {"BV b x", "x [0,1] int", ""}, {"BV x 1", "x [0,1] int", ""},
		{"LI b x 2", "x [2,Inf] int", ""}, {"UI b x 5", "x [0,5] int", ""}, {"UI b x -5", "x [-Inf,-5] int", "free below"},
		{"SC b x 5\n LO b x 2", "x [2,5] semi", ""}, {"LO b x 2\n SC b x", "x [2,Inf] semi", ""}, {"SI x 5", "x [0,5] int semi", ""},
		{"SC b x 0", "x [0,0] semi", "as written"}, {"UP b x -1\n LO b x 0", "x [0,-1]", ""},
		{"LO b x -1e30\n UP b x Infinity", "x [-Inf,Inf]", ""}, {"UP b z 1", "z [0,1]", "not in COLUMNS"},
		{"UP b x 1\n UP other x 2", "x [0,1]", "ignored"},
	} {
		checkReadings(t, "mps", []reading{{mpsFile("BOUNDS\n " + c.text), mpsPlain + "; " + c.want, c.warning}})
	}
	const marked = "ROWS\n N o\nCOLUMNS\n m 'MARKER' 'INTORG'\n x o 1\n m 'MARKER' 'INTEND'\n y o 1\n"
	checkReadings(t, "mps", []reading{
		{marked + "ENDATA", "min +1x +1y; x [0,1] int", "binary"},
		{marked + "BOUNDS\n LO b x 2\nENDATA", "min +1x +1y; x [2,Inf] int", ""},
	})
}

func TestMPSQuadraticSections(t *testing.T) {
	objective := func(terms string) string { return strings.Replace(mpsPlain, "min", "min "+terms, 1) }
	row := func(terms string) string { return strings.Replace(mpsPlain, "c:", "c: "+terms, 1) }
	checkReadings(t, "mps", []reading{
		{mpsFile("QUADOBJ\n x x 6 y 5"), objective("+3x*x +5x*y"), ""},
		{mpsFile("QSECTION obj\n x x 6\n y x 5"), objective("+3x*x +5x*y"), ""},
		{mpsFile("QUADOBJ\n x y 5\n y x 5"), objective("+5x*y"), "lists both"},
		{mpsFile("QUADOBJ\n x y 5\n x y 1"), objective("+6x*y"), "repeated"},
		{mpsFile("QMATRIX\n x y 5"), objective("+2.5x*y"), "not symmetric"},
		{mpsFile("QMATRIX\n x x 2\nQUADOBJ\n x x 2"), objective("+2x*x"), "earlier"},
		{mpsFile("QCMATRIX c\n x x 6\n x y 5\n y x 5"), row("+6x*x +10x*y"), ""},
		{mpsFile("QSECTION c\n x x 6\n x y 5"), row("+3x*x +5x*y"), ""},
	})
}

func TestMPSRefusals(t *testing.T) {
	checkRefusals(t, "mps", []refusal{
		{"NAME x", "syntax 1:1", "ROWS"},
		{"OBJSENSE\n UP\n" + mpsFile(""), "syntax 2:2", "MIN or MAX"},
		{"OBJSENSE\n" + mpsFile(""), "syntax 2:1", "MIN or MAX"},
		{"OBJNAME c\n" + mpsFile(""), "invalid 1:9", "not an N row"},
		{"ROWS\n N a\n L a", "invalid 3:4", "twice"},
		{"ROWS\n X a", "syntax 2:2", "N, L, G or E"},
		{"ROWS\n N a 2 1 0 0", "unsupported 2:2", "several"},
		{"ROWS\n N a\nCOLUMNS\n x a 1e999", "invalid 4:6", "finite"},
		{"ROWS\n N a\nCOLUMNS\n s 'MARKER' 'SOSORG'", "unsupported 4:13", "SOSORG"},
		{mpsFile(" rhs d 1"), "invalid 9:6", `"d"`},
		{mpsFile(" rhs c NaN"), "invalid 9:8", "not a number"},
		{mpsFile(" rhs c 1,5"), "syntax 9:8", "comma"},
		{mpsFile(" rhs c 0x1p2"), "syntax 9:8", "number"},
		{mpsFile("BOUNDS\n XX b x 1"), "syntax 10:2", "type"},
		{mpsFile("BOUNDS\n UP b x"), "syntax 10:8", "no value"},
		{mpsFile("SOS\n S1 s"), "unsupported 9:1", "SOS"},
		{mpsFile("INDICATORS\n IF c x 1"), "unsupported 9:1", "INDICATORS"},
		{mpsFile("CSECTION k 0 QUAD\n x"), "unsupported 9:1", "CSECTION"},
		{mpsFile("CUBIC\n x x x 1"), "unsupported 9:1", "CUBIC"},
		{mpsFile("QCMATRIX\n x x 1"), "syntax 9:9", "row"},
		{mpsFile("QUADOBJ\n x y 1\n y x 2"), "invalid 11:2", "line 10"},
		{mpsFile("") + "NAME b\n" + mpsFile(""), "unsupported 12:1", "one problem"},
		{strings.Replace(mpsFixed, " 4.", "4.x", 1), "syntax 15:34", "number"},
	})
}

func TestCutOffMPSIsRefused(t *testing.T) {
	for _, text := range []string{mpsFixed, load(t, "formats/qmatrix.mps")} {
		for end := range len(strings.TrimSpace(text)) {
			if _, err := format.Read([]byte(text[:end]), format.Options{Format: "mps"}); err == nil {
				t.Errorf("read %q", text[:end])
			}
		}
	}
}

func FuzzMPS(f *testing.F) {
	fuzzReader(f, "mps", "qop", mpsFixed, load(f, "formats/qmatrix.mps"),
		"OBJSENSE MAX\nOBJNAME\n obj\n"+mpsFile("RANGES\n c 1\nBOUNDS\n SC x 3\n BV b y\nQSECTION c\n x y 1"))
}
