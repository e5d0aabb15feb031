package exercise

import (
	"context"
	"encoding/json"
	"math/big"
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
		{"1/3", Right, []string{"1/3", " 2 / 6 ", "0.333", "0,333", ".3333", "+0.33333333333333331", "3.33e-1", "⅓", "-1/-3", "1⁄3", "0.5/1.5"}},
		{"1/3", Unreadable, []string{"0.3", "0,33", "", "a third", "1/0", "1/3/1", "0.3.3", "1 1/3", "1⅓", "--1", ".", "1e9999", "NaN", "0x1"}},
		{"1/3", Wrong, []string{"0", "0.4", "0.334", "333/1000", "-0.333", "3", "0.332"}},
		{"-2/3", Right, []string{"−2/3", "–0,667", "-0.666", "- 2/3", "−⅔"}},
		{"-2/3", Unreadable, []string{"-0.7", "−0.66"}},
		{"5/2", Right, []string{"2.5", "2,50", "010/4"}},
		{"5/2", Wrong, []string{"2", "3", "2.49", "2.4", "2.501"}},
		{"0", Right, []string{"0", "-0", "0,0", "0/7"}},
		{"3", Wrong, []string{"2.99", "3.01"}},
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

func TestShortFormKeepsWhatWasMeant(t *testing.T) {
	for text, want := range map[string]string{"12.3": "12.3", "3,14": "3.14", "1/5": "0.2", "0.25": "1/4", "2/26": "1/13", "0.4472": "0.4472", "1e30": "1e+30", "7.0": "7"} {
		if n, err := readNumber(text); err != nil || n.String() != want {
			t.Errorf("%q is shortened to %v (%v), want %q", text, n, err, want)
		}
	}
}

func FuzzNumber(f *testing.F) {
	for _, text := range []string{"1/3", "−0,333", "1e-999", "½", "1,234", "9e999/1e-999"} {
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
