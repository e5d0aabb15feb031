package notation

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"cliquelab/solver/format/internal/algebra"
	"cliquelab/solver/format/internal/scan"
	"cliquelab/solver/internal/lazy"
)

// token is a word of the text, with the space before it, which matters in a matrix and after a row.
type token struct {
	scan.Token
	// spaced is set after any blank, wide after \quad or &&, and joined after the {} that continues a line.
	spaced, wide, joined bool
}

// The kinds of token that the plain form lacks. Others are their own character, such as '∑' and '∀'.
const (
	kindRange    scan.TokenKind = '‥'
	kindFraction scan.TokenKind = '⁄' // \frac, before its two parts
	kindMatrix   scan.TokenKind = '⟦' // opens a matrix whose cells are all divided by commas
	kindSetOpen  scan.TokenKind = '⦃'
	kindSetClose scan.TokenKind = '⦄'
	kindLabel    scan.TokenKind = '§' // the \text{(name)} after a row
	kindEach     scan.TokenKind = '⊙' // the product cell by cell
)

// A text's tokens are all held at once, and with their copies and their tree take about 500 bytes each.
// A caller that limits the variables has set aside the memory of tokensPerVariable for each.
const maxTokens, leastTokens, tokensPerVariable = 2_000_000, 4096, 2

const (
	subscripts   = "₀₁₂₃₄₅₆₇₈₉₊₋₌ᵢⱼₖₗₘₙₚₛₜᵤᵥ"
	superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁿᵐᵏᴺᵀᵗ"
)

var (
	// spellings lists the longer of two spellings first.
	spellings = []struct {
		text string
		kind scan.TokenKind
	}{
		{"...", scan.TokenEllipsis}, {"…", scan.TokenEllipsis}, {"⋯", scan.TokenEllipsis}, {"..", kindRange},
		{".*", kindEach}, {"∘", kindEach}, {".^", '^'}, {".'", '\''}, {"′", '\''}, {"’", '\''}, {"⊤", '\''},
		{"!=", '≠'}, {"<>", '≠'}, {"~=", '≠'}, {"||", '‖'}, {"∥", '‖'}, {"&&", '∧'}, {"Σ", '∑'}, {"∊", '∈'},
		{"+/-", '±'}, {"⟂", '⊥'},
	}
	// libraryPrefix is the module before a function of Python.
	libraryPrefix = lazy.Regexp(`^(np|numpy|cp|cvxpy|gp|math|LinearAlgebra)\.(linalg\.)?\pL`)
	// boilerplate is a line of JuMP or Python that says nothing of the problem.
	boilerplate = lazy.Regexp(`^(using \w|import \w|from \w+ import |\w+ *= *(JuMP\.)?Model\(|optimize!\(|solve;|(display|print|println)[ (])`)
)

// lexer cuts a text into tokens. TeX's commands become the tokens that one would type for them.
type lexer struct {
	*scan.FirstError
	input  string
	pos    int
	tokens []token
	// next holds the spacing of the token to come.
	next token
	texState
}

func lex(failure *scan.FirstError) *lexer {
	l := &lexer{FirstError: failure, input: string(failure.Text)}
	l.next.OpensLine = true
	l.openTeX()
	l.run(len(l.input))
	if l.Err != nil {
		l.tokens = nil // nothing will be parsed
	}
	l.tokens = append(l.tokens, token{Token: scan.Token{Start: len(l.input), End: len(l.input), OpensLine: true}})
	return l
}

// admits reports whether so many tokens are within the limit, and fails at the offset if not.
func (l *lexer) admits(count, offset int) bool {
	most := max(leastTokens, tokensPerVariable*l.Most(maxTokens/tokensPerVariable))
	l.Within(offset, count, most, "the text has more than %d words and signs")
	return count <= most
}

func (l *lexer) run(end int) {
	for l.pos < end && l.Err == nil {
		rest := l.input[l.pos:end]
		r, size := utf8.DecodeRuneInString(rest)
		switch {
		case scan.IsBlank(r):
			l.next.OpensLine = l.next.OpensLine || r == '\n' && !l.flowing()
			l.next.spaced, l.pos = true, l.pos+size
		case r == '#', strings.HasPrefix(rest, "//"), r == '%' && (l.tex || l.next.OpensLine || l.after(';')),
			l.next.OpensLine && (!l.tex && strings.HasPrefix(rest, `\ `) || boilerplate().MatchString(rest)):
			l.pos += scan.LineLength(rest)
		case l.tex && l.texToken(rest):
		case strings.ContainsRune(subscripts, r):
			l.script('_', rest[:scan.Prefix(rest, func(r rune) bool { return strings.ContainsRune(subscripts, r) })])
		case strings.ContainsRune(superscripts, r):
			l.script('^', rest[:scan.Prefix(rest, func(r rune) bool { return strings.ContainsRune(superscripts, r) })])
		case isLetter(r) && (r != 'Σ' || !l.sigmaSums(rest[size:])):
			l.word(rest)
		default:
			l.symbol(rest)
		}
	}
}

