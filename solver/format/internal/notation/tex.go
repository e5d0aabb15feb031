package notation

import (
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"cliquelab/solver/format/internal/latex"
	"cliquelab/solver/format/internal/scan"
	"cliquelab/solver/internal/lazy"
)

// texState is what the lexer knows of a text that holds TeX.
type texState struct {
	// tex is set for such a text, delimited if it marks its formulas, and exported if this program wrote it.
	tex, delimited, exported bool
	sigmaDefined             bool
	// environments lists those that are open, and formulas as "$".
	environments []string
	title        string
}

var (
	// A lone "$" marks no formula: it is a slip in a plain text, and is refused where it stands.
	texMark      = lazy.Regexp(`(?m)^[^#"\n]*(\\[a-zA-Z[(]|\\\\|\$[^$]*\$)`)
	texDelimiter = lazy.Regexp(`\$|\\[[(]|\\begin\{(equation|align|gather|multline|eqnarray|displaymath|array|split)`)
	texSentence  = lazy.Regexp(`^[^=<>≤≥^_{}+*]*(\pL{3}|\pL\pL \pL\pL)[^=<>≤≥^_{}+*]*$`)
	texCommand   = lazy.Regexp(`^\\([a-zA-Z]+\*?|\\\*?(\[-?[\d.]+ *[a-z]{2}\])?|(?s:.))`)
	// texProse is what is kept of the words around and between formulas.
	texProse = lazy.Regexp(`(?i)\b(subject to|such that|s\.t\.|where|with|given|let|for (all|each|every|any)|for|and|(min|max)imi[sz]e|binary|integer|free|nonnegative)(\b|\s|$)`)

	texSigns = scan.WordTable(map[string]string{
		"<=": "le leq leqslant leqq", ">=": "ge geq geqslant geqq", "<": "lt", ">": "gt", "≠": "ne neq", ":=": "coloneqq triangleq",
		"·": "cdot ast bullet", "×": "times", "/": "div", "⊙": "odot circ", "…": "dots ldots cdots dotsc dotsb", "∑": "sum", "∏": "prod",
		"∀": "forall", "∈": "in", "∉": "notin", "∞": "infty", "∪": "cup", "∩": "cap", "∖": "setminus", "∧": "land wedge", "∨": "lor vee",
		"‖": "| Vert lVert rVert", "|": "vert lvert rvert mid", "⟨": "langle", "⟩": "rangle", "⦃": "{ lbrace", "⦄": "} rbrace",
		"'": "top intercal prime", ":": "colon", "%": "bmod mod %", "_": "_", "⁄": "frac tfrac dfrac nicefrac", "[": "lbrack", "]": "rbrack",
		"⪰": "succeq preceq succ", "±": "pm mp", "⊥": "perp bot",
	})
	texCommands = scan.WordTable(map[texAction]string{
		texSpace: `, ; : ! > enspace thinspace displaystyle textstyle limits nolimits nonumber notag left right middle big Big bigg Bigg ` +
			`bigl bigr Bigl Bigr biggl biggr Biggl Biggr noindent centering allowdisplaybreaks hfill hline rm bf it`,
		texGap:       "quad qquad",
		texDropped:   "label tag hspace vspace phantom hphantom vphantom",
		texFont:      "mathbf boldsymbol bm vec pmb mathcal mathsf mathbb mathbbm mathds mathclap mathop smash substack",
		texWords:     "text textrm textnormal textup textbf mbox hbox mathrm operatorname intertext",
		texName:      "textit mathit",
		texAccent:    "bar hat tilde overline underline widehat widetilde",
		texEnvironed: "begin end",
	})
	texAccents  = map[string]string{"bar": "\u0304", "overline": "\u0304", "hat": "\u0302", "widehat": "\u0302", "tilde": "\u0303", "widetilde": "\u0303", "underline": "\u0332"}
	texMatrices = []string{"pmatrix", "bmatrix", "matrix", "smallmatrix", "Bmatrix"}
)

// texAction is what the lexer does with a command that is no sign.
type texAction int

const (
	texSpace texAction = iota + 1
	texGap
	texDropped
	texFont
	texWords
	texName
	texAccent
	texEnvironed
)

// openTeX finds out whether the text holds TeX, and passes over a preamble.
func (l *lexer) openTeX() {
	if l.tex = texMark().MatchString(l.input); !l.tex {
		return
	}
	const opening = `\begin{document}`
	if preamble, _, found := strings.Cut(l.input, opening); found {
		l.pos, l.exported = len(preamble)+len(opening), preamble == latex.Preamble
	}
	l.delimited = texDelimiter().MatchString(l.input[l.pos:])
}

// flowing reports whether a line end is a mere blank, as it is in an environment.
func (l *lexer) flowing() bool {
	return slices.ContainsFunc(l.environments, func(name string) bool { return name != "$" })
}

