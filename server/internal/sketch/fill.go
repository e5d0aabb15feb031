package sketch

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"cliquelab/solver"
	"cliquelab/solver/format"
)

// childTimeLimit bounds the solve that finds the values below a clique that is filled alone.
const childTimeLimit = 2 * time.Second

func (s *sketch) fill(e Edit) error {
	kind := cmp.Or(e.Kind, "mixed")
	if kind != "mixed" && recipes[kind] == nil {
		return refuse(`The kind of data is "small", "convex", "lp", "gap", "mixed", "box" or "binary", not %q.`, kind)
	}
	if len(s.model.Variables) == 0 {
		return refuse("There is nothing to fill yet. Draw a node first.")
	}
	chosen, err := s.resolve(e.Nodes, true)
	if err != nil {
		return err
	}
	d, err := s.drawing()
	if err != nil {
		return err
	}
	edges, zeros := d.edges, d.zeros
	if e.Folded {
		edges, zeros = withoutConstant(edges), withoutConstant(zeros)
	}
	loose, ordinary := s.looseEnds(d, edges), kind == "box" || kind == "binary"
	blocks := s.blocksToFill(slices.Concat(edges, zeros, loose))
	if len(e.Nodes) > 0 {
		if blocks, err = s.onlyBlock(blocks, chosen); err != nil {
			return err
		}
	}
	random := rand.NewPCG(uint64(e.Seed), 0x5eed)
	kinds := []string{"convex", "small", "lp", "gap"}
	start := int(random.Uint64() % uint64(len(kinds)))
	for b, r := range blocks {
		r.random = random
		if kind == "mixed" {
			recipes[kinds[(start+b)%len(kinds)]](r)
		} else {
			recipes[kind](r)
		}
		if ordinary {
			continue
		}
		if !r.complete {
			s.note("The graph is not block-clique. Its edges were kept, and the solver treats each block as one clique.")
		} else if kind == "small" && len(r.own) > 3 {
			s.note("The rule for small cliques holds up to 4 nodes. Larger cliques are merely nonconvex.")
		}
		if r.k == one && slices.Contains(loose, pair{one, r.own[0]}) {
			s.note("Parts that did not reach the constant 1 were joined to it, since their optimum would otherwise be all zeros.")
		}
	}
	names := s.names()
	if err := s.replaceData(blocks); err != nil {
		return err
	}
	if len(e.Nodes) == 0 || ordinary {
		return nil
	}
	own := map[string]bool{}
	for _, v := range blocks[0].own {
		own[names[v]] = true
	}
	return s.offsetChildren(own)
}

// looseEnds returns an edge from the constant to the first node of each component without it.
func (s *sketch) looseEnds(d *drawing, drawn []pair) (edges []pair) {
	hangs := map[int]bool{one: true}
	for _, block := range blocksOf(len(s.model.Variables), drawn) {
		for _, v := range block[1:] {
			hangs[v] = true
		}
	}
	for v := range s.model.Variables {
		if _, hasNode := d.node[v]; hasNode && !hangs[v] {
			edges = append(edges, pair{one, v})
		}
	}
	return edges
}

// blocksToFill returns an empty recipe for each block, in the order of the variables.
func (s *sketch) blocksToFill(edges []pair) (blocks []*recipe) {
	found := slices.DeleteFunc(blocksOf(len(s.model.Variables), edges), func(block []int) bool { return len(block) < 2 })
	owner := map[int]int{one: -1}
	for _, block := range slices.Backward(found) {
		for _, v := range block[1:] {
			owner[v] = len(blocks)
		}
		blocks = append(blocks, &recipe{k: block[0], own: block[1:], objective: terms{}})
	}
	slices.SortFunc(edges, func(a, b pair) int { return slices.Compare(a[:], b[:]) })
	for _, e := range edges {
		r := blocks[max(owner[e[0]], owner[e[1]])]
		r.edges = append(r.edges, e)
		r.complete = len(r.edges) == pairCount(len(r.own)+1)
	}
	slices.SortFunc(blocks, func(a, b *recipe) int { return cmp.Compare(a.own[0], b.own[0]) })
	return blocks
}

