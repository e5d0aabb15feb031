// Package qop states quadratic optimisation problems in two forms and moves between them.
//
// A [Model] has named variables, bounds, integers and either sense. A [Problem] is the matrix form
// that the solver works on: minimise x'Qx over x >= 0 with x[0] = 1, subject to homogeneous
// constraints. [Lift] turns the first into the second, and [Problem.Check] takes a point back and
// judges it against the data that the user gave, so that a fault in lifting cannot hide.
//
// Nothing here changes a problem or a model, so both may be read from several goroutines. A lifted
// problem keeps its model: change neither afterwards.
package qop