func (l *lexer) inside(name string) bool {
	return len(l.environments) > 0 && l.environments[len(l.environments)-1] == name
}

// texToken reads what only TeX has, and reports whether there was any.
func (l *lexer) texToken(rest string) bool {
	switch {
	case rest[0] == '\\':
		l.command(texCommand().FindString(rest))
	case rest[0] == '$':
		l.pos += len(rest[:min(len(rest), 2)]) - len(strings.TrimLeft(rest[:min(len(rest), 2)], "$"))
		l.formula(!l.inside("$"))
	case rest[0] == '&' && l.inside("matrix"):
		l.put(',', "&", 1)
	case rest[0] == '&' || rest[0] == '~':
		l.next.wide = l.next.wide || strings.HasPrefix(rest, "&&")
		l.next.spaced, l.pos = true, l.pos+1
	case strings.HasPrefix(rest, "{}"):
		l.next.joined, l.pos = true, l.pos+2
	case rest[0] == '}' && l.inside("{"):
		l.environments, l.pos = l.environments[:len(l.environments)-1], l.pos+1
	case rest[0] == '{' || rest[0] == '}':
		l.formulaGroup(rest[0] == '{')
		return false
	case l.after(kindFraction) && len(rest) > 1 && scan.IsDigit(rest[0]): // \frac12
		for k := 0; k < 2 && scan.IsDigit(rest[k]); k++ {
			l.emit(scan.Symbol(rest[k:k+1]), 1)
		}
	default:
		return l.delimited && len(l.environments) == 0 && l.prose(rest)
	}
	return true
}

// formulaGroup follows plain braces while a command's are open, so that the right one is dropped.
func (l *lexer) formulaGroup(opens bool) {
	if opens && (l.inside("{") || l.inside("}")) {
		l.open("}")
	} else if !opens && l.inside("}") {
		l.leave()
	}
}

func (l *lexer) open(name string) {
	l.environments = append(l.environments, name)
	l.Within(l.pos, len(l.environments), scan.MaxNesting, "the text is nested more than %d deep")
}

func (l *lexer) leave() { l.environments = l.environments[:max(0, len(l.environments)-1)] }

func (l *lexer) formula(opens bool) {
	if l.next.spaced, l.next.wide = true, true; opens {
		l.open("$")
	} else if l.inside("$") {
		l.leave()
	}
}

// prose reads the words up to the next formula. Anything else is a formula without its marks.
func (l *lexer) prose(rest string) bool {
	text := rest[:strings.IndexAny(scan.Head(rest)+"\n", "\n$\\%")]
	end := l.pos + len(text)
	if !texSentence().MatchString(text) {
		l.within("$", end)
		return true
	}
	start := l.pos
	if left := texProse().ReplaceAllString(text, ""); strings.ContainsFunc(left, isLetter) {
		l.Warnf(start, "%s was taken for prose, and only its keywords were read", scan.Quote(strings.TrimSpace(text)))
	}
	for _, at := range texProse().FindAllStringIndex(text, -1) {
		l.pos, l.next.spaced = start+at[0], true
		l.within("$", start+at[1])
	}
	l.pos = end
	return true
}

// within reads up to an offset as if in that environment.
func (l *lexer) within(name string, end int) {
	depth := len(l.environments)
	l.open(name)
	l.run(end)
	if len(l.environments) > depth {
		l.environments = slices.Delete(l.environments, depth, depth+1)
	}
}

// argument measures the braces at the position, and returns what they hold.
func (l *lexer) argument() (text string, size int) {
	rest := l.input[l.pos:]
	start := len(rest) - len(strings.TrimLeft(rest, " "))
	if !strings.HasPrefix(rest[start:], "{") {
		_, size = utf8.DecodeRuneInString(rest[start:])
		return rest[start : start+size], start + size
	}
	for i, depth := start, 0; i < len(rest); i++ {
		switch rest[i] {
		case '\\':
			i++
		case '{':
			depth++
		case '}':
			if depth--; depth == 0 {
				return rest[start+1 : i], i + 1
			}
		}
	}
	l.Failf(l.pos, scan.CodeSyntax, `this "{" is not closed`)
	return "", len(rest)
}

func (l *lexer) skipArgument() string {
	text, size := l.argument()
	l.pos += size
	return text
}

