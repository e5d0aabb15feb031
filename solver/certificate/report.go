package certificate

import (
	"fmt"
	"math/big"
	"strconv"
	"strings"
)

// Report is what a certificate proves about the optimal value of the QOP, in the user's sense.
type Report struct {
	// Infeasible says that no point is feasible. The ends are then nil.
	Infeasible bool `json:"infeasible"`
	// Lower and Upper are the proved ends. One that is not proved is nil.
	Lower *End `json:"lower"`
	Upper *End `json:"upper"`
	// Point is nil if the certificate has none.
	Point *PointReport `json:"point"`
	// Lifted says that the proof is about the matrix form that was computed, in floating point,
	// from the user's model. It is false in version 2.
	Lifted bool `json:"lifted"`
	// Unbounded says that feasible points improve without limit. The ends are then nil.
	Unbounded bool `json:"unbounded"`
	// Relaxed says that the bound, or infeasibility, is proved for the DNN relaxation too. The DNN, CPP
	// and QOP values then all lie between the ends. Version 1 never says so.
	Relaxed bool `json:"relaxed"`
	// Gap says that the DNN value differs from the optimal value.
	Gap bool `json:"gap"`
	// Matrix is the value of the certificate's DNN matrix, if it has one.
	Matrix *End `json:"matrix,omitempty"`
}

// End is one end of the proved interval.
type End struct {
	Exact *big.Rat `json:"exact"`
	// Decimal has 15 significant digits at most, and is rounded outward.
	Decimal string `json:"decimal"`
}

// PointReport judges the certificate's point.
type PointReport struct {
	// Feasible says that every constraint holds exactly. Only then does the point prove an end.
	Feasible bool `json:"feasible"`
	// Boxed says that the feasible point is not given, but proved to lie in a small box.
	Boxed bool `json:"boxed,omitempty"`
	// Objective is the point's value, rounded toward the worse side.
	Objective End `json:"objective"`
	// Residual is the largest violation, relative as in [qop.Checked], and Worst names its place.
	Residual float64 `json:"residual"`
	Worst    string  `json:"worst,omitempty"`
}

// Width returns (upper - lower) / max(1, |lower|, |upper|), and false if an end is missing.
func (r *Report) Width() (float64, bool) {
	if r.Lower == nil || r.Upper == nil {
		return 0, false
	}
	size := big.NewRat(1, 1)
	for _, end := range []*End{r.Lower, r.Upper} {
		if a := new(big.Rat).Abs(end.Exact); a.Cmp(size) > 0 {
			size = a
		}
	}
	width := new(big.Rat).Sub(r.Upper.Exact, r.Lower.Exact)
	w, _ := width.Quo(width, size).Float64()
	return w, true
}

// newEnd turns a bound on the minimum into the user's sense; up says that it is an upper bound.
func newEnd(v *big.Rat, up, maximize bool) *End {
	if maximize {
		v, up = new(big.Rat).Neg(v), !up
	}
	return &End{Exact: v, Decimal: decimal(v, up)}
}

// decimal rounds v up or down to 15 significant digits.
func decimal(v *big.Rat, up bool) string {
	const digits = 15
	if v.Sign() == 0 {
		return "0"
	}
	// |v| 10^shift has more than 15 digits before the point, so two roundings in one direction do.
	top, bottom := new(big.Int).Abs(v.Num()), new(big.Int).Set(v.Denom())
	shift := digits + 1 - len(top.String()) + len(bottom.String())
	if shift > 0 {
		top.Mul(top, powerOfTen(shift))
	} else {
		bottom.Mul(bottom, powerOfTen(-shift))
	}
	excess := len(new(big.Int).Quo(top, bottom).String()) - digits
	whole, rest := top.QuoRem(top, bottom.Mul(bottom, powerOfTen(excess)), new(big.Int))
	if rest.Sign() != 0 && up == (v.Sign() > 0) {
		whole.Add(whole, big.NewInt(1))
	}
	text := whole.String()
	exponent := len(text) - 1 + excess - shift
	text = strings.TrimRight(text, "0")
	text = strings.TrimSuffix(text[:1]+"."+text[1:], ".") + fmt.Sprintf("e%+d", exponent)
	if -5 < exponent && exponent < digits {
		// Fifteen digits survive a float64.
		f, _ := strconv.ParseFloat(text, 64)
		text = strconv.FormatFloat(f, 'f', -1, 64)
	}
	if v.Sign() < 0 {
		return "-" + text
	}
	return text
}

func powerOfTen(n int) *big.Int { return new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(n)), nil) }
