package matrixform

import (
	"bufio"
	"encoding/json"
	"strconv"

	"cliquelab/solver/format/internal/emit"
	"cliquelab/solver/format/internal/number"
	"cliquelab/solver/qop"
)

type writer struct{ emit.Printer }

// Write writes the matrix form. Of a lifted problem that is the lifted one, slacks included,
// with the way back to its model.
func Write(w *bufio.Writer, p *qop.Problem) error {
	out := writer{emit.Printer{To: w}}
	out.Print(`{"version": 1, `)
	if p.Name != "" {
		out.Print(`"name": `, jsonString(p.Name), ", ")
	}
	out.Print(`"n": `, strconv.Itoa(p.N))
	out.original(p.Original())
	out.nodes(p.Nodes)
	out.Print(",\n", ` "objective": `)
	out.matrix(p.Objective)
	out.Print(",\n", ` "constraints": [`)
	for k, c := range p.Constraints {
		if k > 0 {
			out.Print(",")
		}
		out.constraint(c)
	}
	out.Print("]}\n")
	return nil
}

func (out writer) nodes(nodes []qop.Node) {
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

func (out writer) field(key string, values []string) {
	if len(values) > 0 {
		out.Print(",\n \"", key, `": `)
		out.list(len(values), func(k int) { out.Print(values[k]) })
	}
}

func (out writer) constraint(c qop.Constraint) {
	out.Print("\n  {")
	if c.Label != "" {
		out.Print(`"label": `, jsonString(c.Label), ", ")
	}
	switch {
	case len(c.Linear) > 0:
		out.Print(`"linear": `)
		out.list(len(c.Linear), func(k int) {
			out.Print("[", strconv.Itoa(c.Linear[k].Index+1), ", ", number.Format(c.Linear[k].Coef), "]")
		})
	case c.Inequality:
		out.Print(`"sense": "<=", "matrix": `)
		out.matrix(c.Matrix)
	default:
		out.Print(`"sense": "=", "matrix": `)
		out.matrix(c.Matrix)
	}
	out.Print("}")
}

func (out writer) matrix(entries []qop.Entry) {
	out.list(len(entries), func(k int) {
		e := entries[k]
		out.Print("[", strconv.Itoa(e.I+1), ", ", strconv.Itoa(e.J+1), ", ", number.Format(e.Value), "]")
	})
}

func (out writer) list(count int, element func(k int)) {
	const perLine = 8
	out.Print("[")
	for k := range count {
		switch {
		case k == 0:
		case k%perLine == 0:
			out.Print(",\n   ")
		default:
			out.Print(", ")
		}
		element(k)
	}
	out.Print("]")
}

func jsonString(s string) string {
	text, _ := json.Marshal(s) // a string always has an encoding
	return string(text)
}
