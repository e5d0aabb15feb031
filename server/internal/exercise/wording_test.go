package exercise

import "testing"

func TestValuesAreWrittenAsOneWouldByHand(t *testing.T) {
	v := Variant{Values: map[string]string{"c": "-3", "n": "12", "q": "1/3"}}
	for wording, want := range map[string]string{
		`$y^2 + {{c}} x$`:               `$y^2 - 3 x$`,
		`$y - {{c}}x + {{n}}$`:          `$y + 3x + 12$`,
		`\(-{{c}} x = -{{c}}\)`:         `\(3 x = 3\)`,
		`$x + {{c}}^2 + {{q}}^2$`:       `$x + (-3)^2 + (1/3)^2$`,
		`$2{{c}} + x \cdot {{c}}$`:      `$2(-3) + x \cdot (-3)$`,
		`$x^{{c}} y_{{n}} \le {{c}}$`:   `$x^{-3} y_{12} \le -3$`,
		`It is cold - {{c}}, or {{c}}.`: `It is cold - -3, or -3.`,
	} {
		if got := v.Worded(wording).Asked.Wording[0]; got != want {
			t.Errorf("%s becomes %s, want %s", wording, got, want)
		}
	}
}
