package exercise

import (
	"fmt"
	"slices"
	"strings"
)

// reading is an answer that fits its question: the fields that were asked, with their values in
// canonical form.
type reading struct {
	question Question
	fields   []Field
	values   Answer
	numbers  map[string]typed
}

func unreadable(field, format string, args ...any) *Verdict {
	return &Verdict{Status: Unreadable, Field: field, Feedback: fmt.Sprintf(format, args...)}
}

// read checks an answer's form. It looks at nothing but the question, so a refusal tells nothing.
func read(q Question, a Answer) (*reading, *Verdict) {
	r := &reading{question: q, values: Answer{}, numbers: map[string]typed{}}
	for _, f := range q.Fields {
		if f.When != nil && r.choice(f.When.Field) != f.When.Is {
			continue
		}
		values := slices.DeleteFunc(mapped(a[f.Name], strings.TrimSpace), func(s string) bool { return s == "" })
		if len(values) == 0 && f.Type != Choices {
			return nil, unreadable(f.Name, "This part has no answer yet: %s", sentence(f.Label))
		}
		var refusal *Verdict
		switch f.Type {
		case Number:
			values, refusal = r.readNumberField(f, values)
		case Nodes:
			values, refusal = readNodes(f, q.Graph, values)
		case Edges:
			values, refusal = readEdges(f, q.Graph, values)
		default:
			values, refusal = readOptions(f, values)
		}
		if refusal != nil {
			return nil, refusal
		}
		r.fields, r.values[f.Name] = append(r.fields, f), values
	}
	return r, nil
}

func sentence(text string) string {
	if strings.HasSuffix(text, "?") {
		return text
	}
	return text + "."
}

func (r *reading) readNumberField(f Field, values []string) ([]string, *Verdict) {
	if len(values) > 1 {
		return nil, unreadable(f.Name, "Give one number here, not %d.", len(values))
	}
	n, err := readNumber(values[0])
	if err != nil {
		return nil, unreadable(f.Name, "“%.40s” %v.", values[0], err)
	}
	r.numbers[f.Name] = n
	return []string{n.String()}, nil
}

func readNodes(f Field, d *Drawing, values []string) ([]string, *Verdict) {
	for _, label := range values {
		if d.index(label) < 0 {
			return nil, unreadable(f.Name, "The graph has no node “%.40s”.", label)
		}
	}
	return distinct(values), nil
}

func readEdges(f Field, d *Drawing, values []string) ([]string, *Verdict) {
	g := d.graph()
	for i, text := range values {
		from, to, _ := strings.Cut(typography.Replace(text), "-")
		u, v := d.index(strings.TrimSpace(from)), d.index(strings.TrimSpace(to))
		if u < 0 || v < 0 || u == v {
			return nil, unreadable(f.Name, "“%.40s” is not a pair of nodes of the graph, such as a-b.", text)
		}
		values[i] = d.edgeName([2]int{u, v})
		if g.HasEdge(u, v) {
			return nil, unreadable(f.Name, "The graph has the edge %s already. Give new edges only.", values[i])
		}
	}
	return distinct(values), nil
}

func readOptions(f Field, values []string) ([]string, *Verdict) {
	for _, value := range values {
		if f.option(value) == nil {
			return nil, unreadable(f.Name, "“%.40s” is not one of the options.", value)
		}
	}
	set := distinct(values)
	switch {
	case f.Type == Choice && len(set) > 1:
		return nil, unreadable(f.Name, "Choose one option here, not %d.", len(set))
	case f.Type != Order:
		return set, nil
	case len(values) != len(f.Options) || len(set) != len(values):
		return nil, unreadable(f.Name, "Put all %d in order, each once.", len(f.Options))
	}
	return values, nil
}

func (f Field) option(value string) *Option {
	if i := slices.IndexFunc(f.Options, func(o Option) bool { return o.Value == value }); i >= 0 {
		return &f.Options[i]
	}
	return nil
}

func distinct(values []string) []string { return slices.Compact(slices.Sorted(slices.Values(values))) }

func (r *reading) choice(field string) string { return strings.Join(r.values[field], "") }

// short is the answer in a line. Of editable coefficients it lists those that changed, and among several
// parts a number has its name.
func (r *reading) short() string {
	var parts []string
	for _, f := range r.fields {
		values := r.values[f.Name]
		switch {
		case f.Initial != "" && values[0] == f.Initial:
		case f.Initial != "":
			parts = append(parts, f.Label+": "+values[0])
		case f.Type == Number && len(r.question.Fields) > 1:
			parts = append(parts, f.Name+" = "+values[0])
		case r.question.Kind == InstanceKind && f.Name == "verdict":
			parts = append(parts, map[string]string{"equal": "no gap", "gap": "a gap"}[values[0]])
		case r.question.Kind == InstanceKind && values[0] == "optimal":
			if r.values["value"] == nil {
				parts = append(parts, "has an optimal value")
			}
		case f.Type == Order:
			parts = append(parts, strings.Join(mapped(values, func(v string) string { return f.option(v).Label }), " → "))
		case len(values) == 0:
			parts = append(parts, "none")
		default:
			parts = append(parts, strings.Join(values, ", "))
		}
	}
	return strings.Join(parts, "; ")
}
