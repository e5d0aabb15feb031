package notation

import (
	"slices"
	"strconv"

	"cliquelab/solver/format/internal/algebra"
	"cliquelab/solver/format/internal/scan"
)

// operation is the kind of a node.
type operation int

const (
	opNumber operation = iota
	opName             // args are its subscripts
	opAdd              // a term that is subtracted is an opNegate
	opNegate
	opMultiply
	opDivide
	opModulo
	opPower
	opTranspose
	opGroup
	opCall
	opSum  // of args[0] over the clauses; with none, over its free indices or its cells
	opNorm // args[1], if it is there, says which
	opList // a vector, a tuple or an interval; with clauses, args[0] for each of their values
	opRows // of a matrix, each an opList
	opSet  // like opList
	opRange
	opDots
	opChain // of relations, which include "in"
	opAnd
	opOr
	opNot
	opIf
	opSetOperation
)

// node is a part of an expression. at is the name, the number or the operator.
type node struct {
	op            operation
	at            scan.Token
	args, clauses []*node
	relations     []scan.Token
	// bracket is the one that opens a name's subscripts. packed says that no comma divides them.
	bracket scan.TokenKind
	packed  bool
	depth   int
}

// isSymbol reports whether n is a name with no subscript.
func (n *node) isSymbol() bool { return n.op == opName && len(n.args) == 0 }

// ungrouped returns n without the brackets around it.
func (n *node) ungrouped() *node {
	for n.op == opGroup {
		n = n.args[0]
	}
	return n
}

// walk visits n and, while visit allows it, what lies below.
func (n *node) walk(visit func(*node) bool) {
	if !visit(n) {
		return
	}
	for _, child := range n.clauses {
		child.walk(visit)
	}
	for _, child := range n.args {
		child.walk(visit)
	}
}

// has reports whether n, or anything below it, passes a test.
func (n *node) has(test func(*node) bool) (found bool) {
	n.walk(func(m *node) bool {
		found = found || test(m)
		return !found
	})
	return found
}

// mentions reports whether a name stands anywhere in n.
func (n *node) mentions(name string) bool {
	return n.has(func(m *node) bool { return m.op == opName && m.at.Text == name })
}

// isNumeric reports whether n is made of numbers alone.
func (n *node) isNumeric() bool {
	return !n.has(func(m *node) bool { return m.op == opName })
}

// binders lists the indices that clauses give values to. A parameter in a condition is none.
func (s *survey) binders(clauses []*node) (names []string) {
	for _, c := range clauses {
		sides := []*node{c}
		binds := c.op == opChain && len(c.args) == 2 && (isIn(c.at) || c.at.Relation == scan.RelationEqual)
		if binds {
			sides = c.args[:1]
		} else if c.op == opChain {
			sides = c.args
		}
		for _, side := range sides {
			for _, n := range append([]*node{side}, side.tuple()...) {
				if n.isSymbol() && (binds || c.op != opChain || !s.defined[n.at.Text] || s.loops[n.at.Text]) && !slices.Contains(names, n.at.Text) {
					names = append(names, n.at.Text)
				}
			}
		}
	}
	return names
}

// tuple returns the parts of (i, j) or {i, j}.
func (n *node) tuple() []*node {
	if n.op == opList || n.op == opSet {
		return n.args
	}
	return nil
}

// freeNames lists the names in n's subscripts that neither the clauses nor a sum in n give values to.
func (s *survey) freeNames(n *node, clauses []*node) (names []string) {
	seen := map[string]bool{}
	var visit func(n *node, bound []string, lowered bool)
	visit = func(n *node, bound []string, lowered bool) {
		if name := n.at.Text; lowered && n.isSymbol() && !seen[name] && !slices.Contains(bound, name) {
			names, seen[name] = append(names, name), true
		}
		if n.clauses != nil {
			bound = slices.Concat(bound, s.binders(n.clauses))
		} else if n.op == opSum {
			return // it runs over whatever is free in it
		}
		for _, child := range n.clauses {
			visit(child, bound, true)
		}
		for _, child := range n.args {
			visit(child, bound, lowered || n.op == opName || n.op == opCall && n.at.Text == cellFunction && child != n.args[0])
		}
	}
	visit(n, s.binders(clauses), false)
	return names
}

func numberNode(at scan.Token, v int) *node {
	at.Kind, at.Text, at.Value = scan.TokenNumber, strconv.Itoa(v), float64(v)
	return &node{op: opNumber, at: at}
}

func equalsAt(offset int) scan.Token {
	return scan.Token{Kind: scan.TokenRelation, Relation: scan.RelationEqual, Text: "=", Start: offset}
}

func choose[T any](condition bool, yes, no T) T {
	if condition {
		return yes
	}
	return no
}

// role is what a statement does.
type role int

const (
	roleRow role = iota
	roleObjective
	roleDeclaration
	roleDefinition
)

// statement is one line of the problem, which holds for each value of its clauses.
type statement struct {
	role    role
	at      scan.Token
	label   string
	clauses []*node
	// body is the objective, or a chain of relations. The side of a chain may be an opList of
	// variables that opens with a comma. A definition is a chain "name = value".
	body *node
	// implied holds further rows with the same clauses, until parse makes statements of them.
	implied []*node
	// kind is what is declared of the variables that stand alone in body.
	kind algebra.Declaration
	// isData says that "name = value" stands where data does, and isParameter that a keyword says so.
	isData, isParameter bool
	// valueStart and valueEnd enclose a definition's value. slider is its range and step.
	valueStart, valueEnd int
	slider               [2]*node
	// shapes says that the clauses give all the members of the variable.
	shapes bool
	// isComplete is set for a declaration with "var", which leaves no other member.
	isComplete bool
}

// problem is a text as it was parsed.
type problem struct {
	*survey
	texState
	statements []*statement
	// used is set once the text has shown something that the plain form lacks.
	used bool
	// fromZero says that the text counts as Python does.
	fromZero bool
	// objectiveName is the z of "max z = ...".
	objectiveName scan.Token
	// sets holds the names after "set", and announced the parameters that were listed without a value.
	sets      map[string]bool
	announced map[string]scan.Token
}
