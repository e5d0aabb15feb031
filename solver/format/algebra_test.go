package format_test

import (
	"fmt"
	"strings"
	"testing"
)

func TestAlgebraExpressions(t *testing.T) {
	const textbook = "min +1a*a -7a*b +4b*b +1c; : +1a +1b +1c [1,1]; : +1a*c [0,0]"
	checkReadings(t, "qop", []reading{
		{load(t, "formats/textbook.qop"), textbook, ""},
		{load(t, "formats/pasted-from-slides.qop"), textbook, ""},
		{"min -x^2 + 2^3^2 - -y/4", "min -1x*x +0.25y +512", ""},
		{"MAXIMISE: 2(x+1)(y-1)", "max +2x*y -2x +2y -2", ""},
		{"min 1/2 x**2 + ½y² + 2^-1 z + x^{2} + 3x(1-x)", "min -1.5x*x +0.5y*y +3x +0.5z", ""},
		{"min x₁ + x1 + 𝑥1 + α×β + x_{12} + x_12", "min +1α*β +3x1 +2x_12", ""},
		{"min x[1, 2] x(3) + y' + \"a b\"", "min +1x[1,2]*x(3) +1y' +1a b", ""},
		{"min 0.1x + 0.2x - 0.3x + y", "min +1y", ""},
		{"min 2e + 2ew + 1E2 x + .5e-1", "min +2e +2ew +100x +0.05", "one number"},
		{"min 2e1 + e1", "min +1e1 +20", "one number"},
		{"max z = 3x + y", "max +3x +1y", ""},
		{"min f(x, y) = x y", "min +1x*y", ""},
		{"min total cost: x", "min +1x", ""},
		{"min x^2 + 2xy + y^2", "min +1x*x +2x*y +1y*y", "x*y"},
		{"min x₁x₂\nx1 + x2 = 1", "min +1x1*x2; : +1x1 +1x2 [1,1]", "x1*x2"},
		{"min a + b + ab\na, b, ab >= 0", "min +1a +1b +1ab", "one variable"},
		{"variables x, y, xy\nmin x + y + xy", "min +1x +1y +1xy", ""},
		{"min x + X", "min +1x +1X", "case"},
		{"variables x1, ..., x3\nmin x3 + x1 + x4", "min +1x1 +1x3 +1x4", "not in the list"},
	})
}

func TestAlgebraStatements(t *testing.T) {
	checkReadings(t, "qop", []reading{
		{"min x s.t. x + y >= 1, x - y <= 2; y <= 3.", "min +1x; : +1x +1y [1,Inf]; : +1x -1y [-Inf,2]; y [0,3]", ""},
		{"min\n x +\n y\n - z\nSuch That:\n cap: x\n + y\n <= 2", "min +1x +1y -1z; cap: +1x +1y [-Inf,2]", ""},
		{"min x\n-x + y <= 2\n-x - y <= 1", "min +1x; : -1x +1y [-Inf,2]; : -1x -1y [-Inf,1]", ""},
		{"min x\nx <= 2\n   + y", "min +1x; : +1x -1y [-Inf,2]", ""},
		{"min x\nx <= 2\n- y\n+ z = 1", "min +1x; : -1y +1z [1,1]; x [0,2]", ""},
		{"min x\n1 <= x\n  - y <= 3\n1 <= y\n-x + z = 0", "min +1x; : +1x -1y [1,3]; : -1x +1z [0,0]; y [1,Inf]", ""},
		{"min x\n3 >= x + y + 1 >= 2", "min +1x; : +1x +1y [1,2]", ""},
		{"min x\nx <= y <= z = 1", "min +1x; : +1x -1y [-Inf,0]; : +1y -1z [-Inf,0]; z [1,1]", ""},
		{"min x\n1 ≤ x, y ≤ 2", "min +1x; x [1,2]; y [1,2]", ""},
		{"min x\n1 <= x, y = 2", "min +1x; x [1,Inf]; y [2,2]", ""},
		{"min x\nx >= 1 and -2y + 1 >= -3", "min +1x; x [1,Inf]; y [0,2]", ""},
		{"min x\nx, y >= 0 and integer", "min +1x; x [0,Inf] int; y [0,Inf] int", ""},
		{"min x\nx <= 5 integer", "min +1x; x [0,5] int", ""},
		{"min x\nx, y ∈ {0,1}\nz in [1,2]", "min +1x; x [0,1] int; y [0,1] int; z [1,2]", ""},
		{"min x\nx, y are binary\nz free", "min +1x; x [0,1] int; y [0,1] int; z [-Inf,Inf]", ""},
		{"min x\nBinaries\n x y\n z\nFree: t\nEnd", "min +1x; x [0,1] int; y [0,1] int; z [0,1] int; t [-Inf,Inf]", ""},
		{"min x\nfree integer x, binary y", "min +1x; x [-Inf,Inf] int; y [0,1] int", ""},
		{"min x\nsemi-continuous x\n2 <= x <= 3", "min +1x; x [2,3] semi", ""},
		{"min free + st\nfree + max = 1\nst - end = 0\nbin <= 2", "min +1free +1st; : +1free +1max [1,1]; : +1st -1end [0,0]; bin [0,2]", ""},
		{"min x\n-1 <= x <= 1", "min +1x; x [0,1]", "stays nonnegative"},
		{"min x\nx >= -inf", "min +1x", "stays nonnegative"},
		{"min x\n-1 <= x <= 1\nfree x", "min +1x; x [-1,1]", ""},
		{"min x\nx >= -1\nx >= 0", "min +1x", ""},
		{"min x\nx + 3 >= 1", "min +1x", "stays nonnegative"},
		{"min x\nlow: x >= -1", "min +1x; low: +1x [-1,Inf]", "stays nonnegative"},
		{"min x\nx <= -1", "min +1x; x [0,-1]", "cannot hold"},
		{"min x\nx < 1", "min +1x; x [0,1]", "strict"},
		{"Exercise 3 (hard)\nmin x", "min +1x", "title"},
		{"min x\nx + y <= 3   (2)\n(3) x - y = 1", "min +1x; : +1x +1y [-Inf,3]; : +1x -1y [1,1]", "number of the line"},
		{"x + y = 1", "min; : +1x +1y [1,1]", "no objective"},
	})
}

