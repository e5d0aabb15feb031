package notation

import (
	"slices"

	"cliquelab/solver/format/internal/algebra"
	"cliquelab/solver/format/internal/scan"
)

// macro reads JuMP's @variable, @constraint and @objective. As in JuMP, such a variable is free.
func (p *parser) macro(outer []*node) {
	p.take()
	name := p.take()
	if p.used = true; p.tok().Kind != '(' || p.peek(2).Kind != ',' {
		p.Failf(name.Start, scan.CodeSyntax, "expected a macro such as @constraint(model, x <= 1)")
		return
	}
	s := &statement{at: name, clauses: outer}
	p.enclosed(func() *node {
		p.k += 2
		switch name.Text {
		case "objective":
			if !p.tok().IsObjective() || p.hasObjective || p.peek(1).Kind != ',' {
				p.expected("one objective, with Min or Max")
			}
			s.role, s.at, p.hasObjective = roleObjective, p.take(), true
			p.take()
			s.body = p.sum()
			p.add(s)
		case "constraint":
			if p.tok().Kind == '[' || p.tok().IsName() && (p.peek(1).Kind == ',' || p.peek(1).Kind == '[' && p.finds(1, func(t token) bool { return t.Kind == ',' }, isRelation)) {
				if p.tok().IsName() {
					s.label = p.take().Text
				}
				if p.tok().Kind == '[' {
					s.clauses = slices.Concat(outer, p.enclosedClauses())
				}
				p.accept(',')
			}
			if s.body = p.chain(); s.body.op != opChain {
				p.expected("==, <= or >=")
			}
			p.add(s)
		case "variable":
			p.macroVariable(s)
		default:
			p.Failf(name.Start, scan.CodeUnsupported, "@%s is not supported: use @variable, @constraint and @objective", name.Text)
		}
		return &node{}
	})
}

func (p *parser) macroVariable(s *statement) {
	var lower *node
	var relation scan.Token
	if t := p.tok(); !t.IsName() || p.defined[t.Text] {
		lower = p.sum()
		if relation = p.take(); relation.Kind != scan.TokenRelation {
			p.Failf(relation.Start, scan.CodeSyntax, "expected <= before the variable, found %v", relation)
		}
	}
	s.role, s.kind, s.isComplete = roleDeclaration, algebra.DeclaredFree, true
	s.body = p.declared(s)
	bounds := p.bounds(s)
	if lower != nil {
		bounds = append(bounds, p.relate(lower, relation, s.body))
	}
	p.add(s)
	p.addRows(s, bounds)
}
