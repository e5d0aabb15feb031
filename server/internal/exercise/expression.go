package exercise

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"
)

// The cost of reading is bounded: at most longestNumber operations, each on numbers of at most mostBits.
const (
	longestNumber = 120
	mostBits      = 8192
	// An irrational root is taken to rootBits. What comes of it is rounded to rootDigits, and to 0
	// below 10^-rootZero, so that sqrt(2)^2 - 2 is 0.
	rootBits, rootDigits, rootZero = 256, 16, 50
)

var (
	typography = strings.NewReplacer("−", "-", "–", "-", "—", "-", "‐", "-", "‑", "-", "－", "-", "⁄", "/", "∕", "/", "÷", "/",
		"\u00a0", " ", "\u2009", " ", "\u202f", " ")
	spellings = strings.NewReplacer("**", "^", "×", "*", "·", "*", "⋅", "*", "∗", "*", `\cdot`, "*", `\times`, "*",
		`\sqrt`, "√", "sqrt", "√", `\pi`, "π", "pi", "π", `\dfrac`, `\frac`, `\tfrac`, `\frac`, `\left`, "", `\right`, "", "$", "",
		"²", "^2 ", "³", "^3 ")
	vulgar         = map[rune][2]int{'½': {1, 2}, '⅓': {1, 3}, '⅔': {2, 3}, '¼': {1, 4}, '¾': {3, 4}}
	closers        = map[rune]string{'(': ")", '[': "]", '{': "}"}
	decimalPattern = regexp.MustCompile(`^(\d*)(?:[.,](\d*))?(?:e([+-]?\d{1,3}))?`)
	groupedPattern = regexp.MustCompile(`^[1-9]\d{0,2},\d{3}$`)

	errNotANumber   = errors.New("is not a number. Write one such as -0.75, 1/3 or 2-4*sqrt(2)")
	errZeroDivision = errors.New("divides by zero")
	errTooLarge     = errors.New("is too large or too small to work out")
	errTooLong      = fmt.Errorf("is longer than %d characters", longestNumber)
	errUnclosed     = errors.New("has a bracket that is not closed")
	errNegativeRoot = errors.New("takes the root of a negative number")
	errExponent     = errors.New("has a power that is not a whole number or a half")
	errAmbiguous    = errors.New("can be read in two ways. Add brackets, or a * sign")
)

// expression reads
//
//	sum     = product {("+" | "-") product}
//	product = signed {("*" | "/") signed | power}
//	signed  = ["+" | "-"] power
//	power   = atom ["^" signed]
//	atom    = decimal | "(" sum ")" | "√" atom | "π" | "\frac" atom atom
//
// After an error it reads nothing more, and every part is worth 1.
type expression struct {
	rest string
	err  error
	// irrational says that a value is only a close fraction.
	irrational bool
}

// readNumber is the one reader of the numbers that students and teachers type.
func readNumber(text string) (typed, error) {
	if len(text) > utf8.UTFMax*longestNumber || utf8.RuneCountInString(strings.TrimSpace(text)) > longestNumber {
		return typed{}, errTooLong
	}
	e := &expression{rest: spellings.Replace(strings.ToLower(typography.Replace(text)))}
	n := e.sum()
	if e.peek() != endOfText {
		e.fail(errNotANumber)
	}
	if e.err != nil {
		return typed{}, e.err
	}
	if e.irrational {
		rounded, _ := new(big.Rat).SetString(new(big.Float).SetPrec(rootBits).SetRat(n.value).Text('e', rootDigits-1))
		if abs(rounded).Cmp(powerOfTen(-rootZero)) < 0 {
			rounded = whole(0)
		}
		if n = (typed{value: rounded}); rounded.Sign() != 0 {
			n.unit, n.digits = mul(abs(rounded), powerOfTen(1-rootDigits)), rootDigits
		}
	}
	return n, nil
}

const endOfText = -1

func (e *expression) fail(err error) typed {
	if e.err == nil {
		e.err, e.rest = err, ""
	}
	return typed{value: whole(1)}
}

func (e *expression) peek() rune {
	if e.rest = strings.TrimSpace(e.rest); e.rest == "" {
		return endOfText
	}
	r, _ := utf8.DecodeRuneInString(e.rest)
	return r
}

func (e *expression) take(token string) (found bool) {
	e.rest, found = strings.CutPrefix(strings.TrimSpace(e.rest), token)
	return found
}

func bitsOf(x *big.Rat) int { return max(x.Num().BitLen(), x.Denom().BitLen()) }

