package format

// squareMatrix is a bare matrix as its file gives it, which may not be symmetric.
type squareMatrix struct {
	n int
	// cells holds each nonzero position once, in either triangle.
	cells []matrixCell
	// labels is nil, or names each row.
	labels []string
}

type matrixCell struct {
	row, column int
	value       float64
}

var numericCodecs []codec
