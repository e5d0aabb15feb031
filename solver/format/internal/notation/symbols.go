package notation

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"cliquelab/solver/format/internal/number"
	"cliquelab/solver/format/internal/scan"
	"cliquelab/solver/format/internal/written"
)

// knowledge is what one pass over the text leaves for the next. The length of a vector may show only
// after it is first used, as in x'x + c'x, so the text is expanded again until nothing new is learnt.
type knowledge struct {
	definitions map[string][]*statement
	// lengths holds those that products and relations gave to variables.
	lengths map[string]int
	// earlier holds the indexed variables of the last pass.
	earlier map[string]*family
	// origin is the index of an array's first cell. originMoved is set once it has been changed.
	origin      int
	originMoved bool
	// learnt asks for another pass. consulted says that this one relied on earlier.
	learnt, consulted bool
	// sizes holds the parameters that serve as whole numbers.
	sizes map[string]bool
	work  int
	// ranks holds the most subscripts of each name, and brackets how they are first written.
	ranks    map[string]int
	brackets map[string]scan.TokenKind
	// shaped holds the variables whose members a declaration lists.
	shaped map[string]bool
}

// parameter is a name with a value, or with one for each key.
type parameter struct {
	value value
	table map[string]value
}

// family is an indexed variable.
type family struct {
	// keys holds the subscripts of its members, joined by commas.
	keys    map[string]bool
	rank    int
	bracket scan.TokenKind
	// looped is set if a written range made members, and closed if a declaration gave them all.
	looped, closed bool
}

func compareKeys(a, b string) int {
	return slices.CompareFunc(strings.Split(a, ","), strings.Split(b, ","), func(a, b string) int {
		i, errA := strconv.Atoi(a)
		j, errB := strconv.Atoi(b)
		if errA != nil || errB != nil {
			return strings.Compare(a, b)
		}
		return cmp.Compare(i, j)
	})
}

func (e *evaluator) name(n *node) value {
	name := n.at.Text
	if b := e.binding(name); b != nil && (n.isSymbol() || b.value.isArray()) {
		return e.cellOf(n.at, b.value, n.args)
	}
	switch at, announced := e.announced[name]; {
	case e.definitions[name] != nil:
		return e.parameterValue(n)
	case name == onesName:
		return value{kind: ones, p: e.whole(1).p}
	case announced:
		e.fail(at, scan.CodeInvalid, `the parameter %v has no value: write "param %s = ..."`, at, name)
	case n.isSymbol() && e.isIndex(name) && (e.loops[name] || e.indexing > 0):
		e.fail(n.at, scan.CodeInvalid, "the index %v has no value here. A sum takes only the product that follows it: put brackets around several terms", n.at)
	case e.indexing > 0:
		e.fail(n.at, scan.CodeInvalid, `%v has no value, and a variable cannot stand here: add a line "param %s = ..."`, n.at, name)
	case e.exported:
		for _, sub := range n.args {
			name += sub.at.Text
		}
		return e.variable(n.at, name)
	case n.isSymbol():
		e.refuseHiddenSubscripts(n.at)
		return e.wholeVariable(n.at)
	default:
		return e.memberVariable(n)
	}
	return value{}
}

func (e *evaluator) variable(at scan.Token, name string) value {
	at.Text = name
	return value{p: written.Monomial(e.sheet.Variable(at))}
}

// wholeVariable is a variable without subscripts: a scalar, or all the members of an array.
func (e *evaluator) wholeVariable(at scan.Token) value {
	keys := e.keysOf(at.Text)
	if keys == nil {
		v := e.variable(at, at.Text)
		v.loose = []string{at.Text}
		return v
	}
	if length := e.lengths[at.Text]; length > 0 && len(keys) != length && e.misfit == nil {
		e.misfit = &at
	}
	v, f := newVector(nil), e.familyOf(at.Text, cmp.Or(e.earlier[at.Text], &family{}).bracket)
	firsts := map[string]bool{}
	for k := 0; k < len(keys) && e.spend(at, 1); k++ {
		first, _, _ := strings.Cut(keys[k], ",")
		v.cells, firsts[first] = append(v.cells, e.variable(at, f.spell(at.Text, keys[k])).p), true
	}
	if v.rows = len(v.cells); len(firsts) < v.rows && v.rows%len(firsts) == 0 {
		v.kind, v.rows = matrix, len(firsts)
	}
	v.variable, v.text = true, at.Text
	return v
}

