package format_test

import (
	"context"
	"errors"
	"math/big"
	"strings"
	"testing"

	"cliquelab/solver/format"
	"cliquelab/solver/internal/rational"
	"cliquelab/solver/qop"
)

// exactly spells the exact numbers of a problem: coefficients, then sides, then bounds.
func exactly(p *qop.Problem) string {
	m := p.Rational()
	var words []string
	add := func(numbers ...*big.Rat) {
		for _, n := range numbers {
			if n != nil && n.Sign() != 0 {
				words = append(words, n.RatString())
			}
		}
	}
	polynomial := func(p rational.Polynomial) {
		for _, t := range p.Quadratic {
			add(t.Coef)
		}
		for _, t := range p.Linear {
			add(t.Coef)
		}
		add(p.Constant)
	}
	polynomial(m.Objective)
	for _, row := range m.Rows {
		polynomial(row.Body)
		add(row.Lower, row.Upper)
	}
	for _, v := range m.Variables {
		add(v.Lower, v.Upper)
	}
	return strings.Join(words, " ")
}

func TestNumbersAreKeptAsWritten(t *testing.T) {
	const long, ratio = "1.00000000000000000001", "100000000000000000001/100000000000000000000"
	for _, c := range []struct{ name, problem, text, want string }{
		{"qop", "", "min x/3 + ⅔ y", "1/3 2/3"},
		{"qop", "", "min (x - 0.1)^2", "1 -1/5 1/100"},
		{"qop", "", "min 0.1 x + 0.2 x + 3^-2", "3/10 1/9"},
		{"qop", "", "min x\n3x <= 1\n7x >= 2", "1 2/7 1/3"},
		{"qop", "", "min x\nx <= " + long + "\nx <= 1.00000000000000000002", "1 " + ratio},
		{"qop", "", "min x + y + " + long + " x - x - x", "1/100000000000000000000 1"},
		{"qop", "", "min x + 1e-999999999 y + 1.0000001^1e9 * 0", "1"},
		{"lp", "", "min\n [ x^2 ] / 3 + 0.1 x + 0.2 x\nst\n c: x >= " + long + "\nend", "1/3 3/10 1 " + ratio},
		{"mps", "", "ROWS\n N o\n G c\nCOLUMNS\n x o " + long + " c 1\nRHS\n r c 0.1\nRANGES\n r c 0.2\nENDATA", ratio + " 1 1/10 3/10"},
		{"json", "", `{"n":3,"objective":[[2,2,` + long + `],[2,3,0.30000000000000004]],"constraints":[{"sense":">=","matrix":[[1,1,-1],[2,2,1]]}]}`,
			ratio + " 7500000000000001/12500000000000000 -1 -1"},
		{"json", "", `{"n":2,"objective":[[2,2,1]],"original":{"sense":"max","variables":[{"name":"a","node":2,"offset":0.1}]}}`, "-1 1/5 -1/100 1/10"},
		{"csv", "box", "1/3,0.1\n0.2,1", "1/3 3/10 1 1 1"},
		{"mtx", "box", "%%MatrixMarket matrix coordinate real general\n1 1 2\n1 1 0.1\n1 1 0.2", "3/10 1"},
		{"boxqp", "", "1\n1/7\n1/3", "1/6 1/7 1"},
		{"qap", "", "1\n0.1\n0.1", "1/100 1 1 1 1 1 1 1"},
		{"edges", "max-cut", "a b 0.1\nb c 0.2", "-1/5 -2/5 1/10 3/10 1/5 1 1 1"},
	} {
		doc, err := format.Read([]byte(c.text), format.Options{Format: c.name, Problem: c.problem})
		if err != nil {
			t.Errorf("%q: %v", c.text, err)
		} else if got := exactly(doc.Problem); got != c.want {
			t.Errorf("%q\n got %s\nwant %s", c.text, got, c.want)
		}
	}
}

// endsAfter is a context that ends once it has been polled so often.
type endsAfter struct {
	context.Context
	polls int
}

func (c *endsAfter) Err() error {
	if c.polls--; c.polls < 0 {
		return context.Canceled
	}
	return nil
}

func TestAnExactReadingCanBeCancelledAndTriedAgain(t *testing.T) {
	const terms = 3000
	for _, c := range []struct{ name, problem, text, want string }{
		{"qop", "", "min 0" + strings.Repeat(" + x/3", terms), "1000"},
		{"qop", "", "min sum(i in 1..3000) x/3", "1000"},
		{"lp", "", "min\n [ 0 x^2" + strings.Repeat(" + 1 x^2", terms) + " ] / 7\nend", "3000/7"},
		{"csv", "box", strings.Repeat(strings.Repeat("1/3,", 39)+"1/3\n", 40), "1/3 2/3"},
	} {
		doc, err := format.Read([]byte(c.text), format.Options{Format: c.name, Problem: c.problem})
		if err != nil {
			t.Fatal(err)
		}
		ctx := &endsAfter{t.Context(), 5}
		if m, err := doc.Problem.RationalWithin(ctx); m != nil || !errors.Is(err, context.Canceled) || ctx.polls != -1 {
			t.Errorf("%.30q: got %v, with %d polls left", c.text, err, ctx.polls)
		}
		if got := exactly(doc.Problem); !strings.HasPrefix(got, c.want) {
			t.Errorf("%.30q: the second try gives %.30s, want %s", c.text, got, c.want)
		}
	}
}