func (l *lexer) command(text string) {
	name := strings.TrimSuffix(text[min(1, len(text)):], "*")
	switch sign := texSigns[name]; {
	case text == "":
		l.pos++
	case strings.HasPrefix(name, `\`) && l.inside("matrix"):
		l.put(';', text, len(text))
	case strings.HasPrefix(name, `\`) && (l.inside("{") || l.inside("}")): // in \substack
		l.put(',', text, len(text))
	case strings.HasPrefix(name, `\`):
		l.next, l.pos = token{Token: scan.Token{OpensLine: true}, spaced: true}, l.pos+len(text)
	case name == "[" || name == "]" || name == "(" || name == ")":
		l.pos += len(text)
		l.next.OpensLine = l.next.OpensLine || name == "[" || name == "]"
		l.formula(name == "[" || name == "(")
	case name == "langle" && strings.HasPrefix(l.input[l.pos+len(text):], `\textit`), name == "rangle" && l.exported:
		l.pos += len(text)
		l.exported = true
	case sign != "":
		start := l.pos
		if l.symbol(sign); sign == "⁄" {
			l.tokens[len(l.tokens)-1].Kind = kindFraction
		}
		l.pos = start + len(text)
		l.tokens[len(l.tokens)-1].End = l.pos
	case latex.Letter(name) != 0:
		l.put(scan.TokenName, string(latex.Letter(name)), len(text))
	case slices.Contains([]string{"min", "max", "minimize", "maximize", "sqrt", "pmod", "underset", "exp", "log", "ln", "sin", "cos"}, name):
		l.put(scan.TokenName, name, len(text))
	case name == "R" || name == "Z" || name == "N":
		l.put(scan.TokenName, numberSets[name], len(text))
	case name == "st":
		l.put(scan.TokenSubjectTo, text, len(text))
	case name == "section":
		l.pos += len(text)
		l.title = latex.Plain(l.skipArgument())
	case strings.TrimSpace(name) == "":
		l.next.spaced, l.pos = true, l.pos+len(text)
	case texCommands[name] == 0:
		l.Failf(l.pos, scan.CodeUnsupported, "the command %s is not known here; write out what it stands for", text)
	default:
		l.pos += len(text)
		l.act(name)
	}
}

var numberSets = map[string]string{"R": "ℝ", "Z": "ℤ", "N": "ℕ", "B": "𝔹"}

// act carries out a command of texCommands, whose name has been read.
func (l *lexer) act(name string) {
	action := texCommands[name]
	if action <= texGap {
		l.next.spaced = l.next.spaced || len(name) == 1 || action == texGap
		if l.next.wide = l.next.wide || action == texGap; (name == "left" || name == "right") && strings.HasPrefix(l.input[l.pos:], ".") {
			l.pos++
		}
		return
	}
	text, size := l.argument()
	words := strings.TrimSpace(text)
	switch {
	case action == texDropped, words == "":
		l.pos += size
	case action == texEnvironed:
		l.environment(name == "begin", strings.TrimSuffix(l.skipArgument(), "*"))
	case action == texAccent:
		l.put(scan.TokenQuoted, norm.NFC.String(latex.Plain(words)+texAccents[name]), size)
	case action == texFont && words == "1":
		l.put(scan.TokenName, onesName, size)
	case strings.HasPrefix(name, "mathbb") && numberSets[words] != "":
		l.put(scan.TokenName, numberSets[words], size)
	case action == texWords && words[0] == '(' && words[len(words)-1] == ')' && (l.exported || !strings.ContainsAny(words, "=$")):
		l.put(kindLabel, latex.Plain(words[1:len(words)-1]), size)
	case action == texName, action == texWords && len(words) > 1 && !strings.ContainsAny(words, " .$:\\~") && !isKeyword(words):
		l.put(scan.TokenQuoted, latex.Plain(text), size)
	case strings.HasSuffix(l.input[:l.pos+size], "}"):
		// The braces of a font group nothing.
		l.pos += size - len(text) - 1
		l.next.spaced = l.next.spaced || action == texWords && len(words) > 1
		l.open("{")
	}
}

func (l *lexer) environment(begins bool, name string) {
	isMatrix := slices.Contains(texMatrices, name)
	switch {
	case name == "document":
		if !begins {
			l.pos = len(l.input)
		}
		return
	case !begins && l.inside("matrix"):
		l.put(']', `\end`, 0)
		l.leave()
		return
	case !begins:
		l.environments, l.next.OpensLine = l.environments[:max(0, len(l.environments)-1)], true
		return
	case name == "array" || strings.HasPrefix(name, "align") && strings.Contains(name, "at"):
		l.skipArgument()
		isMatrix = l.after('(') || l.after('[')
	case name == "cases" && l.after(scan.TokenRelation):
		l.Failf(l.pos, scan.CodeUnsupported, `cases are not supported in a value: write "if ... then ... else ..."`)
	case l.after(kindSetOpen):
		l.tokens = l.tokens[:len(l.tokens)-1] // the brace beside a system of rows
	}
	if isMatrix {
		l.put(kindMatrix, `\begin`, 0)
		name = "matrix"
	} else {
		l.next.OpensLine = true
	}
	if rest := l.input[l.pos:]; !isMatrix && len(rest) > 2 && slices.Contains([]string{"[t]", "[b]", "[c]"}, rest[:3]) {
		l.pos += 3
	}
	l.open(name)
}
