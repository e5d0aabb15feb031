package format_test

import (
	"strings"
	"testing"
)

// qplibSample writes a file with just the sections of its type, and describes its model.
func qplibSample(kind string) (text, want string) {
	constrained := kind[2] != 'N' && kind[2] != 'B'
	only := func(present bool, part string) string { return map[bool]string{true: part}[present] }
	quadratic := constrained && kind[2] != 'L'
	text = "QPLIB_1|" + kind + "|Maximize|2 # variables|" + only(constrained, "1|") +
		only(kind[0] != 'L', "2|1 1 4|2 1 6 a remark|") + "1.0|1|2 -1D0|7|" +
		only(quadratic, "1|1 2 1 -2|") + only(constrained, "1|1 2 5|") + "1.79769313486232E+308 infinity|" +
		only(constrained, "-1.79769313486232E+308|0|0|1|1 9|") + only(kind[1] != 'B', "-1|0|3|0|") +
		only(kind[1] == 'M', "0|1|2 2|") + only(kind[1] == 'G', "1|1|1 0|") +
		"0|0|" + only(constrained, "0|0|") + "0|0|1|2 y|" + only(constrained, "1|1 cap|") + only(!constrained, "0|")
	want = "max" + only(kind[0] != 'L', " +2x1*x1 +3x1*y") + " +1x1 -1y +7; " +
		only(constrained, "cap:"+only(quadratic, " -1x1*y")+" +5y [-Inf,9]; ") + map[byte]string{
		'C': "x1 [-1,3]; y [-1,3]", 'B': "x1 [0,1] int; y [0,1] int", 'M': "x1 [-1,3]; y [0,1] int",
		'I': "x1 [-1,3] int; y [-1,3] int", 'G': "x1 [-1,3]; y [-1,3] int",
	}[kind[1]]
	return strings.ReplaceAll(text, "|", "\n"), want
}

func TestQPLIBOfEveryType(t *testing.T) {
	for _, objective := range "LDCQ" {
		for _, variables := range "CBMIG" {
			for _, constraints := range "NBLDCQ" {
				text, want := qplibSample(string([]rune{objective, variables, constraints}))
				checkReadings(t, "", []reading{{text, want, ""}})
			}
		}
	}
	text, want := qplibSample("QCL")
	checkReadings(t, "", []reading{{"! ours\n" + strings.Replace(text, "QPLIB_1", "mine", 1), want, "not mirrored"}})
}

func TestQPLIBRefusals(t *testing.T) {
	text, _ := qplibSample("QMQ")
	edited := func(old, with string) string { return strings.Replace(text, old, with, 1) }
	checkRefusals(t, "qplib", []refusal{
		{edited("QMQ", "QXQ"), "syntax 2:1", "type"},
		{edited("2 # v", "9999999999 # v"), "too_large 4:1", "limit"},
		{edited("1 1 4", "1 3 4"), "invalid 7:3", "from 1 to 2"},
		{edited("1 1 4", "1 1 NaN"), "invalid 7:5", "finite"},
		{edited("2\n1 1 4", "0\n1 1 4"), "syntax 7:1", "default"},
		{strings.Split(text, "1.0\n")[0], "syntax 9:1", "cut off"},
		{text + "1", "syntax 40:1", "last section"},
	})
}

func FuzzQPLIB(f *testing.F) {
	mixed, _ := qplibSample("QMQ")
	binary, _ := qplibSample("LBN")
	fuzzNumeric(f, "qplib", "", mixed, binary)
}
