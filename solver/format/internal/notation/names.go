package notation

import (
	"slices"
	"strings"
	"unicode/utf8"

	"cliquelab/solver/format/internal/algebra"
	"cliquelab/solver/format/internal/number"
	"cliquelab/solver/format/internal/scan"
	"cliquelab/solver/internal/lazy"
)

// onesName is the vector of ones, of whatever length is needed.
const onesName = "𝟏"

// word is what a keyword does.
type word int

const (
	wordSum word = iota + 1
	wordFor
	wordDefine
	wordData
	wordHeading
	wordJoin
	wordFunction
)

var keywords = scan.WordTable(map[word]string{
	wordSum:     "sum quicksum",
	wordFor:     "for forall foreach",
	wordDefine:  "param params parameter parameters let const set",
	wordData:    "where with given data",
	wordHeading: "st constraints constraint bounds end",
	wordJoin:    "and or not in if then else mod pmod div by to step all each every any over from of is are odd even underset",
	wordFunction: "sqrt abs floor ceil round min max exp log ln sin cos tan len length card size range mod1 rem norm dot inner " +
		"sum_squares sumsq sum_square square quad_form transpose trace tr diag ones zeros eye identity array matrix prod",
})

func isKeyword(text string) bool {
	text = strings.ToLower(text)
	_, objective := scan.ObjectiveWords[text]
	return objective || keywords[text] != 0 || algebra.Keyword(text) != 0 || text == "inf" || text == "infinity"
}

// survey is what a first look at the tokens tells of each name. It settles what needs no grammar:
// that Ax is a product, x_i an indexed name, and x(i) no product.
type survey struct {
	// alone holds every name as it stands, defined those before "=", and arrays those whose value is one.
	alone, defined, arrays map[string]bool
	// loops holds the names that run over something, and declared those after a word such as "binary".
	loops, declared map[string]bool
	// indexed holds the names with a subscript, and called those whose subscripts stand in ( ).
	indexed, called map[string]bool
	// vectors holds those that are transposed or summed as a whole.
	vectors map[string]bool
	// lowered holds those that seem to stand in a subscript.
	lowered map[string]bool
	// data holds those that are defined above the objective, after "where", or by a word such as "param".
	data map[string]bool
	// whole holds the names, such as N_t in "N_t = 3", whose ending is no subscript.
	whole map[string]bool
}

// isIndex reports whether a name can only be meant as a running index.
func (s *survey) isIndex(name string) bool {
	return s.loops[name] || isOneOf(name, "ijk") && !s.data[name]
}

func newSurvey(tokens []token) *survey {
	s := &survey{}
	for _, set := range []*map[string]bool{&s.alone, &s.defined, &s.arrays, &s.loops, &s.declared, &s.indexed, &s.called, &s.vectors, &s.lowered, &s.data} {
		*set = map[string]bool{}
	}
	declaring, defining, inData := false, false, true
	for k, t := range tokens[:len(tokens)-1] {
		declaring = algebra.Keyword(t.Word()) != 0 || keywords[t.Word()] == wordDefine || declaring && !t.OpensLine && (t.IsName() || t.Kind == ',')
		defining = keywords[t.Word()] == wordDefine || defining && !t.OpensLine && t.Kind != ';'
		if t.IsObjective() || t.Kind == scan.TokenSubjectTo || keywords[t.Word()] == wordData {
			inData = keywords[t.Word()] == wordData
		}
		if !t.IsName() {
			continue
		}
		s.alone[t.Text], s.declared[t.Text] = true, s.declared[t.Text] || declaring
		next := tokens[k+1]
		if next.Kind == '_' || (next.Kind == '[' || next.Kind == '{') && !next.spaced {
			s.indexed[t.Text] = true
		}
		if next.Kind == '\'' || k > 0 && (tokens[k-1].Kind == '\'' || s.arrays[tokens[k-1].Text]) || k > 1 && next.Kind == ')' && keywords[tokens[k-2].Word()] == wordSum {
			s.vectors[t.Text] = true
		}
		if next.Kind == ']' || next.Kind == '}' || k > 0 && strings.ContainsRune("_[{", rune(tokens[k-1].Kind)) {
			s.lowered[t.Text] = true
		}
		switch {
		case runsOver(tokens, k):
			s.loops[t.Text] = true
		case next.Relation == scan.RelationEqual && (k == 0 || opensStatement(tokens[k-1], t)):
			value := tokens[k+2]
			s.defined[t.Text], s.data[t.Text] = true, s.data[t.Text] || inData || defining
			s.arrays[t.Text] = closers[value.Kind] != 0 && value.Kind != '(' || keywords[value.Word()] == wordFunction
		}
	}
	return s
}

