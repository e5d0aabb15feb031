package solver

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"cliquelab/solver/internal/bags"
	"cliquelab/solver/internal/bags/curve"
	passing "cliquelab/solver/internal/bags/message"
	"cliquelab/solver/internal/recursion"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

// An event leaves out a longer table or curve, and a sentence spells out a table of mostEntriesTold.
const mostEntriesShown, mostEntriesTold = 256, 4

// The kinds of a message.
const kindNone, kindNumber, kindTable, kindCurve = "none", "number", "table", "curve"

// tellBags tells the way up the tree of bags and, if there is a point over the nodes, the way down.
func (s *narrator) tellBags(nodes []float64, result *Result) {
	if s.bags == nil {
		return
	}
	t := bagTeller{bagWords: bagWords{s.bags}, scratch: make([]float64, len(s.bags.Model.Variables))}
	if nodes != nil {
		t.x = s.bags.Values(nodes)
	}
	count := t.Tree.Len()
	for b := range count {
		step := t.up(b, s.to.Detailed == nil || s.to.Detailed(b, count))
		step.Gap = result.Bags[b].Gap
		s.send(Event{Type: EventBagPassedUp, Clique: wholeProblem, Text: t.upSentence(step), Bag: step})
	}
	if t.x == nil {
		return
	}
	for b := range recursion.Down(t.Tree) {
		bag := &t.Tree.Bags[b]
		step := &BagStep{Index: b, Value: unknown, Relaxed: unknown, Gap: result.Bags[b].Gap}
		step.Point = valuesAt(t.x, bag.Variables)
		step.Chosen = step.Point[:bag.Shared]
		text := fmt.Sprintf("Bag %s chooses %s.", t.name(b), t.assignments(bag.Own(), step.Point[bag.Shared:]))
		if bag.Shared > 0 {
			text = fmt.Sprintf("With %s from above, b%s", t.assignments(bag.Separator(), step.Chosen), text[1:])
		}
		s.send(Event{Type: EventBagPassedDown, Clique: wholeProblem, Text: text, Bag: step})
	}
}

type bagTeller struct {
	bagWords
	// x is the best point or nil, and scratch a point at which to read messages.
	x, scratch []float64
}

func valuesAt(x []float64, variables []int) []Value {
	values := make([]Value, len(variables))
	for k, v := range variables {
		values[k] = Value(x[v])
	}
	return values
}

func (t *bagTeller) message(b int) *passing.Message {
	if t.Messages == nil {
		return nil
	}
	return t.Messages.Message(b)
}

// costs reads bag b's message and its parabola at x.
func (t *bagTeller) costs(b int, x []float64) (exact, relaxed Value) {
	exact, relaxed = unknown, unknown
	if passed := t.message(b); passed != nil {
		if entry, at := passing.Locate(t.Model, &t.Tree.Bags[b], x); entry >= 0 {
			value, _ := passed.Table[entry].At(at)
			exact = tidy(value + t.Messages.Offset(b))
		}
	}
	if t.Relaxation != nil {
		value, _ := bags.Evaluate(t.Relaxation.Parabolas[b], x)
		relaxed = tidy(value)
	}
	return exact, relaxed
}

// tidy drops the digits that hold only the rounding which a message is charged.
func tidy(v float64) Value {
	if math.Abs(v) < 1e6 {
		v = math.Round(v*1e10)/1e10 + 0
	}
	return Value(v)
}

func (t *bagTeller) up(b int, detailed bool) *BagStep {
	bag, passed := &t.Tree.Bags[b], t.message(b)
	step := &BagStep{Index: b, Kind: kindNone, Value: unknown, Relaxed: unknown}
	at := t.scratch
	if t.x != nil {
		at, step.Chosen = t.x, valuesAt(t.x, bag.Separator())
	}
	if t.x != nil || bag.Shared == 0 {
		step.Value, step.Relaxed = t.costs(b, at)
	}
	along := slices.IndexFunc(bag.Separator(), func(v int) bool { return !t.Model.Variables[v].Integer })
	switch {
	case passed == nil:
	case bag.Shared == 0:
		step.Kind = kindNumber
	case along < 0:
		if step.Kind, step.Omitted = kindTable, !detailed || len(passed.Table) > mostEntriesShown; !step.Omitted {
			step.Table = t.table(b, len(passed.Table))
		}
	default:
		entry, _ := passing.Locate(t.Model, bag, at)
		if step.Kind, step.Omitted = kindCurve, !detailed || entry < 0 || passed.Table[entry].Len() > mostEntriesShown; !step.Omitted {
			step.Pieces = pieces(&passed.Table[entry], t.Messages.Offset(b))
		}
	}
	if bag.Shared == 1 || step.Kind == kindCurve {
		v := bag.Variables[max(along, 0)]
		if step.Variable = t.Model.Variables[v].Name; t.Relaxation != nil {
			step.Parabola = parabola(t.Relaxation.Parabolas[b], v, at)
		}
	}
	return step
}

