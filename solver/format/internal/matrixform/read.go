// Package matrixform reads and writes the matrix form as JSON.
package matrixform

import (
	"bytes"
	"errors"
	"slices"
	"strings"

	"cliquelab/solver/format/internal/scan"
	"cliquelab/solver/qop"
)

// remarkFields say nothing about the problem, so they are passed over without a warning.
var remarkFields = []string{"positions", "edges", "note", "comment", "description", "source", "$schema"}

// Sniff reports whether text looks like the matrix form.
func Sniff(text []byte) bool { return bytes.HasPrefix(bytes.TrimSpace(text), []byte("{")) }

// reader reads the matrix form.
type reader struct {
	scanner
	problem qop.Problem
	// offsets holds where the value of each known top-level field starts.
	offsets map[string]int
	// list is where the list of the last constraint starts, for placing a fault found later.
	list    int
	ignored map[string]bool
	entries slab[qop.Entry]
	terms   slab[qop.Term]
	exact   exactForm
}

// Read reads the matrix form.
func Read(src *scan.Source) (*qop.Problem, error) {
	r := &reader{offsets: map[string]int{}, ignored: map[string]bool{}}
	r.Source = src
	start := r.here()
	for key, at := range r.fields(`"{" to open the problem`) {
		r.field(strings.ToLower(key), at)
	}
	if r.peek() != 0 {
		r.expected("nothing after the closing brace")
	}
	for _, key := range []string{"n", "objective"} {
		if _, ok := r.offsets[key]; !ok {
			r.Failf(start, scan.CodeInvalid, "the field %q is missing", key)
		}
	}
	r.describeNodes()
	if r.Err == nil {
		r.validate(start)
	}
	if r.Err != nil {
		return nil, r.Err
	}
	problem := r.problem // a copy, so that the problem does not keep the text alive
	p, err := r.withOriginal(&problem)
	if err != nil || r.Exact == nil {
		return p, err
	}
	return r.exact.model(p).Attach(p), nil
}

func (r *reader) field(key string, keyAt int) {
	if _, ok := r.offsets[key]; ok {
		r.Failf(keyAt, scan.CodeInvalid, "the field %q is given twice", key)
	}
	if r.acceptWord("null") {
		return
	}
	at := r.here()
	switch key {
	case "version":
		if version := r.whole("a version number"); version != 1 {
			r.Failf(at, scan.CodeUnsupported, "version %d is not supported; this program reads version 1", version)
		}
	case "name":
		r.problem.Name = r.string("a name in double quotes")
	case "n":
		r.size(at)
	case "objective":
		r.objective()
		r.exact.objective, r.exact.open = r.exact.open, nil
	case "constraints":
		r.problem.Constraints = longList[qop.Constraint]{
			what: "a list of constraints", opener: '{', shortest: len(`{"linear":[]}`),
			end: len(r.Text), most: r.Most(scan.MaxConstraints), element: (*reader).constraint,
		}.read(r)
	case "labels", "free", "integer", "slack", "original":
		r.skip(0) // read once n is known
	default:
		r.ignore(key, keyAt)
		return
	}
	r.offsets[key] = at
}

func (r *reader) size(at int) {
	r.problem.N = r.whole("the number of nodes")
	if r.problem.N < 1 {
		r.Failf(at, scan.CodeInvalid, "n must be at least 1, since node 1 is the constant")
	}
	r.Within(at, r.problem.N, r.Most(scan.MaxVariables), "n is above the limit of %d")
}

func (r *reader) ignore(key string, at int) {
	if !slices.Contains(remarkFields, key) && !r.ignored[key] {
		if len(r.ignored) < scan.MaxWarnings {
			r.ignored[key] = true
		}
		r.Warnf(at, "the field %s is not part of the matrix form, and was ignored", scan.Quote(key))
	}
	r.skip(0)
}

const listOfEntries = "a list of entries [i, j, value]"

func (r *reader) objective() {
	untilNextField, _, _ := bytes.Cut(r.Text[r.pos:], []byte(`"`))
	r.problem.Objective = longList[qop.Entry]{
		what: listOfEntries, opener: '[', shortest: len("[1,1,1]"),
		end: r.pos + len(untilNextField), most: scan.MaxBytes, element: (*reader).entry,
	}.read(r)
}

func (r *reader) entry(int) qop.Entry {
	var nodes [2]int
	value, ok := r.plainTuple(nodes[:])
	if !ok {
		r.expect('[', "an entry [i, j, value]")
		nodes[0] = r.node()
		r.expect(',', `"," in [i, j, value]`)
		nodes[1] = r.node()
		r.expect(',', `"," and a value in [i, j, value]`)
		value = r.number("a number")
		r.expect(']', `"]" to close [i, j, value]`)
		r.noteExact(nodes[0], nodes[1], nodes[0] != nodes[1])
	}
	return qop.Entry{I: min(nodes[0], nodes[1]), J: max(nodes[0], nodes[1]), Value: value}
}

func (r *reader) term() qop.Term {
	var node [1]int
	coef, ok := r.plainTuple(node[:])
	if !ok {
		r.expect('[', "a term [i, coefficient]")
		node[0] = r.node()
		r.expect(',', `"," in [i, coefficient]`)
		coef = r.number("a number")
		r.expect(']', `"]" to close [i, coefficient]`)
		r.noteExact(0, node[0], false)
	}
	return qop.Term{Index: node[0], Coef: coef}
}

