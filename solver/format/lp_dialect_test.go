package format_test

import "testing"

func TestLPAsToolsWriteIt(t *testing.T) {
	checkReadings(t, "", []reading{
		// CPLEX
		{"\\ENCODING=ISO-8859-1\n\\Problem name: a\n\nMinimize\n obj1: x#0 + [ 2 x#0 ^2 ] / 2\n      - 3\nSubject To\n c1: x#0 - Rgc1  = 1\nBounds\n      x#0 Free\n 0 <= Rgc1 <= 2\nEnd",
			"min +1x#0*x#0 +1x#0 -3; c1: +1x#0 -1Rgc1 [1,1]; x#0 [-Inf,Inf]; Rgc1 [0,2]", ""},
		// Gurobi
		{"\\ Model a\nMaximize\n  0 x[a,1] + 2 Constant + [ - 4 x[a,1] ^2 ] / 2 \nSubject To\n qc0: [ x[a,1] ^2 ] <= 1\nLazy Constraints 2\n R1: x[a,1] <= 3\nBounds\n Constant = 1\nEnd",
			"max -2x[a,1]*x[a,1] +2Constant; qc0: +1x[a,1]*x[a,1] [-Inf,1]; R1: +1x[a,1] [-Inf,3]; Constant [1,1]", ""},
		{"Minimize\n \nSubject To\n f[a->b]: x[a:1] + y[2*k] + z[i=1] >= 1\nBounds\nEnd", "min; f[a->b]: +1x[a:1] +1y[2*k] +1z[i=1] [1,Inf]", ""},
		// SCIP
		{"\\ SCIP STATISTICS\nMinimize\n Obj: +1 t_x +5\nSubject to\n c: +1 t_x + [ +1 t_x^2 -2 t_x * y ] <= +3\nBounds\n -inf <= y <= 1e+20\nBinaries\n t_x\nEnd",
			"min +1t_x +5; c: +1t_x*t_x -2t_x*y +1t_x [-Inf,3]; t_x [0,1] int; y [-Inf,Inf]", ""},
		// Pyomo
		{"\\* Source Pyomo model name=a *\\\n\nmax \no:\n+3 ONE_VAR_CONSTANT\n-1 x(a_1)\n\ns.t.\n\nr_l_c_:\n+1 x(a_1)\n>= -1\n\nbounds\n   1 <= ONE_VAR_CONSTANT <= 1\n   -inf <= x(a_1) <= +inf\ngeneral\n  x(a_1)\nend",
			"max +3ONE_VAR_CONSTANT -1x(a_1); r_l_c_: +1x(a_1) [-1,Inf]; ONE_VAR_CONSTANT [1,1]; x(a_1) [-Inf,Inf] int", ""},
		// JuMP
		{"minimize\nobj: -1.5 + 1 x_1_ + [ 2 x_1_ ^ 2 + -4 x_1_ * y ]/2\nsubject to\nc: -1 <= 1 y <= 2\nBounds\nx_1_ free\n-infinity <= y <= 3\nBinary\nx_1_\nEnd",
			"min +1x_1_*x_1_ -2x_1_*y +1x_1_ -1.5; c: +1y [-1,2]; x_1_ [0,1] int; y [-Inf,3]", ""},
		// HiGHS
		{"\\ File written by HiGHS\nmin\n obj: +1 x \nst\n r0: +1 x >= +1\nbounds\n x <= 4\nbin\ngen\n x\nsemi\nend", "min +1x; r0: +1x [1,Inf]; x [0,4] int", ""},
	})
}

func TestLPTraps(t *testing.T) {
	checkReadings(t, "lp", []reading{
		{"min\nx - [ - x^2 - 2 x * y + y*x ]/2 - [ y^2 ] / 2 + 2 - 3\nend", "min +0.5x*x +0.5x*y -0.5y*y +1x -1", ""},
		{"min\nx\nst\nc: x + x - 3 + 1 >= - 2\nd: -x>-1e-1\ne: x=>.5\nend", "min +1x; c: +2x [0,Inf]; d: -1x [-0.1,Inf]; e: +1x [0.5,Inf]", ""},
		{"min\ninflow + nancy + 2 integer1 + 3 stock + 1e+1e2\nend", "min +1inflow +1nancy +2integer1 +3stock +10e2", ""},
		{"min\nx\nst\nc: x >= 1\nc: x <= 2\nend", "min +1x; c: +1x [1,Inf]; c: +1x [-Inf,2]", ""},
		{"min\nx\nbounds\nx >= -1e30\nx <= +Inf\nend", "min +1x; x [-Inf,Inf]", ""},
		{"min\nx + y\nst\nc: x + y >= 1\nbounds\nx <= 5\ny >= -1\nbinary\nx\nend", "min +1x +1y; c: +1x +1y [1,Inf]; x [0,1] int; y [-1,Inf]", ""},
		{"min\nx\nst\nc: x >= -1e30 d: x <= 1\nend", "min +1x; c: +1x [-Inf,Inf]; d: +1x [-Inf,1]", ""},
	})
	checkRefusals(t, "lp", []refusal{
		{"min\nx\nst\ns: S1:: x:1 y:2\nend", "unsupported 4:4", "SOS"},
		{"min\nx\nst\nc: b = 1 <-> x >= 1\nend", "unsupported 4:10", "indicator"},
		{"min\nx\nst\nc: x >= 1\n + y\nend", "syntax 6:1", "expected"},
	})
}
