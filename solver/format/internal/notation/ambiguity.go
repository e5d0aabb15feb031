package notation

import (
	"slices"
	"strings"

	"cliquelab/solver/format/internal/scan"
)

// lineReach bounds how far a line is searched from a token, which keeps the survey linear.
const lineReach = 200

// statementAround returns the tokens of token k's statement that stand before it and after it.
func statementAround(tokens []token, k int) (before, after []token) {
	first, end := k, k+1
	for first > 0 && k-first < lineReach && !tokens[first].OpensLine && tokens[first-1].Kind != ';' {
		first--
	}
	for end < len(tokens)-1 && end-k < lineReach && tokens[end].Kind != ';' &&
		(!tokens[end].OpensLine || tokens[end].IsSign() || tokens[end-1].IsSign() || isRelation(tokens[end-1])) {
		end++
	}
	return tokens[first:k], tokens[k+1 : end]
}

// endsRowAsIndex reports whether token k is the t of "y(t) >= 1, t = 1..3" or of "y(t) >= 1, t in 1..3".
func endsRowAsIndex(tokens []token, k int) bool {
	t, next := tokens[k], tokens[k+1]
	if k == 0 || t.OpensLine || tokens[k-1].Kind != ',' && !t.wide || !isIn(next.Token) && next.Relation != scan.RelationEqual {
		return false
	}
	before, after := statementAround(tokens, k)
	if !slices.ContainsFunc(after, func(t token) bool { return t.Kind == kindRange || t.Kind == scan.TokenEllipsis || t.Kind == ':' }) {
		return false
	}
	for j := 2; j+1 < len(before); j++ {
		if before[j].Text == t.Text && before[j-1].Kind == '(' && !before[j-1].spaced && before[j-2].IsName() && !isKeyword(before[j-2].Text) &&
			(before[j+1].Kind == ')' || !isIn(next.Token)) {
			return true
		}
	}
	return false
}

// split returns the stem of a name such as x_ij_2, and the letters or words that could be its subscripts.
func (s *survey) split(t token) (stem string, subscripts []string) {
	if t.Kind != scan.TokenName || !strings.Contains(t.Text, "_") {
		return t.Text, nil
	}
	parts := strings.Split(t.Text, "_")
	base := s.firstSubscript(parts)
	for _, part := range parts[base:] {
		if all := letters(part); all != nil && !s.loops[part] {
			subscripts = append(subscripts, all...)
		} else {
			subscripts = append(subscripts, part)
		}
	}
	return strings.Join(parts[:base], "_"), subscripts
}

// findWhole decides for each name such as N_t that stands before "=" whether it is one symbol, as in
// "N_t = 3", or a member, as in "I_t = I_{t-1} + 1 for t in 1..3" and "x_T = 0".
func (s *survey) findWhole(tokens []token) {
	// families holds the stems that have subscripts elsewhere, sizes the names that end a range, and
	// blocks the indices of the "for" lines so far.
	families, sizes, blocks, members := map[string]bool{}, map[string]bool{}, map[string]bool{}, map[string]bool{}
	for k, t := range tokens {
		if stem, subscripts := s.split(t); subscripts != nil && (!s.defined[t.Text] || scan.IsDigit(subscripts[0][0])) {
			families[stem] = true
		} else if subscripts != nil && endsRange(tokens, k) {
			sizes[t.Text] = true
		}
	}
	s.whole = map[string]bool{}
	for k, t := range tokens[:len(tokens)-1] {
		if t.OpensLine && isFor(t) {
			blocks[tokens[k+1].Text] = true
		}
		stem, subscripts := s.split(t)
		if subscripts == nil || !s.defined[t.Text] || scan.IsDigit(subscripts[0][0]) || tokens[k+1].Relation != scan.RelationEqual {
			continue
		}
		running := func(name string) bool { return s.isIndex(name) || s.lowered[name] && !s.data[name] }
		before, after := statementAround(tokens, k)
		varies := slices.ContainsFunc(slices.Concat(before, after), func(other token) bool {
			_, lowered := s.split(other)
			return !s.data[other.Text] && slices.ContainsFunc(append(lowered, other.Text), func(name string) bool {
				return slices.Contains(subscripts, name) && (running(name) || s.defined[name])
			})
		})
		valued := slices.ContainsFunc(subscripts, func(name string) bool { return s.isIndex(name) || s.defined[name] })
		related := families[stem] || s.indexed[stem] || s.arrays[stem] || s.vectors[stem]
		switch {
		case varies:
			members[t.Text] = true
		case s.arrays[t.Text] || sizes[t.Text]:
		case s.data[t.Text]:
			members[t.Text] = members[t.Text] || valued && related || blocks[subscripts[0]]
		default:
			members[t.Text] = members[t.Text] || valued || related
		}
		s.whole[t.Text] = !members[t.Text]
	}
}

// endsRange reports whether token k is the n of 1..n, 1:n, "1, ..., n", range(n) or an upper limit ^{n}.
func endsRange(tokens []token, k int) bool {
	if k > 1 && strings.ContainsRune("{(,", rune(tokens[k-1].Kind)) {
		k--
	}
	if k == 0 || tokens[k].OpensLine {
		return false
	}
	before := tokens[k-1]
	return before.Kind == kindRange || before.Kind == scan.TokenEllipsis || before.Kind == '^' || before.Word() == "to" || before.Word() == "range" ||
		before.Kind == ':' && k > 1 && tokens[k-2].Kind == scan.TokenNumber
}