// keysOf returns the subscripts of an indexed variable, as far as they are known.
func (e *evaluator) keysOf(name string) []string {
	if keys, ok := e.sorted[name]; ok {
		return keys
	}
	f, length := e.earlier[name], e.lengths[name]
	e.consulted = e.consulted || e.indexed[name]
	var keys []string
	if f != nil {
		keys = slices.SortedFunc(maps.Keys(f.keys), compareKeys)
	}
	all := e.counted(length)
	if length == 0 && f != nil && !f.looped {
		all = e.usualKeys()
	}
	// A few members that are named one by one do not make the whole vector.
	among := func(key string) bool {
		_, found := slices.BinarySearchFunc(all, key, compareKeys)
		return found
	}
	if len(all) > len(keys) && (f == nil || !f.closed) && !slices.ContainsFunc(keys, func(key string) bool { return !among(key) }) {
		keys = all
	}
	e.sorted[name] = keys
	return keys
}

func (e *evaluator) counted(length int) (keys []string) {
	for k := 0; k < length && e.spend(scan.Token{}, 1); k++ {
		keys = append(keys, strconv.Itoa(e.origin+k))
	}
	return keys
}

// usualKeys is 1..n, if the text gives n a value.
func (e *evaluator) usualKeys() []string {
	if e.definitions["n"] == nil {
		return nil
	}
	return e.counted(e.integer(&node{op: opName, at: e.definitions["n"][0].body.args[0].at}))
}

// subscriptsOf lists the values that subscript number place of a parameter or a variable takes.
func (e *evaluator) subscriptsOf(n *node, place int) []string {
	var keys []string
	switch {
	case n.op == opCall:
		if place == 0 {
			return nil
		}
		return e.counted(e.eval(n.args[0]).rows)
	case e.definitions[n.at.Text] == nil:
		e.consulted = true
		keys = e.keysOf(n.at.Text)
	case e.parameter(n.at).table != nil:
		keys = slices.Collect(maps.Keys(e.parameter(n.at).table))
	case place == 0:
		return e.counted(e.parameter(n.at).value.rows)
	default:
		return e.counted(e.parameter(n.at).value.columns())
	}
	var values []string
	for _, key := range keys {
		if parts := strings.Split(key, ","); place < len(parts) {
			values = append(values, parts[place])
		}
	}
	return values
}

// giveLength makes vectors of the loose variables of v.
func (e *evaluator) giveLength(v value, length int) {
	if v.variable && v.kind == vector && v.rows < length {
		v.loose = []string{v.text}
	}
	for _, name := range v.loose {
		if length > 0 && e.lengths[name] == 0 {
			e.lengths[name], e.learnt = length, true
		}
	}
}

// needLength notes that v is used as a vector, though nothing here tells its length.
func (e *evaluator) needLength(at scan.Token, v value) {
	for _, name := range v.loose {
		if e.wanted[name] = true; e.unsized == nil {
			e.unsized = &scan.Token{Text: name, Start: at.Start}
		}
	}
}

func (e *evaluator) familyOf(name string, bracket scan.TokenKind) *family {
	f := e.families[name]
	if f == nil {
		f = &family{keys: map[string]bool{}, bracket: cmp.Or(e.brackets[name], bracket)}
		e.families[name] = f
	}
	return f
}

// spell names a member as the text does: x[1,2], x(1,2) or x_1_2.
func (f *family) spell(name, key string) string {
	switch f.bracket {
	case '_':
		return name + "_" + strings.ReplaceAll(key, ",", "_")
	case '(':
		return name + "(" + key + ")"
	}
	return name + "[" + key + "]"
}

