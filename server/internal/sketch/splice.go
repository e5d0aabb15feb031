package sketch

import (
	"cmp"
	"maps"
	"slices"
	"sort"
	"strings"
	"unicode"
	"unicode/utf8"

	"cliquelab/solver/format"
)

// splice replaces a span of the text.
type splice struct {
	format.Span
	text string
}

func insertion(at int, text string) splice { return splice{format.Span{Start: at, End: at}, text} }

// replacement keeps its text from running into what stands before the span, as in "min-a", or
// after it: a number would take in a full stop or ",5", and a name the "and" of "(a)and".
func (s *sketch) replacement(span format.Span, text string) splice {
	if span.Start > 0 && !strings.ContainsRune(" \t\n", rune(s.Text[span.Start-1])) {
		text = " " + text
	}
	next, _ := utf8.DecodeRuneInString(s.Text[span.End:])
	if extendsNumber().MatchString(s.Text[span.End:]) && endsInNumber().MatchString(text) || unicode.IsLetter(next) && !strings.HasSuffix(text, " ") {
		text += " "
	}
	return splice{span, text}
}

func (s *sketch) text(span format.Span) string { return s.Text[span.Start:span.End] }

func (s *sketch) spliced(splices []splice) string {
	slices.SortStableFunc(splices, func(a, b splice) int { return cmp.Compare(a.Start, b.Start) })
	var out strings.Builder
	at := 0
	for _, c := range splices {
		out.WriteString(s.Text[at:max(at, c.Start)])
		out.WriteString(c.text)
		at = max(at, c.End)
	}
	return out.String() + s.Text[at:]
}

// commit makes the splices. The variables must then be those named, which may take a declaration:
// one that no term holds would vanish, and an undeclared ab would be read as a*b.
func (s *sketch) commit(splices []splice, names []string) error {
	if err := s.readSpliced(splices); err != nil {
		return err
	}
	if slices.Equal(s.names(), names) {
		return nil
	}
	if err := s.read(s.spliced(s.declaration(names))); err != nil {
		return err
	}
	if !slices.Equal(slices.Sorted(slices.Values(s.names())), slices.Sorted(slices.Values(names))) {
		return refuse("This edit would change how other names are read. Write each product with a *, as in a*b, and try again.")
	}
	return nil
}

// declaration adds the names that are not declared to the list of variables, or starts that list.
func (s *sketch) declaration(names []string) []splice {
	var list *format.Statement
	declared := map[string]bool{}
	for i, st := range s.Statements {
		for _, variables := range st.Declared {
			for _, v := range variables {
				declared[s.name(v)] = true
			}
		}
		if len(st.Declared) == 1 && st.Declared["variables"] != nil && strings.HasPrefix(strings.ToLower(s.text(st.Span)), "var") {
			list = &s.Statements[i]
		}
	}
	var missing []int
	for v, name := range names {
		if list == nil || !declared[name] {
			missing = append(missing, v)
		}
	}
	switch {
	case len(missing) == 0:
		return nil
	case list != nil:
		return []splice{insertion(list.End, ", "+speller(names).list(missing))}
	}
	return []splice{insertion(s.objective().Start, "variables "+speller(names).list(missing)+"\n")}
}

func (s *sketch) objective() *format.Statement {
	if i := slices.IndexFunc(s.Statements, func(st format.Statement) bool { return st.Summands != nil }); i >= 0 {
		return &s.Statements[i]
	}
	return nil
}

func (s *sketch) commentsIn(start, end int) []format.Span {
	from := func(at int) int {
		return sort.Search(len(s.Comments), func(i int) bool { return s.Comments[i].Start >= at })
	}
	return s.Comments[from(start):from(end)]
}

