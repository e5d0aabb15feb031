package notation

import (
	"fmt"
	"iter"
	"slices"
	"strings"

	"cliquelab/solver/format/internal/number"
	"cliquelab/solver/format/internal/scan"
	"cliquelab/solver/format/internal/written"
)

// kind is the kind of a value.
type kind int

const (
	scalar kind = iota
	vector
	matrix
	set
	symbol    // a member of a set that is no number
	root      // the square root of p, as a norm is
	undefined // a parameter while it is being computed
	ones      // p times a vector of ones, of whatever length is needed
)

// value is what an expression stands for.
type value struct {
	kind kind
	p    written.Polynomial
	// cells holds an array row by row. A vector has one column.
	cells []written.Polynomial
	rows  int
	// lying is set for a vector that was transposed, and column for one that was written upright.
	lying, column bool
	// variable is set for all the members of the variable that text names.
	variable bool
	// loose lists the variables in a scalar that may yet turn out to be vectors.
	loose []string
	// members are those of a set, and text spells a symbol.
	members []value
	text    string
}

func constant(n number.Number) value { return value{p: written.Polynomial{Constant: n}} }

func newVector(cells []written.Polynomial) value {
	return value{kind: vector, cells: cells, rows: len(cells)}
}

func (v value) isArray() bool    { return v.kind == vector || v.kind == matrix }
func (v value) isConstant() bool { return v.kind == scalar && v.p.Degree() == 0 }
func (v value) columns() int     { return len(v.cells) / max(v.rows, 1) }

// cell returns cell k of an array. A scalar is the same in every cell.
func (v value) cell(k int) written.Polynomial {
	if v.isArray() {
		return v.cells[k]
	}
	return v.p
}

// isData reports whether an array holds no variable.
func (v value) isData() bool {
	return !slices.ContainsFunc(v.cells, func(p written.Polynomial) bool { return p.Degree() > 0 })
}

// width is the length of what the array can be multiplied by.
func (v value) width() int {
	if v.kind == vector {
		return v.rows
	}
	return v.columns()
}

// count is the number of cells, which is 1 for a scalar.
func (v value) count() int {
	if v.isArray() {
		return len(v.cells)
	}
	return 1
}

func (v value) row(i int) value { return newVector(v.cells[i*v.columns():][:v.columns()]) }

// String describes the value in a message.
func (v value) String() string {
	switch v.kind {
	case vector:
		return fmt.Sprintf("a vector of length %d", v.rows)
	case matrix:
		return fmt.Sprintf("a %d by %d matrix", v.rows, v.columns())
	case set:
		return "a set"
	case symbol:
		return "the name " + scan.Quote(v.text)
	case root:
		return "a norm that is not squared"
	case ones:
		return "a vector of ones of unknown length"
	}
	return choose(v.isConstant(), "a number", "an expression in variables")
}

// key spells a constant, a symbol or a tuple as a subscript.
func (v value) key() string {
	switch v.kind {
	case symbol:
		return v.text
	case scalar:
		return number.Format(v.p.Constant.Float)
	}
	var parts []string
	for _, part := range v.parts() {
		parts = append(parts, part.key())
	}
	return strings.Join(parts, ",")
}

// parts lists the members of a set, the cells of a vector or the rows of a matrix.
func (v value) parts() []value {
	parts := v.members
	for i := range v.rows {
		if v.kind == matrix {
			parts = append(parts, v.row(i))
		} else {
			parts = append(parts, value{p: v.cells[i]})
		}
	}
	return parts
}

func (e *evaluator) transpose(at scan.Token, v value) value {
	switch {
	case v.kind == matrix:
		t := value{kind: matrix, rows: v.columns(), cells: make([]written.Polynomial, len(v.cells))}
		e.spend(at, len(v.cells))
		for k, cell := range v.cells {
			t.cells[k%t.rows*v.rows+k/t.rows] = cell
		}
		return t
	case v.isConstant() && v.p.Constant.Float == 1:
		v.kind = ones
	default:
		e.needLength(at, v)
	}
	v.lying, v.column = !v.lying, false
	return v
}

// each applies f cell by cell. A scalar goes with every cell of an array.
func (e *evaluator) each(at scan.Token, a, b value, f func(p, q written.Polynomial) written.Polynomial) value {
	for _, v := range [2]value{a, b} {
		switch v.kind {
		case root:
			e.fail(at, scan.CodeUnsupported, "a norm or an absolute value is no polynomial: square it, or bound it by a number")
		case set, symbol:
			e.fail(at, scan.CodeInvalid, "%v cannot be computed with", v)
		}
	}
	if e.Err != nil {
		return value{}
	}
	if !a.isArray() && !b.isArray() {
		v := value{kind: max(a.kind, b.kind), p: f(a.p, b.p), lying: a.lying || b.lying, loose: joinLoose(a.loose, b.loose)}
		if v.p.Degree() > 0 {
			v.kind = scalar
		}
		return v
	}
	v := a
	if !a.isArray() {
		v = b
	} else if b.isArray() && (a.rows != b.rows || len(a.cells) != len(b.cells)) {
		e.fail(at, scan.CodeInvalid, "%v and %v do not have the same size", a, b)
		return value{}
	}
	v.cells, v.variable = make([]written.Polynomial, len(v.cells)), false
	for k := 0; k < len(v.cells) && e.spend(at, 1); k++ {
		v.cells[k] = f(a.cell(k), b.cell(k))
	}
	return v
}