// refuseLooseShifts refuses x_i+1 beside x_i within the same brackets, where x_{i+1} is likely meant.
func (p *parser) refuseLooseShifts(tokens []token) {
	for k := 0; k+3 < len(tokens); k++ {
		t, sign, shift := tokens[k], tokens[k+1], tokens[k+2]
		if !sign.IsSign() || sign.spaced || shift.spaced || shift.Kind != scan.TokenNumber || !scan.IsDigits(shift.Text) ||
			!tokens[k+3].spaced && tokens[k+3].Kind != ')' && !tokens[k+3].IsSign() && !tokens[k+3].EndsStatement() && tokens[k+3].Kind != ',' {
			continue
		}
		stem, subscripts := p.split(t)
		if len(subscripts) != 1 || scan.IsDigit(subscripts[0][0]) || p.alone[t.Text] {
			continue
		}
		for _, step := range []int{-1, 1} {
			for j, depth := k+step, 0; j >= 0 && j < len(tokens)-1 && depth >= 0 && (j-k)*step < lineReach; j += step {
				other := tokens[j]
				if tokens[max(j, j-step)].OpensLine || depth == 0 && (other.Kind == ';' || other.Kind == ',') {
					break
				}
				if closers[other.Kind] != 0 {
					depth += step
				} else if strings.ContainsRune(")]}", rune(other.Kind)) {
					depth -= step
				}
				if depth == 0 && other.Text == t.Text && tokens[j+1].Kind != '^' {
					p.Failf(t.Start, scan.CodeSyntax, "this could be read in two ways: write %s_{%s%s%s} for another member, or %s %[3]s %[4]s with blanks",
						stem, subscripts[0], sign.Text, shift.Text, t.Text)
					return
				}
			}
		}
	}
}

// refuseHiddenSubscripts refuses an undeclared variable such as xi or x_iT whose ending has a value here.
func (e *evaluator) refuseHiddenSubscripts(at scan.Token) {
	if at.Kind != scan.TokenName || len(at.Text) < 2 || e.declared[at.Text] {
		return
	}
	var stem string
	var subscripts []string
	cut := strings.LastIndexByte(at.Text, '_')
	if ending := at.Text[cut+1:]; cut > 0 && e.binding(ending) != nil {
		stem, subscripts = at.Text[:cut], []string{ending}
	} else if all := letters(ending); cut > 0 {
		stem, subscripts = at.Text[:cut], all
	} else if len(all) > 1 {
		stem, subscripts = all[0], all[1:]
	}
	runs := func(name string) bool { return e.binding(name) != nil }
	other := func(name string) bool {
		return !runs(name) && (cut < 0 || e.definitions[name] == nil && !scan.IsDigit(name[0]))
	}
	if (slices.ContainsFunc(subscripts, runs) || cut > 0 && len(subscripts) > 1 && e.indexed[stem]) && !slices.ContainsFunc(subscripts, other) {
		e.Failf(at.Start, scan.CodeSyntax, `%v could be one variable or have subscripts: write %s_{%s}, or add "variables %s"`, at, stem, strings.Join(subscripts, ","), at.Text)
	}
}

// refuseIdleTwins refuses a parameter x0 that nothing uses beside a variable x_0, which it was likely meant to fix.
func (e *evaluator) refuseIdleTwins() {
	for _, s := range e.statements {
		if s.role != roleDefinition {
			continue
		}
		at := s.body.args[0].at
		if parts := numbered().FindStringSubmatch(at.Text); parts != nil && e.parameters[at.Text] == nil {
			if f := e.families[parts[1]]; f != nil && f.keys[parts[2]] {
				e.fail(at, scan.CodeInvalid, "%v is a parameter that nothing uses: to fix the variable %s, write that among the constraints", at, f.spell(parts[1], parts[2]))
			}
		}
	}
}

// refuseStrayLetters refuses x_T among x_1, x_2, ... where T has no value and is in no set.
func (e *evaluator) refuseStrayLetters() {
	listed := map[string]bool{}
	var strays []*node
	visit := func(n *node) bool {
		f := e.families[n.at.Text]
		for _, arg := range n.args {
			if n.op == opSet || n.op == opList {
				listed[arg.at.Text] = true
			} else if n.op == opName && f != nil && f.looped && arg.isSymbol() && len(arg.at.Text) == 1 && f.keys[arg.at.Text] && (f.keys["0"] || f.keys["1"]) {
				strays = append(strays, arg)
			}
		}
		return true
	}
	for _, s := range e.statements {
		(&node{op: opGroup, clauses: s.clauses, args: []*node{s.body}}).walk(visit)
	}
	for _, n := range strays {
		if !listed[n.at.Text] {
			e.fail(n.at, scan.CodeInvalid, `%v has no value, but the other subscripts of this variable are numbers: add a line "param %s = ...", or use another name`, n.at, n.at.Text)
		}
	}
}
