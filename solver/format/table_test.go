package format_test

import (
	"strings"
	"testing"

	"cliquelab/solver/format"
)

func TestTableReadings(t *testing.T) {
	const named, triple = "+1a*a -4a*b +0.5b*b", "+1x1*x1 +4x1*x2 +6x1*x3 +4x2*x2 +10x2*x3 +6x3*x3"
	checkMatrices(t, "csv", []reading{
		{"1,-2\n-2,0.5\n", pairQ, ""},
		{"1, −2,\n\n,,\n–2, 1/2,\n", pairQ, ""},
		{"sep=;\n1;-2\n-2;0,5", pairQ, ""},
		{"\"1\",\"-2\"\n\"-2\",\"0,5\"", pairQ, ""},
		{"Risk, by asset\n\n\ta\tb\na\t1\t-2\nb\t-2\t0,5\n", named, ""},
		{"Table 1;;\n;;\nname;a;b\na;1;-2\nb;-2;5E-1\n", named, ""},
		{",,a,b\n,a,1,-2\n,b,-2,.5\n", named, ""},
		{"a,b\n1,-2\n-2,0.5\nSource: ours", named, "below"},
		{"   a    b\na  1 -2.0\nb -2  0.5", named, ""},
		{"| | a | b |\n|---|---|---|\n| a | 1 | -2 |\n| b | -2 | 0.5 |", named, ""},
		{"     [,1] [,2]\n[1,]    1 -2.0\n[2,]   -2  0.5", pairQ, ""},
		{",0,1\n0,1,-2\n1,-2,0.5", "+1x0*x0 -4x0*x1 +0.5x1*x1", "numbers of the columns"},
		{"Q =\n\n   1.0e+03 *\n\n  0.0010  -0.0020\n -0.0020  0.0005\n", pairQ, ""},
		{"1\n2 4\n3 5 6", triple, "mirrored"},
		{"1,,\n2,4,\n3,5,6", triple, "mirrored"},
		{",a,b,c\na,,,\nb,1,,\nc,2,3,", "+2a*b +4a*c +6b*c", "mirrored"},
		{",a,b,c\na,,1,2\nb,,,3\nc,,,", "+2a*b +4a*c +6b*c", "mirrored"},
		{"\"net\ncost\",b\n１,0\n0,2.5", "+1net cost*net cost +2.5b*b", ""},
		{"3\n1 2 3\n2 4 5\n3 5 6", triple, "size"},
		{"1.5,-4\n0,0.5", "+1.5x1*x1 -4x1*x2 +0.5x2*x2", "not symmetric"},
		{"1.5,,2\n,3,\n2,,4", "+1.5x1*x1 +4x1*x3 +3x2*x2 +4x3*x3", "empty"},
		{"1,250;0\n0;2", "+1.25x1*x1 +2x2*x2", "decimal comma"},
		{"1.250,5;0;0;0\n0;2\u00a0000;0;0\n0;0;0;0\n0;0;0;0", "+1250.5x1*x1 +2000x2*x2", ""},
		{"1,250\t0\n0\t0.5", "+1250x1*x1 +0.5x2*x2", "thousands"},
	})
}

// By content alone these could be edge lists, so the name of the file decides.
func TestTableWithAnUpperTriangle(t *testing.T) {
	for _, text := range []string{"1\t2\t3\n\t4\t5\n\t\t6", "1 2 3\n4 5\n6"} {
		doc, err := format.Read([]byte(text), format.Options{Filename: "q.tsv", Problem: "box"})
		if err != nil || !strings.HasPrefix(describe(doc.Problem.Model()), "min +1x1*x1 +4x1*x2 +6x1*x3 +4x2*x2 +10x2*x3 +6x3*x3;") {
			t.Errorf("%q: %+v, %v", text, doc, err)
		}
	}
}

func TestTableRefusals(t *testing.T) {
	checkRefusals(t, "csv", []refusal{
		{"1,2,3\n4,5,6", "invalid 2:1", "2 by 3"},
		{"1,2,3\n4,5,6\n7,8", "invalid 3:1", "row 3"},
		{"9,2,\n4,5,\n7,8,", "invalid 3:1", "3 by 2"},
		{",a,b,c\na,1\nb,2,3", "invalid 1:1", "cut off"},
		{"1,NaN\n2,3", "invalid 1:3", "finite"},
		{"#DIV/0!,1\n2,3", "invalid 1:1", "finite"},
		{"1,2\n2,1/0", "invalid 2:3", "finite"},
		{"1,2,3\n2,x,3\n1,2,3", "syntax 2:3", `"x"`},
		{"1 ... 3\n2 ... 3\n1 ... 3", "invalid 1:3", "left out"},
		{"1,250\t0\n0\t2", "syntax 1:1", "decimals or thousands"},
		{"0,5;1\n1;0.5", "syntax 2:3", "decimal point"},
		{",b,a\na,1,2\nb,2,1", "invalid 1:2", "one order"},
		{"Columns 1 through 2\n1 2\n3 4", "unsupported 1:1", "groups"},
		{"words alone", "syntax 1:1", "no row"},
		{strings.Repeat("1,", 4000), "too_large 1:1", "3000"},
	})
}

func FuzzTable(f *testing.F) {
	fuzzNumeric(f, "csv", "box", "T\n,a,b\na,1,\"2\"\nb,2,1/3", "1,5;2\n;1.000,5", "1\n2 3", ",0,1\n0,1,2\n1,2,3", "|1|2|\n|2|1|")
}
