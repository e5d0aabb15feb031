package exercise

import (
	"context"
	"encoding/json"
	"errors"
	"math"
	"math/big"
	"strings"
	"testing"
)

func rat(text string) *big.Rat {
	r, ok := new(big.Rat).SetString(text)
	if !ok {
		panic("not a number: " + text)
	}
	return r
}

func TestNumbersAsPeopleTypeThem(t *testing.T) {
	for _, c := range []struct {
		value string
		want  Status
		texts []string
	}{
		{"1/3", Right, []string{"1/3", " 2 / 6 ", "0.333", "0,333", ".3333", "+0.33333333333333331", "3.33e-1", "⅓", "-1/-3", "1⁄3", "0.5/1.5", "1/3/1", "(0.333)", "3.33 × 10^-1", "3^-1", "sqrt(1/9)", `\frac{1}{3}`, "1-⅔", "√3/√27"}},
		{"1/3", Unreadable, []string{"0.3", "0,33", "", "a third", "1/0", "0.3.3", "1 1/3", "1⅓", "--1", ".", "1e9999", "NaN", "0x1"}},
		{"1/3", Wrong, []string{"0", "0.4", "0.334", "333/1000", "-0.333", "3", "0.332"}},
		{"-2/3", Right, []string{"−2/3", "–0,667", "-0.666", "- 2/3", "−⅔"}},
		{"-2/3", Unreadable, []string{"-0.7", "−0.66"}},
		{"5/2", Right, []string{"2.5", "2,50", "010/4"}},
		{"5/2", Wrong, []string{"2", "3", "2.49", "2.4", "2.501"}},
		{"0", Right, []string{"0", "-0", "0,0", "0/7", "sqrt(2)^2-2"}},
		{"3", Wrong, []string{"2.99", "3.01"}},
		{"-5", Right, []string{"-(10/2)", "[−10]/2", "-√25", "2-7", "-2^2-1", "5(1-2)", "-sqrt(5)^2"}},
		{"1234", Unreadable, []string{"1,234"}},
	} {
		v := Variant{Version: version, Worked: Solution{Answer: Answer{}}, Key: key{Numbers: map[string]numberKey{}}}
		v.askNumber(Field{Name: "x", Label: "x"}, exactly(rat(c.value), "leaf-value"))
		for _, text := range c.texts {
			if got := expect(t, v, Answer{"x": {text}}, c.want); c.want == Right && got.Short != c.value {
				t.Errorf("%q is shortened to %q, want %q", text, got.Short, c.value)
			}
		}
	}
}

func TestExpressions(t *testing.T) {
	for text, want := range map[string]float64{
		"2-4*sqrt(2)": 2 - 4*math.Sqrt2, "2 − 4√2": 2 - 4*math.Sqrt2, "(1+SQRT 5)/2": math.Phi, "2^3^2": 512, "2**-1": 0.5, "8^(3/2)": 16 * math.Sqrt2,
		"1/½": 2, "6/2*3": 9, "1-2-3": -4, "2pi": 2 * math.Pi, `$\dfrac{\sqrt{2}}{2}$`: math.Sqrt2 / 2, "3²": 9, "1,5*2": 3, "2*-3": -6,
	} {
		if n, err := readNumber(text); err != nil || math.Abs(float(n.value)-want) > 1e-14*math.Abs(want) {
			t.Errorf("%q is read as %v (%v), want %v", text, n.value, err, want)
		}
	}
	for text, want := range map[string]error{
		"9^9^9": errTooLarge, "1e999*1e999*1e999": errTooLarge, "1^(10^99)": errTooLarge, "(1+2": errUnclosed, "sqrt(-1)": errNegativeRoot, "2^(1/3)": errExponent,
		"1/2sqrt(2)": errAmbiguous, "0^-1": errZeroDivision, "1/(2-2)": errZeroDivision, "(1]": errNotANumber, "2x": errNotANumber, "1 2": errNotANumber, "2²3": errNotANumber,
		strings.Repeat("(", 1e5): errTooLong,
	} {
		if _, err := readNumber(text); !errors.Is(err, want) {
			t.Errorf("%.20q %v, want: %v", text, err, want)
		}
	}
}

func TestShortFormKeepsWhatWasMeant(t *testing.T) {
	for text, want := range map[string]string{"12.3": "12.3", "3,14": "3.14", "1/5": "0.2", "0.25": "1/4", "2/26": "1/13", "0.4472": "0.4472", "1e30": "1e+30", "7.0": "7"} {
		if n, err := readNumber(text); err != nil || n.String() != want {
			t.Errorf("%q is shortened to %v (%v), want %q", text, n, err, want)
		}
	}
}

func FuzzNumber(f *testing.F) {
	for _, text := range []string{"1/3", "−0,333", "1e-999", "½", "1,234", "9e999/1e-999", "2-4*sqrt(2)", "-(10/2)^-3", `\frac{√2}{π}`} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		n, err := readNumber(text)
		if err != nil {
			return
		}
		if n.against(n.value, floatSlack, enoughDigits) != near || n.String() == "" {
			t.Fatalf("%q is not near itself", text)
		}
		if bitsOf(n.value) > mostBits+rootBits {
			t.Fatalf("%q has %d bits", text, bitsOf(n.value))
		}
		if again, err := readNumber("0-(" + text + ")"); err == nil && neg(again.value).Cmp(n.value) != 0 {
			t.Fatalf("%q is %v, and its negative %v", text, n.value, again.value)
		}
		if plain, ok := new(big.Rat).SetString(text); ok && n.unit != nil && plain.Cmp(n.value) != 0 {
			t.Fatalf("%q is read as %v, and by math/big as %v", text, n.value, plain)
		}
	})
}

func FuzzAnswer(f *testing.F) {
	var all []Variant
	for _, kind := range Kinds() {
		for level := 1; level <= Levels; level++ {
			v, err := Generate(kind.Name, level, 1)
			if err != nil {
				f.Fatal(err)
			}
			f.Add(uint8(len(all)), encoded(f, v.Worked.Answer))
			all = append(all, v)
		}
	}
	f.Fuzz(func(t *testing.T, which uint8, data []byte) {
		var a Answer
		if json.Unmarshal(data, &a) != nil {
			return
		}
		got := Grade(context.Background(), all[int(which)%len(all)], a)
		if got.Feedback == "" || len(got.Feedback) > 600 || len(got.Short) > 600 || (got.Status == Wrong) != (got.Mistake != "") {
			t.Fatalf("the verdict is %+v", got)
		}
	})
}
