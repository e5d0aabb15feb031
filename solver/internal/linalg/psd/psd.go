// Package psd decides whether a symmetric matrix is positive semidefinite (PSD), and writes one as
// PSD plus nonnegative. Every tolerance is relative to the diagonal, so no answer depends on the
// units of the variables. Short decimals are taken as exact, as package decimal describes.
package psd

import (
	"cmp"
	"context"
	"math"

	"cliquelab/solver/internal/decimal"
	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

// None stands for no node.
const None = -1

// cheapOrder is the order up to which a dense factorisation takes microseconds.
const cheapOrder = 64

// Node is the state of one diagonal entry during elimination.
type Node struct {
	// Free bars the node from the nonnegative part.
	Free bool
	// rest is what elimination has left of the entry, and size is what it was at first. rest equals
	// v'Mv for a vector v with 1 at this node; weight is about sum(v[j]^2 M[j][j]), its error scale.
	rest         decimal.Sum
	size, weight float64
	// share is the part of weight that counts: 1 if rounded data went in, tolerance.ExactShare if only
	// the arithmetic was rounded, and 0 if nothing was.
	share float64
}

// NewNode returns a node with the given diagonal entry.
func NewNode(diagonal float64, free bool) Node { return newNode(decimal.Read(diagonal), free) }

func newNode(d decimal.Sum, free bool) Node {
	size := math.Abs(d.Value)
	return Node{Free: free, rest: d, size: size, weight: max(size, d.Size), share: shareOf(d)}
}

func shareOf(v decimal.Sum) float64 {
	switch size := math.Abs(v.Value); {
	case v.Size > size*tolerance.ExactShare*tolerance.MostGrowth:
		return 1
	case v.Low != 0:
		return tolerance.ExactShare
	}
	return 0
}

// Matrix is a dense symmetric matrix with the storage to factor it. Call Reset first.
type Matrix struct {
	// Context, unless nil, can stop a test. Its answer is then false.
	Context context.Context
	// Nodes holds the diagonal.
	Nodes []Node
	// Rows, Products and Kept are the outcome of the last Split, valid until the next call of any
	// method. The matrix is a positive combination of rr' over the rows r, of the unit matrices of
	// Products, of nonnegative entries in the row of a product (i, i), and of Kept's diagonal entry.
	Rows     [][]qop.Term
	Products [][2]int
	Kept     Node
	// Coefs holds the coefficients of all the Rows again, with every digit.
	Coefs []decimal.Sum

	entries []decimal.Sum // below the diagonal
	plain   []float64
	// given is the largest share of an entry off the diagonal, and share that of any step so far.
	given, share float64

	// The Schur complement, on the nodes not yet eliminated.
	schur []decimal.Sum
	nodes []Node
	left  []int
	terms []qop.Term
}

// Reset makes m the zero matrix of order n.
func (m *Matrix) Reset(n int) {
	m.Nodes, m.entries, m.given = linalg.Zeros(m.Nodes, n), linalg.Zeros(m.entries, n*(n-1)/2), 0
}

// place returns where the entry (i, j) off the diagonal is kept.
func place(i, j int) int { return max(i, j)*(max(i, j)-1)/2 + min(i, j) }

// Set sets the entries (i, j) and (j, i).
func (m *Matrix) Set(i, j int, value float64) {
	if i == j {
		m.SetSum(i, j, decimal.Read(value))
		return
	}
	// It is half of the coefficient that was written.
	v := decimal.Read(2 * value)
	m.SetSum(i, j, decimal.Sum{Value: value, Low: v.Low / 2, Size: v.Size / 2})
}

// SetSum is Set for a computed value.
func (m *Matrix) SetSum(i, j int, value decimal.Sum) {
	if i == j {
		m.Nodes[i] = newNode(value, m.Nodes[i].Free)
		return
	}
	m.entries[place(i, j)], m.given = value, max(m.given, shareOf(value))
}

// IsPSD reports whether m is PSD up to round-off. A matrix with an infinite entry or a NaN is not.
func (m *Matrix) IsPSD() bool { return m.clearlyDefinite() || m.eliminate(None, decideOnly) }

func (m *Matrix) stopped() bool {
	return len(m.Nodes) > cheapOrder && m.Context != nil && m.Context.Err() != nil
}

// clearlyDefinite reports whether m stays positive definite with its diagonal lowered by far more
// than round-off. That needs no pivoting and no account of errors. A large matrix of mostly zeros is
// left to the elimination, which skips them.
func (m *Matrix) clearlyDefinite() bool {
	n, nonzeros := len(m.Nodes), 0
	m.plain = linalg.Zeros(m.plain, n*n)
	for i, node := range m.Nodes {
		if !(node.rest.Value > 1/tolerance.Horizon && node.rest.Value < tolerance.Horizon) {
			return false
		}
		for j, v := range m.entries[place(i, 0):][:i] {
			if m.plain[i*n+j] = v.Value; v.Value != 0 {
				nonzeros++
			}
		}
		m.plain[i*n+i] = node.rest.Value - tolerance.ClearlyDefinite*node.weight
	}
	if n <= cheapOrder {
		return linalg.Definite(m.plain, n)
	}
	ctx := cmp.Or(m.Context, context.Background())
	return nonzeros > 2*n && linalg.ModifiedCholesky(ctx, m.plain, n, func(pivot, _ float64) float64 { return pivot })
}

// Split tries to write m as PSD or, if nonnegative is set, as PSD plus nonnegative. The second is a
// greedy search, which may miss a split that exists, even a plain PSD one. Neither gives a row
// that round-off has spoilt.
//
// The node kept, unless it is None, is not eliminated: what remains of its diagonal entry, of
// either sign, is left in Kept for the next block that holds the node.
func (m *Matrix) Split(kept int, nonnegative bool) bool {
	if !nonnegative {
		return m.eliminate(kept, pivotsOnly)
	}
	return m.eliminate(kept, greedy) || kept != None && m.eliminate(kept, greedyFromKept)
}

// NegativeMinor finds a 2 by 2 principal minor that is negative beyond round-off. The diagonal must
// be nonnegative.
func (m *Matrix) NegativeMinor() (i, j int, found bool) {
	n := len(m.Nodes)
	for i, a := range m.Nodes {
		for j := i + 1; j < n; j++ {
			if math.Abs(m.entries[place(i, j)].Value) > (1+tolerance.Cancelled)*math.Sqrt(a.rest.Value)*math.Sqrt(m.Nodes[j].rest.Value) {
				return i, j, true
			}
		}
	}
	return None, None, false
}
