package latex

import (
	"fmt"
	"strconv"
	"strings"
	"sync"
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

// Letter returns the letter that a command such as "alpha" prints, or 0.
func Letter(command string) rune {
	for letter, name := range latexGreek {
		if strings.TrimPrefix(name, "var") == strings.TrimPrefix(command, "var") {
			return letter
		}
	}
	if command == "ell" {
		return 'l'
	}
	return 0
}

var (
	codePoint = lazy.Regexp(`\[U\+[0-9A-F]{4,6}\]`)
	accented  = lazy.Regexp(`\\(.)\{([a-zA-Z])\}`)
	unescaper = sync.OnceValue(func() *strings.Replacer {
		var pairs []string
		for r, spelling := range latexEscapes {
			pairs = append(pairs, spelling, string(r))
		}
		for r, name := range latexGreek {
			pairs = append(pairs, `\ensuremath{\`+name+"}", string(r))
		}
		for digit := range rune(10) {
			pairs = append(pairs, `\textsubscript{`+string('0'+digit)+"}", string('₀'+digit))
		}
		return strings.NewReplacer(pairs...)
	})
)

// Plain undoes the spelling that an export gives to a name.
func Plain(text string) string {
	if letter := Letter(strings.TrimPrefix(text, `\`)); letter != 0 && text[0] == '\\' {
		return string(letter)
	}
	text = accented().ReplaceAllStringFunc(text, func(match string) string {
		for mark, command := range latexAccents {
			if command == match[1:2] {
				return norm.NFC.String(match[3:4] + string(mark))
			}
		}
		return match
	})
	return codePoint().ReplaceAllStringFunc(unescaper().Replace(text), func(match string) string {
		r, _ := strconv.ParseInt(match[3:len(match)-1], 16, 32) // the pattern admits only what fits
		return string(rune(r))
	})
}