func opensStatement(before, t token) bool {
	return t.OpensLine || t.wide || before.Kind == ',' || before.Kind == ';' || before.Kind == ':' || isKeyword(before.Word())
}

// runsOver reports whether token k is the i of "for i", "sum(i in", "sum_{i=1}" or ", i = 1, ..., n".
func runsOver(tokens []token, k int) bool {
	const reach = 12
	first, last := k, k
	for first >= 2 && k-first < reach && tokens[first-1].Kind == ',' && tokens[first-2].Kind == scan.TokenName && !tokens[first].OpensLine &&
		(first < 3 || tokens[first-3].Kind != '_') {
		first -= 2
	}
	for last+2 < len(tokens) && last-k < reach && tokens[last+1].Kind == ',' && tokens[last+2].Kind == scan.TokenName {
		last += 2
	}
	for first > 0 && k-first < reach && strings.ContainsRune("({[_", rune(tokens[first-1].Kind)) {
		first--
	}
	next := tokens[last+1]
	binds := isIn(next.Token) || next.Relation == scan.RelationEqual && first < k || next.Kind == ')' && isIn(tokens[last+2].Token)
	if first > 0 && !isKeyword(tokens[k].Text) {
		before := tokens[first-1]
		if role := keywords[before.Word()]; before.Kind == '∀' || role == wordFor || before.Word() == "all" ||
			binds && (before.Kind == '∑' || role == wordSum) {
			return true
		}
	}
	return endsRowAsIndex(tokens, k)
}

// respell returns the tokens with each name cut into the symbols that it is made of.
func (l *lexer) respell() ([]token, *survey) {
	// A name grows by two tokens for each subscript, and two for their braces.
	count := 0
	for _, t := range l.tokens {
		if count++; t.Kind == scan.TokenName && strings.Contains(t.Text, "_") {
			count += 2 + 2*strings.Count(t.Text, "_")
		}
		if !l.admits(count, t.Start) {
			l.tokens, count = l.tokens[len(l.tokens)-1:], 1
			break
		}
	}
	s := newSurvey(l.tokens)
	s.findWhole(l.tokens)
	cut := make([]token, 0, count)
	for _, t := range l.tokens {
		cut = s.cutSubscripts(cut, t)
	}
	s = newSurvey(cut)
	// endings counts the names that are a parameter and that letter, as ax and bx are.
	endings := map[string]int{}
	for name := range s.alone {
		if parts := letters(name); len(parts) == 2 && s.defined[parts[0]] {
			endings[parts[1]]++
		}
	}
	tokens, warned := make([]token, 0, len(cut)), map[string]bool{}
	for _, t := range cut {
		if !l.admits(len(tokens), t.Start) {
			return l.tokens[len(l.tokens)-1:], s
		}
		parts := letters(t.Text)
		if t.Kind != scan.TokenName || len(parts) < 2 || s.arrays[t.Text] || s.data[t.Text] && !s.arrays[parts[0]] || s.declared[t.Text] || s.loops[t.Text] || isKeyword(t.Text) {
			tokens = append(tokens, t)
			continue
		}
		indices := !slices.ContainsFunc(parts, func(p string) bool { return !s.isIndex(p) && !scan.IsDigit(p[0]) })
		isMatrix := s.arrays[parts[0]] && len(parts) == 2
		known := len(parts) == 2 && (s.alone[parts[0]] && (s.alone[parts[1]] || endings[parts[1]] > 1) || s.vectors[t.Text] && s.vectors[parts[1]])
		last := len(tokens) - 1
		lowered := last > 0 && (tokens[last].Kind == '_' || tokens[last].Kind == '{' && tokens[last-1].Kind == '_')
		if numbered := scan.IsDigit(parts[len(parts)-1][0]); lowered && !indices || !lowered && (numbered || !l.tex && !isMatrix && !known) {
			tokens = append(tokens, t)
			continue
		}
		if !l.tex && !lowered && !isMatrix && !warned[t.Text] {
			warned[t.Text] = true
			l.Warnf(t.Start, `%s was read as %s*%s. Add "variables %[1]s" if it is one variable`, t.Text, parts[0], parts[1])
		}
		tokens = appendParts(tokens, t, parts)
	}
	s = newSurvey(tokens)
	s.findCalls(tokens)
	return tokens, s
}

