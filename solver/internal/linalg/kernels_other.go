//go:build !amd64 || purego

package linalg

// LongDot is Dot for long vectors.
func LongDot(x, y []float64) float64 { return Dot(x, y) }

// LongAddScaled is AddScaled for long vectors.
func LongAddScaled(y []float64, alpha float64, x []float64) { AddScaled(y, alpha, x) }

func tile(c, a, b []float64, k, stride int) { tileGo(c, a, b, k, stride) }

func reflectRow(row, v, w, u []float64, alpha, beta float64) float64 {
	return reflectRowGo(row, v, w, u, alpha, beta)
}

func sweep(y, turns []float64, stride int) { sweepGo(y, turns, stride) }

func reflectStrip(y, v []float64) { reflectStripGo(y, v) }