// node reads a node's number and counts it from 0.
func (r *reader) node() int {
	at := r.here()
	i := r.whole("a node number")
	if i < 1 {
		r.Failf(at, scan.CodeInvalid, "there is no node %d: nodes count from 1, and node 1 is the constant", i)
	}
	return i - 1
}

func (r *reader) constraint(index int) qop.Constraint {
	start := r.here()
	r.AdmitsConstraints(start, index+1)
	c := qop.Constraint{Line: r.Line(start)}
	list, sense, linear := -1, scan.RelationNone, false
	for key, at := range r.fields(`a constraint such as {"linear": [...]}`) {
		if r.acceptWord("null") {
			continue
		}
		switch key = strings.ToLower(key); key {
		case "linear", "matrix":
			if list >= 0 {
				r.Failf(at, scan.CodeInvalid, `a constraint has one list, either "linear" or "matrix"`)
			}
			list, linear = r.here(), key == "linear"
			r.constraintList(&c, linear)
		case "sense":
			if sense != scan.RelationNone {
				r.Failf(at, scan.CodeInvalid, `the field "sense" is given twice`)
			}
			sense = r.sense()
		case "label", "name":
			c.Label = r.string("a label in double quotes")
		case "rhs":
			r.Failf(at, scan.CodeUnsupported, `a constraint has no "rhs": write it as a term of node 1, the constant`)
		default:
			r.ignore(key, at)
		}
	}
	c.Inequality = sense == scan.RelationLess || sense == scan.RelationGreater
	if list < 0 {
		r.Failf(start, scan.CodeInvalid, `this constraint has neither "linear" nor "matrix"`)
	}
	if linear && c.Inequality {
		r.Failf(start, scan.CodeUnsupported, `"linear" is an equality: add a slack node, or use "matrix" with entries [1, i, a/2]`)
	}
	if sense == scan.RelationGreater {
		for k := range c.Matrix {
			c.Matrix[k].Value *= -1
		}
	}
	if r.list = list; r.Exact != nil {
		r.exact.closeRow(sense == scan.RelationGreater)
	}
	return c
}

func (r *reader) constraintList(c *qop.Constraint, linear bool) {
	if linear {
		for range r.elements("a list of terms [i, coefficient]") {
			r.terms.add(r.term())
		}
		c.Linear = r.terms.take()
		return
	}
	for k := range r.elements(listOfEntries) {
		r.entries.add(r.entry(k))
	}
	c.Matrix = r.entries.take()
}

func (r *reader) sense() scan.Relation {
	at := r.here()
	text := r.string(`"=" or "<="`)
	sense, size := scan.RelationAt(text)
	if size == 0 || size < len(text) || scan.Strict(text) {
		r.Failf(at, scan.CodeInvalid, `the sense must be "=", "<=" or ">=", not %s`, scan.Quote(text))
	}
	return sense
}

// describeNodes reads the optional fields that fill Problem.Nodes.
func (r *reader) describeNodes() {
	r.labels()
	r.flags("free", func(node *qop.Node) { node.Free = true })
	r.flags("integer", func(node *qop.Node) { node.Integer = true })
	r.flags("slack", func(node *qop.Node) { node.Slack = true })
}

// seekNodes moves to a field that describes nodes, if there is one.
func (r *reader) seekNodes(key string) bool {
	at, ok := r.offsets[key]
	if !ok || r.Err != nil {
		return false
	}
	if r.problem.Nodes == nil {
		r.problem.Nodes = make([]qop.Node, r.problem.N)
	}
	r.pos = at
	return true
}

func (r *reader) labels() {
	if !r.seekNodes("labels") {
		return
	}
	count := 0
	for k := range r.elements("a list of labels") {
		if label := r.string("a label in double quotes"); k < r.problem.N {
			r.problem.Nodes[k].Label = label
		}
		count++
	}
	if count != r.problem.N {
		r.Failf(r.offsets["labels"], scan.CodeInvalid, "there are %d labels for %d nodes", count, r.problem.N)
	}
}

func (r *reader) flags(key string, set func(*qop.Node)) {
	if !r.seekNodes(key) {
		return
	}
	for range r.elements("a list of node numbers") {
		at := r.here()
		switch i := r.node(); {
		case r.Err != nil:
		case i >= r.problem.N:
			r.Failf(at, scan.CodeInvalid, "node %d is outside 1 to %d", i+1, r.problem.N)
		case i == 0 && key == "free":
			r.Failf(at, scan.CodeInvalid, "node 1 is the constant and cannot be free")
		default:
			set(&r.problem.Nodes[i])
		}
	}
}

// validate places a faulty element by walking its list again, which spares an offset for each.
func (r *reader) validate(at int) {
	err := r.problem.Validate()
	if err == nil {
		return
	}
	if fault, ok := errors.AsType[*qop.EntryError](err); ok {
		r.pos = r.offsets["objective"]
		if fault.Constraint >= 0 {
			r.pos = r.offsets["constraints"]
			r.seekElement(fault.Constraint)
			r.constraint(fault.Constraint)
			r.pos = r.list
		}
		r.seekElement(fault.Index)
		at = r.here()
	}
	r.Failf(at, scan.CodeInvalid, "%v", err)
}

// seekElement moves from the start of a list to its element with the given index.
func (r *reader) seekElement(index int) {
	for k := range r.elements("a list") {
		if k == index {
			break
		}
		r.skip(0)
	}
}
