package format_test

import "testing"

func TestLPSamples(t *testing.T) {
	checkReadings(t, "lp", []reading{
		{load(t, "formats/cross-term.lp"), "min +0.5x*x +0.5x*y +0.5y*y -1x -1y; c1: +1x +1y [-Inf,10]", ""},
		{load(t, "formats/minus-bracket.lp"), "min -0.5x*x +1x; c1: +1x [0,Inf]; x [0,4]", ""},
		{load(t, "formats/constant-on-left.lp"), "min +1x +5; c1: +1x [3,Inf]", ""},
		{load(t, "formats/negative-upper.lp"), "min +1x; c1: +1x +1y [-Inf,3]; x [0,-1]", "bounds cross"},
		{load(t, "formats/free-and-shifted.lp"), "min +1t*t -1u*u +4t; ball: +1t*t +1v*v [-Inf,25]; " +
			"far: +1u +1v [-Inf,1e+08]; t [-Inf,Inf]; u [-3,2]; v [-Inf,Inf]", ""},
		{load(t, "formats/binary-pairs.lp"), "max +5a*b -6b*c +2c*d +3a +2b +4c +1d; weight: +2a +3b +4c +1d [-Inf,7]; " +
			"a [0,1] int; b [0,1] int; c [0,1] int; d [0,1] int", ""},
	})
}

func TestLPDialects(t *testing.T) {
	checkReadings(t, "lp", []reading{
		{"MAX\nobj:2x+3y+x-[4x^2+2x*y]/2\nS.T.\nc:x+y=<4\nEND", "max -2x*x -1x*y +3x +3y; c: +1x +1y [-Inf,4]", ""},
		{"min\n[ x * x ]\nend", "min +1x*x", "counts in full"},
		{"min\n0.5 [ x ^ 2 ]\nend", "min +0.5x*x", ""},
		{"min\nst\n[ x^2 ] / 2 <= 1\nend", "min; : +0.5x*x [-Inf,1]", "divided as written"},
		{"min\nobj:\nst\nq: + [ -2 x y +1 y^2 ] >= +0\nend", "min; q: -2x*y +1y*y [0,Inf]", ""},
		{"min\nx(1) + e(p1) + y[1,-2] + a.b\nend", "min +1x(1) +1e(p1) +1y[1,-2] +1a.b", ""},
		{"min\n2 e1 + 3e2 x + 4ex\nend", "min +2e1 +300x +4ex", ""},
		{"min\n2e1 + e1\nend", "min +1e1 +20", "one number"},
		{"min\nx/2\nend", "min +1x/2", "name"},
		{"\\* two\nlines *\\\nmin\no:\n+1\nx\ns.t.\nc:\n+1 x\n==\n2\nend", "min +1x; c: +1x [2,2]", ""},
		{"min\nx\nst\nx + y >= -2\n-x + y <= 3\nend", "min +1x; : +1x +1y [-2,Inf]; : -1x +1y [-Inf,3]", ""},
		{"min\nx\nst\nr: -1 <= x\n - y + 1 <= 3\ns: 4 >= x >= 2\nend", "min +1x; r: +1x -1y [-2,2]; s: +1x [2,4]", ""},
		{"min\nx\nst\n1-a: x >= 2 y + 1 b: x <= 1e30\nc: >= -1\nend", "min +1x; 1-a: +1x -2y [1,Inf]; b: +1x [-Inf,Inf]; c: [-1,Inf]", ""},
		{"min x st x >= 1 bounds x <= 2 end", "min +1x; : +1x [1,Inf]; x [0,2]", ""},
		{"min\n end + bin + free + max\nst\n bounds: bin + st >= 1\n end - max = 0\nbounds\n free free\n end <= 2\nbin\n bin\ngen\n end\nend",
			"min +1end +1bin +1free +1max; bounds: +1bin +1st [1,Inf]; : +1end -1max [0,0]; end [0,2] int; bin [0,1] int; free [-Inf,Inf]", "both a variable and a heading"},
		{"min\nx + y + z\nbounds\n-Infinity <= x <= -1\n-2 <= y\n3 >= y\nz = 4\nend", "min +1x +1y +1z; x [-Inf,-1]; y [-2,3]; z [4,4]", ""},
		{"min\nx + y\nBounds\n2 <= x <= 3\ny = 1\nSemi-Continuous\nx\nBinary\ny\nSOS\nEnd", "min +1x +1y; x [2,3] semi; y [1,1] int", ""},
		{"min\nx\nst\nLazy Constraints\nx ≥ −1\nend", "min +1x; : +1x [-1,Inf]", ""},
		{"min\nx\ngenerals\ny\nend", "min +1x; y [0,Inf] int", "neither"},
		{"My model\nmin\nx\nend", "min +1x", "title"},
		{"min\nx\nend\n\nx >= 1", "min +1x", "after"},
	})
}

func TestLPRefusals(t *testing.T) {
	checkRefusals(t, "lp", []refusal{
		{"x + y <= 1", "syntax 1:1", "Minimize"},
		{"min\nx\nst\nx >= 1\n", "syntax 4:7", "cut off"},
		{"min\nx + [ x^2", "syntax 2:10", "cut off"},
		{"min\nx\nst\nc: x >=\nd: x <= 1\nend", "syntax 4:8", "right-hand side"},
		{"min\nx\nc: x >= 1\nend", "syntax 3:1", "Subject To"},
		{"min\nx\nst\nx y >= 1\nend", "syntax 4:3", `"y"`},
		{"min\n[ x^3 ]/2\nend", "unsupported 2:5", "degree"},
		{"min\n[ x*y*z ]/2\nend", "unsupported 2:3", "degree 3"},
		{"min\n[ x^2 ]/0\nend", "syntax 2:9", "divisor"},
		{"min\nnan x\nend", "invalid 2:1", "finite"},
		{"min\n1,5 x\nend", "syntax 2:1", "comma"},
		{"min\nx\nst\nb = 1 -> x >= 1\nend", "unsupported 4:7", "indicator"},
		{"min\nx\nSOS\ns: S1:: x:1\nend", "unsupported 3:1", "SOS"},
		{"min\nx\nGeneral Constraints\ng: x = MAX ( y )\nend", "unsupported 3:1", "General Constraints"},
		{"min multi-objectives\nend", "unsupported 1:5", "several"},
		{"min\nx\nbounds\n2 x <= 1\nend", "syntax 4:3", "coefficient"},
	})
}
