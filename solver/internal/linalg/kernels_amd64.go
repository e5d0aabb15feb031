//go:build !purego

package linalg

import "golang.org/x/sys/cpu"

var wide = cpu.X86.HasAVX2 && cpu.X86.HasFMA

// LongDot is Dot for long vectors.
func LongDot(x, y []float64) float64 {
	if wide {
		return dotAVX(x, y[:len(x)])
	}
	return Dot(x, y)
}

// LongAddScaled is AddScaled for long vectors.
func LongAddScaled(y []float64, alpha float64, x []float64) {
	if wide {
		addScaledAVX(y[:len(x)], x, alpha)
	} else {
		AddScaled(y, alpha, x)
	}
}

func tile(c, a, b []float64, k, stride int) {
	if wide {
		tileAVX(&c[0], &a[0], &b[0], k, stride)
	} else {
		tileGo(c, a, b, k, stride)
	}
}

// reflectRow needs a length that is a positive multiple of lanes.
func reflectRow(row, v, w, u []float64, alpha, beta float64) float64 {
	if n := len(row); wide {
		return reflectRowAVX(&row[0], &v[:n][0], &w[:n][0], &u[:n][0], n, alpha, beta)
	}
	return reflectRowGo(row, v, w, u, alpha, beta)
}

// sweep needs at least one turn.
func sweep(y, turns []float64, stride int) {
	if count := len(turns) / 2; wide {
		sweepAVX(&y[:count*stride+lanes][0], &turns[len(turns)-2], count, stride)
	} else {
		sweepGo(y, turns, stride)
	}
}

// reflectStrip needs a v that is not empty.
func reflectStrip(y, v []float64) {
	if wide {
		reflectStripAVX(&y[:len(v)*lanes][0], &v[0], len(v))
	} else {
		reflectStripGo(y, v)
	}
}

//go:noescape
func dotAVX(x, y []float64) float64

//go:noescape
func addScaledAVX(y, x []float64, alpha float64)

//go:noescape
func tileAVX(c, a, b *float64, k, stride int)

//go:noescape
func reflectRowAVX(row, v, w, u *float64, n int, alpha, beta float64) float64

//go:noescape
func sweepAVX(y, last *float64, count, stride int)

//go:noescape
func reflectStripAVX(y, v *float64, n int)