// joinLoose keeps a few names: a vector expression has no more, and a long scalar sum must stay cheap.
func joinLoose(a, b []string) []string {
	const most = 16
	if len(b) == 0 || len(a) >= most {
		return a
	}
	return slices.Concat(a, b)
}

// add sums the values.
func (e *evaluator) add(at scan.Token, terms iter.Seq[value]) (sum value) {
	var scalars written.Builder
	var loose []string
	lying := false
	for v := range terms {
		if v.kind == scalar {
			scalars.Add(v.p)
			loose, lying = joinLoose(loose, v.loose), lying || v.lying
			continue
		}
		sum = e.each(at, sum, v, e.plus)
	}
	rest := value{p: scalars.Polynomial(), loose: loose, lying: lying}
	if e.sheet.RequireFinite(at, rest.p); sum.kind == scalar && sum.p.Degree() == 0 && sum.p.Constant.IsZero() {
		return rest
	}
	if sum.kind == vector {
		e.giveLength(rest, sum.rows)
	}
	return e.each(at, sum, rest, e.plus)
}

func (e *evaluator) plus(p, q written.Polynomial) written.Polynomial {
	var b written.Builder
	b.Add(p)
	b.Add(q)
	e.work += p.Size() / stepsPerCell
	return b.Polynomial()
}

// multiply is the product of matrices. A vector stands or lies as it must, so two give their inner
// product, unless only the second is transposed.
func (e *evaluator) multiply(at scan.Token, a, b value) value {
	times := func(p, q written.Polynomial) written.Polynomial { return e.sheet.Multiply(at, p, q) }
	switch {
	case at.Kind == kindEach:
		e.giveLength(a, b.rows)
		e.giveLength(b, a.rows)
		return e.each(at, a, b, times)
	case a.kind == ones && a.lying && !b.isConstant():
		return e.each(at, value{p: a.p}, e.total(at, b), times)
	case b.kind == ones && a.isArray():
		b = newVector(slices.Repeat([]written.Polynomial{b.p}, a.width()))
	case a.kind == matrix:
		e.giveLength(b, a.columns())
	case a.kind == vector && a.isData() && (!a.column || at.Kind == '@'):
		e.giveLength(b, a.rows)
	case b.isArray() && (a.lying || at.Kind == '@'):
		e.giveLength(a, b.rows)
	case a.lying && a.isArray():
		e.giveLength(b, a.rows)
	case a.lying, at.Kind == '@':
		e.needLength(at, a)
		e.needLength(at, b)
	}
	if !a.isArray() || !b.isArray() {
		v := e.each(at, a, b, times)
		if v.p.Degree() == 2 {
			v.loose = nil
		}
		return v
	}
	rows, inner, columns := a.rows, a.columns(), b.columns()
	if outer := a.kind == vector && b.kind == vector && !a.lying && b.lying; outer {
		columns = b.rows
	} else if a.kind == vector {
		rows, inner = 1, a.rows
	}
	if inner*columns != len(b.cells) {
		e.fail(at, scan.CodeInvalid, "%v cannot be multiplied by %v", a, b)
	}
	if !e.spend(at, rows*columns+rows*inner*columns/stepsPerCell) {
		return value{}
	}
	v := value{kind: matrix, rows: rows, cells: make([]written.Polynomial, rows*columns)}
	var sum written.Builder
	for k := 0; k < len(v.cells) && e.Err == nil; k++ {
		for j := range inner {
			if p, q := a.cells[k/columns*inner+j], b.cells[j*columns+k%columns]; !isZero(p) && !isZero(q) {
				sum.Add(times(p, q))
			}
		}
		v.cells[k] = sum.Polynomial()
	}
	switch {
	case len(v.cells) == 1 && a.kind == vector && b.kind == vector:
		return value{p: v.cells[0]}
	case rows == 1 || columns == 1:
		v.kind, v.rows, v.lying = vector, len(v.cells), a.kind == vector
	}
	return v
}

func isZero(p written.Polynomial) bool { return p.Degree() == 0 && p.Constant.IsZero() }

// total is the sum of the cells.
func (e *evaluator) total(at scan.Token, v value) value {
	if v.kind == scalar {
		e.needLength(at, v)
		return value{p: v.p}
	}
	return e.add(at, func(yield func(value) bool) {
		for _, part := range v.parts() {
			if !yield(e.total(at, part)) {
				return
			}
		}
		if v.kind != set && !v.isArray() {
			e.fail(at, scan.CodeInvalid, "%v cannot be summed", v)
		}
	})
}

// dot is the sum of the products cell by cell.
func (e *evaluator) dot(at scan.Token, a, b value) value {
	at.Kind = kindEach
	e.needLength(at, a)
	e.needLength(at, b)
	v := e.multiply(at, a, b)
	v.loose = nil
	return e.total(at, v)
}

func (e *evaluator) power(at scan.Token, base, exponent value) value {
	switch {
	case base.kind == root && exponent.isConstant() && exponent.p.Constant.Float == 2:
		return value{p: base.p}
	case base.kind == matrix && at.Text != ".^" && at.Text != "**":
		e.fail(at, scan.CodeUnsupported, "the power of a matrix is not supported: write A*A, or A.^2 for each cell")
	}
	return e.each(at, base, exponent, func(p, q written.Polynomial) written.Polynomial { return e.sheet.Power(at, p, q) })
}
