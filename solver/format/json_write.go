package format

import (
	"bufio"
	"encoding/json"
	"math"
	"strconv"

	"cliquelab/solver/qop"
)

// printer writes text piece by piece. Its writer keeps the first error until it is flushed.
type printer struct{ w *bufio.Writer }

func (p printer) print(pieces ...string) {
	for _, piece := range pieces {
		_, _ = p.w.WriteString(piece)
	}
}

// formatNumber gives the shortest digits that read back as v.
func formatNumber(v float64) string {
	if size := math.Abs(v); size == 0 || 1e-5 <= size && size < 1e15 {
		return strconv.FormatFloat(v+0, 'f', -1, 64)
	}
	return strconv.FormatFloat(v, 'g', -1, 64)
}

type jsonWriter struct{ printer }

// writeJSON writes the matrix form. Of a lifted problem that is the lifted one, slacks included,
// with the way back to its model.
func writeJSON(w *bufio.Writer, p *qop.Problem) error {
	out := jsonWriter{printer{w}}
	out.print(`{"version": 1, `)
	if p.Name != "" {
		out.print(`"name": `, jsonString(p.Name), ", ")
	}
	out.print(`"n": `, strconv.Itoa(p.N))
	out.original(p.Original())
	out.nodes(p.Nodes)
	out.print(",\n", ` "objective": `)
	out.matrix(p.Objective)
	out.print(",\n", ` "constraints": [`)
	for k, c := range p.Constraints {
		if k > 0 {
			out.print(",")
		}
		out.constraint(c)
	}
	out.print("]}\n")
	return nil
}

func (out jsonWriter) nodes(nodes []qop.Node) {
	var labels, free, integer, slack []string
	for i, node := range nodes {
		labels = append(labels, jsonString(node.Label))
		if node.Free {
			free = append(free, strconv.Itoa(i+1))
		}
		if node.Integer {
			integer = append(integer, strconv.Itoa(i+1))
		}
		if node.Slack {
			slack = append(slack, strconv.Itoa(i+1))
		}
	}
	out.field("labels", labels)
	out.field("free", free)
	out.field("integer", integer)
	out.field("slack", slack)
}

func (out jsonWriter) field(key string, values []string) {
	if len(values) > 0 {
		out.print(",\n \"", key, `": `)
		out.list(len(values), func(k int) { out.print(values[k]) })
	}
}

func (out jsonWriter) constraint(c qop.Constraint) {
	out.print("\n  {")
	if c.Label != "" {
		out.print(`"label": `, jsonString(c.Label), ", ")
	}
	switch {
	case len(c.Linear) > 0:
		out.print(`"linear": `)
		out.list(len(c.Linear), func(k int) {
			out.print("[", strconv.Itoa(c.Linear[k].Index+1), ", ", formatNumber(c.Linear[k].Coef), "]")
		})
	case c.Inequality:
		out.print(`"sense": "<=", "matrix": `)
		out.matrix(c.Matrix)
	default:
		out.print(`"sense": "=", "matrix": `)
		out.matrix(c.Matrix)
	}
	out.print("}")
}

func (out jsonWriter) matrix(entries []qop.Entry) {
	out.list(len(entries), func(k int) {
		e := entries[k]
		out.print("[", strconv.Itoa(e.I+1), ", ", strconv.Itoa(e.J+1), ", ", formatNumber(e.Value), "]")
	})
}

func (out jsonWriter) list(count int, element func(k int)) {
	const perLine = 8
	out.print("[")
	for k := range count {
		switch {
		case k == 0:
		case k%perLine == 0:
			out.print(",\n   ")
		default:
			out.print(", ")
		}
		element(k)
	}
	out.print("]")
}

func jsonString(s string) string {
	text, _ := json.Marshal(s) // a string always has an encoding
	return string(text)
}
