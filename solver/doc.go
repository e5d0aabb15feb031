// Package solver solves a quadratic optimisation problem (QOP) clique by clique, and tells whether
// it has the same value as its completely positive (CPP) reformulation and its doubly nonnegative
// (DNN) relaxation.
//
// Every constraint is homogeneous, so the part of the problem below a separator k costs
// eta * x[k]^2 for a number eta. Solve finds each eta from the leaves of the clique tree to the
// root, adds it to the diagonal entry of its separator, and scales the cliques' points on the way
// back down. Where a clique's point does not meet its bound, further rounds of branch and bound
// close the gap, and the run can be stopped at any time with the best so far.
//
// These hold for every Result:
//   - The DNN value comes from solving the DNN. No exactness rule stands in for it.
//   - The point has been checked against the problem as the user stated it.
//   - Values are computed in floating point. Certify proves them.
//   - What has not been shown is unknown, and the message says why.
package solver