func (e *evaluator) memberVariable(n *node) value {
	name := n.at.Text
	f := e.familyOf(name, n.bracket)
	subscripts := e.unpacked(n, e.ranks[name])
	if slices.ContainsFunc(subscripts, func(sub *node) bool { return sub.op == opRange }) {
		return e.slice(n, subscripts)
	}
	key, wrapped := e.key(subscripts, func(place, modulus int) bool {
		e.consulted = true
		known := e.subscriptsOf(n, place)
		return slices.Contains(known, strconv.Itoa(modulus)) && !slices.Contains(known, "0")
	})
	rank := strings.Count(key, ",") + 1
	if f.rank = cmp.Or(f.rank, rank); rank != f.rank {
		e.fail(n.at, scan.CodeInvalid, "%v has %d subscripts here, and %d elsewhere", n.at, rank, f.rank)
	}
	if earlier := e.earlier[name]; earlier != nil && earlier.closed && !earlier.keys[key] {
		e.fail(n.at, scan.CodeInvalid, "there is no %s: the subscript is outside the variable's range", f.spell(name, key))
	}
	guessed := slices.ContainsFunc(e.bindings, func(b binding) bool { return b.guessed })
	if closed := f.closed || e.shaped[name]; !wrapped && (e.declaring || !closed) {
		f.keys[key] = true
		f.looped = f.looped || len(e.bindings) > 0 && !guessed || n.args[0].op == opAdd && len(e.bindings) == 0
	}
	e.consulted = e.consulted || e.shaped[name]
	return e.variable(n.at, f.spell(name, key))
}

// slice is x[2:4] or x[i, :], for a variable or a parameter.
func (e *evaluator) slice(n *node, subscripts []*node) value {
	place := slices.IndexFunc(subscripts, func(sub *node) bool { return sub.op == opRange })
	var members []value
	if ends := subscripts[place].args; len(ends) == 0 {
		known := slices.SortedFunc(slices.Values(e.subscriptsOf(n, place)), compareKeys)
		for _, key := range slices.Compact(known) {
			k, _ := strconv.Atoi(key)
			members = append(members, e.whole(k))
		}
		if members == nil && e.unsized == nil {
			e.unsized = &scan.Token{Text: n.at.Text, Start: n.at.Start}
		}
	} else if members = e.span(n.at, ends).members; e.fromZero && subscripts[place].at.Kind == ':' && members != nil {
		members = members[:len(members)-1] // Python leaves out the end
	}
	list := &node{op: opList, at: n.at}
	for _, m := range members {
		cell := *n
		cell.args, cell.packed = slices.Clone(subscripts), false
		cell.args[place] = numberNode(n.at, int(m.p.Constant.Float))
		list.args = append(list.args, &cell)
	}
	return e.collection(list)
}

// unpacked settles subscripts without commas: x_{12} has two if x has, and x_{2i} one unless x has two.
func (e *evaluator) unpacked(n *node, rank int) []*node {
	first := n.args[0]
	switch {
	case len(n.args) == 1 && rank == 2 && n.bracket == '_' && first.op == opNumber && len(first.at.Text) == 2:
		return []*node{numberNode(first.at, int(first.at.Value)/10), numberNode(first.at, int(first.at.Value)%10)}
	case n.packed && len(n.args) == 2 && rank < 2 && (first.op == opNumber || rank == 1):
		return []*node{{op: opMultiply, at: scan.Token{Start: first.at.Start}, args: n.args}}
	}
	return n.args
}

// key joins the values of subscripts. A remainder of 0 stands for the modulus if wraps says so, as on
// paper x_{(i+1) mod n} does among x_1, ..., x_n.
func (e *evaluator) key(subscripts []*node, wraps func(place, modulus int) bool) (key string, wrapped bool) {
	for place, sub := range subscripts {
		v := e.member(sub)
		if v.kind == scalar {
			v = constant(number.Of(float64(e.wholeNumber(sub, v))))
		}
		if m := sub.ungrouped(); v.kind == scalar && v.p.Constant.Float == 0 && (m.op == opModulo || m.op == opCall && m.at.Text == "mod") && e.Err == nil {
			if wrapped = true; wraps(place, e.integer(m.args[1])) {
				v = e.index(m.args[1])
				e.warn(m.at, "the remainder 0 was read as %s, since the subscripts count from 1", v.key())
			}
		}
		if key += v.key(); place+1 < len(subscripts) {
			key += ","
		}
	}
	return key, wrapped
}
