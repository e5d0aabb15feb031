package refine

import (
	"cmp"
	"math"
	"slices"

	"cliquelab/solver/internal/bags"
	"cliquelab/solver/internal/bags/chordal"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

const (
	// A box of fewer than leastBags is split, and never covered.
	leastBags = 5
	// A single region pays if the box has so many times its bags.
	singleShare = 2
	// A new region ends at the variables that have less than this share of its largest spread.
	fringe = 0.05
)

// cover is a relaxed box, with regions over the bags where the relaxation falls short of a point.
//
// The objective is base plus the sum over the bags of share + loss, and each of those is nonnegative on
// the bag's feasible set. So base plus lower bounds on any disjoint sets of bags is a lower bound.
type cover struct {
	owner *search
	// model has the search's rows. The tree's rows beyond them are tangents.
	model      *bags.Model
	tree       *bags.Tree
	relaxation *chordal.Relaxation
	base       float64
	// slips is by row, or nil.
	slips []float64
	// x lies in the box, but may miss rows.
	x []float64

	// holders lists the bags of each variable. The next four go by bag: a deficit is share + loss at x,
	// or something large where x misses a row.
	holders          [][]int
	shares           []qop.Polynomial
	losses, deficits []float64
	regionOf         []*region
	regions          []*region
	// begun says that regions were found to pay.
	begun bool
}

func newCover(owner *search, m *bags.Model, t *bags.Tree, r *chordal.Relaxation, x []float64) *cover {
	c := &cover{
		owner: owner, model: m, tree: t, relaxation: r, x: slices.Clone(x),
		holders: t.Holders(), deficits: make([]float64, t.Len()), regionOf: make([]*region, t.Len()),
	}
	var (
		share qop.Builder
		base  bags.Sum
	)
	base.Add(m.Objective.Constant)
	for b := range t.Bags {
		bag := &t.Bags[b]
		if bag.Parent < 0 {
			base.Add(r.Parabolas[b].Constant)
		}
		// Rounding is charged twice: to the loss for the parabolas, and to the base for the sums.
		size := extent(bag.Cost, c.reach) + extent(r.Parabolas[b], c.reach)
		for _, child := range bag.Children {
			size += extent(r.Parabolas[child], c.reach)
		}
		r.Share(&share, b)
		c.shares, c.losses = append(c.shares, share.Polynomial()), append(c.losses, r.Loss[b]+tolerance.EstimateRounding*size)
		base.Add(-c.losses[b] - tolerance.EstimateRounding*size)
	}
	if c.base = base.Value(); !(c.base < infinity) {
		c.base = -infinity
	}
	c.measure()
	return c
}

// reach bounds the size of v, for charging rounding. An endless variable is counted at twice its size
// near the point: a finite loss has a margin in its square, which covers the rest.
func (c *cover) reach(v int) float64 {
	if r := c.model.Implied[v]; !r.Unbounded() {
		return r.Reach()
	}
	return 2 * (math.Abs(c.x[v]) + c.owner.widths[v])
}

func (c *cover) lower() float64 {
	lower := c.base
	for _, r := range c.regions {
		lower += r.raised
	}
	return lower
}

// rows lists the rows of some bags, without the tangents.
func (c *cover) rows(members ...int) (rows []int) {
	for _, b := range members {
		for _, k := range c.tree.Bags[b].Rows {
			if k < len(c.model.Rows) {
				rows = append(rows, k)
			}
		}
	}
	return rows
}

func (c *cover) measure() {
	for b, share := range c.shares {
		value, _ := bags.Evaluate(share, c.x)
		c.deficits[b] = max(0, value+c.losses[b])
		for _, k := range c.rows(b) {
			if !c.model.Meets(k, c.x, tolerance.EstimateNear) {
				c.deficits[b] += 1 + extent(share, c.reach)
			}
		}
	}
	c.owner.work += 200 * float64(len(c.shares))
}

// gap is how far the bound lies below the point.
func (c *cover) gap() (gap float64) {
	for _, deficit := range c.deficits {
		gap += deficit
	}
	for _, r := range c.regions {
		gap -= r.raised
	}
	return gap
}

// spread is the mean square distance of the relaxation's solution from a value of v, in units of its range.
func (c *cover) spread(v int, value float64) float64 {
	distance, width := c.relaxation.Mean[v]-value, c.owner.widths[v]
	return (c.relaxation.Variance[v] + distance*distance) / (width * width)
}

// pays reports whether regions promise more than a split of the box.
func (c *cover) pays(goal float64) bool {
	if c.tree.Len() < leastBags || !(c.relaxation.Bound-c.base < c.gap()/2) {
		return false
	}
	c.seed(max(goal/2, c.gap()/8))
	return len(c.regions) > 1 || len(c.regions) == 1 && !c.regions[0].blocked && singleShare*len(c.regions[0].members) <= c.tree.Len()
}

// seed puts the bags of largest deficit into regions, until those left add up to little. A region takes
// in all the bags of its loose variables.
func (c *cover) seed(little float64) {
	var order []int
	left := 0.0
	for b, deficit := range c.deficits {
		if c.regionOf[b] == nil {
			order, left = append(order, b), left+deficit
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(c.deficits[b], c.deficits[a]) })
	for _, b := range order {
		if left <= little {
			break
		}
		if left -= c.deficits[b]; c.regionOf[b] != nil {
			continue
		}
		r := &region{members: []int{b}}
		c.regionOf[b], c.regions = r, append(c.regions, r)
		for grown := true; grown; {
			grown = false
			tight := max(tolerance.EstimateLoose, fringe*c.loosest(r))
			for _, v := range c.boundary(r) {
				if c.spread(v, c.x[v]) <= tight {
					continue
				}
				if c.grow(r, v) {
					grown = true
				} else if c.spread(v, c.relaxation.Mean[v]) > tolerance.EstimateLoose {
					r.blocked, r.obstacle = true, -1
				}
			}
		}
	}
	c.regions = slices.DeleteFunc(c.regions, func(r *region) bool { return r.members == nil })
}

// loosest is the largest spread in a region.
func (c *cover) loosest(r *region) (most float64) {
	for _, b := range r.members {
		for _, v := range c.tree.Bags[b].Variables {
			most = max(most, c.spread(v, c.x[v]))
		}
	}
	return most
}

func (c *cover) variables(members []int) (variables []int) {
	for _, b := range members {
		variables = append(variables, c.tree.Bags[b].Variables...)
	}
	slices.Sort(variables)
	return slices.Compact(variables)
}

// boundary lists the variables that a region shares with other bags.
func (c *cover) boundary(r *region) []int {
	return slices.DeleteFunc(c.variables(r.members), func(v int) bool {
		return !slices.ContainsFunc(c.holders[v], func(b int) bool { return c.regionOf[b] != r })
	})
}

// grow adds to a region all the bags of a variable, with the regions that they are in, unless it would
// then have more than half of all bags. That limit ends the recursion.
func (c *cover) grow(r *region, v int) bool {
	limit := c.tree.Len() / 2
	if len(c.holders[v]) > limit {
		return false
	}
	var others []*region
	members := slices.Clone(r.members)
	for _, b := range c.holders[v] {
		if other := c.regionOf[b]; other == nil {
			members = append(members, b)
		} else if other != r && !slices.Contains(others, other) {
			members, others = append(members, other.members...), append(others, other)
		}
	}
	if len(members) > limit {
		return false
	}
	if len(members) == len(r.members) {
		return true
	}
	// What the parts have shown still holds, until the larger region shows more.
	*r = region{members: members, raised: r.raised}
	for _, other := range others {
		r.raised += other.raised
		*other = region{}
	}
	for _, b := range members {
		c.regionOf[b] = r
	}
	return true
}
