package notation

import (
	"cmp"
	"math"
	"slices"

	"cliquelab/solver/format/internal/number"
	"cliquelab/solver/format/internal/scan"
	"cliquelab/solver/format/internal/written"
)

// roundings give a whole number, and transcendentals a number that has no exact value here.
var (
	roundings       = map[string]func(float64) float64{"floor": math.Floor, "ceil": math.Ceil, "round": math.Round}
	transcendentals = map[string]func(float64) float64{"exp": math.Exp, "log": math.Log, "ln": math.Log, "sin": math.Sin, "cos": math.Cos, "tan": math.Tan}
	// arities holds the least and the most arguments of each function that does not take one.
	arities = map[string][2]int{
		"mod": {2, 2}, "mod1": {2, 2}, "rem": {2, 2}, "dot": {2, 3}, "inner": {2, 2}, "quad_form": {2, 2}, "range": {1, 3}, "size": {1, 2},
		"ones": {1, 2}, "zeros": {1, 2}, "min": {1, maxCells}, "max": {1, maxCells}, cellFunction: {2, 3},
	}
)

func (e *evaluator) call(n *node) value {
	name, at := n.at.Text, n.at
	if arity := cmp.Or(arities[name], [2]int{1, 1}); len(n.args) < arity[0] || len(n.args) > arity[1] {
		e.fail(at, scan.CodeSyntax, "%v cannot take %d arguments", at, len(n.args))
		return value{}
	}
	switch name {
	case "mod", "rem", "mod1":
		return e.modulo(at, n.args[0], n.args[1], len(name)-len("mod"))
	case "range":
		return e.pythonRange(n)
	case "ones", "zeros", "eye", "identity":
		return e.filled(n)
	case "abs":
		at.Kind = '|'
		return e.norm(&node{at: at, args: n.args})
	}
	v := e.eval(n.args[0])
	switch name {
	case cellFunction:
		e.needLength(at, v)
		return e.cellOf(n.args[0].at, v, n.args[1:])
	case "array", "matrix":
		return v
	case "transpose":
		return e.transpose(at, v)
	case "dot", "inner":
		second := e.eval(n.args[1])
		if len(n.args) == 3 {
			second = e.multiply(at, second, e.eval(n.args[2]))
		} else if (v.kind == matrix) != (second.kind == matrix) { // NumPy's product
			return e.multiply(at, v, second)
		}
		return e.dot(at, v, second)
	case "quad_form":
		return e.dot(at, v, e.multiply(at, e.eval(n.args[1]), v))
	case "sum_squares", "sumsq", "sum_square":
		return e.dot(at, v, v)
	case "square":
		at.Text = ".^"
		return e.power(at, v, e.whole(2))
	case "len", "length", "card", "size":
		if e.needLength(at, v); len(n.args) == 2 && e.integer(n.args[1]) == 2 {
			return e.whole(v.columns())
		}
		return e.whole(v.rows + len(v.members))
	case "diag", "trace", "tr":
		return e.diagonal(at, v)
	case "min", "max":
		return e.extreme(n, v)
	}
	return e.ofNumber(at, v)
}

// ofNumber applies a function that is no polynomial.
func (e *evaluator) ofNumber(at scan.Token, v value) (result value) {
	switch x := v.p.Constant.Float; {
	case at.Text == "sqrt" && v.kind == scalar && v.p.Linear == nil && v.p.Degree() == 2 && x >= 0 &&
		!slices.ContainsFunc(v.p.Quadratic, func(t written.Product) bool { return t.I != t.J || t.Coef.Float < 0 }):
		return value{kind: root, p: v.p}
	case !v.isConstant():
		e.fail(at, scan.CodeUnsupported, "the function %v of %v is not supported: write a polynomial of degree 2 at most", at, v)
	case at.Text == "sqrt":
		result = v.squareRoot()
	case roundings[at.Text] != nil:
		result = constant(number.Of(roundings[at.Text](x)).Mul(number.Whole(1, e.Exact)))
	case transcendentals[at.Text] != nil:
		result = constant(number.Rounded(transcendentals[at.Text](x)))
	default:
		e.fail(at, scan.CodeUnsupported, "the function %v is not supported", at)
	}
	if e.used = e.used || v.isConstant(); result.p.Constant.Float != math.Trunc(result.p.Constant.Float) {
		e.warn(at, "the value of %v was rounded to %v", at, result.p.Constant.Float)
	}
	if !result.p.Finite() {
		e.fail(at, scan.CodeInvalid, "the value of %v is not a finite number", at)
	}
	return result
}

func (e *evaluator) extreme(n *node, first value) value {
	items := first.parts()
	if len(n.args) > 1 || items == nil {
		items = slices.AppendSeq([]value{first}, e.values(n.args[1:]))
	}
	pick := map[string]func(a, b number.Number) number.Number{"min": number.Min, "max": number.Max}[n.at.Text]
	best := items[0].p.Constant
	for _, item := range items {
		if best = pick(best, item.p.Constant); !item.isConstant() {
			e.fail(n.at, scan.CodeUnsupported, "%v of variables is no polynomial: add a variable t, and bound each of them by it", n.at)
		}
	}
	return constant(best)
}

