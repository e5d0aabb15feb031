package completion

import (
	"context"
	"errors"
	"math"
	"math/big"
	"regexp"
	"slices"
	"strings"
	"sync"

	"gonum.org/v1/gonum/mat"
)

const (
	longestNumber = 80
	// largestEntry keeps every product of two entries, or of their inverses, a floating-point number.
	largestEntry = 1e100
)

var (
	decimal  = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,3})?$`) })
	spelling = strings.NewReplacer(",", ".", "−", "-", "–", "-", "⁄", "/", "½", " 1/2", "¼", " 1/4", "¾", " 3/4")
)

// parseNumber reads a decimal, with a point or a comma, or a fraction of two.
func parseNumber(text string) (*big.Rat, error) {
	if len(text) > longestNumber {
		return nil, errors.New("is too long")
	}
	above, below, isFraction := strings.Cut(spelling.Replace(text), "/")
	if !isFraction {
		below = "1"
	}
	var parts [2]big.Rat
	for i, part := range []string{above, below} {
		if part = strings.TrimSpace(part); !decimal().MatchString(part) {
			return nil, errors.New("is not a number such as 2, 0.5, 0,5 or 1/3")
		}
		parts[i].SetString(part)
	}
	if parts[1].Sign() == 0 {
		return nil, errors.New("divides by zero")
	}
	value := quo(&parts[0], &parts[1])
	if size := math.Abs(toFloat(value)); value.Sign() != 0 && (size > largestEntry || size < 1/largestEntry) {
		return nil, errors.New("is out of range: an entry is 0, or between 1e-100 and 1e100 in size")
	}
	return value, nil
}

// Rationals are shared freely, so none is changed once it is made.
var zero, one = new(big.Rat), big.NewRat(1, 1)

func add(a, b *big.Rat) *big.Rat { return new(big.Rat).Add(a, b) }
func sub(a, b *big.Rat) *big.Rat { return new(big.Rat).Sub(a, b) }
func mul(a, b *big.Rat) *big.Rat { return new(big.Rat).Mul(a, b) }
func quo(a, b *big.Rat) *big.Rat { return new(big.Rat).Quo(a, b) }

func toFloat(a *big.Rat) float64 {
	value, _ := a.Float64()
	return value
}

// rounded returns v to a number of decimal places, 18 at most, for |v| of moderate size.
func rounded(v float64, places int) *big.Rat {
	unit := math.Pow10(places)
	return quo(new(big.Rat).SetFloat64(math.Round(v*unit)), new(big.Rat).SetFloat64(unit))
}

func fractions(values []*big.Rat) []string {
	texts := make([]string, len(values))
	for i, v := range values {
		texts[i] = v.RatString()
	}
	return texts
}

// rational is a symmetric matrix. In a partial one, nil marks what is not specified.
type rational [][]*big.Rat

func newRational(n int, at func(i, j int) *big.Rat) rational {
	a := make(rational, n)
	for i := range a {
		a[i] = make([]*big.Rat, n)
		for j := 0; j <= i; j++ {
			a[i][j] = at(i, j)
			a[j][i] = a[i][j]
		}
	}
	return a
}

func (a rational) at(i, j int) *big.Rat { return a[i][j] }

func (a rational) floats() *mat.SymDense {
	return newSymmetric(len(a), func(i, j int) float64 { return toFloat(a[i][j]) })
}

// inner returns the sum of a[i][j] b[i][j] over the entries that a specifies.
func (a rational) inner(b rational) *big.Rat {
	total := zero
	for i, row := range a {
		for j, v := range row {
			if v != nil {
				total = add(total, mul(v, b[i][j]))
			}
		}
	}
	return total
}

// eliminate decides whether a is PSD. If so it returns U of a = LU, in the upper triangle; if not,
// a vector v with v'av < 0.
func (a rational) eliminate(ctx context.Context) (u rational, witness []*big.Rat, err error) {
	n := len(a)
	u = newRational(n, a.at)
	for k, row := range u {
		pivot := row[k]
		witness = slices.Repeat([]*big.Rat{zero}, n)
		if pivot.Sign() < 0 {
			witness[k] = one
			return nil, u.substitute(witness, k), nil
		}
		for i := k + 1; i < n; i++ {
			if row[i].Sign() == 0 {
				continue
			}
			if pivot.Sign() == 0 {
				// The form at (s, 1) is 2 s u[k][i] + u[i][i], and this s makes it -1.
				witness[k], witness[i] = quo(add(u[i][i], one), mul(big.NewRat(-2, 1), row[i])), one
				return nil, u.substitute(witness, k), nil
			}
			ratio := quo(row[i], pivot)
			for j := i; j < n; j++ {
				if err := ctx.Err(); err != nil {
					return nil, nil, err
				}
				u[i][j] = sub(u[i][j], mul(ratio, row[j]))
			}
		}
	}
	return u, nil, nil
}

// substitute sets v[i], for i below k, so that row i of the triangle times v is 0. It leaves v[i]
// alone where the row has nothing beside its pivot.
func (a rational) substitute(v []*big.Rat, k int) []*big.Rat {
	for i := k - 1; i >= 0; i-- {
		rest := zero
		for j := i + 1; j < len(a); j++ {
			rest = sub(rest, mul(a[i][j], v[j]))
		}
		if rest.Sign() != 0 {
			v[i] = quo(rest, a[i][i])
		}
	}
	return v
}

// pivots is the rank of the matrix whose triangle this is.
func (a rational) pivots() (count int) {
	for i, row := range a {
		count += row[i].Sign()
	}
	return count
}

// integers clears the denominators of a vector.
func integers(v []*big.Rat) []*big.Rat {
	for i := range v {
		factor := new(big.Rat).SetInt(v[i].Denom())
		for j := range v {
			v[j] = mul(v[j], factor)
		}
	}
	return v
}
