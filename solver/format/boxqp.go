package format

import "cliquelab/solver/qop"

func sniffBoxQP(text []byte) bool {
	l := numericListOf(text)
	return len(l.head) == 1 && l.count == l.n+l.n*l.n && !l.staircase
}

// readBoxQP reads n, c and Q, for the problem: maximise x'Qx/2 + c'x over 0 <= x <= 1.
func readBoxQP(src *source) (*qop.Problem, error) {
	s := newNumericScanner(src)
	head := s.listHead()
	n := s.count(head[0], "the size n", 1, src.mostOrder())
	if len(head) > 1 {
		s.failf(head[1].at, CodeSyntax, "the first line of a BoxQP file holds n alone, but %s follows it", quote(head[1].text))
	}
	values := s.listValues(n+n*n, "c and Q")
	if s.err != nil {
		return nil, s.err
	}
	var b qop.Builder
	for i, c := range values[:n] {
		b.AddLinear(i, c)
	}
	q := matrixOfValues(n, values[n:])
	for _, c := range q.cells {
		b.AddProduct(c.row, c.column, c.value/2)
	}
	q.warnAsymmetry(src)
	return liftModel(&qop.Model{Maximize: true, Variables: matrixVariables(n, qop.Variable{Upper: 1}), Objective: b.Polynomial()})
}
