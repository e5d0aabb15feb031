package templates

import (
	"html"
	"regexp"
	"strings"
	"unicode"

	"github.com/a-h/templ"
)

// literal is text of the page's own. Other packages cannot name it, and a string variable does not
// convert to it unasked, so no user's text becomes markup.
type literal string

var (
	inlineMath = regexp.MustCompile(`\$([^$]+)\$([.,:]?)`)
	mathToken  = regexp.MustCompile(`"[^"]*"|[A-Za-z]+|[0-9]+(?:\.[0-9]+)?|\S`)
)

// prose is HTML in which each $formula$ becomes MathML.
func prose(text literal) templ.Component {
	return templ.Raw(inlineMath.ReplaceAllStringFunc(string(text), func(source string) string {
		parts := inlineMath.FindStringSubmatch(source)
		// The span keeps a formula and its punctuation on one line.
		return `<span class="inline-math"><math>` + mathML(parts[1]) + "</math>" + parts[2] + "</span>"
	}))
}

// display sets formulas on a line of their own, which may break between them.
func display(formulas ...literal) templ.Component {
	var parts strings.Builder
	for _, formula := range formulas {
		parts.WriteString(`<math displaystyle="true">` + mathML(string(formula)) + "</math>")
	}
	return templ.Raw(`<div class="display-math">` + parts.String() + "</div>")
}

// mathML reads names, numbers, operators, "text" and {groups}, with _ and ^ for scripts, √ for a
// root and ÷ for a stacked fraction.
func mathML(source string) string {
	tokens := mathTokens(mathToken.FindAllString(source, -1))
	return tokens.row()
}

type mathTokens []string

func (t *mathTokens) skip(token string) bool {
	if len(*t) == 0 || (*t)[0] != token {
		return false
	}
	*t = (*t)[1:]
	return true
}

func (t *mathTokens) row() string {
	var row strings.Builder
	for len(*t) > 0 && !t.skip("}") {
		row.WriteString(t.term())
	}
	return "<mrow>" + row.String() + "</mrow>"
}

func (t *mathTokens) term() string {
	base := t.atom()
	switch {
	case t.skip("÷"):
		return "<mfrac>" + base + t.atom() + "</mfrac>"
	case t.skip("^"):
		return "<msup>" + base + t.atom() + "</msup>"
	case t.skip("_"):
		below := t.atom()
		if t.skip("^") {
			return "<msubsup>" + base + below + t.atom() + "</msubsup>"
		}
		return "<msub>" + base + below + "</msub>"
	}
	return base
}

func (t *mathTokens) atom() string {
	token := (*t)[0]
	*t = (*t)[1:]
	switch first := []rune(token)[0]; {
	case token == "{":
		return t.row()
	case token == "√":
		return "<msqrt>" + t.atom() + "</msqrt>"
	case token == ".":
		return "<mtext>.</mtext>"
	case first == '"':
		return "<mtext>" + html.EscapeString(strings.ReplaceAll(strings.Trim(token, `"`), " ", "\u00a0")) + "</mtext>"
	case unicode.IsDigit(first):
		return "<mn>" + token + "</mn>"
	case unicode.IsLetter(first) || token == "∞":
		return "<mi>" + token + "</mi>"
	}
	return `<mo stretchy="false">` + html.EscapeString(token) + "</mo>"
}
