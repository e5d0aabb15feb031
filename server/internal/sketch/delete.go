package sketch

import (
	"maps"
	"slices"

	"cliquelab/solver/format"
)

// withdraw takes variable v out of the rows of a statement that are chosen. A row left with one
// variable is dropped, since it would turn into a bound and might fix that variable.
func (s *sketch) withdraw(st format.Statement, v int, chosen func(row) bool, keep func(string, int) bool) splice {
	names := speller(s.names())
	return s.restate(st, names, func(_ int, r *row) bool {
		if !slices.Contains(r.body.variables(), v) || !chosen(*r) {
			return true
		}
		before := names.row(*r)
		maps.DeleteFunc(r.body, func(p pair, _ float64) bool { return p.has(v) })
		if len(r.body.variables()) < 2 {
			s.note("The constraint %s was removed.", brief(before))
			return false
		}
		s.note("The constraint %s became %s.", brief(before), brief(names.row(*r)))
		return true
	}, keep)
}

// brief shortens algebra for a sentence.
func brief(text string) string {
	if letters := []rune(text); len(letters) > 60 {
		return string(letters[:35]) + " … " + string(letters[len(letters)-20:])
	}
	return text
}

// keepingEdges makes a change, and then draws again as terms the edges that went only as its side effect.
func (s *sketch) keepingEdges(doomed func(pair) bool, change func() error) error {
	before, err := s.drawing()
	if err != nil {
		return err
	}
	names := s.names()
	if err := change(); err != nil {
		return err
	}
	after, err := s.drawing()
	if err != nil {
		return err
	}
	now := func(v int) int {
		if v == one {
			return one
		}
		return s.variables[names[v]]
	}
	var lost []pair
	for _, e := range before.edges {
		if p := pairOf(now(e[0]), now(e[1])); !doomed(e) && !after.has[p] {
			lost = append(lost, p)
		}
	}
	// An edge at no cost would go with the block that it lay in.
	for _, e := range before.zeros {
		if p := pairOf(now(e[0]), now(e[1])); !doomed(e) && !after.has[p] && !after.fill[p] {
			lost = append(lost, p)
		}
	}
	if len(lost) == 0 {
		return nil
	}
	s.note("The other edges that this would have removed are now terms of the objective.")
	return s.join(lost)
}

func (s *sketch) deleteNode(e Edit) error {
	v, err := s.variable(e.Node)
	if err != nil {
		return err
	}
	names := s.names()
	var splices []splice
	for _, st := range s.Statements {
		uses := st.Names[names[v]]
		switch {
		case len(uses) == 0:
		case st.Summands == nil:
			splices = append(splices, s.withdraw(st, v, func(row) bool { return true }, func(_ string, u int) bool { return u != v }))
		default:
			zeros := terms{}
			for _, summand := range st.Summands {
				for p := range termsOf(summand.Value) {
					if p.has(v) {
						zeros[p] = 0
					}
				}
			}
			splices = append(splices, s.regroup(zeros, names, func(summand format.Summand) bool {
				return slices.ContainsFunc(uses, func(use format.Span) bool { return summand.Start <= use.Start && use.Start < summand.End })
			}))
		}
	}
	return s.keepingEdges(func(p pair) bool { return p.has(v) }, func() error {
		return s.commit(splices, slices.Delete(names, v, v+1))
	})
}

func (s *sketch) deleteEdge(e Edit) error {
	edge, err := s.edge(e)
	if err != nil {
		return err
	}
	if d, err := s.drawing(); err == nil && slices.Contains(d.zeros, edge) {
		s.note("The term with the coefficient 0 was deleted. The solver adds the edge itself while its ends share a clique.")
		return s.commit([]splice{s.regroup(nil, s.names(), s.holding(terms{edge: 0}))}, s.names())
	} else if err == nil && d.fill[edge] {
		s.note("The text has no edge from %s to %s. The solver adds it to complete a clique.", s.name(edge[0]), s.name(edge[1]))
		return nil
	}
	ends := Edit{Nodes: []string{s.name(edge[0]), s.name(edge[1])}}
	return s.keepingEdges(func(p pair) bool { return p == edge }, func() error {
		// The gentlest step comes first, and each is taken only if the edge is still there.
		for _, step := range []func(pair) []splice{s.withoutTerm, s.withoutRows, nil} {
			edge, _ := s.edge(ends) // a commit keeps the names, if not their order
			d, err := s.drawing()
			if err != nil || !d.has[edge] {
				return err
			}
			if step == nil {
				break
			}
			if err := s.commit(step(edge), s.names()); err != nil {
				return err
			}
		}
		return refuse("The edge from %s to %s comes from a variable that is binary, or is measured from a bound other than 0. Remove that declaration or bound first.", ends.Nodes[0], ends.Nodes[1])
	})
}

func (s *sketch) withoutTerm(edge pair) []splice { return s.setTerms(terms{edge: 0}, s.names()) }

func (s *sketch) withoutRows(edge pair) (splices []splice) {
	causes := func(r row) bool { return within(edge[:], r.support()) }
	var last *format.Statement
	for _, r := range s.rows() {
		if r.statement != last && causes(r.row) {
			last = r.statement
			splices = append(splices, s.withdraw(*last, edge[1], causes, nil))
		}
	}
	return splices
}

// undeclare takes one keyword, such as "free", off a variable.
func (s *sketch) undeclare(e Edit) error {
	v, err := s.variable(e.Node)
	if err != nil {
		return err
	}
	var splices []splice
	for _, st := range s.Statements {
		if slices.Contains(st.Declared[e.Kind], v) {
			splices = append(splices, s.restate(st, s.names(), nil, func(keyword string, u int) bool { return u != v || keyword != e.Kind }))
		}
	}
	if splices == nil {
		return refuse("%s is not declared %q.", s.name(v), e.Kind)
	}
	return s.commit(splices, s.names())
}
