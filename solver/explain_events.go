package solver

import (
	"cliquelab/solver/internal/bracket"
	"cliquelab/solver/internal/clique"
	"cliquelab/solver/qop"
)

// Events leave out what is too large to draw or read.
const mostEdgesShown, largestMatrixShown, mostTermsShown = 200_000, 64, 1000

// wholeProblem is the Clique of an event that belongs to no clique.
const wholeProblem = -1

func (r words) structureEvent() Event {
	aggregated, correlative, fill, omitted := r.Tree.Edges(mostEdgesShown)
	s := &Structure{
		Name:         r.Problem.Name,
		Maximize:     r.Problem.Maximize(),
		Nodes:        make([]Node, r.Problem.N),
		Aggregated:   numberedEdges(aggregated),
		Correlative:  numberedEdges(correlative),
		Fill:         numberedEdges(fill),
		EdgesOmitted: omitted,
		Cliques:      make([]TreeClique, len(r.Tree.Cliques)),
	}
	for i := range s.Nodes {
		node := r.Problem.Node(i)
		s.Nodes[i] = Node{Label: node.Label, Free: node.Free, Integer: node.Integer, Slack: node.Slack}
	}
	for c, clique := range r.Tree.Cliques {
		s.Cliques[c] = TreeClique{Nodes: appendNumbered(nil, clique.Nodes), Separator: clique.Separator + 1, Parent: clique.Parent}
	}
	return Event{Type: EventStructure, Clique: wholeProblem, Text: structureSentence(s), Structure: s}
}

// appendNumbered appends the nodes, counted from 1.
func appendNumbered(to, nodes []int) []int {
	for _, node := range nodes {
		to = append(to, node+1)
	}
	return to
}

func numberedEdges(edges [][2]int) [][2]int {
	numbered := make([][2]int, len(edges))
	for i, edge := range edges {
		numbered[i] = [2]int{edge[0] + 1, edge[1] + 1}
	}
	return numbered
}

func subproblemOf(p *clique.Problem, nodes []int) *Subproblem {
	terms := 0
	monomials := func(entries ...qop.Entry) []Monomial {
		list := []Monomial{}
		for _, e := range entries {
			if e.I != e.J {
				e.Value *= 2
			}
			list = append(list, Monomial{Coef: Value(e.Value), Nodes: []int{nodes[e.I] + 1, nodes[e.J] + 1}})
		}
		terms += len(list)
		return list
	}

	s := &Subproblem{Objective: []Monomial{}, Constraints: []Relation{}}
	for i := 0; i < p.N && terms <= mostTermsShown; i++ {
		for j := i; j < p.N; j++ {
			if q := p.Q[i*p.N+j]; q != 0 {
				s.Objective = append(s.Objective, monomials(qop.Entry{I: i, J: j, Value: q})...)
			}
		}
	}
	for _, row := range p.Linear {
		relation := Relation{Sense: "="}
		for _, term := range row {
			relation.Terms = append(relation.Terms, Monomial{Coef: Value(term.Coef), Nodes: []int{nodes[term.Index] + 1}})
		}
		terms, s.Constraints = terms+len(row), append(s.Constraints, relation)
	}
	for _, pair := range p.Products {
		product := monomials(qop.Entry{I: pair[0], J: pair[1]})
		product[0].Coef = 1
		s.Constraints = append(s.Constraints, Relation{Terms: product, Sense: "="})
	}
	for _, row := range p.Quadratic {
		relation := Relation{Terms: monomials(row.Matrix...), Sense: "="}
		if row.Inequality {
			relation.Sense = "<="
		}
		s.Constraints = append(s.Constraints, relation)
	}
	if terms > mostTermsShown {
		return omittedSubproblem()
	}
	return s
}

func omittedSubproblem() *Subproblem {
	return &Subproblem{Objective: []Monomial{}, Constraints: []Relation{}, Omitted: true}
}

func values(numbers []float64) []Value {
	if numbers == nil {
		return nil
	}
	list := make([]Value, len(numbers))
	for i, v := range numbers {
		list[i] = Value(v)
	}
	return list
}

// The effects of a value passed up.
const (
	effectAdd       = "add"
	effectForceZero = "force_zero"
	effectUnbounded = "unbounded"
	effectUnknown   = "unknown"
)

// passedUpEvent adds clique c's eta to the running diagonal.
func (r words) passedUpEvent(c int, diagonal []float64) Event {
	separator := r.Tree.Cliques[c].Separator
	up := &PassedUp{Separator: separator + 1, Eta: valueOf(r.Outcomes[c].Etas[bracket.DNN].One), Effect: effectUnknown}
	switch {
	case up.Eta.Finite():
		up.Effect = effectAdd
	case up.Eta > 0:
		up.Effect = effectForceZero
	case up.Eta < 0:
		up.Effect = effectUnbounded
	}
	if separator >= 0 {
		up.Before = Value(diagonal[separator])
		if up.Effect == effectAdd {
			diagonal[separator] += float64(up.Eta)
		}
		up.After = Value(diagonal[separator])
	}
	return Event{Type: EventValuePassedUp, Clique: c, Text: r.passedUpSentence(c, up), Up: up}
}

// passedDownEvent shows clique c's part of the point x.
func (r words) passedDownEvent(c int, x []float64) Event {
	clique, down := &r.Tree.Cliques[c], &PassedDown{}
	if clique.Separator >= 0 {
		down.Scale = Value(x[clique.Separator])
	}
	for _, node := range clique.Nodes {
		down.Point = append(down.Point, Value(x[node]))
	}
	return Event{Type: EventSolutionPassedDown, Clique: c, Text: r.passedDownSentence(c, down), Down: down}
}
