package exercise

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"regexp"
	"slices"
	"strings"
	"time"

	"cliquelab/solver/format"
	"cliquelab/solver/pause"
)

const (
	// MostVariants bounds the choices of parameters that are solved for one question.
	MostVariants = 24
	// ownTime bounds all of those solves together.
	ownTime = 30 * time.Second
	// mostValues bounds the values of one parameter.
	mostValues = 1_000_000
	// ownVariables is more than fit into longestInstance.
	ownVariables = 20_000
)

// Own solves a teacher's problem in the algebra form, for up to most choices of the parameters that
// have a range. A choice whose value the solver does not prove is an error that names it.
func Own(ctx context.Context, title, text string, most int, seed uint64) ([]Variant, error) {
	if len(text) > longestInstance {
		return nil, tooLong(text)
	}
	doc, err := readOwn([]byte(text))
	if err != nil {
		return nil, err
	}
	solving, cancel := pause.WithTimeout(ctx, ownTime)
	defer cancel()
	var variants []Variant
	for _, choice := range choices(doc.Parameters, most, newRandom(seed, InstanceKind)) {
		v, err := ownVariant(solving, title, text, doc.Parameters, choice)
		switch {
		case err == nil:
			variants = append(variants, v)
		case solving.Err() != nil && ctx.Err() == nil:
			return nil, refusal(fmt.Sprintf("Solving its variants takes more than %v. Use a smaller problem, or fewer values.", ownTime))
		case len(choice) > 0:
			return nil, refusal("With " + listOf(mapped(doc.Parameters, func(p format.Parameter) string { return p.Name + " = " + choice[p.Name] })) + ": " + err.Error())
		default:
			return nil, err
		}
	}
	// All students are asked the same parts, so the verdict goes if one variant lacks it.
	if slices.ContainsFunc(variants, func(v Variant) bool { return len(v.Asked.Fields) < 3 }) {
		for i, v := range variants {
			v.Asked.Fields = v.Asked.Fields[:2]
			delete(v.Worked.Answer, "verdict")
			variants[i] = v.sealed()
		}
	}
	return variants, nil
}

func readOwn(text []byte) (*format.Document, error) {
	return format.Read(text, format.Options{Filename: "exercise.qop", MaxVariables: ownVariables})
}

func ownVariant(ctx context.Context, title, text string, parameters []format.Parameter, values map[string]string) (v Variant, err error) {
	// A parameter that does not vary stays as it was written.
	data, varied := []byte(text), map[string]string{}
	for _, p := range parameters {
		if count, _ := valuesOf(p); count > 1 {
			varied[p.Name] = values[p.Name]
		}
	}
	if len(varied) > 0 {
		if data, err = format.WithParameters(data, varied); err != nil {
			return v, err
		}
	}
	doc, err := readOwn(data)
	if err != nil {
		return v, err
	}
	v, err = FromInstance(ctx, title, doc.Problem)
	v.Values = values
	return v, err
}

// valuesOf returns how many values a parameter takes, and the i-th. A range without a step is cut
// at a round one, into 4 to 10 steps.
func valuesOf(p format.Parameter) (count int, value func(i int) *big.Rat) {
	if p.Min == nil || p.Max == nil || *p.Max <= *p.Min || math.IsInf(*p.Max-*p.Min, 0) {
		return 1, func(int) *big.Rat { return decimal(p.Value) }
	}
	low := decimal(*p.Min)
	width, step := sub(decimal(*p.Max), low), whole(1)
	if p.Step != nil && *p.Step > 0 {
		step = decimal(*p.Step)
	} else if !p.Integer {
		unit := powerOfTen(int(math.Floor(math.Log10(float(width)))) - 1)
		for _, factor := range []int{1, 2, 5, 10} {
			if step = mul(unit, whole(factor)); width.Cmp(mul(step, whole(10))) <= 0 {
				break
			}
		}
	}
	if step.Cmp(width) > 0 {
		low = decimal(p.Value)
	}
	return 1 + int(min(float(quo(width, step)), mostValues)), func(i int) *big.Rat { return add(low, mul(step, whole(i))) }
}

// choices returns distinct settings of the parameters in a random order: all of them, or else most.
func choices(parameters []format.Parameter, most int, r *random) (all []map[string]string) {
	total := 1
	for _, p := range parameters {
		count, _ := valuesOf(p)
		total = min(total*min(count, most), most)
	}
	for seen := map[string]bool{}; len(all) < total; {
		choice := map[string]string{}
		for _, p := range parameters {
			count, value := valuesOf(p)
			choice[p.Name] = plainly(value(r.between(0, count-1)))
		}
		if name := fmt.Sprint(choice); !seen[name] {
			seen[name], all = true, append(all, choice)
		}
	}
	return all
}

// plainly writes a number in full as a decimal, or as a short fraction if it is the float nearest to one.
func plainly(x *big.Rat) string {
	places, _ := x.FloatPrec()
	if fraction, _ := (typed{value: x}).simplest(); places > enoughDigits && float(fraction) == float(x) {
		return fraction.RatString()
	}
	return x.FloatString(places)
}

var (
	placeholder = regexp.MustCompile(`\{\{\s*(\pL[\pL\d_]*)\s*\}\}`)
	blankLine   = regexp.MustCompile(`\n\s*\n`)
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
	if wording != "" {
		v.Asked.Wording = blankLine.Split(placeholder.ReplaceAllStringFunc(wording, func(m string) string {
			return v.Values[strings.Trim(m, "{} \t\r\n")]
		}), -1)
	}
	return v
}
