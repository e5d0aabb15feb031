// Package family makes seeded random problems on trees of cliques. A Spec gives the same problem
// in every release, so the order of the draws must never change: a new recipe needs a new name.
package family

import (
	"fmt"

	"cliquelab/solver/qop"
)

// Spec names one problem.
type Spec struct {
	Family  string
	Cliques int
	Seed    uint64
	// Shape says where each clique hangs: from any earlier node ("tree"), from the newest ("path"),
	// or from node 2 ("star").
	Shape string
}

type recipe struct {
	// most keeps the problem within a gigabyte of memory.
	most   int
	clique func(b *builder, separator int)
	finish func(b *builder)
}

var recipes = map[string]recipe{
	"small":   {most: 1_000_000, clique: (*builder).small},
	"mixed":   {most: 500_000, clique: (*builder).mixed},
	"large":   {most: 500_000, clique: (*builder).large},
	"coupled": {most: 1_000_000, clique: (*builder).attracting, finish: (*builder).sphere},
}

var separators = map[string]func(b *builder) int{
	"tree": func(b *builder) int { return b.between(0, b.nodes()-1) },
	"path": func(b *builder) int { return b.nodes() - 1 },
	"star": func(b *builder) int { return min(1, b.nodes()-1) },
}

// Generate makes the problem, or says what is wrong with the Spec.
func Generate(spec Spec) (*qop.Problem, error) {
	r, known := recipes[spec.Family]
	ordinary, isOrdinary := ordinaryRecipes[spec.Family]
	if isOrdinary {
		r.most = mostOrdinary
	}
	separator := separators[spec.Shape]
	switch {
	case !known && !isOrdinary:
		return nil, fmt.Errorf("the family must be small, mixed, large, coupled, box, binary, budget, switch, ball or band, not %q", spec.Family)
	case separator == nil:
		return nil, fmt.Errorf("the shape must be tree, path or star, not %q", spec.Shape)
	case spec.Cliques < 1 || spec.Cliques > r.most:
		return nil, fmt.Errorf("the family %s has from 1 to %d cliques, not %d", spec.Family, r.most, spec.Cliques)
	}
	name := fmt.Sprintf("%s-%s-%d-%d", spec.Family, spec.Shape, spec.Cliques, spec.Seed)
	if isOrdinary {
		model := ordinary.generate(spec)
		model.Name = name
		return qop.Lift(model)
	}
	b := &builder{random: random{spec.Seed}, squares: []float64{0}}
	for range spec.Cliques {
		r.clique(b, separator(b))
	}
	if r.finish != nil {
		r.finish(b)
	}
	for i, v := range b.squares {
		if v != 0 {
			b.products = append(b.products, qop.Entry{I: i, J: i, Value: v})
		}
	}
	return &qop.Problem{
		Name: name, N: b.nodes(), Objective: b.products, Constraints: b.constraints,
	}, nil
}

// random is SplitMix64, so that no change in a library can change a problem.
type random struct{ state uint64 }

func (r *random) next() uint64 {
	r.state += 0x9e3779b97f4a7c15
	z := (r.state ^ r.state>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}

// between draws from low to high, both included.
func (r *random) between(low, high int) int {
	return low + int(r.next()%uint64(high-low+1)) //nolint:gosec // The range is small and positive.
}

func (r *random) coefficient(low, high int) float64 { return float64(r.between(low, high)) }

// pair draws two different nodes, the lesser first.
func (r *random) pair(nodes []int) (i, j int) {
	first := r.between(0, len(nodes)-1)
	second := (first + r.between(1, len(nodes)-1)) % len(nodes)
	return nodes[min(first, second)], nodes[max(first, second)]
}
