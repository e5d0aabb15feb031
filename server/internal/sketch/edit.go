package sketch

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"cliquelab/solver/format"
)

// Edit is one change. docs/sketch-api.md says which fields each Op reads.
type Edit struct {
	Op         string   `json:"op"`
	Node       string   `json:"node,omitempty"`
	Name       string   `json:"name,omitempty"`
	Nodes      []string `json:"nodes,omitempty"`
	Count      int      `json:"count,omitempty"`
	Seed       int64    `json:"seed,omitempty"`
	Kind       string   `json:"kind,omitempty"`
	Constraint *int     `json:"constraint,omitempty"`
	Value      *float64 `json:"value,omitempty"`
	Side       string   `json:"side,omitempty"`
	Text       string   `json:"text,omitempty"`
	// Folded says that the edit was made on the graph of the variables alone, without the constant.
	Folded bool `json:"folded,omitempty"`
}

var operations = map[string]func(*sketch, Edit) error{
	"add_node":          (*sketch).addNode,
	"rename":            (*sketch).rename,
	"delete_node":       (*sketch).deleteNode,
	"add_edge":          unlisted((*sketch).addEdge),
	"delete_edge":       (*sketch).deleteEdge,
	"make_clique":       unlisted((*sketch).makeClique),
	"attach_clique":     unlisted((*sketch).attachClique),
	"extend":            unlisted((*sketch).extend),
	"fill":              (*sketch).fill,
	"set_coefficient":   (*sketch).setCoefficient,
	"set_side":          (*sketch).setSide,
	"add_constraint":    (*sketch).addConstraint,
	"set_constraint":    (*sketch).setConstraint,
	"delete_constraint": (*sketch).deleteConstraint,
	"free":              (*sketch).free,
	"undeclare":         (*sketch).undeclare,
}

func (s *sketch) apply(e Edit) error {
	if operation, ok := operations[e.Op]; ok {
		return operation(s, e)
	}
	return refuse("There is no edit called %q.", e.Op)
}

// freshName returns the first unused of a to z, a2 to z2 and so on. It skips e, l and o, which
// look like parts of numbers.
func (s *sketch) freshName(taken []string) string {
	const letters = "abcdfghijkmnpqrstuvwxyz"
	for i := 0; ; i++ {
		name := string(letters[i%len(letters)])
		if round := i / len(letters); round > 0 {
			name += fmt.Sprint(round + 1)
		}
		if _, used := s.variables[name]; !used && !slices.Contains(taken, name) && !s.namesObjective(name) {
			return name
		}
	}
}

// namesObjective errs on the side of yes for the z of "minimize z = ...".
func (s *sketch) namesObjective(name string) bool {
	objective := s.objective()
	words := strings.FieldsFunc(s.Text[objective.Start:objective.Summands[0].Start], func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r)
	})
	return slices.Contains(words, name)
}

func (s *sketch) checkName(name string) error {
	if _, _, err := s.find(name); err == nil {
		return refuse("There is already a node called %q.", name)
	}
	if name == "" || name[0] == '$' || len(name) > 100 || strings.ContainsFunc(name, func(r rune) bool { return !unicode.IsGraphic(r) }) {
		return refuse("A name has 1 to 100 visible characters, and does not start with $.")
	}
	for _, st := range s.Statements {
		for half, uses := range st.Names {
			for _, use := range uses {
				if use.Start == use.End && len(name) > len(half) && strings.HasPrefix(s.Text[use.Start:], name) {
					return refuse("Line %d uses %s for a product. Choose another name.", st.Line, name)
				}
			}
		}
	}
	return nil
}

func (s *sketch) addNames(names ...string) error {
	s.added = append(s.added, names...)
	return s.commit(nil, append(s.names(), names...))
}

func (s *sketch) addNode(e Edit) error {
	name := strings.TrimSpace(e.Name)
	if name == "" {
		name = s.freshName(nil)
	}
	if err := s.checkName(name); err != nil {
		return err
	}
	return s.addNames(name)
}

func (s *sketch) rename(e Edit) error {
	v, err := s.variable(e.Node)
	if err != nil {
		return err
	}
	old, name := s.name(v), strings.TrimSpace(e.Name)
	if name == old {
		return nil
	}
	if err := s.checkName(name); err != nil {
		return err
	}
	names := s.names()
	names[v] = name
	var splices []splice
	for _, st := range s.Statements {
		uses := st.Names[old]
		switch {
		case len(uses) == 0:
		case !s.impliesNames(st):
			for _, use := range uses {
				splices = append(splices, splice{use, s.apart(use, format.AlgebraName(name))})
			}
		case st.Summands != nil:
			splices = append(splices, s.regroup(nil, names, func(summand format.Summand) bool {
				return slices.ContainsFunc(uses, func(use format.Span) bool { return summand.Start <= use.Start && use.Start < summand.End })
			}))
		default:
			splices = append(splices, s.restate(st, names, nil, nil))
		}
	}
	if k := slices.Index(s.added, old); k >= 0 {
		s.added[k] = name
	}
	return s.commit(splices, names)
}

