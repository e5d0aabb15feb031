package main

import (
	"bytes"
	"fmt"
	"math"
	"time"
)

// The shapes differ in dashes as well as in colour.
var strokes = []string{
	`stroke="#0072b2"`,
	`stroke="#d55e00" stroke-dasharray="7 3"`,
	`stroke="#009e73" stroke-dasharray="2 3"`,
}

// plot draws time and memory on linear axes from 0, where linear growth is a straight line.
// curves[s][k] belongs to shapes[s] and sizes[k].
func plot(sizes []int, curves [][]usage) []byte {
	var svg bytes.Buffer
	svg.WriteString(`<svg xmlns="http://www.w3.org/2000/svg" width="760" height="320" viewBox="0 0 760 320" font-family="sans-serif" font-size="12" fill="#222">
<title>Time and peak memory against the number of cliques</title>
<rect width="760" height="320" fill="#fff"/>
`)
	panel(&svg, 55, "Time (ms)", sizes, curves, func(u usage) float64 { return float64(u.wall) / float64(time.Millisecond) })
	panel(&svg, 435, "Peak memory (MB)", sizes, curves, func(u usage) float64 { return float64(u.peak) / 1e6 })
	for s := range curves {
		x := 265 + 90*s
		fmt.Fprintf(&svg, `<path d="M%d 304h28" stroke-width="2" %s/><text x="%d" y="308">%s</text>`+"\n", x, strokes[s], x+34, shapes[s])
	}
	svg.WriteString("</svg>\n")
	return svg.Bytes()
}

func panel(svg *bytes.Buffer, left float64, title string, sizes []int, curves [][]usage, value func(usage) float64) {
	const width, height, bottom = 290, 205, 245
	most := 5.0
	for _, curve := range curves {
		for _, used := range curve {
			most = max(most, value(used))
		}
	}
	step := tickStep(most)
	ticks := math.Ceil(most / step)
	x := func(k int) float64 { return left + width*float64(sizes[k])/float64(sizes[len(sizes)-1]) }
	y := func(v float64) float64 { return bottom - height*v/(ticks*step) }

	fmt.Fprintf(svg, `<text x="%g" y="22" font-size="14" font-weight="bold">%s</text>`+"\n", left, title)
	fmt.Fprintf(svg, `<text x="%g" y="282" text-anchor="middle">Cliques</text>`+"\n", left+width/2)
	for tick := range int(ticks) + 1 {
		v := float64(tick) * step
		fmt.Fprintf(svg, `<path d="M%g %.1fh%d" stroke="#ddd"/><text x="%g" y="%.1f" text-anchor="end">%s</text>`+"\n",
			left, y(v), width, left-6, y(v)+4, count(int(v)))
	}
	for k, size := range sizes {
		fmt.Fprintf(svg, `<path d="M%.1f %dv5" stroke="#888"/><text x="%.1[1]f" y="263" text-anchor="middle">%[3]s</text>`+"\n", x(k), bottom, count(size))
	}
	for s, curve := range curves {
		fmt.Fprintf(svg, `<g fill="none" stroke-width="2" %s><polyline points="`, strokes[s])
		for k, used := range curve {
			fmt.Fprintf(svg, "%.1f,%.1f ", x(k), y(value(used)))
		}
		svg.WriteString(`"/>`)
		for k, used := range curve {
			fmt.Fprintf(svg, `<circle cx="%.1f" cy="%.1f" r="3" fill="#fff" stroke-dasharray="none"/>`, x(k), y(value(used)))
		}
		svg.WriteString("</g>\n")
	}
}

// tickStep is 1, 2 or 5 times a power of ten, and covers most in five steps at most.
func tickStep(most float64) float64 {
	for power := 1.0; ; power *= 10 {
		for _, step := range []float64{power, 2 * power, 5 * power} {
			if 5*step >= most {
				return step
			}
		}
	}
}
