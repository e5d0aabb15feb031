package exercise

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

var (
	placeholder = regexp.MustCompile(`\{\{\s*(\pL[\pL\d_]*)\s*\}\}`)
	blankLine   = regexp.MustCompile(`\n\s*\n`)
	formula     = regexp.MustCompile(`(?s)\\\$|\$\$[^$]+\$\$|\\\[.+?\\\]|\\\(.+?\\\)|\$[^$\s](?:[^$]*[^$\s])?\$`)
	// operand matches TeX that ends in a term, and multiplier TeX that ends in a sign of multiplication or division.
	operand    = regexp.MustCompile(`(?:[\d)\]}'!]|(?:^|[^\\\pL])\pL+|\\(?:alpha|beta|gamma|delta|eta|theta|lambda|mu|pi|rho|sigma|tau|phi|omega))\s*$`)
	multiplier = regexp.MustCompile(`(?:[*/·×]|\\cdot|\\times|\\div|\\pm)\s*$`)
	opening    = regexp.MustCompile(`(?:\$|\\\(|\\\[|[(\[{=<>,&]|\\(?:leq?|geq?|neq?|min|max|quad))\s*$`)
)

// CheckWording refuses a placeholder that names no parameter of the variant.
func (v Variant) CheckWording(wording string) error {
	for _, m := range placeholder.FindAllStringSubmatch(wording, -1) {
		if _, ok := v.Values[m[1]]; !ok {
			return refusal(fmt.Sprintf("The wording has %s, but the problem has no such parameter. Declare it with a line such as: param %s = 2 in 1..5", m[0], m[1]))
		}
	}
	return nil
}

// Worded puts a teacher's wording into the question, with each {{name}} replaced by that parameter's value.
func (v Variant) Worded(wording string) Variant {
	if wording == "" {
		return v
	}
	v.Asked.Wording = mapped(blankLine.Split(wording, -1), func(paragraph string) string {
		formulas := formula.FindAllStringIndex(paragraph, -1)
		text, done := "", 0
		for _, m := range placeholder.FindAllStringSubmatchIndex(paragraph, -1) {
			inTeX := slices.ContainsFunc(formulas, func(span []int) bool { return span[0] < m[0] && m[1] < span[1] })
			text, done = withValue(text+paragraph[done:m[0]], v.Values[paragraph[m[2]:m[3]]], paragraph[m[1]:], inTeX), m[1]
		}
		return text + paragraph[done:]
	})
	return v
}

// withValue appends a number as one would write it there: two signs become one, and a base, a factor or an
// exponent is bracketed where it must be. Outside TeX a hyphen may be a dash, so it stays.
func withValue(before, value, after string, inTeX bool) string {
	size, negative := strings.CutPrefix(value, "-")
	head := strings.TrimRight(before, " ")
	space := before[len(head):]
	plus, minus := strings.TrimSuffix(head, "+"), strings.TrimSuffix(strings.TrimSuffix(head, "-"), "−")
	switch {
	case inTeX && len(value) > 1 && (strings.HasSuffix(head, "^") || strings.HasSuffix(head, "_")):
		return before + "{" + value + "}"
	case strings.HasPrefix(strings.TrimLeft(after, " "), "^") && strings.ContainsAny(value, "-/"):
		return before + "(" + value + ")"
	case !negative:
	case plus != head:
		return plus + "-" + space + size
	case !inTeX:
	case minus != head && opening.MatchString(minus):
		return minus + size
	case minus != head:
		return minus + "+" + space + size
	case operand.MatchString(head) || multiplier.MatchString(head):
		return before + "(" + value + ")"
	}
	return before + value
}
