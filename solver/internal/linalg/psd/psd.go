// Package psd decides whether a symmetric matrix is positive semidefinite (PSD), and writes one as
// PSD plus nonnegative. Every tolerance is relative to the diagonal, so no answer depends on the
// units of the variables.
package psd

import (
	"math"
	"slices"

	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/qop"
)

const (
	// tolerance is the size below which an eigenvalue counts as zero, once the diagonal is all ones.
	tolerance = 1e-12
	// maxNoise caps the share of a diagonal entry that is put down to round-off, however much small
	// pivots have amplified it.
	maxNoise = 1e-9
	// maxGrowth caps the factor by which round-off may have grown in a pivot of Split. Beyond it the
	// row would lose digits that the solver reports, as it can at the top of a long chain of blocks.
	maxGrowth = 1e7
	// denseOrder is the order up to which a dense factorisation is cheap, however sparse the matrix.
	denseOrder = 64
)

// None stands for no node.
const None = -1

// Node is the state of one diagonal entry during elimination.
type Node struct {
	// Free bars the node from the nonnegative part.
	Free bool
	// rest is what elimination has left of the entry, and size is what it was at first. rest equals
	// v'Mv for a vector v with 1 at this node; weight is about sum(v[j]^2 M[j][j]), its error scale.
	rest, size, weight float64
	// rounded says that some step towards rest was not exact.
	rounded bool
}

// NewNode returns a node with the given diagonal entry.
func NewNode(diagonal float64, free bool) Node {
	return Node{Free: free, rest: diagonal, size: math.Abs(diagonal), weight: math.Abs(diagonal)}
}

func (n Node) noise() float64 { return min(tolerance*n.weight, maxNoise*n.size) }

// Matrix is a dense symmetric matrix with the storage to factor it. Call Reset first.
type Matrix struct {
	// Nodes holds the diagonal.
	Nodes []Node
	// Rows, Products and Kept are the outcome of the last Split, valid until the next call of any
	// method. The matrix is a positive combination of rr' over the rows r, of the unit matrices of
	// Products, of nonnegative entries in the row of a product (i, i), and of Kept's diagonal entry.
	Rows     [][]qop.Term
	Products [][2]int
	Kept     Node

	entries []float64 // off the diagonal

	// The Schur complement, on the nodes not yet eliminated.
	schur []float64
	nodes []Node
	left  []int
	terms []qop.Term
	// rounded says that some step so far, in this matrix or towards its diagonal, was not exact.
	rounded bool
}

// Reset makes m the zero matrix of order n.
func (m *Matrix) Reset(n int) {
	m.Nodes = slices.Grow(m.Nodes[:0], n)[:n]
	m.entries = slices.Grow(m.entries[:0], n*n)[:n*n]
	clear(m.Nodes)
	clear(m.entries)
}

// Set sets the entries (i, j) and (j, i).
func (m *Matrix) Set(i, j int, value float64) {
	if i == j {
		m.Nodes[i] = NewNode(value, m.Nodes[i].Free)
		return
	}
	n := len(m.Nodes)
	m.entries[i*n+j], m.entries[j*n+i] = value, value
}

// IsPSD reports whether m is PSD up to round-off. A matrix with an infinite entry or a NaN is not.
func (m *Matrix) IsPSD() bool {
	return len(m.Nodes) <= denseOrder && m.clearlyDefinite() || m.eliminate(None, decideOnly)
}

// clearlyDefinite reports whether m stays positive definite with its diagonal lowered by far more
// than round-off. That needs no pivoting and no account of errors.
func (m *Matrix) clearlyDefinite() bool {
	const margin = 1e-7
	n := len(m.Nodes)
	m.schur = append(m.schur[:0], m.entries...)
	for i, node := range m.Nodes {
		if !(node.rest > 1e-100 && node.rest < 1e100) {
			return false
		}
		m.schur[i*n+i] = node.rest - margin*node.weight
	}
	return linalg.Definite(m.schur, n)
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
			if math.Abs(m.entries[i*n+j]) > (1+tolerance)*math.Sqrt(a.rest)*math.Sqrt(m.Nodes[j].rest) {
				return i, j, true
			}
		}
	}
	return None, None, false
}
