package sketch

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"

	"cliquelab/solver/format"
)

// mostInspected bounds the coefficients of one answer.
const mostInspected = 5000

// Inspection holds the data of a set of nodes, in the user's names and sense.
type Inspection struct {
	Variables   []string      `json:"variables"`
	Maximize    bool          `json:"maximize"`
	Objective   []Coefficient `json:"objective"`
	Constraints []Constraint  `json:"constraints"`
	// Omitted says that some absent terms, or some constraints, are not listed.
	Omitted bool `json:"omitted"`
}

// Coefficient belongs to the product of two nodes, of which the first may be "1".
type Coefficient struct {
	Nodes [2]string `json:"nodes"`
	Value float64   `json:"value"`
}

// Constraint is a row or a bound. A side that is absent is nil.
type Constraint struct {
	Index int           `json:"index"`
	Text  string        `json:"text"`
	Terms []Coefficient `json:"terms"`
	Lower *float64      `json:"lower"`
	Upper *float64      `json:"upper"`
}

// Inspect lists the coefficients and constraints among the given nodes, absent terms as 0.
func Inspect(ctx context.Context, src Source, labels []string) (*Inspection, error) {
	s, err := open(ctx, src)
	if err != nil {
		return nil, err
	}
	// The page may ask about nodes that a later text no longer has.
	inside := map[int]bool{}
	out := &Inspection{Variables: []string{}, Maximize: s.model.Maximize, Constraints: []Constraint{}}
	var variables []int
	for _, label := range labels[:min(len(labels), mostInspected)] {
		if v, slack, err := s.find(label); err == nil && !slack && v != one && !inside[v] {
			variables, inside[v] = append(variables, v), true
		}
	}
	slices.Sort(variables)
	for _, v := range variables {
		out.Variables = append(out.Variables, s.name(v))
	}
	inside[one] = true
	room := mostInspected
	list := func(present terms, quadratic bool) []Coefficient {
		all := terms{}
		if room < pairCount(len(variables)+2) {
			out.Omitted = true
		} else {
			for i, v := range variables {
				all[pair{one, v}] = 0
				for _, u := range variables[i:] {
					if quadratic {
						all[pair{v, u}] = 0
					}
				}
			}
		}
		for p, coef := range present {
			if inside[p[0]] && inside[p[1]] && p[1] != one {
				all[p] = coef
			}
		}
		coefficients := []Coefficient{}
		for _, p := range all.sorted()[:min(len(all), room)] {
			coefficients = append(coefficients, Coefficient{[2]string{s.name(p[0]), s.name(p[1])}, all[p]})
		}
		room -= len(coefficients)
		return coefficients
	}
	out.Objective = list(termsOf(s.model.Objective), true)
	names := speller(s.names())
	for index, r := range s.rows() {
		if slices.ContainsFunc(r.body.variables(), func(v int) bool { return !inside[v] }) {
			continue
		}
		if room == 0 {
			out.Omitted = true
			break
		}
		text := names.row(r.row)
		if st := r.statement; len(st.Rows) == 1 && st.Declared == nil && !strings.Contains(s.text(st.Span), "\n") {
			text = s.text(st.Span)
		}
		out.Constraints = append(out.Constraints, Constraint{index, text, list(r.body, r.body.quadratic()), finite(r.lower), finite(r.upper)})
	}
	return out, nil
}

func finite(v float64) *float64 {
	if math.IsInf(v, 0) {
		return nil
	}
	return &v
}

func (s *sketch) constraint(e Edit) (stated, error) {
	rows := s.rows()
	if e.Constraint == nil || *e.Constraint < 0 || *e.Constraint >= len(rows) {
		return stated{}, refuse(`%s needs a "constraint": its place, from 0, among the %d constraints and bounds.`, e.Op, len(rows))
	}
	return rows[*e.Constraint], nil
}

