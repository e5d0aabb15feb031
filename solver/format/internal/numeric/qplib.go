package numeric

import (
	"math"
	"strings"

	"cliquelab/solver/format/internal/number"
	"cliquelab/solver/format/internal/scan"
	"cliquelab/solver/format/internal/written"
	"cliquelab/solver/internal/lazy"
	"cliquelab/solver/qop"
)

// qplibType is the kinds of the objective, the variables and the constraints.
var qplibType = lazy.Regexp(`(?i)^[LDCQ][CBMIG][NBLDCQ]$`)

// SniffQPLIB reports whether text looks like a QPLIB file.
func SniffQPLIB(text []byte) bool {
	s := scanHead(text)
	s.next()
	kind, sense := s.record(1, "")[0], s.record(1, "")[0]
	_, ok := scan.ObjectiveWords[strings.ToLower(sense.Text)]
	return ok && qplibType().MatchString(kind.Text)
}

// qplibReader keeps every section sparse until the whole file has been read, so that a declared
// size costs no memory in a file that is refused.
type qplibReader struct {
	*scanner
	n, m     int
	infinity float64
	// bodies holds the constraints that have a term.
	bodies map[int]*written.Builder
	// crossTerm is the offset of the first entry off a diagonal, or 0.
	crossTerm int
}

// qplibVector is a default and the entries that differ from it.
type qplibVector struct {
	usual  number.Number
	others map[int]number.Number
}

func (v qplibVector) at(i int) number.Number {
	if value, ok := v.others[i]; ok {
		return value
	}
	return v.usual
}

// ReadQPLIB reads a QPLIB file.
func ReadQPLIB(src *scan.Source) (*qop.Problem, error) {
	r := &qplibReader{scanner: newScanner(src), bodies: map[int]*written.Builder{}}
	model := &written.Model{}
	kind := r.header(model)
	if r.Err != nil {
		return nil, r.Err
	}
	constrained := kind[2] != 'N' && kind[2] != 'B'
	r.n = r.size("the number of variables", 1, r.Most(scan.MaxVariables))
	if constrained {
		r.m = r.size("the number of constraints", 0, r.Most(scan.MaxConstraints))
	}
	var objective written.Builder
	if kind[0] != 'L' {
		r.entries(3, "quadratic terms of the objective", func(w []scan.Word) { r.product(&objective, w) })
	}
	linear := r.vector("linear coefficients of the objective", "variable", r.n, r.value)
	objective.AddConstant(r.value(r.record(1, "the constant of the objective")[0]))
	if constrained {
		r.constraints(kind[2] != 'L')
	}
	r.readInfinity()
	var left, right qplibVector
	if constrained {
		left = r.vector("left-hand sides", "constraint", r.m, r.bound)
		right = r.vector("right-hand sides", "constraint", r.m, r.bound)
	}
	variable := r.domains(kind[1])
	r.vector("starting values", "variable", r.n, r.bound)
	if constrained {
		r.vector("starting duals of the constraints", "constraint", r.m, r.bound)
	}
	r.vector("starting duals of the bounds", "variable", r.n, r.bound)
	variableNames, rowNames := r.names("variable", r.n), r.names("constraint", r.m)
	if r.finish("the last section"); r.Err != nil {
		return nil, r.Err
	}

	model.Variables = matrixVariables(r.n, written.Variable{})
	for i := range model.Variables {
		v := variable(i)
		if v.Name = variableNames[i]; v.Name == "" {
			v.Name = model.Variables[i].Name
		}
		model.Variables[i] = v
		objective.AddLinear(i, linear.at(i))
	}
	model.Objective = objective.Polynomial()
	for k := range r.m {
		row := written.Row{Name: rowNames[k], Lower: left.at(k), Upper: right.at(k)}
		if body := r.bodies[k]; body != nil {
			row.Body = body.Polynomial()
		}
		model.Rows = append(model.Rows, row)
	}
	if r.crossTerm > 0 && !strings.HasPrefix(strings.ToUpper(model.Name), "QPLIB_") {
		r.Warnf(r.crossTerm, `as in the QPLIB library, an entry "i j v" adds v/2 xi xj and is not mirrored; `+
			"if the file gives one triangle of a symmetric matrix, double the entries off the diagonal")
	}
	return model.Lift(src)
}

// header reads the name and the sense, and returns the type.
func (r *qplibReader) header(model *written.Model) string {
	if line, ok := r.next(); ok {
		model.Name = strings.Clone(line.AppendFields(nil, 1)[0].Text)
	}
	kind := r.record(1, "the three-letter type")[0]
	if !qplibType().MatchString(kind.Text) {
		r.Failf(kind.At, scan.CodeSyntax, "%s is not a QPLIB type: one letter each of LDCQ, CBMIG and NBLDCQ", kind)
	}
	sense := r.record(1, `"minimize" or "maximize"`)[0]
	maximize, ok := scan.ObjectiveWords[strings.ToLower(sense.Text)]
	if !ok {
		r.Failf(sense.At, scan.CodeSyntax, `expected "minimize" or "maximize", found %s`, sense)
	}
	model.Maximize = maximize
	return strings.ToUpper(kind.Text)
}

