package notation

import (
	"slices"
	"strconv"
	"strings"

	"cliquelab/solver/format/internal/algebra"
	"cliquelab/solver/format/internal/scan"
	"cliquelab/solver/format/internal/written"
)

func (e *evaluator) statement(s *statement) {
	switch s.role {
	case roleDefinition:
	case roleObjective:
		v := e.eval(s.body)
		if v.kind == root {
			e.fail(s.at, scan.CodeUnsupported, "a norm or an absolute value is no polynomial; its square is, and has the same best point")
		} else if v.kind != scalar && len(v.cells) != 1 {
			e.fail(s.at, scan.CodeInvalid, "the objective must be one number, but it is %v", v)
			return
		}
		e.sheet.RequireFinite(s.at, v.cell(0))
		e.sheet.Model.Maximize, e.sheet.Model.Objective = scan.ObjectiveWords[s.at.Word()], v.cell(0)
	default:
		// An index that nothing gives a value, as in "x_i >= 0", runs over all that it can. One that a
		// sum in this row uses has more likely slipped out of that sum.
		summed := map[string]bool{}
		s.body.walk(func(n *node) bool {
			for _, name := range e.binders(n.clauses) {
				summed[name] = true
			}
			return true
		})
		missing := slices.DeleteFunc(e.unbound(s.body, s.clauses), func(n *node) bool { return summed[n.at.Text] })
		e.declaring = s.shapes
		e.loop(slices.Concat(missing, s.clauses), s.body, func() { e.state(s) })
		if e.declaring = false; s.shapes {
			e.familyOf(s.body.at.Text, s.body.bracket).closed = true
		}
	}
}

// items returns the parts of a list of variables, or else the side itself.
func (e *evaluator) items(side *node) []*node {
	if side.op == opList && side.at.Kind == ',' {
		return e.withoutDots(side.args)
	}
	return []*node{side}
}

// isVariable reports whether n is a variable written alone.
func (e *evaluator) isVariable(n *node) bool {
	if n.at.Kind == '{' {
		n = n.ungrouped()
	}
	return n.op == opName && e.definitions[n.at.Text] == nil && e.binding(n.at.Text) == nil && n.at.Text != onesName
}

// state carries out a statement for the current values of its indices.
func (e *evaluator) state(s *statement) {
	sides := []*node{s.body}
	if s.body.op == opChain {
		sides = s.body.args
	}
	for _, side := range sides {
		if s.kind == 0 || s.body.op == opChain && (e.isFixed(side) || side.op == opName && !e.isVariable(side) || side.op >= opList && side.at.Kind != ',') {
			continue
		}
		for _, item := range e.items(side) {
			e.declare(item, s.kind)
		}
	}
	switch {
	case s.body.op != opChain:
	case len(sides) == 2 && isIn(s.body.at):
		for _, item := range e.items(sides[0]) {
			e.confine(s, item, sides[1])
		}
	default:
		e.relate(s, sides, s.body.relations)
	}
}

func (e *evaluator) declare(item *node, kind algebra.Declaration) {
	if !e.isVariable(item) {
		e.fail(item.at, scan.CodeSyntax, "only a variable can be declared, not an expression or a parameter")
		return
	}
	v := e.eval(item)
	for k := 0; k < v.count() && e.Err == nil; k++ {
		e.sheet.Declare(v.cell(k).Linear[0].Index, kind)
	}
}

// relate states a chain of relations, for each item of a list in it and each cell of an array.
func (e *evaluator) relate(s *statement, sides []*node, tokens []scan.Token) {
	for k, side := range sides {
		if side.op == opList && side.at.Kind == ',' {
			for _, item := range e.items(side) {
				e.relate(s, slices.Replace(slices.Clone(sides), k, k+1, item), tokens)
			}
			return
		}
	}
	relations := e.relations(tokens)
	if slices.ContainsFunc(sides, func(n *node) bool { return n.op == opDots }) && e.Err == nil {
		sides = e.withoutDots(sides)
		relations = slices.Repeat(relations[:1], len(sides)-1)
	}
	values := slices.Collect(e.values(sides))
	if e.Err != nil {
		return
	}
	e.squareNorms(tokens[0], values)
	shape := value{}
	for _, v := range values {
		shape = e.each(tokens[0], shape, v, func(p, _ written.Polynomial) written.Polynomial { return p })
	}
	for k, v := range values {
		// x <= u and y = Ax speak of vectors, but Ax <= t of one bound.
		other := values[(k+1)%len(values)]
		if shape.kind == vector && (relations[0] == scan.RelationEqual || other.isData() && (other.isArray() || len(values) > 2)) {
			e.giveLength(v, shape.rows)
		}
	}
	for k := 0; k < shape.count() && e.Err == nil; k++ {
		row := make([]algebra.Side, len(values))
		for j, v := range values {
			row[j] = algebra.Side{Value: v.cell(k), Bare: e.isVariable(sides[j])}
		}
		e.sheet.Relate(s.at, e.rowName(s, shape, k), row, relations)
	}
}

func (e *evaluator) relations(tokens []scan.Token) (relations []scan.Relation) {
	for _, t := range tokens {
		switch {
		case t.Kind == '≠':
			e.fail(t, scan.CodeUnsupported, `"not equal" is not supported in a constraint: use =, <= or >=`)
		case t.Kind != scan.TokenRelation:
			e.fail(t, scan.CodeSyntax, "%v cannot be part of this chain: put each constraint on a line of its own", t)
		case t.Relation != scan.RelationEqual && slices.Contains(relations, t.Relation.Reversed()):
			e.fail(t, scan.CodeSyntax, "this chain points both ways: put each constraint on a line of its own")
		case scan.Strict(t.Text):
			e.warn(t, "the strict %s was read as %s=", t.Text, t.Text)
		}
		relations = append(relations, t.Relation)
	}
	return relations
}

// squareNorms turns ||x|| <= r into x'x <= r^2. It keeps the sign of r, so a negative one still cannot hold.
func (e *evaluator) squareNorms(at scan.Token, values []value) {
	if !slices.ContainsFunc(values, func(v value) bool { return v.kind == root }) {
		return
	}
	for k, v := range values {
		switch {
		case v.kind == root:
			values[k] = value{p: v.p}
		case v.isConstant():
			values[k] = constant(v.p.Constant.Mul(v.p.Constant.Abs()))
		default:
			e.fail(at, scan.CodeUnsupported, "a norm can only be bounded by a number: square both sides, and keep the other side nonnegative")
		}
	}
}

// rowName adds the values of the indices to a label.
func (e *evaluator) rowName(s *statement, shape value, cell int) string {
	if s.label == "" {
		return ""
	}
	var keys []string
	for _, b := range e.bindings {
		keys = append(keys, b.value.key())
	}
	if shape.isArray() {
		keys = append(keys, strconv.Itoa(cell+e.origin))
	}
	if keys == nil {
		return s.label
	}
	return s.label + "[" + strings.Join(keys, ",") + "]"
}
