package notation

import (
	"iter"
	"math"
	"slices"
	"strings"

	"cliquelab/solver/format/internal/algebra"
	"cliquelab/solver/format/internal/number"
	"cliquelab/solver/format/internal/scan"
	"cliquelab/solver/format/internal/written"
)

const (
	// maxCells bounds the turns of all loops and the cells of all arrays together.
	maxCells = 5_000_000
	// stepsPerCell is how many operations are charged as one of those.
	stepsPerCell = 8
)

// evaluator expands a problem into a model.
type evaluator struct {
	*scan.FirstError
	*problem
	*knowledge
	sheet *algebra.Sheet
	// bindings holds the running indices, innermost last.
	bindings []binding
	// parameters holds those that have been computed, and nil for one that is being computed.
	parameters map[string]*parameter
	families   map[string]*family
	// indexing is above 0 while a subscript or a range is computed, where no variable may stand.
	indexing     int
	steps, depth int
	// unsized is the first variable that is used as a vector and has no length.
	unsized  *scan.Token
	warnings map[int]bool
	// wanted holds all such variables, and misfit one whose subscripts contradict its length.
	wanted map[string]bool
	misfit *scan.Token
	// sorted remembers keysOf.
	sorted map[string][]string
	// declaring is set while a declaration lists the members of a variable.
	declaring bool
}

type binding struct {
	name  string
	value value
	// guessed says that its range was not written.
	guessed bool
}

func (e *evaluator) fail(at scan.Token, code, format string, args ...any) {
	if e.Err == nil && len(e.bindings) > 0 && code != scan.CodeTooLarge {
		var values []string
		for _, b := range e.bindings {
			values = append(values, b.name+" = "+b.value.key())
		}
		format, args = format+" (at %s)", append(args, strings.Join(values, ", "))
	}
	e.Failf(at.Start, code, format, args...)
}

// warn warns once at each place, however often a loop passes it.
func (e *evaluator) warn(at scan.Token, format string, args ...any) {
	if !e.warnings[at.Start] {
		e.warnings[at.Start] = true
		e.Warnf(at.Start, format, args...)
	}
}

// spend counts against the limit on expansion, before the work is done.
func (e *evaluator) spend(at scan.Token, cells int) bool {
	e.work += cells
	return e.Within(at.Start, e.work+e.steps/stepsPerCell-len(e.Text), e.MostTerms(maxCells), "writing out the sums, rows and matrices takes more than %d steps")
}

func (e *evaluator) whole(v int) value { return constant(number.Whole(v, e.Exact)) }

func (e *evaluator) truth(holds bool) value {
	return e.whole(choose(holds, 1, 0))
}

func (e *evaluator) eval(n *node) value {
	// Parameters that are defined by one another nest deeper than any one tree.
	e.steps, e.depth = e.steps+1, e.depth+1
	e.Within(n.at.Start, e.depth, 4*maxDepth, "the definitions are nested more than %d deep")
	defer func() { e.depth-- }()
	if !e.spend(n.at, 0) {
		return value{}
	}
	switch n.op {
	case opNumber:
		return e.number(n)
	case opName:
		return e.name(n)
	case opGroup:
		return e.eval(n.args[0])
	case opAdd:
		return e.add(n.at, e.values(e.withoutDots(n.args)))
	case opNegate:
		return e.each(n.at, e.eval(n.args[0]), value{}, func(p, _ written.Polynomial) written.Polynomial { return p.Map(number.Number.Neg) })
	case opMultiply:
		return e.multiply(n.at, e.eval(n.args[0]), e.eval(n.args[1]))
	case opDivide:
		return e.each(n.at, e.eval(n.args[0]), e.eval(n.args[1]), func(p, q written.Polynomial) written.Polynomial { return e.sheet.Divide(n.at, p, q) })
	case opModulo:
		return e.modulo(n.at, n.args[0], n.args[1], 0)
	case opPower:
		base := e.eval(n.args[0])
		if raised := n.args[1].ungrouped(); base.isArray() && n.at.Text != ".^" && raised.isSymbol() && raised.at.Text == "T" {
			e.fail(n.at, scan.CodeSyntax, `T has a value, so this could be a transpose or a power: write ' for a transpose, or .^ for a power`)
		}
		return e.power(n.at, base, e.eval(n.args[1]))
	case opTranspose:
		return e.transpose(n.at, e.transposed(n.args[0]))
	case opCall:
		return e.call(n)
	case opSum:
		return e.sum(n)
	case opNorm:
		return e.norm(n)
	case opList, opRows, opSet:
		return e.collection(n)
	case opRange:
		return e.span(n.at, n.args)
	case opSetOperation:
		return e.setOperation(n)
	case opIf:
		if e.holds(n.args[0]) {
			return e.eval(n.args[1])
		}
		return e.eval(n.args[2])
	case opDots:
		e.fail(n.at, scan.CodeSyntax, "%v must stand between two terms, as in x_1 + ... + x_n", n.at)
		return value{}
	}
	return e.truth(e.holds(n))
}