// needsOwnLine reports whether text opens with a comment that is one only at the start of a line.
func needsOwnLine(text string) bool {
	return strings.HasPrefix(text, "%") || strings.HasPrefix(text, `\`)
}

// before returns what stands between the start of a line and an offset.
func (s *sketch) before(at int) string {
	return s.Text[strings.LastIndexByte(s.Text[:at], '\n')+1 : at]
}

func (s *sketch) indent(at int) string {
	line := s.before(at)
	return line[:len(line)-len(strings.TrimLeft(line, " \t"))]
}

// restate writes a statement anew, with each row and each declaration passed through a filter.
// Its comments stay.
func (s *sketch) restate(st format.Statement, names speller, change func(k int, r *row) (keep bool), keep func(keyword string, v int) bool) splice {
	var lines []string
	for _, comment := range s.commentsIn(st.Start, st.End) {
		lines = append(lines, s.text(comment))
	}
	comments := len(lines)
	for k, stated := range st.Rows {
		if r := rowOf(stated); change == nil || change(k, &r) {
			lines = append(lines, names.row(r))
		}
	}
	for _, keyword := range slices.Sorted(maps.Keys(st.Declared)) {
		kept := slices.DeleteFunc(slices.Clone(st.Declared[keyword]), func(v int) bool { return keep != nil && !keep(keyword, v) })
		if len(kept) > 0 {
			lines = append(lines, keyword+" "+names.list(kept))
		}
	}
	text := strings.Join(lines, "\n"+s.indent(st.Start))
	if needsOwnLine(text) && strings.TrimSpace(s.before(st.Start)) != "" {
		text = "\n" + text
	}
	if len(lines) > comments {
		return s.replacement(st.Span, text)
	}
	span := format.Span{Start: st.Start, End: st.End + len(s.separatorAt(st.End))}
	if before := s.before(st.Start); comments > 0 {
		text += "\n"
	} else if rest := s.Text[span.End:]; strings.TrimSpace(before) == "" && (rest == "" || rest[0] == '\n') {
		span = format.Span{Start: st.Start - len(before), End: min(span.End+1, len(s.Text))}
	} else if rest != "" && rest[0] != '\n' && before == strings.TrimRight(before, " \t") && before != "" {
		text = " " // the neighbours must not meet, as "." and "5" would
	}
	return splice{span, text}
}

var (
	endsInNumber  = pattern(`\b\d+$`)
	extendsNumber = pattern(`^(\.|,\d)`)
	separator     = pattern(`^[ \t]*[,;.]?[ \t]*`)
	conjunction   = pattern(`^(?i:and)[\pL\pN\pM_'′\[]*`)
	heading       = pattern(`(?im)^[ \t]*(subject to|such that|s\.t\.?|st|constraints):?[ \t]*$`)
)

// separatorAt returns the punctuation, the "and" and the blanks that follow the end of a statement.
func (s *sketch) separatorAt(end int) string {
	rest := s.Text[end+len(separator().FindString(s.Text[end:])):]
	word := conjunction().FindString(rest)
	if _, variable := s.variables[word]; len(word) == len("and") && !variable {
		rest = strings.TrimLeft(rest[len(word):], " \t")
	}
	return s.Text[end : len(s.Text)-len(rest)]
}

// newRows puts constraints after the last one that lies within the same variables, or else after
// the last of all.
func (s *sketch) newRows(lines []string, among []int) splice {
	last, kin := -1, -1
	for i, st := range s.Statements {
		if st.Summands != nil {
			last, kin = i, -1
		} else if len(st.Rows) > 0 && !rowOf(st.Rows[0]).isBound() {
			last = i
			if within(termsOf(st.Rows[0].Body).variables(), among) {
				kin = i
			}
		}
	}
	if kin >= 0 {
		last = kin
	}
	lineEnd := func(at int) int { return at + strings.IndexByte(s.Text[at:]+"\n", '\n') }
	anchor := s.Statements[last]
	at, indent := lineEnd(anchor.End), cmp.Or(s.indent(anchor.Start), "  ")
	next := len(s.Text)
	for _, st := range s.Statements[last+1:] {
		if st.Start > at {
			next = st.Start - len(s.before(st.Start)) // a heading counts only on a line of its own
			break
		}
		at = lineEnd(st.End)
	}
	text := "\n" + indent + strings.Join(lines, "\n"+indent)
	if anchor.Summands == nil {
		return insertion(at, text)
	}
	if found := heading().FindStringIndex(s.Text[at:next]); found != nil {
		return insertion(at+found[1], text)
	}
	return insertion(at, "\nsubject to"+text)
}

func within(some, all []int) bool {
	return !slices.ContainsFunc(some, func(v int) bool { return !slices.Contains(all, v) })
}

// stated is a constraint or a bound with its place: row k of a statement.
type stated struct {
	row
	statement *format.Statement
	k         int
}

// rows lists the constraints and bounds in the order of the text, which numbers them in the API.
func (s *sketch) rows() (rows []stated) {
	for i := range s.Statements {
		for k, r := range s.Statements[i].Rows {
			rows = append(rows, stated{rowOf(r), &s.Statements[i], k})
		}
	}
	return rows
}