func (s *sketch) changeRow(e Edit, change func(*row) (keep bool)) error {
	target, err := s.constraint(e)
	if err != nil {
		return err
	}
	restated := s.restate(*target.statement, s.names(), func(k int, r *row) bool { return k != target.k || change(r) }, nil)
	return s.commit([]splice{restated}, s.names())
}

func (s *sketch) setCoefficient(e Edit) error {
	nodes, err := s.resolve(e.Nodes, false)
	if err != nil {
		return err
	}
	if len(e.Nodes) != 2 || e.Value == nil {
		return refuse(`set_coefficient needs two "nodes" and a "value".`)
	}
	p := pairOf(nodes[0], nodes[len(nodes)-1])
	if e.Constraint == nil {
		return s.commit(s.setTerms(terms{p: *e.Value}, s.names()), s.names())
	}
	return s.changeRow(e, func(r *row) bool {
		if r.body[p] = *e.Value; *e.Value == 0 {
			delete(r.body, p)
		}
		return true
	})
}

func (s *sketch) setSide(e Edit) error {
	if e.Value == nil || !slices.Contains([]string{"lower", "upper", "both"}, e.Side) {
		return refuse(`set_side needs a "value", and a "side" that is "lower", "upper" or "both".`)
	}
	return s.changeRow(e, func(r *row) bool {
		if e.Side != "upper" {
			r.lower = *e.Value
		}
		if e.Side != "lower" {
			r.upper = *e.Value
		}
		return true
	})
}

func (s *sketch) deleteConstraint(e Edit) error {
	return s.changeRow(e, func(*row) bool { return false })
}

// checkConstraint makes sure that a text is one constraint, and returns it without its comment.
func (s *sketch) checkConstraint(text string) (string, error) {
	head := "minimize 0\n"
	if names := s.names(); len(names) > 0 {
		head = declareAll(names) + head
	}
	outline, err := format.ReadOutline([]byte(head+";"+text), s.limits)
	if bad, ok := errors.AsType[*format.Error](err); ok {
		return "", &format.Error{Code: bad.Code, Message: bad.Message}
	} else if err != nil {
		return "", err
	}
	last := outline.Statements[len(outline.Statements)-1]
	if len(last.Rows) == 0 || last.Start > len(head)+1+len(text)-len(strings.TrimLeft(text, " \t")) {
		return "", refuse("Write one constraint, such as a + b = 1.")
	}
	return outline.Text[last.Start:last.End], nil
}

// declareAll writes a list of variables.
func declareAll(names speller) string {
	all := make([]int, len(names))
	for v := range all {
		all[v] = v
	}
	return "variables " + names.list(all) + "\n"
}

// commitTyped is commit for text that may bring new variables.
func (s *sketch) commitTyped(change splice) error {
	names, known := s.names(), s.variables
	if err := s.readSpliced([]splice{change}); err != nil {
		return err
	}
	for _, name := range s.names() {
		if _, ok := known[name]; !ok {
			names = append(names, name)
			s.note("%s is a new variable.", name)
		}
	}
	return s.commit(nil, names)
}

func (s *sketch) addConstraint(e Edit) error {
	text, err := s.checkConstraint(e.Text)
	if err != nil {
		return err
	}
	among, err := s.resolve(e.Nodes, true)
	if err != nil {
		return err
	}
	return s.commitTyped(s.newRows([]string{text}, among))
}

func (s *sketch) setConstraint(e Edit) error {
	target, err := s.constraint(e)
	if err != nil {
		return err
	}
	text, err := s.checkConstraint(e.Text)
	if err != nil {
		return err
	}
	st := *target.statement
	if rest := s.restate(st, s.names(), func(k int, _ *row) bool { return k != target.k }, nil); rest.text != "" {
		text = strings.TrimSuffix(rest.text, "\n") + "\n" + s.indent(st.Start) + text
	}
	return s.commitTyped(s.replacement(st.Span, text))
}
