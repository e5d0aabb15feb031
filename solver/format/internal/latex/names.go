package latex

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"cliquelab/solver/format/internal/scan"
	"cliquelab/solver/internal/lazy"
)

// latexIndexed is a letter with a number after it, which is set as a subscript.
var latexIndexed = lazy.Regexp(`^(\pL)([0-9]*)$`)

// latexGreek holds the Greek letters that do not look like Latin ones.
var latexGreek = map[rune]string{
	'α': "alpha", 'β': "beta", 'γ': "gamma", 'δ': "delta", 'ε': "varepsilon", 'ζ': "zeta", 'η': "eta", 'θ': "theta",
	'ι': "iota", 'κ': "kappa", 'λ': "lambda", 'μ': "mu", 'ν': "nu", 'ξ': "xi", 'π': "pi", 'ρ': "rho", 'σ': "sigma",
	'τ': "tau", 'υ': "upsilon", 'φ': "varphi", 'χ': "chi", 'ψ': "psi", 'ω': "omega", 'Γ': "Gamma", 'Δ': "Delta",
	'Θ': "Theta", 'Λ': "Lambda", 'Ξ': "Xi", 'Π': "Pi", 'Σ': "Sigma", 'Φ': "Phi", 'Ψ': "Psi", 'Ω': "Omega",
}

// latexEscapes holds what TeX would obey, or would print as another sign in its default font.
var latexEscapes = map[rune]string{
	'\\': `\textbackslash{}`, '{': `\{`, '}': `\}`, '$': `\$`, '&': `\&`, '#': `\#`, '%': `\%`, '_': `\_`,
	'^': `\textasciicircum{}`, '~': `\textasciitilde{}`, '<': `\textless{}`, '>': `\textgreater{}`, '|': `\textbar{}`,
	'"': `\texttt{"}`, '`': `\textasciigrave{}`, '-': `{-}`, 'ß': `\ss{}`, 'ø': `\o{}`, 'Ø': `\O{}`, 'æ': `\ae{}`,
	'ł': `\l{}`, '−': `\ensuremath{-}`, '≤': `\ensuremath{\le}`, '≥': `\ensuremath{\ge}`,
}

// latexAccents maps combining marks to their commands.
var latexAccents = map[rune]string{
	0x300: "`", 0x301: "'", 0x302: "^", 0x303: "~", 0x304: "=", 0x306: "u", 0x307: ".", 0x308: `"`, 0x30A: "r",
	0x30B: "H", 0x30C: "v", 0x327: "c",
}

// latexName spells a variable in math mode, as one atom that can take an exponent.
func latexName(name string) string {
	if parts := latexIndexed().FindStringSubmatch(name); parts != nil {
		letter, _ := utf8.DecodeRuneInString(name)
		base, index := parts[1], ""
		if parts[2] != "" {
			index = "_{" + parts[2] + "}"
		}
		if greek, ok := latexGreek[letter]; ok {
			return `{\` + greek + "}" + index
		}
		if letter < utf8.RuneSelf {
			return base + index
		}
	}
	// A name such as "2" or "1−x" must not pass for arithmetic.
	if scan.IsDigit(name[0]) || strings.ContainsAny(name, " +-−*/=,") {
		return `\langle\textit{` + latexText(name) + `}\rangle`
	}
	return `\textit{` + latexText(name) + "}"
}

// latexText spells any text in ASCII for text mode. What the standard fonts lack is shown by its
// code point, so that the file compiles with any engine.
func latexText(text string) string {
	var b strings.Builder
	for _, r := range norm.NFC.String(text) {
		parts := []rune(norm.NFD.String(string(r)))
		switch {
		case latexEscapes[r] != "":
			b.WriteString(latexEscapes[r])
		case ' ' <= r && r <= '~':
			b.WriteRune(r)
		case latexGreek[r] != "":
			fmt.Fprintf(&b, `\ensuremath{\%s}`, latexGreek[r])
		case '₀' <= r && r <= '₉':
			fmt.Fprintf(&b, `\textsubscript{%d}`, r-'₀')
		case len(parts) == 2 && parts[0] < utf8.RuneSelf && scan.IsLetter(byte(parts[0])) && latexAccents[parts[1]] != "":
			fmt.Fprintf(&b, `\%s{%c}`, latexAccents[parts[1]], parts[0])
		default:
			fmt.Fprintf(&b, "[%U]", r)
		}
	}
	return b.String()
}
