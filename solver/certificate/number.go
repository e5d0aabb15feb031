package certificate

import (
	"fmt"
	"math/big"
	"strings"

	"cliquelab/solver/internal/lazy"
	"cliquelab/solver/internal/rational"
)

// Number is an exact rational: an integer "-3", a fraction "1/3", or a decimal "0.1" or "25e-7".
type Number string

const maxNumberLength = 20000

// The exponent has four digits at most, so that a short text cannot stand for a huge number.
var numberSyntax = lazy.Regexp(`^-?[0-9]+(/[1-9][0-9]*|(\.[0-9]+)?([eE][-+]?[0-9]{1,4})?)$`)

// Rat returns the rational that n means.
func (n Number) Rat() (*big.Rat, error) {
	if len(n) > maxNumberLength {
		return nil, fmt.Errorf("a number has more than %d characters", maxNumberLength)
	}
	if numberSyntax().MatchString(string(n)) {
		// SetString would read the numerator of 010/3 as octal.
		top, bottom, fraction := strings.Cut(string(n), "/")
		if r, ok := new(big.Rat).SetString(top); ok {
			if fraction {
				d, _ := new(big.Int).SetString(bottom, 10)
				r.SetFrac(r.Num(), d)
			}
			return r, nil
		}
	}
	return nil, fmt.Errorf("%.40q is not an integer, a fraction, or a decimal with an exponent of up to four digits", string(n))
}

// Exact returns the rational that a finite coefficient of a problem means: the shortest decimal
// that rounds to it. So 0.1 is one tenth.
func Exact(v float64) *big.Rat { return rational.Decimal(v) }