// letters cuts a name of up to three characters, and returns nil for a longer one, which is a word.
func letters(name string) []string {
	if utf8.RuneCountInString(name) > 3 || strings.Contains(name, "_") {
		return nil
	}
	return strings.Split(name, "")
}

// appendParts adds tokens that together take the place of t.
func appendParts(tokens []token, t token, parts []string) []token {
	for _, part := range parts {
		t.Text, t.Kind = part, scan.TokenName
		if r, _ := utf8.DecodeRuneInString(part); scan.IsDigit(part[0]) {
			t.Kind = scan.TokenNumber
			t.Value, _ = number.Parse(part)
		} else if strings.ContainsRune("_{},", r) {
			t.Kind = scan.TokenKind(r)
		}
		tokens = append(tokens, t)
		t.OpensLine, t.spaced, t.wide = false, false, false
	}
	return tokens
}

var indexedSymbols = lazy.Regexp(`^(\pL_(\pL|\d+)){2,}$`)

// cutSubscripts adds t, with the endings of a name such as x_i_2 as its subscripts. A name such as
// total_cost stays whole.
func (s *survey) cutSubscripts(tokens []token, t token) []token {
	if t.Kind != scan.TokenName || !strings.Contains(t.Text, "_") || isKeyword(t.Text) {
		return append(tokens, t)
	}
	parts := strings.Split(t.Text, "_")
	if indexedSymbols().MatchString(t.Text) { // x_ix_j
		cut := []string{parts[0], "_"}
		for _, part := range parts[1 : len(parts)-1] {
			_, size := utf8.DecodeLastRuneInString(part)
			cut = append(cut, part[:len(part)-size], part[len(part)-size:], "_")
		}
		return appendParts(tokens, t, append(cut, parts[len(parts)-1]))
	}
	base := s.firstSubscript(parts)
	if base == len(parts) || s.whole[t.Text] {
		return append(tokens, t)
	}
	cut := []string{strings.Join(parts[:base], "_"), "_", "{"}
	for _, part := range parts[base:] {
		if scan.IsDigits(part) || !scan.IsDigit(part[0]) {
			cut = append(cut, part, ",")
		} else {
			cut = append(append(cut, letters(part)...), ",")
		}
	}
	cut[len(cut)-1] = "}"
	return appendParts(tokens, t, cut)
}

// firstSubscript returns the first of the parts of a name from which on all could be subscripts.
func (s *survey) firstSubscript(parts []string) int {
	isSubscript := func(part string) bool {
		all := letters(part)
		return part != "" && (scan.IsDigits(part) || len(all) == 1 || s.loops[part] ||
			all != nil && !slices.ContainsFunc(all, func(p string) bool { return !s.isIndex(p) && !scan.IsDigit(p[0]) }))
	}
	base := len(parts)
	for base > 1 && isSubscript(parts[base-1]) {
		base--
	}
	return base
}

// findCalls notes the names whose round brackets hold indices, as in x(i+1) and x(2), not a factor.
func (s *survey) findCalls(tokens []token) {
	for k, t := range tokens[:len(tokens)-1] {
		if !t.IsName() || tokens[k+1].Kind != '(' || tokens[k+1].spaced || s.isIndex(t.Text) || s.defined[t.Text] && !s.arrays[t.Text] || isKeyword(t.Text) {
			continue
		}
		index, digits := s.arrays[t.Text] || s.indexed[t.Text], true
		for _, inner := range tokens[k+2 : min(len(tokens), k+scan.MaxQuoted)] {
			if inner.Kind == ')' {
				s.called[t.Text] = s.called[t.Text] || index || digits
				s.indexed[t.Text] = s.indexed[t.Text] || s.called[t.Text]
				break
			}
			if inner.IsName() && !s.isIndex(inner.Text) && !s.defined[inner.Text] && !isKeyword(inner.Text) {
				break
			}
			index = index || s.isIndex(inner.Text)
			digits = digits && (inner.Kind == ',' || inner.Kind == scan.TokenNumber && scan.IsDigits(inner.Text))
		}
	}
}

// isOneOf reports whether a name is one of the letters.
func isOneOf(name, letters string) bool { return len(name) == 1 && strings.Contains(letters, name) }