func (e *evaluator) number(n *node) value {
	if n.at.Kind != scan.TokenNumber {
		return constant(number.Inf(1))
	}
	if math.IsInf(n.at.Value, 0) {
		e.fail(n.at, scan.CodeInvalid, "%v is too large a number", n.at)
	}
	return constant(e.sheet.Value(n.at))
}

// transposed evaluates what stands before a transpose, where an e without a value is the vector of ones.
func (e *evaluator) transposed(n *node) value {
	if n.isSymbol() && n.at.Text == "e" && e.definitions["e"] == nil && !e.indexed["e"] && !e.declared["e"] {
		return e.whole(1)
	}
	return e.eval(n)
}

func (e *evaluator) values(nodes []*node) iter.Seq[value] {
	return func(yield func(value) bool) {
		for _, n := range nodes {
			if e.Err != nil || !yield(e.eval(n)) {
				return
			}
		}
	}
}

// over yields the body for each value of the clauses.
func (e *evaluator) over(clauses []*node, body *node) iter.Seq[value] {
	return func(yield func(value) bool) {
		e.loop(clauses, body, func() { yield(e.eval(body)) })
	}
}

func (e *evaluator) sum(n *node) value {
	clauses := n.clauses
	if clauses == nil {
		if clauses = e.unbound(n.args[0], nil); clauses == nil {
			return e.total(n.at, e.eval(n.args[0]))
		}
	}
	v := e.add(n.at, e.over(clauses, n.args[0]))
	v.loose = nil
	return v
}

func (e *evaluator) norm(n *node) value {
	v := e.eval(n.args[0])
	if len(n.args) > 1 && n.args[1].at.Text != "F" {
		if order := e.eval(n.args[1]); !order.isConstant() || order.p.Constant.Float != 2 {
			e.fail(n.at, scan.CodeUnsupported, "only the Euclidean norm is quadratic: write another with a variable for each absolute value")
		}
	}
	switch {
	case v.kind == set:
		return e.whole(len(v.members))
	case v.isConstant():
		return constant(v.p.Constant.Abs())
	case n.at.Kind == '|':
		v.loose = nil // |x| may be an absolute value
	}
	square := e.dot(n.at, v, v)
	if square.isConstant() {
		return square.squareRoot()
	}
	return value{kind: root, p: square.p}
}

// squareRoot takes the root of a constant. It is exact if that is a whole number.
func (v value) squareRoot() value {
	r := math.Sqrt(v.p.Constant.Float)
	if r == math.Trunc(r) && r > 0 && r*r == v.p.Constant.Float {
		return constant(v.p.Constant.Div(number.Of(r)))
	}
	return constant(number.Rounded(r))
}