// sigmaSums tells the letter Σ as a sum from a covariance matrix, by what follows and by its definition.
func (l *lexer) sigmaSums(rest string) bool {
	return !l.sigmaDefined && !strings.HasPrefix(strings.TrimLeft(rest, " "), "=")
}

func isLetter(r rune) bool {
	return unicode.IsLetter(r) && (r < utf8.RuneSelf || !strings.ContainsRune(subscripts+superscripts+"ˆ", r))
}

func (l *lexer) after(kind scan.TokenKind) bool {
	return len(l.tokens) > 0 && l.tokens[len(l.tokens)-1].Kind == kind
}

// emit adds a token that takes up size bytes.
func (l *lexer) emit(t scan.Token, size int) {
	l.admits(len(l.tokens)+1, l.pos)
	t.Start, t.End, t.OpensLine = l.pos, l.pos+size, l.next.OpensLine
	l.next.Token = t
	l.tokens, l.next, l.pos = append(l.tokens, l.next), token{}, t.End
}

func (l *lexer) put(kind scan.TokenKind, text string, size int) {
	l.emit(scan.Token{Kind: kind, Text: text}, size)
}

// script spells raised or lowered characters as ^{...} or _{...}.
func (l *lexer) script(kind scan.TokenKind, text string) {
	l.put(kind, text, 0)
	l.put('{', text, 0)
	for plain := strings.Replace(norm.NFKC.String(text), "t", choose(kind == '^', "T", "t"), 1); plain != "" && l.Err == nil; {
		t := scan.Symbol(plain)
		if t.Kind == scan.TokenOther {
			t.Kind = scan.TokenName
		}
		plain = plain[t.End:]
		l.emit(t, 0)
	}
	l.put('}', text, len(text))
}

func (l *lexer) word(rest string) {
	if size := algebra.SubjectTo(rest); size > 0 {
		l.put(scan.TokenSubjectTo, rest[:size], size)
		return
	}
	if dot := strings.IndexByte(rest[:min(len(rest), len("LinearAlgebra."))], '.'); dot > 0 {
		if prefix := libraryPrefix().FindString(rest); prefix != "" {
			l.pos += strings.LastIndexByte(prefix, '.') + 1
			return
		}
	}
	first, size := utf8.DecodeRuneInString(rest)
	// TeX raises or lowers one letter, and so does x^TQx.
	single := !l.next.spaced && (l.after('^') && (l.tex || first == 'T') || l.tex && l.after('_'))
	if strings.ContainsRune("ℝℤℕ𝔹", first) {
		l.put(scan.TokenName, rest[:size], size)
		return
	}
	if !single {
		size = scan.Prefix(rest, func(r rune) bool { return isLetter(r) || unicode.IsMark(r) || unicode.IsDigit(r) || r == '_' && !l.tex })
		size = len(strings.TrimRight(rest[:size], "_"))
	}
	l.sigmaDefined = l.sigmaDefined || rest[:size] == "Σ"
	l.put(scan.TokenName, norm.NFKC.String(rest[:size]), size)
}

func (l *lexer) symbol(rest string) {
	for _, s := range spellings {
		if strings.HasPrefix(rest, s.text) {
			l.put(s.kind, s.text, len(s.text))
			return
		}
	}
	t := algebra.Scan(rest)
	r, size := utf8.DecodeRuneInString(rest)
	switch {
	case strings.HasPrefix(rest, ":="), r == '≔':
		t = scan.Token{Kind: scan.TokenRelation, Relation: scan.RelationEqual, Text: ":=", End: max(size, 2)}
	case r == '.' && len(rest) > 1 && strings.IndexByte("<=>", rest[1]) >= 0:
		l.pos++ // Julia's mark of a relation that holds cell by cell
		return
	case strings.HasPrefix(rest, ".T") && !l.next.spaced && (len(rest) == 2 || !scan.IsLetter(rest[2])):
		t = scan.Token{Kind: '\'', Text: ".T", End: 2}
	case r == '𝟙' || r == '𝟏':
		t = scan.Token{Kind: scan.TokenName, Text: onesName, End: size}
	case t.Kind == scan.TokenNumber && strings.HasSuffix(t.Text, "."): // as in 1..n
		t.Text, t.End = t.Text[:t.End-1], t.End-1
		if !strings.HasPrefix(rest[t.End:], "..") {
			t.End++
		}
	case t.Kind == scan.TokenOther || r == '_':
		t = scan.Token{Kind: scan.TokenKind(r), Text: rest[:size], End: size}
	}
	l.emit(t, t.End)
}
