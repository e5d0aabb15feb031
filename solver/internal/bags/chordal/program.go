package chordal

import (
	"context"
	"math"
	"slices"

	"cliquelab/solver/internal/bags"
	"cliquelab/solver/internal/dnn/conic"
	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/tolerance"
)

// program is the relaxation over the entries of uu'. Within a bag, index 0 is the constant and index i
// is its variable i-1. The square of a binary variable is the constant entry.
type program struct {
	conic.Program
	frame
	model *bags.Model
	tree  *bags.Tree
	// entries holds each bag's matrix. It is also its cone, but for the pivots of its equalities.
	entries [][]int
	// An unknown is its entry plus shift. one is the constant's unknown.
	shift []float64
	one   int
	// firstLine is by bag. The cost is in units of unit, and rounding bounds the error of stating it.
	firstLine      []int
	unit, rounding float64
	sum            linalg.Accumulator
	// slip is what the rounding of its factors may have added to the line in the sum.
	slip float64
	// slips is that of the options.
	slips []float64
}

func (p *program) entry(b, i, j int) int { return p.entries[b][i*(len(p.tree.Bags[b].Variables)+1)+j] }

// state returns nil if a bag has too many rows, if a number overflows, or if ctx ends.
func state(ctx context.Context, m *bags.Model, t *bags.Tree, f frame, constant float64, slips []float64) *program {
	p := &program{frame: f, model: m, tree: t, slips: slips}
	p.number()
	p.sum.Reset(p.one + 1)
	for b := range t.Bags {
		p.firstLine = append(p.firstLine, len(p.Rows))
		if linalg.Cancelled(ctx, b) || !p.addLines(b) {
			return nil
		}
	}
	p.firstLine = append(p.firstLine, len(p.Rows))
	p.sum.Add(p.one, constant)
	for b := range t.Bags {
		p.addPolynomial(b, t.Bags[b].Cost, 1)
	}
	p.rounding = tolerance.ChordalCancel * p.sum.Size[p.one]
	p.Cost = slices.Clone(p.sum.Value)
	p.sum.Clear()
	p.unit = linalg.PowerOfTwo(linalg.MaxAbs(p.Cost[:p.one]))
	for e := range p.Cost {
		p.Cost[e] /= p.unit
	}
	if largest := linalg.MaxAbs(p.Cost); math.IsNaN(largest) || math.IsInf(largest, 0) {
		return nil
	}
	return p
}

// number gives out the unknowns from the leaves up, so that the Newton system has no fill.
//
// An equality a'u = 0 makes the matrix singular, and leaves the method no interior. So the cone has 1
// added to the diagonal at a pivot of each equality, which changes nothing where Ua = 0.
func (p *program) number() {
	const constant = -1
	t := p.tree
	unknown := func(reach, shift float64) int {
		p.Radius, p.shift = append(p.Radius, reach+shift), append(p.shift, shift)
		return len(p.Radius) - 1
	}
	p.entries, p.Cones = make([][]int, t.Len()), make([][]int, t.Len())
	raised := make([][][2]int, t.Len())
	for b := range t.Bags {
		bag, pivots := &t.Bags[b], p.pivots(b)
		n := len(bag.Variables) + 1
		entries := slices.Repeat([]int{constant}, n*n)
		for i := bag.Shared + 1; i < n; i++ {
			v := bag.Variables[i-1]
			for j := range i {
				reach := p.reach[v]
				if j > 0 {
					reach *= p.reach[bag.Variables[j-1]]
				}
				entries[i*n+j] = unknown(reach, 0)
				entries[j*n+i] = entries[i*n+j]
			}
			square, pivot := p.reach[v]*p.reach[v], slices.Contains(pivots, i)
			shares := func(child int) bool { return slices.Contains(t.Bags[child].Separator(), v) }
			if pivot && !slices.ContainsFunc(bag.Children, shares) && !p.model.Binary(v) {
				entries[i*n+i] = unknown(square, 1)
				continue
			}
			if !p.model.Binary(v) {
				entries[i*n+i] = unknown(square, 0)
			}
			if pivot {
				raised[b] = append(raised[b], [2]int{i*n + i, unknown(square, 1)})
			}
		}
		p.entries[b] = entries
	}
	p.one = unknown(1, 0)
	for b := t.Len() - 1; b >= 0; b-- {
		bag, entries := &t.Bags[b], p.entries[b]
		for k, e := range entries {
			if e == constant {
				entries[k] = p.one
			}
		}
		for i := 1; i <= bag.Shared; i++ {
			above, n := &t.Bags[bag.Parent], len(bag.Variables)+1
			for j := range i + 1 {
				column := 0
				if j > 0 {
					column = place(above, bag.Variables[j-1])
				}
				e := p.entry(bag.Parent, place(above, bag.Variables[i-1]), column)
				entries[i*n+j], entries[j*n+i] = e, e
			}
		}
		if p.Cones[b] = entries; raised[b] != nil {
			p.Cones[b] = slices.Clone(entries)
		}
		for _, at := range raised[b] {
			p.Cones[b][at[0]] = at[1]
		}
	}
}

func place(bag *bags.Bag, v int) int { return slices.Index(bag.Variables, v) + 1 }

// pivots returns an own variable for each independent linear equality of a bag.
func (p *program) pivots(b int) (pivots []int) {
	bag := &p.tree.Bags[b]
	var reduced [][]float64
	for _, k := range bag.Rows {
		row := &p.model.Rows[k]
		if row.Lower != row.Upper || len(row.Body.Quadratic) > 0 {
			continue
		}
		dense := make([]float64, len(bag.Variables)+1)
		for _, t := range row.Body.Linear {
			dense[place(bag, t.Index)] = t.Coef * p.radius[t.Index]
		}
		least := tolerance.ChordalRank * linalg.MaxAbs(dense)
		for r, above := range reduced {
			linalg.AddScaled(dense, -dense[pivots[r]]/above[pivots[r]], above)
		}
		own := dense[bag.Shared+1:]
		if largest := linalg.MaxAbs(own); largest > least {
			pivot := slices.IndexFunc(own, func(c float64) bool { return math.Abs(c) == largest })
			pivots, reduced = append(pivots, bag.Shared+1+pivot), append(reduced, dense)
		}
	}
	return pivots
}
