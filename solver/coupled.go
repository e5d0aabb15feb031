package solver

import "context"

// solveSparse solves a large sparse block without forming its matrix, and reports whether that settles it.
func (w *worker) solveSparse(_ context.Context, _ *outcome) (settled bool) { return false }
