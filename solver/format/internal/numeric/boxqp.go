package numeric

import (
	"cliquelab/solver/format/internal/scan"
	"cliquelab/solver/format/internal/written"
	"cliquelab/solver/qop"
)

// SniffBoxQP reports whether text looks like a BoxQP file.
func SniffBoxQP(text []byte) bool {
	l := sizedListOf(text)
	return len(l.head) == 1 && l.count == l.n+l.n*l.n && !l.staircase
}

// ReadBoxQP reads n, c and Q, for the problem: maximise x'Qx/2 + c'x over 0 <= x <= 1.
func ReadBoxQP(src *scan.Source) (*qop.Problem, error) {
	s := newScanner(src)
	head := s.listHead()
	n := s.count(head[0], "the size n", 1, src.MostOrder())
	if len(head) > 1 {
		s.Failf(head[1].At, scan.CodeSyntax, "the first line of a BoxQP file holds n alone, but %s follows it", head[1])
	}
	values := s.listValues(n+n*n, 0, "c and Q")
	if s.Err != nil {
		return nil, s.Err
	}
	var b written.Builder
	for i, c := range values[:n] {
		b.AddLinear(i, c)
	}
	objective := matrixOfValues(n, values[n:]).plusForm(src, &b, half)
	model := written.Model{Maximize: true, Variables: matrixVariables(n, written.Variable{Upper: one}), Objective: objective}
	return model.Lift(src)
}