func (t *bagTeller) table(b, size int) []BagEntry {
	separator, table := t.Tree.Bags[b].Separator(), make([]BagEntry, size)
	for entry := range table {
		rest := entry
		for _, v := range slices.Backward(separator) {
			values := passing.ValuesOf(t.Model, v)
			t.scratch[v], rest = values.At(rest%values.Len), rest/values.Len
		}
		table[entry].At = valuesAt(t.scratch, separator)
		table[entry].Cost, table[entry].Relaxed = t.costs(b, t.scratch)
	}
	return table
}

func pieces(c *curve.Curve, offset float64) (list []BagPiece) {
	for _, p := range slices.Concat(c.Spans, c.Points) {
		a, b, constant := p.Monomial()
		list = append(list, BagPiece{
			From: Value(p.From), To: Value(p.To),
			Parabola: Parabola{A: Value(a), B: Value(b), C: Value(constant + offset)},
		})
	}
	slices.SortStableFunc(list, func(p, q BagPiece) int { return cmp.Or(cmp.Compare(p.From, q.From), cmp.Compare(p.To, q.To)) })
	return list
}

// parabola reads a polynomial along variable v, with the others at x.
func parabola(p qop.Polynomial, v int, x []float64) *Parabola {
	var builder qop.Builder
	bags.Substitute(&builder, p, func(i int) (int, float64) {
		if i == v {
			return 0, 0
		}
		return -1, x[i]
	})
	p = builder.Polynomial()
	along := &Parabola{C: Value(p.Constant)}
	for _, term := range p.Linear {
		along.B = Value(term.Coef)
	}
	for _, term := range p.Quadratic {
		along.A = Value(term.Coef)
	}
	return along
}

// assignments spells "a = 1, b = 0.5".
func (t *bagTeller) assignments(variables []int, values []Value) string {
	var parts []string
	for k, v := range variables[:min(len(variables), mostNamesShown)] {
		parts = append(parts, fmt.Sprintf("%s = %v", t.Model.Variables[v].Name, values[k]))
	}
	if more := len(variables) - len(parts); more > 0 {
		parts = append(parts, fmt.Sprintf("and %d more", more))
	}
	return strings.Join(parts, ", ")
}

func (t *bagTeller) upSentence(step *BagStep) string {
	bag, text := &t.Tree.Bags[step.Index], "Bag "+t.name(step.Index)
	over := strings.Join(t.names(bag.Separator()), ", ")
	switch {
	case step.Kind == kindNumber:
		text += fmt.Sprintf(" is at the top, and its least cost with all below it is %v.", step.Value)
	case step.Kind == kindTable && !step.Omitted && len(step.Table) <= mostEntriesTold:
		var lines []string
		for _, entry := range step.Table {
			cost := entry.Cost.String()
			if !entry.Cost.Finite() {
				cost = "infeasible"
			}
			lines = append(lines, cost+" at "+t.assignments(bag.Separator(), entry.At))
		}
		text += " passes up a table of its subtree's least cost: " + strings.Join(lines, "; ") + "."
	case step.Kind == kindTable:
		text += " passes up a table of its subtree's least cost for each value of " + over + "."
	case step.Kind == kindCurve && !step.Omitted:
		text += fmt.Sprintf(" passes up its subtree's least cost as a curve in %s, with %s.", step.Variable, counted(len(step.Pieces), "piece"))
	case step.Kind == kindCurve:
		text += " passes up its subtree's least cost as a curve in " + step.Variable + "."
	case t.Messages != nil && t.Messages.Doubt != "":
		text += " has no exact message, because " + t.Messages.Doubt + "."
	default:
		text += " shares several continuous variables with its parent, and is solved together with it."
	}
	text += t.comparison(step)
	if step.Gap {
		text += " A gap between the QOP and the DNN opens in this bag."
	}
	return text
}

// comparison sets the relaxation beside the message, at the chosen separator.
func (t *bagTeller) comparison(step *BagStep) string {
	distance := float64(step.Value - step.Relaxed)
	touches := distance <= tolerance.ParabolaTouch*max(1, math.Abs(float64(step.Value)))
	if len(step.Chosen) == 0 {
		switch {
		case !step.Relaxed.Finite():
			return ""
		case touches:
			return " The relaxation with one cone for each bag gives the same."
		}
		return fmt.Sprintf(" The relaxation with one cone for each bag gives %s.", apart(step.Relaxed, step.Value))
	}
	at := " At the chosen " + t.assignments(t.Tree.Bags[step.Index].Separator(), step.Chosen)
	switch {
	case !step.Value.Finite() && !step.Relaxed.Finite():
		return ""
	case !step.Value.Finite():
		return fmt.Sprintf("%s the relaxation's parabola is %v.", at, step.Relaxed)
	case !step.Relaxed.Finite():
		return fmt.Sprintf("%s the cost is %v.", at, step.Value)
	case touches:
		return fmt.Sprintf("%s the cost is %v, and the relaxation's parabola touches it.", at, step.Value)
	}
	return fmt.Sprintf("%s the cost is %v, and the relaxation's parabola lies %.3g under it.", at, step.Value, distance)
}
