// Package decimal recovers how a number was written, and computes with it to about 32 digits.
package decimal

import (
	"math"
	"strconv"
	"strings"
)

// roundedDigits is the number of significant digits from which a number may have been cut short.
const roundedDigits = 6

// LooksRounded reports whether the finite v has so many digits that it may stand for another number,
// as 0.3333333333 does for a third.
func LooksRounded(v float64) bool {
	if math.Abs(v) < 1e5 && v == math.Trunc(v) {
		return false
	}
	// Fourteen digits leave out the noise of shifting a variable by its bound.
	mantissa, _, _ := strings.Cut(strconv.FormatFloat(math.Abs(v), 'e', 13, 64), "e")
	return len(strings.TrimRight(mantissa, "0"))-len(".") >= roundedDigits
}
