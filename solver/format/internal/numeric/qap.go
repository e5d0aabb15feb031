package numeric

import (
	"bytes"
	"fmt"
	"math"

	"cliquelab/solver/format/internal/scan"
	"cliquelab/solver/format/internal/written"
	"cliquelab/solver/qop"
)

// qapMaxOrder bounds n, since there are n²(n-1) implied products.
const qapMaxOrder = 100

// SniffQAP reports whether text looks like a QAPLIB file.
func SniffQAP(text []byte) bool {
	l := sizedListOf(text)
	return l.n > 1 && (l.count == 2*l.n*l.n || l.count == 2*l.n*l.n+1) && !l.staircase
}

// ReadQAP reads n, A and B, for the problem: minimise the sum of A[i][j] B[p(i)][p(j)] over
// permutations p. The binary x_i_k says that p(i) = k.
func ReadQAP(src *scan.Source) (*qop.Problem, error) {
	s := newScanner(src)
	head := s.listHead()
	n := s.count(head[0], "the size n", 1, int(math.Sqrt(float64(src.Most(qapMaxOrder*qapMaxOrder)))))
	if len(head) > 3 {
		s.Failf(head[3].At, scan.CodeSyntax, "the first line of a QAPLIB file holds n, and at most two known values")
	}
	for _, w := range head[1:] {
		s.value(w)
		s.Warnf(w.At, "%s after the size was taken for a known value of the problem, and is not used", w)
	}
	values := s.listValues(2*n*n, 1, "A and B")
	if s.Err != nil {
		return nil, s.Err
	}
	if len(values) > 2*n*n {
		s.Warnf(len(bytes.TrimSpace(src.Text)), "the last number, %v, was taken for a known value of the problem, and is not used", values[2*n*n].Float)
	}
	flows, distances := matrixOfValues(n, values[:n*n]).Cells, matrixOfValues(n, values[n*n:2*n*n]).Cells
	if terms := len(flows) * len(distances); terms > src.MostTerms(scan.MaxExpansion) {
		return nil, s.Errorf(head[0].At, scan.CodeTooLarge, "the objective has %d products, above the limit of %d", terms, src.MostTerms(scan.MaxExpansion))
	}
	var b written.Builder
	for _, f := range flows {
		for _, d := range distances {
			// A product within one row or one column of x is 0 at every permutation.
			if (f.Row == f.Column) == (d.Row == d.Column) {
				b.AddProduct(f.Row*n+d.Row, f.Column*n+d.Column, f.Value.Mul(d.Value))
			}
		}
	}
	model := &written.Model{Objective: b.Polynomial()}
	for k := range n * n {
		model.Variables = append(model.Variables, written.Variable{Name: fmt.Sprintf("x_%d_%d", k/n+1, k%n+1), Upper: one, Integer: true})
	}
	for i := range n {
		model.Rows = qapChooseOne(model.Rows, fmt.Sprintf("facility_%d", i+1), n, i*n, 1)
	}
	for k := range n {
		model.Rows = qapChooseOne(model.Rows, fmt.Sprintf("location_%d", k+1), n, k, n)
	}
	return model.Lift(src)
}

// qapChooseOne says that n evenly spaced variables sum to 1, and that any two have the product 0.
// The products follow from the sum for binaries, and are stated for the sake of the relaxation.
func qapChooseOne(rows []written.Row, name string, n, first, step int) []written.Row {
	rows = append(rows, sumToOne(name, n, first, step))
	for k := range n {
		for l := k + 1; l < n; l++ {
			product := []written.Product{{I: first + k*step, J: first + l*step, Coef: one}}
			rows = append(rows, written.Row{Name: fmt.Sprintf("%s_%d_%d", name, k+1, l+1), Body: written.Polynomial{Quadratic: product}})
		}
	}
	return rows
}
