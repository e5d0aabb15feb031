package refine

import (
	"cmp"
	"context"
	"math"
	"slices"

	"cliquelab/solver/internal/bags"
	"cliquelab/solver/internal/parallel"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

const (
	// In one round a region may double its work, or do firstWork, but do no more than longestTurn.
	firstWork, longestTurn = 30e6, 500e6
	// A variable of more than hubBags bags stays where it is while the point is mended near one region.
	hubBags = 32
)

// region is a connected set of bags, which is solved as a model of its own: the sum of their shares.
type region struct {
	members []int
	// raised is a lower bound on the sum of share + loss over the members, and loss the sum of their losses.
	raised, loss float64
	// search is nil until the region is first worked on, and again when it has grown.
	part   bags.Part
	search *search
	// finished says that the search stopped for another reason than its allowance of work.
	finished bool
	// blocked says that the region can gain no more. obstacle is the variable at which it cannot grow, or -1.
	blocked  bool
	obstacle int
}

// open is how much of a region's deficit is not yet explained.
func (c *cover) open(r *region) float64 {
	open := -r.raised
	for _, b := range r.members {
		open += c.deficits[b]
	}
	return open
}

// round works once on each region that matters: it narrows the region's bracket, takes what it can of
// its point, and grows it if the two still disagree. It reports false if the box had better be split.
func (c *cover) round(ctx context.Context, goal float64) bool {
	if c.begun = c.begun || c.pays(goal); !c.begun {
		return false
	}
	gap := c.gap()
	little := max(goal, gap/4) / 2
	c.seed(little)
	var active []*region
	blocked := 0.0
	for _, r := range c.regions {
		if open := c.open(r); r.blocked {
			blocked += open
		} else if open > little/float64(len(c.regions)) {
			active = append(active, r)
		}
	}
	if len(active) == 0 || blocked > max(goal, gap/2) {
		return false
	}
	spent := make([]float64, len(active))
	solve := func(k int) { spent[k] = c.solve(ctx, active[k]) }
	if c.owner.threads > 1 {
		parallel.Each(len(active), solve)
	} else {
		for k := range active {
			solve(k)
		}
	}
	moved := false
	for k, r := range active {
		c.owner.work += spent[k]
		moved = ctx.Err() == nil && c.adopt(ctx, r) || moved
	}
	if moved {
		c.improve(ctx)
	}
	for _, r := range active {
		if r.search != nil && ctx.Err() == nil {
			c.review(r, little/float64(len(c.regions)))
		}
	}
	c.regions = slices.DeleteFunc(c.regions, func(r *region) bool { return r.members == nil })
	return true
}

// solve advances a region's search until its bracket is a quarter of what is open, and returns the
// work. It writes to nothing but the region.
func (c *cover) solve(ctx context.Context, r *region) float64 {
	if ctx.Err() != nil {
		return 0
	}
	if r.search == nil {
		var shares qop.Builder
		for _, b := range r.members {
			shares.Add(c.shares[b], 1)
			r.loss += c.losses[b]
		}
		rows := c.rows(r.members...)
		r.part = c.model.Part(rows, c.variables(r.members), c.x, shares.Polynomial())
		r.search = newSearch(ctx, r.part.Model)
		if c.slips != nil {
			for _, k := range rows {
				r.search.slips = append(r.search.slips, c.slips[k])
			}
		}
		r.search.widths = r.part.Of(c.owner.widths)
		r.search.size = max(c.owner.size, math.Abs(c.base)) * float64(len(r.members)) / float64(c.tree.Len())
		r.search.open[0].touches = [][]float64{r.part.Of(c.x)}
	}
	s, goal := r.search, c.open(r)/4
	s.offer(r.part.Of(c.x))
	before := s.work
	r.finished = false
	for end := before + min(max(firstWork, before), longestTurn); s.work < end && ctx.Err() == nil && !r.finished; {
		r.finished = !s.step(ctx, goal)
	}
	if raised := s.lower() + r.loss; raised > r.raised {
		r.raised = raised
	}
	return s.work - before
}

// disagreement is how much less a region's best point costs it than x does.
func (c *cover) disagreement(r *region) float64 {
	return c.open(r) + r.raised - r.loss - r.search.upper
}

// adopt starts a descent from a region's best point, over its variables alone, and moves x if that helps.
func (c *cover) adopt(ctx context.Context, r *region) bool {
	if r.search == nil || !(c.disagreement(r) > c.open(r)/16) {
		return false
	}
	var free, around []int
	var start []float64
	for k, v := range r.part.Whole {
		if len(c.holders[v]) <= max(hubBags, len(r.members)) {
			free, around, start = append(free, v), append(around, c.holders[v]...), append(start, r.search.best[k])
		}
	}
	if len(free) == 0 {
		return false
	}
	slices.Sort(around)
	around = slices.Compact(around)
	var cost qop.Builder
	for _, b := range around {
		cost.Add(c.tree.Bags[b].Cost, 1)
	}
	near := c.model.Part(c.rows(around...), free, c.x, cost.Polynomial())
	old, found := near.Of(c.x), c.owner.descend(ctx, near.Model, start)
	if better(near.Model, start, found) {
		found = start
	}
	if !better(near.Model, found, old) {
		return false
	}
	for k, v := range free {
		c.x[v] = found[k]
	}
	return true
}

// better reports whether x is feasible, and either costs less than old beyond rounding or old is not.
func better(m *bags.Model, x, old []float64) bool {
	value, _ := bags.Evaluate(m.Objective, x)
	before, size := bags.Evaluate(m.Objective, old)
	return m.Allows(x, tolerance.EstimateNear) &&
		(value < before-tolerance.EstimateResidual*size || !m.Allows(old, tolerance.EstimateNear))
}

// improve lets the whole of x follow the changes in the regions.
func (c *cover) improve(ctx context.Context) {
	s := c.owner
	if x := s.descend(ctx, c.model, c.x); better(c.model, x, c.x) {
		c.x = x
	}
	s.consider(ctx, c.x)
	c.measure()
}

// review grows a region whose best point disagrees with x, at the variables where it does so most.
func (c *cover) review(r *region, little float64) {
	s, open := r.search, c.open(r)
	if open <= little {
		return
	}
	if !(c.disagreement(r) > open/2) {
		// A search that ends with its bracket wide open has run out of ways to split.
		r.blocked, r.obstacle = r.finished && !s.canStep(open/4), -1
		return
	}
	boundary, distances := c.boundary(r), map[int]float64{}
	for _, v := range boundary {
		k, _ := slices.BinarySearch(r.part.Whole, v)
		distances[v] = math.Abs(s.best[k]-c.x[v]) / c.owner.widths[v]
	}
	slices.SortStableFunc(boundary, func(u, v int) int { return cmp.Compare(distances[v], distances[u]) })
	size, obstacle := len(r.members), -1
	for _, v := range boundary {
		if distances[v] >= distances[boundary[0]]/4 && distances[v] > 0 && !c.grow(r, v) && obstacle < 0 {
			obstacle = v
		}
	}
	r.blocked, r.obstacle = len(r.members) == size, obstacle
}