// filled builds ones(n), zeros(m, n) or eye(n).
func (e *evaluator) filled(n *node) value {
	sizes := n.args
	if sizes[0].op == opList && len(sizes[0].args) == 2 {
		sizes = sizes[0].args
	}
	rows, columns := e.integer(sizes[0]), 1
	identity := n.at.Text != "ones" && n.at.Text != "zeros"
	if identity || len(sizes) > 1 {
		columns = e.integer(sizes[len(sizes)-1])
	}
	if rows < 1 || columns < 1 {
		e.fail(n.at, scan.CodeInvalid, "a size must be at least 1")
	}
	if !e.spend(n.at, min(rows, 2*maxCells)*min(columns, 2*maxCells)) {
		return value{}
	}
	v := newVector(make([]written.Polynomial, rows*columns))
	for k := range v.cells {
		v.cells[k] = e.truth(n.at.Text == "ones" || identity && k/columns == k%columns).p
	}
	if v.column = rows > 1; rows > 1 && columns > 1 {
		v.kind, v.rows = matrix, rows
	}
	return v
}

// diagonal makes a matrix of a vector, or takes the diagonal of a matrix or its sum.
func (e *evaluator) diagonal(at scan.Token, v value) value {
	e.needLength(at, v)
	if v.kind == vector && at.Text == "diag" && e.spend(at, v.rows*v.rows) {
		square := value{kind: matrix, rows: v.rows, cells: make([]written.Polynomial, v.rows*v.rows)}
		for i, cell := range v.cells {
			square.cells[i*v.rows+i] = cell
		}
		return square
	}
	if v.kind != matrix || v.rows != v.columns() {
		e.fail(at, scan.CodeInvalid, "%v needs a square matrix, not %v", at, v)
		return value{}
	}
	diagonal := newVector(make([]written.Polynomial, v.rows))
	for i := range v.rows {
		diagonal.cells[i] = v.cells[i*v.rows+i]
	}
	if at.Text == "diag" {
		return diagonal
	}
	return e.total(at, diagonal)
}

// pythonRange leaves out its end.
func (e *evaluator) pythonRange(n *node) value {
	from, to, step := 0, e.integer(n.args[min(1, len(n.args)-1)]), 1
	if len(n.args) > 1 {
		from = e.integer(n.args[0])
	}
	if len(n.args) > 2 {
		step = e.integer(n.args[2])
	}
	return e.progression(n.at, from, to-cmp.Compare(step, 0), step)
}

func (e *evaluator) span(at scan.Token, ends []*node) value {
	if len(ends) < 2 {
		e.fail(at, scan.CodeUnsupported, "a colon alone can only take a row or a column of a matrix with values")
		return value{}
	}
	step := 1
	if len(ends) > 2 {
		step = e.integer(ends[2])
	}
	return e.progression(at, e.integer(ends[0]), e.integer(ends[1]), step)
}

func (e *evaluator) progression(at scan.Token, from, to, step int) value {
	if step == 0 {
		e.fail(at, scan.CodeInvalid, "the step of a range cannot be 0")
		return value{}
	}
	v := value{kind: set}
	if count := (to-from)/step + 1; cmp.Compare(to, from)*step >= 0 && e.spend(at, count) {
		v.members = make([]value, count)
		for k := range count {
			v.members[k] = e.whole(from + k*step)
		}
	}
	return v
}

func (e *evaluator) setOperation(n *node) value {
	left, right := e.membersOf(n.args[0]), e.membersOf(n.args[1])
	if n.at.Kind == '∪' {
		left, right = right, left
	}
	keys := map[string]bool{}
	for _, m := range right {
		keys[m.key()] = true
	}
	v := value{kind: set}
	if e.spend(n.at, len(left)+len(right)); n.at.Kind == '∪' {
		v.members = slices.Clone(right)
	}
	for _, m := range left {
		if keys[m.key()] == (n.at.Kind == '∩') {
			v.members = append(v.members, m)
		}
	}
	return v
}

// membersOf evaluates a set. There [n] is 1..n.
func (e *evaluator) membersOf(n *node) []value {
	v := e.index(n)
	switch {
	case v.isConstant() && n.op == opGroup && n.at.Kind == '[':
		return e.progression(n.at, 1, e.integer(n.args[0]), 1).members
	case v.kind == scalar && n.op == opGroup && n.at.Kind == '{':
		return []value{v}
	case v.kind != set && !v.isArray():
		e.fail(n.at, scan.CodeInvalid, "a set or a range such as 1..n is needed here, not %v", v)
	}
	return v.parts()
}
