// Package format reads and writes the files in which people keep quadratic problems.
//
// [Read] decodes the text (UTF-8, UTF-16 or Windows-1252, with any line ending), finds the format
// and returns the problem in matrix form. It drops nothing in silence: what it cannot read is an
// [*Error] with a line and a column, and a convention that it had to choose is a [Warning].
//
// # The matrix form, "json"
//
// The fields are "n", "objective" and, optionally, "version", "name" and "constraints". A
// constraint has "linear", or "matrix" with a "sense", and may have a "label". "labels" names every
// node; "free", "integer" and "slack" list node numbers. An unknown field gives a warning.
//
// # The algebra form, "qop"
//
//	name "example"               # optional
//	variables a, b, t, z, unused # optional: fixes the order
//	maximize (a - 2 b)^2 - 3 a*b + z/2
//	subject to
//	  budget: a + b = 1
//	  1 <= t + z <= 3
//	  0 <= a, b <= 0.8
//	binary z                     # or integer, semicontinuous
//	free t
//
// A statement ends with its line, a semicolon or a comma. It continues after an operator, before
// one, and within brackets. A line that opens with a sign continues a right-hand side only if it
// is indented further and has no relation of its own, or only the one that closes a range. A name
// in double quotes may hold anything.
//
// Variables are nonnegative unless declared free. A linear row in one variable becomes a bound,
// unless it is named. These readings each give a warning:
//
//   - A negative lower bound on a variable alone, as in -1 <= x <= 1, leaves x >= 0 in force.
//   - The name xy is x*y if x and y are variables and xy is not declared, listed or quoted.
//   - A strict inequality is read as a weak one.
//   - Prose above the objective is a title, and "(2)" apart at either end of a line is its number.
//
// # LP files, "lp"
//
// The dialects of CPLEX, Gurobi, SCIP, HiGHS, Pyomo and JuMP. A bracket counts as it is written,
// so only "/ 2" halves it. A bound or right-hand side of 1e20 or more is infinite, and a negative
// upper bound leaves the lower one at 0. The closing "End" is required, since nothing else shows
// that a file is whole. SOS, indicator, piecewise-linear and general constraints are refused.
package format
