// Package emit holds what the writers share: printing, the spelling of numbers, and names that other tools read.
package emit

import (
	"bufio"
	"strconv"

	"cliquelab/solver/qop"
)

// Printer writes text piece by piece. Its writer keeps the first error until it is flushed.
type Printer struct{ To *bufio.Writer }

// Print writes the pieces in order.
func (p Printer) Print(pieces ...string) {
	for _, piece := range pieces {
		_, _ = p.To.WriteString(piece)
	}
}

// LineWidth is where a writer breaks a long expression or list.
const LineWidth = 88

// IsBinary reports whether v is an integer between 0 and 1.
func IsBinary(v qop.Variable) bool { return v.Integer && v.Lower == 0 && v.Upper == 1 }

// DistinctNames names every variable, and tells apart any that share a name.
func DistinctNames(variables []qop.Variable) []string {
	names := make([]string, len(variables))
	taken := make(map[string]bool, len(variables))
	for i, v := range variables {
		name := v.Name
		if name == "" {
			name = "x" + strconv.Itoa(i+1)
		}
		for taken[name] {
			name += "_" + strconv.Itoa(i+1)
		}
		names[i], taken[name] = name, true
	}
	return names
}

// ByDomain groups the variables by bounds and kind. Each key is a variable without its name.
func ByDomain(variables []qop.Variable) (kinds []qop.Variable, members map[qop.Variable][]int) {
	members = map[qop.Variable][]int{}
	for i, v := range variables {
		if v.Name = ""; members[v] == nil {
			kinds = append(kinds, v)
		}
		members[v] = append(members[v], i)
	}
	return kinds, members
}
