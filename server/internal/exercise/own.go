package exercise

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"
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

// readWith reads a problem with one choice of its parameters.
func readWith(text string, parameters []format.Parameter, values map[string]string) (_ *format.Document, err error) {
	// A parameter that does not vary stays as it was written.
	data, varied := []byte(text), map[string]string{}
	for _, p := range parameters {
		if count, _ := valuesOf(p); count > 1 {
			varied[p.Name] = values[p.Name]
		}
	}
	if len(varied) > 0 {
		if data, err = format.WithParameters(data, varied); err != nil {
			return nil, err
		}
	}
	return readOwn(data)
}

// SameProblem reports whether an edited text, such as one with another comment or layout, has the same
// ranges and gives the same problem for each of the old text's variants.
func SameProblem(old, edited string, variants []Variant) bool {
	if len(edited) > longestInstance {
		return false
	}
	// meaning is nil for a text that cannot be read.
	meaning := func(text string) (lines []string) {
		doc, err := readOwn([]byte(text))
		if err != nil {
			return nil
		}
		for _, p := range doc.Parameters {
			count, value := valuesOf(p)
			lines = append(lines, fmt.Sprint(p.Name, " ", count, " ", value(0), " ", value(count-1)))
		}
		slices.Sort(lines)
		for _, v := range variants {
			chosen, err := readWith(text, doc.Parameters, v.Values)
			if err != nil {
				return nil
			}
			algebra, err := ModelText(*chosen.Problem.Model())
			if err != nil {
				return nil
			}
			lines = append(lines, algebra)
		}
		return lines
	}
	before := meaning(old)
	return before != nil && slices.Equal(before, meaning(edited))
}

func ownVariant(ctx context.Context, title, text string, parameters []format.Parameter, values map[string]string) (v Variant, err error) {
	doc, err := readWith(text, parameters, values)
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
