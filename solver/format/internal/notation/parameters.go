package notation

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"cliquelab/solver/format/internal/scan"
)

// findDefinitions tells definitions from constraints. "name = value" without a keyword defines if the
// value holds no variable, and it stands where data does, or is an array, or is needed as a size.
func (p *problem) findDefinitions() map[string][]*statement {
	needed, constrained := p.neededNames()
	definitions := map[string][]*statement{}
	for _, s := range p.statements {
		if s.role == roleDefinition || s.role == roleRow && !p.exported && s.kind == 0 && s.label == "" && s.body.op == opChain && len(s.body.args) == 2 &&
			s.body.at.Relation == scan.RelationEqual && s.body.args[0].op == opName {
			target, v := s.body.args[0], s.body.args[1]
			name := target.at.Text
			if s.isParameter || !p.declared[name] && !constrained[name] && (s.isData || target.isSymbol() && (needed[name] || p.arrays[name] || v.op == opRange)) ||
				p.announced[name].Text != "" {
				definitions[name] = append(definitions[name], s)
			}
		}
	}
	// users[a] lists the names whose values mention a, and so hold a variable if a is one.
	users, variables := map[string][]string{}, []string(nil)
	for name, list := range definitions {
		for _, s := range list {
			if !s.isParameter && s.body.args[1].op != opSet {
				s.body.args[1].walk(func(n *node) bool {
					if used := n.at.Text; n.op == opName && !p.isIndex(used) && used != onesName && !slices.Contains(p.binders(s.clauses), used) {
						if users[used] = append(users[used], name); definitions[used] == nil && !needed[name] {
							variables = append(variables, used)
						}
					}
					return true
				})
			}
		}
	}
	for len(variables) > 0 {
		name := variables[0]
		variables = append(variables[1:], users[name]...)
		delete(users, name)
		delete(definitions, name)
	}
	for _, list := range definitions {
		for _, s := range list {
			s.role, p.used = roleDefinition, true
		}
	}
	return definitions
}

// neededNames returns the names that stand where no variable can, and those that stand alone in an inequality.
func (p *problem) neededNames() (needed, constrained map[string]bool) {
	needed, constrained = map[string]bool{"n": p.used}, map[string]bool{}
	note := func(nodes ...*node) {
		for _, n := range nodes {
			n.walk(func(m *node) bool {
				needed[m.at.Text] = needed[m.at.Text] || m.op == opName
				return true
			})
		}
	}
	for _, s := range p.statements {
		note(s.clauses...)
		if b := s.body; b.op == opChain && b.args[0].op == opName && len(b.args[0].args) > 0 && b.at.Relation != scan.RelationEqual && b.args[1].isNumeric() {
			constrained[b.args[0].at.Text] = true
		}
		s.body.walk(func(n *node) bool {
			if note(n.clauses...); n.op == opName {
				note(n.args...)
			} else if n.op == opPower || n.op == opDivide {
				note(n.args[1])
			}
			return n.op != opName
		})
	}
	return needed, constrained
}

// parameter computes a parameter when it is first used, so that data may stand below the problem.
func (e *evaluator) parameter(at scan.Token) *parameter {
	p, known := e.parameters[at.Text]
	if known {
		return p
	}
	p = &parameter{}
	e.parameters[at.Text] = p
	outer, indexing, declaring := e.bindings, e.indexing, e.declaring
	e.bindings, e.indexing = nil, 1
	for k, s := range e.definitions[at.Text] {
		target, body := s.body.args[0], s.body.args[1]
		if k > 0 && (target.isSymbol() || p.table == nil) {
			e.fail(s.at, scan.CodeInvalid, "%v is given a value twice", at)
		}
		if !target.isSymbol() {
			e.fillTable(p, s)
			continue
		}
		p.value.kind = undefined
		if p.value = e.eval(body); !p.value.p.Finite() && !p.value.isConstant() {
			e.fail(s.at, scan.CodeInvalid, "the value of %v is not finite", at)
		}
	}
	e.bindings, e.indexing, e.declaring = outer, indexing, declaring
	return p
}

// fillTable computes "c[i] = i^2 for i in I", or deals out the cells of "c{1..3} = [4, 5, 6]".
func (e *evaluator) fillTable(p *parameter, s *statement) {
	target, body := s.body.args[0], s.body.args[1]
	if p.table == nil {
		p.table = map[string]value{}
	}
	dealt, count := (body.op == opList || body.op == opRows) && body.clauses == nil && s.shapes, 0
	var cells value
	if dealt {
		cells = e.eval(body)
	}
	clauses := slices.Concat(e.unbound(s.body, s.clauses), s.clauses)
	e.loop(clauses, body, func() {
		key, _ := e.key(e.unpacked(target, e.ranks[target.at.Text]), func(int, int) bool { return false })
		if _, twice := p.table[key]; twice {
			e.fail(s.at, scan.CodeInvalid, "%s[%s] is given a value twice", target.at.Text, key)
		}
		if count++; !dealt {
			p.table[key] = e.eval(body)
		} else if count <= len(cells.cells) {
			p.table[key] = value{p: cells.cells[count-1]}
		}
	})
	if dealt && count != len(cells.cells) {
		e.fail(body.at, scan.CodeInvalid, "%v has %d members, but its value is %v", target.at, count, cells)
	}
}

