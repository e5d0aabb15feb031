// Package number parses and prints the numbers of every format, and computes with them both in
// floating point and exactly as they were written.
package number

import (
	"errors"
	"math"
	"strconv"
	"strings"
)

// Length measures an unsigned decimal number. An "e" is part of it only before digits, so
// "2e" and "2ex" are products.
func Length(text string) int {
	digits := func(at int) int {
		_, end := DigitsAt(text, at, 0)
		return end
	}
	end := digits(0)
	if end < len(text) && text[end] == '.' && (end > 0 || digits(1) > 1) {
		end = digits(end + 1)
	}
	if end == 0 || end == len(text) || text[end]|0x20 != 'e' {
		return end
	}
	exponent := end + 1
	if exponent < len(text) && (text[exponent] == '+' || text[exponent] == '-') {
		exponent++
	}
	if last := digits(exponent); last > exponent {
		return last
	}
	return end
}

// Parse reads a signed decimal, also with typographic signs, full-width digits or the exponent
// letter of Fortran. One that is too large is infinite.
func Parse(text string) (float64, bool) {
	if v, size := Short(text); size > 0 && size == len(text) {
		return v, true
	}
	text = strings.Map(plain, text)
	digits := strings.TrimLeft(text, "+-")
	if digits == "" || Length(digits) != len(digits) {
		return 0, false
	}
	v, err := strconv.ParseFloat(text, 64)
	return v, err == nil || errors.Is(err, strconv.ErrRange)
}

// Short reads a leading decimal of up to 14 digits, and has size 0 if there is none. Both its
// digits and the power of ten are exact in a float64, so their quotient is correctly rounded.
// Twice such a number, as an entry off the diagonal counts, is still its own shortest decimal.
func Short[T string | []byte](text T) (value float64, size int) {
	start := 0
	if len(text) > 0 && text[0] == '-' {
		start = 1
	}
	digits, point := DigitsAt(text, start, 0)
	value, size = float64(digits), point
	places := 0
	if point < len(text) && text[point] == '.' {
		digits, size = DigitsAt(text, point+1, digits)
		places = size - point - 1
		value = float64(digits) / math.Pow10(places)
	}
	if point == start || point-start+places >= safeDigits {
		return 0, 0
	}
	if start > 0 {
		value = -value
	}
	return value, size
}

// DigitsAt appends the digits from the offset at on to value.
func DigitsAt[T string | []byte](text T, at int, value int64) (_ int64, end int) {
	for ; at < len(text) && text[at]-'0' <= 9; at++ {
		value = 10*value + int64(text[at]-'0')
	}
	return value, at
}

func plain(r rune) rune {
	switch {
	case r <= '9':
	case r == 'd' || r == 'D':
		return 'e'
	case r >= '＋' && r <= '９':
		return r - '０' + '0'
	case strings.ContainsRune("−–—‐‑‒", r):
		return '-'
	}
	return r
}

// Written is the decimal text, of which [Parse] gave v. Without exact it only notes whether the
// shortest decimal of v is that same number.
func Written(text string, v float64, exact *Exact) Number {
	const smallestNormal = 0x1p-1022
	switch {
	case math.IsInf(v, 0):
		return Of(v)
	case exact != nil:
		return Number{v, exact.parse(strings.Map(plain, text))}
	case len(text) <= safeDigits && math.Abs(v) >= smallestNormal:
		return Of(v)
	}
	digits := significant(strings.Map(plain, text))
	if digits == "" || len(digits) <= safeDigits && math.Abs(v) >= smallestNormal || digits == significant(strconv.FormatFloat(v, 'e', -1, 64)) {
		return Of(v)
	}
	return Number{v, untracked}
}

// significant returns the digits of a decimal from the first to the last that is not 0.
func significant(text string) string {
	if at := strings.IndexAny(text, "eE"); at >= 0 {
		text = text[:at]
	}
	return strings.Replace(strings.Trim(text, "+-0."), ".", "", 1)
}

// parse looks at the exponent first, so that 1e-999999999 costs nothing.
func (e *Exact) parse(text string) *value {
	r := e.newValue()
	if significant(text) == "" {
		return r
	}
	size := len(text)
	if at := strings.IndexAny(text, "eE"); at >= 0 {
		exponent, _ := strconv.ParseInt(text[at+1:], 10, 24) // out of range, it is the nearest that fits
		size += int(max(exponent, -exponent))
	}
	if size <= maxDigits {
		if _, ok := r.SetString(text); ok {
			return r
		}
	}
	return untracked
}

// Format gives the shortest digits that read back as v.
func Format(v float64) string {
	if size := math.Abs(v); size == 0 || 1e-5 <= size && size < 1e15 {
		return strconv.FormatFloat(v+0, 'f', -1, 64)
	}
	return strconv.FormatFloat(v, 'g', -1, 64)
}
