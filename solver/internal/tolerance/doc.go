// Package tolerance is the one home of the solver's floating-point thresholds. Each is a constant
// with a name and a reason, and each area of the solver has a file here.
package tolerance

// Agreement is the relative distance within which two values of a Result count as equal. It is the
// public meaning of the status "optimal".
const Agreement = 1e-6

// Epsilon is the distance from 1 to the next float64.
const Epsilon = 0x1p-52