func TestAlgebraRefusals(t *testing.T) {
	var wide strings.Builder
	for i := range 2500 {
		fmt.Fprintf(&wide, "+x%d", i)
	}
	checkRefusals(t, "qop", []refusal{
		{"min α·β·γ", "unsupported 1:8", "degree 3"},
		{"min x³", "unsupported 1:6", "degree 3"},
		{"min x^0.5", "unsupported 1:6", "not a polynomial"},
		{"min 2^x", "unsupported 1:6", "exponent"},
		{"min 1/x", "unsupported 1:6", "dividing"},
		{"min x/(1-1)", "invalid 1:6", "zero"},
		{"min sqrt(x)", "unsupported 1:5", "function"},
		{"min x + NaN", "invalid 1:9", "finite"},
		{"min 1e999 x", "invalid 1:5", "too large"},
		{"min 1e200*1e200 x", "invalid 1:10", "overflow"},
		{"min 0,5 x", "syntax 1:5", "comma"},
		{`min ""`, "syntax 1:5", "empty"},
		{"min x 2", "syntax 1:7", "operator"},
		{"min (x + 1\nx <= 2", "syntax 1:5", "not closed"},
		{"min x)", "syntax 1:6", "closes nothing"},
		{"min x +", "syntax 1:8", "expected"},
		{"min x +\nbinary y", "syntax 2:1", "not finished"},
		{"min x\nx + y\nx <= 1", "syntax 2:6", "<="},
		{"min x\nx != 1", "unsupported 2:3", "not equal"},
		{"min x\n1 <= x >= 2", "syntax 2:8", "both ways"},
		{"min x\nx >= 0 y >= 0", "syntax 2:8", "comma"},
		{"min x\nx >= 0 for all i", "invalid 2:16", "range of"},
		{"min x\nx in {0, 1, 3}", "unsupported 2:6", "set"},
		{"min x\nmax y", "unsupported 2:1", "second objective"},
		{"max z = x\nz <= 3", "syntax 1:5", "both"},
		{"minimze x", "syntax 1:1", "did you mean"},
		{"# nothing", "syntax 1:1", "no problem"},
		{"min " + strings.Repeat("(", 300), "too_large 1:205", "nested"},
		{"min (" + wide.String() + ")\n^2", "too_large 2:1", "terms"},
		{"variables x1, ..., x99999999", "too_large 1:15", "names"},
	})
}
