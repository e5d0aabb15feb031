package format_test

import "testing"

func TestLiteralReadings(t *testing.T) {
	checkMatrices(t, "matrix", []reading{
		{"[1 -2; -2 1/2]", pairQ, ""},
		{"% risk [1]\nQ = [1, −2 % first\n -2, .5;\n]';", pairQ, ""},
		{">> Q = [1 ...\n -2; ...\n -2, 5d-1];", pairQ, ""},
		{"import numpy as np\n\nQ = np.array([[1, -2],  # first\n  [-2, 0.5],], dtype=np.float64)\n", pairQ, ""},
		{"[[ 1.  -2. ]\n [-2.\n   0.5]]", pairQ, ""},
		{"array([[ 1. , -2. ],\n       [-2. ,  0.5]])", pairQ, ""},
		{"np.matrix([[1], [-2, 0.5]])", pairQ, "mirrored"},
		{"[1 -3; -1 0.5]", pairQ, "Q(1,2) is -3 but Q(2,1) is -1"},
	})
}

func TestLiteralRefusals(t *testing.T) {
	checkRefusals(t, "matrix", []refusal{
		{"[[1 ... 2]\n ...\n [2 ... 1]]", "invalid 1:5", "left out"},
		{"[[1, 2],\n ...,\n [2, 1]]", "invalid 2:2", "left out"},
		{"[1 2\n...\n2 1]", "invalid 2:1", "left out"},
		{"[1 2; 2 1", "syntax 1:10", "cut off"},
		{"[1 - 2; 2 1]", "syntax 1:4", `"-"`},
		{"[1,,2; 2 1]", "syntax 1:4", "missing"},
		{"[1 nan; 2 1]", "invalid 1:4", "finite"},
		{"Q = -[1 2; 2 1]", "syntax 1:1", "plain matrix"},
		{"np.diag([1, 2])", "syntax 1:1", "plain matrix"},
		{"[1 2; 2 1] / 2", "syntax 1:12", "after the matrix"},
		{"Q = [1 2; 2 1];\nc = [1 2]", "syntax 2:1", "only one"},
		{"[[[1]]]", "unsupported 1:3", "brackets"},
		{"[1 2 3]", "invalid 1:2", "1 by 3"},
	})
}

func FuzzLiteral(f *testing.F) {
	fuzzNumeric(f, "matrix", "simplex", "Q = [1 ...\n 2; 2, 1/3]'; % c", "np.array([[1, 2], # c\n [2, 1]], dtype=float)")
}
