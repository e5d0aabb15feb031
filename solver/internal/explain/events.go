package explain

import (
	"cliquelab/solver/internal/bracket"
	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/report"
	"cliquelab/solver/qop"
)

// Events leave out what is too large to draw or read.
const mostEdgesShown, largestMatrixShown, mostTermsShown = 200_000, 64, 1000

// wholeProblem is the Clique of an event that belongs to no clique.
const wholeProblem = -1

func (r words) structureEvent() report.Event {
	aggregated, correlative, fill, omitted := r.Tree.Edges(mostEdgesShown)
	s := &report.Structure{
		Name:         r.Problem.Name,
		Maximize:     r.Problem.Maximize(),
		Nodes:        make([]report.Node, r.Problem.N),
		Aggregated:   numberedEdges(aggregated),
		Correlative:  numberedEdges(correlative),
		Fill:         numberedEdges(fill),
		EdgesOmitted: omitted,
		Cliques:      make([]report.TreeClique, len(r.Tree.Cliques)),
	}
	for i := range s.Nodes {
		node := r.Problem.Node(i)
		s.Nodes[i] = report.Node{Label: node.Label, Free: node.Free, Integer: node.Integer, Slack: node.Slack}
	}
	for c, clique := range r.Tree.Cliques {
		s.Cliques[c] = report.TreeClique{Nodes: appendNumbered(nil, clique.Nodes), Separator: clique.Separator + 1, Parent: clique.Parent}
	}
	return report.Event{Type: report.EventStructure, Clique: wholeProblem, Text: structureSentence(s), Structure: s}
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

func subproblemOf(p *clique.Problem, nodes []int) *report.Subproblem {
	terms := 0
	monomials := func(entries ...qop.Entry) []report.Monomial {
		list := []report.Monomial{}
		for _, e := range entries {
			if e.I != e.J {
				e.Value *= 2
			}
			list = append(list, report.Monomial{Coef: report.Value(e.Value), Nodes: []int{nodes[e.I] + 1, nodes[e.J] + 1}})
		}
		terms += len(list)
		return list
	}

	s := &report.Subproblem{Objective: []report.Monomial{}, Constraints: []report.Relation{}}
	for i := 0; i < p.N && terms <= mostTermsShown; i++ {
		for j := i; j < p.N; j++ {
			if q := p.Q[i*p.N+j]; q != 0 {
				s.Objective = append(s.Objective, monomials(qop.Entry{I: i, J: j, Value: q})...)
			}
		}
	}
	for _, row := range p.Linear {
		relation := report.Relation{Sense: "="}
		for _, term := range row {
			relation.Terms = append(relation.Terms, report.Monomial{Coef: report.Value(term.Coef), Nodes: []int{nodes[term.Index] + 1}})
		}
		terms, s.Constraints = terms+len(row), append(s.Constraints, relation)
	}
	for _, pair := range p.Products {
		product := monomials(qop.Entry{I: pair[0], J: pair[1]})
		product[0].Coef = 1
		s.Constraints = append(s.Constraints, report.Relation{Terms: product, Sense: "="})
	}
	for _, row := range p.Quadratic {
		relation := report.Relation{Terms: monomials(row.Matrix...), Sense: "="}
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

func omittedSubproblem() *report.Subproblem {
	return &report.Subproblem{Objective: []report.Monomial{}, Constraints: []report.Relation{}, Omitted: true}
}

func values(numbers []float64) []report.Value {
	if numbers == nil {
		return nil
	}
	list := make([]report.Value, len(numbers))
	for i, v := range numbers {
		list[i] = report.Value(v)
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
func (r words) passedUpEvent(c int, diagonal []float64) report.Event {
	separator := r.Tree.Cliques[c].Separator
	up := &report.PassedUp{Separator: separator + 1, Eta: r.Outcomes[c].Etas[bracket.DNN].One.Value(), Effect: effectUnknown}
	switch {
	case up.Eta.Finite():
		up.Effect = effectAdd
	case up.Eta > 0:
		up.Effect = effectForceZero
	case up.Eta < 0:
		up.Effect = effectUnbounded
	}
	if separator >= 0 {
		up.Before = report.Value(diagonal[separator])
		if up.Effect == effectAdd {
			diagonal[separator] += float64(up.Eta)
		}
		up.After = report.Value(diagonal[separator])
	}
	return report.Event{Type: report.EventValuePassedUp, Clique: c, Text: r.passedUpSentence(c, up), Up: up}
}

// passedDownEvent shows clique c's part of the point x.
func (r words) passedDownEvent(c int, x []float64) report.Event {
	clique, down := &r.Tree.Cliques[c], &report.PassedDown{}
	if clique.Separator >= 0 {
		down.Scale = report.Value(x[clique.Separator])
	}
	for _, node := range clique.Nodes {
		down.Point = append(down.Point, report.Value(x[node]))
	}
	return report.Event{Type: report.EventSolutionPassedDown, Clique: c, Text: r.passedDownSentence(c, down), Down: down}
}