func (e *evaluator) parameterValue(n *node) value {
	p := e.parameter(n.at)
	switch {
	case p.value.kind == undefined:
		e.fail(n.at, scan.CodeInvalid, "%v is defined by itself", n.at)
		return value{}
	case slices.ContainsFunc(n.args, func(sub *node) bool { return sub.op == opRange }):
		return e.slice(n, n.args)
	case p.table == nil && n.isSymbol():
		return p.value
	case p.table == nil && p.value.isConstant() && n.bracket == '[' && len(n.args) == 1: // a[x + y]
		return e.multiply(n.at, p.value, e.eval(n.args[0]))
	case p.table == nil:
		return e.cellOf(n.at, p.value, e.unpacked(n, choose(p.value.kind == matrix, 2, 1)))
	case n.isSymbol():
		return e.wholeTable(n.at, p.table)
	}
	key, _ := e.key(e.unpacked(n, e.ranks[n.at.Text]), func(place, _ int) bool { return !slices.Contains(e.subscriptsOf(n, place), "0") })
	v, ok := p.table[key]
	if !ok {
		e.fail(n.at, scan.CodeInvalid, "%s[%s] has no value", n.at.Text, key)
	}
	return v
}

func (e *evaluator) wholeTable(at scan.Token, table map[string]value) value {
	v, firsts := newVector(nil), map[string]bool{}
	e.spend(at, len(table))
	for _, key := range slices.SortedFunc(maps.Keys(table), compareKeys) {
		first, _, _ := strings.Cut(key, ",")
		if v.cells, firsts[first] = append(v.cells, table[key].p), true; table[key].kind != scalar {
			e.fail(at, scan.CodeInvalid, "%v needs a subscript here", at)
		}
	}
	if v.rows = len(firsts); v.rows < len(v.cells) {
		if v.kind = matrix; len(v.cells)%v.rows != 0 {
			e.fail(at, scan.CodeInvalid, "%v does not have a value for every row and column", at)
			return value{}
		}
	}
	return v
}

// cellOf takes a cell or a row of an array. Arrays count from 1, or from 0 in a text with Python's
// range. If a subscript only fits the other way, that is taken for the whole text.
func (e *evaluator) cellOf(at scan.Token, v value, subscripts []*node) value {
	for _, sub := range subscripts {
		if !v.isArray() && v.kind != set {
			e.fail(at, scan.CodeInvalid, "%v has too many subscripts for %v", at, v)
			return value{}
		}
		key, _ := e.key([]*node{sub}, func(int, int) bool { return e.origin == 1 })
		k, err := strconv.Atoi(key)
		count := v.rows + len(v.members)
		if k -= e.origin; err != nil || k < 0 || k >= count {
			if err == nil && !e.originMoved && (e.origin == 1 && k == -1 || e.origin == 0 && k == count) {
				e.origin, e.originMoved, e.learnt = 1-e.origin, true, true
				e.Failf(at.Start, scan.CodeInvalid, "the pass is given up")
			}
			e.fail(at, scan.CodeInvalid, "the subscript %s is outside %v, which runs from %d to %d", key, at, e.origin, e.origin+count-1)
			return value{}
		}
		switch v.kind {
		case matrix:
			v = v.row(k)
		case vector:
			v = value{p: v.cells[k]}
		default:
			v = v.members[k]
		}
	}
	return v
}

// listParameters notes the parameters whose value is one number, written without names.
func (e *evaluator) listParameters() {
	for _, s := range e.statements {
		if s.role != roleDefinition {
			continue
		}
		target, body := s.body.args[0], s.body.args[1]
		v := e.parameter(target.at).value
		if !target.isSymbol() || !body.isNumeric() || !v.isConstant() || !v.p.Finite() {
			continue
		}
		p := scan.Parameter{Name: strings.Clone(target.at.Text), Value: v.p.Constant.Float, Start: s.valueStart, End: s.valueEnd,
			Line: e.Line(s.valueStart), Integer: e.sizes[target.at.Text]}
		float := func(n *node) *float64 {
			if v := e.real(n); v.Finite() {
				return &v.Float
			}
			return nil
		}
		if r := s.slider[0]; r != nil && (r.op == opRange || r.op == opList) && len(r.args) >= 2 {
			p.Min, p.Max, p.Integer = float(r.args[0]), float(r.args[1]), p.Integer || r.op == opRange && s.slider[1] == nil && len(r.args) == 2 && p.Value == math.Trunc(p.Value)
			if step := cmp.Or(s.slider[1], r.args[len(r.args)-1]); s.slider[1] != nil || len(r.args) == 3 {
				p.Step = float(step)
			}
		} else if r != nil {
			e.fail(r.at, scan.CodeSyntax, "the range of a parameter is [least, greatest] or least..greatest")
		}
		e.Parameters = append(e.Parameters, p)
	}
}