// apart adds the spaces that keep a new name from running into its neighbours, as 2x would in 2e1.
func (s *sketch) apart(use format.Span, name string) string {
	joins := func(c byte) bool {
		return c == '.' || c == '"' || unicode.IsDigit(rune(c)) || c < 0x80 && unicode.IsLetter(rune(c))
	}
	if use.Start > 0 && joins(s.Text[use.Start-1]) && (name[0]|0x20 == 'e' || s.Text[use.Start] == '"') {
		name = " " + name
	}
	if use.End < len(s.Text) && s.Text[use.End] != '.' && joins(s.Text[use.End]) {
		name += " "
	}
	return name
}

// impliesNames reports whether a statement relies on how names are spelt, as xy and x1, ..., x2 do.
func (s *sketch) impliesNames(st format.Statement) bool {
	if text := s.text(st.Span); st.Summands == nil && (strings.Contains(text, "...") || strings.ContainsAny(text, "…⋯")) {
		return true
	}
	for _, uses := range st.Names {
		if slices.ContainsFunc(uses, func(use format.Span) bool { return use.Start == use.End }) {
			return true
		}
	}
	return false
}

func (s *sketch) edge(e Edit) (pair, error) {
	ends, err := s.resolve(e.Nodes, false)
	if err != nil {
		return pair{}, err
	}
	if len(ends) != 2 {
		return pair{}, refuse("An edge joins two different nodes.")
	}
	return pairOf(ends[0], ends[1]), nil
}

func (s *sketch) addEdge(e Edit) error {
	edge, err := s.edge(e)
	if err != nil {
		return err
	}
	return s.join([]pair{edge})
}

// join draws the edges that are missing, each as a term that costs 1, so that none makes the problem unbounded.
func (s *sketch) join(edges []pair) error {
	d, err := s.drawing()
	if err != nil {
		return err
	}
	changes, current := terms{}, termsOf(s.model.Objective)
	for _, e := range edges {
		if d.has[e] {
			continue
		}
		// A term may be there already, and cancelled by a shift.
		changes[e] = current[e] + s.sense()
		for _, v := range e {
			if _, drawn := d.node[v]; !drawn {
				return refuse("%s is fixed at one value, so it has no node to join.", s.name(v))
			}
			if label := s.label(d, v); label != s.name(v) && e[0] != one && s.model.Variables[v].Upper != 0 {
				s.note("The node %s is %s measured from its bound, so a product with %[2]s also joins the other node to the constant.", label, s.name(v))
			}
		}
	}
	return s.commit(s.setTerms(changes, s.names()), s.names())
}

// sense is 1 if the user minimises, and -1 otherwise.
func (s *sketch) sense() float64 {
	if s.model.Maximize {
		return -1
	}
	return 1
}

func (s *sketch) makeClique(e Edit) error {
	nodes, err := s.resolve(e.Nodes, true)
	switch {
	case err != nil:
		return err
	case len(nodes) < 2:
		return refuse("A clique needs at least two nodes, slacks aside.")
	case pairCount(len(nodes)) > mostNewEdges:
		return tooLarge("A clique of %d nodes is too large to draw.", len(nodes))
	}
	d, err := s.drawing()
	if err != nil {
		return err
	}
	inOneBlock := !e.Folded || slices.ContainsFunc(blocksOf(len(s.model.Variables), withoutConstant(d.edges)), func(block []int) bool {
		return within(nodes, block)
	})
	if inOneBlock && d.completes(pairsOf(nodes)) {
		return s.complete(pairsOf(nodes))
	}
	return s.join(pairsOf(nodes))
}

func (s *sketch) attachClique(e Edit) error {
	const most = 100
	if e.Count < 1 || e.Count > most {
		return refuse("A new clique has 1 to %d new nodes.", most)
	}
	at, err := s.resolve([]string{e.Node}, false)
	if err != nil {
		return err
	}
	var names []string
	for range e.Count {
		names = append(names, s.freshName(names))
	}
	separator := s.name(at[0])
	if err := s.addNames(names...); err != nil {
		return err
	}
	return s.makeClique(Edit{Nodes: append(names, separator)})
}

func (s *sketch) extend(Edit) error {
	d, err := s.drawing()
	if err != nil {
		return err
	}
	missing, ok := d.extension()
	if !ok {
		return tooLarge("The extension would add more than %d edges.", mostNewEdges)
	}
	var edges []pair
	for _, e := range missing {
		if p, ok := s.between(e); ok {
			edges = append(edges, p)
		} else {
			s.note("A slack stands in its own constraint alone, so its missing edges cannot be drawn. The solver adds them itself.")
		}
	}
	if len(missing) == 0 {
		s.note("The graph is block-clique already.")
	}
	return s.complete(edges)
}