func (e *expression) bounded(x *big.Rat) typed {
	if bitsOf(x) > mostBits {
		return e.fail(errTooLarge)
	}
	return typed{value: x}
}

func (e *expression) sum() typed {
	for n := e.product(); ; {
		switch {
		case e.take("+"):
			n = e.bounded(add(n.value, e.product().value))
		case e.take("-"):
			n = e.bounded(sub(n.value, e.product().value))
		default:
			return n
		}
	}
}

func (e *expression) product() typed {
	for n, divided := e.signed(), false; ; {
		switch {
		case e.take("*"):
			n, divided = e.times(n, e.signed()), false
		case e.take("/"):
			n, divided = e.over(n, e.signed()), true
		case !strings.ContainsRune("([{√π", e.peek()):
			return n
		case divided:
			return e.fail(errAmbiguous) // as in 1/2√2
		default:
			n = e.times(n, e.power())
		}
	}
}

// times keeps the digits of a decimal that a power of ten follows, as in 3.33 × 10^-1.
func (e *expression) times(a, b typed) typed {
	n := e.bounded(mul(a.value, b.value))
	if a.unit != nil && b.tenfold {
		n.unit, n.digits = mul(a.unit, b.value), a.digits
	}
	return n
}

func (e *expression) over(a, b typed) typed {
	if b.value.Sign() == 0 {
		return e.fail(errZeroDivision)
	}
	return e.bounded(quo(a.value, b.value))
}

func (e *expression) signed() typed {
	if !e.take("-") {
		e.take("+")
		return e.power()
	}
	n := e.power()
	n.value, n.tenfold = neg(n.value), false
	return n
}

func (e *expression) power() typed {
	base := e.atom()
	if !e.take("^") {
		return base
	}
	exponent := e.signed().value
	if exponent.Denom().Cmp(big.NewInt(2)) == 0 {
		base, exponent = e.root(base), mul(exponent, whole(2))
	}
	if !exponent.IsInt() {
		return e.fail(errExponent)
	}
	count := abs(exponent).Num()
	if count.Cmp(big.NewInt(int64(mostBits/bitsOf(base.value)))) > 0 {
		return e.fail(errTooLarge)
	}
	n := typed{value: new(big.Rat).SetFrac(new(big.Int).Exp(base.value.Num(), count, nil), new(big.Int).Exp(base.value.Denom(), count, nil))}
	if exponent.Sign() < 0 {
		n = e.over(typed{value: whole(1)}, n)
	}
	n.tenfold = base.value.Cmp(whole(10)) == 0
	return n
}

// root is exact for the square of a fraction.
func (e *expression) root(n typed) typed {
	if n.value.Sign() < 0 {
		return e.fail(errNegativeRoot)
	}
	r := new(big.Rat).SetFrac(new(big.Int).Sqrt(n.value.Num()), new(big.Int).Sqrt(n.value.Denom()))
	if mul(r, r).Cmp(n.value) != 0 {
		x := new(big.Float).SetPrec(rootBits).SetRat(n.value)
		x.Sqrt(x).Rat(r)
		e.irrational = true
	}
	return e.bounded(r)
}

func (e *expression) atom() typed {
	first := e.peek()
	if closer, ok := closers[first]; ok {
		e.take(string(first))
		n := e.sum()
		if e.peek() == endOfText {
			return e.fail(errUnclosed)
		} else if !e.take(closer) {
			return e.fail(errNotANumber)
		}
		return n
	}
	if parts, ok := vulgar[first]; ok {
		e.take(string(first))
		return typed{value: ratio(parts[0], parts[1])}
	}
	switch {
	case e.take("√"):
		return e.root(e.atom())
	case e.take("π"):
		e.irrational = true
		return typed{value: decimal(math.Pi)}
	case e.take(`\frac`):
		return e.over(e.atom(), e.atom())
	}
	return e.decimal()
}

// decimal takes a point or a comma.
func (e *expression) decimal() typed {
	m := decimalPattern.FindStringSubmatch(e.rest)
	if m[1]+m[2] == "" {
		return e.fail(errNotANumber)
	}
	e.rest = e.rest[len(m[0]):]
	digits, _ := new(big.Int).SetString(m[1]+m[2], 10)
	exponent, _ := strconv.Atoi(m[3]) // 0 if absent
	unit := powerOfTen(exponent - len(m[2]))
	return typed{
		value: mul(new(big.Rat).SetInt(digits), unit), unit: unit,
		digits: len(strings.TrimLeft(m[1]+m[2], "0")), grouped: groupedPattern.MatchString(m[0]),
	}
}
