package qop

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"cliquelab/solver/internal/parallel"
)

// EntryError is a fault in one element of a matrix or of a linear constraint.
type EntryError struct {
	// Constraint is the index in Problem.Constraints, or -1 for the objective.
	Constraint int
	// Index is the element's place in its list.
	Index int
	// Message names the matrix and the cause. It counts nodes from 1, as files do.
	Message string
}

func (e *EntryError) Error() string { return e.Message }

// Validate checks the invariants that the types state, in linear time. A fault in an element is
// an [*EntryError].
func (p *Problem) Validate() error {
	switch {
	case p.N < 1:
		return errors.New("n must be at least 1, since node 1 is the constant")
	case p.N > math.MaxInt32:
		return fmt.Errorf("n = %d is too large", p.N)
	case p.Nodes != nil && len(p.Nodes) != p.N:
		return fmt.Errorf("%d nodes are described, but n is %d", len(p.Nodes), p.N)
	case p.Nodes != nil && p.Nodes[0].Free:
		return errors.New("node 1 is the constant and cannot be free")
	}
	var inObjective, inConstraints error
	parallel.Do(len(p.Constraints),
		func() { inConstraints = p.validateConstraints() },
		func() {
			if at, cause := (&validator{n: p.N}).matrix(p.Objective); cause != "" {
				inObjective = &EntryError{-1, at, "the objective: " + cause}
			}
		})
	return cmp.Or(inObjective, inConstraints)
}

func (p *Problem) validateConstraints() error {
	v := validator{n: p.N}
	for k := range p.Constraints {
		c := &p.Constraints[k]
		if len(c.Linear) > 0 && (len(c.Matrix) > 0 || c.Inequality) {
			return fmt.Errorf("%s: a linear constraint is an equality and has no matrix", constraintName(c.Label, k))
		}
		at, cause := v.linear(c.Linear)
		if cause == "" {
			at, cause = v.matrix(c.Matrix)
		}
		if cause != "" {
			return &EntryError{k, at, constraintName(c.Label, k) + ": " + cause}
		}
	}
	return nil
}

// validator finds repeats without hashing or sorting. Its arrays serve every matrix in turn.
type validator struct {
	n int
	// seen[j] == stamp means that node j has occurred in the current row.
	seen  []int
	stamp int
	// head[i] and next chain the entries of row i, counting from 1.
	head, next []int32
}

func (v *validator) newRow() {
	if v.seen == nil {
		v.seen = make([]int, v.n)
	}
	v.stamp++
}

func (v *validator) repeated(node int) bool {
	was := v.seen[node]
	v.seen[node] = v.stamp
	return was == v.stamp
}

func (v *validator) linear(terms []Term) (at int, cause string) {
	// Terms in increasing order, as most are, cannot repeat.
	increasing := true
	for k := 1; k < len(terms); k++ {
		increasing = increasing && terms[k-1].Index < terms[k].Index
	}
	if !increasing {
		v.newRow()
	}
	for k, t := range terms {
		switch {
		case t.Index < 0 || t.Index >= v.n:
			return k, fmt.Sprintf("node %d is outside 1 to %d", t.Index+1, v.n)
		case !finite(t.Coef):
			return k, fmt.Sprintf("the coefficient of node %d is not a finite number", t.Index+1)
		case !increasing && v.repeated(t.Index):
			return k, fmt.Sprintf("node %d is given twice", t.Index+1)
		}
	}
	return 0, ""
}

func (v *validator) matrix(entries []Entry) (at int, cause string) {
	increasing, last := true, int64(-1)
	for k, e := range entries {
		position := int64(e.I)<<32 | int64(e.J)
		increasing, last = increasing && position > last, position
		switch {
		case min(e.I, e.J) < 0 || max(e.I, e.J) >= v.n:
			return k, fmt.Sprintf("position (%d, %d) is outside 1 to %d", e.I+1, e.J+1, v.n)
		case e.I > e.J:
			return k, fmt.Sprintf("position (%d, %d) is below the diagonal", e.I+1, e.J+1)
		case !finite(e.Value):
			return k, fmt.Sprintf("the value at (%d, %d) is not a finite number", e.I+1, e.J+1)
		}
	}
	if increasing || len(entries) >= v.n && (&validator{n: v.n}).repeatedEntry(v.suspects(entries)) < 0 {
		return 0, ""
	}
	if k := v.repeatedEntry(entries); k >= 0 {
		return k, fmt.Sprintf("position (%d, %d) is given twice; one entry sets both (i, j) and (j, i)",
			entries[k].I+1, entries[k].J+1)
	}
	return 0, ""
}

// suspects returns the few entries that share their row, and their column modulo 32, with another.
// Every repeat is among them. It takes time of order n, so it is for long lists.
func (v *validator) suspects(entries []Entry) (found []Entry) {
	columns := make([]struct{ once, twice uint32 }, v.n)
	for _, e := range entries {
		row, bit := &columns[e.I], uint32(1)<<(e.J&31)
		row.twice |= row.once & bit
		row.once |= bit
	}
	for _, e := range entries {
		if columns[e.I].twice&(1<<(e.J&31)) != 0 {
			found = append(found, e)
		}
	}
	return found
}

// repeatedEntry returns the index of an entry whose position occurred earlier, or -1.
func (v *validator) repeatedEntry(entries []Entry) int {
	if v.head == nil {
		v.head = make([]int32, v.n)
	}
	v.next = slices.Grow(v.next[:0], len(entries))[:len(entries)]
	for k, e := range slices.Backward(entries) {
		v.next[k], v.head[e.I] = v.head[e.I], int32(k+1)
	}
	for _, e := range entries {
		v.newRow()
		for k := v.head[e.I]; k > 0; k = v.next[k-1] {
			if v.repeated(entries[k-1].J) {
				return int(k - 1)
			}
		}
		v.head[e.I] = 0
	}
	return -1
}

func (m *Model) validate() error {
	if m == nil {
		return errors.New("there is no model")
	}
	for i, v := range m.Variables {
		if math.IsNaN(v.Lower) || math.IsNaN(v.Upper) {
			return fmt.Errorf("a bound of %s is not a number", m.variableName(i))
		}
	}
	if err := m.Objective.validate(len(m.Variables)); err != nil {
		return fmt.Errorf("the objective: %w", err)
	}
	for k, r := range m.Rows {
		if math.IsNaN(r.Lower) || math.IsNaN(r.Upper) {
			return fmt.Errorf("%s: a side is not a number", r.label(k))
		}
		if err := r.Body.validate(len(m.Variables)); err != nil {
			return fmt.Errorf("%s: %w", r.label(k), err)
		}
	}
	return nil
}

func (p Polynomial) validate(n int) error {
	if slices.ContainsFunc(p.Linear, func(t Term) bool { return t.Index < 0 || t.Index >= n }) ||
		slices.ContainsFunc(p.Quadratic, func(t Product) bool { return min(t.I, t.J) < 0 || max(t.I, t.J) >= n }) {
		return fmt.Errorf("a term refers to none of the %d variables", n)
	}
	if !p.Finite() {
		return errors.New("a coefficient is not a finite number")
	}
	return nil
}
