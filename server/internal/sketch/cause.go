package sketch

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// cause is a part of the text, other than a product in the objective, that draws edges.
type cause struct {
	// subject and reason open a sentence: "The linear term 3 v" "joins v to the constant 1".
	subject, reason string
	line            int
	remedy          Edit
	// nodes is sorted, so the constant comes first.
	nodes []int
	edges []pair
	isRow bool
}

// causes lists them in the order linear terms, rows, declarations. It gives up, with nil, on rows
// so dense that listing their edges would take long.
func (s *sketch) causes(d *drawing) (causes []*cause) {
	names, objective := speller(s.names()), termsOf(s.model.Objective)
	toConstant := func(v int, subject string, line int, remedy Edit) *cause {
		c := &cause{subject: subject, reason: "joins " + s.name(v) + " to the constant 1", line: line, remedy: remedy, nodes: []int{one, v}, edges: []pair{{one, v}}}
		causes = append(causes, c)
		return c
	}
	lines, partners := s.linearTermLines(), map[int][]int{}
	for _, p := range objective.sorted() {
		if p[0] != one {
			partners[p[0]], partners[p[1]] = append(partners[p[0]], p[1]), append(partners[p[1]], p[0])
		} else if d.has[p] {
			remedy := Edit{Op: "set_coefficient", Nodes: []string{"1", s.name(p[1])}, Value: new(float64)}
			toConstant(p[1], "The linear term "+leading(names.term(p, objective[p])), lines[p[1]], remedy)
		}
	}
	work, rows := 0, s.rows()
	for _, r := range rows {
		nodes := r.support()
		if work += pairCount(len(nodes)); work > mostWork {
			return nil
		}
		for _, v := range nodes {
			if nodes[0] != one && !r.isBound() && s.model.Variables[v].Lower != 0 {
				partners[v] = append(partners[v], nodes...)
			}
		}
	}
	for index, r := range rows {
		c := &cause{line: r.statement.Line, remedy: Edit{Op: "delete_constraint", Constraint: &index}, nodes: r.support(), isRow: !r.isBound()}
		if c.isRow {
			c.subject, c.reason = "The constraint "+brief(names.row(r.row)), "ties its variables to each other"
			if slices.Contains(c.nodes, one) {
				c.reason += " and to the constant 1"
			}
			c.edges = pairsOf(c.nodes)
		} else if len(c.nodes) == 2 {
			c.subject = "The bound " + names.row(r.row)
			s.explainBound(c, r.row, partners[c.nodes[1]])
		}
		if c.edges = slices.DeleteFunc(c.edges, func(e pair) bool { return !d.has[e] }); len(c.edges) > 0 {
			causes = append(causes, c)
		}
	}
	for _, st := range s.Statements {
		for _, keyword := range []string{"binary", "integer", "semicontinuous"} {
			for _, v := range st.Declared[keyword] {
				if _, drawn := d.node[v]; drawn {
					c := toConstant(v, fmt.Sprintf("Declaring %s %s", s.name(v), keyword), st.Line, Edit{Op: "undeclare", Node: s.name(v), Kind: keyword})
					c.reason = "sets its scale, and so " + c.reason
				}
			}
		}
	}
	return causes
}

// explainBound covers both effects of a bound: the slack of an upper one joins its variable to the
// constant, and the shift by a lower one joins each partner in a product or a row.
func (s *sketch) explainBound(c *cause, r row, partners []int) {
	v := c.nodes[1]
	lower, upper := r.lower, r.upper
	if r.body[pair{one, v}] < 0 {
		lower, upper = upper, lower
	}
	c.reason = "joins " + s.name(v) + " to the constant 1"
	if !math.IsInf(upper, 0) {
		c.edges = []pair{{one, v}}
	}
	if !math.IsInf(lower, 0) && s.model.Variables[v].Lower != 0 {
		c.reason = "shifts " + s.name(v) + ", which joins the variables in its products and constraints to the constant 1"
		for _, u := range slices.Compact(slices.Sorted(slices.Values(partners))) {
			c.edges = append(c.edges, pair{one, u})
		}
	}
}

func (s *sketch) linearTermLines() map[int]int {
	lines := map[int]int{}
	objective := s.objective()
	if objective == nil {
		return lines
	}
	line, at := objective.Line, objective.Start
	for _, summand := range objective.Summands {
		line, at = line+strings.Count(s.Text[at:summand.Start], "\n"), summand.Start
		for _, t := range summand.Value.Linear {
			lines[t.Index] = line
		}
	}
	return lines
}