func (r *qplibReader) size(what string, least, limit int) int {
	return r.count(r.record(1, what)[0], what, least, limit)
}

// entries reads a count, and that many lines of width words.
func (r *qplibReader) entries(width int, what string, use func([]scan.Word)) {
	entry := "one of the " + what
	for left := r.size("the number of "+what, 0, math.MaxInt32); left > 0 && r.Err == nil; left-- {
		use(r.record(width, entry))
	}
}

// product reads "i j v", which adds v/2 x[i] x[j] on the diagonal and off it.
func (r *qplibReader) product(b *written.Builder, w []scan.Word) {
	i, j := r.index(w[0], "variable", r.n), r.index(w[1], "variable", r.n)
	if i != j && r.crossTerm == 0 {
		r.crossTerm = w[0].At
	}
	b.AddProduct(i, j, r.value(w[2]).Mul(half))
}

func (r *qplibReader) constraints(quadratic bool) {
	body := func(w scan.Word) *written.Builder {
		k := r.index(w, "constraint", r.m)
		if r.bodies[k] == nil {
			r.bodies[k] = &written.Builder{}
		}
		return r.bodies[k]
	}
	if quadratic {
		r.entries(4, "quadratic terms of the constraints", func(w []scan.Word) { r.product(body(w[0]), w[1:]) })
	}
	r.entries(3, "linear terms of the constraints", func(w []scan.Word) {
		body(w[0]).AddLinear(r.index(w[1], "variable", r.n), r.value(w[2]))
	})
}

func (r *qplibReader) vector(what, owner string, n int, read func(scan.Word) number.Number) qplibVector {
	v := qplibVector{read(r.record(1, "the default of the "+what)[0]), map[int]number.Number{}}
	r.entries(2, what, func(w []scan.Word) {
		i, value := r.index(w[0], owner, n), read(w[1])
		if old, ok := v.others[i]; ok && old.Float != value.Float {
			r.Failf(w[0].At, scan.CodeInvalid, "%s %d has two different %s", owner, i+1, what)
		}
		v.others[i] = value
	})
	return v
}

func (r *qplibReader) readInfinity() {
	r.infinity = math.Inf(1)
	w := r.record(1, "the value for infinity")[0]
	if r.infinity = r.bound(w).Float; r.infinity <= 0 {
		r.Failf(w.At, scan.CodeInvalid, "the value for infinity must be positive, not %s", w)
	}
}

// bound reads a number that is infinite from the file's own threshold on.
func (r *qplibReader) bound(w scan.Word) number.Number {
	text := strings.Replace(strings.ToLower(w.Text), "infinity", "inf", 1)
	v, ok := parseValue(strings.Replace(text, "inf", "1e999", 1), r.Exact)
	switch {
	case !ok:
		return r.value(w)
	case math.Abs(v.Float) >= r.infinity:
		return number.Of(math.Copysign(math.Inf(1), v.Float))
	}
	return v
}

// domains reads the bounds and the types, as far as the letter for the variables leaves them open.
func (r *qplibReader) domains(letter byte) func(i int) written.Variable {
	const integer, binary = 1, 2
	var lower, types qplibVector
	upper := qplibVector{usual: one}
	if letter != 'B' {
		lower = r.vector("lower bounds", "variable", r.n, r.bound)
		upper = r.vector("upper bounds", "variable", r.n, r.bound)
	}
	switch letter {
	case 'B', 'I':
		types.usual = number.Of(integer)
	case 'M', 'G':
		types = r.vector("variable types", "variable", r.n, func(w scan.Word) number.Number {
			t := r.value(w)
			if t.Float != 0 && t.Float != integer && t.Float != binary {
				r.Failf(w.At, scan.CodeUnsupported, "the variable type %s is not 0 (continuous), 1 (integer) or 2 (binary)", w)
			}
			return t
		})
	}
	return func(i int) written.Variable {
		v := written.Variable{Lower: lower.at(i), Upper: upper.at(i), Integer: types.at(i).Float != 0}
		if types.at(i).Float == binary {
			v.MakeBinary()
		}
		return v
	}
}

func (r *qplibReader) names(owner string, n int) map[int]string {
	names := map[int]string{}
	r.entries(2, owner+" names", func(w []scan.Word) {
		i := r.index(w[0], owner, n)
		if _, ok := names[i]; ok {
			r.Failf(w[0].At, scan.CodeInvalid, "%s %d is named twice", owner, i+1)
		}
		names[i] = strings.Clone(w[1].Text)
	})
	return names
}