// collection builds a vector, a matrix or a set.
func (e *evaluator) collection(n *node) value {
	var items []value
	switch {
	case n.clauses != nil:
		items = slices.Collect(e.over(n.clauses, n.args[0]))
	case n.op == opSet:
		for _, item := range e.withoutDots(n.args) {
			if v := e.member(item); item.op == opRange {
				items = append(items, v.members...)
			} else {
				items = append(items, v)
			}
		}
	default:
		items = slices.Collect(e.values(e.withoutDots(n.args)))
	}
	switch {
	case n.op == opSet, slices.ContainsFunc(items, func(v value) bool { return v.kind == symbol }):
		return value{kind: set, members: items}
	case len(items) == 1 && items[0].kind != scalar:
		if items[0].kind == vector && n.args[0].op == opList && n.args[0].at.Kind == '[' && n.at.Kind == '[' {
			return value{kind: matrix, rows: 1, cells: items[0].cells}
		}
		return items[0]
	}
	var cells []written.Polynomial
	for k, item := range items {
		if item.kind != items[0].kind || item.kind > vector || item.rows != items[0].rows {
			e.fail(n.args[min(k, len(n.args)-1)].at, scan.CodeInvalid, "this part of a matrix is %v, but the first is %v", item, items[0])
			return value{}
		}
		if e.spend(n.at, 1+item.rows); item.kind == scalar {
			cells = append(cells, item.p)
		} else if e.Err == nil {
			cells = append(cells, item.cells...)
		}
	}
	v := newVector(cells)
	if len(cells) > len(items) {
		v.kind, v.rows = matrix, len(items)
	}
	v.column = n.op == opRows
	return v
}

// member evaluates a subscript or a member of a set, where a name without a value is a symbol.
func (e *evaluator) member(n *node) value {
	if name := n.at.Text; n.isSymbol() && e.binding(name) == nil && e.definitions[name] == nil && !e.isIndex(name) &&
		(n.at.Kind == scan.TokenQuoted || !isOneOf(name, "nmN")) {
		return value{kind: symbol, text: name}
	}
	if n.op == opList && n.clauses == nil && len(n.args) > 1 { // a tuple
		tuple := value{kind: set}
		for _, part := range n.args {
			tuple.members = append(tuple.members, e.member(part))
		}
		return tuple
	}
	return e.index(n)
}

// index evaluates what must not hold a variable.
func (e *evaluator) index(n *node) value {
	e.indexing++
	v := e.eval(n)
	e.indexing--
	return v
}

func (e *evaluator) real(n *node) number.Number {
	v := e.index(n)
	if !v.isConstant() {
		e.fail(n.at, scan.CodeInvalid, "a number is needed here, not %v", v)
	}
	return v.p.Constant
}

func (e *evaluator) integer(n *node) int {
	for _, m := range append([]*node{n}, n.args[:min(len(n.args), 2)]...) {
		if m.isSymbol() && (m == n || n.op == opAdd) && e.definitions[m.at.Text] != nil {
			e.sizes[m.at.Text] = true
		}
	}
	return e.wholeNumber(n, e.index(n))
}

func (e *evaluator) wholeNumber(n *node, given value) int {
	const largest = 1 << 40
	v := given.p.Constant.Float
	if !given.isConstant() {
		e.fail(n.at, scan.CodeInvalid, "a whole number is needed here, not %v", given)
	}
	if v != math.Trunc(v) || math.Abs(v) > largest {
		e.fail(n.at, scan.CodeInvalid, "a whole number is needed here, not %v", v)
		return 0
	}
	return int(v)
}

// modulo is the remainder from least up.
func (e *evaluator) modulo(at scan.Token, dividend, divisor *node, least int) value {
	a, m := e.integer(dividend), e.integer(divisor)
	if m <= 0 {
		e.fail(at, scan.CodeInvalid, "the modulus must be positive, not %d", m)
		return value{}
	}
	return e.whole(((a-least)%m+m)%m + least)
}