func (s *sketch) onlyBlock(blocks []*recipe, nodes []int) ([]*recipe, error) {
	i := slices.IndexFunc(blocks, func(r *recipe) bool { return len(nodes) > 0 && within(nodes, append([]int{r.k}, r.own...)) })
	if i < 0 {
		return nil, refuse("These nodes are not one clique of the drawing. Fill the whole graph instead.")
	}
	if k := blocks[i].k; k != one && s.model.Variables[k].Lower != 0 {
		return nil, refuse("This clique hangs from %s, which is free or has a lower bound. Fill the whole graph instead.", s.name(k))
	}
	return blocks[i : i+1], nil
}

// replaceData removes the terms, rows and declarations of the blocks, and writes the new ones.
func (s *sketch) replaceData(blocks []*recipe) error {
	own, inside := map[int]bool{}, map[int]bool{}
	changes := terms{}
	names := speller(s.names())
	var lines []string
	for _, r := range blocks {
		inside[r.k] = true
		for _, v := range r.own {
			own[v], inside[v] = true, true
		}
		for p, coef := range r.objective {
			changes[p] = coef * s.sense()
		}
		for _, added := range r.rows {
			lines = append(lines, names.row(added))
		}
		if r.binaries {
			lines = append(lines, "binary "+names.list(r.own))
		}
	}
	for v, variable := range s.model.Variables {
		inside[v] = inside[v] || variable.Lower == variable.Upper
	}
	whole := !slices.ContainsFunc(s.drawn.edges, func(e pair) bool { return !inside[e[0]] || !inside[e[1]] })
	replaced := func(variables []int) bool {
		return !slices.ContainsFunc(variables, func(v int) bool { return !inside[v] }) &&
			(whole && len(variables) == 0 || slices.ContainsFunc(variables, func(v int) bool { return own[v] }))
	}
	monomials := s.monomialsOf()
	for _, summand := range s.objective().Summands {
		for p := range monomials(summand) {
			if _, set := changes[p]; !set && replaced(terms{p: 1}.variables()) {
				changes[p] = 0
			}
		}
	}
	splices := []splice{s.regroup(changes, names, s.holding(changes))}
	for _, st := range s.Statements {
		dropped := false
		restated := s.restate(st, names, func(_ int, r *row) bool {
			drop := replaced(r.body.variables())
			dropped = dropped || drop
			return !drop
		}, func(keyword string, v int) bool {
			drop := own[v] && keyword != "variables"
			dropped = dropped || drop
			return !drop
		})
		if dropped {
			s.note("The new data replace the constraints, bounds and declarations that were there.")
			splices = append(splices, restated)
		}
	}
	if err := s.commit(splices, names); err != nil {
		return err
	}
	if err := s.commit([]splice{s.newRows(lines, nil)}, names); err != nil {
		return err
	}
	return s.tidy()
}

// tidy groups the objective by the cliques as they now are.
func (s *sketch) tidy() error {
	return s.commit([]splice{s.regroup(nil, s.names(), func(format.Summand) bool { return false })}, s.names())
}

// offsetChildren raises the squares of the named nodes by what the cliques below take off them,
// which a recipe assumes to be nothing.
func (s *sketch) offsetChildren(own map[string]bool) error {
	result, err := solver.Solve(s.ctx, s.Problem, solver.Options{Threads: 1, TimeLimit: childTimeLimit})
	if err != nil {
		return err
	}
	objective, changes := termsOf(s.model.Objective), terms{}
	for _, child := range result.Cliques {
		v := s.Problem.VariableOf(child.Separator - 1)
		if v < 0 || !own[s.name(v)] {
			continue
		}
		if eta := float64(child.Eta); math.IsNaN(eta) || math.IsInf(eta, 0) {
			s.note("A clique below %s has no known finite value, so the whole may have no optimum until that one is filled too.", s.name(v))
		} else if square := (pair{v, v}); eta < -1e-6 {
			objective[square] += math.Ceil(-eta) * s.sense()
			changes[square] = objective[square]
		}
	}
	return s.commit(s.setTerms(changes, s.names()), s.names())
}
