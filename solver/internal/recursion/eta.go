package recursion

import "slices"

// Eta is what a subtree passes up in the paper. Its constraints are homogeneous, so it costs
// eta(1) x[k]² where its separator k is positive, and eta(0), which is 0 or minus infinity, at x[k] = 0.
// T is the arithmetic: floating point with its errors, or fractions.
type Eta[T any] struct {
	// Value is eta(1), unless that is plus infinity (Infeasible) or minus infinity (Unbounded).
	Value                 T
	Infeasible, Unbounded bool
	// Ray says that eta(0) is minus infinity.
	Ray bool
}

// Diagonal is the diagonal of a clique's objective, with what its children's etas have done to it.
// The lists of nodes are sorted.
type Diagonal[T any] struct {
	Entries []T
	// Zero nodes are forced to 0.
	Zero []int
	// Unbounded nodes make the value minus infinity if they can be positive. None is in Zero.
	Unbounded []int
	// Rays holds the nodes with a ray below them that leaves them at 0.
	Rays []int
}

// Reset empties d, and keeps its storage.
func (d *Diagonal[T]) Reset() {
	*d = Diagonal[T]{d.Entries[:0], d.Zero[:0], d.Unbounded[:0], d.Rays[:0]}
}

// Add is the central step: it adds a child's eta to the diagonal entry of its separator k.
func (d *Diagonal[T]) Add(k int, eta Eta[T], plus func(a, b T) T) {
	switch {
	case eta.Infeasible:
		d.Zero = with(d.Zero, k)
		if at, found := slices.BinarySearch(d.Unbounded, k); found {
			d.Unbounded = slices.Delete(d.Unbounded, at, at+1)
		}
	case eta.Unbounded:
		if _, zero := slices.BinarySearch(d.Zero, k); !zero {
			d.Unbounded = with(d.Unbounded, k)
		}
	default:
		d.Entries[k] = plus(d.Entries[k], eta.Value)
	}
	if eta.Ray {
		d.Rays = with(d.Rays, k)
	}
}

func with(sorted []int, k int) []int {
	if at, found := slices.BinarySearch(sorted, k); !found {
		return slices.Insert(sorted, at, k)
	}
	return sorted
}

// Scale is the step on the way down. The clique's point was found with its separator nodes[0] at 1,
// and is now multiplied by the separator's value. Both x and unit are indexed by node.
func Scale[T any](x, unit []T, nodes []int, times func(a, b T) T) {
	for _, node := range nodes[1:] {
		x[node] = times(x[nodes[0]], unit[node])
	}
}
