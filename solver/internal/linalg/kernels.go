package linalg

// lanes is the number of columns that a kernel handles at once.
const lanes = 8

// Padded rounds n up to the multiple that Product and Eigen need of their strides and row counts.
func Padded(n int) int { return (n + lanes - 1) / lanes * lanes }

// Product sets the first m rows and n columns of c = a'b, where a and b have k rows. All three have
// the given stride. It may write up to Padded(m) rows and Padded(n) columns. With lower, entries
// above the diagonal may be left out.
func Product(c, a, b []float64, m, n, k, stride int, lower bool) {
	if k == 0 {
		clear(c[:m*stride])
		return
	}
	for i := 0; i < m; i += 4 {
		width := n
		if lower {
			width = min(n, i+4)
		}
		for j := 0; j < width; j += lanes {
			tile(c[i*stride+j:(i+3)*stride+j+lanes], a[i:(k-1)*stride+i+4], b[j:(k-1)*stride+j+lanes], k, stride)
		}
	}
}

// TriangularProduct is Product for matrices of order n, where b is upper triangular.
func TriangularProduct(c, a, b []float64, n, stride int, lower bool) {
	for j := 0; j < n; j += lanes {
		k, first := min(n, j+lanes), 0
		if lower {
			first = j
		}
		for i := first; i < n; i += 4 {
			tile(c[i*stride+j:(i+3)*stride+j+lanes], a[i:(k-1)*stride+i+4], b[j:(k-1)*stride+j+lanes], k, stride)
		}
	}
}

// tileGo sets 4 rows and 8 columns of c = a'b. It and the kernels below are the portable versions
// of those in kernels_amd64.s.
func tileGo(c, a, b []float64, k, stride int) {
	for i := range 4 {
		var sum [lanes]float64
		for l := range k {
			AddScaled(sum[:], a[l*stride+i], b[l*stride:][:lanes])
		}
		copy(c[i*stride:], sum[:])
	}
}

// reflectRowGo takes alpha v + beta w from row, and returns the new row times u.
func reflectRowGo(row, v, w, u []float64, alpha, beta float64) float64 {
	sum := 0.0
	for j := range row {
		row[j] -= alpha*v[j] + beta*w[j]
		sum += row[j] * u[j]
	}
	return sum
}

// sweepGo rotates rows 0 and 1 of y, then 1 and 2, and so on, in 8 columns. It reads the cosines
// and sines from the end of turns.
func sweepGo(y, turns []float64, stride int) {
	for t := len(turns) - 2; t >= 0; t, y = t-2, y[stride:] {
		c, s := turns[t], turns[t+1]
		for j := range lanes {
			y[j], y[stride+j] = c*y[j]+s*y[stride+j], c*y[stride+j]-s*y[j]
		}
	}
}

// reflectStripGo multiplies the 8 columns of y by I - vv'.
func reflectStripGo(y, v []float64) {
	var sum [lanes]float64
	for i, weight := range v {
		AddScaled(sum[:], weight, y[i*lanes:][:lanes])
	}
	for i, weight := range v {
		AddScaled(y[i*lanes:], -weight, sum[:])
	}
}
