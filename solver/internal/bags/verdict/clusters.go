package verdict

import (
	"cmp"
	"math"
	"slices"

	"cliquelab/solver/internal/bags"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

// clusters groups the variables that the relaxations have left loose, loosest first, into connected
// sets within the region's size. It reports whether all of them found room.
func (s *search) clusters(r *region) (clusters [][]int, complete bool) {
	variables := slices.Concat(s.split(r.members))
	for _, v := range variables {
		s.urge[v] = s.urge[v]/2 + s.looseness(r, v)/max(r.open(), s.negligible())
		if r.idle > 1 {
			s.urge[v] += tolerance.Epsilon
		}
	}
	for _, b := range r.members {
		for _, k := range s.tree.Bags[b].Rows {
			s.press(r, &s.Rows[k])
		}
	}
	variables = slices.DeleteFunc(variables, func(v int) bool { return s.urge[v] == 0 })
	slices.SortStableFunc(variables, func(v, w int) int { return cmp.Compare(s.urge[w], s.urge[v]) })
	// No cone is then larger than a bag.
	if s.lossless {
		return [][]int{variables}, true
	}

	// A variable joins a cluster in each of its pieces, or in none.
	clusterOf, complete := map[[2]int]int{}, true
	for _, v := range variables {
		pieces, touched := s.clustersAround(r, v, clusterOf)
		joined := make([][]int, len(pieces))
		for k := range pieces {
			joined[k] = []int{v}
			for _, c := range touched[k] {
				joined[k] = append(joined[k], clusters[c]...)
			}
		}
		if slices.ContainsFunc(joined, func(cluster []int) bool { return len(cluster) > r.size }) {
			complete = false
			continue
		}
		for k, piece := range pieces {
			for _, c := range touched[k] {
				clusters[c] = nil
			}
			for _, w := range joined[k] {
				clusterOf[[2]int{piece, w}] = len(clusters)
			}
			clusters = append(clusters, joined[k])
		}
	}
	return slices.DeleteFunc(clusters, func(c []int) bool { return c == nil }), complete
}

// clustersAround lists the pieces in which a region holds v, and for each the clusters that share a bag with v.
func (s *search) clustersAround(r *region, v int, clusterOf map[[2]int]int) (pieces []int, touched [][]int) {
	place := map[int]int{}
	for _, b := range s.holders[v] {
		k, known := place[s.pieces[b]]
		if !known {
			if s.regionOf[b] != r {
				continue
			}
			k, place[s.pieces[b]] = len(pieces), len(pieces)
			pieces, touched = append(pieces, s.pieces[b]), append(touched, nil)
		}
		for _, w := range s.tree.Bags[b].Variables {
			if c, placed := clusterOf[[2]int{pieces[k], w}]; placed && !slices.Contains(touched[k], c) {
				touched[k] = append(touched[k], c)
			}
		}
	}
	return pieces, touched
}

// press passes the looseness in a row on to its other variables: the less, the further the row is from being
// active, unless the region makes no headway. Those at the bound that eases the row are left out, since the
// row's projection stands for them.
func (s *search) press(r *region, row *qop.Row) {
	x, loosest := s.x, 0.0
	for _, t := range row.Body.Linear {
		loosest = max(loosest, s.looseness(r, t.Index))
	}
	value, size := bags.Evaluate(row.Body, x)
	for k, slack := range [...]float64{row.Upper - value, value - row.Lower} {
		if math.IsInf(slack, 0) || loosest == 0 {
			continue
		}
		pressure := loosest / 4
		if far := 4 * slack * slack; !r.stalled && r.idle == 0 && far > loosest*size*size {
			pressure *= loosest * size * size / far
		}
		for _, t := range row.Body.Linear {
			if coef := float64(1-2*k) * t.Coef; coef*x[t.Index] > s.Hull(t.Index).Times(coef).Lower {
				s.urge[t.Index] = max(s.urge[t.Index], pressure/max(r.open(), s.negligible()))
			}
		}
	}
}

// treeWith decomposes a part so that each set and each cluster lies within a bag. A cluster's bag also
// gets the projections of all linear rows, whose products are sums of products that the DNN has.
func treeWith(p bags.Part, sets, clusters [][]int) *bags.Tree {
	rows := len(p.Rows)
	for _, set := range slices.Concat(clusters, sets) {
		tie := qop.Row{Lower: math.Inf(-1), Upper: math.Inf(1)}
		for _, v := range set {
			local, _ := slices.BinarySearch(p.Whole, v)
			tie.Body.Linear = append(tie.Body.Linear, qop.Term{Index: local, Coef: 1})
		}
		p.Rows = append(p.Rows, tie)
	}
	tree := bags.Decompose(p.Model)
	for b := range tree.Bags {
		bag := &tree.Bags[b]
		if !slices.ContainsFunc(bag.Rows, func(k int) bool { return k >= rows && k < rows+len(clusters) }) {
			continue
		}
		for k, row := range p.Rows[:rows] {
			if len(row.Body.Quadratic) > 0 || slices.Contains(bag.Rows, k) {
				continue
			}
			for sign, side := range [...]float64{row.Upper, -row.Lower} {
				if projected, binds := project(p, row.Body, float64(1-2*sign), side, bag.Variables); binds {
					bag.Rows, p.Rows = append(bag.Rows, len(p.Rows)), append(p.Rows, projected)
				}
			}
		}
	}
	return tree
}

// project reads sign·body <= side with all but some variables at the bounds that ease it, and reports
// whether that says more than their own bounds.
func project(p bags.Part, body qop.Polynomial, sign, side float64, onto []int) (row qop.Row, binds bool) {
	row = qop.Row{Body: qop.Polynomial{Constant: sign * body.Constant}, Lower: math.Inf(-1), Upper: side}
	most := 0.0
	for _, t := range body.Linear {
		t.Coef *= sign
		if term := p.Hull(t.Index).Times(t.Coef); slices.Contains(onto, t.Index) {
			row.Body.Linear, most = append(row.Body.Linear, t), most+term.Upper
		} else {
			row.Body.Constant += term.Lower
		}
	}
	return row, row.Body.Linear != nil && row.Body.Constant+most > side
}
