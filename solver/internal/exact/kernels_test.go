package exact

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"
)

func drawVector(r *rand.Rand, n int) Vector {
	var terms []Term
	for range n {
		terms = append(terms, Term{r.IntN(n), big.NewRat(int64(r.IntN(7)-3), 1)})
	}
	return NewVector(terms...)
}

// Either answer of Feasible proves itself.
func TestFeasibleGivesAPointOrARefutation(t *testing.T) {
	r, count := rand.New(rand.NewPCG(1, 2)), map[bool]int{}
	for range 1000 {
		rows := make([]Constraint, 1+r.IntN(9))
		for k := range rows {
			rows[k] = Constraint{big.NewRat(int64(r.IntN(7)-3), 1), drawVector(r, 4), r.IntN(5) == 0}
		}
		x, refutation, ok := Feasible(t.Context(), rows, nil)
		count[ok]++
		var sum Constraint
		for k, row := range rows {
			if s := Sign(Add(row.Constant, row.Terms.Dot(x.At))); ok && (s < 0 || s > 0 && row.Equality) {
				t.Fatalf("%v breaks row %d of %v", x, k, rows)
			}
			w := refutation.At(k)
			if Sign(w) < 0 && !row.Equality {
				t.Fatalf("%v has a negative weight on an inequality of %v", refutation, rows)
			}
			sum = Constraint{Constant: Add(sum.Constant, Mul(w, row.Constant)), Terms: sum.Terms.Plus(w, row.Terms)}
		}
		if !ok && (len(sum.Terms) > 0 || Sign(sum.Constant) >= 0) {
			t.Fatalf("%v does not refute %v", refutation, rows)
		}
	}
	if min(count[true], count[false]) < 200 {
		t.Errorf("too few of one kind: %v", count)
	}
}

func TestEchelonHasTheRankOfTheSVD(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for range 200 {
		var e Echelon
		dense := mat.NewDense(4, 4, nil)
		for i := range 4 {
			row := drawVector(r, 4)
			if e.Include(row, func(t Term) int { return Exponent(t.Value) }); len(e.Reduce(row)) > 0 {
				t.Fatalf("%v is not in the span once it is included", row)
			}
			for _, term := range row {
				dense.Set(i, term.Index, Float(term.Value))
			}
		}
		var svd mat.SVD
		if svd.Factorize(dense, mat.SVDNone); svd.Rank(1e-9) != len(e.Rows) {
			t.Fatalf("the rank of %v is not %d", mat.Formatted(dense), len(e.Rows))
		}
	}
}

func TestComplement(t *testing.T) {
	for _, c := range []struct {
		triangle [3]int64
		want     string
	}{{[3]int64{1, 2, 3}, "-1/3"}, {[3]int64{5, 0, 0}, "5"}, {[3]int64{5, 1, 0}, ""}, {[3]int64{5, 0, -1}, ""}} {
		var triangle []*big.Rat
		for _, v := range c.triangle {
			triangle = append(triangle, big.NewRat(v, 1))
		}
		if e, ok := Complement(t.Context(), triangle, 2, true); ok != (c.want != "") || ok && e.RatString() != c.want {
			t.Errorf("%v: got %v, %v", c.triangle, e, ok)
		}
	}
}
